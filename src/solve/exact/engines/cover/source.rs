//! Where the blocks of a cover come from.

use super::choices::ListSource;
use super::descent::TrieSource;
use super::floors::Floors;
use super::problem::{BlockEdge, CoverProblem, EdgeBatch, Uncovered};
use super::scan::TableSource;
use super::trie::{Trie, order};
use crate::problem::{Constraint, Family, PricedBlock};

#[derive(Clone)]
pub enum BlockSource<const W: usize> {
    /// For blocks that stand for many, and that leave every item many choices.
    Trie(TrieSource, Floors),
    /// For blocks that a caller has chosen, which may leave some item few.
    List(ListSource<W>, Floors),
    Table(TableSource),
}

impl<const W: usize> BlockSource<W> {
    pub fn of_blocks(family: &Family, problem: &CoverProblem<W>, blocks: &[PricedBlock]) -> Self {
        let (floors, reduced_costs) = Floors::new(problem, blocks, |block| block.loss);
        let masks = &problem.masks;
        let order = order(blocks, masks.profiles_in(masks.all).collect(), masks.items.len());
        if family.constraints.listed.is_empty() && !family.is_noncrossing {
            Self::Trie(
                TrieSource::new(Trie::new(blocks, &reduced_costs, order, masks.items.len())),
                floors,
            )
        } else {
            Self::List(ListSource::new(blocks, &reduced_costs, order, &masks.items), floors)
        }
    }

    /// Opens the blocks of a prefix. Also returns the steps.
    pub fn start(&mut self, problem: &mut CoverProblem<W>, labels: &[u32]) -> (Uncovered<W>, u64) {
        let (mut state, mut steps) = (problem.open(labels), 10 * labels.len() as u64);
        match self {
            Self::Trie(trie, _) => trie.start(problem, &mut state),
            Self::List(list, _) => steps += list.start(problem, labels),
            Self::Table(_) => {}
        }
        (state, steps)
    }

    /// No completion has less loss.
    #[inline]
    pub fn floor(&mut self, problem: &CoverProblem<W>, state: &Uncovered<W>) -> i128 {
        match self {
            Self::Trie(_, floors) | Self::List(_, floors) => floors.at(state.stage, &problem.slots),
            Self::Table(table) => table.floor(state),
        }
    }

    /// The item that the next block is made around, where that block stands for others too.
    pub fn pivot(&self, problem: &CoverProblem<W>, state: &Uncovered<W>) -> Option<usize> {
        match self {
            Self::Trie(trie, _) if state.open == 0 => {
                Some(trie.pivot(&problem.masks, state.items).1)
            }
            Self::Table(_) => state.items.iter().last(),
            _ => None,
        }
    }

    /// Pushes a batch of the blocks that can come next within the budget.
    #[inline]
    pub fn push_edges(
        &mut self,
        problem: &mut CoverProblem<W>,
        state: Uncovered<W>,
        (budget, from): (i128, u64),
        edges: &mut Vec<BlockEdge<W>>,
    ) -> EdgeBatch {
        let floor = self.floor(problem, &state);
        let batch = match self {
            Self::Trie(trie, _) => trie.push_edges(problem, state, budget - floor, edges),
            Self::List(list, _) => list.push_edges(problem, state, budget - floor, edges),
            Self::Table(table) => return table.push_edges(problem, state, (budget, from), edges),
        };
        EdgeBatch { passed_over: floor + batch.passed_over, ..batch }
    }
}
