//! The blocks that lead to partitions, from the states that a count has left.

use super::engine::FillEngine;
use super::task::Unfilled;
use crate::problem::Ranges;
use crate::solve::exact::shared::goal::All;
use crate::solve::exact::shared::live::{LiveBlock, LiveState, explore};
use crate::solve::exact::shared::set::Set;
use crate::support::run::{NotDone, Work};

impl<const W: usize> FillEngine<All, W> {
    /// It has no state unless there is some partition within `ranges`.
    pub fn live_blocks(
        &mut self,
        ranges: &Ranges,
        most_bytes: usize,
        work: &mut Work,
    ) -> Result<Vec<LiveState>, NotDone> {
        if self.count(&[], ranges, work)?.bits() == 0 {
            return Ok(Vec::new());
        }
        // A state has the number of open blocks that are done, and what is left.
        explore((0, self.task.rest), most_bytes, |(done, rest)| self.live_from(done, rest, work))
    }

    fn live_from(
        &mut self,
        done: usize,
        rest: Unfilled<W>,
        work: &mut Work,
    ) -> Result<LiveState<(usize, Unfilled<W>)>, NotDone> {
        let (open, mut blocks) = (self.task.open.get(done).copied(), Vec::new());
        if open.is_none() && rest.items.is_empty() {
            return Ok(LiveState { pivot: None, blocks });
        }
        self.enter_from_start(done, rest);
        while self.next_fillings(done, work)? {
            while let Some(filling) = self.levels[done].waiting.pop() {
                if self.count_of(done + 1, filling.rest).expect("it has been counted").is_zero() {
                    continue;
                }
                let (held, class) = match open {
                    Some(open) => (open.members, self.slots.classes.of(open.label)),
                    None => (Set::EMPTY, self.slots.taken(rest.stage, filling.rest.stage).0),
                };
                let items = (held | (rest.items - filling.rest.items)).iter().collect();
                let next = (done + usize::from(open.is_some()), filling.rest);
                blocks.push(LiveBlock { items, class, next });
            }
        }
        Ok(LiveState { pivot: self.levels[done].pivot, blocks })
    }
}
