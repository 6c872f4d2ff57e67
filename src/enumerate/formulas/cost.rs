//! What a formula will take, which is known before it starts.

use crate::support::error::{Error, Result};
use crate::support::limits::{Budget, in_steps};
use crate::support::run::Settings;

/// A count of fewer estimated steps stays on one thread, as starting another takes as long.
const STEPS_A_THREAD: f64 = 2e6;

/// An estimate.
#[derive(Default)]
pub struct Cost {
    pub steps: f64,
    /// The most that it holds at a time.
    pub bytes: f64,
}

/// Refuses `task` if it is estimated to pass the budget.
pub fn afford(task: &str, cost: &Cost, budget: Budget) -> Result<()> {
    let in_mebibytes = |bytes: f64| format!("{:.0} MiB", bytes / f64::from(1 << 20));
    let [needed, limit] = if cost.steps > budget.formula_steps() {
        [cost.steps, budget.formula_steps()].map(in_steps)
    } else if cost.bytes > budget.formula_bytes() {
        [cost.bytes, budget.formula_bytes()].map(in_mebibytes)
    } else {
        return Ok(());
    };
    Err(Error::over_budget(format!("{task} would take about {needed}, past the limit of {limit}")))
}

pub fn threads_for(cost: &Cost, settings: &Settings) -> usize {
    settings.threads.min(1 + (cost.steps / STEPS_A_THREAD) as usize)
}
