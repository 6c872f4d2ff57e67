//! Draws the sizes of a partition's blocks one at a time, each from a single random word.
//!
//! Rejection mostly gives up after a few blocks, and so must not pay in large numbers for each.

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use crate::enumerate::AllowedSizes;
use crate::enumerate::formulas::NewBlockCounts;
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::run::Settings;
use crate::support::tuning;

/// The steps of finding one threshold, for each element left.
const THRESHOLD_STEPS: u64 = 4;

#[derive(Clone)]
pub struct NextSize {
    new_blocks: Arc<NewBlockCounts>,
    /// By stand-in for the blocks made, and elements left: for each size from the least, the chance
    /// of that or a smaller one, times 2⁶⁴ and rounded down.
    thresholds: FxHashMap<(usize, usize), Vec<u64>>,
    bytes: usize,
}

impl NextSize {
    /// For sizes without a shape or groups.
    pub fn new(allowed: &AllowedSizes, settings: &Settings) -> Result<Self> {
        NewBlockCounts::new(allowed, settings).map(Self::of)
    }

    pub fn of(new_blocks: NewBlockCounts) -> Self {
        Self { new_blocks: new_blocks.into(), thresholds: FxHashMap::default(), bytes: 0 }
    }

    /// After `made` blocks have left r elements. Adds to `steps` what is not the same every time.
    pub fn draw(&mut self, made: usize, r: usize, random: &mut Random, steps: &mut u64) -> usize {
        let word = random.word();
        self.size_at(word, made, r, steps).unwrap_or_else(|| {
            let fraction = random.below_any(&self.new_blocks.ways(made, r));
            self.exact_size_at(word, fraction, made, r)
        })
    }

    /// `None` if the word lies on a threshold, where further digits must decide.
    fn size_at(&mut self, word: u64, made: usize, r: usize, steps: &mut u64) -> Option<usize> {
        if self.bytes > tuning::WEIGHT_BYTES {
            self.thresholds.clear();
            self.bytes = 0;
        }
        let thresholds =
            self.thresholds.entry((self.new_blocks.stand_in(made), r)).or_insert_with(|| {
                let thresholds = thresholds(&self.new_blocks, made, r);
                self.bytes += size_of_val(&*thresholds) + 64;
                *steps += THRESHOLD_STEPS * (thresholds.len() * (r + 50)) as u64;
                thresholds
            });
        let place = thresholds.partition_point(|&threshold| threshold < word);
        (thresholds[place] != word).then_some(self.new_blocks.bounds.lo + place)
    }

    /// The size at (`word` + `fraction` / total) / 2⁶⁴ of the way through all the partitions.
    fn exact_size_at(&self, word: u64, fraction: BigUint, made: usize, r: usize) -> usize {
        let ticket = (&*self.new_blocks.ways(made, r) * word + fraction) >> 64;
        let mut sum = BigUint::ZERO;
        let passed = self.new_blocks.first_block(made, r).find(|(_, weight)| {
            sum += weight;
            sum > ticket
        });
        passed.expect("the weights sum to the total").0
    }
}

/// They end with the first that is the largest word.
fn thresholds(new_blocks: &NewBlockCounts, made: usize, r: usize) -> Vec<u64> {
    let total = new_blocks.ways(made, r);
    let (mut thresholds, mut sum) = (Vec::new(), BigUint::ZERO);
    for (_, weight) in new_blocks.first_block(made, r) {
        sum += weight;
        thresholds.push(((&sum << 64u32) / &*total).try_into().unwrap_or(u64::MAX));
        if thresholds.last() == Some(&u64::MAX) {
            break;
        }
    }
    thresholds
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_word_decides_only_where_every_fraction_agrees() {
        let family =
            crate::Family::builder(90).sizes(|size| size % 3 != 0).blocks(9..=30).build().unwrap();
        let mut sizes = NextSize::new(&family.sizes, &family.settings).unwrap();
        let last = &*sizes.new_blocks.ways(0, 90) - 1u32;
        for threshold in thresholds(&sizes.new_blocks, 0, 90) {
            assert_eq!(sizes.size_at(threshold, 0, 90, &mut 0), None);
            for word in [threshold.saturating_sub(1), threshold.saturating_add(1)] {
                if let Some(size) = sizes.size_at(word, 0, 90, &mut 0) {
                    assert_eq!(size, sizes.exact_size_at(word, BigUint::ZERO, 0, 90));
                    assert_eq!(size, sizes.exact_size_at(word, last.clone(), 0, 90));
                }
            }
        }
        assert_eq!(sizes.size_at(1, 0, 90, &mut 0), Some(1));
    }
}
