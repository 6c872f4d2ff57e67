//! Sums of squares, worked out from whole numbers so that a tie is a true one.
//!
//! Both aims make a sum least. For *similar* it is that within the blocks: of the members about
//! their block's mean. For *level* it is that between them: of the blocks' means about the mean of
//! all. The two add up to a constant, but a small one is lost beside a large one, so each aim
//! works with its own.

use num_bigint::BigUint;

use crate::family::Partition;
use crate::support::integers::gcd;

/// No column is spread over more units than this, which keeps a block's sums within a `u128`.
const MOST_UNITS: i128 = 4_000_000_000_000_000;
/// The binary places of an exact weight. The least weight still has 130 digits then.
const WEIGHT_PLACES: u32 = 256;

pub struct Squares {
    pub is_level: bool,
    /// Without those that are constant.
    columns: Vec<Column>,
}

struct Column {
    /// By element: whole numbers from 0 with no common factor.
    values: Vec<u64>,
    sum: u128,
    /// n² times the variance.
    spread: u128,
    /// What turns a block's [numerator](Squares::numerators) into variances.
    exact_weight: BigUint,
}

impl Squares {
    /// The values must be finite, and the columns of one length.
    pub fn new<'a>(columns: impl Iterator<Item = &'a [f64]>, is_level: bool) -> Self {
        let column = |values: Vec<u64>| {
            let n = values.len() as u128;
            let [sum, squares] = sums(values.iter().copied());
            let spread = n * squares - sum * sum;
            if spread == 0 {
                return None;
            }
            let scale = if is_level { 1 } else { n * n };
            let exact_weight = (BigUint::from(scale) << WEIGHT_PLACES) / spread;
            Some(Column { values, sum, spread, exact_weight })
        };
        Self { is_level, columns: columns.map(whole_numbers).filter_map(column).collect() }
    }

    pub fn columns(&self) -> usize {
        self.columns.len()
    }

    /// By element and element, of n: the squares of their distances, in variances.
    pub fn distances(&self, n: usize) -> Vec<f64> {
        let mut distances = vec![0.0; n * n];
        for column in &self.columns {
            let weight = (n * n) as f64 / column.spread as f64;
            let values = Vec::from_iter(column.values.iter().map(|&value| value as f64));
            for (row, a) in distances.chunks_mut(n).zip(&values) {
                for (sum, b) in row.iter_mut().zip(&values) {
                    *sum += (a - b) * (a - b) * weight;
                }
            }
        }
        distances
    }

    pub fn are_alike(&self, a: usize, b: usize) -> bool {
        self.columns.iter().all(|column| column.values[a] == column.values[b])
    }

    /// A block's part of the sum between blocks. It is 0 only if the block has the mean of all.
    #[inline]
    pub fn between(&self, members: &[usize]) -> f64 {
        let of_column = |column: &Column| {
            let excess = column.excess(members) as f64;
            excess * excess / column.spread as f64
        };
        self.columns.iter().map(of_column).sum::<f64>() / members.len().max(1) as f64
    }

    /// A block's part of the aim's sum, times 2 to the power of `places` and rounded down.
    pub fn exactly(&self, members: &[usize], places: u32) -> BigUint {
        (self.numerators(members) >> (WEIGHT_PLACES - places)) / members.len().max(1)
    }

    /// A block's size times its part of the aim's sum, with [`WEIGHT_PLACES`] binary places.
    fn numerators(&self, members: &[usize]) -> BigUint {
        let of_column = |column: &Column| {
            if self.is_level {
                let excess = column.excess(members);
                return &column.exact_weight * excess * excess;
            }
            let [sum, squares] = sums(members.iter().map(|&member| column.values[member]));
            &column.exact_weight * (members.len() as u128 * squares - sum * sum)
        };
        self.columns.iter().map(of_column).sum()
    }

    /// Whether blocks of these sizes could not be more level even if each column's total could be
    /// shared out unit by unit. The sum is convex, so it is enough that no one unit is better
    /// moved.
    pub fn is_as_level_as_can_be(&self, partition: &Partition) -> bool {
        let mut blocks = partition.blocks();
        blocks.retain(|block| !block.is_empty());
        self.columns.iter().all(|column| {
            // A unit more costs a block (2·sum + 1)/size, and one less saves it (2·sum − 1)/size.
            let rates = |change: i128| {
                blocks.iter().map(move |block| {
                    let sum: u64 = block.iter().map(|&member| column.values[member]).sum();
                    (2 * i128::from(sum) + change, block.len() as i128)
                })
            };
            let compare = |a: &(i128, i128), b: &(i128, i128)| (a.0 * b.1).cmp(&(b.0 * a.1));
            let both = rates(1).min_by(compare).zip(rates(-1).max_by(compare));
            both.is_none_or(|(cost, saving)| compare(&cost, &saving).is_ge())
        })
    }
}

