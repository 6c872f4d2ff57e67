//! The sizes of the open blocks, and the test of whether they can be completed. It takes
//! constant time, unless the allowed sizes have gaps.

use crate::family::{Bounds, Family, SizeSet, Splits, Sums};

/// Blocks being filled. Removals undo additions in reverse order.
#[derive(Clone)]
pub struct Sizes {
    bounds: Bounds,
    allowed: SizeSet,
    shaped: bool,
    /// The paper's 𝓑: the size of each open block.
    sizes: Vec<u32>,
    /// Elements that are in no block yet.
    remaining: usize,
    /// The paper's μ: the elements that the open blocks need to reach size `lo`.
    deficit: usize,
    /// `quota[s]`: how many more blocks may reach size s. One table states the largest
    /// size, the most blocks, and that the sorted sizes fit under a shape.
    quota: Vec<i32>,
    /// How far the quotas are overdrawn, in all.
    overdrawn: usize,
    /// No earlier block is below `lo`. This and the next keep scans short.
    first_deficient: usize,
    /// No earlier block is below `hi`.
    first_with_room: usize,
}

impl Sizes {
    pub fn new(family: &Family) -> Self {
        let bounds = family.bounds.clone();
        let mut quota = vec![0; bounds.n + 2];
        match &family.shape {
            None => quota[1..=bounds.hi].fill(bounds.most as i32),
            Some(shape) => shape.iter().flat_map(|&part| 1..=part).for_each(|s| quota[s] += 1),
        }
        Self {
            allowed: bounds.sizes(),
            shaped: family.shape.is_some(),
            sizes: Vec::new(),
            remaining: bounds.n,
            deficit: 0,
            quota,
            overdrawn: usize::from(family.conflict.is_some()),
            first_deficient: 0,
            first_with_room: 0,
            bounds,
        }
    }

    pub fn of_blocks(&self) -> &[u32] {
        &self.sizes
    }

    pub fn open(&self) -> usize {
        self.sizes.len()
    }

    pub fn remaining(&self) -> usize {
        self.remaining
    }

    /// Exact as long as each remaining element may go anywhere.
    pub fn can_complete(&self) -> bool {
        self.overdrawn == 0
            && self.owed() <= self.remaining
            && self.bounds.gaps.as_ref().is_none_or(|gaps| self.can_miss_gaps(&gaps.splits))
    }

    /// A subset sum. Each open block takes what it needs to reach an allowed size, and the spare
    /// elements go to larger allowed sizes and to new blocks.
    fn can_miss_gaps(&self, splits: &Splits) -> bool {
        let growing = || self.sizes[self.first_with_room..].iter().map(|&size| size as usize);
        let needed: u64 = growing().map(|size| self.allowed.need(size) as u64).sum();
        let Some(spare) = (self.remaining as u64).checked_sub(needed).map(|spare| spare as usize)
        else {
            return false;
        };
        let new_blocks =
            self.bounds.fewest.saturating_sub(self.open())..=self.bounds.most - self.open();
        if splits.has(spare, new_blocks.clone()) {
            return true;
        }
        let mut gained = Sums::zero(spare);
        for size in growing() {
            gained = gained.plus(self.allowed.gains(size + self.allowed.need(size)));
        }
        gained.iter().any(|gain| splits.has(spare - gain, new_blocks.clone()))
    }

    /// The deficit, with that of the blocks that have yet to be opened.
    fn owed(&self) -> usize {
        self.deficit + self.bounds.fewest.saturating_sub(self.open()) * self.bounds.lo
    }

    /// Proposition 3: every remaining element is owed, so only deficient blocks may grow.
    fn is_tight(&self) -> bool {
        self.owed() == self.remaining
    }

    /// False if an open block can never take another element.
    pub fn may_grow(&self, block: usize) -> bool {
        let size = self.sizes[block] as usize;
        size < if self.is_tight() { self.bounds.lo } else { self.bounds.hi }
            && (self.allowed.gaps.is_none() || self.allowed.need(size + 1) < self.remaining)
    }

    /// No more elements than this can join an open block.
    pub fn room(&self, block: usize) -> usize {
        let most = if self.is_tight() { self.bounds.lo } else { self.bounds.hi };
        most.saturating_sub(self.sizes[block] as usize).min(self.remaining)
    }

    /// The first block from `from` on that is worth trying for another element.
    pub fn candidate(&self, from: usize) -> Option<usize> {
        let (first, blocks) = match self.is_tight() {
            true => (self.first_deficient, self.bounds.fewest),
            false => (self.first_with_room, self.bounds.most),
        };
        let open = self.open();
        (from.max(first)..open)
            .find(|&block| self.may_grow(block))
            .or((from <= open && open < blocks).then_some(open))
    }

    /// Puts an element in an open block, or in the next new one.
    pub fn add(&mut self, block: usize) {
        let Bounds { lo, hi, .. } = self.bounds;
        if block == self.open() {
            self.sizes.push(0);
            self.deficit += lo;
        }
        self.sizes[block] += 1;
        self.remaining -= 1;
        let size = self.sizes[block] as usize;
        // The paper lowers μ for any size above one; a block past `lo` owes nothing.
        self.deficit -= usize::from(size <= lo);
        self.quota[size] -= 1;
        self.overdrawn += usize::from(self.quota[size] < 0);
        for (first, bound) in [(&mut self.first_deficient, lo), (&mut self.first_with_room, hi)] {
            while self.sizes.get(*first).is_some_and(|&size| size as usize >= bound) {
                *first += 1;
            }
        }
    }

    pub fn remove(&mut self, block: usize) {
        let size = self.sizes[block] as usize;
        if size <= self.bounds.lo {
            self.deficit += 1;
            self.first_deficient = self.first_deficient.min(block);
        }
        if size <= self.bounds.hi {
            self.first_with_room = self.first_with_room.min(block);
        }
        self.overdrawn -= usize::from(self.quota[size] < 0);
        self.quota[size] += 1;
        self.remaining += 1;
        self.sizes[block] -= 1;
        if size == 1 {
            self.sizes.pop();
            self.deficit -= self.bounds.lo;
        }
    }

    /// The size of each open block as far as its future depends on it: every block
    /// that needs nothing and cannot overflow counts as one of size `lo`.
    pub fn classes(&self) -> impl Iterator<Item = u32> {
        self.sizes.iter().map(|&size| match self.shaped {
            true => size,
            false => self.allowed.class(size as usize, self.remaining) as u32,
        })
    }
}
