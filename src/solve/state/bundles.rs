//! Keeps the labels of a multiset the least that spell their partition.
//!
//! Along the copies of one value, labels never fall. And of two blocks that are *bundled*, as they
//! held the same before this value, the earlier gets at least as many copies. Tied blocks are
//! neighbours.

use std::sync::Arc;

use crate::enumerate::BlockSizes;
use crate::problem::Copies;

/// Removals undo additions in reverse order.
#[derive(Clone)]
pub struct Bundles {
    pub copies: Arc<Copies>,
    /// Elements with a label.
    pub placed: usize,
    now: BundleBlocks,
    /// As they were at the end of each earlier value.
    earlier: Vec<BundleBlocks>,
}

#[derive(Clone, Default)]
struct BundleBlocks {
    /// By block: whether it is bundled to the one before.
    is_bundled: Vec<bool>,
    /// By block: its copies of the present value.
    copies: Vec<usize>,
    /// This block and the later ones held nothing before the present value.
    first_new: usize,
    /// The block of the last copy, unless the present value has none yet.
    current: Option<usize>,
}

/// Where the rest of a value's copies may go, once some are placed. No block before the current
/// one gets any.
#[derive(Clone, Copy)]
pub struct ValueRun {
    pub current: usize,
    /// The copies in the current block, and those still to be placed.
    pub held: usize,
    pub left: usize,
    /// If the current block is bundled: the copies in the one before, which it must not exceed. No
    /// more may the blocks that are bundled to it in turn.
    pub cap: Option<usize>,
    /// The first block after those.
    pub end_of_bundle: usize,
    /// The current block held nothing before, and so every further block is bundled to it.
    pub is_new: bool,
}

impl Bundles {
    pub fn new(copies: Arc<Copies>) -> Self {
        Self { copies, placed: 0, now: BundleBlocks::default(), earlier: Vec::new() }
    }

    /// `None` between two values.
    pub fn run(&self) -> Option<ValueRun> {
        let BundleBlocks { is_bundled, copies, first_new, current } = &self.now;
        let current = (*current)?;
        Some(ValueRun {
            current,
            held: copies[current],
            left: self.copies.left_from(self.placed),
            cap: is_bundled[current].then(|| copies[current - 1]),
            end_of_bundle: (current + 1..is_bundled.len())
                .find(|&block| !is_bundled[block])
                .unwrap_or(is_bundled.len()),
            is_new: current >= *first_new,
        })
    }

    /// Whether an open block holds the same as the one before, apart from the copies that one of
    /// them is still getting.
    pub fn is_like_the_last(&self, block: usize) -> bool {
        let BundleBlocks { is_bundled, copies, current, .. } = &self.now;
        is_bundled[block] && (Some(block) >= *current || copies[block] == copies[block - 1])
    }

    /// The first block from `from` on that both this and the sizes offer.
    pub fn candidate(&self, sizes: &BlockSizes, from: usize) -> Option<usize> {
        let BundleBlocks { is_bundled, copies, current, .. } = &self.now;
        let mut block = sizes.candidate(from.max(current.unwrap_or(0)))?;
        while is_bundled.get(block) == Some(&true) && copies[block] == copies[block - 1] {
            block = sizes.candidate(block + 1)?;
        }
        Some(block)
    }

    pub fn add(&mut self, block: usize) {
        let now = &mut self.now;
        if block == now.copies.len() {
            now.is_bundled.push(block > now.first_new);
            now.copies.push(0);
        }
        now.copies[block] += 1;
        now.current = Some(block);
        if self.copies.left_from(self.placed) == 1 {
            let open = now.copies.len();
            let stays_tied =
                |block: usize| now.is_bundled[block] && now.copies[block] == now.copies[block - 1];
            let is_bundled = (0..open).map(stays_tied).collect();
            let next =
                BundleBlocks { is_bundled, copies: vec![0; open], first_new: open, current: None };
            self.earlier.push(std::mem::replace(now, next));
        }
        self.placed += 1;
    }

    pub fn remove(&mut self, block: usize) {
        self.placed -= 1;
        if self.now.current.is_none() {
            self.now = self.earlier.pop().expect("a value has ended here");
        }
        let now = &mut self.now;
        now.copies[block] -= 1;
        now.current = now.copies[..=block].iter().rposition(|&copies| copies > 0);
        if now.copies[block] == 0 && block >= now.first_new {
            now.is_bundled.pop();
            now.copies.pop();
        }
    }

    /// Writes all that the future depends on.
    pub fn state(&self, sizes: &BlockSizes, state: &mut Vec<u32>) {
        state.clear();
        state.push(sizes.remaining() as u32);
        let run = self.run();
        // With no value to come, the blocks before the current one matter only to a shape.
        let finished = run.filter(|run| run.left == sizes.remaining()).map_or(0, |run| run.current);
        for (block, key) in sizes.keys().enumerate() {
            state.push(match block < finished {
                true if sizes.has_shape() => key,
                true => 0,
                false => 2 * key + u32::from(self.is_like_the_last(block)),
            });
        }
        // No number of copies past those left and one more can make a difference.
        state.extend(run.map_or(
            [0; 3],
            |ValueRun { current, held, left, cap, is_new, .. }| {
                let room = cap.map_or(left + 1, |cap| (cap - held).min(left + 1));
                [2 * current + usize::from(is_new), held.min(left + 1), room]
                    .map(|word| word as u32)
            },
        ));
        state.push(self.placed as u32);
    }
}
