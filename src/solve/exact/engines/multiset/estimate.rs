//! Tells a count that cannot finish from one that is only long, so that it is refused at once.

use super::steps::TERM_STEPS;
use crate::problem::{Copies, Family};

/// The least memory of a rest and its count.
const REST_BYTES: f64 = 80.0;

/// It errs towards going on.
pub fn is_hopeless(family: &Family, copies: &Copies) -> bool {
    let (bounds, budget) = (&family.sizes.bounds, family.settings.budget);
    let n = bounds.n as f64;
    let mut counts = copies.counts.clone();
    counts.sort_unstable();
    counts.reverse();
    // The sizes may allow just one of the n numbers of elements that a rest can have.
    let rests = sum_over_rests(&counts, |_, _| 1.0) / n;
    if bounds.most <= 2 {
        return rests * TERM_STEPS as f64 > budget.steps as f64;
    }
    // A block has C(copies + values, values) choices among values with equally many copies.
    let terms = sum_over_rests(&counts, |copies, values| (copies + values) as f64 / values as f64);
    let has_any_sizes =
        family.sizes.shape.is_none() && bounds.gaps.is_none() && bounds.hi >= bounds.n;
    let has_every_term =
        has_any_sizes && bounds.most > 3 && 4 * bounds.lo * bounds.fewest <= bounds.n;
    rests * REST_BYTES > budget.bytes as f64
        || has_every_term && terms * TERM_STEPS as f64 > 2.0 * budget.steps as f64
}

/// The sum, over the sorted lists of counts that fit under these, of a product: for each number of
/// copies, `factor(copies, 1) · factor(copies, 2) · …` up to the values that have so many.
fn sum_over_rests(counts: &[usize], factor: impl Fn(usize, usize) -> f64) -> f64 {
    // By how many values have more copies than those dealt with next.
    let mut sums = vec![1.0];
    for copies in (1..=counts[0]).rev() {
        let available = counts.partition_point(|&count| count >= copies);
        let mut next = vec![0.0; available + 1];
        for (before, &sum) in sums.iter().enumerate() {
            let mut product = sum;
            for (values, total) in (1..).zip(&mut next[before..]) {
                *total += product;
                product *= factor(copies, values);
            }
        }
        sums = next;
    }
    sums.iter().sum()
}