impl Column {
    /// n times how far a block's sum is from its share.
    #[inline]
    fn excess(&self, members: &[usize]) -> u128 {
        let sum: u64 = members.iter().map(|&member| self.values[member]).sum();
        (self.values.len() as u128 * u128::from(sum)).abs_diff(members.len() as u128 * self.sum)
    }
}

/// The sum of some values, and that of their squares.
fn sums(values: impl Iterator<Item = u64>) -> [u128; 2] {
    values.map(u128::from).fold([0, 0], |[sum, squares], x| [sum + x, squares + x * x])
}

/// Each value is taken as the shortest decimal that gives it, so that 0.1 + 0.2 is 0.3. They are
/// then moved and scaled alike, which changes no aim, and rounded if they still do not fit.
fn whole_numbers(values: &[f64]) -> Vec<u64> {
    // The digits of an `i128` that can be used, with room for a difference.
    const DIGITS: i32 = 36;
    let decimals = Vec::from_iter(values.iter().map(|&value| shortest_decimal(value)));
    let nonzero = || decimals.iter().filter(|(digits, _)| *digits != 0);
    let finest = nonzero().map(|&(_, power)| power).min().unwrap_or(0);
    let largest = nonzero().map(|&(digits, power)| power + digits.abs().ilog10() as i32).max();
    let unit = finest.max(largest.unwrap_or(0) - DIGITS);
    let in_units = |&(digits, power): &(i128, i32)| {
        let factor = 10i128.saturating_pow(power.abs_diff(unit));
        if power >= unit { digits * factor } else { digits / factor }
    };
    let units = Vec::from_iter(decimals.iter().map(in_units));
    let least = units.iter().copied().min().unwrap_or(0);
    let widest = units.iter().map(|units| units - least).max().unwrap_or(0);
    let mut coarser = 1;
    while widest / coarser > MOST_UNITS {
        coarser *= 10;
    }
    let whole = Vec::from_iter(units.iter().map(|x| ((x - least + coarser / 2) / coarser) as u64));
    let factor = whole.iter().fold(0, |factor, &value| gcd(factor, value));
    whole.iter().map(|value| value / factor.max(1)).collect()
}

/// The digits, and the power of ten that they are multiplied by.
fn shortest_decimal(value: f64) -> (i128, i32) {
    let text = format!("{value:e}");
    let (mantissa, power) = text.split_once('e').expect("the format has an exponent");
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits = format!("{whole}{fraction}").parse().expect("a finite number has digits");
    (digits, power.parse::<i32>().expect("the exponent is a number") - fraction.len() as i32)
}

#[test]
fn values_become_whole_numbers_in_the_same_proportions() {
    assert_eq!(whole_numbers(&[0.1, 0.2, 0.3, -0.1]), [2, 3, 4, 0]);
    assert_eq!(whole_numbers(&[1e15 + 4.0, 1e15, 1e15 + 6.0]), [2, 0, 3]);
    assert_eq!(whole_numbers(&[3e150, 0.0, 1e150, 1e-150]), [3, 0, 1, 0]);
    assert_eq!(whole_numbers(&[7.5, 7.5]), [0, 0]);
}
