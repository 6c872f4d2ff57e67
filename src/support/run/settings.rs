//! The means that a run may use.

use super::{Log, Method, Outcome, ProgressCallback, Switches, Task, Verdict};
use crate::support::error::{Error, Result};
use crate::support::limits::Budget;

#[derive(Clone, Debug)]
pub struct Settings {
    pub budget: Budget,
    pub threads: usize,
    pub progress: ProgressCallback,
    pub switches: Switches,
    pub log: Option<Log>,
}

impl Settings {
    /// Lets a formula run, and logs it. Its steps are known beforehand, so it needs no turns.
    pub fn use_formula(&self, task: Task, method: Method, steps: f64) -> Result<()> {
        if !self.switches.allow(method) {
            return Err(Error::limit(format!("the method \"{}\" is switched off", method.name())));
        }
        self.record(task, method, steps as u64, 0);
        Ok(())
    }

    /// Logs work that has given an answer. `lines` are those of a listing.
    pub fn record(&self, task: Task, method: Method, steps: u64, lines: u64) {
        if let Some(log) = &self.log {
            log.record(task, method, steps, lines, &Outcome::Ok(Verdict::Found(())));
        }
    }

    /// For one part of a task, whose fractions would say nothing of the whole.
    pub fn for_a_part(&self) -> Self {
        Self { progress: self.progress.without_fractions(), ..self.clone() }
    }
}

impl Default for Settings {
    fn default() -> Self {
        let (progress, switches, log) = Default::default();
        Self { budget: Budget::FULL, threads: 1, progress, switches, log }
    }
}
