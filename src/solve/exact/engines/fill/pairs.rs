//! The share of each pair, from the states that a count has left.

use std::collections::BTreeMap;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::engine::FillEngine;
use super::task::Unfilled;
use crate::problem::Ranges;
use crate::solve::exact::shared::goal::All;
use crate::solve::exact::shared::pairs::{PairAmounts, SUM_STEPS, Shares};
use crate::solve::exact::shared::set::Set;
use crate::support::run::{NotDone, Work};

impl<const W: usize> FillEngine<All, W> {
    /// A block's share is the ways to its state, times its own ways, times the completions of the
    /// next.
    pub fn pairs(
        &mut self,
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<PairAmounts<BigUint>, NotDone> {
        let (total, mut shares) = (self.count(&[], ranges, work)?, Shares::new());
        // By the items left and the open blocks left, which is the order that they are met in.
        let mut layers = BTreeMap::<(usize, usize), FxHashMap<Unfilled<W>, BigUint>>::new();
        let (first, all_open) = (self.task.rest, self.task.open.len());
        if total != BigUint::ZERO {
            layers.entry((first.items.len(), all_open)).or_default().insert(first, 1u32.into());
        }
        while let Some(((items, open), layer)) = layers.pop_last()
            && items + open > 0
        {
            let depth = all_open - open;
            let held = self.task.open.get(depth).map_or(Set::EMPTY, |block| block.members);
            for (rest, before) in layer {
                self.enter_from_start(depth, rest);
                while self.next_fillings(depth, work)? {
                    while let Some(filling) = self.levels[depth].waiting.pop() {
                        let after = self.count_of(depth + 1, filling.rest);
                        let after = after.expect("it has been counted").value();
                        if after == BigUint::ZERO {
                            continue;
                        }
                        work.spend(3 * SUM_STEPS)?;
                        let so_far = self.ways_of(depth, filling, work)? * &before;
                        let place = (filling.rest.items.len(), open.saturating_sub(1));
                        *layers.entry(place).or_default().entry(filling.rest).or_default() +=
                            &so_far;
                        let block = held | (rest.items - filling.rest.items);
                        shares.add(block, &(so_far * after), &self.masks, work)?;
                    }
                }
            }
        }
        shares.finish(&total, &self.family, &self.masks, work)
    }
}
