//! The ways to put the remaining elements into new blocks only.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::SizeSums;
use super::cost::afford;
use super::{Cost, stirling};
use crate::enumerate::AllowedSizes;
use crate::enumerate::Bounds;
use crate::support::error::Result;
use crate::support::fractions::Fraction;
use crate::support::integers::{Binomial, bits_bound};
use crate::support::limits::Budget;
use crate::support::run::ProgressCallback;
use crate::support::run::Settings;

/// For each r, running sums of S(r, k) over k. With factors, a partition counts for its weight, times a
/// denominator that is common to all.
pub struct NewBlockCounts {
    pub bounds: Bounds,
    rows: Vec<CountRow>,
    kept: usize,
    /// Whether the number of blocks has a lower and an upper bound that bind.
    binds: (bool, bool),
    /// By size from 1. None is negative.
    factors: Option<Vec<Fraction>>,
}

#[derive(Clone, Default)]
struct CountRow {
    /// The k of the first sum.
    first: usize,
    /// The last is over all k. Sums that no bound on the blocks can ask for are left out.
    sums: Vec<BigUint>,
}

impl NewBlockCounts {
    /// Refuses a table that would pass a limit. Otherwise returns the last k whose sum it keeps.
    pub fn afford(bounds: &Bounds, budget: Budget) -> Result<usize> {
        let kept = last_kept(bounds);
        let words = bits_bound(bounds.n, bounds.fewest, bounds.most) / 128.0 + 1.0;
        if bounds.gaps.is_some() && kept == 0 {
            let steps = bounds.n as f64 * Cost::of_last_block(bounds, bounds.n, words);
            let bytes = bounds.n as f64 * (80.0 + 8.0 * words);
            return afford("preparing the counts", &Cost { steps, bytes }, budget).map(|()| kept);
        }
        let mut cost = Cost::of(bounds);
        let columns =
            |last: usize| (1..=last).map(|k| Cost::of_column(bounds, k).bytes).sum::<f64>();
        // Besides the columns that are kept, each row has its total.
        let totals =
            bounds.n as f64 * (80.0 + bits_bound(bounds.n, bounds.fewest, bounds.most) / 16.0);
        cost.bytes += columns(bounds.most).min(columns(kept) + totals);
        afford("preparing the counts", &cost, budget).map(|()| kept)
    }

    pub fn new(allowed: &AllowedSizes, settings: &Settings) -> Result<Self> {
        let (bounds, Settings { budget, progress, .. }) = (&allowed.bounds, settings);
        let kept = Self::afford(bounds, *budget)?;
        let rows = match bounds.gaps {
            Some(_) if kept == 0 => rows_of_any_blocks(bounds, progress),
            _ => rows_by_blocks(bounds, kept, progress),
        };
        let binds = (bounds.fewest_binds(), bounds.most_binds());
        Ok(Self { bounds: bounds.clone(), rows, kept, binds, factors: None })
    }

    /// For a factor for each size from 1, of which none is negative.
    pub fn of_factors(bounds: &Bounds, factors: &[Fraction], settings: &Settings) -> Result<Self> {
        let (kept, binds) = (last_kept(bounds), (bounds.fewest_binds(), bounds.most_binds()));
        let sums = SizeSums::new(&Bounds { fewest: 0, ..bounds.loosened() }, 0, Some(factors))?;
        let mut rows = vec![CountRow::default(); bounds.n + 1];
        if kept > 0 {
            for (row, by_blocks) in rows.iter_mut().zip(sums.scaled_by_blocks(kept, settings)?) {
                let mut sum = BigUint::ZERO;
                for total in by_blocks {
                    sum += total.magnitude();
                    row.sums.push(sum.clone());
                }
            }
        }
        if !binds.1 {
            for (row, total) in rows.iter_mut().zip(sums.scaled_totals(settings)?) {
                row.sums.push(total.into_parts().1);
            }
        }
        Ok(Self { bounds: bounds.clone(), rows, kept, binds, factors: Some(factors.into()) })
    }

