//! One exact number of any size, which mostly takes only two words.

use std::num::NonZeroU32;

use num_bigint::BigInt;
use num_traits::{Signed, Zero};

use crate::problem::decimals::Spelling;
use crate::support::error::{Error, Result};
use crate::support::fractions::Fraction;
use crate::support::limits;

/// An integer, a decimal or a fraction, with no digit lost. Make one from an `i64` or a [`Fraction`], or
/// [parse](Self::parse) it.
#[derive(Clone, Debug)]
pub struct Factor(pub(crate) StoredFactor);

#[derive(Clone, Debug)]
pub enum StoredFactor {
    /// So many of a unit, of which a table has few.
    Small(i64, FactorUnit),
    /// Its denominator is positive, but it need not be in lowest terms.
    Large(Box<Fraction>),
}

/// A power of ten over a whole number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FactorUnit {
    exponent: i16,
    divisor: NonZeroU32,
}

impl FactorUnit {
    const ONE: Self = Self { exponent: 0, divisor: NonZeroU32::MIN };

    /// Its denominator is the unit's, even where that could be cancelled.
    pub fn times(self, digits: i64) -> Fraction {
        times_ten_to(digits.into(), self.exponent.into(), self.divisor.get().into())
    }
}

fn times_ten_to(digits: BigInt, exponent: i64, divisor: BigInt) -> Fraction {
    let power = BigInt::from(10).pow(exponent.unsigned_abs() as u32);
    match exponent {
        0.. => Fraction::new_raw(digits * power, divisor),
        _ => Fraction::new_raw(digits, divisor * power),
    }
}

impl Factor {
    /// Such as `12`, `-0.25`, `1.5e-7` or `-2/3`, with `point` as the decimal mark.
    ///
    /// # Errors
    /// [`Error::Invalid`] if it is no number or divides by zero, and [`Error::Limit`] past 300,000 digits. The
    /// message is a phrase that could follow the text.
    pub fn parse(text: &str, point: char) -> Result<Self> {
        if text.len() > limits::FACTOR_DIGITS {
            return Err(Error::limit(format!(
                "passes the limit of {} digits",
                limits::FACTOR_DIGITS
            )));
        }
        let decimal = |text: &str| {
            Self::decimal(text.trim(), point).ok_or_else(|| Error::invalid("is no number"))
        };
        let Some((above, below)) = text.split_once('/') else { return decimal(text) };
        let (above, below) = (decimal(above)?, decimal(below)?);
        if let (&StoredFactor::Small(digits, unit), &StoredFactor::Small(divisor, FactorUnit::ONE)) =
            (&above.0, &below.0)
            && let Some(divisor) = u32::try_from(divisor).ok().and_then(NonZeroU32::new)
        {
            return Ok(Self(StoredFactor::Small(digits, FactorUnit { divisor, ..unit })));
        }
        let (above, below) = (above.to_fraction(), below.to_fraction());
        if below.is_zero() {
            return Err(Error::invalid("divides by zero"));
        }
        Ok(Fraction::new_raw(above.numer() * below.denom(), above.denom() * below.numer()).into())
    }

    fn decimal(text: &str, point: char) -> Option<Self> {
        let spelling = Spelling::of(text, point)?;
        let (sign, exponent) = (spelling.sign, -spelling.places);
        let append = |digits: i64, digit: u8| digits.checked_mul(10)?.checked_add(digit.into());
        Some(match (spelling.digits().try_fold(0, append), i16::try_from(exponent)) {
            (Some(digits), Ok(exponent)) => {
                Self(StoredFactor::Small(sign * digits, FactorUnit { exponent, ..FactorUnit::ONE }))
            }
            _ => {
                let digits = BigInt::from_radix_be(
                    num_bigint::Sign::Plus,
                    &Vec::from_iter(spelling.digits()),
                    10,
                )?;
                times_ten_to(digits * sign, exponent, 1.into()).into()
            }
        })
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        match &self.0 {
            StoredFactor::Small(digits, _) => *digits == 0,
            StoredFactor::Large(fraction) => fraction.is_zero(),
        }
    }

    pub(crate) fn to_fraction(&self) -> Fraction {
        match &self.0 {
            StoredFactor::Small(digits, unit) if unit.exponent.unsigned_abs() < 20 => {
                unit.times(*digits).reduced()
            }
            StoredFactor::Small(digits, unit) => unit.times(*digits),
            StoredFactor::Large(fraction) => (**fraction).clone(),
        }
    }
}

impl From<i64> for Factor {
    fn from(whole: i64) -> Self {
        Self(StoredFactor::Small(whole, FactorUnit::ONE))
    }
}

impl From<Fraction> for Factor {
    fn from(fraction: Fraction) -> Self {
        let (above, below) = fraction.into_raw();
        let (above, below) = if below.is_negative() { (-above, -below) } else { (above, below) };
        match (i64::try_from(&above), u32::try_from(&below).ok().and_then(NonZeroU32::new)) {
            (Ok(digits), Some(divisor)) => {
                Self(StoredFactor::Small(digits, FactorUnit { exponent: 0, divisor }))
            }
            _ => Self(StoredFactor::Large(Box::new(Fraction::new_raw(above, below)))),
        }
    }
}
