//! Local search: the one part of dpart that is not exact.
//!
//! It moves and swaps items between blocks. A tabu search does so until no restriction is broken, and
//! annealing goes on from there to a better score. What either finds is a partition of the family,
//! but its failure proves nothing. The exact search uses it only as a shortcut.

mod anneal;
mod arrangement;
mod deal;
mod ledger;
mod moves;
mod tabu;

use std::sync::Arc;

pub use anneal::Cooling;
pub use deal::{first_sizes, sizes_of_blocks};
pub use ledger::Scoring;

use crate::family::{Family, Partition, Ranges};
use crate::support::random::Random;
use arrangement::Arrangement;
use moves::Moves;
use tabu::Tabu;

#[derive(Clone)]
pub struct LocalSearch {
    family: Family,
    arrangement: Arrangement,
    moves: Moves,
    tabu: Tabu,
    random: Random,
}

impl LocalSearch {
    fn empty(
        family: &Family,
        rounds: usize,
        scoring: Option<Arc<Scoring>>,
        random: Random,
    ) -> Self {
        let arrangement = Arrangement::new(family, rounds, scoring);
        Self {
            family: family.clone(),
            moves: Moves::new(&arrangement),
            tabu: Tabu::new(&arrangement),
            arrangement,
            random,
        }
    }

    /// Deals the items at random into blocks of at least these sizes.
    pub fn new(family: &Family, sizes: &[usize], rounds: usize, random: Random) -> Self {
        let mut search = Self::empty(family, rounds, None, random);
        (0..rounds).for_each(|round| {
            deal::deal(&mut search.arrangement, round, sizes, &mut search.random)
        });
        search
    }

    /// Starts from partitions of the family, one for each round.
    pub fn from(
        family: &Family,
        partitions: &[Partition],
        scoring: Option<Arc<Scoring>>,
        random: Random,
    ) -> Self {
        let mut search = Self::empty(family, partitions.len(), scoring, random);
        for (round, partition) in partitions.iter().enumerate() {
            let mut blocks = partition.blocks();
            if family.groups.is_none() {
                // The blocks of a shape come largest first.
                blocks.sort_by_key(|block| !block.len());
            }
            let items = family.items();
            for (block, members) in blocks.iter().enumerate() {
                let leaders = members
                    .iter()
                    .filter(|&&member| items.members[items.item_of[member]][0] == member);
                leaders.for_each(|&leader| {
                    search.arrangement.put(round, items.item_of[leader], block)
                });
            }
        }
        search
    }

    pub fn set_ranges(&mut self, ranges: &Ranges) {
        self.arrangement.set_ranges(ranges);
    }

    /// One for each round.
    pub fn partitions(&self) -> Vec<Partition> {
        self.arrangement
            .rounds
            .iter()
            .map(|round| self.family.partition_of_items(&round.block_of))
            .collect()
    }

    /// The meetings too many, and the blocks that fail some test.
    pub fn faults(&self) -> usize {
        self.arrangement.faults()
    }
}
