//! Exact fractions, and the few things that very large ones need.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer;
use num_traits::{One, ToPrimitive};

/// An exact total or factor, from the `num-rational` crate.
pub type Fraction = num_rational::Ratio<BigInt>;

pub fn whole(count: BigUint) -> Fraction {
    Fraction::from_integer(count.into())
}

/// The natural logarithm. It is −∞ for 0.
pub fn ln(number: &BigUint) -> f64 {
    let dropped = number.bits().saturating_sub(64);
    let top = (number >> dropped).to_f64().expect("it has 64 bits at most");
    libm::log(top) + dropped as f64 * std::f64::consts::LN_2
}

/// The natural logarithm of its size, without its sign.
pub fn ln_of_size(fraction: &Fraction) -> f64 {
    ln(fraction.numer().magnitude()) - ln(fraction.denom().magnitude())
}

/// The binary algorithm takes a step for each bit of the larger number, so that is reduced first.
fn gcd(large: &BigUint, small: &BigUint) -> BigUint {
    small.gcd(&(large % small))
}

pub fn lcm(large: &BigUint, small: &BigUint) -> BigUint {
    large * (small / gcd(large, small))
}

/// Divides two numbers by their greatest common divisor, each of whose primes divides `radix`. With a
/// small radix that is far quicker than Euclid's algorithm.
pub fn cancel([mut a, mut b]: [BigUint; 2], radix: &BigUint) -> [BigUint; 2] {
    let mut common = radix.clone();
    loop {
        common = gcd(&b, &gcd(&a, &common));
        if common.is_one() {
            return [a, b];
        }
        (a, b) = (a / &common, b / &common);
        // Squared, it takes out a high power in few rounds.
        common = &common * &common;
    }
}
