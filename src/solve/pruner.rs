//! The solvers, as the enumerator sees them.

use num_bigint::BigUint;

use super::exact::{Counter, Paths, Question, Solver, find_windows};
use super::state::Placement;
use crate::enumerate::Pruner;
use crate::problem::Family;
use crate::support::error::Result;
use crate::support::run::{Method, NotDone, Task, Verdict, Work};

/// The first and the last attempt at a diagram wait for one part in so many of the budget.
const FIRST_ATTEMPT_PARTS: u64 = 10_000;
const LAST_ATTEMPT_PARTS: u64 = 64;

pub struct SolvingPruner {
    family: Family,
    placement: Placement,
    /// Each is made when it is first asked.
    solver: Option<Solver>,
    counter: Option<Counter>,
    /// Once there is a diagram, it answers in place of the solver, and the placement lags behind it.
    paths: Option<Paths>,
    next_attempt: Option<Attempt>,
}

/// An attempt at a diagram is made once dead ends have wasted so many steps since the last, and has twice
/// as many. So its cost is in proportion to theirs, and a listing that meets none never makes one.
#[derive(Clone, Copy)]
struct Attempt {
    steps: u64,
    wasted: u64,
}

impl SolvingPruner {
    pub fn new(family: &Family) -> Self {
        let steps = family.settings.budget.steps / FIRST_ATTEMPT_PARTS + 1;
        let may_attempt = family.settings.switches.allow(Method::DecisionDiagram);
        Self {
            family: family.clone(),
            placement: Placement::new(family),
            solver: None,
            counter: None,
            paths: None,
            next_attempt: may_attempt.then_some(Attempt { steps, wasted: 0 }),
        }
    }

    /// The family with the methods that always finish switched on: a listing has no way to give up.
    fn decisive(&self) -> Family {
        let mut family = self.family.clone();
        let exhaustive = if family.affords_tables() { Method::Filling } else { Method::Seating };
        for method in [exhaustive, Method::ExactCover, Method::Bisection] {
            family.settings.switches = family.settings.switches.with(method);
        }
        family
    }

    /// The placement, brought up to the prefix.
    fn placement(&mut self) -> &mut Placement {
        let labels = self.paths.as_ref().map_or(&[][..], Paths::labels);
        for &label in labels.iter().skip(self.placement.labels().len()) {
            self.placement.place(label as usize);
        }
        &mut self.placement
    }

    /// Asks the solver, until it has an answer or there is a diagram.
    fn solve(&mut self, solver: &mut Solver, work: &mut Work) -> Result<bool, NotDone> {
        let mut is_new = true;
        loop {
            let ((labels, seating), before) = (self.placement.labels_and_seating(), work.spent());
            let windows = self.family.windows();
            let question = Question { labels, seating, windows, wants_witness: false };
            let ask = if std::mem::take(&mut is_new) { Solver::decide } else { Solver::go_on };
            let Some(Attempt { steps, wasted }) = &mut self.next_attempt else {
                return Ok(ask(solver, question, work)? != Verdict::Impossible);
            };
            let turn = steps.saturating_sub(*wasted);
            let is_last_turn = work.left() <= turn;
            match work.at_most(turn, |work| ask(solver, question, work)) {
                Ok(Verdict::Found(())) => return Ok(true),
                Ok(Verdict::Impossible) => {
                    *wasted += work.spent() - before;
                    return Ok(false);
                }
                Err(why) if is_last_turn => return Err(why),
                Err(_) => {
                    let steps = *steps;
                    self.attempt_diagram(solver, steps, work);
                }
            }
            if let Some(paths) = &self.paths {
                return Ok(paths.any());
            }
        }
    }

    fn attempt_diagram(&mut self, solver: &mut Solver, steps: u64, work: &mut Work) {
        let (family, before) = (&self.family, work.spent());
        let outcome = work.at_most(2 * steps, |work| solver.diagram(family.windows(), work));
        if let Some(log) = &family.settings.log {
            let verdict = outcome.as_ref().map(Verdict::Found).map_err(|why| *why);
            log.record(Task::Decide, Method::DecisionDiagram, work.spent() - before, 0, &verdict);
        }
        let may_go_on = outcome.as_ref().is_err_and(|why| why.may_go_on())
            && steps < family.settings.budget.steps / LAST_ATTEMPT_PARTS;
        self.next_attempt = may_go_on.then_some(Attempt { steps: 2 * steps, wasted: 0 });
        if !may_go_on {
            solver.forget_count();
        }
        if let Ok(diagram) = outcome {
            let paths = self.paths.insert(Paths::new(diagram, family));
            self.placement.labels().iter().for_each(|&label| paths.place(label as usize));
        }
    }
}

impl Pruner for SolvingPruner {
    fn candidate(&self, from: usize) -> Option<usize> {
        match &self.paths {
            Some(paths) => paths
                .options()
                .iter()
                .map(|&label| label as usize)
                .filter(|&label| label >= from)
                .min(),
            None => self.placement.candidate(from),
        }
    }

    fn place(&mut self, label: usize) {
        match &mut self.paths {
            Some(paths) => paths.place(label),
            None => self.placement.place(label),
        }
    }

    fn undo(&mut self) {
        let placed = self.placement.labels().len();
        if self.paths.as_ref().is_none_or(|paths| paths.labels().len() == placed) {
            self.placement.undo();
        }
        self.paths.iter_mut().for_each(Paths::undo);
    }

    fn open_blocks(&self) -> usize {
        self.paths.as_ref().map_or_else(|| self.placement.seating.sizes.open(), Paths::blocks)
    }

    fn may_complete(&mut self, work: &mut Work) -> Result<bool, NotDone> {
        if let Some(paths) = &self.paths {
            return Ok(paths.any());
        }
        // The quick tests and the state both depend on the windows.
        if self.family.balance.as_ref().is_some_and(|balance| balance.windows.get().is_none()) {
            find_windows(&self.decisive(), work)?;
        }
        Ok(!self.family.windows().is_empty() && self.placement.may_complete())
    }

    fn can_complete(&mut self, work: &mut Work) -> Result<bool, NotDone> {
        if self.paths.is_some() || !self.family.kind.is_constrained() {
            return Ok(true);
        }
        let mut solver = self.solver.take().unwrap_or_else(|| Solver::new(&self.decisive()));
        let answer = self.solve(&mut solver, work);
        self.solver = self.paths.is_none().then_some(solver);
        answer
    }

    /// A diagram follows an element that has no choice sooner than its state could be looked up.
    fn state(&mut self, state: &mut Vec<u32>) -> bool {
        match &self.paths {
            // The end of a line depends only on how many blocks it has.
            Some(paths) if paths.labels().len() == self.family.elements() => {
                [u32::MAX, paths.blocks() as u32][..].clone_into(state);
            }
            Some(paths) if paths.options().len() == 1 => return false,
            _ => self.placement().state(state),
        }
        true
    }

    fn count(&mut self) -> Result<BigUint> {
        self.placement();
        let counter = match &mut self.counter {
            _ if self.family.conflict.is_some() => return Ok(BigUint::ZERO),
            Some(counter) => counter,
            none => none.insert(Counter::new(&self.family)?),
        };
        counter.of(&mut self.placement)
    }

    fn renew_budget(&mut self) {
        self.counter.iter_mut().for_each(Counter::start_request);
    }

    fn boxed_clone(&self) -> Box<dyn Pruner> {
        Box::new(Self {
            family: self.family.clone(),
            placement: self.placement.clone(),
            solver: self.solver.clone(),
            counter: None,
            paths: self.paths.clone(),
            next_attempt: self.next_attempt,
        })
    }
}
