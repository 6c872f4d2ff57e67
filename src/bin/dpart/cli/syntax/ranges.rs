//! Values that are ranges or lists of them: `3`, `2-4`, `2..`, `0,2-` or `Score:-3..2.5`.

use std::fmt;
use std::ops::RangeInclusive;

use dpart::Extreme;
use dpart::decimals::Decimal;

use super::values::{Parsed, number};
use crate::input::text::is_number;
use crate::input::values::numbers::quantity;

/// The two ends, of which an open one is empty.
fn ends(text: &str) -> (&str, &str) {
    // A hyphen that starts a number or its exponent is a sign.
    let is_dash = |&(at, _): &(usize, &str)| at > 0 && !text[..at].ends_with(['e', 'E']);
    let by_hyphen =
        || text.match_indices('-').find(is_dash).map(|(at, _)| (&text[..at], &text[at + 1..]));
    text.split_once("..").or_else(by_hyphen).unwrap_or((text, text))
}

pub fn is_range(text: &str) -> bool {
    let (least, most) = ends(text);
    (is_number(least) || is_number(most))
        && [least, most].iter().all(|end| end.is_empty() || is_number(end))
}

pub fn range(text: &str, what: &str) -> Parsed<RangeInclusive<usize>> {
    if !is_range(text) {
        return Err(format!("expected {what} such as 3, or a range such as 2-4 or 2-"));
    }
    let end = |text: &str, open| if text.is_empty() { Ok(open) } else { number(text) };
    let (least, most) = (end(ends(text).0, 0)?, end(ends(text).1, usize::MAX)?);
    if least > most {
        return Err(format!("the range runs backwards; did you mean {most}-{least}?"));
    }
    Ok(least..=most)
}

/// The value of `-n` or `-d`.
#[derive(Clone, Copy)]
pub struct Several {
    pub first: usize,
    pub last: usize,
    /// Even `5-5` is one, so that a script's rows always have the same cells.
    pub is_range: bool,
}

pub fn one_or_several(text: &str) -> Parsed<Several> {
    if is_number(text) || !is_range(text) {
        return number(text).map(|one| Several { first: one, last: one, is_range: false });
    }
    match range(text, "a number")?.into_inner() {
        (_, usize::MAX) => Err("a table needs an end, as in 0-20".into()),
        (first, last) => Ok(Several { first, last, is_range: true }),
    }
}

/// The value of `-k`.
#[derive(Clone)]
pub enum BlockCounts {
    Range(RangeInclusive<usize>),
    Extreme(Extreme),
}

pub fn block_counts(text: &str) -> Parsed<BlockCounts> {
    match text.to_ascii_lowercase().as_str() {
        "fewest" => Ok(BlockCounts::Extreme(Extreme::Fewest)),
        "most" => Ok(BlockCounts::Extreme(Extreme::Most)),
        _ if !is_range(text) => Err(
            "expected a number of blocks such as 3, or a range such as 2-4 or 2-, or fewest, or \
             most"
                .into(),
        ),
        _ => range(text, "a number of blocks").map(BlockCounts::Range),
    }
}

/// Sizes or counts. One must fit some part of the list.
#[derive(Clone, Default)]
pub struct SizeList {
    ranges: Vec<RangeInclusive<usize>>,
    /// Whether all even sizes fit, and whether all odd ones do.
    parities: [bool; 2],
}

impl SizeList {
    pub fn contains(&self, size: usize) -> bool {
        let after = self.ranges.partition_point(|range| *range.start() <= size);
        self.parities[size % 2]
            || self.ranges[..after].last().is_some_and(|range| range.contains(&size))
    }

    /// If it has no gaps.
    pub fn as_range(&self) -> Option<RangeInclusive<usize>> {
        match (&self.ranges[..], self.parities) {
            ([range], [false, false]) => Some(range.clone()),
            _ => None,
        }
    }
}

impl fmt::Display for SizeList {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parities = ["even", "odd"].into_iter().zip(self.parities).filter(|(_, fits)| *fits);
        let parts = self.ranges.iter().map(as_typed).chain(parities.map(|(word, _)| word.into()));
        f.write_str(&Vec::from_iter(parts).join(","))
    }
}

