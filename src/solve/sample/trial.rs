//! Shows whether rejection finds partitions within the budget.

use super::source::{DrawSource, Rejection};
use crate::problem::Family;
use crate::support::random::Random;
use crate::support::run::{NotDone, Outcome, Verdict, Work};

/// Rejection is used once it has found this many partitions in a trial. One might be luck.
const TRIAL_DRAWS: u64 = 3;
/// A trial may take one part in this many of the budget.
const TRIAL_PARTS: u64 = 4;
/// A trial that can expect fewer draws than this passes less than once in a million.
pub const HOPELESS_DRAWS: f64 = 0.01;
/// A count would make every draw quick. So a trial that has passed still waits until the turns are
/// as long as this many of its draws, or until a person would notice.
const DRAWS_TO_WAIT: u64 = 200;

pub struct Trial {
    rejection: Rejection,
    random: Random,
    budget: u64,
    /// The longest that it waits for a count, and when it estimates its odds.
    patience: u64,
    spent: u64,
    draws: u64,
    has_estimate: bool,
}

impl Trial {
    pub fn new(family: &Family, rejection: Rejection) -> Self {
        Self {
            rejection,
            random: Random::new(0, 0),
            budget: family.settings.budget.steps / TRIAL_PARTS,
            patience: family.settings.budget.estimate_after() / 8,
            spent: 0,
            draws: 0,
            has_estimate: false,
        }
    }

    pub fn attempt(&mut self, work: &mut Work) -> Outcome<DrawSource> {
        let (turn, left) = (work.left(), self.budget.saturating_sub(self.spent));
        if !self.has_estimate && self.draws == 0 && self.spent >= self.patience {
            self.has_estimate = true;
            if self.rejection.most_draws_in(left) < HOPELESS_DRAWS {
                return Err(NotDone::Hopeless);
            }
        }
        let before = work.spent();
        let outcome = work.at_most(left, |work| self.draw_enough(work));
        self.spent += work.spent() - before;
        if outcome.is_err() && self.spent >= self.budget {
            return Err(NotDone::OverBudget);
        }
        outcome?;
        if turn < self.patience.min(self.spent / TRIAL_DRAWS * DRAWS_TO_WAIT) {
            return Err(NotDone::Waiting);
        }
        Ok(Verdict::Found(DrawSource::Rejection(Box::new(self.rejection.clone()))))
    }

    fn draw_enough(&mut self, work: &mut Work) -> Result<(), NotDone> {
        while self.draws < TRIAL_DRAWS {
            self.rejection.draw(&mut self.random, work)?;
            self.draws += 1;
        }
        Ok(())
    }
}
