//! The fewest or the most blocks that the restrictions allow, by a galloping search over the
//! numbers of blocks.

use crate::enumerate::{Bounds, Span};
use crate::problem::{Builder, Constraint, Family};
use crate::support::error::{Error, Result};
use crate::support::limits;
use crate::support::run::{NotDone, Outcome, Task, Verdict, Work};

/// Which end of the numbers of blocks is wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extreme {
    /// As few as the restrictions allow.
    Fewest,
    /// As many as they allow.
    Most,
}

/// The best number of blocks that has been shown to occur.
pub struct Reached<T> {
    pub blocks: usize,
    pub witness: T,
    pub is_proved: bool,
}

/// `ask` looks for a partition of a family with one number of blocks. The whole has this `part` of
/// the budget.
///
/// # Errors
/// If the family cannot be built. Whatever comes of the search is in the outcome.
pub fn find_extreme<T>(
    restrictions: &Builder,
    extreme: Extreme,
    part: f64,
    ask: impl FnMut(&Family, &mut Work) -> Outcome<T>,
) -> Result<Outcome<Reached<T>>> {
    let (open, needs_count) = (restrictions.for_any_count()?, restrictions.needs_block_count());
    if open.sizes.groups.is_some() {
        return Err(Error::invalid("named groups fix the number of blocks"));
    } else if open.conflict.is_some() {
        return Ok(Ok(Verdict::Impossible));
    }
    // The next to rule out is the last.
    let shared =
        if open.elements() == 0 { Span::of(0, 0) } else { open.block_counts(&open.ranges) };
    let mut counts = Vec::from_iter((shared.least..=shared.most).map(|blocks| blocks as usize));
    if extreme == Extreme::Fewest {
        counts.reverse();
    }
    let (mut scheduler, mut work) = (open.scheduler(Task::BlockCount), open.work(part));
    let mut search =
        Galloping { restrictions, open, needs_count, ask, counts, reached: None, fault: None };
    let outcome = scheduler.run(&mut work, |_, work| search.turn(work));
    if let Some(fault) = search.fault {
        return Err(fault);
    }
    Ok(match search.reached {
        Some((blocks, witness)) => {
            Ok(Verdict::Found(Reached { blocks, witness, is_proved: outcome.is_ok() }))
        }
        None => outcome.map(|_| Verdict::Impossible),
    })
}

struct Galloping<'a, T, Ask> {
    restrictions: &'a Builder,
    /// The family with any number of blocks.
    open: Family,
    /// Some restriction depends on the number of blocks, so the family is built anew for each.
    needs_count: bool,
    ask: Ask,
    /// The numbers that are better than the one reached and not ruled out. The best is the last.
    counts: Vec<usize>,
    reached: Option<(usize, T)>,
    fault: Option<Error>,
}

impl<T, Ask: FnMut(&Family, &mut Work) -> Outcome<T>> Galloping<'_, T, Ask> {
    /// Starts at the best number. Past one that is too hard it tries ever further ones, as a
    /// partition is likelier there, and from one that it finds it bisects back.
    fn turn(&mut self, work: &mut Work) -> Outcome<()> {
        let steps = work.left() / u64::from(1 + self.counts.len().max(1).ilog2());
        // The numbers from this place on have been too hard in this turn.
        let mut hard = self.counts.len();
        let (mut stride, mut bisects) = (1, false);
        while hard > 0 {
            let place = if bisects { hard / 2 } else { hard.saturating_sub(stride) };
            let blocks = self.counts[place];
            work.pay_ahead(self.setup_steps())?;
            match work.at_most(steps, |work| self.ask_about(blocks, work)) {
                Ok(Verdict::Found(witness)) => {
                    work.record_gain();
                    self.reached = Some((blocks, witness));
                    self.counts.drain(..=place);
                    (hard, bisects) = (hard - place - 1, true);
                }
                Ok(Verdict::Impossible) => {
                    self.counts.remove(place);
                    hard -= 1;
                }
                Err(why) if self.fault.is_some() => return Err(why),
                Err(_) => (hard, stride) = (place, 2 * stride),
            }
        }
        match (&self.counts[..], &self.reached) {
            ([], Some(_)) => Ok(Verdict::Found(())),
            ([], None) => Ok(Verdict::Impossible),
            _ => Err(NotDone::OutOfSteps),
        }
    }

    fn setup_steps(&self) -> u64 {
        let n = self.open.elements();
        (100 + n * if self.needs_count { n.min(limits::TABLED_ELEMENTS) } else { 1 }) as u64
    }

    fn ask_about(&mut self, blocks: usize, work: &mut Work) -> Outcome<T> {
        let bounds = Bounds { fewest: blocks, most: blocks, ..self.open.sizes.bounds.clone() };
        let Ok(bounds) = bounds.tightened() else {
            return Ok(Verdict::Impossible);
        };
        if blocks > 0 && self.open.constraints.conflict(&bounds).is_some() {
            return Ok(Verdict::Impossible);
        } else if !self.needs_count {
            return (self.ask)(&self.open.narrowed(bounds, self.open.sizes.shape.clone()), work);
        }
        match self.restrictions.clone().blocks(blocks..=blocks).build_for_search() {
            Ok(family) if family.conflict.is_some() => Ok(Verdict::Impossible),
            Ok(family) => (self.ask)(&family.with_any_gap(), work),
            Err(fault) => {
                self.fault = Some(fault);
                Err(NotDone::Inapplicable)
            }
        }
    }
}
