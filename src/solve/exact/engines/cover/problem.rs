//! What a prefix leaves to be covered, and the states on the way.

use std::sync::Arc;

use crate::problem::Family;
use crate::solve::exact::shared::masks::Masks;
use crate::solve::exact::shared::set::Set;
use crate::solve::exact::shared::slots::{Slots, Stage};

/// The loss of what cannot be completed.
pub const NEVER: i128 = 1 << 112;

/// What is left to cover.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Uncovered<const W: usize> {
    /// A trie leaves out the items of the open blocks, and the other sources keep them.
    pub items: Set<W>,
    pub stage: Stage,
    /// The stage of a table of subsets, which may have been made for a wider family.
    pub table_stage: u16,
    /// The number of what is left of the budgets of the aims that are held.
    pub allowance: u32,
    /// How many blocks of the prefix are still open.
    pub open: u16,
    /// In `items` and in those blocks.
    pub elements: u16,
}

/// A block, and where it leads.
#[derive(Clone, Copy)]
pub struct BlockEdge<const W: usize> {
    pub next: Uncovered<W>,
    pub loss: i128,
    /// Its place in the list, if there is one.
    pub block: u32,
    pub class: u16,
    /// The open block that it closes.
    pub closes: Option<u16>,
}

/// How the edges from a state have been gone through.
pub struct EdgeBatch {
    /// No completion by way of a block that was left out has less loss.
    pub passed_over: i128,
    /// Where the next batch starts, if there is one.
    pub rest: Option<u64>,
    pub steps: u64,
}

#[derive(Clone, Copy)]
pub struct HeldBlock<const W: usize> {
    pub label: usize,
    pub items: Set<W>,
}

#[derive(Clone)]
pub struct CoverProblem<const W: usize> {
    pub masks: Arc<Masks<W>>,
    pub slots: Slots,
    pub first_stage: Stage,
    /// The fullest last.
    pub open: Vec<HeldBlock<W>>,
    /// The items of those blocks.
    pub placed: Set<W>,
    /// Then the items are the elements in order, and a block is made around the first or the last.
    pub is_noncrossing: bool,
}

impl<const W: usize> CoverProblem<W> {
    pub fn new(family: &Family) -> Self {
        let mut slots = Slots::new(family);
        Self {
            masks: Arc::new(Masks::new(family, &slots.classes)),
            first_stage: slots.first_within(&family.ranges),
            slots,
            open: Vec::new(),
            placed: Set::EMPTY,
            is_noncrossing: family.is_noncrossing,
        }
    }

    /// Opens the blocks of a prefix that keeps its clusters whole.
    pub fn open(&mut self, labels: &[u32]) -> Uncovered<W> {
        self.open.clear();
        self.placed = Set::EMPTY;
        for (item, label) in self.masks.items.placed(labels) {
            while self.open.len() <= label {
                self.open.push(HeldBlock { label: self.open.len(), items: Set::EMPTY });
            }
            self.open[label].items.insert(item);
            self.placed.insert(item);
        }
        self.open.retain(|block| !block.items.is_empty());
        self.open.sort_by_key(|block| block.items.len());
        Uncovered {
            items: self.masks.all,
            stage: self.first_stage,
            table_stage: 0,
            allowance: 0,
            open: self.open.len() as u16,
            elements: self.masks.whole[0] as u16,
        }
    }

    pub fn class_of(&self, block: &HeldBlock<W>) -> usize {
        self.slots.classes.of(block.label)
    }

    /// The named groups that a new block could be, or 1. Some are kept for the open blocks.
    pub fn places(&self, from: &Uncovered<W>, stage: Stage) -> u64 {
        let (class, places) = self.slots.taken(from.stage, stage);
        let is_kept = |block: &&HeldBlock<W>| {
            self.class_of(block) == class && !(block.items & from.items).is_empty()
        };
        let has_kept = from.open > 0 && self.slots.classes.has_groups();
        places - if has_kept { self.open.iter().filter(is_kept).count() as u64 } else { 0 }
    }

    /// The edge of a block whose items are all left, if the prefix and the slots allow it. This is
    /// for a state that keeps the items of the open blocks. The edge has no loss yet.
    #[inline]
    pub fn edge(
        &mut self,
        from: &Uncovered<W>,
        block: Set<W>,
        size: u64,
        class: usize,
    ) -> Option<BlockEdge<W>> {
        let held = block & self.placed;
        let mut closes = None;
        if !held.is_empty() {
            let is_it = |open: &HeldBlock<W>| open.items == held && self.class_of(open) == class;
            closes = Some(self.open.iter().position(is_it)? as u16);
        }
        let stage = self.slots.after(from.stage, class, size)?;
        let (elements, open) =
            (u64::from(from.elements) - size, from.open - u16::from(closes.is_some()));
        let fits = self.slots.at(stage).elements.contains(elements)
            && (closes.is_some() || self.places(from, stage) > 0)
            && !(self.is_noncrossing && crosses(block, from.items));
        let next = Uncovered {
            items: from.items - block,
            stage,
            open,
            elements: elements as u16,
            ..*from
        };
        fits.then_some(BlockEdge { next, loss: 0, block: 0, class: class as u16, closes })
    }
}

/// Every earlier block has an item beyond this one's end, so they cross if any lies within it.
fn crosses<const W: usize>(block: Set<W>, left: Set<W>) -> bool {
    let (first, last) = (block.first().unwrap_or(0), block.iter().last().unwrap_or(0));
    !(first..last).all(|item| left.contains(item))
}
