//! The blocks that are still to be made: how many, and of what sizes.

use rustc_hash::FxHashMap;

use crate::family::{Family, SizeSet, Span};

/// A number of blocks whose sizes lie in a range. The ranges of different slots do not overlap.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Slot {
    sizes: Span,
    /// A `most` of `u64::MAX` does not bind, and stays so.
    blocks: Span,
}

/// What is left after some blocks have been made. The first has none made.
pub type Stage = u32;

/// The stages that have been met, so that a search state needs only a number for one.
#[derive(Clone)]
pub struct Slots {
    allowed: SizeSet,
    stages: Vec<Left>,
    ids: FxHashMap<Vec<Slot>, Stage>,
}

#[derive(Clone)]
pub struct Left {
    slots: Vec<Slot>,
    /// The stage after a block of each slot, once that is known.
    next: Vec<Option<Stage>>,
    /// Over all slots.
    pub sizes: Span,
    pub blocks: Span,
}

impl Slots {
    pub fn new(family: &Family) -> Self {
        let bounds = &family.bounds;
        let slots = match &family.shape {
            Some(shape) => {
                let slot = |run: &[usize]| Slot {
                    sizes: Span::of(run[0], run[0]),
                    blocks: Span::of(run.len(), run.len()),
                };
                shape.chunk_by(|a, b| a == b).map(slot).collect()
            }
            None => {
                let least = if bounds.fewest_binds() { bounds.fewest as u64 } else { 0 };
                let most = if bounds.most_binds() { bounds.most as u64 } else { u64::MAX };
                vec![Slot {
                    sizes: Span::of(bounds.lo, bounds.largest()),
                    blocks: Span { least, most },
                }]
            }
        };
        let mut all =
            Self { allowed: bounds.sizes(), stages: Vec::new(), ids: FxHashMap::default() };
        all.stage_of(slots);
        all
    }

    pub fn at(&self, stage: Stage) -> &Left {
        &self.stages[stage as usize]
    }

    /// The stage after one more block of this size, if that is allowed.
    #[inline]
    pub fn after(&mut self, stage: Stage, size: u64) -> Option<Stage> {
        if !self.allowed.contains(size as usize) {
            return None;
        }
        let left = self.at(stage);
        let slot = left.slots.iter().position(|slot| slot.sizes.contains(size))?;
        Some(left.next[slot].unwrap_or_else(|| self.use_slot(stage, slot)))
    }

    /// False if the gaps keep the blocks that are left from holding so many elements.
    #[inline]
    pub fn may_hold(&self, stage: Stage, elements: u64) -> bool {
        self.allowed.gaps.as_ref().is_none_or(|gaps| {
            let Span { least, most } = self.at(stage).blocks;
            gaps.splits
                .has(elements as usize, least as usize..=most.try_into().unwrap_or(usize::MAX))
        })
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
            let mut sizes = Span { least: u64::MAX, most: 0 };
            let mut blocks = Span { least: 0, most: 0 };
            for slot in slots {
                sizes = Span {
                    least: sizes.least.min(slot.sizes.least),
                    most: sizes.most.max(slot.sizes.most),
                };
                blocks = Span {
                    least: blocks.least + slot.blocks.least,
                    most: blocks.most.saturating_add(slot.blocks.most),
                };
            }
            self.stages.push(Left {
                slots: slots.clone(),
                next: vec![None; slots.len()],
                sizes,
                blocks,
            });
            self.stages.len() as Stage - 1
        })
    }
}
