//! From the arguments to a checked request, in one direction: the flags alone, then the set, then
//! what the flags say about its elements.

use std::cell::RefCell;
use std::collections::HashSet;
use std::io::{self, IsTerminal};

use anyhow::Result;
use dpart::{Problem, Restriction, Style};

use super::hints::slips::Slips;
use super::hints::{choices, conflicts};
use super::resolve::files::Files;
use super::resolve::restrictions::{Scope, called};
use super::resolve::{graph, groups_file, set, sizes};
use super::syntax::args::{Args, FormatFlag};
use crate::failure::refuse;
use crate::input::doubts::{Doubts, Report};
use crate::input::people::elements::Elements;
use crate::output::csv;
use crate::output::progress::Progress;
use crate::output::summary::Summary;
use crate::request::{Advice, CountRanges, Document, FigureKind, Mode, Request, Window};

pub fn request(args: Args, progress: &Progress) -> Result<Request> {
    let (doubts, is_forced) = (Doubts::default(), args.force);
    let notes = RefCell::new(Vec::new());
    let note = |text: &str| notes.borrow_mut().push(text.to_owned());
    let files = Files::new(args.sheet.clone(), progress, Report::new(&doubts, &note));
    let outcome = doubts.settle(resolve(args, &files), is_forced);
    // They say how the input was read, which is of no use if it is not taken.
    if outcome.is_ok() {
        notes.borrow().iter().for_each(|note| progress.note(note));
    }
    outcome
}

fn resolve(mut args: Args, files: &Files) -> Result<Request> {
    let slips = Slips::find(&args);
    conflicts::check(&args, &slips)?;
    if !args.choices.is_empty() && args.groups.is_none() && args.groups_file.is_none() {
        return Err(choices::without_groups(&args.choices, &set::elements(&args, &slips, files)?));
    }
    let mut outline = conflicts::outline(&args, None)?;
    let mode = mode(&args);
    let summary =
        args.summary.as_ref().map(|path| Summary::new(path, args.inputs())).transpose()?;
    let elements = set::elements(&args, &slips, files)?;
    let mut values = None;
    if let Some(path) = &args.values {
        let (read, has_values) = files.take_values(path, &elements)?;
        values = Some((read, has_values));
        outline = conflicts::outline(&args, Some(has_values))?;
    }
    let mut group_sums = Vec::new();
    if let Some(path) = &args.groups_file {
        let groups;
        (groups, group_sums) = groups_file::read(path, &elements, files)?;
        args.groups = Some(groups);
    }
    let group_names = args.groups.as_ref().map_or(Vec::new(), |groups| groups.names(args.base()));
    let scope = Scope {
        args: &args,
        elements: &elements,
        group_names: &group_names,
        group_sums: &group_sums,
        files,
        tallies: Default::default(),
    };

    scope.check_surprises()?;
    let (sizes, mut figures) = (sizes::builder(&args, elements.count), Vec::new());
    let restrictions = scope.add_pins(scope.add_rules(sizes.clone())?)?;
    let restrictions = scope.add_totals(restrictions, &mut figures)?;
    let restrictions = scope.add_graph(restrictions)?;
    let restrictions = match values.as_ref().zip(args.values.as_ref()) {
        Some(((values, _), path)) => {
            let tag = called("--values", &path.to_string_lossy());
            restrictions.tag(Restriction::Among, tag).among(&values.blocks)
        }
        None => restrictions,
    };
    let valued = values.as_ref().and_then(|(values, has_values)| has_values.then_some(values));
    let (objective, goals) = scope.objective(valued, &mut figures)?;
    let (restrictions, largest_past) = scope.add_past(restrictions)?;
    let mut problem = Problem::new(restrictions.effort(args.effort));
    (problem.extreme, problem.objective) = (args.extreme(), objective);
    (problem.is_weighted, problem.allows_repeats) = (args.weighted, args.repeats);
    if let Some(path) = &args.factors {
        problem.factors = Some(files.take_factors(path, &elements)?);
    } else if let Some(path) = &args.size_factors {
        problem.factors = Some(files.read_size_factors(path)?);
    }
    let is_of_lines = args.format.is_some_and(|format| format != FormatFlag::Table);
    let splits = scope.splits(is_of_lines.then(|| line_format(&args)))?;
    if args.sheet.is_some() && !files.sheet.is_used.get() {
        refuse!("--sheet does nothing without a workbook");
    }
    let advice = Advice {
        sizes,
        other_sizes: sizes::equal_instead(&args, elements.count),
        size_flags: sizes::flags(&args),
        needs_fixed_blocks: args.equal || !args.spread.is_empty(),
        may_be_hard: (outline.has_rules() || args.multiset) && problem.factors.is_none(),
        has_graph: args.connected.is_some(),
        has_values: args.values.is_some(),
        has_past: !args.avoid.is_empty() || !args.avoid_column.is_empty(),
        largest_past: if args.repeats { None } else { largest_past },
    };
    let style = style(&args, &elements, &group_names).map_err(|error| elements.explain(error))?;
    scope.check_aim_has_sizes(&problem, &outline)?;
    if elements.roster.is_some() && args.format.is_none() && mode.prints_partitions() {
        files
            .progress
            .remark("a line gives each name's block by number; -f blocks shows the names");
    }
    let document = match args.format {
        Some(FormatFlag::Csv) => Some(Document::Table),
        Some(FormatFlag::Table) => Some(Document::Teams),
        Some(FormatFlag::Svg) => Some(Document::Picture(
            args.grid().map(|sides| graph::grid(sides, &elements)).transpose()?,
        )),
        _ => None,
    };
    if matches!(document, Some(Document::Table)) && mode.prints_partitions() {
        csv::check(&elements)?;
    }
    let tallies = scope.tallies.take();
    // Two flags may name one column.
    let mut shown = HashSet::new();
    figures.sort_by_key(|figure| figure.kind != FigureKind::BalancedSum);
    figures.retain(|figure| shown.insert((figure.name.clone(), figure.kind.word())));
    Ok(Request {
        elements,
        group_names,
        problem,
        goals,
        figures,
        tallies,
        mode,
        splits,
        summary,
        window: Window {
            shard: args.shard,
            skip: args.skip.unwrap_or_default(),
            limit: args.limit,
        },
        style,
        document,
        effort: args.effort,
        threads: args.threads,
        advice,
    })
}

