//! Each open block's totals of the measures.

use std::sync::Arc;

use super::Sizes;
use crate::family::{Contents, Family};

#[derive(Clone)]
pub struct Loads {
    contents: Arc<Contents>,
    /// By block, then measure.
    totals: Vec<u64>,
    /// By measure, over the elements that are in no block yet.
    left: Vec<u64>,
    /// By measure: the most that one element adds.
    largest: Vec<u64>,
}

impl Loads {
    pub fn new(family: &Family) -> Self {
        let measures = &family.contents.measures;
        Self {
            contents: Arc::clone(&family.contents),
            totals: vec![0; family.group_count().unwrap_or(0) * measures.len()],
            left: measures.iter().map(|measure| measure.total).collect(),
            largest: measures
                .iter()
                .map(|measure| measure.amounts.iter().copied().max().unwrap_or(0))
                .collect(),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.left.is_empty()
    }

    pub fn add(&mut self, element: usize, block: usize) {
        let count = self.left.len();
        self.totals.resize(self.totals.len().max((block + 1) * count), 0);
        for (index, measure) in self.contents.measures.iter().enumerate() {
            self.totals[block * count + index] += measure.amounts[element];
            self.left[index] -= measure.amounts[element];
        }
    }

    pub fn remove(&mut self, element: usize, block: usize) {
        let count = self.left.len();
        for (index, measure) in self.contents.measures.iter().enumerate() {
            self.totals[block * count + index] -= measure.amounts[element];
            self.left[index] += measure.amounts[element];
        }
    }

    /// A quick test that every prefix which can be completed passes: no block has too much, and
    /// what the blocks lack is there to be had.
    pub fn may_complete(&self, sizes: &Sizes) -> bool {
        (0..self.left.len()).all(|index| {
            let range = self.contents.range(index);
            let mut lacking = 0;
            for (block, total) in self.totals_of(index, sizes) {
                let lack = range.least.saturating_sub(total);
                if total > range.most || lack > self.most_gained(index, block, sizes) {
                    return false;
                }
                lacking += u128::from(lack);
            }
            lacking <= self.left[index].into()
        })
    }

    /// Adds the totals as far as the future depends on them. A block that is within its range
    /// whatever it gains is like any other such block.
    pub fn state(&self, sizes: &Sizes, state: &mut Vec<u32>) {
        for index in 0..self.left.len() {
            // Among several windows, every block's weight has a say in which one it will be.
            let has_choice = index + 1 == self.left.len() && self.contents.windows().len() > 1;
            let range = self.contents.range(index);
            for (block, total) in self.totals_of(index, sizes) {
                let is_safe = range.contains(total)
                    && range.contains(total + self.most_gained(index, block, sizes));
                let class = if is_safe && !has_choice { 0 } else { total + 1 };
                state.push(class as u32);
                if self.contents.measures[index].total >= u32::MAX.into() {
                    state.push((class >> 32) as u32);
                }
            }
        }
    }

    fn totals_of(&self, index: usize, sizes: &Sizes) -> impl Iterator<Item = (usize, u64)> {
        (0..sizes.open()).map(move |block| (block, self.totals[block * self.left.len() + index]))
    }

    fn most_gained(&self, index: usize, block: usize, sizes: &Sizes) -> u64 {
        self.largest[index].saturating_mul(sizes.room(block) as u64).min(self.left[index])
    }
}