    /// Beside named groups there are no new blocks.
    pub fn none(bounds: &Bounds) -> Self {
        let mut rows = vec![CountRow::default(); bounds.n + 1];
        rows[0].sums.push(1u32.into());
        Self { bounds: bounds.clone(), rows, kept: 0, binds: (false, false), factors: None }
    }

    /// `blocks`, or a smaller number for which [`Self::ways`] gives the same answers.
    pub fn stand_in(&self, blocks: usize) -> usize {
        blocks.min(self.kept)
    }

    /// The ways to split r elements into new blocks, after `blocks` blocks of allowed
    /// sizes have taken all the others.
    pub fn ways(&self, blocks: usize, r: usize) -> Cow<'_, BigUint> {
        static ZERO: BigUint = BigUint::ZERO;
        let CountRow { first, sums } = &self.rows[r];
        let below =
            |k: usize| sums[..k.saturating_sub(*first).min(sums.len())].last().unwrap_or(&ZERO);
        let allowed = below(if self.binds.1 {
            (self.bounds.most + 1).saturating_sub(blocks)
        } else {
            usize::MAX
        });
        let too_few =
            below(if self.binds.0 { self.bounds.fewest.saturating_sub(blocks) } else { 0 });
        if *too_few == ZERO { Cow::Borrowed(allowed) } else { Cow::Owned(allowed - too_few) }
    }

    /// The sizes that the block of the first of r elements can have, with their weights, when
    /// `made` blocks are finished.
    pub fn first_block(&self, made: usize, r: usize) -> impl Iterator<Item = (usize, BigUint)> {
        let allowed = self.bounds.sizes();
        let mut companions = Binomial::new(r - 1, allowed.lo - 1);
        (allowed.lo..=allowed.hi.min(r)).map(move |size| {
            if !allowed.contains(size) {
                return (size, BigUint::ZERO);
            }
            companions.raise_bottom_to(size - 1);
            let ways = &companions.value * &*self.ways(made + 1, r - size);
            let weight = match self.factors.as_ref().map(|factors| factors.get(size - 1)) {
                None => ways,
                Some(None) => BigUint::ZERO,
                // The common denominator suits these partitions too, so nothing is left over.
                Some(Some(factor)) => {
                    ways * factor.numer().magnitude() / factor.denom().magnitude()
                }
            };
            (size, weight)
        })
    }
}

/// The last number of blocks that a bound can ask about.
fn last_kept(bounds: &Bounds) -> usize {
    match (bounds.fewest_binds(), bounds.most_binds()) {
        (_, true) => bounds.most,
        (true, _) => bounds.fewest,
        _ => 0,
    }
}

fn rows_by_blocks(bounds: &Bounds, kept: usize, progress: &ProgressCallback) -> Vec<CountRow> {
    let mut rows = vec![CountRow::default(); bounds.n + 1];
    stirling::for_each(bounds, progress, |r, k, count| match &mut rows[r].sums[..] {
        [] => rows[r] = CountRow { first: k, sums: vec![count.clone()] },
        [.., last] if k > kept => *last += count,
        [.., last] => {
            let sum = &*last + count;
            rows[r].sums.push(sum);
        }
    });
    rows
}

/// With gaps each entry is a long sum, so it pays not to tell the numbers of blocks apart.
fn rows_of_any_blocks(bounds: &Bounds, progress: &ProgressCallback) -> Vec<CountRow> {
    let sizes = bounds.sizes();
    let mut totals = vec![BigUint::from(1u32)];
    for r in 1..=bounds.n {
        totals.push(stirling::by_last_block(&sizes, r, |rest| totals.get(rest)));
        progress.report(Some((r as f64 / bounds.n as f64).powi(3)));
    }
    totals.into_iter().map(|total| CountRow { first: 0, sums: vec![total] }).collect()
}
