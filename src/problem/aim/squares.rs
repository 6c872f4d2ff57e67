//! Sums of squares, worked out from whole numbers so that a tie is a true one.
//!
//! Both aims make a sum least. For *similar* it is that within the blocks: of the members about
//! their block's mean. For *level* it is that between them: of the blocks' means about the mean of
//! all. The two add up to a constant, but a small one is lost beside a large one, so each aim
//! works with its own.
//!
//! A column of numbers is one *coordinate* of each element. A column of categories is a coordinate for
//! each category, which is 0 or 1.

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::column::{Cells, Column};
use super::whole::{squared_deviations, whole_numbers_with_blanks};
use crate::enumerate::Partition;
use crate::problem::Relabelling;
use crate::support::cancel;
use crate::support::points::Points;

/// The binary places of an exact weight. The least weight still has 130 digits then.
const WEIGHT_PLACES: u32 = 256;

pub struct Squares {
    pub is_level: bool,
    /// Without those that are constant.
    columns: Vec<WholeColumn>,
}

struct WholeColumn {
    n: u128,
    values: WholeValues,
    /// By coordinate: the sum over all elements.
    totals: Vec<u64>,
    /// n² times the variances of its coordinates.
    spread: u128,
    /// What turns a block's [numerator](Squares::numerators) into variances.
    exact_weight: BigUint,
}

/// By element.
enum WholeValues {
    Numbers(Vec<u64>),
    /// With the sum of the squares of the categories' sizes.
    Categories(Vec<Option<u32>>, u128),
}

impl Squares {
    pub fn new(is_level: bool) -> Self {
        Self { is_level, columns: Vec::new() }
    }

    /// It must have no fault.
    pub fn add(&mut self, column: Column) {
        cancel::check();
        let n = column.len() as u128;
        let of_numbers = |values: Vec<u64>| {
            let [sum, squares] = sums(values.iter().copied());
            (WholeValues::Numbers(values), vec![sum as u64], n * squares - sum * sum)
        };
        let (values, totals, spread) = match column.cells {
            Cells::Numbers(values) => {
                of_numbers(whole_numbers_with_blanks(&values, &column.blanks))
            }
            Cells::Deviations(values) => {
                of_numbers(squared_deviations(&whole_numbers_with_blanks(&values, &column.blanks)))
            }
            Cells::Categories(cells) => {
                let count = cells.iter().flatten().max().map_or(0, |&last| last as usize + 1);
                let mut totals = vec![0; count];
                cells.iter().flatten().for_each(|&category| totals[category as usize] += 1);
                let [sum, squares] = sums(totals.iter().copied());
                (WholeValues::Categories(cells, squares), totals, n * sum - squares)
            }
        };
        if spread > 0 {
            let scale = if self.is_level { 1 } else { n * n };
            let exact_weight = (BigUint::from(scale) << WEIGHT_PLACES) / spread;
            self.columns.push(WholeColumn { n, values, totals, spread, exact_weight });
        }
    }

    pub fn relabelled(&self, to: &Relabelling) -> Self {
        let column = |column: &WholeColumn| WholeColumn {
            values: match &column.values {
                WholeValues::Numbers(values) => WholeValues::Numbers(to.column(values)),
                WholeValues::Categories(cells, sum) => {
                    WholeValues::Categories(to.column(cells), *sum)
                }
            },
            totals: column.totals.clone(),
            exact_weight: column.exact_weight.clone(),
            ..*column
        };
        Self { columns: self.columns.iter().map(column).collect(), ..*self }
    }

    pub fn columns(&self) -> usize {
        self.columns.len()
    }

    /// The number of coordinates.
    pub fn width(&self) -> usize {
        self.columns.iter().map(|column| column.totals.len()).sum()
    }

