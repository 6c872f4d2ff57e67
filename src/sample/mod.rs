//! Exactly uniform random partitions, by whichever method reaches them.

mod next_size;
mod odds;
mod rejection;
mod trial;

use std::fmt;

use num_bigint::BigUint;

use crate::exact::{BestCover, BlockCounter, MultisetCounter, Seated, has_partition, too_dense};
use crate::family::{BlockTest, Classes, Family, Partition};
use crate::formulas::noncrossing::Draws;
use crate::support::error::{Error, Result};
use crate::support::limits::Budget;
use crate::support::random::Random;
use crate::support::tuning;
use crate::support::work::Work;
use rejection::Rejection;
use trial::{TRIAL_DRAWS, Trial};

/// If a draw by rejection takes more steps than this, counting gets a while longer to finish.
const QUICK_DRAW_STEPS: u64 = 30_000;

impl Family {
    /// Prepares to draw the random partitions that `seed` determines.
    ///
    /// # Errors
    /// [`Error::EmptyFamily`], or [`Error::Limit`] if the tables would take too much work or
    /// memory and partitions are too rare to come upon by chance.
    pub fn sampler(&self, seed: u64) -> Result<Sampler> {
        let unnamed = self.unnamed();
        let method = Method::choose(unnamed.as_ref().unwrap_or(self))?
            .ok_or_else(|| Error::EmptyFamily(self.emptiness()))?;
        Ok(Sampler::new(self, seed, method))
    }
}

/// A numbered sequence of independent, exactly uniform draws from a family.
///
/// A draw depends on the family, the seed and its number only, and is the same on every platform.
/// A clone gives the same draws, in another thread if need be. Draws also stay the same in every
/// release, if the family has only a range of sizes, a number of blocks, a shape, and rules that
/// are not dense.
///
/// ```
/// let mut sampler = dpart::Family::builder(6).shape([3, 3]).build()?.sampler(7)?;
/// let teams = sampler.draw(0)?;
/// assert!(teams.blocks().iter().all(|team| team.len() == 3));
/// assert_eq!(sampler.draw(0)?, teams);
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone)]
pub struct Sampler {
    family: Family,
    classes: Classes,
    seed: u64,
    method: Method,
}

impl Sampler {
    fn new(family: &Family, seed: u64, method: Method) -> Self {
        Self { family: family.clone(), classes: family.classes(), seed, method }
    }

    /// The draw with this number.
    ///
    /// # Errors
    /// None at present: [`Family::sampler`] has done all the work that has a limit.
    pub fn draw(&mut self, number: u64) -> Result<Partition> {
        let mut random = Random::new(self.seed, number);
        let mut partition = self.method.draw(&mut random);
        if let Some(groups) = &self.family.groups {
            shuffle_alike(&self.classes, &mut partition.labels, &mut random);
            partition.groups = Some(groups.len());
        }
        Ok(partition)
    }
}

