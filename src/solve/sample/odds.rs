//! Tells when rejection is hopeless, long before its budget would.
//!
//! Suppose that a share f of the blocks in the proposals pass by themselves. If they did so
//! independently, at most fᵏ of the proposals with k blocks would pass. But one good block does
//! help the next, so only half of them are reckoned with, which errs far towards going on.

use crate::enumerate::{Classes, Partition};
use crate::problem::Family;

/// So many more blocks are taken to have passed, in case chance has been unkind.
const BENEFIT: f64 = 10.0;

pub struct Odds<'a> {
    family: &'a Family,
    classes: Classes,
    blocks: usize,
    passed: usize,
    fewest_blocks: usize,
}

impl<'a> Odds<'a> {
    pub fn new(family: &'a Family) -> Self {
        Self { family, classes: family.classes(), blocks: 0, passed: 0, fewest_blocks: usize::MAX }
    }

    pub fn add(&mut self, proposal: &Partition) {
        let blocks = proposal.blocks();
        self.passed +=
            (0..blocks.len()).filter(|&label| self.passes(label, &blocks[label])).count();
        self.blocks += blocks.len();
        self.fewest_blocks = self.fewest_blocks.min(blocks.len());
    }

    /// The share of the proposals that pass, or more.
    pub fn at_best(&self) -> f64 {
        let share = ((self.passed as f64 + BENEFIT) / self.blocks as f64).min(1.0);
        // The system's own power may differ from one platform to the next.
        (0..self.fewest_blocks / 2).fold(1.0, |odds, _| odds * share)
    }

    /// A test that is left out here only makes the odds seem better.
    fn passes(&self, label: usize, members: &[usize]) -> bool {
        let (items, constraints) = (self.family.items(), &self.family.constraints);
        let ranges = self.family.around_windows().of(self.classes.of(label));
        let is_at_home = |&member: &usize| {
            let item = items.item_of[member];
            constraints.pins.allow(member, label)
                && members.binary_search(&items.members[item][0]).is_ok()
                && !members.iter().any(|&other| items.are_rivals(item, items.item_of[other]))
        };
        items.measures.iter().zip(ranges).all(|(measure, &range)| {
            measure.miss(measure.amount_of(members), members.len() as u64, range) == 0
        }) && members.iter().all(is_at_home)
            && constraints.graph.connects(members.iter().copied())
            && constraints.listed.has(members.iter().copied())
    }
}
