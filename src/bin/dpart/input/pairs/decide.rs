//! Decides what a file of pairs is. A banner, a header, labels on both edges or the file's ending
//! may say so. Otherwise exactly one layout must fit.

use anyhow::{Result, anyhow, bail};

use super::headings::{self, PairColumns};
use super::reading::{PairMembers, PairRequest, Reading, sizes_in};
use super::titles::{MOST_TITLES, set_off_titles, starts_with_title};
use super::{dimacs, list, matrix, matrix_market, neighbours, triangle};
use crate::failure::{counted, is_refusal};
use crate::input::files::grid::{Row, Rows};
use crate::input::text::is_decimal;

/// Also gives the number of rows that are a title.
pub fn decide(rows: Rows, ending: &str, wanted: PairRequest) -> Result<(Reading, usize)> {
    if rows.is_empty() {
        return Ok((list::list("a list without a header", rows, &PairColumns::PLAIN, wanted)?, 0));
    }
    let mut titles = set_off_titles(rows, wanted);
    loop {
        let body = rows.skip(titles).flush_left();
        let has_title = titles < MOST_TITLES && body.len() > 1 && starts_with_title(body);
        match readings(body, ending, wanted) {
            Ok(readings) => return Ok((only(readings, wanted)?, titles)),
            Err(fault) if is_refusal(&fault) || !has_title => return Err(fault),
            Err(_) => titles += 1,
        }
    }
}

/// The layouts that take every row. If there is none, this gives the fault that is worth naming.
fn readings(rows: Rows, ending: &str, wanted: PairRequest) -> Result<Vec<Reading>> {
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

/// Each layout that a file with no banner could have. There is at least one, and the first has the
/// fault that is worth naming.
fn unannounced(rows: Rows, wanted: PairRequest) -> Vec<Result<Reading>> {
    let (top, below) = (rows.get(0), rows.skip(1));
    let mut squares = halves_and_squares(rows, wanted);
    if let (Some(&[size]), false) = (sizes_in(top).as_deref(), below.is_empty()) {
        squares.extend(squares_of_size(size, below, wanted));
    }
    // A matrix that says what it is has no list's fault, even if its size is wrong for the set.
    let is_stated_square = squares.iter().flatten().any(|reading| reading.is_stated);
    if is_stated_square && below.iter().all(|row| row.width() != 2) {
        return squares;
    }
    let mut lists = list::readings(rows, wanted);
    let has_header = headings::is_stated(top, below, wanted);
    let is_wide = |row: Row| !has_header && row.width() > 3;
    let is_no_list = lists[0].as_ref().is_err_and(|fault| !is_refusal(fault));
    if rows.take(2).iter().all(is_wide) && squares.is_empty() && is_no_list {
        lists.insert(0, Err(too_wide(rows)));
    }
    let is_spaced = rows.grid.separator == Some(' ') && is_decimal(top.cell(0));
    let others = is_spaced.then(|| [neighbours::metis(rows), neighbours::gal(rows, wanted)]);
    let all = if rows.take(4).iter().any(is_wide) { [squares, lists] } else { [lists, squares] };
    all.into_iter().flatten().chain(others.into_iter().flatten()).collect()
}

fn too_wide(rows: Rows) -> anyhow::Error {
    let width = rows.iter().map(Row::width).max().unwrap_or(0);
    anyhow!(
        "line {} has too many cells for a pair, and {} of up to {width} make no square matrix \
         with the same names along its edges; for a list among other columns, head its own \
         From, To and Score",
        rows.get(0).line,
        counted(rows.len(), "row")
    )
}

/// For the rows below a line with one number, as CP-Lib and PHYLIP write them.
fn squares_of_size(size: usize, rows: Rows, wanted: PairRequest) -> Vec<Result<Reading>> {
    let has_size = |reading: &Reading| match &reading.members {
        PairMembers::Places(own) => *own == size,
        PairMembers::Names(names) | PairMembers::Numbers(names, _) => names.len() == size,
    };
    let mut squares = halves_and_squares(rows, PairRequest { count: Some(size), ..wanted });
    squares.retain(|attempt| attempt.as_ref().is_ok_and(has_size));
    if squares.is_empty() {
        squares.extend(triangle::run_of_numbers(rows, size));
    }
    for reading in squares.iter_mut().flatten() {
        reading.description += ", under its size";
    }
    squares
}

fn halves_and_squares(rows: Rows, wanted: PairRequest) -> Vec<Result<Reading>> {
    let halves = triangle::readings(rows, wanted);
    if halves.iter().any(Result::is_ok) {
        halves
    } else {
        matrix::readings(rows, wanted).into_iter().chain(halves).collect()
    }
}

/// Where several layouts take every row, those that the file states count, and then the clean ones.
fn only(mut readings: Vec<Reading>, wanted: PairRequest) -> Result<Reading> {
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
