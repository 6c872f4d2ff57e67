//! The set that the arguments describe, and the elements that other flags pick from it.

use std::path::Path;

use anyhow::{Context, Result};

use super::files::Files;
use crate::cli::hints::slips::Slips;
use crate::cli::syntax::args::Args;
use crate::cli::syntax::values::Shape;
use crate::failure::{Refusal, listed, quoted, refuse};
use crate::input::blocks::Purpose;
use crate::input::files::file::{InputFile, ending_of, name_of};
use crate::input::files::grid::Grid;
use crate::input::files::limits::Limits;
use crate::input::pairs::{Meaning, PairRequest};
use crate::input::people::elements::Elements;
use crate::input::people::roster::Roster;
use crate::input::people::suspects;
use crate::input::people::who::Who;
use crate::input::table::NameColumns;
use crate::input::values::numbers;

pub fn elements(args: &Args, slips: &Slips, files: &Files) -> Result<Elements> {
    match (&args.items, &args.names[..]) {
        (Some(path), _) => from_file(path, args, files),
        (None, [_, ..]) => from_arguments(args, slips, files),
        (None, []) => from_other_flags(args, files),
    }
}

/// A file of pairs, values or factors gives the names, or the number of elements unless something else does.
fn from_other_flags(args: &Args, files: &Files) -> Result<Elements> {
    let mut lists = args
        .weights
        .iter()
        .chain(&args.similar)
        .chain(&args.level)
        .filter(|text| numbers::is_list(text));
    let in_shape = args.shape.as_ref().map(Shape::sum);
    let in_grid = args.grid().map(|[rows, columns]| rows * columns);
    let n = args
        .elements()
        .or(in_grid)
        .or(lists.next().map(|list| list.split(',').count()))
        .or(in_shape);
    // A list of blocks must name every element, a graph mostly does, and scores often do not.
    let (base, mut set) = (args.base(), None);
    let factors = args.factors.as_ref().map(|path| (path, Purpose::Factors));
    if let Some((path, purpose)) =
        args.values.as_ref().map(|path| (path, Purpose::Values)).or(factors)
    {
        let file = files.read_values(path, purpose, None)?;
        if file.has_names() || n.is_none() {
            set = Some(files.about(path, |report| file.set(base, report))?);
        }
        files.values.replace(Some((purpose, file)));
    }
    let pairs = args.graph_file().map(|path| (path, Meaning::Links));
    if let Some((path, meaning)) =
        pairs.or(args.scores.as_ref().map(|path| (path, Meaning::Scores)))
        && set.as_ref().is_none_or(|set| set.roster.is_none())
    {
        let count = n.or(set.as_ref().map(|set| set.count));
        let file = files.read_pairs(path, PairRequest { meaning, set: None, count, base })?;
        if file.has_names() || count.is_none() {
            set = Some(files.about(path, |report| file.set(base, report))?);
        }
        files.pairs.replace(Some((meaning, file)));
    }
    let elements = match (set, n) {
        (Some(Elements { roster: Some(roster), .. }), _) => less_excluded(roster, args, files)?,
        _ if !args.exclude.is_empty() => {
            refuse!("--exclude does nothing without names, or --items FILE")
        }
        (_, Some(n)) => Elements::numbered(n, base),
        (Some(set), None) => set,
        (None, None) => {
            refuse!("no set to partition: give -n N, --shape SIZES, --items FILE or names")
        }
    };
    check_size(args, &elements, "; leave -n out")?;
    Ok(elements)
}

