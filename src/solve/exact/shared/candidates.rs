//! The blocks that the restrictions allow, each judged by itself.

use std::sync::Arc;

use num_bigint::BigUint;

use super::block::Block;
use super::masks::Masks;
use super::set::Set;
use super::slots::{Slot, Slots};
use crate::enumerate::Span;
use crate::problem::{Constraint, Family, Ranges};
use crate::support::integers::Binomials;
use crate::support::run::{NotDone, Work};

/// The steps of testing a block, and more for each of its items in each dimension.
const TEST_STEPS: u64 = 20;
const AMOUNT_STEPS: u64 = 3;

/// The tests that a block must pass to be in some slot of the first stage.
pub struct Admission<const W: usize> {
    pub masks: Arc<Masks<W>>,
    pub slots: Vec<Slot>,
    /// By slot and size: whether the other blocks could then hold the rest of the set.
    fits: Vec<Vec<bool>>,
    ranges: Ranges,
}

impl<const W: usize> Admission<W> {
    pub fn new(family: &Family) -> Self {
        let (mut all, n) = (Slots::new(family), family.elements() as u64);
        let first = all.first_within(&family.ranges);
        let slots = all.at(first).slots.clone();
        let mut fits = |slot: &Slot, size: u64| {
            let next = slot.sizes.contains(size).then(|| all.after(first, slot.class, size));
            next.flatten().is_some_and(|next| all.may_be_filled_by(next, n - size))
        };
        let fits =
            slots.iter().map(|slot| (0..=n).map(|size| fits(slot, size)).collect()).collect();
        let masks = Arc::new(Masks::new(family, &all.classes));
        Self { masks, slots, fits, ranges: family.ranges.clone() }
    }

    #[inline]
    pub fn fits(&self, slot: usize, size: usize) -> bool {
        self.fits[slot][size]
    }

    /// Whether a block can fail any test but that of its size.
    pub fn has_more_than_sizes(&self) -> bool {
        let constraints = &self.masks.constraints;
        !constraints.clusters.is_empty()
            || !constraints.categories.is_empty()
            || !constraints.measures.is_empty()
            || !constraints.pins.is_empty()
            || !constraints.graph.is_empty()
    }

    pub fn steps(&self, size: usize) -> u64 {
        let dimensions = self.slots.len() * self.masks.items.dimensions;
        TEST_STEPS + AMOUNT_STEPS * (size * (dimensions + W)) as u64
    }

    /// Every test but that of a list.
    pub fn admits(&self, slot: usize, block: Set<W>) -> bool {
        let (masks, class) = (&self.masks, self.slots[slot].class);
        let total = |dimension| block.iter().map(|item| masks.items.amounts(item)[dimension]).sum();
        let size: u64 = total(0);
        let mut measures = (1..).zip(&*masks.items.measures).zip(self.ranges.of(class));
        self.fits(slot, size as usize)
            && (block - masks.of_class[class]).is_empty()
            && block.iter().all(|item| (block - masks.partners[item]).len() == 1)
            && measures.all(|((at, measure), &range)| measure.miss(total(at), size, range) == 0)
            && masks.connects(block)
    }

    /// The items of the block at this place in the family's list, unless it splits one.
    pub fn listed(&self, place: usize) -> Option<Set<W>> {
        let (items, members) =
            (&self.masks.items, self.masks.constraints.listed.list()?.get(place));
        let block: Set<W> = members.clone().map(|member| items.item_of[member]).collect();
        let is_whole =
            !items.has_clusters() || items.elements_of(block.iter()).count() == members.len();
        is_whole.then_some(block)
    }

    /// The slots that admit a block.
    pub fn slots_of(&self, block: Set<W>) -> impl Iterator<Item = usize> {
        (0..self.slots.len()).filter(move |&slot| self.admits(slot, block))
    }
}

/// Goes through the blocks that some slot admits. Each stands for all that have as many items of
/// each profile.
pub struct Candidates<const W: usize> {
    pub admission: Arc<Admission<W>>,
    place: NextCandidate<W>,
}

enum NextCandidate<const W: usize> {
    /// The next of the family's list.
    Listed(usize),
    Filled(Block<W>),
}

impl<const W: usize> Candidates<W> {
    pub fn new(admission: Arc<Admission<W>>) -> Self {
        let Admission { masks, slots, ranges, .. } = &*admission;
        if masks.constraints.listed.list().is_some() {
            return Self { admission, place: NextCandidate::Listed(0) };
        }
        let mut block = Block::new(masks.items.dimensions);
        let sizes = slots.iter().fold(Span::NONE, |sizes, slot| sizes.or(slot.sizes));
        block.wanted = [&[sizes], ranges.of_any()].concat();
        block.left = masks.all;
        block.held = masks.tests_members().then_some(Set::EMPTY);
        block.start(masks, masks.all);
        Self { admission, place: NextCandidate::Filled(block) }
    }

    /// How many blocks the last one stands for.
    pub fn ways(&self, binomials: &mut Binomials) -> BigUint {
        let NextCandidate::Filled(block) = &self.place else {
            return 1u32.into();
        };
        block.ways().map(BigUint::from).unwrap_or_else(|| {
            let choices = block.choices(&self.admission.masks);
            choices.fold(1u32.into(), |ways, (among, picked)| ways * binomials.get(among, picked))
        })
    }

    pub fn next(&mut self, work: &mut Work) -> Result<Option<Set<W>>, NotDone> {
        let (admission, masks) = (&*self.admission, &*self.admission.masks);
        loop {
            let block = match &mut self.place {
                NextCandidate::Listed(place) => {
                    if masks.constraints.listed.list().is_none_or(|list| *place == list.len()) {
                        return Ok(None);
                    }
                    *place += 1;
                    admission.listed(*place - 1)
                }
                NextCandidate::Filled(block) => {
                    if !block.advance(masks, work)? {
                        return Ok(None);
                    }
                    Some(masks.all - block.left)
                }
            };
            // Nothing may be lost if the work ends here, so the block is given all the same.
            work.charge(admission.steps(block.map_or(0, |block| block.len())));
            if block.is_some_and(|block| admission.slots_of(block).next().is_some()) {
                return Ok(block);
            }
        }
    }
}
