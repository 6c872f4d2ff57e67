//! Turns the arguments into a checked request. No flag is silently ignored.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use anyhow::Result;
use dpart::{Builder, Family, Style};

use super::args::{Args, By, Format, When};
use super::window::Window;
use super::{set, slips};
use crate::failure::{Refusal, refuse};
use crate::input::elements::Elements;
use crate::input::who::Who;
use crate::output::progress::Progress;
use crate::output::threads::cores;

pub struct Request<'a> {
    pub args: &'a Args,
    pub elements: &'a Elements,
    /// Reports its progress.
    pub family: Family,
    /// For the same family, without progress and on one thread.
    pub restrictions: Builder,
    /// That of a line. It has no use if the request [is for CSV](Self::is_csv).
    pub format: dpart::Format,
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
    let csv = flag("--format csv", args.format == Some(Format::Csv));
    let names = flag("names as arguments", !args.names.is_empty());
    let stdin = flag("--items -", args.items.as_ref().is_some_and(|path| path == "-"));
    let always = flag("--progress always", args.progress == When::Always);

    if items.and(names).is_some() {
        let advice = slips::advice(args, "; give the names in one place");
        refuse!("--items cannot be used with names as arguments{advice}");
    }
    let conflicts = [
        (
            flag("--delta", args.delta.is_some()),
            flag("--min-size", args.min_size.is_some()),
            "-d D is --min-size D+1, so give one",
        ),
        (rank, unrank, "each undoes the other"),
        (by, part, "--by counts all the partitions"),
        (by, layout, "--by always prints tab-separated rows"),
        (converts, sample.or(jump).or(count), "it answers each line of standard input"),
        (converts, stdin, "both read standard input; put the names in a file"),
        (rank, bytes.or(csv), "--rank reads lines of rgs, blocks or json"),
        (flag("--quiet", args.quiet), always, "--quiet drops progress"),
    ];
    for conflict in conflicts {
        if let (Some(one), Some(other), reason) = conflict {
            refuse!("{one} cannot be used with {other}: {reason}");
        }
    }
    let needs = [
        (flag("--seed", args.seed.is_some()), sample, "--sample M"),
        (flag("--column", !args.column.is_empty()), items, "--items FILE"),
        (flag("--exclude", !args.exclude.is_empty()), items.or(names), "names, or --items FILE"),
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
        let restrictions = restrictions(args, elements, progress)?;
        let reported = Arc::clone(progress);
        // Asking for the cores reads several files, which a short listing should not wait for.
        let has_total = matches!(mode, Mode::Count) || args.shard.is_some();
        let threads = args.threads.unwrap_or_else(|| if has_total { cores() } else { 1 });
        let family = restrictions
            .clone()
            .threads(threads)
            .on_progress(move |done| reported.work(done))
            .build()?;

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
        if elements.roster.is_some()
            && matches!(format, dpart::Format::Blocks | dpart::Format::Json)
        {
            style = style.names(elements.names())?;
        }
        let prints_partitions = matches!(mode, Mode::List | Mode::Sample(_) | Mode::Unrank);
        if elements.roster.is_some() && args.format.is_none() && prints_partitions {
            progress.remark("a line gives each name's block by number; -f blocks shows the names");
        }
        style.check(&family)?;
        Ok(Self {
            args,
            elements,
            family,
            restrictions,
            format,
            style,
            window: Window::new(args),
            mode,
        })
    }

    /// Whether the partitions are the columns of one table, rather than lines.
    pub fn is_csv(&self) -> bool {
        self.args.format == Some(Format::Csv)
    }
}

fn restrictions(args: &Args, elements: &Elements, progress: &Progress) -> Result<Builder> {
    let mut family = sizes(args, elements.count);
    if args.equal {
        family = family.equal();
    }
    for text in &args.together {
        family = family.together(set::pick("--together", text, Who::rule, elements, progress)?);
    }
    for text in &args.apart {
        family = family.apart(set::pick("--apart", text, Who::rule, elements, progress)?);
    }
    Ok(family)
}

fn sizes(args: &Args, n: usize) -> Builder {
    let mut family = Family::builder(n);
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
    family
}

/// Puts an error of the library in the user's terms, with the flags that would mend it.
pub fn explain(error: anyhow::Error, args: &Args, elements: &Elements) -> anyhow::Error {
    let advice = match error.downcast_ref() {
        // The command line can make `equal` invalid in only one way.
        Some(dpart::Error::Invalid(_)) if args.equal && args.shape.is_none() => {
            Some("; give one with -k".into())
        }
        Some(dpart::Error::Invalid(_) | dpart::Error::EmptyFamily(_)) => {
            advice_on_sizes(args, elements.count)
        }
        _ => None,
    };
    match advice {
        Some(advice) => Refusal(format!("{}{advice}", elements.explain(error))).into(),
        None => elements.explain(error),
    }
}

/// What to add to the reason if the sizes do not fit a set of n, as with 29 people in fours.
pub fn advice_on_sizes(args: &Args, n: usize) -> Option<String> {
    if sizes(args, n).build().is_ok_and(|family| family.why_empty().is_none()) {
        return None;
    }
    let least = args.min_size.or(args.delta.map(|delta| delta.saturating_add(1)));
    let blocks = match (&args.shape, &args.blocks, least, args.max_size) {
        (Some(shape), ..) if shape.sum() != n => shape.0.len(),
        (Some(_), ..) => return None,
        (_, Some(blocks), ..) if blocks.start() == blocks.end() => *blocks.start(),
        (_, None, Some(least), Some(most)) if (1..=n.min(most)).contains(&least) => {
            // The number of blocks whose mean size is nearest to those asked for.
            let (fewer, more) = (n / least, n / least + 1);
            if n - fewer * most <= more * least - n { fewer } else { more }
        }
        _ => return None,
    };
    let (small, large) = (n.checked_div(blocks).filter(|&size| size > 0)?, n.div_ceil(blocks));
    let sizes = if small == large { small.to_string() } else { format!("{small} or {large}") };
    Some(format!("; in place of the sizes, -k {blocks} --equal gives blocks of {sizes}"))
}
