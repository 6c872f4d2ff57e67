//! The blocks that are still to be made: how many, and of what sizes.

use rustc_hash::FxHashMap;

use crate::enumerate::{Classes, SizeSet, Span};
use crate::problem::{Family, Ranges};

/// A number of blocks whose sizes lie in a range. The ranges of the slots of one class do not
/// overlap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Slot {
    pub class: usize,
    pub sizes: Span,
    /// How many blocks it may still take that are not empty. A `most` of `u64::MAX` does not bind,
    /// and stays so.
    pub blocks: Span,
}

/// What is left after some blocks have been made. The first has none made.
pub type Stage = u32;

/// The stages that have been met, so that a search state needs only a number for one.
#[derive(Clone)]
pub struct Slots {
    pub classes: Classes,
    /// Whether [`Self::may_hold`] can tell more than the hull of the sizes does.
    are_uneven: bool,
    stages: Vec<Left>,
    ids: FxHashMap<Vec<Slot>, Stage>,
}

#[derive(Clone)]
pub struct Left {
    pub slots: Vec<Slot>,
    /// The stage after a block of each slot, once that is known.
    next: Vec<Option<Stage>>,
    /// Over all slots.
    pub sizes: Span,
    pub blocks: Span,
    pub elements: Span,
}

impl Slots {
    pub fn new(family: &Family) -> Self {
        let classes = family.classes();
        let first = first_slots(family, &classes);
        let mut all = Self {
            are_uneven: classes.len() > 1 || classes.have_gaps(),
            classes,
            stages: Vec::new(),
            ids: FxHashMap::default(),
        };
        all.stage_of(first);
        all
    }

    pub fn at(&self, stage: Stage) -> &Left {
        &self.stages[stage as usize]
    }

    /// The stage after one more block of this class and size, if that is allowed.
    #[inline]
    pub fn after(&mut self, stage: Stage, class: usize, size: u64) -> Option<Stage> {
        if self.are_uneven && !self.classes.sizes[class].contains(size as usize) {
            return None;
        }
        let left = self.at(stage);
        let slot =
            left.slots.iter().position(|slot| slot.class == class && slot.sizes.contains(size))?;
        Some(left.next[slot].unwrap_or_else(|| self.use_slot(stage, slot)))
    }

    /// The stage after a block of the slot that has the class and the sizes of this one.
    pub fn after_slot(&mut self, stage: Stage, like: &Slot) -> Option<Stage> {
        let is_it = |slot: &Slot| (slot.class, slot.sizes) == (like.class, like.sizes);
        let slot = self.at(stage).slots.iter().position(is_it)?;
        Some(self.at(stage).next[slot].unwrap_or_else(|| self.use_slot(stage, slot)))
    }

    /// The class of the block that leads from one stage to the next, and how many places there were
    /// for it. That is 1, unless they are named groups.
    #[inline]
    pub fn taken(&self, stage: Stage, next: Stage) -> (usize, u64) {
        if !self.classes.has_groups() {
            return (0, 1);
        }
        let left = self.at(stage);
        let slot = left.next.iter().position(|&after| after == Some(next));
        let slot = left.slots[slot.expect("one of its slots has led there")];
        (slot.class, slot.blocks.most)
    }

    /// False if the blocks that are left plainly cannot hold so many elements.
    #[inline]
    pub fn may_hold(&self, stage: Stage, elements: u64) -> bool {
        if !self.are_uneven {
            return true;
        }
        let left = self.at(stage);
        match (&self.classes.sizes[..], left.blocks) {
            ([SizeSet { gaps: Some(gaps), .. }], Span { least, most }) => {
                gaps.splits.has(elements as usize, least as usize..=most.min(elements) as usize)
            }
            _ => left.elements.contains(elements),
        }
    }

    /// As [`Self::may_hold`], and by the hull of the sizes too.
    pub fn may_be_filled_by(&self, stage: Stage, elements: u64) -> bool {
        let left = self.at(stage);
        let blocks = left.sizes.shares_of(Span { least: elements, most: elements });
        left.elements.contains(elements)
            && (elements == 0
                || !left.blocks.and(blocks).is_empty() && self.may_hold(stage, elements))
    }

    /// The first stage, for exactly so many blocks. There must be neither groups nor a shape.
    pub fn with_blocks(&mut self, blocks: usize) -> Stage {
        let slot = Slot { blocks: Span::of(blocks, blocks), ..self.at(0).slots[0] };
        self.stage_of(vec![slot])
    }