fn from_file(path: &Path, args: &Args, files: &Files) -> Result<Elements> {
    let columns = (!args.column.is_empty()).then(|| NameColumns(args.column.clone()));
    let has_columns = |grid: &Grid| {
        let headed = columns.as_ref().filter(|columns| columns.numbers().is_none());
        headed.is_none_or(|columns| grid.rows().iter().any(|row| columns.fit(row).is_some()))
    };
    let source = InputFile { encoding: args.encoding, ..files.source(path, Limits::OF_NAMES) };
    let roster = files.read(source, &has_columns, |content, report| {
        Roster::of_file(content, &ending_of(path), columns.as_ref(), report)
    })?;
    let sheet = roster.file.as_ref().and_then(|table| table.grid.sheet.as_ref());
    files.roster_sheet.replace(sheet.map(|sheet| (path.into(), sheet.name.clone())));
    let elements = less_excluded(roster, args, files)?;
    files.about(path, |report| suspects::check(&elements, report))?;
    check_size(args, &elements, "; leave -n out")?;
    let (file, first, last) =
        (name_of(path), elements.mention(0), elements.mention(elements.count - 1));
    files.progress.remark(&match elements.count {
        1 => format!("{file}: 1 name, {first}"),
        count => format!("{file}: {count} names, from {first} to {last}"),
    });
    Ok(elements)
}

fn from_arguments(args: &Args, slips: &Slips, files: &Files) -> Result<Elements> {
    if let Some(blank) = args.names.iter().position(|name| name.trim().is_empty()) {
        refuse!("name {} is blank", blank + 1);
    }
    if let Some(slip) = &slips.refusal {
        refuse!("{slip}");
    }
    let elements = less_excluded(Roster::of_names(&args.names), args, files)?;
    if let Some([first, second]) = elements.first_repeat() {
        let (name, advice) = (
            quoted(&args.names[first]),
            slips.advice("; if they are interchangeable copies, add --multiset"),
        );
        refuse!("{name} is given twice, as names {} and {}{advice}", first + 1, second + 1);
    }
    check_size(args, &elements, &slips.advice("; leave -n out"))?;
    Ok(elements)
}

fn less_excluded(roster: Roster, args: &Args, files: &Files) -> Result<Elements> {
    let mut elements = Elements::named(roster, args.base());
    if args.multiset {
        elements.gather_copies();
    }
    let mut excluded = Vec::new();
    for text in &args.exclude {
        excluded.extend(pick("--exclude", text, Who::any, &elements, files)?);
    }
    elements.exclude(excluded);
    if elements.count == 0 {
        refuse!("--exclude leaves out every name");
    }
    Ok(elements)
}

fn check_size(args: &Args, elements: &Elements, advice: &str) -> Result<()> {
    if let Some(n) = args.elements().filter(|&n| n != elements.count) {
        refuse!("-n {n} disagrees with the number of names, which is {}{advice}", elements.count);
    }
    Ok(())
}

/// The elements that a flag's WHO stands for, as `read` finds them.
pub fn pick(
    flag: &str,
    text: &str,
    read: fn(&str, &Elements) -> Result<Who>,
    elements: &Elements,
    files: &Files,
) -> Result<Vec<usize>> {
    let given = format!("{flag} {}", quoted(text));
    let who = read(text, elements).with_context(|| Refusal(given.clone()))?;
    who.doubt_spellings(elements, &files.report.about(&given)).context(given.clone())?;
    let Some(roster) = &elements.roster else {
        return Ok(who.elements);
    };
    if !who.excluded.is_empty() && who.selections.is_empty() {
        let names = listed(who.excluded.iter().map(|&entry| quoted(roster.names.get(entry))));
        files.report.note(&format!("{given} does not apply to {names}, whom --exclude leaves out"));
    }
    if let Some(&last) = who.numbered.last() {
        let is = |&element: &usize| {
            format!("{} is {}", element + elements.base, elements.mention(element))
        };
        let meaning = listed(who.numbered.iter().map(is));
        if elements.entry(last) == last {
            files.progress.remark(&format!("{given}: {meaning}"));
        } else {
            files.report.note(&format!(
                "{given}: numbers count those who remain after --exclude, so {meaning}"
            ));
        }
    }
    Ok(who.elements)
}
