//! The exact methods work in whole numbers. This is the unit that they count scores in.

use num_bigint::BigUint;

use super::{Squares, Terms, Total};
use crate::enumerate::Partition;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    /// The binary places that a sum of squares is given. `None` if the aim's scores are whole.
    places: Option<u32>,
    /// A little less than two to the power of that, by more than the error of a float's sum.
    per_square: f64,
    elements: usize,
}

impl Unit {
    /// Prices are fractions of a whole score.
    pub const PER_WHOLE: i128 = 1 << 20;
    /// A sum of squares near the best has so many binary digits. Sums of prices have room for no
    /// more in an `i128`.
    const DIGITS: i32 = 90;
    /// A block that is worse than this is far worse than a whole partition, and is taken as this.
    const WORST: i128 = 1 << (Self::DIGITS + 4);
    /// Any sum of squares but 0 then has more digits than that.
    const MOST_PLACES: i32 = 240;

    /// One that suits the partitions whose scores are near `total`.
    pub fn near(terms: &Terms, total: Total) -> Self {
        let power = (total.squares.abs().to_bits() >> 52) as i32 - 1023;
        let places = (Self::DIGITS - power).min(Self::MOST_PLACES) as u32;
        // A float's sum has one rounding for each member twice over, and a few for each column.
        let roundings = 2 * terms.n + terms.squares.as_ref().map_or(0, Squares::columns) + 16;
        let power_of_two = f64::from_bits(u64::from(1023 + places) << 52);
        let per_square = power_of_two * (1.0 - roundings as f64 * f64::EPSILON);
        Self { places: terms.squares.as_ref().map(|_| places), per_square, elements: terms.n }
    }

    /// One in which no partition's score is cut short.
    pub fn for_all(terms: &Terms) -> Self {
        let columns = terms.squares.as_ref().map_or(0, Squares::columns);
        Self::near(terms, Total { whole: 0, squares: (terms.n * columns) as f64 })
    }

    /// Whether it is still fine enough for a partition with this score.
    pub fn suits(self, score: i128) -> bool {
        let is_finest = |places: u32| places == Self::MOST_PLACES as u32;
        self.places.is_none_or(is_finest) || score.abs() >= 1 << (Self::DIGITS - 8)
    }

    /// A quick bound on a block's [exact score](Self::of_block), from its total in floats. It is
    /// never too low.
    #[inline]
    pub fn at_most(self, Total { whole, squares }: Total) -> i128 {
        match self.places {
            None => i128::from(whole) * Self::PER_WHOLE,
            Some(_) => ((squares * self.per_square) as i128).max(-Self::WORST),
        }
    }

    pub fn of_block(self, terms: &Terms, members: &[usize], group: usize) -> i128 {
        let Some((squares, places)) = terms.squares.as_ref().zip(self.places) else {
            return self.at_most(terms.of_block(members, group));
        };
        -i128::try_from(squares.exactly(members, places)).unwrap_or(i128::MAX).min(Self::WORST)
    }

    pub fn as_float(self, score: i128) -> f64 {
        let per_one = self.places.map_or(Self::PER_WHOLE as f64, |places| 2f64.powi(places as i32));
        score as f64 / per_one
    }

    /// A total that no partition passes, if none scores more than `score`.
    pub fn total_up_to(self, score: i128) -> Total {
        match self.places {
            None => {
                let whole =
                    score.div_euclid(Self::PER_WHOLE).clamp(i64::MIN.into(), i64::MAX.into());
                Total { whole: whole as i64, squares: 0.0 }
            }
            Some(_) => Total { whole: 0, squares: self.as_float(score) },
        }
    }

    pub fn score(self, terms: &Terms, partition: &Partition) -> i128 {
        let blocks = partition.blocks().into_iter().enumerate();
        blocks.map(|(group, members)| self.of_block(terms, &members, group)).sum()
    }

    /// A number that is less for a better partition, however good or bad that is.
    pub fn shortfall(terms: &Terms, partition: &Partition) -> BigUint {
        let Some(squares) = &terms.squares else {
            return terms.total(partition).whole.abs_diff(i64::MAX).into();
        };
        let of_block = |members: &Vec<usize>| squares.exactly(members, Self::MOST_PLACES as u32);
        partition.blocks().iter().map(of_block).sum()
    }

    /// Whether two [shortfalls](Self::shortfall) are as close as the scores of a tie can be.
    pub fn tie(terms: &Terms, less: &BigUint, more: &BigUint) -> bool {
        match terms.squares {
            Some(_) => more - less <= ((more >> Self::DIGITS) + 1u32) * terms.n,
            None => less == more,
        }
    }

    /// Scores that are this close tie. Each block's is rounded, so equal sums may differ by so
    /// much.
    pub fn tolerance(self) -> i128 {
        self.places.map_or(0, |_| self.elements as i128)
    }

    /// Any two scores that do not tie differ by at least this.
    pub fn step(self) -> i128 {
        self.places.map_or(Self::PER_WHOLE, |_| self.tolerance() + 1)
    }
}
