//! What the earlier aims of an objective still allow. A cover is best by those only if its blocks' losses by
//! each stay within that aim's budget, so what is left of those budgets is part of its state.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::floors::Floors;
use super::problem::{BlockEdge, CoverProblem};
use crate::problem::{HeldScore, PricedBlock};
use crate::solve::exact::shared::slots::Slots;

/// By aim.
type Budgets = SmallVec<[i128; 2]>;

#[derive(Clone)]
pub struct Allowances {
    /// By block.
    losses: Arc<[Box<[i128]>]>,
    /// By aim.
    floors: Vec<Floors>,
    /// Those that have occurred, by their numbers. The first is that of the whole set.
    left: Vec<Budgets>,
    numbers: FxHashMap<Budgets, u32>,
}

impl Allowances {
    pub fn new<const W: usize>(
        problem: &CoverProblem<W>,
        blocks: &[PricedBlock],
        held: &[HeldScore],
    ) -> Self {
        let floors = |aim: usize| Floors::new(problem, blocks, |block| block.held_losses[aim]).0;
        let whole = Budgets::from_iter(held.iter().map(|aim| aim.most_loss));
        Self {
            losses: blocks.iter().map(|block| block.held_losses.clone()).collect(),
            floors: (0..held.len()).map(floors).collect(),
            numbers: FxHashMap::from_iter([(whole.clone(), 0)]),
            left: vec![whole],
        }
    }

    /// The number of what is left after a block, unless that is too little for the blocks to come.
    pub fn after<const W: usize>(
        &mut self,
        before: u32,
        edge: &BlockEdge<W>,
        slots: &Slots,
    ) -> Option<u32> {
        let mut left = self.left[before as usize].clone();
        let losses = &self.losses[edge.block as usize];
        for ((left, loss), floors) in left.iter_mut().zip(losses).zip(&mut self.floors) {
            *left -= loss;
            if *left < if edge.next.elements == 0 { 0 } else { floors.at(edge.next.stage, slots) } {
                return None;
            }
        }
        Some(*self.numbers.entry(left).or_insert_with_key(|left| {
            self.left.push(left.clone());
            self.left.len() as u32 - 1
        }))
    }
}
