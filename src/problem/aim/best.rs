//! What narrows a family to its best partitions, once they have been found.

use std::sync::Arc;

use super::{Total, Unit};
use crate::enumerate::Partition;
use crate::problem::{Items, Ranges};
use crate::support::subsets::{Greatest, SubsetTable};

#[derive(Clone, Debug)]
pub(crate) struct Best {
    /// The first of the best that was found.
    pub example: Partition,
    pub unit: Unit,
    /// Of a partition that ties for the best.
    pub least_score: i128,
    /// The blocks of one such partition have at most `most_loss` in all.
    pub blocks: BestBlocks,
    pub most_loss: i128,
    /// For each aim that the family holds.
    pub held: Vec<HeldScore>,
}

/// What [`Best`] said of an earlier aim.
#[derive(Clone, Copy, Debug)]
pub(crate) struct HeldScore {
    pub unit: Unit,
    pub least_score: i128,
    pub most_loss: i128,
}

#[derive(Clone, Debug)]
pub(crate) enum BestBlocks {
    /// Every block of such a partition.
    Priced(Arc<[PricedBlock]>),
    /// All blocks. They have no prices, so a loss is minus a score.
    Tabled(Arc<BestOfSubsets>),
}

impl Best {
    /// Without the partitions that tie for the last place.
    pub fn without_last(&self) -> Self {
        let more = self.unit.tolerance() + self.unit.step();
        let (least_score, most_loss) = (self.least_score + more, self.most_loss - more);
        Self { least_score, most_loss, ..self.clone() }
    }
}

/// Stands for all blocks that have as many items of each profile.
#[derive(Clone, Debug)]
pub(crate) struct PricedBlock {
    /// For each of its items, the first of that profile.
    pub profiles: Box<[u16]>,
    pub class: usize,
    /// What its items cost, less its score. So the best partition is that with the least loss.
    pub loss: i128,
    /// Its loss by each aim that the family holds.
    pub held_losses: Box<[i128]>,
}

impl PricedBlock {
    pub fn new(
        block: impl Iterator<Item = usize>,
        class: usize,
        loss: i128,
        items: &Items,
    ) -> Self {
        let mut profiles: Box<[u16]> = block.map(|item| items.profile[item].start as u16).collect();
        profiles.sort_unstable();
        Self { profiles, class, loss, held_losses: Box::default() }
    }

    /// Whether its totals lie within the ranges of its class.
    pub fn lies_within(&self, ranges: &Ranges, items: &Items) -> bool {
        let total =
            |at: usize| self.profiles.iter().map(|&first| items.amounts(first.into())[at]).sum();
        ranges.of(self.class).iter().zip(1..).all(|(range, at)| range.contains(total(at)))
    }

    pub fn size(&self, items: &Items) -> u64 {
        self.profiles.iter().map(|&first| items.amounts(first.into())[0]).sum()
    }
}

/// The best total of each set of items, in floats.
#[derive(Debug)]
pub(crate) struct BestOfSubsets {
    pub table: SubsetTable<Greatest>,
    /// By slot.
    pub classes: Vec<usize>,
    /// No sum of whole scores is off by more. It is 0 if floats hold them all exactly.
    pub error: f64,
}

impl BestOfSubsets {
    /// More than the rounding of a sum of squares over all blocks, as a part of that sum.
    const SQUARES_ERROR: f64 = 64.0 * f64::EPSILON;

    /// No exact score is higher, where the table has this finite one.
    pub fn at_most(&self, score: f64, unit: Unit) -> i128 {
        let whole = (score + self.error).floor() as i64;
        let squares = score * (1.0 - Self::SQUARES_ERROR);
        unit.at_most(Total { whole, squares }) + unit.tolerance()
    }

    /// Wherever the table has less than this, the exact score is less than `score`.
    pub fn threshold(&self, score: i128, unit: Unit) -> f64 {
        let near = unit.as_float(score - unit.tolerance());
        let mut margin = 0.0;
        while near - margin > f64::MIN && self.at_most((near - margin).next_down(), unit) >= score {
            margin = (2.0 * margin).max(near.abs() * f64::EPSILON).max(unit.as_float(1));
        }
        (near - margin).max(f64::MIN)
    }
}
