//! One local search: how it starts, and what can be asked of it. `repair.rs` and `anneal.rs` move it.

use std::sync::Arc;

use super::arrangement::Arrangement;
use super::deal::{allowed_block, deal};
use super::held::HeldAim;
use super::ledger::{BlockSums, Ledger};
use super::meetings::Meetings;
use super::moves::{Moves, Spot};
use super::odd_turns::OddTurns;
use super::symmetry::Symmetry;
use crate::enumerate::{Partition, SizeSet};
use crate::problem::{Aim, Constraint, Family, Items, Ranges};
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
#[derive(Clone, Default)]
pub struct Tabu {
    /// By round, then item: the block that it last left, and the move until which it stays out.
    pub bans: Vec<(usize, u64)>,
    pub moves: u64,
    pub troubled: Vec<Spot>,
}

/// In a set of so many elements, it takes about as long to try every move of one as to try a sample.
const FEW_ELEMENTS: usize = 400;
/// One score or category of an item costs a sample about as much as so many entries of a table.
const ENTRIES_A_LINK: usize = 48;

/// Whether a search keeps tables of all pairs, and tries every move of an item. That pays in a small
/// set, or where each element has to do with many others. Otherwise it tries a sample of likely moves,
/// which knows nothing of rounds, graphs and values.
pub fn uses_tables(family: &Family, rounds: usize) -> bool {
    let (constraints, n) = (&family.constraints, family.elements());
    let needs_them = rounds > 1
        || family.past.allows_repeats
        || !constraints.graph.is_empty()
        || !constraints.listed.is_empty()
        || family.all_terms().iter().any(|terms| terms.values.is_some());
    let is_dense = ENTRIES_A_LINK * links(family) > n * n;
    family.affords_tables() && (needs_them || is_dense || n <= FEW_ELEMENTS)
}

/// The scores and the categories of all the elements.
fn links(family: &Family) -> usize {
    family.all_terms().iter().map(|terms| terms.links.entries().len()).sum::<usize>()
        + family.constraints.categories.members.entries().len()
}

pub fn items_for(family: &Family, rounds: usize) -> Arc<Items> {
    if uses_tables(family, rounds) { family.items() } else { family.items_by_likeness() }
}

impl LocalSearch {
    pub(super) fn of(family: &Family, arrangement: Arrangement, mut random: Random) -> Self {
        Self {
            family: family.clone(),
            moves: Moves::new(&arrangement, Random::new(random.word(), 0)),
            tabu: Tabu::default(),
            arrangement,
            random,
        }
    }

    /// The steps of making one with so many rounds of so many blocks, which cannot be stopped
    /// halfway.
    pub fn setup_steps(family: &Family, rounds: usize, blocks: usize) -> u64 {
        if !uses_tables(family, rounds) {
            let squares = family.terms().and_then(|terms| terms.squares.as_ref());
            let numbers =
                30 * family.constraints.measures.0.len() + 8 * squares.map_or(0, |all| all.width());
            return (family.elements() * (300 + numbers) + 40 * links(family)) as u64;
        }
        // Each element meets those of its block. Where repeats are barred, each repeat of the first
        // deal is entered in every round.
        let (n, rounds) = (family.elements() as u64, rounds as u64);
        let size = n.div_ceil(blocks.max(1) as u64).saturating_sub(1);
        let meetings =
            if rounds > 1 || family.past.allows_repeats { rounds * n * size / 2 } else { 0 };
        let repeats = if family.past.allows_repeats {
            0
        } else {
            meetings * meetings.min(n * n) / (n * n).max(1)
        };
        2 * n * n + 100 * rounds * n + 8 * meetings + 2 * repeats * rounds
    }

    /// The steps of starting [from](Self::from) these partitions.
    pub fn steps_to_start_from(family: &Family, partitions: &[Partition]) -> u64 {
        let own = Self::setup_steps(family, partitions.len(), partitions[0].block_count());
        let of_sums = |aim: &Aim| BlockSums::setup_steps(&aim.terms, family.sizes.bounds.most);
        let of_held = |aim| own + if uses_tables(family, 1) { 0 } else { of_sums(aim) };
        own + family.held.iter().map(of_held).sum::<u64>()
    }

