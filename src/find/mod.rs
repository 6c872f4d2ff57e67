//! Finds one partition, a good one, or rounds of them, by local search. The exact methods help
//! where they can: to show that there is nothing to find, or nothing better.

mod balance;
mod best;
mod counting;
mod extremes;
mod improve;
mod obstacles;
mod population;
mod repeats;
mod search;
mod symmetric;
mod turns;
mod valid;

use std::sync::Arc;

use crate::family::{Aim, Family, Partition};
use crate::formulas::noncrossing::Draws;
use crate::support::error::{Error, Result};
use crate::support::limits;
use crate::support::random::Random;
use crate::support::work::Work;
use obstacles::obstacle;
use population::Population;
pub use search::{Found, Search};

type Callback = Arc<dyn Fn(&Found) + Send + Sync>;

/// What is asked of a search, beside its family.
#[derive(Clone, Default)]
struct Options {
    rounds: usize,
    seed: u64,
    aim: Option<Aim>,
    on_better: Option<Callback>,
}

fn check_size(n: usize) -> Result<()> {
    limits::check_elements("a random search", n, limits::RULED_ELEMENTS)
}

impl Options {
    /// Goes on from the partition that is `known`, should a search not find another.
    fn find(
        &self,
        family: &Family,
        known: Option<Partition>,
        is_block_count_best: bool,
    ) -> Result<Found> {
        let rounds = self.rounds;
        self.check(family)?;
        let aimed = self.aim.as_ref().map(|aim| family.with_aim(aim)).transpose()?;
        if let Some(reason) = family.conflict.clone().or_else(|| obstacle(family, rounds)) {
            return Err(Error::Impossible(reason));
        }
        let mut finder = Finder::new(family, self, is_block_count_best);
        if family.elements() == 0 || rounds == 0 {
            return Ok(finder.found(vec![family.with_labels(Vec::new()); rounds]));
        }
        if family.is_noncrossing {
            // No move keeps blocks from crossing, and none is needed.
            let drawn = Draws::new(family)?.draw(&mut finder.random);
            return Ok(finder.found(vec![drawn]));
        }
        let allows_repeats = family.past.allows_repeats;
        let (mut is_gap_least, mut is_best) = (true, true);
        // The least gap is that of one partition. With repeats, every round can then have it.
        let mut best = finder
            .any(if allows_repeats && family.balance.is_some() { 1 } else { rounds }, known)?;
        if let Some(balance) = &family.balance {
            (best, is_gap_least) = finder.balanced(best, balance.measure, family);
            best.resize(rounds, best[0].clone());
        }
        if let Some((aimed, aim)) = aimed.as_ref().zip(self.aim.as_ref()) {
            let population = Population::new(aimed, best, aim.terms.ceiling(), finder.new_random());
            (best, is_best) = finder.improve(population, Some(aimed), |_, _, _| {});
        } else {
            if allows_repeats {
                (best, is_best) = finder.fewest_repeats(best, family.balance.is_some());
            }
            finder.report(&best);
            best = finder.with_fair_turns(best);
        }
        Ok(Found { is_gap_least, is_best, ..finder.found(best) })
    }

    fn check(&self, family: &Family) -> Result<()> {
        check_size(family.elements())?;
        match self.rounds {
            rounds if rounds > limits::ROUNDS => {
                Err(Error::limit(format!("a search has a limit of {} rounds", limits::ROUNDS)))
            }
            _ if family.best.is_some() => {
                Err(Error::invalid("a family of the best is drawn from, not searched"))
            }
            rounds if family.copies.is_some() && (rounds > 1 || family.past.allows_repeats) => {
                Err(Error::invalid("a multiset has no rounds, as they tell copies apart"))
            }
            rounds if family.is_noncrossing && (rounds > 1 || family.past.allows_repeats) => {
                Err(Error::invalid("noncrossing partitions have no rounds"))
            }
            rounds if self.aim.is_some() && (rounds > 1 || family.past.allows_repeats) => {
                Err(Error::invalid("an aim is for one partition, not for rounds"))
            }
            rounds if family.past.allows_repeats => repeats::check_repeats(family, rounds),
            _ => Ok(()),
        }
    }

    /// For a partition on the way to the fewest or the most blocks.
    fn report_first(&self, partition: &Partition) {
        if let Some(callback) = self.on_better.as_ref().filter(|_| self.rounds == 1) {
            let partitions = vec![partition.clone()];
            callback(&Found {
                partitions,
                is_gap_least: false,
                is_best: false,
                meetings: Vec::new(),
                is_block_count_best: false,
            });
        }
    }
}

/// One search under way.
struct Finder {
    /// Without its balance. Once that is found, its ranges keep it.
    family: Family,
    rounds: usize,
    random: Random,
    work: Work,
    on_better: Option<Callback>,
    is_block_count_best: bool,
}

impl Finder {
    fn new(family: &Family, options: &Options, is_block_count_best: bool) -> Self {
        Self {
            family: family.with_any_gap(),
            rounds: options.rounds,
            random: Random::new(options.seed, 0),
            work: Work::new(family.budget.steps / 2, &family.progress),
            on_better: options.on_better.clone(),
            is_block_count_best,
        }
    }

    /// For one local search.
    fn new_random(&mut self) -> Random {
        Random::new(self.random.word(), 0)
    }

    fn found(&self, partitions: Vec<Partition>) -> Found {
        let (past, n) = (&self.family.past, self.family.elements());
        Found {
            meetings: if past.allows_repeats {
                past.pairs_by_meetings(n, &partitions)
            } else {
                Vec::new()
            },
            partitions: self.checked(partitions),
            is_gap_least: true,
            is_best: true,
            is_block_count_best: self.is_block_count_best,
        }
    }

    /// Tells the caller of the best so far, if it has all the rounds.
    fn report(&self, partitions: &[Partition]) {
        if let Some(callback) = self.on_better.as_ref().filter(|_| partitions.len() == self.rounds)
        {
            callback(&Found {
                is_gap_least: false,
                is_best: false,
                ..self.found(partitions.to_vec())
            });
        }
    }
}

#[cfg(test)]
mod tests;
