//! Whether a family has any partition at all. Other tasks use this as one of their methods.

use super::decide::{Question, Solver};
use crate::problem::{Family, Ranges, Witness};
use crate::solve::state::Placement;
use crate::support::run::{NotDone, Outcome, Verdict, Work};

/// If its work runs out and it is asked the same again, it goes on from where it was.
#[derive(Clone)]
pub struct ExactSearch {
    /// Without its balance, which never makes a family empty.
    family: Family,
    solver: Solver,
    placement: Placement,
    unfinished: Option<(Ranges, bool)>,
}

impl ExactSearch {
    pub fn new(family: &Family) -> Self {
        let family = family.with_any_gap();
        let (solver, placement) = (Solver::new(&family), Placement::new(&family));
        Self { family, solver, placement, unfinished: None }
    }

    pub fn exists(&mut self, work: &mut Work) -> Outcome<()> {
        self.ask(&self.family.ranges.clone(), false, work)
    }

    /// For a task that has no use for one partition, but is done if there is none.
    pub fn prove_empty<T>(&mut self, work: &mut Work) -> Outcome<T> {
        match self.exists(work)? {
            Verdict::Found(()) => Err(NotDone::Inconclusive),
            Verdict::Impossible => Ok(Verdict::Impossible),
        }
    }

    /// Any partition within `ranges`. The set must not be empty.
    pub fn find(&mut self, ranges: &Ranges, work: &mut Work) -> Outcome<Witness> {
        Ok(self.ask(ranges, true, work)?.map(|()| self.solver.witness().clone()))
    }

    fn ask(&mut self, ranges: &Ranges, wants_witness: bool, work: &mut Work) -> Outcome<()> {
        if !self.placement.may_complete() {
            return Ok(Verdict::Impossible);
        } else if !wants_witness && !self.family.kind.is_constrained() {
            return Ok(Verdict::Found(()));
        }
        let (seating, windows) = (&mut self.placement.seating, std::slice::from_ref(ranges));
        let question = Question { labels: &[], seating, windows, wants_witness };
        let asked = Some((ranges.clone(), wants_witness));
        let outcome = if self.unfinished == asked {
            self.solver.go_on(question, work)
        } else {
            self.solver.decide(question, work)
        };
        self.unfinished = if outcome.is_err() { asked } else { None };
        outcome
    }
}