    /// Deals the items at random into blocks of at least these sizes.
    pub fn new(family: &Family, sizes: &[usize], rounds: usize, random: Random) -> Self {
        let arrangement = Arrangement::new(family, items_for(family, rounds), rounds);
        Self::of(family, arrangement, random).dealt(sizes)
    }

    /// Deals the base rounds of a symmetry. The family must have a shape, and no other restriction.
    pub fn under(symmetry: &Symmetry, family: &Family, rounds: usize, random: Random) -> Self {
        let mut arrangement = Arrangement::new(family, family.items(), rounds);
        (arrangement.meetings, arrangement.has_profiles) = (Meetings::under(symmetry), false);
        Self::of(family, arrangement, random).dealt(&family.evenest_sizes())
    }

    pub(super) fn dealt(mut self, sizes: &[usize]) -> Self {
        for round in 0..self.arrangement.rounds.len() {
            let blocks = deal(&self.family, &self.arrangement.items, sizes, &mut self.random);
            for (item, block) in blocks.into_iter().enumerate() {
                self.arrangement.put(round, item, block);
            }
        }
        self
    }

    /// Starts from partitions, one for each round, and an empty ledger. They must not have more blocks
    /// than the family allows, but may break its other restrictions. An item goes where its first
    /// member is, if its pins let it. The aims that the family holds must keep the scores that they start with.
    pub fn from(
        family: &Family,
        partitions: &[Partition],
        ledger: Option<Ledger>,
        random: Random,
    ) -> Self {
        let rounds = partitions.len();
        let items =
            ledger.as_ref().map_or_else(|| items_for(family, rounds), |all| all.items.clone());
        let mut arrangement = Arrangement::new(family, Arc::clone(&items), rounds);
        arrangement.ledger = ledger;
        let hold = |aim: &Aim| HeldAim::new(Ledger::of(&aim.terms, family, Arc::clone(&items)));
        arrangement.held = family.held.iter().map(hold).collect();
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
            for (item, members) in items.members.iter().enumerate() {
                let block = numbers[partition.labels()[members[0]] as usize];
                let block = allowed_block(family, members[0], block, &mut search.random);
                search.arrangement.put(round, item, block);
            }
        }
        let Arrangement { held, rounds, .. } = &mut search.arrangement;
        held.iter_mut().for_each(|held| held.hold(&rounds[0], &mut search.random));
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

    /// From now on it counts the odd turns in blocks of the `rare` size. Each block must have that
    /// size or the `common` one, and will keep to the two.
    pub fn share_odd_turns(&mut self, rare: usize, common: usize) {
        let arrangement = &mut self.arrangement;
        for sizes in &mut arrangement.sizes {
            let both = [rare.min(common), rare.max(common)].into_iter();
            let kept = Vec::from_iter(both.filter(|&size| sizes.contains(size)));
            *sizes = SizeSet::of(&kept, self.family.elements()).expect("it has one of the two");
        }
        arrangement.odd_turns =
            Some(OddTurns::new(&self.family, &arrangement.items, rare, &arrangement.rounds));
        arrangement.has_profiles = false;
    }

    /// The repeats of odd turns that the rounds add.
    pub fn repeated_odd_turns(&self) -> u64 {
        self.arrangement.odd_turns.as_ref().map_or(0, |odd_turns| odd_turns.repeats as u64)
    }

    pub fn allow_repeated_odd_turns(&mut self, allowed: u64) {
        self.arrangement
            .odd_turns
            .iter_mut()
            .for_each(|odd_turns| odd_turns.allowed = allowed as i64);
    }

    pub fn set_ranges(&mut self, ranges: &Ranges) {
        self.arrangement.set_ranges(ranges);
    }

    /// One for each round.
    pub fn partitions(&self) -> Vec<Partition> {
        self.arrangement.partitions(&self.family)
    }

    /// The repeats too many, and the blocks that fail some test.
    pub fn faults(&self) -> usize {
        self.arrangement.faults()
    }
}
