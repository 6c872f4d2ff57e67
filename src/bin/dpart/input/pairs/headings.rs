//! Whether the first row of a list is a header, and which columns it says to read.

use anyhow::{Result, bail};

use super::reading::{Meaning, PairRequest, is_entry};
use crate::failure::{listed, quoted};
use crate::input::files::grid::{Row, Rows};
use crate::input::text::{is_alike, is_heading, is_made_of, is_one_of, whole, words};

/// What the two columns of names are commonly headed. A digit may follow.
const NAMES: &str = "from to source target src dst tail head node vertex name person student \
    pupil player member item element first second other partner neighbor neighbour friend a b id \
    var level";
const NUMBERS: &str =
    "weight score value count times points strength similarity affinity rating freq";
const GROUPS: &str = "week round team group table session";
/// The rows that show what a column holds.
const SAMPLE: usize = 1_000;

fn heads_names(heading: &str) -> bool {
    let stem = heading.trim_end_matches(['0', '1', '2']);
    is_made_of(stem, NAMES) && !is_one_of(stem, "a b id")
}

pub fn heads_numbers(heading: &str) -> bool {
    is_made_of(heading, NUMBERS)
}

/// Whether the labels only count the rows or columns, as pandas' `0, 1, 2` and R's `V1, V2, V3` do.
pub fn are_made_up<'a>(labels: impl Iterator<Item = &'a str> + Clone) -> bool {
    let counts = |prefix: &str, first: usize| {
        labels
            .clone()
            .zip(first..)
            .all(|(label, number)| label.strip_prefix(prefix).and_then(whole) == Some(number))
    };
    ["", "V", "X"].iter().any(|prefix| counts(prefix, 0) || counts(prefix, 1))
}

/// Whether a row's own words say that it is a header, as `from,to` does.
pub fn is_stated(top: Row, body: Rows, wanted: PairRequest) -> bool {
    let names = Vec::from_iter(top.cells().filter(|cell| heads_names(cell)));
    let has_number = top.cells().skip(2).any(heads_numbers);
    (names.len() > 1 || has_number)
        && top
            .cells()
            .all(|cell| cell.is_empty() || cell == "0" || is_heading(cell) || heads_names(cell))
        && (has_number || names.iter().all(|name| is_new(name, body, wanted)))
}

/// Whether `top` can only be a header above these rows. `Ann,Bob,high` could be a slip, and so is an
/// error, unless the set lacks those names or R has put the third cell in quotes too.
pub fn is_header(top: Row, body: Rows, wanted: PairRequest) -> bool {
    let [a, b, third] = [0, 1, 2].map(|column| top.cell(column));
    let is_over_numbers =
        body.first().is_some_and(|row| [0, 1].iter().all(|&at| whole(row.cell(at)).is_some()));
    if is_stated(top, body, wanted) || a.is_empty() && (b.is_empty() || is_heading(b)) {
        return true;
    } else if top.width() < 2 || body.is_empty() {
        return false;
    } else if a == "0" && are_made_up(top.cells()) {
        // Numbers from 0 would stop short of the number of elements.
        let mut ends = body.iter().flat_map(|row| [row.cell(0), row.cell(1)]);
        return !is_over_numbers && wanted.has(a) != Some(true)
            || wanted.base == 1
                && ends.any(|end| wanted.count.is_some() && whole(end) == wanted.count);
    }
    let is_wordy = |cell: &str| {
        cell.contains(char::is_alphabetic) && !cell.starts_with(|c: char| c.is_ascii_digit())
    };
    let are_words = is_wordy(a) && is_wordy(b) && (third.is_empty() || is_heading(third));
    are_words
        && [a, b].iter().all(|word| is_new(word, body, wanted))
        && (wanted.set.is_some()
            || is_over_numbers
            || !third.is_empty() && are_made_up(top.cells())
            || [a, b].iter().any(|word| heads_names(word))
            || !third.is_empty() && !top.has_row_name && body.iter().all(|row| row.has_row_name))
}

/// Whether a word is no element: the set lacks it, or else no other row has it, or its like with
/// another number.
fn is_new(word: &str, body: Rows, wanted: PairRequest) -> bool {
    fn stem(text: &str) -> &str {
        text.trim_end_matches(|c: char| c.is_ascii_digit())
    }
    let recurs =
        || body.iter().any(|row| (0..3).any(|column| is_alike(stem(row.cell(column)), stem(word))));
    !wanted.has(word).unwrap_or_else(recurs)
}

/// Where a list has its pairs.
pub struct PairColumns {
    pub ends: [usize; 2],
    pub number: Option<usize>,
    /// The most cells in a row.
    pub width: usize,
    /// Its heading says that each pair has a number.
    pub needs_number: bool,
}

impl PairColumns {
    pub const PLAIN: Self = Self { ends: [0, 1], number: Some(2), width: 3, needs_number: false };

    pub fn under(top: Row, body: Rows, meaning: Meaning) -> Result<Self> {
        let all = || 0..top.width();
        let is_group = |at| words(top.cell(at)).any(|word| is_one_of(word, GROUPS));
        if is_group(1) && (!is_group(0) || is_alike(top.cell(0), "Group")) {
            bail!("by line {}, this gives each element a group and not a partner", top.line);
        }
        let ends = match Vec::from_iter(all().filter(|&at| heads_names(top.cell(at))))[..] {
            [a, b] => [a, b],
            [0, 1, ..] => [0, 1],
            _ if top.width() <= 3 && !heads_numbers(top.cell(0)) => [0, 1],
            _ => bail!(
                "line {}: for a list among other columns, head its own From, To and Score",
                top.line
            ),
        };
        let is_index = |at: usize| {
            is_alike(top.cell(at), "id")
                || at < ends[0] && are_made_up(body.iter().map(|row| row.cell(at)))
        };
        let others = Vec::from_iter(all().filter(|at| !ends.contains(at) && !is_index(*at)));
        let has_numbers = |&at: &usize| {
            let filled =
                body.take(SAMPLE).iter().map(|row| row.cell(at)).filter(|cell| !cell.is_empty());
            2 * filled.clone().filter(|cell| is_entry(cell)).count() > filled.count()
        };
        let headed =
            Vec::from_iter(others.iter().copied().filter(|&at| heads_numbers(top.cell(at))));
        let numeric = Vec::from_iter(others.iter().copied().filter(has_numbers));
        let number = match (&headed[..], &numeric[..], &others[..], meaning) {
            _ if top.width() <= 2 => return Ok(Self::PLAIN),
            (&[only], ..)
            | (_, &[only], [_], _)
            | (_, &[only], _, Meaning::Scores)
            | (_, _, &[only], Meaning::Scores) => Some(only),
            (_, _, _, Meaning::Links) | (_, _, [], _) => None,
            _ => bail!(
                "the score could be under any of {}; head just one column Score",
                listed(others.iter().map(|&at| quoted(top.cell(at))))
            ),
        };
        Ok(Self { ends, number, width: top.width(), needs_number: !headed.is_empty() })
    }
}
