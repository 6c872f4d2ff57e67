//! Narrows the gap between the heaviest and the lightest block.

use super::Finder;
use super::valid::FIRST_TRY_STEPS;
use crate::exact::{find_windows, some_partition};
use crate::family::{Family, Measure, Partition, Span};
use crate::local::{LocalSearch, sizes_of_blocks};

/// The share of the budget that goes on narrowing a gap, and again on proving it least.
const BALANCE_SHARE: u64 = 16;
/// The exact search first has a moment, which is this share of that.
const MOMENT_SHARE: u64 = 100;

impl Finder {
    /// The exact search and local search take two turns each. Returns whether the gap is proved
    /// least. The search then keeps within the span that it has found.
    pub(super) fn balanced(
        &mut self,
        mut best: Vec<Partition>,
        measure: usize,
        exact: &Family,
    ) -> (Vec<Partition>, bool) {
        let (bounds, weight) = (&exact.bounds, &exact.tests.measures.0[measure]);
        let floor = u64::from(
            bounds.fewest == bounds.most && !weight.total.is_multiple_of(bounds.most as u64),
        );
        let share = self.family.budget.steps / BALANCE_SHARE;
        let mut least = None;
        self.report(&best);
        for (exact_steps, local_steps) in [(share / MOMENT_SHARE, share / 8), (share, share)] {
            if least.is_none()
                && gap(&best, weight) > floor
                && let Ok([window, ..]) = find_windows(&exact.with_no_windows(), exact_steps)
            {
                let span = window.of_any()[measure];
                least = Some(span.most - span.least);
                // Local search may still find one of the best, and then the seed has a say in
                // which.
                self.narrow(&mut best, measure, span.most - span.least, share / MOMENT_SHARE / 4);
                self.work.renew(share);
                if best.len() == 1
                    && least < Some(gap(&best, weight))
                    && let Ok(Some(partition)) =
                        some_partition(&self.family, window, share, &mut self.work)
                {
                    best = self.checked(vec![partition]);
                }
            }
            self.narrow(&mut best, measure, least.unwrap_or(floor), local_steps);
        }
        let window = span(&best[0], weight);
        self.family = self.family.within(self.family.ranges.narrowed(measure, window));
        let is_least = gap(&best, weight) == least.unwrap_or(floor);
        (best, is_least)
    }

    /// Tries ever narrower windows, down to `floor`, for as many as `budget` steps.
    fn narrow(&mut self, best: &mut Vec<Partition>, measure: usize, floor: u64, budget: u64) {
        let tests = self.family.tests.clone();
        let weight = &tests.measures.0[measure];
        self.work.renew(budget);
        let blocks = best[0].block_count();
        let sizes = sizes_of_blocks(&self.family, blocks, &mut self.random);
        let random = self.new_random();
        let mut local = LocalSearch::new(&self.family, &sizes, best.len(), random);
        let (mut steps, mut failures) = (FIRST_TRY_STEPS, 0u32);
        while gap(best, weight) > floor && !self.work.is_used_up() {
            // Half of the way at first, and after each failure a smaller part of it.
            let width =
                gap(best, weight) - (gap(best, weight) - floor).div_ceil(2 << failures.min(60));
            let mean = Span {
                least: weight.total / blocks as u64,
                most: weight.total.div_ceil(blocks as u64),
            };
            let was = span(&best[self.random.index(best.len())], weight);
            // Either end of the present span may be one that cannot move.
            let lightest =
                [was.least, was.most.saturating_sub(width), mean.least.saturating_sub(width / 2)]
                    [self.random.index(3)];
            let lightest = lightest.max(mean.most.saturating_sub(width)).min(mean.least);
            let window = Span { least: lightest, most: lightest + width };
            local.set_ranges(&self.family.ranges.narrowed(measure, window));
            match self
                .go_on(&mut local, steps)
                .filter(|found| gap(found, weight) < gap(best, weight))
            {
                Some(found) => {
                    self.report(&found);
                    (*best, failures) = (found, failures.saturating_sub(1));
                }
                None => (steps, failures) = (steps + steps / 4, failures + 1),
            }
            // Even a try that fails at once must bring the end nearer.
            let _ = self.work.spend(FIRST_TRY_STEPS / 100);
        }
    }
}

fn span(partition: &Partition, weight: &Measure) -> Span {
    Span::around(&weight.totals(partition.labels(), partition.block_count()))
}

/// The widest of any round.
fn gap(partitions: &[Partition], weight: &Measure) -> u64 {
    partitions
        .iter()
        .map(|partition| span(partition, weight))
        .map(|span| span.most - span.least)
        .max()
        .unwrap_or(0)
}
