//! The lines of prose that may stand above the pairs.

use super::reading::PairRequest;
use super::{dimacs, headings, matrix_market};
use crate::input::files::grid::{Row, Rows};
use crate::input::text::is_decimal;

/// The most rows above the pairs that are passed over.
pub const MOST_TITLES: usize = 8;

/// Whether a row has words, and does not end in a number as a pair with its score would.
fn is_prose(row: Row) -> bool {
    let words = row.cells().flat_map(str::split_whitespace);
    let wordy = words.clone().filter(|word| !is_decimal(word)).count();
    row.has_one_cell() && wordy > 0
        || wordy > 2 && (words.count() > 3 || !row.cells().any(is_decimal))
}

/// A title has one cell. Where spaces separate the cells it has several, but more words than a pair.
pub fn starts_with_title(rows: Rows) -> bool {
    let (top, next) = (rows.get(0), rows.get(1));
    let is_spaced = rows.grid.separator == Some(' ');
    let is_in_square =
        top.width() == next.width() && (top.width()..=top.width() + 1).contains(&rows.len());
    if matrix_market::is_banner(top.cell(0)) || dimacs::problem(top.cells()).is_some() {
        return false;
    }
    // A title with a comma of its own needs another line of the title below it.
    let is_closed = top.raw(1).starts_with(' ')
        && next.has_one_cell()
        && next.cells().any(|cell| cell.contains(' '));
    is_prose(top)
        && (top.has_one_cell() || is_spaced && top.width() > 3 && !is_in_square || is_closed)
}

/// Prose is a title, though it might fit a layout, if it stands above a header that says what it is,
/// or above an empty row where the rest has none.
pub fn set_off_titles(rows: Rows, wanted: PairRequest) -> usize {
    let spaced = rows.take(MOST_TITLES).iter().take_while(|row| {
        row.cells().any(|cell| cell.contains(' ')) && !row.cells().any(is_decimal)
    });
    let is_header = |place: &usize| {
        rows.skip(*place)
            .first()
            .is_some_and(|row| headings::is_stated(row, rows.skip(place + 1), wanted))
    };
    if let Some(titles) = (0..=spaced.count()).find(is_header) {
        return titles;
    }
    let is_text = |row: Row| {
        let has_commas = row.cells().count() == 2
            && row.raw(1).starts_with(' ')
            && row.cell(1).starts_with(char::is_lowercase);
        !matrix_market::is_banner(row.cell(0))
            && is_prose(row)
            && (row.has_one_cell() || rows.grid.separator == Some(' ') || has_commas)
            && wanted.has(row.cell(0)) != Some(true)
    };
    let prose = rows.take(MOST_TITLES).iter().take_while(|&row| is_text(row)).count();
    let gap = |place: usize| rows.skip(place).first().map(|row| row.gap);
    (1..=prose)
        .find(|&titles| gap(titles) > Some(0) && gap(titles + 1).is_none_or(|gap| gap == 0))
        .unwrap_or(0)
}
