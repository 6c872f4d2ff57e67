//! Shapes: the block sizes of a partition, largest first.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::support::integers::{factorial, product};
use crate::support::memo::Memo;

/// The number of partitions of a shape: n! over its symmetries.
pub fn count(shape: &[usize]) -> BigUint {
    factorial(shape.iter().sum()) / symmetries(shape)
}

/// The partitions into named groups of these sizes.
pub fn count_named(sizes: &[usize]) -> BigUint {
    factorial(sizes.iter().sum()) / sizes.iter().map(|&size| factorial(size)).product::<BigUint>()
}

/// The orders within blocks, times the orders among blocks of one size.
fn symmetries(shape: &[usize]) -> BigUint {
    let runs = shape.chunk_by(|a, b| a == b);
    runs.map(|run| factorial(run[0]).pow(run.len() as u32) * factorial(run.len())).product()
}

/// The ways for open blocks to grow into a shape.
///
/// With each open block assigned to a part, the remaining r elements can be dealt in
/// r!/Π(part − size)! ways. Over the shape's symmetries, that leaves a weight of
/// part!/(part − size)! for each open block, to be summed over the assignments. With a memo of
/// the parts that are left, that is at worst exponential in about √n.
#[derive(Clone)]
pub struct ShapeCompletions {
    pub parts: Arc<[usize]>,
    symmetries: BigUint,
    weights: Memo<BigUint>,
    /// Work in the current call of `ways`.
    steps: u64,
}

impl ShapeCompletions {
    const MEMO_BYTES: usize = 128 << 20;

    pub fn new(shape: Arc<[usize]>) -> Self {
        Self { symmetries: symmetries(&shape), parts: shape, weights: Memo::default(), steps: 0 }
    }

    /// The ways to place the other r elements, given the open sizes in ascending order.
    /// Adds its work to `steps`.
    pub fn ways(&mut self, open: &[u32], r: usize, steps: &mut u64) -> BigUint {
        self.weights.keep_under(Self::MEMO_BYTES);
        self.steps = 300 + (r * r / 8) as u64;
        let weight = self.weight(&mut open.to_vec(), 0);
        *steps += self.steps;
        weight * factorial(r) / &self.symmetries
    }

    /// The sum of weights over the assignments of `open` to the parts from `part` on.
    pub fn weight(&mut self, open: &mut Vec<u32>, part: usize) -> BigUint {
        let parts = &self.parts[part..];
        if open.len() > parts.len()
            || open.iter().rev().zip(parts).any(|(&size, &part)| size as usize > part)
        {
            return BigUint::ZERO;
        }
        if open.is_empty() {
            return BigUint::from(1u32);
        }
        self.steps += 100;
        open.push(part as u32);
        let known = self.weights.get(open).cloned().ok_or_else(|| open.clone());
        open.pop();
        known.unwrap_or_else(|state| {
            let mut sum = self.weight(open, part + 1);
            let mut start = 0;
            while let Some(&size) = open.get(start) {
                let alike = open[start..].partition_point(|&other| other == size);
                sum += self.weight_with(open, start, part) * alike;
                start += alike;
            }
            self.weights.insert(&state, sum.clone(), sum.bits() as usize / 8);
            sum
        })
    }

    /// The share of [`Self::weight`] in which `part` goes to the block `open[index]`.
    pub fn weight_with(&mut self, open: &mut Vec<u32>, index: usize, part: usize) -> BigUint {
        let size = open.remove(index);
        let rest = self.weight(open, part + 1);
        open.insert(index, size);
        if rest == BigUint::ZERO {
            return rest;
        }
        let part = self.parts[part];
        rest * product(part + 1 - size as usize..part + 1)
    }
}
