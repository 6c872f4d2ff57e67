//! Finds the least gap between the heaviest and the lightest block, and where it can lie.
//!
//! The partitions with that gap are those whose blocks all lie in some window of that width. So
//! once the windows are known, a balance is one more range for a measure.

use super::Seating;
use super::solver::Solver;
use crate::family::{Family, Measure, Span};
use crate::work::OutOfSteps;

impl Family {
    /// The ranges that the last measure may lie in. Under a balance the first call is a search.
    pub(crate) fn find_windows(&self, steps: u64) -> Result<&[Span], OutOfSteps> {
        if let (None, Some(weight)) = (self.contents.windows.get(), self.contents.measures.last())
            && self.contents.is_balanced
            && self.conflict.is_none()
        {
            let mut solver = Solver::new(self);
            solver.work.renew(steps);
            let windows =
                Balancer { family: self, weight, solver, seating: Seating::new(self) }.windows()?;
            self.contents.windows.get_or_init(|| windows);
        }
        Ok(self.contents.windows())
    }
}

struct Balancer<'a> {
    family: &'a Family,
    weight: &'a Measure,
    solver: Solver,
    seating: Seating,
}

impl Balancer<'_> {
    fn windows(&mut self) -> Result<Vec<Span>, OutOfSteps> {
        let Some(any) = self.partition_within(Span::ANY)? else {
            return Ok(Vec::new());
        };
        // Halving is quick while partitions are many. To prove that there is none costs the
        // most, so after each such proof the next try is whether the best is already the least.
        let mut gaps = Span { least: 0, most: any.most - any.least };
        let mut halves = true;
        while gaps.least < gaps.most {
            let gap = if halves { gaps.least.midpoint(gaps.most) } else { gaps.most - 1 };
            let found = self.windows_of(gap, 1)?.pop();
            match found {
                Some(window) => gaps.most = window.most - window.least,
                None => gaps.least = gap + 1,
            }
            halves = found.is_some();
        }
        self.windows_of(gaps.most, usize::MAX)
    }

    /// As many as `wanted` of the ranges, at most `gap` wide, that some partition's weights span.
    /// They ascend, and if `gap` is the least they are all different.
    fn windows_of(&mut self, gap: u64, wanted: usize) -> Result<Vec<Span>, OutOfSteps> {
        let mut windows = Vec::new();
        let mut pending = self.lightest_weights(gap);
        while windows.len() < wanted
            && let Some(lightest) = pending.pop()
        {
            // One question rules out all windows that start in a range.
            let Some(found) =
                self.partition_within(Span { least: lightest.least, most: lightest.most + gap })?
            else {
                continue;
            };
            if lightest.least == lightest.most || wanted == 1 && found.most - found.least <= gap {
                windows.push(found);
            } else {
                let middle = lightest.least.midpoint(lightest.most);
                pending.extend([
                    Span { least: middle + 1, ..lightest },
                    Span { most: middle, ..lightest },
                ]);
            }
        }
        Ok(windows)
    }

    /// What the lightest block can weigh, as ranges that descend: the mean lies within the window.
    fn lightest_weights(&self, gap: u64) -> Vec<Span> {
        let mut ranges: Vec<Span> = Vec::new();
        for blocks in self.family.bounds.fewest as u64..=self.family.bounds.most as u64 {
            let range = Span {
                least: self.weight.total.div_ceil(blocks).saturating_sub(gap),
                most: self.weight.total / blocks,
            };
            match ranges.last_mut() {
                _ if range.is_empty() => {}
                Some(last) if range.most >= last.least => last.least = range.least,
                _ => ranges.push(range),
            }
        }
        ranges
    }

    /// From the lightest to the heaviest block of some partition whose blocks lie in `window`.
    fn partition_within(&mut self, window: Span) -> Result<Option<Span>, OutOfSteps> {
        let window = window.and(self.weight.range);
        self.solver.witness = None;
        if window.is_empty() || !self.solver.decide(&[], &mut self.seating, &[window])? {
            return Ok(None);
        }
        let witness = self.solver.witness.as_ref().expect("a yes leaves one");
        Ok(Some(Span::around(&self.weight.totals(witness.labels(), witness.block_count()))))
    }
}
