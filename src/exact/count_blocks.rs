//! The methods that count and draw under any constraints: filling, and for connected blocks the
//! sweeps. This file holds each to its memory, and stops one that an estimate shows to be hopeless.

use num_bigint::BigUint;

use super::ExactSearch;
use super::engines::fill::{Filler, can_fill};
use super::engines::sweep::{Order, Sweeper};
use super::find_windows_within_budget;
use super::shared::goal::All;
use crate::family::{Family, Partition};
use crate::schedule::{Method, NotDone, Outcome, Verdict, Work};
use crate::support::error;
use crate::support::random::Random;

/// A graph that is too wide to sweep is seldom filled unless it is this small. A larger one is
/// given up after one part in so many of the budget.
const SMALL_GRAPH: usize = 24;
const WIDE_GRAPH_PARTS: u64 = 32;

#[derive(Clone)]
pub struct BlockCounter {
    family: Family,
    /// Made when it first has a turn.
    filler: Option<Filler<All>>,
    /// By [`Order`].
    sweepers: [Option<Sweeper<All>>; 2],
    emptiness: Option<Box<ExactSearch>>,
    /// The steps that filling and the narrow sweep have spent on this request.
    filled_steps: u64,
    swept_steps: u64,
    has_sweep_failed: bool,
    /// Whether filling the whole family is hopeless, once that has been estimated.
    is_too_large: Option<bool>,
    /// The method that made the last count, and what it found in each window.
    counted: Option<(Method, Vec<BigUint>)>,
}

impl BlockCounter {
    pub fn new(family: &Family) -> error::Result<Self> {
        find_windows_within_budget(family)?;
        let bytes = family.budget.bytes;
        Ok(Self {
            family: family.clone(),
            filler: None,
            // The given order must leave the narrow one most of the memory.
            sweepers: [(Order::Narrow, bytes), (Order::Given, bytes / 3)]
                .map(|(order, bytes)| Sweeper::new(family, order, bytes)),
            emptiness: None,
            filled_steps: 0,
            swept_steps: 0,
            has_sweep_failed: false,
            is_too_large: None,
            counted: None,
        })
    }

    pub fn applies_to(family: &Family) -> bool {
        family.kind.is_constrained() && can_fill(family)
    }

    /// Frees enough memory for another request.
    pub fn start_request(&mut self) {
        (self.filled_steps, self.swept_steps, self.has_sweep_failed) = (0, 0, false);
        let bytes = self.family.budget.bytes;
        if let Some(filler) = &mut self.filler {
            filler.keep_under(bytes / 2);
        }
        if let Some(sweeper) = &mut self.sweepers[Order::Narrow as usize] {
            sweeper.keep_under(bytes / 2);
        }
    }

    /// Whether a sweep may yet need the memory.
    pub fn is_sweeping(&self) -> bool {
        self.swept_steps > 0 && !self.has_sweep_failed
    }

    /// The completions of a prefix.
    pub fn attempt(&mut self, method: Method, labels: &[u32], work: &mut Work) -> Outcome<BigUint> {
        let counts = match method {
            Method::Filling => self.fill(labels, work)?,
            Method::Sweep => self.sweep_narrowly(labels, work)?,
            Method::OrderedSweep => self.sweep_in_order(labels, work)?,
            Method::ExactSearch if labels.is_empty() => {
                let search = || Box::new(ExactSearch::new(&self.family));
                return self.emptiness.get_or_insert_with(search).prove_empty(work);
            }
            _ => return Err(NotDone::Inapplicable),
        };
        let total = counts.iter().sum();
        self.counted = Some((method, counts));
        Ok(Verdict::Found(total))
    }

    fn sweep(
        &mut self,
        order: Order,
        labels: &[u32],
        work: &mut Work,
    ) -> Result<Vec<BigUint>, NotDone> {
        match &mut self.sweepers[order as usize] {
            Some(sweeper) if sweeper.suits(labels) => {
                let windows = self.family.windows().iter();
                windows.map(|window| sweeper.count(labels, window, work)).collect()
            }
            _ => Err(NotDone::Inapplicable),
        }
    }

    /// The table of the given order only grows from prefix to prefix, so once full it is dropped.
    fn sweep_in_order(&mut self, labels: &[u32], work: &mut Work) -> Result<Vec<BigUint>, NotDone> {
        let counts = self.sweep(Order::Given, labels, work);
        if counts == Err(NotDone::OutOfMemory) {
            self.sweepers[Order::Given as usize] = None;
        }
        counts
    }

    fn sweep_narrowly(&mut self, labels: &[u32], work: &mut Work) -> Result<Vec<BigUint>, NotDone> {
        let before = work.spent();
        let mut counts = self.sweep(Order::Narrow, labels, work);
        self.swept_steps += work.spent() - before;
        let (Some(sweeper), Err(why)) = (&mut self.sweepers[Order::Narrow as usize], &mut counts)
        else {
            return counts;
        };
        let budget = self.family.budget;
        let can_estimate = labels.is_empty() && self.swept_steps >= budget.estimate_after();
        if why.may_go_on() && can_estimate && sweeper.is_too_wide(&self.family.windows()[0]) {
            *why = NotDone::Hopeless;
        }
        if !why.may_go_on() || self.swept_steps >= budget.steps {
            self.has_sweep_failed = true;
            sweeper.keep_under(0);
        }
        counts
    }

    fn fill(&mut self, labels: &[u32], work: &mut Work) -> Result<Vec<BigUint>, NotDone> {
        let (budget, windows) = (self.family.budget, self.family.windows());
        let is_too_wide = self.has_sweep_failed && self.family.elements() > SMALL_GRAPH;
        if is_too_wide && self.filled_steps > budget.steps / WIDE_GRAPH_PARTS {
            return Err(NotDone::Hopeless);
        }
        let filler = Filler::get_or_make(&mut self.filler, &self.family, budget.bytes, work)?;
        let before = work.spent();
        let counts = windows.iter().map(|window| filler.count(labels, window, work)).collect();
        self.filled_steps += work.spent() - before;
        // A family that is too large may still have a prefix that leaves little to count, so no
        // estimate is heeded until the request has had some steps.
        if counts != Err(NotDone::OutOfSteps) || self.filled_steps < budget.estimate_after() {
            return counts;
        }
        let is_too_large = *self.is_too_large.get_or_insert_with(|| {
            // The cheapest states are finished first, so this errs towards going on.
            let times = 2 * (budget.steps / self.filled_steps.max(1) + 1) as usize;
            work.exactly(2 * budget.estimate_after(), |work| {
                filler.has_too_many_states(&windows[0], times, work)
            })
        });
        if is_too_large || filler.has_too_many_fillings(labels, &windows[0], budget.steps) {
            return Err(NotDone::Hopeless);
        }
        counts
    }

    /// A uniform partition, up to the order of groups that are alike. The last count must have been
    /// of the empty prefix, and not 0.
    pub fn draw(&mut self, random: &mut Random) -> Partition {
        let (method, counts) = self.counted.as_ref().expect("the family has been counted");
        let windows = self.family.windows().iter().zip(counts);
        let (window, count) = random.pick(&counts.iter().sum(), windows);
        match (method, &mut self.sweepers[Order::Narrow as usize], &mut self.filler) {
            (Method::Sweep, Some(sweeper), _) => sweeper.draw(window, count, random),
            (_, _, Some(filler)) => filler.draw(window, random),
            _ => unreachable!("one of the two has counted"),
        }
    }
}
