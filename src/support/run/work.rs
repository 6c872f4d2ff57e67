//! Work in steps, held against a limit. A step is about a nanosecond, but is never timed, so that a
//! request is served or refused alike on every machine.

use std::fmt;
use std::sync::Arc;

use super::NotDone;
use crate::support::cancel;

const STEPS_A_REPORT: u64 = 1_000_000;

#[derive(Clone)]
pub struct Work {
    spent: u64,
    /// No more may be spent.
    limit: u64,
    /// The limit, or else when progress is next reported.
    next_stop: u64,
    /// How often the best result so far has been bettered. Only the log reads this.
    gains: u64,
    progress: ProgressCallback,
}

impl Work {
    pub fn new(limit: u64, progress: &ProgressCallback) -> Self {
        let next_stop = limit.min(STEPS_A_REPORT);
        Self { spent: 0, limit, next_stop, gains: 0, progress: progress.clone() }
    }

    pub fn unlimited() -> Self {
        Self::new(u64::MAX, &ProgressCallback::default())
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn left(&self) -> u64 {
        self.limit.saturating_sub(self.spent)
    }

    pub fn is_used_up(&self) -> bool {
        self.spent > self.limit
    }

    /// Allows `steps` more from now on.
    pub fn renew(&mut self, steps: u64) {
        self.set_limit(self.spent.saturating_add(steps));
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), NotDone> {
        self.spent += steps;
        if self.spent > self.next_stop { self.stop() } else { Ok(()) }
    }

    /// For work that has been done, and whose result counts even if it went past the limit.
    #[inline]
    pub fn charge(&mut self, steps: u64) {
        let _ = self.spend(steps);
    }

    /// For work that cannot be stopped halfway. If the steps are not there, none is spent.
    pub fn pay_ahead(&mut self, steps: u64) -> Result<(), NotDone> {
        self.require(steps)?;
        self.spend(steps)
    }

    /// Declines a turn that is shorter than `steps`, and spends nothing.
    pub fn require(&self, steps: u64) -> Result<(), NotDone> {
        if steps > self.left() { Err(NotDone::OutOfSteps) } else { Ok(()) }
    }

    #[cold]
    fn stop(&mut self) -> Result<(), NotDone> {
        self.progress.report(None);
        self.set_limit(self.limit);
        if self.is_used_up() { Err(NotDone::OutOfSteps) } else { Ok(()) }
    }

    /// Gives `task` at most `steps` of those that are left.
    pub fn at_most<T>(&mut self, steps: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        self.exactly(steps.min(self.left()), task)
    }

    /// Gives `task` so many steps, even past the limit. This is for work that would be lost if it
    /// were cut short. The scheduler takes the excess out of the method's next turns.
    pub fn exactly<T>(&mut self, steps: u64, task: impl FnOnce(&mut Self) -> T) -> T {
        let limit = self.limit;
        self.renew(steps);
        let result = task(self);
        self.set_limit(limit);
        result
    }

    pub fn record_gain(&mut self) {
        self.gains += 1;
    }

    pub fn gains(&self) -> u64 {
        self.gains
    }

    fn set_limit(&mut self, limit: u64) {
        self.limit = limit;
        self.next_stop = limit.min(self.spent.next_multiple_of(STEPS_A_REPORT));
    }
}

/// The caller's progress callback, if there is one.
#[derive(Clone, Default)]
pub struct ProgressCallback(Option<Arc<dyn Fn(Option<f64>) + Send + Sync>>);

impl ProgressCallback {
    pub fn new(callback: impl Fn(Option<f64>) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    /// A call that has been cancelled ends here.
    pub fn report(&self, fraction: Option<f64>) {
        cancel::check();
        if let Some(callback) = &self.0 {
            callback(fraction);
        }
    }

    /// For one part of a task, whose fractions would say nothing of the whole.
    pub fn without_fractions(&self) -> Self {
        let whole = self.clone();
        Self::new(move |_| whole.report(None))
    }
}

impl fmt::Debug for ProgressCallback {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("ProgressCallback")
    }
}
