//! Narrows a family to its best partitions. This is exact.

use super::improve::MOMENT_SHARE;
use super::population::Population;
use super::{Finder, Options};
use crate::exact::prove;
use crate::family::{Aim, Family};
use crate::support::error::{Error, Result};
use crate::support::limits::Budget;
use crate::support::work::Work;

/// If a moment is too little for a proof, local search has this share to narrow its gap.
const LOCAL_SHARE: u64 = 40;

impl Family {
    /// The family of just those partitions that are best by an aim. It is listed, counted, ranked
    /// and sampled like any other.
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
    /// [`Search`](crate::Search). [`Error::Invalid`] with a balance, a multiset or another aim, or
    /// if the aim does not fit the set.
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

fn too_hard(budget: Budget) -> Error {
    Error::over_budget(format!("the best partitions cannot be proved within the limit of {budget}"))
}
