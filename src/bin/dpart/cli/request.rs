//! Turns the arguments into a checked request. No flag is silently ignored.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use anyhow::{Context, Result};
use dpart::{Builder, Family, Style};

use super::args::{Args, By, Format, When};
use super::window::Window;
use crate::failure::{Refusal, quoted, refuse};
use crate::input::elements::Elements;
use crate::output::progress::Progress;

pub struct Request<'a> {
    pub args: &'a Args,
    pub elements: &'a Elements,
    /// Reports its progress.
    pub family: Family,
    /// For the same family without progress.
    pub restrictions: Builder,
    pub style: Style,
    pub window: Window,
    pub mode: Mode,
}

#[derive(Clone, Copy)]
pub enum Mode {
    List,
    Count,
    CountBy(By),
    Sample(u64),
    Rank,
    Unrank,
}

/// Refuses flags that contradict each other, or that lack the flag they modify.
pub fn check_flags(args: &Args) -> Result<()> {
    let flag = |name, given: bool| given.then_some(name);
    let (rank, unrank) = (flag("--rank", args.rank), flag("--unrank", args.unrank));
    let (by, sample) = (flag("--by", args.by.is_some()), flag("--sample", args.sample.is_some()));
    let items = flag("--items", args.items.is_some());
    let count = flag("--count", counts(args));
    let converts = rank.or(unrank);
    let jump = flag("--shard", args.shard.is_some()).or(flag("--skip", args.skip.is_some()));
    let part = jump.or(flag("--limit", args.limit.is_some())).or(sample).or(converts);
    let layout = flag("--format", args.format.is_some_and(|format| format != Format::Count));
    let bytes = flag("--format bytes", args.format == Some(Format::Bytes));
    let stdin = flag("--items -", args.items.as_ref().is_some_and(|path| path == "-"));
    let always = flag("--progress always", args.progress == When::Always);

    let conflicts = [
        (
            flag("--delta", args.delta.is_some()),
            flag("--min-size", args.min_size.is_some()),
            "-d D is --min-size D+1, so give one",
        ),
        (items, flag("names as arguments", !args.names.is_empty()), "give the names in one place"),
        (rank, unrank, "each undoes the other"),
        (by, part, "--by counts all the partitions"),
        (by, layout, "--by always prints tab-separated rows"),
        (converts, sample.or(jump).or(count), "it answers each line of standard input"),
        (converts, stdin, "both read standard input; put the names in a file"),
        (rank, bytes, "--rank reads the text formats only"),
        (flag("--quiet", args.quiet), always, "--quiet drops progress"),
    ];
    for conflict in conflicts {
        if let (Some(one), Some(other), reason) = conflict {
            refuse!("{one} cannot be used with {other}: {reason}");
        }
    }
    let needs = [
        (flag("--seed", args.seed.is_some()), sample, "--sample M"),
        (flag("--column", args.column.is_some()), items, "--items FILE"),
        (flag("--encoding", args.encoding.is_some()), items, "--items FILE"),
    ];
    for need in needs {
        if let (Some(modifier), None, needed) = need {
            refuse!("{modifier} does nothing without {needed}");
        }
    }
    Ok(())
}

fn counts(args: &Args) -> bool {
    args.count || args.format == Some(Format::Count)
}

impl<'a> Request<'a> {
    pub fn new(args: &'a Args, elements: &'a Elements, progress: &Arc<Progress>) -> Result<Self> {
        let mode = match (args.by, args.sample) {
            (Some(by), _) => Mode::CountBy(by),
            _ if counts(args) => Mode::Count,
            (_, Some(draws)) => Mode::Sample(draws),
            _ if args.rank => Mode::Rank,
            _ if args.unrank => Mode::Unrank,
            _ => Mode::List,
        };
        let restrictions = restrictions(args, elements)?;
        let progress = Arc::clone(progress);
        let family = restrictions.clone().on_progress(move |done| progress.work(done)).build()?;

        let format = match args.format {
            Some(Format::Blocks) => dpart::Format::Blocks,
            Some(Format::Json) => dpart::Format::Json,
            Some(Format::Bytes) if !counts(args) => dpart::Format::Bytes,
            _ => dpart::Format::Rgs,
        };
        if format == dpart::Format::Bytes && io::stdout().is_terminal() {
            refuse!("--format bytes is not for a terminal; redirect it to a file or a pipe");
        }
        let mut style = Style::new(format).zero_based(args.zero_based);
        if let Some(names) = elements.names() {
            style = style.names(names)?;
        }
        style.check(&family)?;
        Ok(Self { args, elements, family, restrictions, style, window: Window::new(args), mode })
    }
}

fn restrictions(args: &Args, elements: &Elements) -> Result<Builder> {
    let mut family = Family::builder(elements.count);
    if let Some(delta) = args.delta {
        family = family.delta(delta);
    }
    if let Some(size) = args.min_size {
        family = family.min_size(size);
    }
    if let Some(size) = args.max_size {
        family = family.max_size(size);
    }
    if let Some(range) = &args.blocks {
        family = family.blocks(range.clone());
    }
    if let Some(shape) = &args.shape {
        family = family.shape(&shape.0);
    }
    let rule = |flag: &str, text: &str| {
        elements.rule(text).with_context(|| Refusal(format!("{flag} {}", quoted(text))))
    };
    for text in &args.together {
        family = family.together(rule("--together", text)?);
    }
    for text in &args.apart {
        family = family.apart(rule("--apart", text)?);
    }
    Ok(family)
}