pub fn as_typed(range: &RangeInclusive<usize>) -> String {
    match (*range.start(), *range.end()) {
        (least, usize::MAX) => format!("{least}-"),
        (least, most) if least == most => least.to_string(),
        (least, most) => format!("{least}-{most}"),
    }
}

fn parts(text: &str) -> impl Iterator<Item = &str> {
    text.split([',', '/']).map(str::trim)
}

fn parity(part: &str) -> Option<usize> {
    ["even", "odd"].iter().position(|word| word.eq_ignore_ascii_case(part))
}

pub fn is_list(text: &str) -> bool {
    parts(text).all(|part| parity(part).is_some() || is_range(part))
}

pub fn sizes(text: &str) -> Parsed<SizeList> {
    if !is_list(text) {
        return Err("expected sizes such as 4, or 3,5, or 2-4,7, or 6-, or even, or odd".into());
    }
    let mut list = SizeList::default();
    let mut ranges = Vec::new();
    for part in parts(text) {
        match parity(part) {
            Some(parity) => list.parities[parity] = true,
            None => ranges.push(range(part, "a size")?),
        }
    }
    // Ascending and apart, so that a size is found by bisection.
    ranges.sort_by_key(|range| *range.start());
    for range in ranges {
        match list.ranges.last_mut() {
            Some(last) if *range.start() <= last.end().saturating_add(1) => {
                *last = *last.start()..=*last.end().max(range.end());
            }
            _ => list.ranges.push(range),
        }
    }
    Ok(list)
}

#[derive(Clone)]
pub struct Quota {
    /// As it was given.
    pub text: String,
    pub who: String,
    pub counts: SizeList,
}

pub fn quota(text: &str) -> Parsed<Quota> {
    let (who, counts) =
        text.rsplit_once(':').ok_or("expected WHO:RANGE, such as Role=lead:1 or 1-12:1-2")?;
    if !is_list(counts) {
        return Err(
            "expected after the colon a number such as 3, or a range such as 2-4, or a list such \
             as 0,2-"
                .into(),
        );
    }
    Ok(Quota { text: text.into(), who: who.into(), counts: sizes(counts)? })
}

/// The value of `--sum` or `--mean`.
#[derive(Clone)]
pub struct Totals {
    /// As it was given.
    pub text: String,
    /// Without one, it is about `--weights`.
    pub column: Option<String>,
    pub least: Option<Decimal>,
    pub most: Option<Decimal>,
}

impl Totals {
    pub fn ends(&self) -> [Option<Decimal>; 2] {
        [self.least, self.most]
    }
}

pub fn sums(text: &str) -> Parsed<Totals> {
    let expected = "expected a sum such as 15, a range such as 9.5-12 or 10-, or COLUMN:RANGE";
    let sums = totals(text, expected)?;
    // No sum is negative, so -5 is likelier meant as a range without its start.
    let is_negative = |end: Option<Decimal>| end.is_some_and(|end| end.digits < 0);
    if is_negative(sums.most) && !text.contains("..") {
        return Err(format!("{expected}; for at most so much, start the range at 0"));
    }
    Ok(sums)
}

pub fn means(text: &str) -> Parsed<Totals> {
    totals(text, "expected a range of means such as 70-75, -3..2.5 or 10-, or COLUMN:RANGE")
}

fn totals(text: &str, expected: &str) -> Parsed<Totals> {
    let (column, range) = text
        .rsplit_once(':')
        .map_or((None, text), |(column, range)| (Some(column.trim()), range.trim()));
    let end = |text: &str| match quantity(text, '.') {
        Some(_) if text.contains(',') => Err(expected),
        None if !text.is_empty() => Err(expected),
        end => Ok(end),
    };
    // A date has hyphens of its own.
    let (low, high) = if quantity(range, '.').is_some() { (range, range) } else { ends(range) };
    match (end(low)?, end(high)?) {
        (None, None) => Err(expected.into()),
        _ if column == Some("") || range.contains("...") => Err(expected.into()),
        (Some(least), Some(most)) if most.is_below(least) => {
            let dash = if range.contains("..") { ".." } else { "-" };
            Err(format!("the range runs backwards; did you mean {high}{dash}{low}?"))
        }
        (least, most) => {
            Ok(Totals { text: text.into(), column: column.map(Into::into), least, most })
        }
    }
}
