//! Narrows a family to its best partitions, or to its fewest or most blocks. These are exact.

use super::improve::Population;
use super::{Finder, Options};
use crate::exact::{Extreme, Unproved, find_extreme, has_partition, prove};
use crate::family::{Aim, Builder, Family, Partition};
use crate::support::error::{Error, Result};
use crate::support::limits::Budget;
use crate::support::work::Work;

/// The exact method first has a moment, which is this share of the budget.
const MOMENT_SHARE: u64 = 200;
/// If that is too little, local search has this share to narrow its gap.
const LOCAL_SHARE: u64 = 40;

impl Family {
    /// The family of just those partitions that are best by an aim. It is listed, counted, ranked and
    /// sampled like any other.
    ///
    /// ```
    /// let aim = dpart::Aim::level([[70.0, 72.0, 75.0, 78.0, 80.0, 85.0, 90.0]])?;
    /// let fairest = dpart::Family::builder(7).shape([4, 3]).build()?.best(&aim)?;
    /// assert_eq!(fairest.count()?, 3u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Limit`] if no proof fits the budget, which any 18 elements do; then try a
    /// [`Search`](crate::Search). [`Error::Invalid`] with a balance, a multiset or another aim, or if
    /// the aim does not fit the set.
    pub fn best(&self, aim: &Aim) -> Result<Self> {
        let aimed = self.with_aim(aim)?;
        if self.elements() == 0 || self.conflict.is_some() {
            return Ok(aimed);
        }
        // Groups that are alike have no say in a score.
        let family = aimed.unnamed().unwrap_or_else(|| aimed.clone());
        let mut finder = Finder::new(&family, &Options::default(), true);
        let start = match finder.any(1, None) {
            Ok(start) => start,
            Err(Error::Impossible(reason)) => return Ok(aimed.with_conflict(reason)),
            Err(_) => return Err(too_hard(self.budget)),
        };
        let Budget { steps, bytes, .. } = self.budget;
        let mut population =
            Population::new(&family, start, aim.terms.ceiling(), finder.new_random());
        for (local_steps, exact_steps) in [(0, steps / MOMENT_SHARE), (steps / LOCAL_SHARE, steps)]
        {
            population.breed(local_steps);
            while population.spent < local_steps && !population.is_at_ceiling() {
                population.breed(local_steps - population.spent);
            }
            let mut known = population.best()[0].clone();
            let work = &mut Work::new(exact_steps, &self.progress);
            if let Ok(best) = prove(&family, &mut known, true, bytes, work) {
                return Ok(aimed.with_best(best.expect("the ties were wanted")));
            }
            population.with(vec![known]);
        }
        Err(too_hard(self.budget))
    }
}

impl Finder {
    /// Breeds until it has a proof or no longer gains, with `also` after each generation of so many steps.
    /// The exact method is asked if there is an `aimed` family. Returns whether the result is proved best.
    pub(super) fn improve(
        &mut self,
        mut population: Population,
        mut aimed: Option<&Family>,
        mut also: impl FnMut(&mut Self, &mut Population, u64),
    ) -> (Vec<Partition>, bool) {
        let steps = self.family.budget.steps;
        let (budget, mut is_first) = (steps / 2, true);
        self.report(population.best());
        while !population.is_at_ceiling() {
            let (before, spent) = (population.best_total(), self.work.spent());
            let generation = population.breed(budget.saturating_sub(population.spent));
            if !population.is_at_ceiling() {
                also(self, &mut population, generation);
            }
            // Those steps were on one thread.
            population.spent += 2 * (self.work.spent() - spent);
            let is_over = population.has_stalled() || population.spent >= budget - budget / 8;
            // A moment at first, and a longer one at the end.
            if let Some(family) = aimed.filter(|_| std::mem::take(&mut is_first) || is_over) {
                let work = &mut Work::new(
                    steps / MOMENT_SHARE * if is_over { 4 } else { 1 },
                    &family.progress,
                );
                let mut known = population.best()[0].clone();
                let bytes = Budget::QUICK.times(family.budget.effort).bytes;
                match prove(family, &mut known, false, bytes, work) {
                    Ok(_) => return (vec![known], true),
                    Err(Unproved::TooManyBlocks) => aimed = None,
                    Err(Unproved::TooWideAGap) => {}
                }
                population.with(vec![known]);
            }
            if population.best_total().beats(before) {
                self.report(population.best());
            }
            if is_over {
                break;
            }
        }
        (population.best().to_vec(), population.is_at_ceiling())
    }
}

impl Builder {
    /// Fixes the number of blocks at the least that the other restrictions allow. That is settled before
    /// a [balance](Self::balance), and serves [`equal`](Self::equal) and [`spread`](Self::spread).
    ///
    /// ```
    /// let parcels = dpart::Family::builder(10).sum_of([44, 6, 24, 6, 24, 8, 22, 8, 17, 21], ..=60);
    /// let packings: Vec<_> = parcels.fewest_blocks()?.build()?.iter().collect();
    /// assert_eq!((packings.len(), packings[0].blocks().len()), (1, 3));
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`build`](Self::build), [`Error::Invalid`] with named groups, and [`Error::Limit`] if no
    /// proof fits the budget.
    pub fn fewest_blocks(self) -> Result<Self> {
        self.with_extreme(Extreme::Fewest)
    }

    /// The same for the greatest number.
    ///
    /// # Errors
    /// As for [`fewest_blocks`](Self::fewest_blocks).
    pub fn most_blocks(self) -> Result<Self> {
        self.with_extreme(Extreme::Most)
    }

    fn with_extreme(self, extreme: Extreme) -> Result<Self> {
        let ask = |family: &Family, steps, work: &mut Work| {
            Ok(has_partition(family, steps, work)?.then_some(()))
        };
        let blocks = match find_extreme(&self, extreme, |family| family.budget.steps, ask) {
            Ok(Some(reached)) if reached.is_proved => reached.blocks,
            // Any number that is allowed gives an empty family, with its reason.
            Err(Error::Impossible(_)) => return self.with_some_count(),
            Err(error) => return Err(error),
            Ok(_) => {
                let text = "these restrictions are too dense to prove the best number of blocks within the budget";
                return Err(Error::over_budget(text));
            }
        };
        Ok(self.blocks(blocks..=blocks))
    }

    fn with_some_count(self) -> Result<Self> {
        let blocks = self.for_any_count()?.0.bounds.fewest;
        Ok(if self.clone().build().is_ok() { self } else { self.blocks(blocks..=blocks) })
    }
}

fn too_hard(budget: Budget) -> Error {
    Error::over_budget(format!("the best partitions cannot be proved within the limit of {budget}"))
}
