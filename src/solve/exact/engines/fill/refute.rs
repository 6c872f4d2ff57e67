//! Proves by counting that a prefix has no completion, where backtracking would take for ever.
//!
//! Give each profile a price. If the items left are worth more than the dearest fillings of all the
//! blocks together, they cannot all be placed. Thirteen rivals with twelve blocks to go to are the
//! plainest case. By Farkas's lemma, such prices exist exactly when there is not even a fractional
//! completion, so column generation finds them. It works in floats, but the proof is checked in
//! integers.
//!
//! The fillings here need not be connected. That only lets more through, so a proof still holds.

use super::engine::FillEngine;
use crate::enumerate::Span;
use crate::problem::Ranges;
use crate::solve::exact::shared::block::{Block, most_gained};
use crate::solve::exact::shared::goal::Any;
use crate::solve::exact::shared::masks::Masks;
use crate::solve::exact::shared::program::{MOST_PRICES, Program};
use crate::solve::exact::shared::set::Set;
use crate::support::run::{NotDone, Work};

/// Prices are whole multiples of the inverse of this.
const UNIT: f64 = (1 << 24) as f64;
/// A filling must gain more than this to enter the program, or rounding would keep it going.
const SLACK: i64 = 1 << 10;
/// Once a filling gains, so many more are looked at for one that gains more.
const FURTHER_FILLINGS: usize = 30;

const KEPT_PROOFS: usize = 3;

/// What some blocks start from, so that they can be filled in the same ways. Each has a row, after
/// those of the profiles.
#[derive(PartialEq)]
struct Start<const W: usize> {
    totals: Vec<u64>,
    partners: Set<W>,
    wanted: Vec<Span>,
    may_be_left_out: bool,
}

impl<const W: usize> FillEngine<Any, W> {
    /// False proves nothing.
    pub fn is_refuted(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        Ok(self.is_refuted_again(labels, ranges, work)?
            || self.is_refuted_afresh(labels, ranges, work)?)
    }

    fn is_refuted_afresh(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        if !self.set_task(labels, ranges) {
            return Ok(true);
        }
        let left = self.task.rest.items;
        let mut row_of = vec![0; self.masks.items.len()];
        let mut demands = Vec::new();
        for first in self.masks.profiles_in(left) {
            row_of[self.masks.items.profile[first].clone()].fill(demands.len());
            demands.push((left & self.masks.profile[first]).len() as u64);
        }
        let profiles = demands.len();
        let (starts, counts): (Vec<_>, Vec<_>) = self.starts().into_iter().unzip();
        demands.extend(&counts);
        if demands.len() > MOST_PRICES {
            return Ok(false);
        }

        // The program has each price with the other sign. Profiles at -1 are the scarce ones.
        let mut program = Program::new(demands.iter().map(|&demand| (demand as f64, [-1.0, 1e4])));
        let mut block = Block::new(self.task.ranges.len());
        let mut first_start = 0;
        while let Some(prices) = program.prices() {
            let prices: Vec<i64> = prices.iter().map(|price| (-price * UNIT) as i64).collect();
            let worth: i128 = demands
                .iter()
                .zip(&prices)
                .map(|(&count, &price)| i128::from(count) * i128::from(price))
                .sum();
            if worth <= i128::from(SLACK) * i128::from(counts.iter().sum::<u64>()) {
                break;
            }
            let price = |item: usize| prices[row_of[item]];
            let mut column = None;
            for start in (first_start..starts.len()).chain(0..first_start) {
                block.left = left;
                let to_beat = SLACK - prices[profiles + start];
                if let Some(items) =
                    dearer_filling(&starts[start], to_beat, price, &mut block, &self.masks, work)?
                {
                    column = Some(
                        items
                            .iter()
                            .map(|&item| row_of[item])
                            .chain([profiles + start])
                            .collect::<Vec<_>>(),
                    );
                    first_start = (start + 1) % starts.len();
                    break;
                }
            }
            let Some(column) = column else {
                // No filling from any start is worth more than `to_beat`.
                self.proofs.truncate(KEPT_PROOFS - 1);
                self.proofs.insert(0, (0..row_of.len()).map(price).collect());
                return Ok(true);
            };
            program.require(column, 0.0, work)?;
        }
        Ok(false)
    }