    /// By element and element, of n: the squares of their distances, in variances.
    pub fn distances(&self, n: usize) -> Vec<f64> {
        let mut distances = vec![0.0; n * n];
        for column in &self.columns {
            let (weight, rows) = ((n * n) as f64 / column.spread as f64, distances.chunks_mut(n));
            match &column.values {
                WholeValues::Numbers(values) => {
                    let values = Vec::from_iter(values.iter().map(|&value| value as f64));
                    for (row, a) in rows.zip(&values) {
                        for (sum, b) in row.iter_mut().zip(&values) {
                            *sum += (a - b) * (a - b) * weight;
                        }
                    }
                }
                WholeValues::Categories(cells, _) => {
                    for (row, a) in rows.zip(cells) {
                        for (sum, b) in row.iter_mut().zip(cells).filter(|(_, b)| *b != a) {
                            *sum += (f64::from(a.is_some()) + f64::from(b.is_some())) * weight;
                        }
                    }
                }
            }
        }
        distances
    }

    /// For each of some sets of elements, the sum of their coordinates. Those are counted from the
    /// mean of all, in standard deviations.
    pub fn points(&self, sets: &[Vec<usize>]) -> Points {
        let (mut points, mut first) = (Points::zeros(sets.len(), self.width()), 0);
        for column in &self.columns {
            cancel::check();
            let (n, unit) = (column.n as f64, column.n as f64 / (column.spread as f64).sqrt());
            for (place, members) in sets.iter().enumerate() {
                let point = &mut points.get_mut(place)[first..][..column.totals.len()];
                for (coordinate, &total) in point.iter_mut().zip(&column.totals) {
                    *coordinate = -(total as f64) / n * members.len() as f64 * unit;
                }
                column.each_sum(members, |coordinate, sum| point[coordinate] += sum as f64 * unit);
            }
            first += column.totals.len();
        }
        points
    }

    pub fn are_alike(&self, a: usize, b: usize) -> bool {
        self.columns.iter().all(|column| match &column.values {
            WholeValues::Numbers(values) => values[a] == values[b],
            WholeValues::Categories(cells, _) => cells[a] == cells[b],
        })
    }

    /// A block's part of the sum between blocks. It is 0 only if the block has the mean of all.
    #[inline]
    pub fn between(&self, members: &[usize]) -> f64 {
        let of_column = |column: &WholeColumn| {
            let [a, b] = column.between(members);
            a as f64 * b as f64 / column.spread as f64
        };
        self.columns.iter().map(of_column).sum::<f64>() / members.len().max(1) as f64
    }

    /// A block's sum of squares about its own mean.
    pub fn within(&self, members: &[usize]) -> f64 {
        let of_column = |column: &WholeColumn| {
            column.within(members) as f64 * ((column.n * column.n) as f64 / column.spread as f64)
        };
        self.columns.iter().map(of_column).sum::<f64>() / members.len().max(1) as f64
    }

    /// A block's part of the aim's sum, times 2 to the power of `places` and rounded down.
    pub fn exactly(&self, members: &[usize], places: u32) -> BigUint {
        (self.numerators(members) >> (WEIGHT_PLACES - places)) / members.len().max(1)
    }

    /// A block's size times its part of the aim's sum, with [`WEIGHT_PLACES`] binary places.
    fn numerators(&self, members: &[usize]) -> BigUint {
        let of_column = |column: &WholeColumn| {
            let [a, b] =
                if self.is_level { column.between(members) } else { [column.within(members), 1] };
            &column.exact_weight * a * b
        };
        self.columns.iter().map(of_column).sum()
    }

