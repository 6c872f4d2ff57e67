//! A number for each of some pairs, in one unit.

use super::decimal::{Decimal, fitting_places};
use super::mirrors::{self, Joined, Pair};
use super::numbers::{TOTAL_UNITS, Unfit, check_rounding};
use crate::problem::Aim;
use crate::support::error;

/// Each pair of different elements once, with the smaller first. None has the number 0.
#[derive(Default)]
pub struct Pairs {
    /// In order of their ends.
    pub pairs: Vec<Pair>,
    /// Their numbers are in units of ten to the power of minus this.
    pub places: u32,
}

impl Pairs {
    /// As the scores of a set of n.
    pub fn aim(&self, n: usize) -> error::Result<Aim> {
        let score = |&Pair { ends: [a, b], units }: &Pair| (a as usize, b as usize, units);
        Ok(Aim::scores(n, self.pairs.iter().map(score))?.with_places(self.places))
    }
}

/// Pairs as they come, each in its own unit.
#[derive(Default)]
pub struct PairList {
    pairs: Vec<Pair>,
    places: Vec<u16>,
}

impl PairList {
    /// A pair with 0, or an element with itself, is passed over.
    pub fn push(&mut self, ends: [u32; 2], mut number: Decimal) -> Result<(), Unfit> {
        if ends[0] == ends[1] || number.digits == 0 {
            return Ok(());
        }
        while number.digits.abs() > TOTAL_UNITS || number.places > u16::MAX.into() {
            let places = number.places.checked_sub(1).ok_or_else(too_large)?;
            number = Decimal { digits: number.rounded(places), places };
        }
        self.pairs.push(Pair { ends, units: number.digits as i64 });
        self.places.push(number.places as u16);
        Ok(())
    }

    /// In the finest unit that their total allows, with the entries of each pair joined.
    pub fn finish(self) -> Result<(Pairs, Joined), Unfit> {
        let Self { mut pairs, places: own } = self;
        let decimal = |pair: &Pair, &places: &u16| Decimal {
            digits: pair.units.into(),
            places: places.into(),
        };
        let wanted = own.iter().copied().max().unwrap_or(0).into();
        let numbers = pairs.iter().zip(&own).map(|(pair, places)| decimal(pair, places));
        let places = fitting_places(numbers.clone(), wanted, TOTAL_UNITS).ok_or_else(too_large)?;
        if places < wanted {
            check_rounding(numbers, places)?;
        }
        for (pair, own) in pairs.iter_mut().zip(own) {
            pair.units = decimal(pair, &own).rounded(places) as i64;
        }
        let joined = mirrors::join(&mut pairs, places);
        Ok((Pairs { pairs, places }, joined))
    }
}

fn too_large() -> Unfit {
    Unfit::total_of("the numbers")
}
