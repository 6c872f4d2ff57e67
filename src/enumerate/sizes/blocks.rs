//! The sizes of the open blocks, and the test of whether they can be completed. It takes
//! constant time, unless the allowed sizes have gaps.

use super::{AllowedSizes, Bounds, Classes, SizeSet, Sums};

/// Blocks being filled. Removals undo additions in reverse order.
#[derive(Clone)]
pub struct BlockSizes {
    bounds: Bounds,
    shaped: bool,
    /// Named groups are all open from the start, and no other block opens.
    classes: Classes,
    has_gaps: bool,
    /// The paper's 𝓑: the size of each open block.
    sizes: Vec<u32>,
    /// Elements that are in no block yet.
    remaining: usize,
    /// The paper's μ: the elements that the open blocks need to reach their least sizes.
    deficit: usize,
    /// `quota[s]`: how many more blocks may reach size s. One table states the most blocks, and
    /// that the sorted sizes fit under a shape.
    quota: Vec<i32>,
    /// By size, under a shape: its parts, less the closed blocks.
    parts: Vec<i32>,
    /// How far the quotas and the largest sizes are overdrawn, in all.
    overdrawn: usize,
    /// No earlier block is below its least size. This and the next keep scans short.
    first_deficient: usize,
    /// No earlier block is below its largest size.
    first_with_room: usize,
    closed: Closed,
}

/// The blocks that can take no more, whatever their size. Only blocks with a shape ever close.
#[derive(Clone, Default)]
struct Closed {
    /// In order, each with the element that closed it.
    blocks: Vec<(usize, usize)>,
    by_block: Vec<bool>,
    elements: usize,
}

impl BlockSizes {
    pub fn new(allowed: &AllowedSizes, classes: Classes) -> Self {
        let bounds = allowed.bounds.clone();
        let mut quota = vec![0; bounds.n + 2];
        match &allowed.shape {
            None => quota[1..=bounds.hi].fill(bounds.most as i32),
            Some(shape) => shape.iter().flat_map(|&part| 1..=part).for_each(|s| quota[s] += 1),
        }
        let mut parts = vec![0; allowed.shape.as_ref().map_or(0, |_| bounds.n + 2)];
        allowed.shape.iter().flat_map(|shape| shape.iter()).for_each(|&part| parts[part] += 1);
        Self {
            shaped: allowed.shape.is_some(),
            has_gaps: classes.have_gaps(),
            sizes: vec![0; classes.of_groups.len()],
            remaining: bounds.n,
            deficit: classes.of_groups.iter().map(|&class| classes.sizes[class].lo).sum(),
            quota,
            parts,
            overdrawn: 0,
            first_deficient: 0,
            first_with_room: 0,
            closed: Closed::default(),
            bounds,
            classes,
        }
    }