    /// The first stage, with no group left empty that the ranges do not allow to be.
    pub fn first_within(&mut self, ranges: &Ranges) -> Stage {
        let must_be_filled = |class: usize| ranges.of(class).iter().any(|range| !range.contains(0));
        if !self.classes.has_groups() {
            return 0;
        }
        let mut slots = self.at(0).slots.clone();
        for slot in slots.iter_mut().filter(|slot| must_be_filled(slot.class)) {
            slot.blocks.least = slot.blocks.most;
        }
        self.stage_of(slots)
    }

    /// A stage like `stage`, with at most so many blocks in a slot that had no such bound.
    pub fn with_at_most(&mut self, stage: Stage, blocks: usize) -> Stage {
        let mut slots = self.at(stage).slots.clone();
        slots.iter_mut().for_each(|slot| slot.blocks.most = slot.blocks.most.min(blocks as u64));
        self.stage_of(slots)
    }

    pub fn bytes(&self) -> usize {
        let slot_bytes = 2 * size_of::<Slot>() + size_of::<Option<Stage>>();
        self.stages.len() * (2 * size_of::<Left>() + self.at(0).slots.len() * slot_bytes)
    }

    /// Keeps only the first stage.
    pub fn forget(&mut self) {
        let first = std::mem::take(&mut self.stages).swap_remove(0);
        self.ids = FxHashMap::default();
        self.stage_of(first.slots);
    }

    #[cold]
    fn use_slot(&mut self, stage: Stage, slot: usize) -> Stage {
        let mut slots = self.at(stage).slots.clone();
        let blocks = &mut slots[slot].blocks;
        blocks.least = blocks.least.saturating_sub(1);
        blocks.most -= u64::from(blocks.most != u64::MAX);
        let next = self.stage_of(slots);
        self.stages[stage as usize].next[slot] = Some(next);
        next
    }

    fn stage_of(&mut self, mut slots: Vec<Slot>) -> Stage {
        slots.retain(|slot| slot.blocks.most > 0);
        *self.ids.entry(slots).or_insert_with_key(|slots| {
            self.stages.push(Left::new(slots.clone()));
            self.stages.len() as Stage - 1
        })
    }
}

impl Left {
    fn new(slots: Vec<Slot>) -> Self {
        let mut sizes = Span { least: u64::MAX, most: 0 };
        let mut blocks = Span { least: 0, most: 0 };
        let mut elements = blocks;
        for slot in &slots {
            sizes.least = sizes.least.min(slot.sizes.least);
            sizes.most = sizes.most.max(slot.sizes.most);
            blocks.least += slot.blocks.least;
            blocks.most = blocks.most.saturating_add(slot.blocks.most);
            elements.least += slot.blocks.least * slot.sizes.least;
            elements.most =
                elements.most.saturating_add(slot.blocks.most.saturating_mul(slot.sizes.most));
        }
        Self { next: vec![None; slots.len()], slots, sizes, blocks, elements }
    }
}

fn first_slots(family: &Family, classes: &Classes) -> Vec<Slot> {
    let bounds = &family.sizes.bounds;
    if classes.has_groups() {
        let slot = |(class, groups): (usize, &Vec<usize>)| {
            let SizeSet { lo, hi, .. } = classes.sizes[class];
            let blocks = Span::of(if lo == 0 { 0 } else { groups.len() }, groups.len());
            let least = (1 + classes.sizes[class].need(1)).min(hi + 1);
            Slot { class, sizes: Span::of(least, hi.min(bounds.largest())), blocks }
        };
        return classes.groups().iter().enumerate().map(slot).collect();
    }
    if let Some(shape) = &family.sizes.shape {
        let slot = |run: &[usize]| Slot {
            class: 0,
            sizes: Span::of(run[0], run[0]),
            blocks: Span::of(run.len(), run.len()),
        };
        return shape.chunk_by(|a, b| a == b).map(slot).collect();
    }
    let least = if bounds.fewest_binds() { bounds.fewest as u64 } else { 0 };
    let most = if bounds.most_binds() { bounds.most as u64 } else { u64::MAX };
    vec![Slot {
        class: 0,
        sizes: Span::of(bounds.lo, bounds.largest()),
        blocks: Span { least, most },
    }]
}
