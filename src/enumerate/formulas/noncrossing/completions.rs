//! The ways to complete a noncrossing prefix.
//!
//! Let G be the product, over the blocks that can still grow, of the sum of uᵍ over the gains g
//! that each may have. With r elements left and j new blocks, the ways are C(r+1, j)·\[uʳ\]
//! (uG)′·Aʲ / (r+1).

use std::sync::Arc;

use num_bigint::BigUint;

use super::series::{compositions, cost, one, orders_of_equals, power, times};
use crate::enumerate::AllowedSizes;
use crate::enumerate::Bounds;
use crate::enumerate::formulas::cost::afford;
use crate::support::error::Result;
use crate::support::integers::{Binomial, product};
use crate::support::run::Settings;

pub struct Completions {
    bounds: Bounds,
    shape: Option<Arc<[usize]>>,
    /// By number of blocks. Empty if any number will do.
    compositions: Vec<Vec<BigUint>>,
    /// For the last question's growing blocks: each one's size, and G as far as that block. The
    /// next question mostly shares all but the last.
    gains: Vec<(usize, Vec<BigUint>)>,
    /// The last elements left and blocks made, with the sum of C(r+1, j)·Aʲ.
    new_blocks: ([usize; 2], Vec<BigUint>),
}

impl Completions {
    pub fn new(allowed: &AllowedSizes, settings: &Settings) -> Result<Self> {
        let bounds = allowed.bounds.clone();
        let mut table = Vec::new();
        if allowed.shape.is_none() && (bounds.fewest_binds() || bounds.most_binds()) {
            afford(
                "preparing the counts",
                &cost(&bounds, bounds.most, bounds.most),
                settings.budget,
            )?;
            table.extend(compositions(&bounds, &settings.progress));
        }
        Ok(Self {
            bounds,
            shape: allowed.shape.clone(),
            compositions: table,
            gains: Vec::new(),
            new_blocks: ([usize::MAX; 2], Vec::new()),
        })
    }

    /// Takes the sizes of the prefix's blocks, which must allow a completion.
    pub fn of(&mut self, growing: &[usize], closed: &[usize]) -> BigUint {
        let left = self.bounds.n - growing.iter().chain(closed).sum::<usize>();
        if let Some(shape) = &self.shape {
            return of_shape(shape, growing, closed, left);
        }
        let made = growing.len() + closed.len();
        if self.new_blocks.0 != [left, made] {
            self.new_blocks = ([left, made], self.new_blocks_after(made, left));
        }
        let is_kept = |((size, series), now): &(&(usize, Vec<BigUint>), &usize)| {
            size == *now && series.len() > left
        };
        let kept = self.gains.iter().zip(growing).take_while(is_kept).count();
        self.gains.truncate(kept);
        let no_gain = one(left + 1);
        for &size in &growing[kept..] {
            let before = self.gains.last().map_or(&no_gain, |(_, series)| series);
            self.gains.push((size, times(&before[..=left], self.bounds.sizes().gains(size))));
        }
        let gains = self.gains.last().map_or(&no_gain, |(_, series)| series);
        let term = |gain: usize| &gains[gain] * (gain + 1) * &self.new_blocks.1[left - gain];
        (0..=left).map(term).sum::<BigUint>() / (left + 1)
    }

    fn new_blocks_after(&self, made: usize, left: usize) -> Vec<BigUint> {
        if self.compositions.is_empty() {
            return power(&self.bounds.sizes(), left + 1);
        }
        let (mut sum, mut places) = (vec![BigUint::ZERO; left + 1], Binomial::new(left + 1, 0));
        for blocks in self.bounds.fewest.saturating_sub(made)..=left.min(self.bounds.most - made) {
            places.raise_bottom_to(blocks);
            let terms = sum.iter_mut().zip(&self.compositions[blocks]).skip(blocks);
            terms.for_each(|(sum, ways)| *sum += ways * &places.value);
        }
        sum
    }
}

/// Each way to give the growing blocks parts of their own has the weight g + 1. A part that suits a
/// block suits each smaller one, so with the largest first, how many a block may choose from is
/// fixed.
fn of_shape(shape: &[usize], growing: &[usize], closed: &[usize], left: usize) -> BigUint {
    let mut parts = shape.to_vec();
    for size in closed {
        parts.remove(parts.iter().position(|part| part == size).expect("each has had its part"));
    }
    let mut growing = growing.to_vec();
    growing.sort_unstable();
    growing.reverse();
    // The ways so far, and over all of them the total of the parts that they give out.
    let (mut ways, mut given) = (BigUint::from(1u32), BigUint::ZERO);
    for (earlier, &size) in growing.iter().enumerate() {
        let suitable = &parts[..parts.partition_point(|&part| part >= size)];
        let choices = suitable.len() - earlier;
        given = given * (choices - 1) + &ways * suitable.iter().sum::<usize>();
        ways *= choices;
    }
    let weight = given + &ways - ways * growing.iter().sum::<usize>();
    let new_blocks = parts.len() - growing.len();
    weight * product(left + 2 - new_blocks..left + 2) / (orders_of_equals(&parts) * (left + 1))
}