    /// For a family that is known to be empty: no prefix can then be completed.
    pub fn rule_out(&mut self) {
        self.overdrawn += 1;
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

    pub fn has_shape(&self) -> bool {
        self.shaped
    }

    pub fn class_of(&self, block: usize) -> usize {
        self.classes.of(block)
    }

    fn allowed(&self, block: usize) -> &SizeSet {
        self.classes.sizes_of(block)
    }

    /// Exact as long as each remaining element may go anywhere.
    pub fn can_complete(&self) -> bool {
        self.overdrawn == 0
            && self.owed() <= self.remaining
            && (!self.has_gaps || self.can_miss_gaps())
            && (self.closed.blocks.is_empty() || self.has_room_for_all())
    }

    /// Until a block closes, the bounds see to this.
    fn has_room_for_all(&self) -> bool {
        let Bounds { n, lo, hi, most, .. } = self.bounds;
        let new_blocks = (self.remaining - self.deficit).checked_div(lo).unwrap_or(0);
        let growing = (self.open() + new_blocks).min(most) - self.closed.blocks.len();
        growing.saturating_mul(hi) >= n - self.closed.elements
    }

    /// A subset sum. Each open block takes what it needs to reach an allowed size, and the spare
    /// elements go to larger allowed sizes and to new blocks.
    fn can_miss_gaps(&self) -> bool {
        let growing = || {
            (self.first_with_room..self.open())
                .filter(|&block| !self.is_closed(block))
                .map(|block| (self.allowed(block), self.sizes[block] as usize))
        };
        let needed =
            growing().map(|(allowed, size)| allowed.need(size)).fold(0, usize::saturating_add);
        let Some(spare) = self.remaining.checked_sub(needed) else {
            return false;
        };
        let new_blocks =
            self.bounds.fewest.saturating_sub(self.open())..=self.bounds.most - self.open();
        let fills_new_blocks = |elements: usize| match &self.bounds.gaps {
            Some(gaps) => gaps.splits.has(elements, new_blocks.clone()),
            None => elements == 0,
        };
        if fills_new_blocks(spare) {
            return true;
        }
        let mut gained = Sums::zero(spare);
        for (allowed, size) in growing() {
            gained = gained.plus(allowed.gains(size + allowed.need(size)));
            if gained.contains(spare) && fills_new_blocks(0) {
                return true;
            }
        }
        gained.iter().any(|gain| fills_new_blocks(spare - gain))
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
        self.room(block) > 0
            && (!self.has_gaps
                || self.allowed(block).need(self.sizes[block] as usize + 1) < self.remaining)
    }

    /// No more elements than this can join an open block.
    pub fn room(&self, block: usize) -> usize {
        if self.is_closed(block) {
            return 0;
        }
        let allowed = self.allowed(block);
        let most = if self.is_tight() { allowed.lo } else { allowed.hi };
        most.saturating_sub(self.sizes[block] as usize).min(self.remaining)
    }

    /// The first block from `from` on that is worth trying for another element.
    pub fn candidate(&self, from: usize) -> Option<usize> {
        let (first, blocks) = if self.is_tight() {
            (self.first_deficient, self.bounds.fewest)
        } else {
            (self.first_with_room, self.bounds.most)
        };
        let open = self.open();
        (from.max(first)..open)
            .find(|&block| self.may_grow(block))
            .or((from <= open && open < blocks).then_some(open))
    }

    /// Puts an element in an open block, or in the next new one.
    pub fn add(&mut self, block: usize) {
        let SizeSet { lo, hi, .. } = *self.allowed(block);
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
        self.overdrawn += usize::from(self.quota[size] < 0 || size > hi);
        while self.has_reached(self.first_deficient, |allowed| allowed.lo) {
            self.first_deficient += 1;
        }
        while self.has_reached(self.first_with_room, |allowed| allowed.hi) {
            self.first_with_room += 1;
        }
    }

    fn has_reached(&self, block: usize, bound: impl Fn(&SizeSet) -> usize) -> bool {
        self.sizes.get(block).is_some_and(|&size| size as usize >= bound(self.allowed(block)))
    }

    pub fn remove(&mut self, block: usize) {
        let SizeSet { lo, hi, .. } = *self.allowed(block);
        let size = self.sizes[block] as usize;
        if size <= lo {
            self.deficit += 1;
            self.first_deficient = self.first_deficient.min(block);
        }
        if size <= hi {
            self.first_with_room = self.first_with_room.min(block);
        }
        self.overdrawn -= usize::from(self.quota[size] < 0 || size > hi);
        self.quota[size] += 1;
        self.remaining += 1;
        self.sizes[block] -= 1;
        if size == 1 && !self.classes.has_groups() {
            self.sizes.pop();
            self.deficit -= lo;
        }
    }

    #[inline]
    pub fn is_closed(&self, block: usize) -> bool {
        self.closed.by_block.get(block) == Some(&true)
    }

    /// The block keeps its size until `element` is [taken back](Self::reopen).
    pub fn close(&mut self, block: usize, element: usize) {
        if self.is_closed(block) {
            return;
        }
        let Closed { blocks, by_block, elements } = &mut self.closed;
        by_block.resize(by_block.len().max(block + 1), false);
        by_block[block] = true;
        blocks.push((block, element));
        *elements += self.sizes[block] as usize;
        self.parts.get_mut(self.sizes[block] as usize).into_iter().for_each(|parts| *parts -= 1);
        self.overdrawn += usize::from(self.is_misfit(block));
    }

    pub fn reopen(&mut self, element: usize) {
        while let Some((block, _)) = self.closed.blocks.pop_if(|(_, closer)| *closer == element) {
            self.overdrawn -= usize::from(self.is_misfit(block));
            self.parts
                .get_mut(self.sizes[block] as usize)
                .into_iter()
                .for_each(|parts| *parts += 1);
            self.closed.elements -= self.sizes[block] as usize;
            self.closed.by_block[block] = false;
        }
    }

    /// For the block that has closed last.
    fn is_misfit(&self, block: usize) -> bool {
        let size = self.sizes[block] as usize;
        !self.allowed(block).contains(size) || self.parts.get(size).is_some_and(|&parts| parts < 0)
    }

    /// All that each open block's future depends on: the [stand-in](SizeSet::stand_in) for its size
    /// times the number of classes, plus its class. With one class, that is a size. Closed blocks
    /// lie past n.
    pub fn keys(&self) -> impl Iterator<Item = u32> {
        self.sizes.iter().enumerate().map(|(block, &size)| {
            let size = match (self.is_closed(block), self.shaped) {
                (false, true) => return size,
                (false, false) => self.allowed(block).stand_in(size as usize, self.remaining),
                (true, true) => self.bounds.n + size as usize,
                (true, false) => self.bounds.n + 1,
            };
            (size * self.classes.len() + self.class_of(block)) as u32
        })
    }
}