    /// Whether the prices of a recent proof serve again, as they mostly do while one cause lasts.
    fn is_refuted_again(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        if self.proofs.is_empty() || !self.set_task(labels, ranges) {
            return Ok(false);
        }
        let (starts, mut block) = (self.starts(), Block::new(self.task.ranges.len()));
        for place in 0..self.proofs.len() {
            let price = |item: usize| self.proofs[place][item];
            let mut excess: i128 =
                self.task.rest.items.iter().map(|item| i128::from(price(item))).sum();
            for (start, count) in &starts {
                let mut dearest = i64::MIN;
                block.left = self.task.rest.items;
                while let Some(items) =
                    dearer_filling(start, dearest, price, &mut block, &self.masks, work)?
                {
                    dearest = items.into_iter().map(price).sum();
                    block.left = self.task.rest.items;
                }
                excess -= i128::from(dearest) * i128::from(*count);
            }
            if excess > 0 {
                self.proofs[..=place].rotate_right(1);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// With how many blocks each has.
    fn starts(&self) -> Vec<(Start<W>, u64)> {
        let (task, classes) = (&self.task, &self.slots.classes);
        let start = |class: usize, totals: &[u64], partners, may_be_left_out| {
            let sizes =
                task.ranges[0].and(Span::of(classes.sizes[class].lo, classes.sizes[class].hi));
            let wanted = [&[sizes], task.by_class.of(class)].concat();
            Start { totals: totals.to_vec(), partners, wanted, may_be_left_out }
        };
        let mut starts: Vec<(Start<W>, u64)> = Vec::new();
        let mut add = |start, count| match starts.iter_mut().find(|(other, _)| *other == start) {
            Some((_, earlier)) => *earlier += count,
            None if count > 0 => starts.push((start, count)),
            None => {}
        };
        for open in &task.open {
            add(start(classes.of(open.label), task.totals_of(open.label), open.partners, false), 1);
        }
        let nothing = vec![0; task.ranges.len()];
        for &group in &task.empty_groups {
            let class = classes.of(group);
            let may_stay_empty =
                classes.sizes[class].lo == 0 && task.by_class.allow(class, &nothing);
            add(start(class, &nothing, self.masks.of_class[class], may_stay_empty), 1);
        }
        if !classes.has_groups() {
            let (blocks, open) = (self.slots.at(task.rest.stage).blocks, task.open.len() as u64);
            let least = blocks.least.saturating_sub(open);
            let most = blocks.most.saturating_sub(open).min(task.amounts[0] / task.ranges[0].least);
            add(start(0, &nothing, task.rest.items, false), least);
            add(start(0, &nothing, task.rest.items, true), most.saturating_sub(least));
        }
        starts
    }
}

/// Items that fill a block from `start` and are worth more than `to_beat`. `None` only if there are
/// none.
fn dearer_filling<const W: usize>(
    start: &Start<W>,
    mut to_beat: i64,
    price: impl Fn(usize) -> i64,
    block: &mut Block<W>,
    masks: &Masks<W>,
    work: &mut Work,
) -> Result<Option<Vec<usize>>, NotDone> {
    if start.may_be_left_out && to_beat < 0 {
        return Ok(Some(Vec::new()));
    }
    let worth = |block: &Block<W>| block.picked().map(&price).sum::<i64>();
    block.totals.clone_from(&start.totals);
    block.wanted.clone_from(&start.wanted);
    block.start(masks, start.partners);
    let (mut best, mut further) = (None, FURTHER_FILLINGS);
    let (mut prices, mut looked_at) = (Vec::new(), 0);
    while further > 0 {
        // The dearest first, so that what is left soon shows to be too cheap.
        let choose = |block: &Block<W>, _: &mut Work| {
            let dearest = block.options().iter().min_by_key(|&item| -price(item))?;
            prices.clear();
            prices.extend(block.options().iter().map(&price));
            looked_at += 4 * prices.len() as u64;
            let room = (block.wanted[0].most - block.totals[0]) as usize;
            let needed = block.wanted[0]
                .least
                .saturating_sub(block.totals[0])
                .div_ceil(masks.largest_item());
            (worth(block) + most_gained(&mut prices, needed as usize, room) > to_beat)
                .then_some(dearest)
        };
        if !block.advance_by(masks, work, choose)? {
            break;
        }
        work.spend(std::mem::take(&mut looked_at))?;
        if worth(block) > to_beat {
            to_beat = worth(block);
            best = Some(block.picked().collect());
        }
        further -= usize::from(best.is_some());
    }
    work.spend(looked_at)?;
    Ok(best)
}
