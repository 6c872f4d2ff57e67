//! The shapes within tightened bounds, in reverse lexicographic order.

use rustc_hash::FxHashMap;

use crate::enumerate::{Bounds, SizeSet, Splits};

/// The tables of splits start afresh at this many entries in all.
const CACHED_SPLITS: usize = 1 << 22;

#[derive(Clone, Debug)]
pub struct Shapes {
    bounds: Bounds,
    sizes: SizeSet,
    /// If the sizes have gaps: by size, what it and the smaller ones can make.
    splits: FxHashMap<usize, Splits>,
}

impl Shapes {
    pub fn new(bounds: &Bounds) -> Self {
        Self { bounds: bounds.clone(), sizes: bounds.sizes(), splits: FxHashMap::default() }
    }

    pub fn first(&mut self) -> Vec<usize> {
        self.greedily_completed(Vec::new(), self.bounds.n, self.bounds.hi)
    }

    /// Shrinks the last part that can shrink, and refills.
    pub fn after(&mut self, shape: &[usize]) -> Option<Vec<usize>> {
        let mut left = 0;
        shape.iter().enumerate().rev().find_map(|(used, &part)| {
            left += part;
            self.largest_part(used, left, part - 1)?;
            Some(self.greedily_completed(shape[..used].to_vec(), left, part - 1))
        })
    }

    fn greedily_completed(
        &mut self,
        mut shape: Vec<usize>,
        mut left: usize,
        mut cap: usize,
    ) -> Vec<usize> {
        while let Some(part) = self.largest_part(shape.len(), left, cap) {
            shape.push(part);
            (left, cap) = (left - part, part);
        }
        shape
    }

    /// The largest part up to `cap` that can follow `used` parts, with `left` elements to go.
    fn largest_part(&mut self, used: usize, left: usize, cap: usize) -> Option<usize> {
        let Bounds { lo, fewest, most, .. } = self.bounds;
        if left == 0 || cap < lo {
            return None;
        }
        // The fewer parts follow, the larger this one can be.
        let parts = left.div_ceil(cap).max(fewest.saturating_sub(used));
        if used + parts > most || parts * lo > left {
            return None;
        }
        let largest = cap.min(left - (parts - 1) * lo);
        if self.sizes.gaps.is_none() {
            return Some(largest);
        }
        let later = fewest.saturating_sub(used + 1)..=most - used - 1;
        (lo..=largest).rev().find(|&part| {
            self.sizes.contains(part) && self.splits_up_to(part).has(left - part, later.clone())
        })
    }

    fn splits_up_to(&mut self, part: usize) -> &Splits {
        if self.splits.len() * self.bounds.n > CACHED_SPLITS {
            self.splits.clear();
        }
        self.splits.entry(part).or_insert_with(|| {
            let sizes: Vec<usize> = self.sizes.iter().take_while(|&size| size <= part).collect();
            Splits::new(&sizes, self.bounds.n - part)
        })
    }
}
