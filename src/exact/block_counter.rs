//! Counts and draws under any tests of a block, within the family's budget: by filling, and where
//! blocks are connected by sweeping too.

use num_bigint::BigUint;

use super::fill::{Filler, can_fill};
use super::find_windows_within_budget;
use super::goal::All;
use super::sweep::Sweeper;
use crate::family::{Family, Partition};
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::tuning;
use crate::support::work::Work;

/// Where there is a sweep it mostly wins, so it gets this many times the steps of a turn, and
/// filling this share of them.
const SWEEP_SHARE: u64 = 4;
/// A graph that is too wide to sweep is seldom filled unless it is this small, so it gets only this
/// share of the budget.
const SMALL_GRAPH: usize = 24;
const WIDE_GRAPH_SHARE: u64 = 32;

#[derive(Clone)]
pub struct BlockCounter {
    family: Family,
    /// Made when it first has a turn.
    filler: Option<Filler<All>>,
    sweeper: Option<Sweeper<All>>,
    /// The steps that each has spent on this request.
    filled_steps: u64,
    swept_steps: u64,
    /// Whether filling the whole family has more states than memory holds, once that has been
    /// probed.
    is_too_large: Option<bool>,
    /// Which of the two made the last count.
    was_swept: bool,
}

impl BlockCounter {
    pub fn new(family: &Family) -> Result<Self> {
        find_windows_within_budget(family)?;
        Ok(Self {
            family: family.clone(),
            filler: None,
            sweeper: Sweeper::new(family, family.budget.bytes),
            filled_steps: 0,
            swept_steps: 0,
            is_too_large: None,
            was_swept: false,
        })
    }

    pub fn applies_to(family: &Family) -> bool {
        family.is_restricted() && can_fill(family)
    }

    fn filler(&mut self) -> &mut Filler<All> {
        self.filler.get_or_insert_with(|| Filler::new(&self.family, self.family.budget.bytes))
    }

    pub fn renew_budget(&mut self) {
        (self.filled_steps, self.swept_steps) = (0, 0);
        self.filler.iter_mut().for_each(|filler| filler.keep_under(self.family.budget.bytes / 2));
        self.sweeper
            .iter_mut()
            .for_each(|sweeper| sweeper.keep_under(self.family.budget.bytes / 4 * 3));
    }

    fn can_sweep(&self) -> bool {
        self.sweeper.is_some() && self.swept_steps < self.family.budget.steps
    }

    /// A family that is too large may still have a prefix that leaves little to count.
    fn steps_left_to_fill(&self) -> u64 {
        let is_too_wide =
            self.sweeper.is_some() && !self.can_sweep() && self.family.elements() > SMALL_GRAPH;
        let budget = match self.is_too_large {
            Some(true) => tuning::PROBE_STEPS,
            _ if is_too_wide => self.family.budget.steps / WIDE_GRAPH_SHARE,
            _ => self.family.budget.steps,
        };
        budget.saturating_sub(self.filled_steps)
    }

    pub fn is_used_up(&self) -> bool {
        self.steps_left_to_fill() == 0 && !self.can_sweep()
    }

    /// The completions in each window, if these steps are enough.
    pub fn turn(&mut self, mut steps: u64, labels: &[u32]) -> Option<Vec<BigUint>> {
        if self.can_sweep() {
            let counts = self.sweep(steps.saturating_mul(SWEEP_SHARE), labels);
            self.was_swept = counts.is_some();
            if self.was_swept {
                return counts;
            }
            steps /= SWEEP_SHARE;
        }
        self.was_swept = false;
        self.fill(steps, labels)
    }

    fn sweep(&mut self, steps: u64, labels: &[u32]) -> Option<Vec<BigUint>> {
        let (sweeper, windows) = (self.sweeper.as_mut()?, self.family.windows());
        let end = self.swept_steps.saturating_add(steps).min(self.family.budget.steps);
        while self.swept_steps < end {
            let mut work =
                Work::new(tuning::PROBE_STEPS.min(end - self.swept_steps), &self.family.progress);
            let count = |window| sweeper.count(labels, window, tuning::PROBE_STEPS, &mut work);
            let counts: Option<_> = windows.iter().map(count).collect();
            self.swept_steps += work.spent();
            if counts.is_some() {
                return counts;
            }
            let is_telling = labels.is_empty() && self.swept_steps >= tuning::PROBE_STEPS;
            if sweeper.is_out_of_memory() || is_telling && sweeper.is_too_wide(&windows[0]) {
                self.swept_steps = self.family.budget.steps;
            }
        }
        if self.swept_steps >= self.family.budget.steps {
            sweeper.keep_under(0);
        }
        None
    }

    fn fill(&mut self, steps: u64, labels: &[u32]) -> Option<Vec<BigUint>> {
        if self.steps_left_to_fill() == 0 {
            return None;
        }
        let (windows, budget) = (self.family.windows().to_vec(), self.family.budget.steps);
        if self.filled_steps >= tuning::PROBE_STEPS && self.is_too_large.is_none() {
            // The cheapest states are finished first, so this errs towards going on.
            let times = 2 * (budget / self.filled_steps + 1) as usize;
            let mut work = Work::new(2 * tuning::PROBE_STEPS, &self.family.progress);
            let is_too_large = |window| self.filler().has_too_many_states(window, times, &mut work);
            self.is_too_large = Some(windows.first().is_some_and(is_too_large));
        }
        let mut work = Work::new(self.steps_left_to_fill(), &self.family.progress);
        let counts = work.turn(steps, |work| {
            windows.iter().map(|window| self.filler().count(labels, window, work)).collect()
        });
        self.filled_steps += work.spent();
        let is_hopeless = counts.is_none()
            && self.filled_steps >= tuning::PROBE_STEPS
            && self.filler().has_too_many_fillings(labels, &windows[0], budget);
        if self.filler().ran_out_of_memory() || is_hopeless {
            self.filled_steps = budget;
        }
        counts
    }

    /// A uniform partition, up to the order of groups that are alike. The last turn must have given
    /// these `counts` for the empty prefix.
    pub fn draw(&mut self, counts: &[BigUint], random: &mut Random) -> Partition {
        let windows = self.family.windows().iter().zip(counts);
        let (window, count) = random.pick(&counts.iter().sum(), windows);
        if let Some(sweeper) = self.sweeper.as_mut().filter(|_| self.was_swept) {
            return sweeper.draw(window, count, random);
        }
        let (window, mut blocks) = (window.clone(), vec![0; self.family.items().len()]);
        self.filler().draw(&window, random, &mut blocks);
        self.family.partition_of_items(&blocks)
    }
}
