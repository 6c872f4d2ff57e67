//! Finds the least gap between the heaviest and the lightest block, and the windows where it lies.

use super::{Solver, too_dense};
use crate::family::{Family, Measure, Ranges, Span};
use crate::state::Seating;
use crate::support::error::Error;
use crate::support::work::OutOfSteps;

/// The family's [windows](Family::windows). Under a balance the first call is a search.
pub fn find_windows(family: &Family, steps: u64) -> Result<&[Ranges], OutOfSteps> {
    if let Some(balance) = &family.balance
        && balance.windows.get().is_none()
        && family.conflict.is_none()
    {
        let (measure, seating) = (balance.measure, Seating::new(family));
        let (weight, mut solver) = (&family.tests.measures.0[measure], Solver::new(family));
        solver.work.renew(steps);
        let spans = Balancer { family, measure, weight, solver, seating }.windows()?;
        balance.set_windows(&family.ranges, &spans);
    }
    Ok(family.windows())
}

pub fn find_windows_within_budget(family: &Family) -> Result<(), Error> {
    match find_windows(family, family.budget.steps) {
        Ok(_) => Ok(()),
        Err(OutOfSteps) => Err(too_dense(family, "prove the least gap")),
    }
}

struct Balancer<'a> {
    family: &'a Family,
    /// The number of `weight`.
    measure: usize,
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
        let ranges = self.family.ranges.narrowed(self.measure, window);
        if ranges.of_any()[self.measure].is_empty() {
            return Ok(None);
        }
        let found = self.solver.partition_within(&ranges, &mut self.seating)?;
        Ok(found
            .map(|found| Span::around(&self.weight.totals(found.labels(), found.block_count()))))
    }
}
