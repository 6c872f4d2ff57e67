//! The size test for a multiset, in the middle of a value.
//!
//! The value's other copies cannot go just anywhere, so each block has a *reach*: the size to which
//! they can bring it. What it needs beyond that, its *overflow*, must come from later values. The
//! prefix can be completed exactly if some allowed sizes overflow by no more than those have.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::bundles::ValueRun;
use crate::enumerate::BlockSizes;
use crate::enumerate::{Bounds, SizeSet};
use crate::problem::Family;

/// The tables of new blocks start afresh at this many entries in all.
const CACHED_OVERFLOWS: usize = 1 << 23;
/// In place of an overflow, where a total cannot be made. Two of these still add up in a `u16`.
const NEVER: u16 = u16::MAX / 2;

#[derive(Clone)]
pub struct OverflowTest {
    bounds: Bounds,
    shape: Option<Arc<[usize]>>,
    /// Of the present question.
    open: Vec<WaitingBlock>,
    new_reach: usize,
    /// If the sizes have gaps: by reach, the least overflow of new blocks.
    new_blocks: FxHashMap<usize, Vec<Overflows>>,
    cached: usize,
}

#[derive(Clone, Copy)]
struct WaitingBlock {
    size: usize,
    reach: usize,
}

/// The least overflow for each number of elements.
type Overflows = Vec<u16>;

impl OverflowTest {
    pub fn new(family: &Family) -> Self {
        Self {
            bounds: family.sizes.bounds.clone(),
            shape: family.sizes.shape.clone(),
            open: Vec::new(),
            new_reach: 0,
            new_blocks: FxHashMap::default(),
            cached: 0,
        }
    }

    /// `sizes` must have passed their own test.
    pub fn passes(&mut self, sizes: &BlockSizes, run: ValueRun) -> bool {
        if run.current == 0 {
            return true;
        }
        let any = self.bounds.hi;
        let base = sizes.of_blocks()[run.current] as usize - run.held;
        let bundle_reach = run.cap.map_or(any, |cap| any.min(base + cap));
        self.new_reach = if run.is_new { bundle_reach } else { any };
        self.open.clear();
        for (block, &size) in sizes.of_blocks().iter().enumerate() {
            let reach = match block {
                _ if block < run.current => size as usize,
                _ if block < run.end_of_bundle => bundle_reach,
                _ => any,
            };
            self.open.push(WaitingBlock { size: size as usize, reach });
        }
        let later = sizes.remaining() - run.left;
        match (&self.shape, &self.bounds.gaps) {
            (Some(shape), _) => self.overflow_of_shape(shape) <= later,
            (None, None) => self.fits_range(later),
            (None, Some(_)) => self.fits_with_gaps(sizes.remaining(), later),
        }
    }

    fn new_block_counts(&self) -> RangeInclusive<usize> {
        self.bounds.fewest.saturating_sub(self.open.len())..=self.bounds.most - self.open.len()
    }

    /// From the smallest part up, each goes to the block of least reach that it can hold. Any
    /// block that it can hold fits the larger parts too, and to swap two never gains.
    fn overflow_of_shape(&self, shape: &[usize]) -> usize {
        let mut waiting = self.open.clone();
        waiting.resize(shape.len(), WaitingBlock { size: 0, reach: self.new_reach });
        waiting.sort_unstable_by_key(|block| Reverse(block.size));
        let (mut reaches, mut overflow) = (BinaryHeap::new(), 0);
        for &part in shape.iter().rev() {
            while let Some(block) = waiting.pop_if(|block| block.size <= part) {
                reaches.push(Reverse(block.reach));
            }
            let Reverse(reach) = reaches.pop().expect("the blocks fit under the shape");
            overflow += part.saturating_sub(reach);
        }
        overflow
    }

