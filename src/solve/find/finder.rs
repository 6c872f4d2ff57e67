//! One search under way: what its stages share.

use std::sync::Arc;

use super::Found;
use crate::enumerate::Partition;
use crate::problem::{Aim, Family, Score, Witness};
use crate::solve::local::{LocalSearch, first_sizes};
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};

type Callback = Arc<dyn Fn(&Found) + Send + Sync>;

/// What is asked of a search, beside its family.
#[derive(Clone, Default)]
pub struct Options {
    pub rounds: usize,
    pub seed: u64,
    pub aim: Option<Aim>,
    pub on_better: Option<Callback>,
}

impl Options {
    fn score_of(&self, witness: &Witness) -> Option<Score> {
        self.aim.as_ref()?.score(witness.first()?).ok()
    }

    /// For a partition on the way to the fewest or the most blocks.
    pub fn report_on_the_way(&self, witness: &Witness) {
        if let Some(callback) = &self.on_better
            && self.rounds == 1
        {
            callback(&Found {
                partitions: witness.to_vec(),
                is_gap_least: false,
                is_best: false,
                score: self.score_of(witness),
                bound: None,
                meetings: Vec::new(),
                is_block_count_best: false,
            });
        }
    }
}

pub struct Finder {
    /// Without its balance. Once that is found, its ranges keep it.
    pub family: Family,
    pub random: Random,
    /// The steps that it took to find the first valid result.
    pub first_steps: u64,
    options: Options,
    is_block_count_best: bool,
}

impl Finder {
    pub fn new(family: &Family, options: &Options, is_block_count_best: bool) -> Self {
        Self {
            family: family.with_any_gap(),
            random: Random::new(options.seed, 0),
            first_steps: 0,
            options: options.clone(),
            is_block_count_best,
        }
    }

    /// For one local search.
    pub fn new_random(&mut self) -> Random {
        Random::new(self.random.word(), 0)
    }

    /// Deals the elements at random, and mends that by tabu search. Small blocks make the fewest
    /// meetings, so it can be told to take as many as there can be. Also gives the faults that were
    /// left, if it got so far.
    pub fn tabu_search(
        &mut self,
        rounds: usize,
        with_most_blocks: bool,
        work: &mut Work,
    ) -> (Result<Witness, NotDone>, Option<usize>) {
        let (family, fewest) = (&self.family, if with_most_blocks { usize::MAX } else { 0 });
        if family.is_noncrossing {
            return (Err(NotDone::Inapplicable), None);
        }
        let Some(sizes) = first_sizes(family, fewest, &family.ranges, &mut self.random) else {
            return (Err(NotDone::Inconclusive), None);
        };
        let setup_steps = LocalSearch::setup_steps(family, rounds, sizes.len());
        // A turn that went on the deal alone would be wasted.
        if let Err(why) = work.require(setup_steps + setup_steps / 4) {
            return (Err(why), None);
        }
        work.charge(setup_steps);
        let random = self.new_random();
        let mut local = LocalSearch::new(&self.family, &sizes, rounds, random);
        (self.repair(&mut local, work), Some(local.faults()))
    }

    pub fn repair(&self, local: &mut LocalSearch, work: &mut Work) -> Result<Witness, NotDone> {
        local.repair(work)?;
        self.family.witness(local.partitions())
    }

    /// Valid rounds from one valid partition, where pairs may meet again. Items of one profile can
    /// take each other's places, so each round has them in another order.
    pub fn shuffled_copies(&mut self, one: &Partition, rounds: usize) -> Result<Witness, NotDone> {
        let items = self.family.items();
        let label = |members: &Vec<usize>| one.labels()[members[0]] as usize;
        let mut blocks = Vec::from_iter(items.members.iter().map(label));
        let mut copies = Vec::new();
        for _ in 0..rounds {
            for (item, profile) in items.profile.iter().enumerate() {
                if profile.start == item {
                    self.random.shuffle(&mut blocks[profile.clone()]);
                }
            }
            copies.push(self.family.partition_of_items(&blocks));
        }
        self.family.witness(copies)
    }

    /// With everything called proved.
    pub fn found(&self, witness: &Witness) -> Found {
        let (past, n) = (&self.family.past, self.family.elements());
        let meetings =
            if past.allows_repeats { past.pairs_by_meetings(n, witness) } else { Vec::new() };
        let score = self.options.score_of(witness);
        Found {
            partitions: witness.to_vec(),
            meetings,
            is_gap_least: true,
            is_best: true,
            score,
            bound: score,
            is_block_count_best: self.is_block_count_best,
        }
    }

    /// Tells the caller of the best so far, if it has all the rounds.
    pub fn report(&self, witness: &Witness) {
        if let Some(callback) = &self.options.on_better
            && witness.len() == self.options.rounds
        {
            callback(&Found {
                is_gap_least: false,
                is_best: false,
                bound: None,
                ..self.found(witness)
            });
        }
    }
}
