//! The noncrossing partitions in which two elements share a block.
//!
//! The two cut the circle into two arcs, each of which starts with one of them. No other block
//! reaches into both. An arc of m elements has j/m · C(m, b) · \[uᵐ⁻ʲ\] Aᵇ partitions in which j are in
//! the shared block and the rest are in b others.

use num_bigint::BigUint;

use super::series::{compositions, cost, orders_of_equals, power, start};
use crate::enumerate::AllowedSizes;
use crate::enumerate::Bounds;
use crate::enumerate::formulas::Cost;
use crate::support::error::Result;
use crate::support::integers::{Binomial, product};
use crate::support::run::Settings;
use crate::support::run::Task;

/// For each distance between the two, from 1 to half of the set.
pub fn by_distance(allowed: &AllowedSizes, settings: &Settings) -> Result<Vec<BigUint>> {
    let (bounds, progress) = (&allowed.bounds, &settings.progress);
    let (n, counts_blocks) = (bounds.n, bounds.fewest_binds() || bounds.most_binds());
    let rows = if counts_blocks || allowed.shape.is_some() { bounds.most } else { 1 };
    let of_series = cost(bounds, rows * n * (n + rows) / 24, rows + 3);
    let steps = of_series.steps / bounds.sizes().gains(0).count() as f64 / 4.0;
    start(settings, Task::Count, "counting by pairs", &Cost { steps, ..of_series })?;
    let has_table = counts_blocks && allowed.shape.is_none();
    let table = if has_table { compositions(bounds, progress).collect() } else { Vec::new() };
    let splits = allowed.shape.as_deref().map(ArcSplits::of_each_part);
    let of_distance = |distance: usize| {
        progress.report(Some(2.0 * distance as f64 / n as f64));
        let arcs = [distance, n - distance];
        match &splits {
            Some(splits) => splits.iter().map(|splits| splits.count(arcs)).sum(),
            None if has_table => with_blocks(bounds, arcs, &table),
            None => {
                let [one, other] = arcs.map(|arc| ways_of_arc(arc, &power(&bounds.sizes(), arc)));
                joined(bounds, &one, &other)
            }
        }
    };
    Ok((1..=n / 2).map(of_distance).collect())
}

/// By how many of the arc are in the shared block. `others` is C(m, b)·Aᵇ, or a sum of those.
fn ways_of_arc(arc: usize, others: &[BigUint]) -> Vec<BigUint> {
    let ways = |shared: usize| &others[arc - shared] * shared / arc;
    [BigUint::ZERO].into_iter().chain((1..=arc).map(ways)).collect()
}

/// The ways of two arcs whose shared block has a size that is allowed.
fn joined(bounds: &Bounds, one: &[BigUint], other: &[BigUint]) -> BigUint {
    let sizes = bounds.sizes();
    let with = |(shared, ways): (usize, &BigUint)| {
        let fitting = (1..other.len()).filter(|&more| sizes.contains(shared + more));
        fitting.map(|more| &other[more]).sum::<BigUint>() * ways
    };
    one.iter().enumerate().filter(|(_, ways)| **ways != BigUint::ZERO).map(with).sum()
}

/// `table` has the terms of each power of A.
fn with_blocks(bounds: &Bounds, arcs: [usize; 2], table: &[Vec<BigUint>]) -> BigUint {
    let [one, other] = arcs.map(|arc| {
        let with = |blocks: usize| {
            let places = Binomial::new(arc, blocks).value;
            ways_of_arc(
                arc,
                &Vec::from_iter(table[blocks][..arc].iter().map(|ways| ways * &places)),
            )
        };
        Vec::from_iter((0..arc.min(bounds.most)).map(with))
    });
    let with = |(blocks, ways): (usize, &Vec<BigUint>)| {
        let allowed =
            bounds.fewest.saturating_sub(blocks + 1)..other.len().min(bounds.most - blocks);
        let of_all = |shared: usize| allowed.clone().map(|more| &other[more][shared]).sum();
        joined(bounds, ways, &Vec::from_iter((0..=arcs[1]).map(of_all)))
    };
    one.iter().enumerate().map(with).sum()
}

/// The ways to give each part of a shape, but for the shared one, to one arc or the other.
struct ArcSplits {
    shared: usize,
    /// By the blocks of the first arc, and their elements.
    ways: Vec<Vec<BigUint>>,
    orders: BigUint,
}

impl ArcSplits {
    fn of_each_part(shape: &[usize]) -> Vec<Self> {
        let is_first_of_size = |&place: &usize| place == 0 || shape[place - 1] != shape[place];
        let without = |place: usize| {
            Self::new(shape[place], &[&shape[..place], &shape[place + 1..]].concat())
        };
        (0..shape.len()).filter(is_first_of_size).map(without).collect()
    }

    fn new(shared: usize, others: &[usize]) -> Self {
        let elements: usize = others.iter().sum();
        let mut ways = vec![vec![BigUint::ZERO; elements + 1]; others.len() + 1];
        ways[0][0] = 1u32.into();
        for (earlier, &part) in others.iter().enumerate() {
            for blocks in (0..=earlier).rev() {
                let (fewer, more) = ways.split_at_mut(blocks + 1);
                more[0][part..].iter_mut().zip(&fewer[blocks]).for_each(|(sum, ways)| *sum += ways);
            }
        }
        Self { shared, ways, orders: orders_of_equals(others) }
    }

    fn count(&self, [one, other]: [usize; 2]) -> BigUint {
        let mut total = BigUint::ZERO;
        for (blocks, ways) in self.ways.iter().enumerate() {
            let other_blocks = self.ways.len() - 1 - blocks;
            let term = |shared: usize| {
                Some(ways.get(one.checked_sub(shared)?)? * shared * (self.shared - shared))
            };
            let terms: BigUint = (1..self.shared).filter_map(term).sum();
            if terms != BigUint::ZERO {
                total += terms
                    * product(one + 1 - blocks..one + 1)
                    * product(other + 1 - other_blocks..other + 1);
            }
        }
        total / (&self.orders * one * other)
    }
}
