//! One local search: how it starts, and what can be asked of it. `tabu.rs` and `anneal.rs` move it.

use super::arrangement::Arrangement;
use super::deal::{allowed_block, deal, deal_evenly};
use super::ledger::Ledger;
use super::meetings::Meetings;
use super::moves::{Moves, Spot};
use super::round::NOWHERE;
use super::stints::Stints;
use super::symmetry::Symmetry;
use crate::enumerate::{Partition, SizeSet};
use crate::problem::{Family, Ranges};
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
    fn of(family: &Family, arrangement: Arrangement, mut random: Random) -> Self {
        let (moves, bans) = if family.kind.is_large() {
            (Moves::sampled(&arrangement, Random::new(random.word(), 0)), Vec::new())
        } else {
            let places = arrangement.rounds.len() * arrangement.items.len();
            (Moves::all(&arrangement), vec![(NOWHERE, 0); places])
        };
        Self {
            family: family.clone(),
            moves,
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
        if family.kind.is_large() {
            return Self::setup_steps_of_large_set(family);
        }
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

    fn setup_steps_of_large_set(family: &Family) -> u64 {
        let (constraints, n) = (&family.constraints, family.elements());
        let (width, links) = family.terms().map_or((0, 0), |terms| {
            (
                terms.squares.as_ref().map_or(0, |squares| squares.width()),
                terms.links.entries().len(),
            )
        });
        let memberships = constraints.categories.members.entries().len();
        (n * (300 + 30 * constraints.measures.0.len() + 8 * width) + 40 * (links + memberships))
            as u64
    }

    /// The steps of starting [from](Self::from) these partitions.
    pub fn steps_to_start_from(family: &Family, partitions: &[Partition]) -> u64 {
        if family.kind.is_large() {
            return Self::setup_steps_of_large_set(family);
        }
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
        if self.family.kind.is_large() {
            let blocks = deal_evenly(&self.family, sizes, &mut self.random);
            blocks
                .into_iter()
                .enumerate()
                .for_each(|(item, block)| self.arrangement.put(0, item, block));
            return self;
        }
        for round in 0..self.arrangement.rounds.len() {
            deal(&mut self.arrangement, round, sizes, &mut self.random);
        }
        self
    }

    /// Starts from partitions, one for each round, and an empty ledger. They must not have more blocks
    /// than the family allows, but may break its other restrictions. An item goes where its first
    /// member is, if its pins let it.
    pub fn from(
        family: &Family,
        partitions: &[Partition],
        ledger: Option<Ledger>,
        random: Random,
    ) -> Self {
        let mut arrangement = Arrangement::new(family, partitions.len());
        arrangement.ledger = ledger;
        let mut search = Self::of(family, arrangement, random);
        for (round, partition) in partitions.iter().enumerate() {
            let mut numbers = Vec::from_iter(0..partition.block_count());
            if family.sizes.groups.is_none() {
                // The blocks of a shape come largest first.
                let mut sizes = vec![0usize; numbers.len()];
                partition.labels().iter().for_each(|&label| sizes[label as usize] += 1);
                let mut labels = numbers.clone();
                labels.sort_by_key(|&label| !sizes[label]);
                labels.into_iter().enumerate().for_each(|(block, label)| numbers[label] = block);
            }
            for (item, members) in family.items().members.iter().enumerate() {
                let block = numbers[partition.labels()[members[0]] as usize];
                let block = allowed_block(family, members[0], block, &mut search.random);
                search.arrangement.put(round, item, block);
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
