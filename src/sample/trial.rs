//! Shows whether rejection finds partitions within the budget.

use super::rejection::Rejection;
use crate::family::Family;
use crate::support::random::Random;
use crate::support::tuning;
use crate::support::work::Work;

/// Rejection is used once it has found this many partitions in a trial. One might be luck.
pub const TRIAL_DRAWS: u64 = 3;
/// A trial that can expect fewer draws than this passes less than once in a million.
pub const HOPELESS_DRAWS: f64 = 0.01;

pub struct Trial {
    pub rejection: Rejection,
    random: Random,
    pub work: Work,
    draws: u64,
    /// Once that has been estimated.
    is_hopeless: Option<bool>,
}

impl Trial {
    pub fn new(family: &Family, rejection: Rejection) -> Self {
        let work = Work::new(family.budget.steps / 4, &family.progress);
        Self { rejection, random: Random::new(0, 0), work, draws: 0, is_hopeless: None }
    }

    pub fn has_passed(&self) -> bool {
        self.draws == TRIAL_DRAWS
    }

    pub fn is_over(&self) -> bool {
        self.work.is_used_up() || self.is_hopeless == Some(true)
    }

    pub fn go_on(&mut self, steps: u64) {
        if self.is_hopeless.is_none()
            && self.draws == 0
            && self.work.spent() >= tuning::PROBE_STEPS / 8
        {
            self.is_hopeless =
                Some(self.rejection.most_draws_in(self.work.left()) < HOPELESS_DRAWS);
        }
        if self.is_over() {
            return;
        }
        self.work.turn(steps, |work| {
            while self.draws < TRIAL_DRAWS {
                self.rejection.draw(&mut self.random, work)?;
                self.draws += 1;
            }
            Ok(())
        });
    }
}
