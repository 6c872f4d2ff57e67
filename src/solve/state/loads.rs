//! Each open block's totals of the measures.

use crate::enumerate::BlockSizes;
use crate::problem::Family;

#[derive(Clone)]
pub struct Loads {
    family: Family,
    /// By block, then measure.
    totals: Vec<u64>,
    /// By measure, over the elements that are in no block yet.
    left: Vec<u64>,
}

impl Loads {
    pub fn new(family: &Family) -> Self {
        let measures = family.measures();
        Self {
            family: family.clone(),
            totals: vec![0; family.group_count().unwrap_or(0) * measures.len()],
            left: measures.iter().map(|measure| measure.total).collect(),
        }
    }

    pub fn add(&mut self, element: usize, block: usize) {
        let count = self.left.len();
        self.totals.resize(self.totals.len().max((block + 1) * count), 0);
        for (index, measure) in self.family.measures().iter().enumerate() {
            self.totals[block * count + index] += measure.amounts[element];
            self.left[index] -= measure.amounts[element];
        }
    }

    pub fn remove(&mut self, element: usize, block: usize) {
        let count = self.left.len();
        for (index, measure) in self.family.measures().iter().enumerate() {
            self.totals[block * count + index] -= measure.amounts[element];
            self.left[index] += measure.amounts[element];
        }
    }

    /// A quick test that every prefix which can be completed passes: no block has too much, and
    /// what the blocks lack is there to be had.
    pub fn may_complete(&self, sizes: &BlockSizes) -> bool {
        let ranges = self.family.around_windows();
        (0..self.left.len()).all(|index| {
            let mut lacking = 0;
            for (block, total) in self.totals_of(index, sizes) {
                let range = ranges.of(sizes.class_of(block))[index];
                let lack = range.least.saturating_sub(total);
                if total > range.most || lack > self.most_gained(index, block, sizes) {
                    return false;
                }
                lacking += u128::from(lack);
            }
            lacking <= self.left[index].into()
        })
    }

    /// Adds the totals as far as the future depends on them.
    pub fn state(&self, sizes: &BlockSizes, state: &mut Vec<u32>) {
        let (ranges, windows) = (self.family.around_windows(), self.family.windows());
        for (index, measure) in self.family.measures().iter().enumerate() {
            // Among several windows, every block's weight has a say in which one it will be.
            let has_choice = measure.is_balanced && windows.len() > 1;
            for (block, total) in self.totals_of(index, sizes) {
                let range = ranges.of(sizes.class_of(block))[index];
                let key = if has_choice {
                    total
                } else {
                    measure.key(total, self.most_gained(index, block, sizes), range)
                };
                state.push(key as u32);
                state.extend(measure.as_mean().map(|_| sizes.of_blocks()[block]));
                if measure.total >= u32::MAX.into() {
                    state.push((key >> 32) as u32);
                }
            }
        }
    }

    fn totals_of(&self, index: usize, sizes: &BlockSizes) -> impl Iterator<Item = (usize, u64)> {
        (0..sizes.open()).map(move |block| (block, self.totals[block * self.left.len() + index]))
    }

    fn most_gained(&self, index: usize, block: usize, sizes: &BlockSizes) -> u64 {
        let largest = self.family.measures()[index].largest;
        largest.saturating_mul(sizes.room(block) as u64).min(self.left[index])
    }
}
