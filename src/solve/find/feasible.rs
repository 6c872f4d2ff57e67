//! The first task of every search: partitions that keep the restrictions, in which nobody meets
//! twice.

use super::finder::Finder;
use super::rounds::{OrbitSearch, cover_rounds};
use crate::enumerate::formulas::noncrossing::Draws;
use crate::problem::{Kind, Witness};
use crate::solve::exact::ExactSearch;
use crate::solve::plans::SEARCH_PART;
use crate::support::error::{Error, Reason, Result, several};
use crate::support::limits::in_steps;
use crate::support::run::{Method, NotDone, Outcome, Task, Verdict, Work};

/// Tabu search is far from success if it ends with a fault for so many elements of each round,
/// though it has had so many steps for each pair of each round. It then leaves the rest to orbit
/// search.
const ELEMENTS_A_FAULT: usize = 16;
const STEPS_TO_SETTLE: u64 = 1_000;
/// The part of the budget for each smaller number of rounds, to tell how far a failure got.
const REPORT_PART: f64 = 1.0 / 128.0;

/// One partition may be `known` already, though the seed has had no say in it.
pub fn find_any(finder: &mut Finder, rounds: usize, known: Option<Witness>) -> Result<Witness> {
    if let Kind::Noncrossing = finder.family.kind {
        // No move keeps blocks from crossing, and none is needed.
        let family = &finder.family;
        let drawn = Draws::new(&family.sizes, &family.settings)?.draw(&mut finder.random);
        family.settings.use_formula(
            Task::Find,
            Method::LagrangeInversion,
            family.elements() as f64,
        )?;
        return family.witness(vec![drawn]).map_err(fault);
    }
    let mut work = finder.family.work(SEARCH_PART);
    let mut search = Feasible::new(finder, rounds, known);
    let outcome = search.run(&mut work);
    let Feasible { one, fewest_faults, .. } = search;
    finder.first_steps = work.spent();
    let reach = match (outcome, one, fewest_faults) {
        (Ok(Verdict::Found(witness)), ..) => return Ok(witness),
        (Ok(Verdict::Impossible), Some(_), _) => {
            return Err(Error::Impossible(Reason::new(format!(
                "in any {rounds} rounds of the blocks that are allowed, some pair meets twice"
            ))));
        }
        (Ok(Verdict::Impossible), ..) => return Err(Error::Impossible(finder.family.emptiness())),
        (Err(_), Some(one), _) => {
            format!(
                "it got as far as {} of {rounds}",
                several(most_rounds(finder, rounds, &one), "round")
            )
        }
        (Err(_), None, Some(faults)) => {
            format!("its best try still broke {}", several(faults, "restriction"))
        }
        (Err(_), None, None) => "that was too little for one whole try".into(),
    };
    Err(Error::over_budget(format!(
        "the search ran out of its budget of {}, and {reach}; that does not show it to be \
         impossible, and another seed may do better",
        in_steps(finder.family.settings.budget.steps as f64 * SEARCH_PART)
    )))
}

/// For a result that no other method can stand in for.
pub fn fault(_: NotDone) -> Error {
    Error::limit("the search gave a result that failed its check, which is a bug in dpart")
}

/// The most rounds that a moment finds, by bisection below the number that has `failed`.
fn most_rounds(finder: &mut Finder, mut failed: usize, one: &Witness) -> usize {
    let mut found = 1;
    while found + 1 < failed {
        let (rounds, mut work) = (found.midpoint(failed), finder.family.work(REPORT_PART));
        match Feasible::new(finder, rounds, Some(one.clone())).run(&mut work) {
            Ok(Verdict::Found(_)) => found = rounds,
            _ => failed = rounds,
        }
    }
    found
}

struct Feasible<'a> {
    finder: &'a mut Finder,
    rounds: usize,
    /// Some partition of the family, once there is one.
    one: Option<Witness>,
    exact: Option<ExactSearch>,
    orbits: OrbitSearch,
    tabu_tries: usize,
    fewest_faults: Option<usize>,
}

impl<'a> Feasible<'a> {
    fn new(finder: &'a mut Finder, rounds: usize, one: Option<Witness>) -> Self {
        let orbits = OrbitSearch::new(rounds);
        Self { finder, rounds, one, exact: None, orbits, tabu_tries: 0, fewest_faults: None }
    }

    fn run(&mut self, work: &mut Work) -> Outcome<Witness> {
        self.finder.family.scheduler(Task::Find).run(work, |method, work| match method {
            Method::TabuSearch => self.tabu_search(work).map(Verdict::Found),
            Method::OrbitSearch => self.orbits.attempt(self.finder, work).map(Verdict::Found),
            // It waits for one partition, so that an empty family is called empty.
            Method::ExactCover if self.one.is_none() => Err(NotDone::Waiting),
            Method::ExactCover => {
                cover_rounds(&self.finder.family, self.rounds, &mut self.finder.random, work)
            }
            Method::ExactSearch => self.exact_search(work),
            _ => unreachable!("{method:?} is in no plan for finding"),
        })
    }

    /// Each turn starts afresh.
    fn tabu_search(&mut self, work: &mut Work) -> Result<Witness, NotDone> {
        let (n, steps) = (self.finder.family.elements(), work.left());
        let (outcome, faults) =
            self.finder.tabu_search(self.rounds, self.tabu_tries % 2 == 1, work);
        self.tabu_tries += 1;
        let (Some(faults), Err(NotDone::OutOfSteps)) = (faults, &outcome) else {
            return outcome;
        };
        let fewest = *self.fewest_faults.insert(faults.min(self.fewest_faults.unwrap_or(faults)));
        let places = n * self.rounds;
        let is_far = fewest > places / ELEMENTS_A_FAULT
            && steps / STEPS_TO_SETTLE > (places as u64).saturating_mul(n as u64);
        if is_far && self.orbits.has_actions() { Err(NotDone::Hopeless) } else { outcome }
    }

    /// It looks for one partition. That is all that is needed unless rounds must differ.
    fn exact_search(&mut self, work: &mut Work) -> Outcome<Witness> {
        let family = &self.finder.family;
        let one = match &self.one {
            Some(one) => one,
            None => {
                let exact = self.exact.get_or_insert_with(|| ExactSearch::new(family));
                let Verdict::Found(one) = exact.find(&family.ranges, work)? else {
                    return Ok(Verdict::Impossible);
                };
                self.one.insert(one)
            }
        };
        if self.rounds > 1 && !family.past.allows_repeats {
            return Err(NotDone::Inconclusive);
        }
        self.finder.shuffled_copies(&one[0], self.rounds).map(Verdict::Found)
    }
}
