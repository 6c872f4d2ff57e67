//! Finds one partition, or rounds of them in which nobody meets twice, by local search.
//!
//! The exact search helps where it can: to show that there is nothing to find, and to prove a
//! gap least.

mod obstacles;

use crate::exact::{find_windows, some_partition};
use crate::family::{Family, Measure, Partition, Span};
use crate::local::{Tabu, block_sizes, sizes_of_blocks};
use crate::support::error::{Error, Reason, Result, several};
use crate::support::limits;
use crate::support::random::Random;
use crate::support::work::Work;
use obstacles::obstacle;

/// The first try, and how each longer one compares with the one before. Each starts afresh.
const FIRST_TRY_STEPS: u64 = 4_000_000;
const TRY_GROWTH: u64 = 2;
/// The exact search gets one step for so many of a try.
const EXACT_SHARE: u64 = 4;
/// The share of the budget for each smaller number of rounds, to tell how far a failure got.
const REPORT_SHARE: u64 = 32;
/// The share of the budget that goes on narrowing a gap, and again on proving it least.
const BALANCE_SHARE: u64 = 8;

/// The result of [`Family::find`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// One for each round.
    pub partitions: Vec<Partition>,
    /// False if the family has a [balance](crate::Builder::balance), and some partition may have
    /// a smaller gap than the widest of these.
    pub is_gap_least: bool,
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
        limits::check_elements("a random search", self.elements(), limits::RULED_ELEMENTS)?;
        if rounds > limits::ROUNDS {
            return Err(Error::Limit(Reason::new(format!(
                "a search has a limit of {} rounds",
                limits::ROUNDS
            ))));
        }
        if rounds > 1 && self.copies.is_some() {
            return Err(Error::Invalid(Reason::new(
                "a multiset has no rounds, as they tell copies apart",
            )));
        }
        if let Some(reason) = self.conflict.clone().or_else(|| obstacle(self, rounds)) {
            return Err(Error::Impossible(reason));
        }
        if self.elements() == 0 || rounds == 0 {
            return Ok(Found {
                partitions: vec![self.with_labels(Vec::new()); rounds],
                is_gap_least: true,
            });
        }
        let family = self.with_any_gap();
        let work = Work::new(family.budget.steps / 2, &family.progress);
        let mut search = Search { family, random: Random::new(seed, 0), work };
        let partitions = search.any(rounds)?;
        match &self.balance {
            Some(balance) => Ok(search.balanced(partitions, balance.measure, self)),
            None => Ok(Found { partitions, is_gap_least: true }),
        }
    }
}

struct Search {
    /// Without its balance.
    family: Family,
    random: Random,
    work: Work,
}

impl Search {
    fn any(&mut self, rounds: usize) -> Result<Vec<Partition>> {
        let (mut steps, mut faults) = (FIRST_TRY_STEPS, None);
        let mut has_one = false;
        for attempt in 0.. {
            // Small blocks make the fewest meetings, but are not all that was allowed.
            if let Some(mut tabu) = self.start(rounds, attempt % 2 == 1) {
                if let Some(partitions) = self.go_on(&mut tabu, steps) {
                    return Ok(partitions);
                }
                faults = faults.into_iter().chain([tabu.arrangement.faults()]).min();
            }
            if !has_one
                && let Ok(found) = some_partition(
                    &self.family,
                    &self.family.ranges,
                    steps / EXACT_SHARE,
                    &mut self.work,
                )
            {
                let found = found.ok_or_else(|| Error::Impossible(self.family.emptiness()))?;
                has_one = true;
                if rounds == 1 {
                    return Ok(vec![self.checked(found)]);
                }
            }
            if self.work.is_used_up() {
                break;
            }
            steps = steps.saturating_mul(TRY_GROWTH);
        }
        Err(self.failure(rounds, faults, has_one))
    }

    fn start(&mut self, rounds: usize, with_most_blocks: bool) -> Option<Tabu> {
        let family = &self.family;
        let fewest = if with_most_blocks { usize::MAX } else { 0 };
        let setup_steps =
            (family.elements().pow(2) + family.elements() * family.bounds.most * rounds) as u64;
        self.work.spend(setup_steps).ok()?;
        let sizes = block_sizes(family, fewest, &family.ranges, &mut self.random)?;
        Some(Tabu::new(family, sizes, rounds, Random::new(self.random.below(u64::MAX), 0)))
    }

    fn go_on(&mut self, tabu: &mut Tabu, steps: u64) -> Option<Vec<Partition>> {
        self.work.turn(steps, |work| tabu.search(work))?;
        let items = self.family.items();
        let rounds = tabu
            .arrangement
            .rounds
            .iter()
            .map(|round| self.checked(self.family.partition_of_items(&round.block_of)));
        let partitions: Vec<Partition> = rounds.collect();
        assert!(!meet_twice(&partitions, &items.item_of), "the search counts every meeting");
        Some(partitions)
    }

    /// The search keeps its own accounts, so the family's test has the last word.
    fn checked(&self, partition: Partition) -> Partition {
        self.family.check(&partition).expect("the search has kept every restriction");
        partition
    }

