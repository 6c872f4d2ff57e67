//! Cells that name people or groups, with commas, semicolons or line breaks between the names.

use anyhow::{Result, anyhow};
use rustc_hash::FxHashMap;

use super::elements::{Elements, Member};
use crate::failure::{listed, quoted};
use crate::input::text::{is_alike, is_number, nearest, trim, whole};
use crate::input::values::categories;

/// The most separators in a name that is found in a cell.
const INNER_SEPARATORS: usize = 4;

/// What forms and people write for "nobody", unless it is a name.
const NOTHING: [&str; 12] =
    ["-", "–", "—", "/", "no", "none", "nobody", "no one", "n/a", "na", "no preference", "anyone"];

/// What each name in `cell` stands for, or else the name. Of all ways to read the separators, it
/// takes one with the fewest pieces left unknown, and then with the fewest names.
pub fn split<T>(cell: &str, find: impl Fn(&str) -> Option<T>) -> Vec<Result<T, &str>> {
    let mut starts = vec![0];
    starts.extend(cell.match_indices([',', ';', '\n']).map(|(at, _)| at + 1));
    starts.push(cell.len() + 1);
    let text = |from: usize, to: usize| trim(&cell[starts[from]..starts[to] - 1]);
    let known =
        |text: &str| find(text).or_else(|| find(text.strip_prefix('"')?.strip_suffix('"')?));
    // For the pieces from each one on: what the best reading costs, and where its first name ends.
    let pieces = starts.len() - 1;
    let mut best = vec![((0, 0), pieces); pieces + 1];
    for from in (0..pieces).rev() {
        let (unknown, names) = best[from + 1].0;
        best[from] = ((unknown + usize::from(!text(from, from + 1).is_empty()), names), from + 1);
        for to in from + 1..=pieces.min(from + 1 + INNER_SEPARATORS) {
            let cost = (best[to].0.0, best[to].0.1 + 1);
            if cost <= best[from].0 && known(text(from, to)).is_some() {
                best[from] = (cost, to);
            }
        }
    }
    let ends = std::iter::successors(Some(0), |&from| (from < pieces).then(|| best[from].1));
    let names = ends.filter(|&from| from < pieces).map(|from| text(from, best[from].1));
    names
        .map(|name| known(name).ok_or(name))
        .filter(|found| !matches!(found, Err(name) if is_nothing(name)))
        .collect()
}

pub fn is_nothing(text: &str) -> bool {
    text.is_empty() || NOTHING.iter().any(|word| is_alike(text, word))
}

/// Whom each name in a cell stands for, or else that name. A number is never a place here, as a
/// column of table numbers would then be read as people.
pub fn people<'a>(cell: &'a str, elements: &Elements) -> Vec<Result<Member, &'a str>> {
    let find = |word: &str| match whole(word) {
        Some(_) if elements.takes_numbers() => None,
        number => {
            elements.lookup(word).ok()?.or_else(|| elements.lookup(&number?.to_string()).ok()?)
        }
    };
    split(cell, find)
}

/// For a name that [`people`] did not find.
pub fn why_nobody(word: &str, elements: &Elements) -> anyhow::Error {
    match elements.lookup(word) {
        _ if is_number(word) => anyhow!("{} is not one of the names", quoted(word)),
        Err(ambiguity) => ambiguity,
        Ok(_) => elements.unknown(word),
    }
}

/// The named groups that cells mention. A long column has the same few cells again and again, so
/// each is read only once.
pub struct GroupLookup<'a> {
    names: &'a [String],
    known: FxHashMap<&'a str, Vec<Result<usize, &'a str>>>,
}

impl<'a> GroupLookup<'a> {
    pub fn new(names: &'a [String]) -> Self {
        Self { names, known: FxHashMap::default() }
    }

    pub fn in_cell(&mut self, cell: &'a str) -> &[Result<usize, &'a str>] {
        self.known.entry(cell).or_insert_with(|| split(cell, |word| group(word, self.names)))
    }
}

/// As with elements, a name may differ in letter case if only one fits.
pub fn group(word: &str, names: &[String]) -> Option<usize> {
    let key = categories::key(word);
    let mut alike = (0..names.len())
        .filter(|&group| is_alike(&names[group], &key) || is_alike(&names[group], word));
    let only_alike = || match (alike.next(), alike.next()) {
        (only, None) => only,
        _ => None,
    };
    names.iter().position(|name| name == word).or_else(only_alike)
}

pub fn unknown_group(word: &str, names: &[String]) -> anyhow::Error {
    let advice = match nearest(word, names.iter().map(String::as_str)) {
        Some(name) => format!("did you mean {}?", quoted(name)),
        None => format!("they are {}", listed(names.iter().map(|name| quoted(name)))),
    };
    anyhow!("{} is not one of the groups; {advice}", quoted(word))
}
