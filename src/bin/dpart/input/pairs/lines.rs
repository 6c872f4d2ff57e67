//! From the lines of a file of pairs to its cells, without comments and attributes.

use std::borrow::Cow;

use anyhow::Result;

use super::reading::PairRequest;
use super::{attributes, dimacs, matrix_market};
use crate::failure::refuse;
use crate::input::doubts::Report;
use crate::input::files::delimited;
use crate::input::files::grid::{Grid, Row};
use crate::input::files::separator::{self, Hints, SEPARATORS};
use crate::input::text::{is_decimal, is_fence, is_spreadsheet_error, lines, trim};

/// Twenty times a row of 2,000 floats with all their digits.
const LINE_BYTES: usize = 1 << 20;

pub fn grid_of(
    mut text: String,
    ending: &str,
    wanted: PairRequest,
    report: &Report,
) -> Result<Grid> {
    if let Some((line, _)) = (1..).zip(lines(&text)).find(|(_, own)| own.len() > LINE_BYTES) {
        refuse!("line {line} passes the limit of {} MiB for a line of pairs", LINE_BYTES >> 20);
    }
    let is_dimacs = dimacs::is_announced(&text);
    let is_spaced = is_dimacs || matrix_market::is_announced(&text);
    if is_dimacs || text.contains(['#', '%', '`']) {
        // Names may start with a #, as #rust does.
        let has_tags = wanted.set.is_some_and(|set| set.names().any(|name| name.starts_with('#')));
        let kept = |line| match is_dimacs && dimacs::is_comment(line) {
            true => "#",
            false => without_comment(line, has_tags, is_spaced),
        };
        text = lines(&text).flat_map(|line| [kept(line), "\n"]).collect();
    }
    if let Cow::Owned(plain) = attributes::as_numbers(&text, wanted.meaning, report)? {
        text = plain;
    }
    // A comment leaves a # behind, as an empty line may mean something.
    let mut grid = match is_spaced {
        true => delimited::split(&text, Some(' '), 1).checked(report)?,
        false => separator::grid_of(
            &text,
            Hints { ending, header: &|_| None, allows_spaces: true },
            report,
        )?,
    };
    drop(text);
    remove_comments(&mut grid, wanted);
    Ok(grid)
}

/// A spreadsheet pads a comment to the table's width, and may put it in quotes.
pub fn remove_comments(grid: &mut Grid, wanted: PairRequest) {
    grid.remove_rows(|row: Row| {
        let first = row.cell(0);
        first.starts_with('#')
            && (row.width() == 1 || first.starts_with("# "))
            && !is_spreadsheet_error(first)
            && wanted.has(first) != Some(true)
    });
}

/// A whole line that is a comment becomes `#`.
fn without_comment(line: &str, has_tags: bool, is_spaced: bool) -> &str {
    let start = trim(line);
    let is_tight =
        |after: &str| after.starts_with(|c: char| !c.is_whitespace() && !"#%!".contains(c));
    let is_comment = match start.split_at_checked(1) {
        // As in `#1 Fan,Bob,9`.
        Some(("#", after)) if is_tight(after) => {
            let first = start.split(' ').next().unwrap_or(start);
            !(has_tags || start.contains(SEPARATORS) || is_spreadsheet_error(first))
        }
        Some(("#", _)) => true,
        Some(("%", after)) => {
            !matrix_market::is_banner(start)
                && (is_spaced || !is_tight(after) || !start.contains(SEPARATORS))
        }
        _ => is_fence(start),
    };
    if is_comment {
        return "#";
    }
    // `Team #2` and `Team # 2` are names, where something else separates the cells.
    let starts_comment = |&(at, _): &(usize, &str)| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        let last_cell = before.rsplit(SEPARATORS).next().map_or("", trim);
        let is_in_name =
            is_tight(after) || after.trim_start().starts_with(|c: char| c.is_ascii_digit());
        let is_spaced = !before.contains(SEPARATORS)
            && before.split_whitespace().count() > 1
            && !after.contains(SEPARATORS);
        before.ends_with(char::is_whitespace)
            && !trim(before).is_empty()
            && before.matches('"').count() % 2 == 0
            && (!is_in_name || is_decimal(last_cell) || is_spaced && !has_tags)
    };
    // No name has many, and this bounds the work on a long line.
    &line[..line.match_indices('#').take(8).find(starts_comment).map_or(line.len(), |(at, _)| at)]
}
