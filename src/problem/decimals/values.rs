//! A value for each block, in one unit.

use super::decimal::{Decimal, fitting_places};
use super::numbers::{TOTAL_UNITS, check_rounding};
use crate::problem::{Aim, BlockList, BlockValues};
use crate::support::error::{Error, Result};
use crate::support::limits;

/// The most elements of a column.
pub const COLUMN_ELEMENTS: usize = limits::SUBSET_ELEMENTS;
/// The most blocks of a list.
pub const LISTED_BLOCKS: usize = limits::LISTED_BLOCKS;

/// A value for each block that is allowed.
#[derive(Clone)]
pub struct Values {
    /// The blocks, with their values as whole numbers.
    pub blocks: BlockValues,
    /// They are in units of ten to the power of minus this.
    pub places: u32,
}

impl Values {
    /// The aim of their greatest total.
    pub fn aim(&self) -> Aim {
        Aim::values(&self.blocks).with_places(self.places)
    }
}

/// Values as they come, each in its own unit.
pub struct ValueColumn {
    digits: Vec<i64>,
    places: Vec<u8>,
    /// By places: the most digits, without their sign.
    largest: [u64; 256],
}

impl Default for ValueColumn {
    fn default() -> Self {
        Self { digits: Vec::new(), places: Vec::new(), largest: [0; 256] }
    }
}

impl ValueColumn {
    /// How many have been pushed.
    pub fn len(&self) -> usize {
        self.digits.len()
    }

    /// Whether none has been pushed.
    pub fn is_empty(&self) -> bool {
        self.digits.is_empty()
    }

    /// `None` rules a block out.
    #[inline]
    pub fn push(&mut self, value: Option<Decimal>) -> Result<()> {
        let Some(mut number) = value else {
            self.digits.push(BlockValues::RULED_OUT);
            self.places.push(0);
            return Ok(());
        };
        while number.digits.unsigned_abs() > TOTAL_UNITS as u128 {
            let places = number.places.checked_sub(1).ok_or_else(too_large)?;
            number = Decimal { digits: number.rounded(places), places };
        }
        if number.places > u8::MAX.into() {
            return Err(Error::limit(
                "a value has a limit of 255 decimal places; round the numbers",
            ));
        }
        let largest = &mut self.largest[number.places as usize];
        *largest = (*largest).max(number.digits.unsigned_abs() as u64);
        self.digits.push(number.digits as i64);
        self.places.push(number.places as u8);
        Ok(())
    }

    /// Keeps the values whose places in the column pass a test.
    pub fn retain(&mut self, passes: impl Fn(usize) -> bool) {
        let mut places = 0..;
        self.digits.retain(|_| places.next().is_some_and(&passes));
        places = 0..;
        self.places.retain(|_| places.next().is_some_and(&passes));
        self.largest.fill(0);
        for (&digits, &places) in self.digits.iter().zip(&self.places) {
            if digits != BlockValues::RULED_OUT {
                let largest = &mut self.largest[usize::from(places)];
                *largest = digits.unsigned_abs().max(*largest);
            }
        }
    }

    /// As a column by bits, whose value for the empty set has not been pushed.
    pub fn finish(self) -> Result<Values> {
        let n = (self.len() + 1).ilog2() as usize;
        let (mut units, places) = self.in_one_unit(n)?;
        units.insert(0, 0);
        Ok(Values { blocks: BlockValues::by_bits(units)?, places })
    }

    /// The finest in which no n of them pass the limit for a total.
    fn in_one_unit(mut self, n: usize) -> Result<(Vec<i64>, u32)> {
        let largest = (0..).zip(self.largest).filter(|&(_, digits)| digits > 0);
        let largest = Vec::from_iter(
            largest.map(|(places, digits)| Decimal { digits: digits.into(), places }),
        );
        let wanted = largest.last().map_or(0, |number| number.places);
        let fitting = |number: &Decimal| {
            fitting_places([*number].into_iter(), wanted, TOTAL_UNITS / n.max(1) as i128)
        };
        let places = largest.iter().map(fitting).min().unwrap_or(Some(0)).ok_or_else(too_large)?;
        if places < wanted {
            let all = self
                .digits
                .iter()
                .zip(&self.places)
                .filter(|(digits, _)| **digits != BlockValues::RULED_OUT);
            let numbers = all
                .map(|(&digits, &places)| Decimal { digits: digits.into(), places: places.into() });
            check_rounding(numbers, places).map_err(|why| Error::limit(why.to_string()))?;
        }
        let factors = Vec::from_iter((0..=places).rev().map(|more| 10i64.saturating_pow(more)));
        for (digits, &own) in self.digits.iter_mut().zip(&self.places) {
            *digits = match factors.get(usize::from(own)) {
                _ if *digits == BlockValues::RULED_OUT => continue,
                Some(factor) => *digits * factor,
                None => {
                    Decimal { digits: (*digits).into(), places: own.into() }.rounded(places) as i64
                }
            };
        }
        Ok((self.digits, places))
    }
}

/// Blocks as they come, each with its value.
pub struct ValueList {
    n: usize,
    blocks: BlockList,
    values: ValueColumn,
}

impl ValueList {
    /// For a set of n.
    pub fn new(n: usize) -> Self {
        Self { n, blocks: BlockList::default(), values: ValueColumn::default() }
    }

    /// `None` rules the block out. If the same block came before, nothing is added, and this returns
    /// how many came before that one.
    pub fn push(&mut self, members: &[usize], value: Option<Decimal>) -> Result<Option<usize>> {
        BlockValues::check_block(self.n, members, self.blocks.len())?;
        match self.blocks.push(members) {
            Ok(()) => self.values.push(value).map(|()| None),
            Err(earlier) => Ok(Some(earlier)),
        }
    }

    /// In one unit, and without the blocks that are ruled out.
    pub fn finish(self) -> Result<Values> {
        let (units, places) = self.values.in_one_unit(self.n)?;
        if !units.contains(&BlockValues::RULED_OUT) {
            return Ok(Values {
                blocks: BlockValues::of_list(self.n, self.blocks, units)?,
                places,
            });
        }
        let allowed =
            units.into_iter().enumerate().filter(|&(_, units)| units != BlockValues::RULED_OUT);
        let blocks = allowed.map(|(place, units)| (Vec::from_iter(self.blocks.get(place)), units));
        Ok(Values { blocks: BlockValues::list(self.n, blocks)?, places })
    }
}

fn too_large() -> Error {
    Error::limit(format!(
        "a value times the number of elements passes the limit of {TOTAL_UNITS:e}; use a larger \
         unit, or -inf to rule a block out"
    ))
}
