//! Turns the arguments into a checked request.

use std::io::{self, IsTerminal};
use std::sync::Arc;

use anyhow::{Context, Result};
use dpart::{Builder, Family, Style};

use super::args::{Args, By, Format};
use super::restrictions;
use super::window::Window;
use crate::failure::{quoted, refuse};
use crate::input::elements::Elements;
use crate::input::weights::Weights;
use crate::output::progress::Progress;
use crate::system::cores;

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
    /// Empty unless the blocks have names.
    pub group_names: Vec<String>,
    pub weights: Option<Weights>,
    pub window: Window,
    pub mode: Mode,
}

#[derive(Clone, Copy)]
pub enum Mode {
    List,
    Count,
    CountBy(By),
    Sample(u64),
    /// So many rounds.
    Find(usize),
    Rank,
    Unrank,
}

impl<'a> Request<'a> {
    pub fn new(args: &'a Args, elements: &'a Elements, progress: &Arc<Progress>) -> Result<Self> {
        let mode = match (args.by, args.sample) {
            (Some(by), _) => Mode::CountBy(by),
            _ if args.counts() => Mode::Count,
            (_, Some(draws)) => Mode::Sample(draws),
            _ if args.find || args.rounds.is_some() => Mode::Find(args.rounds.unwrap_or(1)),
            _ if args.rank => Mode::Rank,
            _ if args.unrank => Mode::Unrank,
            _ => Mode::List,
        };
        let read = |text: &String| {
            Weights::read(text, elements).with_context(|| format!("--weights {}", quoted(text)))
        };
        let weights = args.weights.as_ref().map(read).transpose()?;
        let restrictions = restrictions::all(args, elements, weights.as_ref(), progress)?;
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
            Some(Format::Bytes) if !args.counts() => dpart::Format::Bytes,
            _ => dpart::Format::Rgs,
        };
        if format == dpart::Format::Bytes && io::stdout().is_terminal() {
            refuse!("--format bytes is not for a terminal; redirect it to a file or a pipe");
        }
        let mut style = Style::new(format).zero_based(args.zero_based);
        if elements.roster.is_some()
            && matches!(format, dpart::Format::Blocks | dpart::Format::Json)
        {
            // Only with --multiset have any repeats come this far.
            style = style.repeated_names(elements.names());
        }
        let group_names =
            args.groups.as_ref().map_or(Vec::new(), |groups| groups.names(args.base()));
        style = style.group_names(&group_names)?;
        let prints_partitions =
            matches!(mode, Mode::List | Mode::Sample(_) | Mode::Find(_) | Mode::Unrank);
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
            group_names,
            weights,
            window: Window::new(args),
            mode,
        })
    }

    /// Whether the partitions are the columns of one table, rather than lines.
    pub fn is_csv(&self) -> bool {
        self.args.format == Some(Format::Csv)
    }
}
