//! The header of a table, and the columns that hold the names.

use anyhow::{Result, bail};

use super::formula;
use crate::failure::{listed_up_to, quoted, refuse};
use crate::input::doubts::Report;
use crate::input::files::grid::{Row, Rows};
use crate::input::text::{self, is_alike, is_figure, is_number, trim};

/// The rows at the top of a table among which a title can be taken for the header.
const TITLES: usize = 10;

/// The values of `--column`. Each is a header, a number from 1, or several with commas between.
#[derive(Clone)]
pub struct NameColumns(pub Vec<String>);

impl NameColumns {
    /// The columns from 0, if all are given by number.
    pub fn numbers(&self) -> Option<Vec<usize>> {
        let number = |word: &str| text::number::<usize>(word)?.checked_sub(1);
        self.0.iter().flat_map(|value| parts(value)).map(number).collect()
    }

    /// The headings that are meant, if `row` has them all. A lone number never means one.
    pub fn headings_in(&self, row: Row) -> Option<Vec<&str>> {
        let has = |heading: &str| places(row, heading).next().is_some();
        let are_numbers = self.numbers().is_some();
        if are_numbers && (row.length == 1 || self.0.iter().all(|value| is_number(value))) {
            return None;
        }
        let mut headings = Vec::new();
        for value in &self.0 {
            if has(value) {
                headings.push(value.as_str());
            } else if value.contains(',') && !are_numbers && parts(value).all(has) {
                headings.extend(parts(value));
            } else {
                return None;
            }
        }
        Some(headings)
    }

    /// How well a row suits the header. `Last, First` is one heading, where `First,Last` is two.
    pub fn fit(&self, row: Row) -> Option<usize> {
        let is_prose = self.headings_in(row)?.iter().any(|heading| heading.contains(", "));
        Some(row.length + 2 * usize::from(is_prose))
    }

    /// The error for rows that lack these columns.
    pub(super) fn missing_from<T>(&self, rows: Rows) -> Result<T> {
        // The likeliest header is the widest of the first rows.
        let Some(top) = rows.take(TITLES).iter().min_by_key(|row| !row.width()) else {
            bail!("there are no names in it");
        };
        let shown = format!("line {} has {}", top.line, listed_up_to(20, top.cells().map(quoted)));
        if let Some(last) = self.numbers().into_iter().flatten().max() {
            refuse!("there is no column {}; {shown}", last + 1);
        }
        let lacks = |heading: &&str| places(top, heading).next().is_none();
        let value = self.0.iter().map(String::as_str).find(lacks).unwrap_or(&self.0[0]);
        let part = parts(value).find(lacks).filter(|_| !parts(value).all(|part| lacks(&part)));
        refuse!("no column is headed {}; {shown}", quoted(part.unwrap_or(value)))
    }
}

fn parts(value: &str) -> impl Iterator<Item = &str> {
    value.split(',').map(str::trim)
}

fn is_headed(cell: &str, heading: &str) -> bool {
    !cell.is_empty() && (is_alike(cell, heading) || is_alike(&formula::unmarked(cell), heading))
}

/// The columns in which `row` has `heading`.
pub fn places(row: Row, heading: &str) -> impl Iterator<Item = usize> {
    (0..row.length).filter(move |&column| is_headed(row.cell(column), heading))
}

/// 1 for `Group`, and N for `Group N`.
pub fn group_number(heading: &str) -> Option<u64> {
    let (word, number) = trim(heading).split_at_checked("Group".len())?;
    match trim(number) {
        _ if !is_alike(word, "Group") => None,
        "" => Some(1),
        number => text::number::<u32>(number).map(u64::from),
    }
}

/// Whether `row` has no numbers or times, and a word over a column of them, as a header has.
pub fn heads_figures(row: Row, below: Rows) -> bool {
    // Enough to tell, and it bounds the work on a huge table.
    const SAMPLE: usize = 64;
    let is_over_figures = |column: usize| {
        let cells = below.take(SAMPLE).iter().map(|row| row.cell(column));
        let mut filled = cells.filter(|cell| !cell.is_empty()).peekable();
        !row.cell(column).is_empty() && filled.peek().is_some() && filled.all(is_figure)
    };
    !row.cells().any(is_figure) && (0..row.length.min(SAMPLE)).any(is_over_figures)
}

