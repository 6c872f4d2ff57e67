//! Noncrossing partitions, by Lagrange inversion.
//!
//! Write A for the sum of uˢ over the allowed sizes s. There are C(n+1, k)·\[uⁿ\] Aᵏ / (n+1)
//! partitions of n elements into k blocks, and \[uⁿ\] Aᵏ counts the *compositions* of n into k
//! allowed sizes.

mod completions;
mod draw;
mod pairs;
mod series;

use num_bigint::BigUint;

use crate::enumerate::AllowedSizes;
use crate::support::error::Result;
use crate::support::integers::{Binomial, product};
use crate::support::run::Settings;
use crate::support::run::Task;
pub use completions::Completions;
pub use draw::Draws;
pub use pairs::by_distance;
use series::{compositions, cost, orders_of_equals, power, start};

pub fn count(allowed: &AllowedSizes, settings: &Settings) -> Result<BigUint> {
    let bounds = &allowed.bounds;
    if bounds.fewest_binds() || bounds.most_binds() {
        return Ok(by_blocks(allowed, settings)?.into_iter().map(|(_, count)| count).sum());
    }
    start(settings, Task::Count, "this count", &cost(bounds, 8, 3))?;
    Ok(&power(&bounds.sizes(), bounds.n + 1)[bounds.n] / (bounds.n + 1))
}

pub fn by_blocks(allowed: &AllowedSizes, settings: &Settings) -> Result<Vec<(usize, BigUint)>> {
    let (bounds, progress) = (&allowed.bounds, &settings.progress);
    start(settings, Task::Count, "counting by blocks", &cost(bounds, bounds.most, 2))?;
    let (n, mut places) = (bounds.n, Binomial::new(bounds.n + 1, 0));
    let rows = compositions(bounds, progress).enumerate().skip(bounds.fewest).map(|(k, row)| {
        places.raise_bottom_to(k);
        (k, &places.value * &row[n] / (n + 1))
    });
    Ok(rows.collect())
}

/// Kreweras's formula.
pub fn count_shape(shape: &[usize]) -> BigUint {
    let n: usize = shape.iter().sum();
    product(n + 2 - shape.len()..n + 2) / (orders_of_equals(shape) * (n + 1))
}
