//! Half a matrix: R's distances, PHYLIP's, CP-Lib's, and what people type.

use std::ops::Range;

use anyhow::Result;

use super::matrix::{self, is_diagonal_mark};
use super::reading::{PairEntry, PairMembers, PairRequest, Reading, are_same, is_entry};
use crate::input::files::grid::{Row, Rows};
use crate::input::text::{any_decimal, is_heading};

/// The columns that a row of the triangle covers, given its place and the size of the matrix.
type Half = fn(usize, usize) -> Range<usize>;

/// Each without its diagonal, and with it.
const LOWER: [Half; 2] = [|row, _| 0..row, |row, _| 0..row + 1];
const UPPER: [Half; 2] = [|row, size| row + 1..size, |row, size| row..size];

/// The columns of a row that have its numbers.
fn filled(row: Row) -> Range<usize> {
    row.leading_blanks()..row.width()
}

/// Empty unless each row is one longer than the last, or one shorter.
pub fn readings(rows: Rows, wanted: PairRequest) -> Vec<Result<Reading>> {
    let count = rows.len();
    let lengths = || rows.iter().map(|row| filled(row).len());
    let is_lower = lengths().eq(1..=count);
    let is_named = is_lower
        && rows.iter().all(|row| {
            is_heading(row.cell(0))
                || wanted.has(row.cell(0)) == Some(true) && !is_entry(row.cell(0))
        });
    if is_named && count > 2 {
        let labels = Vec::from_iter(rows.iter().map(|row| (row.cell(0), row.line)));
        let named =
            |reading| Ok(Reading { members: matrix::members(&labels, count, wanted)?, ..reading });
        return vec![
            read(rows.without_columns(1), LOWER[0], count, "a triangle with names").and_then(named),
        ];
    } else if count < 2 || !is_lower && !lengths().eq((1..=count).rev()) {
        return Vec::new();
    }
    // A short list that has lost a cell looks the same.
    let is_in_columns = rows.get(1).leading_blanks() > 0;
    if !is_lower
        && !is_in_columns
        && (count == 2
            || count == 3
                && wanted.count.is_none_or(|n| n > 4)
                && rows.iter().all(|row| row.cell(0) != "0"))
    {
        return Vec::new();
    }
    let halves = if is_lower { LOWER } else { UPPER };
    let ends = Vec::from_iter(
        rows.iter()
            .map(|row| row.cell(if is_lower { row.width() - 1 } else { row.leading_blanks() })),
    );
    // A diagonal shows in its zeros, or in the ones of correlations.
    let has_fractions =
        rows.iter().any(|row| row.cells().filter_map(any_decimal).any(|number| number.places > 0));
    let is_diagonal = |cell: &&str| {
        is_diagonal_mark(cell) || are_same(cell, "0") || has_fractions && are_same(cell, "1")
    };
    let with = read(rows, halves[1], count, "a triangle with its diagonal");
    if ends.iter().all(is_diagonal) && wanted.count.is_none() {
        return vec![with];
    }
    vec![with, read(rows, halves[0], count + 1, "a triangle without its diagonal")]
}

/// CP-Lib has the number of elements, and then the upper triangle with any line breaks.
pub fn run_of_numbers(rows: Rows, size: usize) -> Option<Result<Reading>> {
    let is_list = rows
        .iter()
        .all(|row| row.width() == rows.get(0).width() && row.width() > 1 && row.width() < 4);
    let count: usize = rows.iter().map(|row| filled(row).len()).sum();
    (!is_list && Some(2 * count) == size.checked_mul(size.saturating_sub(1)))
        .then(|| read(rows, UPPER[0], size, "an upper triangle, as in CP-Lib"))
}

fn read(rows: Rows, half: Half, size: usize, description: &str) -> Result<Reading> {
    let places = (0..size).flat_map(|row| half(row, size).map(move |other| [row, other]));
    let cells = rows.iter().flat_map(|row| filled(row).map(move |column| (row, column)));
    let mut entries = Vec::new();
    for (ends, (row, column)) in places.zip(cells) {
        if ends[0] != ends[1] && !row.cell(column).is_empty() {
            entries.push(PairEntry::new(ends, row, Some(column))?);
        } else if !is_diagonal_mark(row.cell(column)) {
            PairEntry::new(ends, row, Some(column))?;
        }
    }
    let reading = Reading::new(description, PairMembers::Places(size), entries);
    Ok(Reading { is_dense: true, remedy: format!("add -n {size}"), ..reading })
}