pub struct Header {
    pub line: u32,
    /// As they stand in the file, with any blank ones at the end.
    pub headings: Vec<String>,
}

impl Header {
    /// The header that the first of these rows starts, and whether it takes the second row too.
    pub(super) fn new(rows: Rows, name_columns: &[usize]) -> (Self, bool) {
        let top = rows.get(0);
        let lower = rows.skip(1).first().filter(|&row| is_lower_half(row, top, name_columns));
        let mut shared = "";
        let heading = |column: usize| {
            let Some(lower) = lower else {
                return top.raw(column).to_owned();
            };
            // A heading that is merged over several columns stands in the first of them.
            let is_covered = |column| top.cell(column).is_empty() && !lower.cell(column).is_empty();
            let (upper, own) = (top.cell(column), lower.cell(column));
            if !is_covered(column) {
                let is_shared = is_covered(column + 1) && !own.is_empty() && !is_alike(own, upper);
                shared = if is_shared { upper } else { "" };
            }
            match shared {
                "" if is_covered(column) => own.into(),
                "" => top.raw(column).into(),
                shared => format!("{shared} [{own}]"),
            }
        };
        (Self { line: top.line, headings: (0..top.length).map(heading).collect() }, lower.is_some())
    }

    pub fn places(&self, heading: &str) -> Vec<usize> {
        let all = 0..self.headings.len();
        all.filter(|&column| is_headed(trim(&self.headings[column]), heading)).collect()
    }

    /// The column whose heading ends in this word in brackets, as in `Marks [Art]`, if just one does.
    pub fn place_of_option(&self, word: &str) -> Option<usize> {
        let has_option = |&column: &usize| {
            let heading = trim(&self.headings[column]).strip_suffix(']');
            let option = heading.and_then(|rest| rest.rsplit_once('['));
            option.is_some_and(|(_, option)| !is_number(word) && is_alike(option, word))
        };
        let mut columns = (0..self.headings.len()).filter(has_option);
        columns.next().filter(|_| columns.next().is_none())
    }
}

/// Under the heading of the names, a header's second row has that heading again, as a merged cell
/// does, or else nothing.
fn is_lower_half(row: Row, top: Row, name_columns: &[usize]) -> bool {
    let is_merged = |&column: &usize| is_alike(row.cell(column), top.cell(column));
    let is_blank = |&column: &usize| row.cell(column).is_empty();
    row.gap == 0
        && top.cells().all(|cell| group_number(cell).is_none())
        && (0..top.length).any(|at| top.cell(at).is_empty() && !row.cell(at).is_empty())
        && (name_columns.iter().all(is_merged)
            || name_columns.iter().all(is_blank) && !row.cells().any(is_figure))
}

/// A header that stands twice is a page's heading, or shows that the first was only a title.
pub(super) fn check_only_one(
    top: Row,
    below: Rows,
    columns: &NameColumns,
    first_column: usize,
    report: &Report,
) -> Result<()> {
    let heading = top.cell(first_column);
    // Under a `Group` header, someone who is called Name has a group and not that header.
    let has_groups = |row: Row| row.cells().any(|cell| group_number(cell).is_some());
    for (place, row) in below.iter().enumerate() {
        let is_aligned = is_headed(row.cell(first_column), heading);
        if !(is_aligned || place < TITLES)
            || columns.headings_in(row).is_none()
            || has_groups(top) && !has_groups(row)
        {
            continue;
        }
        let both = format!(
            "the header {} is on both line {} and line {}",
            quoted(heading),
            top.line,
            row.line
        );
        if is_aligned || row.gap > 0 || row.width() > top.width() {
            bail!("{both}; remove one");
        }
        report.doubt(|| format!("{both}; if the first is a title, remove it"));
    }
    Ok(())
}
