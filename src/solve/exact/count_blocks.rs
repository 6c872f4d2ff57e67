//! The methods that count and draw under any constraints: filling, the sweeps for connected blocks,
//! and exact cover and subset convolution for a list of blocks or for the best. This file holds each
//! to its memory, and stops one that an estimate shows to be hopeless.

use num_bigint::BigUint;

use super::ExactSearch;
use super::engines::cover::Coverer;
use super::engines::dense::{Dense, Extent};
use super::engines::fill::{Filler, can_fill};
use super::engines::sweep::{Order, Sweeper};
use super::find_windows_within_budget;
use super::shared::goal::All;
use super::shared::pairs::PairAmounts;
use crate::enumerate::Partition;
use crate::problem::{Family, Kind, Ranges};
use crate::solve::plans::PAIRS_PART;
use crate::support::error;
use crate::support::random::Random;
use crate::support::run::{Method, NotDone, Outcome, Task, Verdict, Work};
use crate::support::subsets::{SubsetDraws, Ties};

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
    coverer: Option<Coverer>,
    /// Made when it first has a turn, and then with the table of its last count.
    dense: Option<(Dense, Option<SubsetDraws<Ties>>)>,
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
        let bytes = family.settings.budget.bytes;
        Ok(Self {
            family: family.clone(),
            filler: None,
            // The given order must leave the narrow one most of the memory.
            sweepers: [(Order::Narrow, bytes), (Order::Given, bytes / 3)]
                .map(|(order, bytes)| Sweeper::new(family, order, bytes)),
            coverer: Coverer::for_counting(family),
            dense: None,
            emptiness: None,
            filled_steps: 0,
            swept_steps: 0,
            has_sweep_failed: false,
            is_too_large: None,
            counted: None,
        })
    }

    pub fn applies_to(family: &Family) -> bool {
        matches!(family.kind, Kind::Listed | Kind::Best(_))
            || family.kind.is_constrained() && can_fill(family)
    }

    /// Frees enough memory for another request.
    pub fn start_request(&mut self) {
        (self.filled_steps, self.swept_steps, self.has_sweep_failed) = (0, 0, false);
        let bytes = self.family.settings.budget.bytes;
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
            Method::Filling if can_fill(&self.family) => self.fill(labels, work)?,
            Method::ExactCover => {
                let coverer = self.coverer.as_mut().ok_or(NotDone::Inapplicable)?;
                let count = |window| coverer.within(window, work)?.completions(labels, work);
                self.family.windows().iter().map(count).collect::<Result<_, _>>()?
            }
            Method::SubsetConvolution => vec![self.tabulate(labels, work)?],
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

    fn tabulate(&mut self, labels: &[u32], work: &mut Work) -> Result<BigUint, NotDone> {
        let (dense, draws) = match (&mut self.dense, self.family.windows()) {
            (Some(made), _) => made,
            (None, [window]) => {
                self.dense.insert((Dense::new(&self.family.within(window.clone()), None)?, None))
            }
            (None, _) => return Err(NotDone::Inapplicable),
        };
        *draws = None;
        let table =
            &draws.insert(SubsetDraws::new(dense.ties(labels, Extent::Totals, work)?)).table;
        Ok(dense.count_of(table.totals[0]))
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
        let budget = self.family.settings.budget;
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
        let (budget, windows) = (self.family.settings.budget, self.family.windows());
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
        let drawn = match method {
            Method::Sweep => self.sweepers[Order::Narrow as usize]
                .as_mut()
                .map(|sweeper| sweeper.draw(window, count, random)),
            Method::ExactCover => self.coverer.as_mut().and_then(|coverer| {
                Some(coverer.within(window, &mut Work::unlimited()).ok()?.draw(random))
            }),
            Method::SubsetConvolution => self
                .dense
                .as_mut()
                .and_then(|(dense, draws)| Some(dense.draw(draws.as_mut()?, random))),
            _ => self.filler.as_mut().map(|filler| filler.draw(window, random)),
        };
        drawn.expect("the method that has counted has kept its tables")
    }

    /// By the method that has counted the empty prefix, or by filling if none of these has.
    pub fn pairs(&mut self) -> Result<PairAmounts<BigUint>, NotDone> {
        let (family, work) = (self.family.clone(), &mut self.family.work(PAIRS_PART));
        let method = self.counted.as_ref().map_or(Method::Filling, |(method, _)| *method);
        let mut windows =
            family.windows().iter().map(|window| self.pairs_within(method, window, work));
        let first = windows.next().expect("a family with a partition has a window");
        let pairs =
            windows.try_fold(first?, |mut all, more| more.map(|more| all.add(&more)).map(|()| all));
        if let Some(log) = &family.settings.log {
            let outcome = pairs.as_ref().map(Verdict::Found).map_err(|why| *why);
            log.record(Task::Count, method, work.spent(), 0, &outcome);
        }
        pairs
    }

    fn pairs_within(
        &mut self,
        method: Method,
        window: &Ranges,
        work: &mut Work,
    ) -> Result<PairAmounts<BigUint>, NotDone> {
        let sweeper = &mut self.sweepers[Order::Narrow as usize];
        match (method, sweeper, &mut self.coverer, &mut self.dense) {
            (Method::Sweep, Some(sweeper), ..) => sweeper.pairs(window, work),
            (Method::ExactCover, _, Some(coverer), _) => coverer.within(window, work)?.pairs(work),
            (Method::SubsetConvolution, .., Some((dense, draws))) => {
                *draws = None;
                Ok(dense.pairs(&dense.ties(&[], Extent::Pairs, work)?, |ties| dense.count_of(ties)))
            }
            _ => {
                let bytes = self.family.settings.budget.bytes;
                Filler::get_or_make(&mut self.filler, &self.family, bytes, work)?
                    .pairs(window, work)
            }
        }
    }
}