    /// Each block takes its least size. The other elements fill what is within reach, and then
    /// overflow.
    fn fits_range(&self, later: usize) -> bool {
        let Bounds { n, lo, .. } = self.bounds;
        let (mut taken, mut overflow, mut within_reach) = (0, 0, 0);
        for block in &self.open {
            let least = block.size.max(lo);
            taken += least;
            overflow += least.saturating_sub(block.reach);
            within_reach += block.reach.saturating_sub(least);
        }
        let (fewest, most) = self.new_block_counts().into_inner();
        (fewest..=most.min((n - taken) / lo)).any(|new| {
            let overflow = overflow + new * lo.saturating_sub(self.new_reach);
            let within_reach = within_reach + new * self.new_reach.saturating_sub(lo);
            overflow + (n - taken - new * lo).saturating_sub(within_reach) <= later
        })
    }

    /// As the test of a set's sizes, with the least overflow in place of each bit.
    fn fits_with_gaps(&mut self, remaining: usize, later: usize) -> bool {
        let allowed = self.bounds.sizes();
        let least = |block: &WaitingBlock| block.size + allowed.need(block.size);
        let spare =
            remaining - self.open.iter().map(|block| allowed.need(block.size)).sum::<usize>();
        let forced: usize =
            self.open.iter().map(|block| least(block).saturating_sub(block.reach)).sum();
        let Some(later) = later.checked_sub(forced) else {
            return false;
        };
        let mut overflows = self.of_new_blocks(spare);
        // The last blocks have the most reach, and so settle most questions.
        for block in self.open.iter().rev().filter(|block| least(block) < allowed.hi) {
            if usize::from(overflows[spare]) <= later {
                break;
            }
            let reach = block.reach.max(least(block));
            let sizes = allowed.iter().skip_while(|&size| size < least(block));
            let sizes = sizes.take_while(|&size| size <= reach + later);
            overflows = with_block(
                &overflows,
                sizes.map(|size| (size - least(block), size.saturating_sub(reach))),
            );
        }
        usize::from(overflows[spare]) <= later
    }

    /// Up to `spare` elements, in any number of new blocks that is allowed.
    fn of_new_blocks(&mut self, spare: usize) -> Overflows {
        let counts = self.new_block_counts();
        if self.cached > CACHED_OVERFLOWS {
            self.new_blocks.clear();
            self.cached = 0;
        }
        let Self { bounds, new_reach, .. } = self;
        let rows = self.new_blocks.entry(*new_reach).or_default();
        let known = rows.len();
        let least = if bounds.fewest_binds() || bounds.most_binds() {
            let most = (spare / bounds.lo).min(*counts.end());
            add_rows(rows, most, bounds.n, &bounds.sizes(), *new_reach);
            let mut least = vec![NEVER; spare + 1];
            for row in rows[..=most].iter().skip(*counts.start()) {
                least.iter_mut().zip(row).for_each(|(least, &other)| *least = other.min(*least));
            }
            least
        } else {
            if rows.is_empty() {
                rows.push(any_number(bounds.n, &bounds.sizes(), *new_reach));
            }
            rows[0][..=spare].to_vec()
        };
        self.cached += (rows.len() - known) * bounds.n;
        least
    }
}

/// With one more block, given what it may gain and how far it then overflows.
fn with_block(before: &[u16], choices: impl Iterator<Item = (usize, usize)>) -> Overflows {
    let mut after = vec![NEVER; before.len()];
    for (gain, overflow) in choices.take_while(|&(gain, _)| gain < before.len()) {
        for (after, before) in after[gain..].iter_mut().zip(before) {
            *after = (before + overflow as u16).min(*after);
        }
    }
    after
}

/// Row k is for exactly k new blocks.
fn add_rows(rows: &mut Vec<Overflows>, last: usize, n: usize, allowed: &SizeSet, reach: usize) {
    while rows.len() <= last {
        let choices = allowed.iter().map(|size| (size, size.saturating_sub(reach)));
        rows.push(match rows.last() {
            Some(row) => with_block(row, choices),
            None => (0..=n).map(|elements| if elements == 0 { 0 } else { NEVER }).collect(),
        });
    }
}

fn any_number(n: usize, allowed: &SizeSet, reach: usize) -> Overflows {
    let mut overflows = vec![NEVER; n + 1];
    overflows[0] = 0;
    for size in allowed.iter() {
        for elements in size..=n {
            let with_one_more = overflows[elements - size] + size.saturating_sub(reach) as u16;
            overflows[elements] = overflows[elements].min(with_one_more);
        }
    }
    overflows
}
