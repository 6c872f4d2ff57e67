//! A list of blocks as a table: the members in one cell or in several, and the value in another.

use anyhow::{Context, Result, anyhow, bail};
use rustc_hash::FxHashSet;

use super::cells::{self, BETWEEN_NAMES};
use super::list::{List, MOST_HEADINGS};
use super::value::{is_one_number, is_value};
use crate::failure::quoted;
use crate::input::doubts::Report;
use crate::input::files::grid::{Row, Rows};
use crate::input::people::elements::Elements;
use crate::input::syntax;
use crate::input::text::{is_heading, is_made_of, is_number, words};
use crate::input::values::marks::DecimalMarks;

const MEMBERS: &str = "block blocks member members element elements item items name names people \
    coalition coalitions set sets subset subsets team teams group groups cluster clusters crew \
    crews";
const VALUES: &str = "value values score scores worth cost costs weight weights log \
    factor factors moment moments";

/// Where a row has its value. Its members are in the other cells, unless a heading names one.
#[derive(Clone, Copy, PartialEq)]
enum ValueLayout {
    Headed { members: usize, value: usize },
    ValueLast,
    ValueFirst,
    NoValue,
}

pub fn heads_members(heading: &str) -> bool {
    is_made_of(heading, MEMBERS)
}

fn headed(row: Row) -> Option<ValueLayout> {
    let only = |vocabulary| {
        let mut columns = (0..row.length).filter(|&at| is_made_of(row.cell(at), vocabulary));
        columns.next().filter(|_| columns.next().is_none())
    };
    Some(ValueLayout::Headed { members: only(MEMBERS)?, value: only(VALUES)? })
}

/// How well a row suits a header that names both columns.
pub fn fit_as_header(row: Row) -> Option<usize> {
    headed(row).map(|_| row.length)
}

impl ValueLayout {
    /// The cells of the members, and that of the value.
    fn split(self, row: Row<'_>) -> (Vec<&str>, &str) {
        let mut cells = Vec::from_iter(row.cells());
        let value = match self {
            Self::Headed { members, value } => return (vec![row.cell(members)], row.cell(value)),
            Self::ValueLast if cells.len() > 1 => cells.pop(),
            Self::ValueFirst if cells.len() > 1 => Some(cells.remove(0)),
            _ => None,
        };
        (cells, value.unwrap_or_default())
    }

    /// Also gives the number of rows above the blocks. The later rows settle where the value is, and
    /// every row is then held to that.
    fn of(rows: Rows) -> (Self, usize) {
        let mut first = rows.take(MOST_HEADINGS + 1).iter().enumerate();
        if let Some((place, layout)) = first.find_map(|(place, row)| Some((place, headed(row)?))) {
            return (layout, place + 1);
        }
        let has_values = |layout: &Self| {
            let later = rows.skip(usize::from(rows.len() > 1)).take(200);
            2 * later.iter().filter(|&row| is_value(layout.split(row).1)).count()
                >= later.len().max(1)
        };
        let layout = [Self::ValueLast, Self::ValueFirst]
            .into_iter()
            .find(has_values)
            .unwrap_or(Self::NoValue);
        let is_above = |&row: &Row| match layout {
            Self::NoValue => row.has_one_cell() && heads_members(row.cell(0)),
            _ => {
                row.has_one_cell()
                    || is_heading(layout.split(row).1)
                        && row.cells().all(|cell| cell.is_empty() || is_heading(cell))
            }
        };
        (layout, rows.take(MOST_HEADINGS).iter().take_while(is_above).count())
    }
}

/// `set` is `None` unless its names are known.
pub fn read(rows: Rows, set: Option<&Elements>, report: &Report) -> Result<List> {
    let (layout, above) = ValueLayout::of(rows);
    let is_headed = matches!(layout, ValueLayout::Headed { .. });
    let (header, mut body) = (rows.take(above).iter().last(), rows.skip(above));
    if header.is_some_and(|header| has_row_numbers(header, body, layout)) {
        body = body.without_columns(1);
    }
    if let Some(first) = body.first().filter(|_| above == 0 && layout != ValueLayout::NoValue)
        && body.iter().all(|row| row.cells().all(is_number))
    {
        return Err(member_or_value(first.line, layout.split(first).1, "{1,2} 5"));
    }
    let is_total =
        |cell: &&str| is_made_of(cell, "total sum") && set.is_none_or(|set| !set.knows(cell));
    if let Some(last) = body.skip(1).iter().last()
        && layout.split(last).0.iter().all(is_total)
    {
        report.note(&format!("line {} is no block: {}", last.line, last.shown()));
        body = body.take(body.len() - 1);
    }

    let is_spaced = set.is_none() && are_spaces_between(body, layout, report);
    let mut list = List::new(DecimalMarks::of(rows.grid));
    for row in body.iter() {
        let (members, value) = layout.split(row);
        let mut add = || {
            if is_headed && header.is_some_and(|header| row.width() > header.width()) {
                bail!("it has more cells than the header; put the members in quotes");
            } else if layout != ValueLayout::NoValue && value.is_empty() {
                bail!("the value is missing");
            }
            for cell in joined(&members, row) {
                cells::members(&cell, set, is_spaced, &mut |name| list.mention(name, row.line))?;
            }
            list.end_block(row.line, value)
        };
        add().with_context(|| format!("line {}", row.line))?;
    }
    for row in rows.take(above - usize::from(is_headed)).iter() {
        check_is_no_block(row, layout, &list, set)?;
        list.pass_over_title(row.line, &Vec::from_iter(row.cells()).join(" "), report)?;
    }
    // Without brackets, a value on a few lines only would pass for a name.
    let has_words = list.names().iter().any(|one| !is_one_number(&one.name));
    let may_be_value = |name: &str| is_one_number(name) && (has_words || !is_number(name));
    match list.names().iter().find(|one| may_be_value(&one.name)) {
        Some(one) if set.is_none() => Err(member_or_value(one.line, &one.name, "{a,b} 5")),
        _ => Ok(list),
    }
}