/// The methods need not be fair about which of several alike groups a block goes to.
fn shuffle_alike(classes: &Classes, labels: &mut [u32], random: &mut Random) {
    let mut alike = classes.groups();
    for groups in &mut alike {
        random.shuffle(groups);
    }
    let new_labels: Vec<usize> =
        classes.of_groups.iter().filter_map(|&class| alike[class].pop()).collect();
    for label in labels {
        *label = new_labels[*label as usize] as u32;
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler")
            .field("family", &self.family)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}

#[derive(Clone)]
enum Method {
    Seated(Box<Seated>),
    /// With the count of each window.
    Counted(Box<BlockCounter>, Vec<BigUint>),
    Rejection(Box<Rejection>, Work),
    Multiset(Box<MultisetCounter>),
    Noncrossing(Draws),
    Best(BestCover),
}

impl Method {
    /// `None` if the family is empty. The choice depends on the family alone.
    fn choose(family: &Family) -> Result<Option<Self>> {
        if family.conflict.is_some() {
            return Ok(None);
        }
        if let Some(mut counter) = MultisetCounter::new(family) {
            let is_empty = counter.total()? == BigUint::ZERO;
            return Ok((!is_empty).then(|| Self::Multiset(Box::new(counter))));
        }
        if family.is_noncrossing {
            return Ok(Some(Self::Noncrossing(Draws::new(family)?)));
        }
        if let Some(mut best) = BestCover::new(family) {
            let total = best.count(&[], &mut Work::new(family.budget.steps, &family.progress));
            let is_empty = total.map_err(|_| too_dense(family, "sample"))? == BigUint::ZERO;
            return Ok((!is_empty).then_some(Self::Best(best)));
        }
        // Seating comes first, and has its whole budget: the draws that it serves are promised.
        if family.tests.are_only_rules() && family.tests.rules.sections.is_empty() {
            match Seated::new(family) {
                Ok(Some(seated)) => {
                    return Ok((!seated.is_empty()).then(|| Self::Seated(Box::new(seated))));
                }
                Err(refusal) if !BlockCounter::applies_to(family) => return Err(refusal),
                _ => {}
            }
        }
        Self::race(family)
    }

    /// Counting and the trials of rejection take turns that grow longer.
    fn race(family: &Family) -> Result<Option<Self>> {
        let mut filling = BlockCounter::new(family)?;
        let mut trials: Vec<Trial> = Vec::new();
        let (mut steps, mut may_sweep_looser) = (tuning::FIRST_COUNT_STEPS, false);
        for turn in 0.. {
            // A count makes every draw quick, so it gets a head start. After that a draw that
            // rejection can serve must not wait for it.
            let has_waited = steps >= tuning::PROBE_STEPS / 8;
            if !filling.is_used_up()
                && let Some(counts) =
                    filling.turn(if has_waited { steps / 2 } else { 4 * steps }, &[])
            {
                return Ok(Self::counted(filling, counts));
            }
            match turn {
                0 => trials.extend(
                    Rejection::of_sizes(family).ok().map(|rejection| Trial::new(family, rejection)),
                ),
                2 if matches!(
                    has_partition(family, 4 * steps, &mut Work::unlimited()),
                    Ok(false)
                ) =>
                {
                    return Ok(None);
                }
                2 => {
                    let looser = Self::of_looser(family, None);
                    may_sweep_looser = looser.is_none() && !family.tests.graph.is_empty();
                    trials.extend(looser.map(|rejection| Trial::new(family, rejection)));
                }
                _ => {}
            }
            // Sums can make a sweep hopeless that is within reach without them.
            if turn >= 2 && filling.is_used_up() && std::mem::take(&mut may_sweep_looser) {
                let looser = Self::of_looser(family, Some(family.budget));
                trials.extend(looser.map(|rejection| Trial::new(family, rejection)));
            }
            for trial in &mut trials {
                trial.go_on(steps);
            }
            let passed = trials.iter().filter(|trial| trial.has_passed());
            if let Some(best) = passed.min_by_key(|trial| trial.work.spent())
                && (has_waited
                    || filling.is_used_up()
                    || best.work.spent() <= TRIAL_DRAWS * QUICK_DRAW_STEPS)
            {
                return Ok(Some(Self::Rejection(
                    Box::new(best.rejection.clone()),
                    Work::new(u64::MAX, &family.progress),
                )));
            }
            if turn >= 2 && filling.is_used_up() && trials.iter().all(Trial::is_over) {
                break;
            }
            steps = steps.saturating_mul(4).min(family.budget.steps);
        }
        Err(too_dense(family, "sample"))
    }

    fn counted(filling: BlockCounter, counts: Vec<BigUint>) -> Option<Self> {
        counts
            .iter()
            .any(|count| *count != BigUint::ZERO)
            .then(|| Self::Counted(Box::new(filling), counts))
    }

    /// Rejection from the family without its apart rules and weights, if that is counted within the
    /// `budget`, or with none in a moment.
    fn of_looser(family: &Family, budget: Option<Budget>) -> Option<Rejection> {
        let mut looser = family.looser()?;
        looser.budget = budget.unwrap_or(looser.budget);
        let mut filling = BlockCounter::new(&looser).ok()?;
        let counts = filling.turn(budget.map_or(tuning::PROBE_STEPS, |budget| budget.steps), &[]);
        let method = match counts {
            Some(counts) => Self::counted(filling, counts)?,
            None if looser.tests.are_only_rules() => {
                Self::Seated(Box::new(Seated::new(&looser).ok()??))
            }
            None => return None,
        };
        Some(Rejection::of_draws(family, method))
    }

    fn draw(&mut self, random: &mut Random) -> Partition {
        match self {
            Self::Seated(seated) => seated.draw(random),
            Self::Best(best) => best.draw(random),
            Self::Multiset(counter) => Partition { labels: counter.draw(random), groups: None },
            Self::Noncrossing(draws) => draws.draw(random),
            Self::Counted(counter, counts) => counter.draw(counts, random),
            Self::Rejection(rejection, work) => {
                rejection.draw(random, work).expect("the work has no limit")
            }
        }
    }
}

#[cfg(test)]
mod tests;
