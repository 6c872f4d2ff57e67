//! S(r, k), the partitions of r elements into k blocks of `lo..=hi`, by the recurrence
//!
//! S(r, k) = k·S(r−1, k) + C(r−1, lo−1)·S(r−lo, k−1) − C(r−1, hi)·S(r−1−hi, k−1).
//!
//! The last element joins a block or closes one of the least size, less the cases
//! where it joined a block that was full. If the sizes have gaps, it is instead the sum of
//! C(r−1, s−1)·S(r−s, k−1) over each size s that the last element's block may have.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::Cost;
use crate::enumerate::{Bounds, SizeSet};
use crate::support::integers::{Binomial, bits_bound};
use crate::support::run::ProgressCallback;

/// The r for which S(r, k) may not be zero and leaves room for the blocks still needed.
fn band(bounds: &Bounds, k: usize) -> RangeInclusive<usize> {
    k * bounds.lo..=(k * bounds.hi).min(bounds.n - bounds.fewest.saturating_sub(k) * bounds.lo)
}

/// Calls `visit(r, k, S(r, k))` for each k in turn and each r in its band.
pub fn for_each(
    bounds: &Bounds,
    progress: &ProgressCallback,
    mut visit: impl FnMut(usize, usize, &BigUint),
) {
    let (total, mut done) = (Cost::of(bounds).steps, 0.0);
    let mut column = vec![BigUint::from(1u32)];
    visit(0, 0, &column[0]);
    for k in 1..=bounds.most {
        column = match bounds.gaps {
            None => column_after(&column, bounds, k),
            Some(_) => column_with_gaps_after(&column, bounds, k),
        };
        for (r, count) in band(bounds, k).zip(&column) {
            visit(r, k, count);
        }
        done += Cost::of_column(bounds, k).steps;
        progress.report(Some(done / total));
    }
}

fn column_after(previous: &[BigUint], bounds: &Bounds, k: usize) -> Vec<BigUint> {
    let Bounds { lo, hi, .. } = *bounds;
    let mut column = Vec::<BigUint>::new();
    let (mut closing, mut overflowing) = (None, None);
    for (i, r) in band(bounds, k).enumerate() {
        let mut count = column.last().map_or(BigUint::ZERO, |last| last * k);
        if let Some(rest) = previous.get(i) {
            add_term(&mut closing, r - 1, lo - 1, rest, |term| count += term);
        }
        if let Some(rest) = (i + lo).checked_sub(hi + 1).and_then(|i| previous.get(i)) {
            add_term(&mut overflowing, r - 1, hi, rest, |term| count -= term);
        }
        column.push(count);
    }
    column
}

fn column_with_gaps_after(previous: &[BigUint], bounds: &Bounds, k: usize) -> Vec<BigUint> {
    let (sizes, first) = (bounds.sizes(), *band(bounds, k - 1).start());
    let rest = |r: usize| previous.get(r.checked_sub(first)?);
    band(bounds, k).map(|r| by_last_block(&sizes, r, rest)).collect()
}

/// The partitions of r elements, given those of the `rest` beside the last element's block.
pub fn by_last_block<'a>(
    sizes: &SizeSet,
    r: usize,
    rest: impl Fn(usize) -> Option<&'a BigUint>,
) -> BigUint {
    let mut count = BigUint::ZERO;
    let mut companions = Binomial::new(r - 1, 0);
    for size in sizes.iter().take_while(|&size| size <= r) {
        if let Some(rest) = rest(r - size).filter(|&rest| *rest != BigUint::ZERO) {
            companions.raise_bottom_to(size - 1);
            count += &companions.value * rest;
        }
    }
    count
}

/// Hands over C(top, bottom)·rest, where `top` is one more than in the last call.
fn add_term(
    binomial: &mut Option<Binomial>,
    top: usize,
    bottom: usize,
    rest: &BigUint,
    take: impl FnOnce(&BigUint),
) {
    if bottom == 0 {
        return take(rest);
    }
    if let Some(binomial) = binomial {
        binomial.raise_top();
    }
    take(&(&binomial.get_or_insert_with(|| Binomial::new(top, bottom)).value * rest));
}

impl Cost {
    /// That of [`for_each`], which holds two columns at a time.
    pub fn of(bounds: &Bounds) -> Self {
        (1..=bounds.most).map(|k| Self::of_column(bounds, k)).fold(
            Self::default(),
            |all, column| Self {
                steps: all.steps + column.steps,
                bytes: all.bytes.max(2.0 * column.bytes),
            },
        )
    }

    /// Here `bytes` is for the one column.
    pub fn of_column(bounds: &Bounds, k: usize) -> Self {
        let (first, last) = band(bounds, k).into_inner();
        let (entries, middle) = ((last - first + 1) as f64, first.midpoint(last));
        let words = bits_bound(middle, k, k) / 64.0 + 1.0;
        let bytes = entries * (40.0 + 8.0 * words);
        if bounds.gaps.is_some() {
            // A size counts only if the column before has what it leaves.
            let sizes = (bounds.hi - bounds.lo + 1).min(band(bounds, k - 1).count());
            return Self { steps: entries * Self::of_last_block(bounds, sizes, words), bytes };
        }
        // C(r, j) is below 2^r and r^j.
        let binomial = |j: usize| (middle as f64).min(j as f64 * (last as f64 + 1.0).log2()) / 64.0;
        let overflows = entries > (bounds.hi + 1 - bounds.lo) as f64;
        let factors = binomial(bounds.lo - 1) + if overflows { binomial(bounds.hi) } else { 0.0 };
        let steps = entries * (150.0 + words * (2.5 + 0.6 * factors.min(words)));
        Self { steps, bytes }
    }

    /// The steps of [`by_last_block`], on average, for a range of so many sizes.
    pub fn of_last_block(bounds: &Bounds, sizes: usize, words: f64) -> f64 {
        let binomial =
            (bounds.n as f64 / 2.0).min(bounds.hi as f64 * (bounds.n as f64).log2()) / 64.0;
        let terms = sizes.min(bounds.gaps.as_ref().map_or(sizes, |gaps| gaps.sizes)) as f64;
        bounds.hi as f64 + terms / 2.0 * (150.0 + words * (2.5 + 0.3 * binomial.min(words)))
    }
}
