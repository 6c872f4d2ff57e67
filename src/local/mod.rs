//! Local search: the one part of dpart that is not exact.
//!
//! It moves and swaps items between blocks. A tabu search does so until no restriction is broken,
//! and annealing goes on from there to a better score. What either finds is a partition of the
//! family, but its failure proves nothing. The exact search uses it only as a shortcut.

mod anneal;
mod arrangement;
mod deal;
mod ledger;
mod meetings;
mod moves;
mod recombine;
mod symmetry;
mod tabu;
mod turns;

use std::sync::Arc;

pub use anneal::Cooling;
pub use deal::{first_sizes, sizes_of_blocks};
pub use ledger::Scoring;
pub use symmetry::Symmetry;

use crate::family::{Family, Partition, Ranges, SizeSet};
use crate::support::random::Random;
use arrangement::Arrangement;
use ledger::Ledger;
use meetings::Meetings;
use moves::Moves;
use tabu::Tabu;
use turns::Turns;

#[derive(Clone)]
pub struct LocalSearch {
    family: Family,
    arrangement: Arrangement,
    moves: Moves,
    tabu: Tabu,
    random: Random,
}

impl LocalSearch {
    fn of(family: &Family, arrangement: Arrangement, random: Random) -> Self {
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
        Self::of(family, Arrangement::new(family, rounds), random).dealt(sizes)
    }

    /// The same for base rounds. The family must have a shape, and no other restriction.
    pub fn under(symmetry: &Symmetry, family: &Family, rounds: usize, random: Random) -> Self {
        let mut arrangement = Arrangement::new(family, rounds);
        (arrangement.meetings, arrangement.has_kinds) = (Meetings::under(symmetry), false);
        Self::of(family, arrangement, random).dealt(&family.evenest_sizes())
    }

    fn dealt(mut self, sizes: &[usize]) -> Self {
        for round in 0..self.arrangement.rounds.len() {
            deal::deal(&mut self.arrangement, round, sizes, &mut self.random);
        }
        self
    }

    /// Starts from partitions of the family, one for each round.
    pub fn from(
        family: &Family,
        partitions: &[Partition],
        scoring: Option<Arc<Scoring>>,
        random: Random,
    ) -> Self {
        let mut arrangement = Arrangement::new(family, partitions.len());
        arrangement.ledger = scoring.map(|scoring| Ledger::new(scoring, arrangement.sizes.len()));
        let mut search = Self::of(family, arrangement, random);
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

    /// From now on more repeats than `allowed` are faults. It counts only those that the rounds
    /// add.
    pub fn allow_repeats(&mut self, allowed: u64) {
        self.arrangement.allowed_repeats = Some(allowed);
    }

    pub fn repeats(&self) -> u64 {
        self.arrangement.meetings.repeats
    }

    /// From now on it counts the turns in blocks of the `rare` size. Each block must have that size
    /// or the `common` one, and will keep to the two.
    pub fn share_turns(&mut self, rare: usize, common: usize) {
        let arrangement = &mut self.arrangement;
        for sizes in &mut arrangement.sizes {
            let both = [rare.min(common), rare.max(common)].into_iter();
            let kept = Vec::from_iter(both.filter(|&size| sizes.contains(size)));
            *sizes = SizeSet::of(&kept, self.family.elements()).expect("it has one of the two");
        }
        arrangement.turns =
            Some(Turns::new(&self.family, &arrangement.items, rare, &arrangement.rounds));
        arrangement.has_kinds = false;
    }

    /// The repeats of turns that the rounds add.
    pub fn repeated_turns(&self) -> u64 {
        self.arrangement.turns.as_ref().map_or(0, |turns| turns.repeats as u64)
    }

    pub fn allow_repeated_turns(&mut self, allowed: u64) {
        self.arrangement.turns.iter_mut().for_each(|turns| turns.allowed = allowed as i64);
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

    /// The repeats too many, and the blocks that fail some test.
    pub fn faults(&self) -> usize {
        self.arrangement.faults()
    }
}

#[cfg(test)]
mod tests;
