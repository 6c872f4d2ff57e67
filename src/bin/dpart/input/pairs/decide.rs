//! Decides what a file of pairs is. A banner, a header, labels on both edges or the file's ending
//! may say so. Otherwise exactly one layout must fit.

use anyhow::{Result, anyhow, bail};

use super::headings::{self, Columns};
use super::reading::{Members, Reading, Wanted, sizes_in};
use super::{dimacs, list, matrix, matrix_market, neighbours, triangle};
use crate::failure::{counted, is_refusal};
use crate::input::files::grid::{Row, Rows};
use crate::input::text::is_decimal;

/// The most rows above the pairs that are passed over.
const MOST_TITLES: usize = 8;

/// Also gives the number of rows that are a title.
pub fn decide(rows: Rows, ending: &str, wanted: Wanted) -> Result<(Reading, usize)> {
    if rows.is_empty() {
        return Ok((list::list("a list without a header", rows, &Columns::PLAIN, wanted)?, 0));
    }
    let mut titles = set_off_titles(rows, wanted);
    loop {
        let body = rows.skip(titles).flush_left();
        let has_title = titles < MOST_TITLES && body.len() > 1 && is_title(body);
        match readings(body, ending, wanted) {
            Ok(readings) => return Ok((only(readings, wanted)?, titles)),
            Err(fault) if is_refusal(&fault) || !has_title => return Err(fault),
            Err(_) => titles += 1,
        }
    }
}

/// Whether a row has words, and does not end in a number as a pair with its score would.
fn is_prose(row: Row) -> bool {
    let words = row.cells().flat_map(str::split_whitespace);
    let wordy = words.clone().filter(|word| !is_decimal(word)).count();
    row.has_one_cell() && wordy > 0
        || wordy > 2 && (words.count() > 3 || !row.cells().any(is_decimal))
}

/// A title has one cell. Where spaces separate the cells it has several, but more words than a pair.
fn is_title(rows: Rows) -> bool {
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
fn set_off_titles(rows: Rows, wanted: Wanted) -> usize {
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

/// The layouts that take every row. If there is none, this gives the fault that is worth naming.
fn readings(rows: Rows, ending: &str, wanted: Wanted) -> Result<Vec<Reading>> {
    let top = rows.get(0);
    let mut attempts = if matrix_market::is_banner(top.cell(0)) {
        vec![matrix_market::read(rows)]
    } else if let Some(problem) = dimacs::problem(top.cells()) {
        vec![dimacs::read(rows, problem)]
    } else if ending == "gal" {
        vec![neighbours::gal(rows, wanted)]
    } else if ending == "graph" {
        vec![neighbours::metis(rows)]
    } else {
        unannounced(rows, wanted)
    };
    attempts = attempts.into_iter().map(|attempt| attempt?.fitted(wanted)).collect();
    let (mut readings, mut faults) = (Vec::new(), Vec::new());
    for attempt in attempts {
        match attempt {
            Ok(reading) => readings.push(reading),
            Err(fault) if is_refusal(&fault) => return Err(fault),
            Err(fault) => faults.push(fault),
        }
    }
    if readings.is_empty() { Err(faults.swap_remove(0)) } else { Ok(readings) }
}

/// There is at least one, and the first has the fault that is worth naming.
fn unannounced(rows: Rows, wanted: Wanted) -> Vec<Result<Reading>> {
    let (top, below) = (rows.get(0), rows.skip(1));
    let mut squares = halves_and_squares(rows, wanted);
    if let (Some(&[size]), false) = (sizes_in(top).as_deref(), below.is_empty()) {
        let has_size = |reading: &Reading| match &reading.members {
            Members::Places(own) => *own == size,
            Members::Names(names) | Members::Numbers(names, _) => names.len() == size,
        };
        let mut inner = halves_and_squares(below, Wanted { count: Some(size), ..wanted });
        inner.retain(|attempt| attempt.as_ref().is_ok_and(has_size));
        if inner.is_empty() {
            inner.extend(triangle::run_of_numbers(below, size));
        }
        let is_sized = |reading: Reading| Reading {
            description: reading.description.clone() + ", under its size",
            ..reading
        };
        squares.extend(inner.into_iter().map(|attempt| attempt.map(is_sized)));
    }
    // A matrix that says what it is has no list's fault, even if its size is wrong for the set.
    if squares.iter().flatten().any(|reading| reading.is_stated)
        && below.iter().all(|row| row.width() != 2)
    {
        return squares;
    }
    let mut lists = list::readings(rows, wanted);
    let is_wide =
        rows.take(2).iter().all(|row| row.width() > 3) && !headings::is_stated(top, below, wanted);
    if is_wide && squares.is_empty() && lists[0].as_ref().is_err_and(|fault| !is_refusal(fault)) {
        let width = rows.iter().map(Row::width).max().unwrap_or(0);
        lists.insert(0, Err(anyhow!(
            "line {} has too many cells for a pair, and {} of up to {width} make no square matrix \
             with the same names along its edges; for a list among other columns, head its own \
             From, To and Score",
            top.line,
            counted(rows.len(), "row")
        )));
    }
    let is_spaced = rows.grid.separator == Some(' ') && is_decimal(top.cell(0));
    let others = is_spaced.then(|| [neighbours::metis(rows), neighbours::gal(rows, wanted)]);
    let is_square_first = rows.iter().map(Row::width).take(4).any(|width| width > 3)
        && !headings::is_stated(top, below, wanted);
    let all = if is_square_first { [squares, lists] } else { [lists, squares] };
    all.into_iter().flatten().chain(others.into_iter().flatten()).collect()
}

fn halves_and_squares(rows: Rows, wanted: Wanted) -> Vec<Result<Reading>> {
    let halves = triangle::readings(rows, wanted);
    if halves.iter().any(Result::is_ok) {
        halves
    } else {
        matrix::readings(rows, wanted).into_iter().chain(halves).collect()
    }
}

/// Where several layouts take every row, those that the file states count, and then the clean ones.
fn only(mut readings: Vec<Reading>, wanted: Wanted) -> Result<Reading> {
    let tests: [&dyn Fn(&Reading) -> bool; 2] =
        [&|reading| reading.is_stated, &|reading| reading.is_clean(wanted)];
    for test in tests {
        if readings.len() > 1 && readings.iter().any(test) {
            readings.retain(test);
        }
    }
    if let [one, other, ..] = &readings[..] {
        bail!(
            "this reads both as {} and as {}; for the first, {}, and for the second, {}",
            one.description,
            other.description,
            one.remedy,
            other.remedy
        );
    }
    Ok(readings.remove(0))
}
