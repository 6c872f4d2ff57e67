//! Random paths through the search over blocks, which show early that a count cannot finish.

use rustc_hash::FxHashMap;

use super::engine::{FillEngine, SIZE_STEPS};
use super::task::Unfilled;
use crate::problem::Ranges;
use crate::solve::exact::shared::goal::All;
use crate::support::random::Random;
use crate::support::run::Work;

/// The probe takes enough paths for this many pairs to meet, if the states just fit in memory.
const MEETINGS: usize = 60;
/// Until so many blocks are made, paths crowd in any family.
const CROWDED_DEPTH: usize = 4;
/// An estimate that is within this factor of too many is made again, with so many times the work.
const CLOSE: usize = 4;
/// Tries to extend a path, before it is dropped.
const TRIES: usize = 5;
/// Branches take an option with a chance of 1, 2 and so on in this many. Small chances suit small
/// blocks, and only large ones get far in a graph.
const CHANCES: u64 = 32;
/// The odds against taking a block that could be gone through for one that cannot.
const CERTAINTY: f64 = 1e6;

impl<const W: usize> FillEngine<All, W> {
    /// Whether it takes more than `steps` just to go through the ways to fill the prefix's first
    /// block. This is Knuth's estimate of a tree's size: among t nodes, a random branch reaches
    /// one with odds of x against it at most t times in x. A node takes more than a step.
    pub fn has_too_many_fillings(&mut self, labels: &[u32], ranges: &Ranges, steps: u64) -> bool {
        if !self.set_task(labels, ranges) || self.task.rest.items.is_empty() {
            return false;
        }
        let (odds, mut random) = (steps as f64 * CERTAINTY * CHANCES as f64, Random::new(0, 0));
        (1..CHANCES).any(|chances| {
            self.enter(0, self.task.rest);
            let block = &mut self.levels[0].block;
            block.follows_a_rare_branch(&self.masks, (chances, CHANCES), odds, &mut random)
        })
    }

    /// Whether a count would meet more states than its memory holds, or than `times` as many as it
    /// has so far, so that it can be refused at once. Random paths seldom meet only where there are
    /// very many states to be in. The estimate is a lower bound, from as many paths as the work
    /// allows.
    pub fn has_too_many_states(&mut self, ranges: &Ranges, times: usize, work: &mut Work) -> bool {
        let most_states = self.most_states();
        let path_count = (2 * MEETINGS * most_states).isqrt();
        let most_states = most_states.min(self.states().max(path_count).saturating_mul(times));
        if !self.set_task(&[], ranges) || self.task.rest.items.is_empty() {
            return false;
        }
        let steps = work.left();
        let seen = self.least_states(most_states, [path_count, 2 * path_count], work);
        if seen > most_states || CLOSE * seen < most_states {
            return seen > most_states;
        }
        // It is close, and crowded paths see more states the more of them there are.
        let paths = [path_count, 2 * CLOSE * path_count];
        work.exactly(steps.saturating_mul(CLOSE as u64), |work| {
            self.least_states(most_states, paths, work) > most_states
        })
    }

    /// A lower bound on the states, which stops growing once it is past `enough`. It starts with so
    /// many paths, and may have up to `most_paths` where they crowd.
    fn least_states(
        &mut self,
        enough: usize,
        [path_count, most_paths]: [usize; 2],
        work: &mut Work,
    ) -> usize {
        self.enter(0, self.task.rest);
        let (mut random, mut least) = (Random::new(0, 0), 0);
        let mut paths = vec![(self.task.rest, self.task.amounts.clone()); path_count];
        // States that leave different numbers of items are different, so their bounds add up.
        let mut least_by_items = vec![0; self.masks.items.len()];
        for depth in 0.. {
            paths.retain_mut(|(rest, amounts)| {
                let has_work = !work.is_used_up();
                let mut try_block =
                    || self.make_random_block(depth, rest, amounts, &mut random, work);
                // The states are most where about half the items are left, and few past a third.
                has_work
                    && (0..TRIES).any(|_| try_block())
                    && 3 * rest.items.len() > self.masks.items.len()
            });
            if paths.is_empty() {
                break;
            }
            // By state: the first path that is in it, and how many are.
            let mut visits = FxHashMap::<_, (usize, usize)>::default();
            for (path, (rest, _)) in paths.iter().enumerate() {
                visits.entry(*rest).or_insert((path, 0)).1 += 1;
            }
            let mut by_items = vec![Vec::new(); least_by_items.len()];
            for (rest, &(_, visits)) in &visits {
                by_items[rest.items.len()].push(visits);
            }
            for (least, visits) in least_by_items.iter_mut().zip(&by_items) {
                *least = chao_bound(visits).max(*least);
            }
            least = least.max(chao_bound(&by_items.concat())).max(least_by_items.iter().sum());
            if least > enough {
                break;
            }
            // With few profiles, paths keep close to the average and see few of the states. So
            // where they crowd, each state that was seen gets the same chance of the paths that go
            // on.
            if depth >= CROWDED_DEPTH && 10 * visits.len() < 9 * paths.len() {
                let mut seen = Vec::from_iter(visits.into_values().map(|(path, _)| path));
                seen.sort_unstable();
                let resampled = |_| paths[seen[random.index(seen.len())]].clone();
                paths = (0..(8 * seen.len()).min(most_paths)).map(resampled).collect();
            }
        }
        least
    }

    /// Takes a block from `rest` and its `amounts`. False, with both as they were, if the try
    /// fails.
    fn make_random_block(
        &mut self,
        depth: usize,
        rest: &mut Unfilled<W>,
        amounts: &mut [u64],
        random: &mut Random,
        work: &mut Work,
    ) -> bool {
        let level = &mut self.levels[0];
        level.amounts.copy_from_slice(amounts);
        level.rest = *rest;
        level.pivot = if depth < self.task.open.len() { None } else { rest.items.first() };
        self.task.start(level, depth, &self.masks, &self.slots);
        let block = &mut level.block;
        work.charge(SIZE_STEPS * block.wanted_later.len() as u64);
        if !block.fill_at_random(&self.masks, random, work) {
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
        *rest = Unfilled { items: block.left, stage };
        for (amount, gone) in amounts.iter_mut().zip(&block.totals) {
            *amount -= gone;
        }
        true
    }
}

/// Chao's lower bound on how many states there are, from the visits to those that were seen. The
/// states seen twice are raised by five standard deviations and more, so that chance all but never
/// refuses a count.
fn chao_bound(visits: &[usize]) -> usize {
    let [once, twice] = [1, 2].map(|times| visits.iter().filter(|&&n| n == times).count());
    visits.len() + once * once / (2 * (twice + 5 * twice.isqrt() + 15))
}
