//! The loss of the cover that is in a given place, if all are put in order of their losses.

use std::collections::BTreeMap;
use std::ops::ControlFlow::{Break, Continue};

use super::engine::Cover;
use super::problem::{NEVER, Uncovered};
use crate::support::run::{NotDone, Outcome, Verdict, Work};

/// As a last budget, it lets every cover through.
pub const ANY_LOSS: i128 = NEVER / 2;

/// The best covers so far.
struct Leaders {
    wanted: u64,
    /// How many have each loss. All but those of the greatest loss are fewer than are wanted.
    by_loss: BTreeMap<i128, u64>,
    count: u64,
    /// No cover with more loss is of use.
    budget: i128,
    /// Losses that differ by less than this tie.
    step: i128,
}

impl Leaders {
    fn add(&mut self, loss: i128, ways: u64) {
        *self.by_loss.entry(loss).or_default() += ways;
        self.count += ways;
        while let Some(last) = self.by_loss.last_entry()
            && self.count - last.get() >= self.wanted
        {
            self.count -= last.remove();
        }
        if self.is_full() {
            self.budget = self.last_loss().map_or(self.budget, |last| last - self.step);
        }
    }

    fn is_full(&self) -> bool {
        self.count >= self.wanted
    }

    fn last_loss(&self) -> Option<i128> {
        self.by_loss.keys().next_back().copied()
    }
}

impl<const W: usize> Cover<W> {
    /// The loss in this `place`, from 1, or that of the last cover if there are fewer. It looks
    /// within the `first` budget, and then ever further, but gives up rather than pass the `last`.
    /// Losses that differ by less than `step` tie.
    pub fn loss_in_place(
        &mut self,
        place: u64,
        [first, last]: [i128; 2],
        step: i128,
        work: &mut Work,
    ) -> Outcome<i128> {
        let start = self.start(&[], work)?;
        let floor = self.source.floor(&self.problem, &start);
        if floor >= ANY_LOSS {
            return Ok(Verdict::Impossible);
        }
        let mut budget = first.max(floor).min(last);
        loop {
            let by_loss = BTreeMap::new();
            let mut leaders = Leaders { wanted: place, by_loss, count: 0, budget, step };
            let passed_over = self.gather(start, (0, 1), &mut leaders, work)?;
            if leaders.is_full() || passed_over >= ANY_LOSS && last == ANY_LOSS {
                return Ok(Verdict::of_whole_search(leaders.last_loss()));
            } else if budget == last {
                return Err(NotDone::Inconclusive);
            }
            // Only the range in which there are covers is doubled, as each part of it costs more.
            let best = leaders.by_loss.keys().next().copied();
            let further = best.map_or((budget - floor) / 8, |best| budget - best);
            budget = passed_over.max(budget + further.max(step)).min(last);
        }
    }

    /// Adds the completions of a state that has been reached with this loss in so many ways. Unless
    /// the leaders are then enough, it returns a lower bound on the whole loss of all the others.
    fn gather(
        &mut self,
        state: Uncovered<W>,
        (loss, ways): (i128, u64),
        leaders: &mut Leaders,
        work: &mut Work,
    ) -> Result<i128, NotDone> {
        let reached = loss + self.reach(state, leaders.budget - loss, work)?;
        if reached > leaders.budget {
            return Ok(reached);
        } else if state.elements == 0 {
            leaders.add(loss, ways);
            return Ok(NEVER);
        }
        let (mut least, floor) = (NEVER, loss + self.source.floor(&self.problem, &state));
        let passed_over =
            self.each_edge(state, leaders.budget - loss, work, |cover, edge, work| {
                let more = u64::try_from(cover.ways(&state, edge)).unwrap_or(u64::MAX);
                let so_far = (loss + edge.loss, ways.saturating_mul(more).min(leaders.wanted));
                least = least.min(cover.gather(edge.next, so_far, leaders, work)?);
                Ok(if floor > leaders.budget { Break(()) } else { Continue(()) })
            })?;
        Ok(least.min(loss + passed_over))
    }
}