    fn failure(&mut self, rounds: usize, faults: Option<usize>, has_one: bool) -> Error {
        let budget = self.family.budget.steps / 2;
        self.work.renew(budget);
        let (mut found, mut failed) = (usize::from(has_one), rounds);
        while found + 1 < failed {
            let fewer = found.midpoint(failed);
            match self
                .start(fewer, true)
                .and_then(|mut tabu| self.go_on(&mut tabu, budget / REPORT_SHARE))
            {
                Some(_) => found = fewer,
                None => failed = fewer,
            }
        }
        let reach = match (found, faults) {
            (0, Some(faults)) => {
                format!("its best try still broke {}", several(faults, "restriction"))
            }
            _ => format!("it got as far as {} of {rounds}", several(found, "round")),
        };
        Error::Limit(Reason::new(format!(
            "the search ran out of its budget of {budget:.0e} steps, and {reach}; that does not show \
             it to be impossible, and another seed may do better"
        )))
    }

    /// Narrows the gap as far as local search can, and then asks the exact search.
    fn balanced(&mut self, mut best: Vec<Partition>, measure: usize, exact: &Family) -> Found {
        let (bounds, weight) = (&exact.bounds, &exact.tests.measures.0[measure]);
        let floor = u64::from(
            bounds.fewest == bounds.most && !weight.total.is_multiple_of(bounds.most as u64),
        );
        let share = self.family.budget.steps / 2 / BALANCE_SHARE;
        self.narrow(&mut best, measure, floor, share / 8);
        let mut least = (gap(&best, weight) == floor).then_some(floor);
        if least.is_none()
            && let Ok([window, ..]) = find_windows(&exact.with_no_windows(), share)
        {
            let span = window.of_any()[measure];
            least = Some(span.most - span.least);
            self.work.renew(share);
            if best.len() == 1
                && least < Some(gap(&best, weight))
                && let Ok(Some(partition)) =
                    some_partition(&self.family, window, share, &mut self.work)
            {
                best = vec![self.checked(partition)];
            }
        }
        self.narrow(&mut best, measure, least.unwrap_or(floor), share);
        Found { is_gap_least: gap(&best, weight) == least.unwrap_or(floor), partitions: best }
    }

    /// Tries ever narrower windows, down to `floor`, for as many as `budget` steps.
    fn narrow(&mut self, best: &mut Vec<Partition>, measure: usize, floor: u64, budget: u64) {
        let tests = self.family.tests.clone();
        let weight = &tests.measures.0[measure];
        self.work.renew(budget);
        let blocks = best[0].block_count();
        let sizes = sizes_of_blocks(&self.family, blocks, &mut self.random);
        let mut tabu =
            Tabu::new(&self.family, sizes, best.len(), Random::new(self.random.below(u64::MAX), 0));
        let (mut steps, mut failures) = (FIRST_TRY_STEPS, 0u32);
        while gap(best, weight) > floor && !self.work.is_used_up() {
            // Half of the way at first, and after each failure a smaller part of it.
            let width =
                gap(best, weight) - (gap(best, weight) - floor).div_ceil(2 << failures.min(60));
            let mean = Span {
                least: weight.total / blocks as u64,
                most: weight.total.div_ceil(blocks as u64),
            };
            let was = span(&best[self.random.index(best.len())], weight);
            // Either end of the present span may be one that cannot move.
            let lightest =
                [was.least, was.most.saturating_sub(width), mean.least.saturating_sub(width / 2)]
                    [self.random.index(3)];
            let lightest = lightest.max(mean.most.saturating_sub(width)).min(mean.least);
            let window = Span { least: lightest, most: lightest + width };
            tabu.arrangement.set_ranges(&self.family.ranges.narrowed(measure, window));
            match self
                .go_on(&mut tabu, steps)
                .filter(|found| gap(found, weight) < gap(best, weight))
            {
                Some(found) => (*best, failures) = (found, failures.saturating_sub(1)),
                None => (steps, failures) = (steps + steps / 4, failures + 1),
            }
            // Even a try that fails at once must bring the end nearer.
            let _ = self.work.spend(FIRST_TRY_STEPS / 100);
        }
    }
}

fn span(partition: &Partition, weight: &Measure) -> Span {
    Span::around(&weight.totals(partition.labels(), partition.block_count()))
}

/// The widest of any round.
fn gap(partitions: &[Partition], weight: &Measure) -> u64 {
    partitions
        .iter()
        .map(|partition| span(partition, weight))
        .map(|span| span.most - span.least)
        .max()
        .unwrap_or(0)
}

/// Whether two elements of different items share a block in two of the partitions.
fn meet_twice(partitions: &[Partition], item_of: &[usize]) -> bool {
    let n = item_of.len();
    let mut have_met = vec![false; n * n];
    partitions.iter().flat_map(Partition::blocks).any(|block| {
        let pairs = block.iter().flat_map(|&a| block.iter().map(move |&b| (a, b)));
        pairs
            .filter(|&(a, b)| item_of[a] < item_of[b])
            .any(|(a, b)| std::mem::replace(&mut have_met[a * n + b], true))
    })
}

#[cfg(test)]
mod tests;
