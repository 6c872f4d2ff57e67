//! The best valid arrangement that a search has met.

use super::arrangement::Arrangement;
use crate::enumerate::Partition;
use crate::problem::{Family, Items};

/// It is renewed from the arrangement's list of what has moved, so a gain costs no more than its moves.
pub struct BestSoFar {
    pub score: f64,
    /// By round, then item.
    blocks: Vec<Vec<usize>>,
}

impl BestSoFar {
    /// The arrangement must be valid.
    pub fn new(arrangement: &mut Arrangement) -> Self {
        arrangement.moved.clear();
        let blocks = arrangement.rounds.iter().map(|round| round.block_of.clone()).collect();
        Self { score: arrangement.score(), blocks }
    }

    /// Takes the arrangement if it is valid and better.
    #[inline]
    pub fn consider(&mut self, arrangement: &mut Arrangement) {
        if arrangement.faults() == 0 && arrangement.score() > self.score {
            for &(round, item) in &arrangement.moved.list {
                self.blocks[round][item] = arrangement.rounds[round].block_of[item];
            }
            arrangement.moved.clear();
            self.score = arrangement.score();
        }
    }

    /// Makes the arrangement this one again. The result is the work done, in steps.
    pub fn restore(&self, arrangement: &mut Arrangement) -> u64 {
        let moved = arrangement.moved.list.clone();
        for &(round, item) in &moved {
            arrangement.put(round, item, self.blocks[round][item]);
        }
        arrangement.moved.clear();
        200 * moved.len() as u64
    }

    /// One for each round.
    pub fn partitions(&self, family: &Family, items: &Items) -> Vec<Partition> {
        self.blocks.iter().map(|blocks| family.partition_of(items, blocks)).collect()
    }
}
