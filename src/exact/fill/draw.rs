//! Random paths through the search over blocks: to draw a partition, and to gauge its size.

use rustc_hash::FxHashMap;

use super::engine::Engine;
use super::task::Rest;
use crate::exact::goal::All;
use crate::family::Ranges;
use crate::support::random::Random;
use crate::support::work::Work;

/// The probe takes enough paths for this many pairs to meet, if the states just fit in memory.
const MEETINGS: usize = 60;
/// The probe ends after about a second.
const MOST_PICKS: usize = 20_000_000;
/// Tries to extend a path, before it is dropped.
const TRIES: usize = 5;

impl<const W: usize> Engine<All, W> {
    /// Gives each item its block, uniformly over the partitions within `ranges`. They must have
    /// been counted, and there must be one.
    pub fn draw(&mut self, ranges: &Ranges, random: &mut Random, blocks: &mut [usize]) {
        self.set_task(&[], ranges);
        let mut work = Work::unlimited();
        let (mut rest, mut depth) = (self.task.rest, 0);
        while !rest.items.is_empty() {
            let total = self.count_of(depth, rest).expect("it has been counted");
            let ticket = random.below_any(&total.value());
            self.enter(depth, rest);
            loop {
                let Some(&filling) = self.levels[depth].waiting.last() else {
                    let has_more = self.next_fillings(depth, &mut work);
                    assert!(matches!(has_more, Ok(true)), "the fillings add up to the total");
                    continue;
                };
                self.add_completions(depth, filling, &mut work).expect("the work has no limit");
                if self.levels[depth].sum.exceeds(&ticket) {
                    rest = filling.rest;
                    break;
                }
                self.levels[depth].waiting.pop();
            }
            depth += 1;
        }
        self.write_blocks(depth, blocks);
        // Each filling stood for every choice among the items of a kind.
        for item in self.masks.kinds_in(self.masks.all) {
            random.shuffle(&mut blocks[self.masks.items.kind[item].clone()]);
        }
    }

    /// Whether a count would meet more states than its memory holds, or than `times` as many as it
    /// has so far, so that it can be refused at once. Random paths seldom meet only where there are
    /// very many states to be in. The estimate is a lower bound.
    pub fn has_too_many_states(&mut self, ranges: &Ranges, times: usize) -> bool {
        let most_states = self.most_states();
        let paths = (2 * MEETINGS * most_states).isqrt();
        let most_states = most_states.min(self.states().max(paths).saturating_mul(times));
        if !self.set_task(&[], ranges) || self.task.rest.items.is_empty() {
            return false;
        }
        self.enter(0, self.task.rest);
        let mut random = Random::new(0, 0);
        let mut paths = vec![(self.task.rest, self.task.amounts.clone()); paths];
        // States that leave different numbers of items are different, so their bounds add up.
        let mut least_by_items = vec![0; self.masks.items.len()];
        let mut picks = 0;
        for depth in 0.. {
            if paths.is_empty() || picks >= MOST_PICKS / W {
                break;
            }
            paths.retain_mut(|(rest, amounts)| {
                let mut try_block = || {
                    let is_made = self.make_random_block(depth, rest, amounts, &mut random);
                    picks += 1 + self.levels[0].block.picked().count();
                    is_made
                };
                // The states are most where about half the items are left, and few past a third.
                (0..TRIES).any(|_| try_block()) && 3 * rest.items.len() > self.masks.items.len()
            });
            let mut visits = FxHashMap::<_, usize>::default();
            paths.iter().for_each(|(rest, _)| *visits.entry(*rest).or_default() += 1);
            let mut by_items = vec![Vec::new(); least_by_items.len()];
            visits.iter().for_each(|(rest, &visits)| by_items[rest.items.len()].push(visits));
            for (least, visits) in least_by_items.iter_mut().zip(&by_items) {
                *least = least_states(visits).max(*least);
            }
            let at_depth = least_states(&Vec::from_iter(visits.into_values()));
            if at_depth.max(least_by_items.iter().sum()) > most_states {
                return true;
            }
        }
        false
    }

    /// Takes a block from `rest` and its `amounts`. False, with both as they were, if the try
    /// fails.
    fn make_random_block(
        &mut self,
        depth: usize,
        rest: &mut Rest<W>,
        amounts: &mut [u64],
        random: &mut Random,
    ) -> bool {
        let level = &mut self.levels[0];
        level.amounts.copy_from_slice(amounts);
        level.rest = *rest;
        level.pivot = rest.items.first().filter(|_| depth >= self.task.open.len());
        self.task.start(level, depth, &self.masks, &self.slots);
        let block = &mut level.block;
        if !block.fill_at_random(&self.masks, random) {
            return false;
        }
        let own = self.task.open.get(depth).map(|open| self.slots.classes.of(open.label));
        let mut classes = (0..self.slots.classes.len()).filter(|&class| {
            own.is_none_or(|own| own == class)
                && (rest.items - block.left - self.masks.of_class[class]).is_empty()
                && self.task.accepts(&self.masks, class, &block.totals)
        });
        let Some(stage) =
            classes.find_map(|class| self.slots.after(rest.stage, class, block.totals[0]))
        else {
            return false;
        };
        *rest = Rest { items: block.left, stage };
        for (amount, gone) in amounts.iter_mut().zip(&block.totals) {
            *amount -= gone;
        }
        true
    }
}

/// Chao's lower bound on how many states there are, from the visits to those that were seen. Those
/// seen twice are raised by five standard deviations and more, so that chance all but never refuses
/// a count.
fn least_states(visits: &[usize]) -> usize {
    let [once, twice] = [1, 2].map(|times| visits.iter().filter(|&&n| n == times).count());
    visits.len() + once * once / (2 * (twice + 5 * twice.isqrt() + 15))
}
