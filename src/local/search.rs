//! One local search: how it starts, and what can be asked of it. `tabu.rs` and `anneal.rs` move it.

use std::sync::Arc;

use super::arrangement::Arrangement;
use super::deal::deal;
use super::ledger::{Ledger, Scoring};
use super::meetings::Meetings;
use super::moves::{Moves, Spot};
use super::round::NOWHERE;
use super::stints::Stints;
use super::symmetry::Symmetry;
use crate::family::{Family, Partition, Ranges, SizeSet};
use crate::support::random::Random;

#[derive(Clone)]
pub struct LocalSearch {
    pub(super) family: Family,
    pub(super) arrangement: Arrangement,
    pub(super) moves: Moves,
    pub(super) tabu: Tabu,
    pub(super) random: Random,
}

/// What tabu search remembers from move to move.
#[derive(Clone)]
pub struct Tabu {
    /// By round, then item: the block that it last left, and the move until which it stays out.
    pub bans: Vec<(usize, u64)>,
    pub moves: u64,
    pub troubled: Vec<Spot>,
}

impl LocalSearch {
    fn of(family: &Family, arrangement: Arrangement, random: Random) -> Self {
        let bans = vec![(NOWHERE, 0); arrangement.rounds.len() * arrangement.items.len()];
        Self {
            family: family.clone(),
            moves: Moves::new(&arrangement),
            tabu: Tabu { bans, moves: 0, troubled: Vec::new() },
            arrangement,
            random,
        }
    }

    /// The steps of making one with so many rounds of so many blocks, which cannot be stopped
    /// halfway. There is a table of all pairs. Each element looks at each block, and then meets
    /// those of its own. Where repeats are barred, each repeat of the first deal is entered in
    /// every round.
    pub fn setup_steps(family: &Family, rounds: usize, blocks: usize) -> u64 {
        let (n, rounds, blocks) = (family.elements() as u64, rounds as u64, blocks as u64);
        let size = n.div_ceil(blocks.max(1)).saturating_sub(1);
        let meetings =
            if rounds > 1 || family.past.allows_repeats { rounds * n * size / 2 } else { 0 };
        let repeats = if family.past.allows_repeats {
            0
        } else {
            meetings * meetings.min(n * n) / (n * n).max(1)
        };
        2 * n * n + rounds * n * (60 + blocks) + 8 * meetings + 2 * repeats * rounds
    }

    /// The steps of starting [from](Self::from) these partitions.
    pub fn steps_to_start_from(family: &Family, partitions: &[Partition]) -> u64 {
        let blocks: usize = partitions.iter().map(Partition::block_count).sum();
        let (n, rounds, blocks) = (family.elements(), partitions.len(), blocks / partitions.len());
        // There is no deal, so no element looks at the blocks.
        Self::setup_steps(family, rounds, blocks) - (rounds * n * blocks) as u64
    }

    /// Deals the items at random into blocks of at least these sizes.
    pub fn new(family: &Family, sizes: &[usize], rounds: usize, random: Random) -> Self {
        Self::of(family, Arrangement::new(family, rounds), random).dealt(sizes)
    }

    /// Deals the base rounds of a symmetry. The family must have a shape, and no other restriction.
    pub fn under(symmetry: &Symmetry, family: &Family, rounds: usize, random: Random) -> Self {
        let mut arrangement = Arrangement::new(family, rounds);
        (arrangement.meetings, arrangement.has_profiles) = (Meetings::under(symmetry), false);
        Self::of(family, arrangement, random).dealt(&family.evenest_sizes())
    }

    fn dealt(mut self, sizes: &[usize]) -> Self {
        for round in 0..self.arrangement.rounds.len() {
            deal(&mut self.arrangement, round, sizes, &mut self.random);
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
                for &member in members {
                    let item = items.item_of[member];
                    if items.members[item][0] == member {
                        search.arrangement.put(round, item, block);
                    }
                }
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

    /// From now on it counts the stints in blocks of the `rare` size. Each block must have that
    /// size or the `common` one, and will keep to the two.
    pub fn share_stints(&mut self, rare: usize, common: usize) {
        let arrangement = &mut self.arrangement;
        for sizes in &mut arrangement.sizes {
            let both = [rare.min(common), rare.max(common)].into_iter();
            let kept = Vec::from_iter(both.filter(|&size| sizes.contains(size)));
            *sizes = SizeSet::of(&kept, self.family.elements()).expect("it has one of the two");
        }
        arrangement.stints =
            Some(Stints::new(&self.family, &arrangement.items, rare, &arrangement.rounds));
        arrangement.has_profiles = false;
    }

    /// The repeats of stints that the rounds add.
    pub fn repeated_stints(&self) -> u64 {
        self.arrangement.stints.as_ref().map_or(0, |stints| stints.repeats as u64)
    }

    pub fn allow_repeated_stints(&mut self, allowed: u64) {
        self.arrangement.stints.iter_mut().for_each(|stints| stints.allowed = allowed as i64);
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
