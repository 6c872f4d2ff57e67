//! The solvers, as the enumerator sees them.

use num_bigint::BigUint;

use super::exact::{Counter, Question, Solver, find_windows};
use super::state::Placement;
use crate::enumerate::Pruner;
use crate::problem::Family;
use crate::support::error::Result;
use crate::support::limits;
use crate::support::run::{Method, NotDone, Verdict, Work};

pub struct SolvingPruner {
    family: Family,
    /// The same, with the methods that always finish switched on: a listing has no way to give up.
    decisive: Family,
    placement: Placement,
    /// Each is made when it is first asked.
    solver: Option<Solver>,
    counter: Option<Counter>,
}

impl SolvingPruner {
    pub fn new(family: &Family) -> Self {
        let mut decisive = family.clone();
        let is_large = family.elements() > limits::RULED_ELEMENTS;
        let exhaustive = if is_large { Method::Seating } else { Method::Filling };
        for method in [exhaustive, Method::ExactCover, Method::Bisection] {
            decisive.settings.switches = decisive.settings.switches.with(method);
        }
        let placement = Placement::new(family);
        Self { family: family.clone(), decisive, placement, solver: None, counter: None }
    }
}

impl Pruner for SolvingPruner {
    fn candidate(&self, from: usize) -> Option<usize> {
        self.placement.candidate(from)
    }

    fn place(&mut self, label: usize) {
        self.placement.place(label);
    }

    fn undo(&mut self) {
        self.placement.undo();
    }

    fn open_blocks(&self) -> usize {
        self.placement.seating.sizes.open()
    }

    fn may_complete(&mut self, work: &mut Work) -> Result<bool, NotDone> {
        // The quick tests and the state both depend on the windows.
        Ok(!find_windows(&self.decisive, work)?.is_empty() && self.placement.may_complete())
    }

    fn can_complete(&mut self, work: &mut Work) -> Result<bool, NotDone> {
        if !self.family.kind.is_constrained() {
            return Ok(true);
        }
        let windows = self.family.windows();
        let (labels, seating) = self.placement.labels_and_seating();
        let question = Question { labels, seating, windows, wants_witness: false };
        let solver = self.solver.get_or_insert_with(|| Solver::new(&self.decisive));
        Ok(solver.decide(question, work)? != Verdict::Impossible)
    }

    fn state(&self, state: &mut Vec<u32>) {
        self.placement.state(state);
    }

    fn count(&mut self) -> Result<BigUint> {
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
            decisive: self.decisive.clone(),
            placement: self.placement.clone(),
            solver: self.solver.clone(),
            counter: None,
        })
    }
}