    /// Whether blocks of these sizes could not be more level even if each coordinate's total could be
    /// shared out unit by unit. The sum is convex, so it is enough that no one unit is better moved.
    pub fn is_as_level_as_can_be(&self, partition: &Partition) -> bool {
        let mut blocks = partition.blocks();
        blocks.retain(|block| !block.is_empty());
        self.columns.iter().all(|column| {
            let mut sums = vec![0; column.totals.len() * blocks.len()];
            for (block, members) in blocks.iter().enumerate() {
                column.each_sum(members, |coordinate, sum| {
                    sums[coordinate * blocks.len() + block] = sum
                });
            }
            sums.chunks(blocks.len()).all(|sums| {
                // A unit more costs a block (2·sum + 1)/size, and one less saves it (2·sum − 1)/size.
                let rates = |change: i128| {
                    let each = sums.iter().zip(&blocks);
                    each.map(move |(&sum, block)| {
                        (2 * i128::from(sum) + change, block.len() as i128)
                    })
                };
                let compare = |a: &(i128, i128), b: &(i128, i128)| (a.0 * b.1).cmp(&(b.0 * a.1));
                let both = rates(1).min_by(compare).zip(rates(-1).max_by(compare));
                both.is_none_or(|(cost, saving)| compare(&cost, &saving).is_ge())
            })
        })
    }

    /// No blocks of these sizes have a smaller sum between them, since each block's sums are whole
    /// numbers, and its share of a total need not be.
    pub fn least_between(&self, sizes: &[usize]) -> f64 {
        let of_block = |&size: &usize| {
            let of_column = |column: &WholeColumn| {
                let miss = |&total: &u64| {
                    let above = size as u128 * u128::from(total) % column.n;
                    (above.min(column.n - above) as f64).powi(2)
                };
                column.totals.iter().map(miss).sum::<f64>() / column.spread as f64
            };
            self.columns.iter().map(of_column).sum::<f64>() / size.max(1) as f64
        };
        let mut sorted = sizes.to_vec();
        sorted.sort_unstable();
        sorted.chunk_by(|a, b| a == b).map(|run| run.len() as f64 * of_block(&run[0])).sum()
    }
}

impl WholeColumn {
    /// Visits a block's sum of each coordinate. It may leave out those that are 0.
    #[inline]
    fn each_sum(&self, members: &[usize], mut visit: impl FnMut(usize, u64)) {
        match &self.values {
            WholeValues::Numbers(values) => {
                visit(0, members.iter().map(|&member| values[member]).sum())
            }
            WholeValues::Categories(cells, _) => {
                let own = members.iter().filter_map(|&member| cells[member]);
                let mut own = SmallVec::<[u32; 16]>::from_iter(own);
                own.sort_unstable();
                own.chunk_by(|a, b| a == b)
                    .for_each(|run| visit(run[0] as usize, run.len() as u64));
            }
        }
    }

    /// Two factors of n² times the squared distance between a block's sums and its shares.
    #[inline]
    fn between(&self, members: &[usize]) -> [u128; 2] {
        let size = members.len() as u128;
        let share = |coordinate: usize| size * u128::from(self.totals[coordinate]);
        let excess = |coordinate, sum: u64| (self.n * u128::from(sum)).abs_diff(share(coordinate));
        let mut factors = [0, 1];
        match self.values {
            WholeValues::Numbers(_) => {
                self.each_sum(members, |_, sum| factors = [excess(0, sum); 2])
            }
            WholeValues::Categories(_, squares) => {
                // As if the block had no member of any category, and then mended for those it has.
                factors[0] = size * size * squares;
                self.each_sum(members, |category, count| {
                    factors[0] =
                        factors[0] - share(category).pow(2) + excess(category, count).pow(2);
                });
            }
        }
        factors
    }

    /// A block's size times its sum of squares about its own mean.
    fn within(&self, members: &[usize]) -> u128 {
        let size = members.len() as u128;
        if let WholeValues::Numbers(values) = &self.values {
            let [sum, squares] = sums(members.iter().map(|&member| values[member]));
            return size * squares - sum * sum;
        }
        let mut total = 0;
        self.each_sum(members, |_, count| total += u128::from(count) * (size - u128::from(count)));
        total
    }
}

/// The sum of some values, and that of their squares.
fn sums(values: impl Iterator<Item = u64>) -> [u128; 2] {
    values.map(u128::from).fold([0, 0], |[sum, squares], x| [sum + x, squares + x * x])
}
