//! A list of blocks as a table: the members in one cell or in several, and the value in another.

use anyhow::{Context, Result, bail};
use rustc_hash::FxHashSet;

use super::cells::{self, BETWEEN_NAMES};
use super::list::{List, MOST_HEADINGS};
use super::value::is_value;
use crate::failure::quoted;
use crate::input::doubts::Report;
use crate::input::files::grid::{Row, Rows};
use crate::input::people::elements::Elements;
use crate::input::syntax;
use crate::input::text::{is_heading, is_made_of, is_number};
use crate::input::values::marks::Points;

const MEMBERS: &str = "block blocks member members element elements item items name names people \
    coalition coalitions set sets subset subsets team teams group groups cluster clusters crew crews";
const VALUES: &str = "value values score scores worth cost costs weight weights log";

/// Where a row has its value. Its members are in the other cells, unless a heading names one.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Headed { members: usize, value: usize },
    ValueLast,
    ValueFirst,
    NoValue,
}

pub fn heads_members(heading: &str) -> bool {
    is_made_of(heading, MEMBERS)
}

fn headed(row: Row) -> Option<Layout> {
    let only = |vocabulary| {
        let mut columns = (0..row.length).filter(|&at| is_made_of(row.cell(at), vocabulary));
        columns.next().filter(|_| columns.next().is_none())
    };
    Some(Layout::Headed { members: only(MEMBERS)?, value: only(VALUES)? })
}

/// How well a row suits a header that names both columns.
pub fn fit_as_header(row: Row) -> Option<usize> {
    headed(row).map(|_| row.length)
}

impl Layout {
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
    let (layout, above) = Layout::of(rows);
    let (header, mut body) = (rows.take(above).iter().last(), rows.skip(above));
    // pandas leaves the heading of its row numbers blank, and R leaves it out.
    let is_indexed = |header: Row| {
        let is_unheaded = |row: Row| {
            header.cell(0).is_empty() && layout == Layout::ValueLast
                || row.has_row_name && row.width() > header.width()
        };
        body.iter().all(|row| is_number(row.cell(0)) && row.width() > 2 && is_unheaded(row))
    };
    body = body.without_columns(header.is_some_and(is_indexed).into());
    if let Some(first) = body.first().filter(|_| above == 0 && layout != Layout::NoValue)
        && body.iter().all(|row| row.cells().all(is_number))
    {
        let value = quoted(layout.split(first).1);
        bail!(
            "on line {}, {value} could be a member or a value; put each block in braces, as in {{1,2}} 5",
            first.line
        );
    }
    let is_total =
        |row: &Row| {
            body.len() > 1
                && layout.split(*row).0.iter().all(|cell| {
                    is_made_of(cell, "total sum") && set.is_none_or(|set| !set.knows(cell))
                })
        };
    if let Some(total) = body.iter().last().filter(is_total) {
        report.note(&format!("line {} is no block: {}", total.line, total.shown()));
        body = body.take(body.len() - 1);
    }

    let is_spaced = set.is_none() && are_spaces_between(body, layout, report);
    let mut list = List::new(Points::of(rows.grid));
    for row in body.iter() {
        let (members, value) = layout.split(row);
        let mut add = || {
            if matches!(layout, Layout::Headed { .. })
                && header.is_some_and(|header| row.width() > header.width())
            {
                bail!("it has more cells than the header; put the members in quotes");
            } else if layout != Layout::NoValue && value.is_empty() {
                bail!("the value is missing");
            }
            for cell in joined(&members, row) {
                cells::members(&cell, set, is_spaced, &mut |name| list.mention(name, row.line))?;
            }
            list.end_block(row.line, value)
        };
        add().with_context(|| format!("line {}", row.line))?;
    }
    for row in rows.take(above - usize::from(matches!(layout, Layout::Headed { .. }))).iter() {
        let (members, value) = layout.split(row);
        // A first block with a slip in its value looks like a header.
        if !row.has_one_cell()
            && !is_made_of(value, VALUES)
            && (value.len() < 3
                || members.iter().any(|cell| {
                    list.names()
                        .iter()
                        .any(|one| cell.split(BETWEEN_NAMES).any(|name| name.trim() == one.name))
                }))
        {
            bail!("line {}: {} is no number", row.line, quoted(value));
        }
        list.pass_over_title(row.line, &Vec::from_iter(row.cells()).join(" "), report)?;
    }
    // Without brackets, a value on a few lines only would pass for a name.
    let has_words = list.names().iter().any(|one| !is_value(&one.name));
    match list
        .names()
        .iter()
        .find(|one| is_value(&one.name) && (has_words || !is_number(&one.name)))
    {
        Some(one) if set.is_none() => bail!(
            "on line {}, {} could be a member or a value; put each block in braces, as in {{a,b}} 5",
            one.line,
            quoted(&one.name)
        ),
        _ => Ok(list),
    }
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
fn are_spaces_between(rows: Rows, layout: Layout, report: &Report) -> bool {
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
        report.doubt(|| format!("{} on line {line} may be one name or several; give the names, or put commas between them", quoted(&first)));
    }
    is_between
}
