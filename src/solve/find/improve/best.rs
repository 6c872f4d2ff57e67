//! Narrows a family to its best partitions, or to those that reach some place. This is exact.

use super::aim::Optimiser;
use crate::problem::{Aim, Best, Family};
use crate::solve::find::feasible::find_any;
use crate::solve::find::finder::{Finder, Options};
use crate::support::error::{Error, Result};
use crate::support::integers::factorial;
use crate::support::limits::Budget;
use crate::support::run::{Task, Verdict};

impl Family {
    /// The partitions that score as much as that in this place, counted from 1 for the best.
    pub(crate) fn down_to_place(&self, aim: &Aim, mut place: u64) -> Result<Self> {
        let aimed = self.with_exact_aim(aim)?;
        if self.elements() == 0 || aimed.conflict.is_some() {
            return Ok(aimed);
        }
        // Groups that are alike have no say in a score.
        let unnamed = aimed.unnamed();
        if unnamed.is_some() {
            place =
                place.div_ceil(factorial(aimed.sizes.bounds.most).try_into().unwrap_or(u64::MAX));
        }
        let family = unnamed.unwrap_or_else(|| aimed.clone());
        let mut finder = Finder::new(&family, &Options::default(), true);
        let start = match find_any(&mut finder, 1, None) {
            Ok(start) => start,
            Err(Error::Impossible(reason)) => return Ok(aimed.with_conflict(reason)),
            Err(_) => return Err(too_hard(self.settings.budget)),
        };
        let mut scheduler = family.scheduler(Task::Prove);
        let mut optimiser = Optimiser::by_aim(&mut finder, &family, start, Some(place), &scheduler);
        let work = &mut family.work(f64::INFINITY);
        match scheduler.run(work, |method, work| optimiser.attempt(method, &finder, work)) {
            Ok(Verdict::Found(Some(best))) => {
                let example = aimed.with_labels(best.example.labels().to_vec());
                Ok(aimed.with_best(Best { example, ..best }))
            }
            Ok(_) => unreachable!("there is a partition, and its ties were wanted"),
            Err(_) => Err(too_hard(self.settings.budget)),
        }
    }
}

pub fn too_hard(budget: Budget) -> Error {
    Error::over_budget(format!("the best partitions cannot be proved within the limit of {budget}"))
}
