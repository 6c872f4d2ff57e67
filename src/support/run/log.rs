//! Which methods have run, for how many steps, and what came of it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::{Method, NotDone, Outcome, Task, Verdict};
use crate::support::error::several;
use crate::support::limits::in_steps;

/// A record of the methods that have worked on a family. Give one to
/// [`Builder::log`](crate::Builder::log). Clones share one record.
///
/// ```
/// let log = dpart::Log::default();
/// dpart::Family::builder(9).apart([0, 1]).log(&log).build()?.count()?;
/// assert!(log.lines().iter().any(|line| line.starts_with("count: seating")));
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Log(Arc<Mutex<Vec<Account>>>);

/// All the turns that one method has had at one task.
#[derive(Debug)]
struct Account {
    task: Task,
    method: Method,
    steps: u64,
    answers: usize,
    refutations: usize,
    /// How often it has bettered the best result so far. For a listing, its partitions.
    gains: usize,
    /// Why its last turn ended, if that was without a verdict.
    stop: Option<NotDone>,
}

impl Log {
    /// A line for each task and method, in the order in which they first ended a turn. The wording
    /// is for people, and may change between releases.
    pub fn lines(&self) -> Vec<String> {
        self.accounts().iter().map(Account::line).collect()
    }

    fn accounts(&self) -> MutexGuard<'_, Vec<Account>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn record<T>(
        &self,
        task: Task,
        method: Method,
        steps: u64,
        gains: u64,
        outcome: &Outcome<T>,
    ) {
        // A method that has declined its turn, or does not apply, has not run.
        let has_declined =
            matches!(outcome, Err(why) if why.may_go_on() || *why == NotDone::Inapplicable);
        if has_declined && steps == 0 {
            return;
        }
        let mut accounts = self.accounts();
        let known = accounts.iter().position(|one| (one.task, one.method) == (task, method));
        let place = known.unwrap_or_else(|| {
            let (steps, answers, refutations, gains, stop) = Default::default();
            accounts.push(Account { task, method, steps, answers, refutations, gains, stop });
            accounts.len() - 1
        });
        let account = &mut accounts[place];
        account.steps = account.steps.saturating_add(steps);
        account.gains += gains as usize;
        account.stop = None;
        match outcome {
            Ok(Verdict::Found(_)) => account.answers += 1,
            Ok(Verdict::Impossible) => account.refutations += 1,
            Err(why) => account.stop = Some(*why),
        }
    }
}

impl Account {
    fn line(&self) -> String {
        let steps = match self.steps {
            ..10_000 => several(self.steps as usize, "step"),
            _ => in_steps(self.steps as f64),
        };
        format!("{}: {}, {steps}: {}", self.task.name(), self.method.name(), self.results())
    }

    fn results(&self) -> String {
        if self.task == Task::List {
            return format!("gave {}", several(self.gains, "partition"));
        }
        let mut results = Vec::new();
        for (count, result) in [
            (self.gains, "found a better result"),
            (self.answers, "answered"),
            (self.refutations, "proved that there is none"),
        ] {
            match count {
                0 => {}
                1 => results.push(result.into()),
                _ => results.push(format!("{result} {}", several(count, "time"))),
            }
        }
        // Among many questions, how the last one ended says little.
        if let Some(why) = self.stop
            && self.answers + self.refutations == 0
        {
            results.push(in_words(why).into());
        }
        results.join(", ")
    }
}

fn in_words(why: NotDone) -> &'static str {
    match why {
        NotDone::OutOfSteps => "not done",
        NotDone::Waiting => "got as far as it could",
        NotDone::OverBudget => "gave up, with its budget spent",
        NotDone::OutOfMemory => "gave up, with its memory full",
        NotDone::Hopeless => "gave up, as it would not have finished",
        NotDone::Stalled => "stopped, as it no longer gained",
        NotDone::Inconclusive => "ended without settling it",
        NotDone::Rejected => "gave a result that failed the check, which is a bug in dpart",
        NotDone::Inapplicable => "does not apply",
    }
}
