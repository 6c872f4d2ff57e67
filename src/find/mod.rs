//! Finds one partition, a good one, or rounds of them, by local search. The exact methods help where
//! they can: to show that there is nothing to find, or nothing better.

mod balance;
mod best;
mod counting;
mod improve;
mod obstacles;
mod repeats;
mod symmetric;
mod turns;
mod valid;

use std::fmt;
use std::sync::Arc;

use crate::exact::{Extreme, find_extreme, some_partition};
use crate::family::{Aim, Builder, Family, Partition};
use crate::formulas::noncrossing::Draws;
use crate::support::error::{Error, Reason, Result};
use crate::support::limits;
use crate::support::random::Random;
use crate::support::work::Work;
use improve::Population;
use obstacles::obstacle;

/// The share of the budget that goes on the fewest or the most blocks.
const EXTREME_SHARE: u64 = 16;

/// The result of a [`Search`], or of [`Family::find`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// One for each round.
    pub partitions: Vec<Partition>,
    /// False if the family has a [balance](crate::Builder::balance), and some partition may have
    /// a smaller gap than the widest of these.
    pub is_gap_least: bool,
    /// False if some partition may do better by the search's [aim](Search::aim), or some rounds may have
    /// fewer [repeats](Search::repeats).
    pub is_best: bool,
    /// With repeats: how many pairs meet never, once, twice and so on, the past included. Otherwise empty.
    pub meetings: Vec<usize>,
    /// False if the search was for the [fewest](Search::fewest_blocks) or the most blocks, and a
    /// partition may have fewer or more.
    pub is_block_count_best: bool,
}

impl Family {
    /// Finds so many partitions in which no two elements share a block twice, unless a
    /// [`together`](crate::Builder::together) rule joins them.
    ///
    /// This is a random search. It reaches far past [`sampler`](Self::sampler), but it is **not
    /// uniform**, and it may fail where there is something to find. A seed gives one result on
    /// every platform, though a later release may give another.
    ///
    /// ```
    /// // Kirkman's fifteen schoolgirls walk in threes for a week.
    /// let week = dpart::Family::builder(15).shape([3; 5]).build()?.find(7, 1)?;
    /// assert_eq!(week.partitions.len(), 7);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Impossible`] if that is proved. [`Error::Limit`] past 2,000 elements or 1,000
    /// rounds, or when the budget of about half a minute runs out. [`Error::Invalid`] for several
    /// rounds of a multiset.
    pub fn find(&self, rounds: usize, seed: u64) -> Result<Found> {
        Options { rounds, seed, ..Options::default() }.find(self, None, true)
    }
}

/// A random search for a good partition. Start one with [`Builder::search`].
///
/// It takes sets that are far too large for [`Family::best`], and says whether its result is proved
/// best. As with [`Family::find`], a seed gives one result, for any number of threads.
///
/// ```
/// let heights: Vec<f64> = (0..60).map(|pupil| f64::from(150 + pupil * pupil % 37)).collect();
/// let teams = dpart::Family::builder(60).shape([10; 6]).quick();
/// let found = teams.search().aim(&dpart::Aim::level([heights])?).seed(1).run()?;
/// assert_eq!(found.partitions[0].blocks().len(), 6);
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Search {
    restrictions: Builder,
    extreme: Option<Extreme>,
    options: Options,
}

type Callback = Arc<dyn Fn(&Found) + Send + Sync>;

#[derive(Clone, Default)]
struct Options {
    rounds: usize,
    seed: u64,
    aim: Option<Aim>,
    on_better: Option<Callback>,
}

impl Builder {
    /// Goes on to a search among the partitions that meet these restrictions.
    pub fn search(self) -> Search {
        Search {
            restrictions: self,
            extreme: None,
            options: Options { rounds: 1, ..Options::default() },
        }
    }
}

impl Search {
    /// The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Finds so many partitions in which nobody meets twice, as [`Family::find`] does.
    pub fn rounds(mut self, rounds: usize) -> Self {
        self.options.rounds = rounds;
        self
    }

    /// Lets pairs meet again, as seldom as possible. It minimises the sum of m(m − 1)/2 over all pairs, where
    /// m counts their meetings in the rounds and in the blocks that were given to [`Builder::avoid`].
    ///
    /// ```
    /// let golf = dpart::Family::builder(8).shape([4, 4]).search().rounds(4).repeats().run()?;
    /// assert!(golf.is_best && golf.meetings.iter().sum::<usize>() == 28);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn repeats(self) -> Self {
        Self { restrictions: self.restrictions.allow_repeats(), ..self }
    }

    /// Finds as good a partition by this aim as it can. It stops once it has a proof, or no longer
    /// gets further.
    pub fn aim(mut self, aim: &Aim) -> Self {
        self.options.aim = Some(aim.clone());
        self
    }

    /// First makes the blocks as few as it can. Their number then counts as fixed.
    pub fn fewest_blocks(self) -> Self {
        Self { extreme: Some(Extreme::Fewest), ..self }
    }

    /// First makes the blocks as many as it can.
    pub fn most_blocks(self) -> Self {
        Self { extreme: Some(Extreme::Most), ..self }
    }

    /// Has the search call `callback` with each valid result that is better than those before it.
    pub fn on_better(mut self, callback: impl Fn(&Found) + Send + Sync + 'static) -> Self {
        self.options.on_better = Some(Arc::new(callback));
        self
    }

    /// Builds the family, and searches it.
    ///
    /// # Errors
    /// Those of [`Builder::build`] and [`Family::find`]. [`Error::Invalid`] for an aim with several
    /// rounds, repeats, a balance or a multiset, or one that does not fit the set.
    pub fn run(&self) -> Result<Found> {
        let Some(extreme) = self.extreme else {
            return self.options.find(&self.restrictions.clone().build()?, None, true);
        };
        let ask = |family: &Family, steps, work: &mut Work| {
            if family.elements() == 0 || !family.is_restricted() {
                return Ok(Some(None));
            }
            let found = some_partition(family, &family.ranges, steps, work)?;
            found.iter().for_each(|found| self.options.report_first(found));
            Ok(found.map(Some))
        };
        check_size(self.restrictions.elements())?;
        let reached = find_extreme(
            &self.restrictions,
            extreme,
            |family| family.budget.steps / EXTREME_SHARE,
            ask,
        )?;
        let Some(reached) = reached else {
            let text = "the search ran out of its budget before it found any partition; that does not show there to be none";
            return Err(Error::over_budget(text));
        };
        let family = self.restrictions.clone().blocks(reached.blocks..=reached.blocks).build()?;
        self.options.find(&family, reached.witness, reached.is_proved)
    }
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
        let invalid = |text| Err(Error::Invalid(Reason::new(text)));
        match self.rounds {
            rounds if rounds > limits::ROUNDS => Err(Error::Limit(Reason::new(format!(
                "a search has a limit of {} rounds",
                limits::ROUNDS
            )))),
            _ if family.best.is_some() => {
                invalid("a family of the best is drawn from, not searched")
            }
            rounds if family.copies.is_some() && (rounds > 1 || family.past.allows_repeats) => {
                invalid("a multiset has no rounds, as they tell copies apart")
            }
            rounds if family.is_noncrossing && (rounds > 1 || family.past.allows_repeats) => {
                invalid("noncrossing partitions have no rounds")
            }
            rounds if self.aim.is_some() && (rounds > 1 || family.past.allows_repeats) => {
                invalid("an aim is for one partition, not for rounds")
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

impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("restrictions", &self.restrictions).finish_non_exhaustive()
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
