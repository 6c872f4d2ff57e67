//! Numbers from 0 up whose exponent has no practical limit, such as e to the power of 10,000.
//!
//! Every operation gives the same bits on every platform, so a seeded draw does too.

use std::f64::consts::LN_2;
use std::ops::{Add, Mul};

use num_bigint::BigUint;

/// The mantissa times two to the power of the exponent.
#[derive(Clone, Copy, Debug)]
pub struct Weight {
    /// 0, or at least 1.
    pub mantissa: f64,
    /// A whole number.
    pub exponent: f64,
}

const EXPONENT_BIAS: u64 = 1023;
const FRACTION_BITS: u32 = 52;

impl Weight {
    /// Its exponent is below that of any product of other weights.
    pub const ZERO: Self = Self { mantissa: 0.0, exponent: -1e300 };
    pub const ONE: Self = Self { mantissa: 1.0, exponent: 0.0 };

    /// The number must be 0 or a positive normal float.
    pub fn of(number: f64) -> Self {
        Self { mantissa: number, exponent: 0.0 }.normalised()
    }

    pub fn of_count(count: &BigUint) -> Self {
        let dropped = count.bits().saturating_sub(64);
        let top = u64::try_from(count >> dropped).expect("it has 64 bits at most");
        Self { mantissa: top as f64, exponent: dropped as f64 }.normalised()
    }

    pub fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// With a mantissa below 2.
    fn normalised(self) -> Self {
        if self.is_zero() {
            return Self::ZERO;
        }
        let shift = (self.mantissa.to_bits() >> FRACTION_BITS) as f64 - EXPONENT_BIAS as f64;
        Self { mantissa: self.mantissa * power_of_two(-shift), exponent: self.exponent + shift }
    }

    /// It has no branch, so that it compiles to vector code. It leaves the mantissa to grow, which
    /// the sum over the partitions of a small set has room for.
    #[inline(always)]
    pub fn plus_product(self, one: Self, other: Self) -> Self {
        let of_product = one.exponent + other.exponent;
        let exponent = if of_product > self.exponent { of_product } else { self.exponent };
        let product = one.mantissa * other.mantissa * power_of_two(of_product - exponent);
        Self {
            mantissa: self.mantissa * power_of_two(self.exponent - exponent) + product,
            exponent,
        }
    }

    /// Its part of a `whole` that is not 0, as a float. A part too small for a float is 0.
    pub fn part_of(self, whole: Self) -> f64 {
        self.mantissa / whole.mantissa * power_of_two(self.exponent - whole.exponent)
    }

    /// The natural logarithm of its ratio to a weight that is not 0.
    pub fn ln_over(self, other: Self) -> f64 {
        let (own, other) = (self.normalised(), other.normalised());
        libm::log(own.mantissa / other.mantissa) + (own.exponent - other.exponent) * LN_2
    }
}

/// For a whole number up to 1023. It is 0 from −1023 down.
#[inline(always)]
fn power_of_two(exponent: f64) -> f64 {
    let least = -(EXPONENT_BIAS as f64);
    let exponent = if exponent > least { exponent } else { least };
    // Adding 2⁵² leaves a whole number in the lowest bits.
    let biased = exponent + (EXPONENT_BIAS + (1 << FRACTION_BITS)) as f64;
    f64::from_bits(biased.to_bits() << FRACTION_BITS)
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.plus_product(other, Self::ONE).normalised()
    }
}

impl Mul for Weight {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        Self::ZERO.plus_product(self, other).normalised()
    }
}

/// Raises e to the power of decimals that all have one unit.
#[derive(Clone, Copy, Debug)]
pub struct Exponential {
    /// log₂ e times the unit is `factor` over two to the power of `shift`. A float would leave a
    /// power of 10⁹ only seven right digits.
    factor: u64,
    shift: u32,
    pub unit: f64,
}

impl Exponential {
    /// log₂ e, times 2⁶³.
    const LOG2_E: u64 = 0xb8aa_3b29_5c17_f0bc;
    /// In so small a unit, any `i64` is as good as 0.
    const MOST_PLACES: u32 = 60;

    /// The unit is ten to the power of minus `places`, over `denominator`.
    pub fn new(places: u32, denominator: u64) -> Self {
        const EXTRA_BITS: u32 = 320;
        let places = places.min(Self::MOST_PLACES);
        let wide = (BigUint::from(Self::LOG2_E) << EXTRA_BITS)
            / BigUint::from(10u32).pow(places)
            / denominator;
        let dropped = wide.bits() as u32 - 64;
        let factor = u64::try_from(wide >> dropped).expect("64 bits are left");
        Self {
            factor,
            shift: 63 + EXTRA_BITS - dropped,
            unit: libm::exp10(-f64::from(places)) / denominator as f64,
        }
    }

    pub fn of(self, units: i64) -> Weight {
        // With 63 binary places.
        let power = (i128::from(units) * i128::from(self.factor)) >> (self.shift - 63).min(127);
        let fraction = (power as u64 & u64::MAX >> 1) as f64 / (1u64 << 63) as f64;
        Weight { mantissa: libm::exp2(fraction), exponent: (power >> 63) as f64 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn powers_of_e_agree_with_floats_where_those_have_room() {
        for (units, places) in [(0, 0), (1, 0), (-7, 0), (700, 0), (-123_456_789, 6), (5, 30)] {
            let expected = (units as f64 / 10f64.powi(places as i32)).exp();
            let found = Exponential::new(places, 1).of(units).part_of(Weight::ONE);
            assert!((found / expected - 1.0).abs() < 1e-13, "{units} {places}");
        }
    }

    #[test]
    fn huge_and_tiny_weights_keep_their_digits() {
        let e = Exponential::new(1, 1);
        let (huge, tiny) = (e.of(10_000_000_005), e.of(-10_000_000_000));
        assert!(((huge * tiny).ln_over(Weight::ONE) - 0.5).abs() < 1e-9);
        assert!(((huge + e.of(10_000_000_000)).part_of(huge) - 1.0 - (-0.5f64).exp()).abs() < 1e-9);
        assert_eq!((tiny + Weight::ZERO).part_of(tiny), 1.0);
        assert_eq!((huge + tiny).part_of(huge), 1.0);
        assert!((huge * Weight::ZERO).is_zero() && (Weight::ZERO * Weight::ZERO).is_zero());
        let count = BigUint::from(3u32).pow(5000);
        assert!((Weight::of_count(&count).ln_over(Weight::ONE) - 5000.0 * 3f64.ln()).abs() < 1e-9);
    }
}
