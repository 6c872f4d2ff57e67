//! One search under way: what its stages share.

use std::sync::Arc;

use super::{Found, Standing};
use crate::enumerate::Partition;
use crate::problem::{Criterion, Family, Relabelling, Witness};
use crate::solve::local::{LocalSearch, first_sizes};
use crate::support::error;
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};

type Callback = Arc<dyn Fn(&Found) + Send + Sync>;

/// What is asked of a search, beside its family.
#[derive(Clone, Default)]
pub struct Options {
    pub rounds: usize,
    pub seed: u64,
    pub objective: Vec<Criterion>,
    /// The search works on the set as this relabels it, and its results are of the set as it was given.
    pub lot: Option<Arc<Relabelling>>,
    pub on_better: Option<Callback>,
}

impl Options {
    /// The family and the objective that the search works on.
    pub fn relabelled(&self, family: &Family) -> error::Result<(Family, Vec<Criterion>)> {
        let Some(lot) = &self.lot else { return Ok((family.clone(), self.objective.clone())) };
        let relabelled = |criterion: &Criterion| match criterion {
            Criterion::Aim(aim) => Criterion::Aim(aim.relabelled(lot)),
            Criterion::Balance => Criterion::Balance,
        };
        let family = Family::of_given(lot.given(&family.given), family.settings.clone())?;
        Ok((family, self.objective.iter().map(relabelled).collect()))
    }

    /// With the scores filled in, and no meetings. The `standings` are for this number of blocks.
    fn found(&self, witness: &Witness, standings: &[Standing], is_block_count_best: bool) -> Found {
        let undone = |one: &Partition| self.lot.as_ref().map_or(one.clone(), |lot| lot.undo(one));
        let partitions = Vec::from_iter(witness.iter().map(undone));
        let scored = |(criterion, standing): (&Criterion, &Standing)| {
            let score = criterion.aim().and_then(|aim| aim.score(partitions.first()?).ok());
            Standing {
                score,
                bound: if standing.is_proved { score } else { standing.bound },
                ..*standing
            }
        };
        let mut standings = Vec::from_iter(self.objective.iter().zip(standings).map(scored));
        let of_aims = |is_aim: bool| {
            let all = standings.iter().zip(&self.objective);
            all.filter(move |(_, one)| one.aim().is_some() == is_aim).map(|(standing, _)| *standing)
        };
        let [is_best, is_gap_least] =
            [true, false].map(|is_aim| of_aims(is_aim).all(|one| one.is_proved));
        let Standing { score, bound, .. } = of_aims(true).next().unwrap_or(Standing::PROVED);
        for standing in standings.iter_mut().filter(|_| !is_block_count_best) {
            *standing = Standing { score: standing.score, ..Standing::UNPROVED };
        }
        Found {
            partitions,
            is_gap_least,
            is_best,
            score,
            bound,
            meetings: Vec::new(),
            is_block_count_best,
            are_repeats_least: true,
            standings,
        }
    }

    /// For a result of which nothing is proved, and that has all the rounds.
    pub fn report(
        &self,
        witness: &Witness,
        meetings: impl FnOnce() -> Vec<usize>,
        is_block_count_best: bool,
    ) {
        if let Some(callback) = &self.on_better
            && witness.len() == self.rounds
        {
            let standings = vec![Standing::UNPROVED; self.objective.len()];
            let found = self.found(witness, &standings, is_block_count_best);
            let (is_gap_least, is_best, are_repeats_least) = (false, false, false);
            callback(&Found {
                meetings: meetings(),
                is_gap_least,
                is_best,
                are_repeats_least,
                ..found
            });
        }
    }
}

pub struct Finder {
    /// Without its balance. It holds what the earlier stages have reached.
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

    fn meetings(&self, witness: &Witness) -> Vec<usize> {
        let (past, n) = (&self.family.past, self.family.elements());
        if past.allows_repeats { past.pairs_by_meetings(n, witness) } else { Vec::new() }
    }

    pub fn found(
        &self,
        witness: &Witness,
        standings: &[Standing],
        are_repeats_least: bool,
    ) -> Found {
        let found = self.options.found(witness, standings, self.is_block_count_best);
        let is_best = found.is_best && are_repeats_least;
        Found { meetings: self.meetings(witness), is_best, are_repeats_least, ..found }
    }

    /// Tells the caller of the best so far.
    pub fn report(&self, witness: &Witness) {
        self.options.report(witness, || self.meetings(witness), self.is_block_count_best);
    }
}
