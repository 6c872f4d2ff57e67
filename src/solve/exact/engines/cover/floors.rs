//! The least loss that the blocks still to be made must have, judged by their slots alone.

use super::problem::{CoverProblem, NEVER};
use crate::problem::PricedBlock;
use crate::solve::exact::shared::slots::{Slot, Slots, Stage};

#[derive(Clone)]
pub struct Floors {
    /// The slots of the first stage, with the least loss of a block in each.
    least_losses: Vec<(Slot, i128)>,
    by_stage: Vec<i128>,
}

impl Floors {
    /// Also gives each block's reduced cost, which is its loss above the least in its slot. A block
    /// that is in no slot has none.
    pub fn new<const W: usize>(
        problem: &CoverProblem<W>,
        blocks: &[PricedBlock],
        loss: impl Fn(&PricedBlock) -> i128,
    ) -> (Self, Vec<Option<i128>>) {
        let slots = &problem.slots.at(problem.first_stage).slots;
        let mut least_losses = Vec::from_iter(slots.iter().map(|&slot| (slot, NEVER)));
        let slot_of = Vec::from_iter(blocks.iter().map(|block| {
            let size = block.size(&problem.masks.items);
            let slot = slots
                .iter()
                .position(|slot| slot.class == block.class && slot.sizes.contains(size))?;
            least_losses[slot].1 = least_losses[slot].1.min(loss(block));
            Some(slot)
        }));
        let reduced_costs = blocks.iter().zip(slot_of);
        let reduced_costs =
            reduced_costs.map(|(block, slot)| Some(loss(block) - least_losses[slot?].1)).collect();
        (Self { least_losses, by_stage: Vec::new() }, reduced_costs)
    }

    #[inline]
    pub fn at(&mut self, stage: Stage, slots: &Slots) -> i128 {
        while self.by_stage.len() <= stage as usize {
            let left = &slots.at(self.by_stage.len() as Stage).slots;
            let floor = left.iter().map(|slot| self.of_slot(slot)).sum::<i128>();
            self.by_stage.push(floor.min(NEVER));
        }
        self.by_stage[stage as usize]
    }

    fn of_slot(&self, slot: &Slot) -> i128 {
        let is_own =
            |(first, _): &&(Slot, _)| (first.class, first.sizes) == (slot.class, slot.sizes);
        let loss = self.least_losses.iter().find(is_own).map_or(0, |(_, loss)| *loss);
        let blocks =
            if loss < 0 { slot.blocks.most.min(u16::MAX.into()) } else { slot.blocks.least };
        loss * i128::from(blocks)
    }
}
