//! Work in steps, held against a budget. A step is about a nanosecond, but is never timed, so
//! that a request is served or refused alike on every machine.

use std::fmt;
use std::sync::Arc;

const STEPS_A_REPORT: u64 = 1_000_000;

#[derive(Debug)]
pub struct OutOfSteps;

#[derive(Clone)]
pub struct Work {
    spent: u64,
    /// No more may be spent.
    limit: u64,
    /// The limit, or else when progress is next reported.
    next_stop: u64,
    progress: ProgressCallback,
}

impl Work {
    pub fn new(limit: u64, progress: &ProgressCallback) -> Self {
        Self { spent: 0, limit, next_stop: limit.min(STEPS_A_REPORT), progress: progress.clone() }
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
    pub fn spend(&mut self, steps: u64) -> Result<(), OutOfSteps> {
        self.spent += steps;
        if self.spent > self.next_stop { self.stop() } else { Ok(()) }
    }

    #[cold]
    fn stop(&mut self) -> Result<(), OutOfSteps> {
        self.progress.report(None);
        self.set_limit(self.limit);
        if self.is_used_up() { Err(OutOfSteps) } else { Ok(()) }
    }

    /// Gives `task` a turn of at most `steps`. `None` if that was too few.
    ///
    /// Where nobody can tell which method will be quick, they take turns that grow longer. The
    /// whole then costs a small multiple of the best.
    pub fn turn<T>(
        &mut self,
        steps: u64,
        task: impl FnOnce(&mut Self) -> Result<T, OutOfSteps>,
    ) -> Option<T> {
        let limit = self.limit;
        self.set_limit(limit.min(self.spent.saturating_add(steps)));
        let outcome = task(self);
        self.set_limit(limit);
        outcome.ok()
    }

    fn set_limit(&mut self, limit: u64) {
        self.limit = limit;
        self.next_stop = limit.min(self.spent.next_multiple_of(STEPS_A_REPORT));
    }
}

/// Shares many questions between two methods, by how each has done so far.
#[derive(Clone, Default)]
pub struct Shares {
    spent: [u64; 2],
    answers: [u64; 2],
}

impl Shares {
    /// The one that has answered more for its steps gets this many times those of the other.
    const FAVOURITES_SHARE: u64 = 8;

    pub fn due(&self) -> usize {
        let rate = |method: usize| self.answers[method] as f64 / (self.spent[method] + 1) as f64;
        let favourite = usize::from(rate(1) > rate(0));
        let is_behind = self.spent[1 - favourite] * Self::FAVOURITES_SHARE < self.spent[favourite];
        if is_behind { 1 - favourite } else { favourite }
    }

    pub fn record(&mut self, method: usize, steps: u64, has_answered: bool) {
        self.spent[method] += steps;
        self.answers[method] += u64::from(has_answered);
    }
}

/// The caller's progress callback, if there is one.
#[derive(Clone, Default)]
pub struct ProgressCallback(Option<Arc<dyn Fn(Option<f64>) + Send + Sync>>);

impl ProgressCallback {
    pub fn new(callback: impl Fn(Option<f64>) + Send + Sync + 'static) -> Self {
        Self(Some(Arc::new(callback)))
    }

    pub fn report(&self, fraction: Option<f64>) {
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
