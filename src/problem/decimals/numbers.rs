//! A number for each element, in one unit.

use std::fmt;
use std::ops::RangeInclusive;

use super::decimal::{Decimal, fitting_places};
use crate::enumerate::Partition;
use crate::support::limits;

pub const TOTAL_UNITS: i128 = limits::TOTAL_WEIGHT as i128;

/// The least and the most of a range. An open end is `None`.
pub type Ends = [Option<Decimal>; 2];

/// Why some numbers pass a limit.
#[derive(Debug)]
pub struct Unfit(pub(super) String);

impl Unfit {
    pub(super) fn total_of(what: &str) -> Self {
        Self(format!("{what} pass the limit of {TOTAL_UNITS:e} for their total; use a larger unit"))
    }
}

impl fmt::Display for Unfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Unfit {}

/// Whole numbers of one unit.
#[derive(Clone)]
pub struct Numbers {
    /// By element.
    pub units: Vec<i64>,
    /// The unit is ten to the power of minus this.
    pub places: u32,
}

impl Numbers {
    /// In the finest unit that the numbers need, as far as their total allows.
    pub fn scaled(numbers: &[Decimal]) -> Result<Self, Unfit> {
        let places = fitting_places(numbers.iter().copied(), finest_places(numbers), TOTAL_UNITS);
        Self::rounded(numbers, places.ok_or_else(|| Unfit::total_of("the numbers"))?)
    }

    /// For a mean, whose range may need a unit of as many as `places`. The library takes the least
    /// number from every one, so those distances must fit too.
    pub(super) fn scaled_for_means(numbers: &[Decimal], places: u32) -> Result<Self, Unfit> {
        Self::scaled(numbers)?;
        let fits = |&places: &u32| {
            let units = || numbers.iter().map(|number| number.rounded(places));
            let least = units().min().unwrap_or(0);
            units().map(|units| units - least).sum::<i128>() <= TOTAL_UNITS
        };
        let finest = fitting_places(numbers.iter().copied(), places, TOTAL_UNITS).unwrap_or(0);
        let Some(places) = (0..=finest).rev().find(fits) else {
            return Err(Unfit::total_of("the numbers' distances from the least of them"));
        };
        Self::rounded(numbers, places)
    }

    fn rounded(numbers: &[Decimal], places: u32) -> Result<Self, Unfit> {
        check_rounding(numbers.iter().copied(), places)?;
        Ok(Self {
            units: numbers.iter().map(|number| number.rounded(places) as i64).collect(),
            places,
        })
    }

    /// For a sum of squares: from 0, so that no offset uses up the digits of a float. Fails for whole
    /// numbers that floats cannot hold, as their last digits are meant.
    pub fn above_least(&self) -> Result<Vec<f64>, Unfit> {
        let least = self.units.iter().copied().min().unwrap_or(0);
        let distances = || self.units.iter().map(|units| units.abs_diff(least));
        if self.places == 0 && distances().any(|distance| distance as f64 as u64 != distance) {
            return Err(Unfit(
                "whole numbers may differ by at most 9e15 here; use a larger unit".into(),
            ));
        }
        Ok(distances().map(|distance| distance as f64).collect())
    }

    /// A range of sums in their unit.
    pub(crate) fn sum_range(&self, [least, most]: Ends) -> RangeInclusive<u64> {
        let narrow = |units: i128| units.try_into().unwrap_or(u64::MAX);
        let least = least.map_or(0, |least| least.in_units(self.places).1.max(0));
        let most = most.map_or(i128::MAX, |most| most.in_units(self.places).0);
        // A range below 0 or between two whole units holds no sum, and no more does one above every
        // total.
        if least <= most { narrow(least)..=narrow(most) } else { u64::MAX..=u64::MAX }
    }

    /// The total of some elements.
    pub fn sum(&self, block: &[usize]) -> Decimal {
        let digits = block.iter().map(|&element| i128::from(self.units[element])).sum();
        Decimal { digits, places: self.places }
    }

    /// The widest gap between the heaviest and the lightest block of any of them.
    pub fn widest_gap(&self, partitions: &[Partition]) -> Decimal {
        let gap = |partition: &Partition| {
            let sums = partition.blocks().into_iter().map(|block| self.sum(&block).digits);
            sums.clone().max().unwrap_or(0) - sums.min().unwrap_or(0)
        };
        Decimal { digits: partitions.iter().map(gap).max().unwrap_or(0), places: self.places }
    }
}

pub fn finest_places(numbers: &[Decimal]) -> u32 {
    numbers.iter().map(|number| number.places).max().unwrap_or(0)
}

/// Fails if so many places would change one of the first fifteen digits of a number.
///
/// Floats are the exception, as a long list of them always has a few that are near 0. They show in
/// that most have twelve digits or more, and are within a few powers of ten of the largest.
pub fn check_rounding(
    numbers: impl Iterator<Item = Decimal> + Clone,
    places: u32,
) -> Result<(), Unfit> {
    let all = numbers.filter(|number| number.digits != 0);
    let length = |number: Decimal| i64::from(number.digits.unsigned_abs().ilog10()) + 1;
    let magnitude = |number: Decimal| length(number) - i64::from(number.places);
    let is_harmed =
        |number: &Decimal| number.places > places && magnitude(*number) + i64::from(places) < 15;
    let Some(harmed) = all.clone().find(is_harmed) else {
        return Ok(());
    };
    let top = all.clone().map(magnitude).max().unwrap_or(0);
    let is_float = |&number: &Decimal| {
        number.places > 0 && length(number) >= 12 && magnitude(number) + 3 >= top
    };
    if 2 * all.clone().filter(is_float).count() > all.count() {
        return Ok(());
    }
    Err(Unfit(format!(
        "the largest numbers leave room for {places} decimal places, and {}e-{} has more; \
         round the numbers",
        harmed.digits, harmed.places
    )))
}
