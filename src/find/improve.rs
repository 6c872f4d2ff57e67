//! Makes a valid result better, by an aim or by its repeats, for as long as that seems to pay.

use super::Finder;
use super::population::Population;
use crate::exact::{Unproved, prove};
use crate::family::{Family, Partition};
use crate::support::limits::Budget;
use crate::support::work::Work;

/// The exact method first has a moment, which is this share of the budget.
pub const MOMENT_SHARE: u64 = 200;

impl Finder {
    /// Breeds until it has a proof or no longer gains, with `also` after each generation of so many
    /// steps. The exact method is asked if there is an `aimed` family. Returns whether the result
    /// is proved best.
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
