//! Finds what separates the cells of a text: the mark under which the wanted header appears, or else
//! the one that splits most rows.

use std::cmp::Reverse;

use anyhow::{Result, bail};

use super::delimited::{self, Splitting};
use super::grid::{Grid, Row};
use crate::input::doubts::Report;
use crate::input::text::{is_decimal, lines, trim};

/// Among equals the later wins, as the earlier is likelier to stand inside a cell.
pub const SEPARATORS: [char; 4] = ['|', ',', ';', '\t'];
/// The lines and the bytes at the start of a text that settle its separator.
const SAMPLE: (usize, usize) = (1_000, 1 << 20);

/// What a reader knows of a text before it is split.
#[derive(Clone, Copy)]
pub struct Hints<'a> {
    /// That of the file's name, in small letters.
    pub ending: &'a str,
    /// How well a row suits the header that is wanted, if at all. That is mostly its width.
    pub header: &'a dyn Fn(Row) -> Option<usize>,
    /// White space separates the cells if nothing else does.
    pub allows_spaces: bool,
}

pub fn grid_of(text: &str, hints: Hints, report: &Report) -> Result<Grid> {
    let (declared, text, first_line) = without_declaration(text);
    let separator = declared.map_or_else(|| find(text, hints), |own| Ok(Some(own)))?;
    delimited::split(text, separator, first_line).checked(report)
}

/// The separator that a first line such as `sep=;` declares, the rest, and the first line of that.
pub fn without_declaration(text: &str) -> (Option<char>, &str, u32) {
    let (line, rest) = text.split_once('\n').unwrap_or((text, ""));
    let line = line.trim_start_matches(['"', '\u{feff}']);
    let after = line.split_at_checked(4).filter(|(key, _)| key.eq_ignore_ascii_case("sep="));
    let mut after = after.map_or("", |(_, after)| after).chars();
    match after.next().filter(|&c| c.is_ascii() && c != '"' && !c.is_alphanumeric()) {
        // A spreadsheet that has saved the line again pads it to the table's width.
        Some(c) if trim(&after.as_str().replace([c, '"'], "")).is_empty() => (Some(c), rest, 2),
        _ => (None, text, 1),
    }
}

pub fn find(text: &str, hints: Hints) -> Result<Option<char>> {
    let mut end = 0;
    for line in lines(text).take(SAMPLE.0) {
        end += if end < SAMPLE.1 { line.len() + 1 } else { 0 };
    }
    let sample = &text[..end.min(text.len())];
    let tried = SEPARATORS.into_iter().filter(|&mark| sample.contains(mark));
    let trials = Vec::from_iter(tried.map(|mark| delimited::split(sample, Some(mark), 1)));

    let header = |grid: &Grid| grid.rows().iter().filter_map(hints.header).max();
    let headed = trials.iter().filter_map(|trial| Some((header(&trial.grid)?, trial)));
    let best = headed.max_by_key(|&(fit, trial)| (fit, Reverse(trial.stray_quotes)));
    let alone = header(&delimited::split(sample, None, 1).grid);
    match best {
        Some((fit, trial)) if fit > alone.unwrap_or(1) => return Ok(trial.grid.separator),
        _ if alone.is_some() => return Ok(None),
        _ if ["tsv", "tab"].contains(&hints.ending) && !hints.allows_spaces => {
            return Ok(Some('\t'));
        }
        _ => {}
    }

    let split_rows =
        |trial: &Splitting| trial.grid.rows().iter().filter(|row| row.length > 1).count();
    let splits_most = |trial: &&Splitting| {
        let is_in_numbers = trial.grid.separator == Some(',') && has_only_decimal_commas(sample);
        2 * split_rows(trial) >= trial.grid.rows().len().max(1)
            && !(hints.allows_spaces && is_in_numbers)
    };
    let merit = |trial: &Splitting| (Reverse(trial.stray_quotes), split_rows(trial));
    let Some(best) = trials.iter().filter(splits_most).max_by_key(|trial| merit(trial)) else {
        return Ok(hints.allows_spaces.then_some(' '));
    };
    let mut equals = trials.iter().filter(|trial| merit(trial) == merit(best));
    if best.grid.separator == Some(';')
        && equals.any(|trial| trial.grid.separator == Some(','))
        && has_bare_comma(sample)
    {
        bail!(
            "both commas and semicolons could separate its cells; add a first line sep=, or sep=;"
        );
    }
    Ok(best.grid.separator)
}

/// As in `Ann Bob 0,5`.
fn has_only_decimal_commas(sample: &str) -> bool {
    let is_fraction = |word: &str| is_decimal(word) && word.matches(',').count() == 1;
    let with_commas = || lines(sample).filter(|line| line.contains(','));
    let has_fractions = |line: &&str| {
        let words = || line.split_whitespace();
        words().count() > 2 && words().filter(|word| word.contains(',')).all(is_fraction)
    };
    // A title may have a comma of its own.
    2 * with_commas().filter(has_fractions).count() > with_commas().count()
}

/// Whether some comma is neither that of `Lee, Ann` nor that of `1,5`.
fn has_bare_comma(sample: &str) -> bool {
    sample.as_bytes().windows(3).any(|three| match *three {
        [before, b',', after] => {
            after != b' ' && !(before.is_ascii_digit() && after.is_ascii_digit())
        }
        _ => false,
    })
}