fn mode(args: &Args) -> Mode {
    let seed = args.seed;
    match (args.by, args.sample) {
        _ if !args.check.is_empty() => Mode::Check { rounds: args.rounds },
        (by, _) if args.has_range() => Mode::Table(CountRanges {
            first_set: args.sets.filter(|sets| sets.is_range).map(|sets| sets.first),
            deltas: args
                .deltas
                .filter(|deltas| deltas.is_range)
                .map(|deltas| [deltas.first, deltas.last]),
            least_size: args.size_bounds().0.unwrap_or(1),
            is_by_blocks: by.is_some(),
        }),
        (Some(by), _) => Mode::CountBy(by),
        _ if args.candidates => Mode::Candidates { counts: args.counts() },
        _ if let Some(places) = args.top => Mode::Top { places, counts: args.counts() },
        (_, draws) if args.counts() => Mode::Count { draws },
        (_, Some(draws)) => Mode::Sample { draws, seed },
        _ if args.find || args.rounds.is_some() => {
            Mode::Find { rounds: args.rounds.unwrap_or(1), seed }
        }
        _ if args.rank => Mode::Rank { format: args.format.map(|_| line_format(args)) },
        _ if args.unrank => Mode::Unrank,
        _ => Mode::List,
    }
}

fn line_format(args: &Args) -> dpart::Format {
    match args.format {
        Some(FormatFlag::Blocks) => dpart::Format::Blocks,
        Some(FormatFlag::Json) => dpart::Format::Json,
        _ if args.candidates || args.by.is_some() => dpart::Format::Blocks,
        Some(FormatFlag::Bytes) if !args.counts() => dpart::Format::Bytes,
        _ => dpart::Format::Rgs,
    }
}

fn style(args: &Args, elements: &Elements, groups: &[String]) -> Result<Style> {
    let format = line_format(args);
    if format == dpart::Format::Bytes && io::stdout().is_terminal() {
        refuse!("--format bytes is not for a terminal; redirect it to a file or a pipe");
    }
    let mut style = Style::new(format).zero_based(args.zero_based);
    if elements.roster.is_some() && matches!(format, dpart::Format::Blocks | dpart::Format::Json) {
        // Only with --multiset have any repeats come this far.
        style = style.repeated_names(elements.names());
    }
    Ok(style.group_names(groups)?)
}
