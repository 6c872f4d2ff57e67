//! Parsers for the values of flags. Clap puts the flag and the value before each message.

use std::ops::RangeInclusive;

use dpart::BigUint;

use crate::input::decimal::Decimal;
use crate::input::encoding::{self, Declared};
use crate::input::text::{self, is_number};
use crate::request::Shard;
use crate::system::cores;

pub type Parsed<T> = Result<T, String>;

/// Each has its own buffer and tables, and beyond a few they only wait for the writer.
const MOST_THREADS: usize = 256;
/// Far more threads than cores only take memory, which may be capped.
const THREADS_A_CORE: usize = 4;

pub fn big_number(text: &str) -> Parsed<BigUint> {
    text::big_number(text).map_err(String::from)
}

pub fn long_number(text: &str) -> Parsed<u64> {
    big_number(text)?.try_into().map_err(|_| format!("too large: the limit is {}", u64::MAX))
}

pub fn number(text: &str) -> Parsed<usize> {
    big_number(text)?
        .try_into()
        .map_err(|_| "too large: sets have a limit of 1000000 elements".into())
}

pub fn threads(text: &str) -> Parsed<usize> {
    let count = number(text).ok().filter(|count| (1..=MOST_THREADS).contains(count));
    match count {
        // Asking for the cores reads several files.
        Some(few @ ..=THREADS_A_CORE) => Ok(few),
        Some(count) => Ok(count.min(THREADS_A_CORE * cores())),
        None => Err(format!("expected a number from 1 to the limit of {MOST_THREADS}")),
    }
}

pub fn rounds(text: &str) -> Parsed<usize> {
    number(text)
        .ok()
        .filter(|&rounds| rounds > 0)
        .ok_or("expected a number of rounds, from 1".into())
}

pub fn block_counts(text: &str) -> Parsed<RangeInclusive<usize>> {
    range(text, "a number of blocks")
}

/// The value of `--sizes`: a size must fit one of its parts.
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

pub fn sizes(text: &str) -> Parsed<SizeList> {
    let mut list = SizeList::default();
    let mut ranges = Vec::new();
    for part in text.split(',').map(str::trim) {
        match ["even", "odd"].iter().position(|word| word.eq_ignore_ascii_case(part)) {
            Some(parity) => list.parities[parity] = true,
            None if is_range(part) => ranges.push(range(part, "a size")?),
            None => {
                return Err(
                    "expected sizes such as 4, or 3,5, or 2-4,7, or 6-, or even, or odd".into()
                );
            }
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

pub fn is_range(text: &str) -> bool {
    let (fewest, most) = text.split_once('-').unwrap_or((text, text));
    is_number(fewest) && (most.is_empty() || is_number(most))
}

/// `3`, `2-4` or `2-`.
pub fn range(text: &str, what: &str) -> Parsed<RangeInclusive<usize>> {
    if !is_range(text) {
        return Err(format!("expected {what} such as 3, or a range such as 2-4 or 2-"));
    }
    let (fewest, most) = text.split_once('-').unwrap_or((text, text));
    let (fewest, most) =
        (number(fewest)?, if most.is_empty() { usize::MAX } else { number(most)? });
    if fewest > most {
        return Err(format!("the range runs backwards; did you mean {most}-{fewest}?"));
    }
    Ok(fewest..=most)
}

#[derive(Clone)]
pub struct Quota {
    pub who: String,
    pub range: RangeInclusive<usize>,
}

pub fn quota(text: &str) -> Parsed<Quota> {
    let (who, count) =
        text.rsplit_once(':').ok_or("expected WHO:RANGE, such as Role=lead:1 or 1-12:1-2")?;
    Ok(Quota { who: who.into(), range: range(count.trim(), "after the colon a number")? })
}

#[derive(Clone)]
pub struct Sums {
    pub least: Decimal,
    pub most: Option<Decimal>,
}

pub fn sums(text: &str) -> Parsed<Sums> {
    let sum = |text: &str| {
        let sum = Decimal::parse(text, '.').filter(|_| !text.contains(','));
        sum.ok_or("expected a sum such as 15, or a range such as 9.5-12 or 10-")
    };
    let (least, most) = text.split_once('-').unwrap_or((text, text));
    let sums =
        Sums { least: sum(least)?, most: (!most.is_empty()).then(|| sum(most)).transpose()? };
    if sums.most.is_some_and(|most| most.is_below(sums.least)) {
        return Err(format!("the range runs backwards; did you mean {most}-{least}?"));
    }
    Ok(sums)
}

#[derive(Clone)]
pub struct Shape(pub Vec<usize>);

impl Shape {
    pub fn sum(&self) -> usize {
        self.0.iter().fold(0, |sum, &size| size.saturating_add(sum))
    }
}

pub fn shape(text: &str) -> Parsed<Shape> {
    let size = |size: &str| match size.trim() {
        size if is_number(size) && number(size) != Ok(0) => number(size),
        _ => Err("expected block sizes of 1 or more, such as 4,3,3".into()),
    };
    text.split(',').map(size).collect::<Parsed<_>>().map(Shape)
}

pub fn shard(text: &str) -> Parsed<Shard> {
    match text.split_once('/').map(|(index, parts)| (big_number(index), big_number(parts))) {
        Some((Ok(index), Ok(parts))) if index < parts => Ok(Shard { index, parts }),
        Some((Ok(_), Ok(parts))) if parts != BigUint::ZERO => {
            Err(format!("shards count from 0, so the last is {}/{parts}", &parts - 1u32))
        }
        _ => Err("expected I/N, such as 0/4 for the first of four".into()),
    }
}

pub fn column(text: &str) -> Parsed<String> {
    match text.trim() {
        "" => Err("expected a column's header or its number".into()),
        text if is_number(text) && number(text)? == 0 => Err("columns count from 1".into()),
        text => Ok(text.into()),
    }
}

pub fn encoding(text: &str) -> Parsed<Declared> {
    encoding::from_label(text).ok_or_else(|| {
        "expected an encoding such as utf-8, utf-16, windows-1250, macintosh or shift_jis; \
         convert any other with iconv"
            .into()
    })
}