fn member_or_value(line: u32, word: &str, example: &str) -> anyhow::Error {
    let word = quoted(word);
    anyhow!(
        "on line {line}, {word} could be a member or a value; \
         put each block in braces, as in {example}"
    )
}

/// pandas leaves the heading of its row numbers blank, and R leaves it out.
fn has_row_numbers(header: Row, body: Rows, layout: ValueLayout) -> bool {
    let is_unheaded = |row: Row| {
        header.cell(0).is_empty() && layout == ValueLayout::ValueLast
            || row.has_row_name && row.width() > header.width()
    };
    body.iter().all(|row| is_number(row.cell(0)) && row.width() > 2 && is_unheaded(row))
}

/// A first block with a slip in its value looks like a header.
fn check_is_no_block(
    row: Row,
    layout: ValueLayout,
    list: &List,
    set: Option<&Elements>,
) -> Result<()> {
    let (members, value) = layout.split(row);
    if row.has_one_cell() || is_made_of(value, VALUES) {
        return Ok(());
    }
    let is_member = |name: &str| match set {
        Some(set) => set.knows(name.trim()),
        None => list.names().iter().any(|one| one.name == name.trim()),
    };
    let has_members = |cell: &&str| cell.contains('+') || cell.split(BETWEEN_NAMES).any(is_member);
    if value.len() < 3 || members.iter().any(has_members) {
        bail!("line {}: {} is no number", row.line, quoted(value));
    }
    // Where names recur, one that stands nowhere else is a heading.
    let is_plain_header = set.is_some()
        || list.has_recurring_names()
        || members.iter().any(|cell| words(cell).any(heads_members));
    if !is_plain_header {
        bail!(
            "line {}: {} is no number; if that line is a header, write Block and Value in its \
             place",
            row.line,
            quoted(value)
        );
    }
    Ok(())
}

/// Where spaces separate the cells, they may be inside a name too, so the members are one text.
fn joined(members: &[&str], row: Row) -> Vec<String> {
    let is_split_at_spaces =
        row.is_split_at_spaces() && members.iter().all(|cell| !cell.contains(' '));
    if is_split_at_spaces {
        vec![members.join(" ")]
    } else {
        members.iter().map(|&cell| cell.into()).collect()
    }
}

/// Whether spaces separate names, as in `a b`, or are inside them, as in `Ann Lee`. Other marks show
/// the second, and a word that also stands alone the first.
fn are_spaces_between(rows: Rows, layout: ValueLayout, report: &Report) -> bool {
    let all = || rows.iter().map(|row| (row.line, joined(&layout.split(row).0, row)));
    let has_marks = |cell: &String| {
        cell.trim_matches(BETWEEN_NAMES).contains(BETWEEN_NAMES) || syntax::starts_block(cell)
    };
    if all().any(|(_, cells)| cells.len() > 1 || cells.iter().any(has_marks)) {
        return false;
    }
    let cells = || all().flat_map(|(line, cells)| cells.into_iter().map(move |cell| (line, cell)));
    let alone =
        FxHashSet::from_iter(cells().map(|(_, cell)| cell).filter(|cell| !cell.contains(' ')));
    let is_whole_name = |word: &str| {
        alone.contains(word)
            || is_number(word)
            || word.chars().count() == 1
            || word.ends_with(char::is_numeric)
    };
    let mut spaced = cells().filter(|(_, cell)| cell.contains(' ')).peekable();
    let Some((line, first)) = spaced.peek().cloned() else {
        return false;
    };
    let is_between = spaced.any(|(_, cell)| cell.split_whitespace().all(is_whole_name));
    if !is_between {
        report.doubt(|| {
            format!(
                "{} on line {line} may be one name or several; \
             give the names, or put commas between them",
                quoted(&first)
            )
        });
    }
    is_between
}
