//! Quotas, spreads and weights are one test: each element has an amount of some *measure*, and a
//! block's total of it must lie in a range.
//!
//! A block fails by as much as its total [misses](Span::miss) the range. All that matters later of
//! an open block is its total, and [often less](Measure::key).

use super::BlockTest;
use crate::family::bounds::span;
use crate::family::{Bounds, Span};
use crate::support::error::{Reason, several};

#[derive(Debug, Default)]
pub struct Measures(pub Vec<Measure>);

#[derive(Debug)]
pub struct Measure {
    /// By element.
    pub amounts: Vec<u64>,
    pub total: u64,
    /// The most that one element adds.
    pub largest: u64,
    /// Its end is at most `total`.
    pub range: Span,
    /// Only the partitions with the least gap between two blocks' totals are wanted.
    pub is_balanced: bool,
    is_weight: bool,
}

impl Measure {
    fn new(amounts: Vec<u64>, range: Span, is_weight: bool) -> Self {
        let (total, largest) = (amounts.iter().sum(), amounts.iter().copied().max().unwrap_or(0));
        let range = range.and(Span { least: 0, most: total });
        Self { amounts, total, largest, range, is_balanced: false, is_weight }
    }

    pub fn quota(n: usize, members: &[usize], range: Span) -> Self {
        let mut amounts = vec![0; n];
        for &member in members {
            amounts[member] = 1;
        }
        Self::new(amounts, range, false)
    }

    /// In the coarsest unit that tells the same blocks apart, so that totals which no block can
    /// have are never searched for. Blocks of one size all carry the least weight alike.
    pub fn weight(weights: &[u64], range: Span, bounds: &Bounds) -> Self {
        let has_one_size = bounds.lo == bounds.largest();
        let least = weights.iter().copied().min().filter(|_| has_one_size).unwrap_or(0);
        let unit = weights.iter().fold(0, |unit, weight| gcd(unit, weight - least)).max(1);
        let carried = least * bounds.lo as u64;
        let range = match range.most.checked_sub(carried) {
            Some(most) => Span {
                least: range.least.saturating_sub(carried).div_ceil(unit),
                most: most / unit,
            },
            None => Span::NONE,
        };
        Self::new(weights.iter().map(|weight| (weight - least) / unit).collect(), range, true)
    }

    pub fn balanced(self) -> Self {
        Self { is_balanced: true, ..self }
    }

    pub fn passes_any_block(&self) -> bool {
        self.range == Span { least: 0, most: self.total }
    }

    /// The numbers of blocks that can share the total, with each in `range`.
    pub fn blocks_within(&self, range: Span) -> Span {
        range.shares_of(Span { least: self.total, most: self.total })
    }

    pub fn amount_of(&self, members: &[usize]) -> u64 {
        members.iter().map(|&member| self.amounts[member]).sum()
    }

    /// By block.
    pub fn totals(&self, labels: &[u32], blocks: usize) -> Vec<u64> {
        let mut totals = vec![0; blocks];
        for (&label, amount) in labels.iter().zip(&self.amounts) {
            totals[label as usize] += amount;
        }
        totals
    }

    /// What matters later of an open block's total, if it can gain so much more. A block that is
    /// within its range whatever it gains is like any other such block.
    #[inline]
    pub fn key(&self, total: u64, most_gained: u64, range: Span) -> u64 {
        if range.contains(total) && range.contains(total + most_gained) { 0 } else { total + 1 }
    }

    fn broken_by(&self, labels: &[u32], blocks: usize) -> Option<Reason> {
        let totals = self.totals(labels, blocks);
        let fails = |total: u64| !self.range.contains(total);
        let Some(element) = labels.iter().position(|&label| fails(totals[label as usize])) else {
            let what = if self.is_weight { "the sum" } else { "a quota" };
            let reason = || Reason::new(format!("a group is empty, and so misses {what}"));
            return totals.into_iter().any(fails).then(reason);
        };
        let (total, Span { least, most }) = (totals[labels[element] as usize], self.range);
        let fault = match (self.is_weight, total < least) {
            (true, true) => "weighs too little".into(),
            (true, false) => "weighs too much".into(),
            (false, true) => format!("has {total} of a quota, and the least is {least}"),
            (false, false) => format!("has {total} of a quota, and the most is {most}"),
        };
        Some(Reason::about(&[element], format!("the block of @ {fault}")))
    }

    /// A reason, if the total cannot be shared among any number of blocks that is allowed.
    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        if !self.blocks_within(self.range).and(Span::of(bounds.fewest, bounds.most)).is_empty() {
            return None;
        }
        let blocks = span(bounds.fewest, bounds.most);
        Some(match self.amounts.iter().position(|&amount| amount > 0) {
            _ if self.is_weight => Reason::new(format!(
                "the weights cannot be shared among {blocks} blocks so that each has that sum"
            )),
            Some(member) => {
                let members = several(self.total as usize, "element");
                Reason::about(
                    &[member],
                    format!(
                        "a quota on {members}, @ among them, cannot hold in each of {blocks} blocks"
                    ),
                )
            }
            None => Reason::new("a quota asks for elements, but names none"),
        })
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl BlockTest for Measures {
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        self.0.iter().find_map(|measure| measure.conflict(bounds))
    }

    fn broken_by(&self, labels: &[u32], blocks: usize) -> Option<Reason> {
        self.0.iter().find_map(|measure| measure.broken_by(labels, blocks))
    }

    fn mark_item(&self, members: &[usize], marks: &mut Vec<u64>) {
        marks.extend(self.0.iter().map(|measure| measure.amount_of(members)));
    }
}
