//! What it takes to work out a sum of products of fractions modulo primes: a denominator that suits every
//! partition, and a bound on the whole number that this makes of the sum.

use std::f64::consts::LN_2;

use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

use super::field::Width;
use super::residues::Primes;
use crate::enumerate::Bounds;
use crate::support::error::{Error, Result};
use crate::support::fractions::{self, Fraction};
use crate::support::integers::ln_factorial;
use crate::support::{cancel, limits};

/// What is known of the factors of all blocks of one size.
#[derive(Clone)]
pub struct FactorsOfSize {
    /// A multiple of each one's denominator.
    denominator: BigUint,
    /// The logarithm of the largest, without its sign.
    ln_largest: f64,
}

impl Default for FactorsOfSize {
    fn default() -> Self {
        Self { denominator: BigUint::one(), ln_largest: f64::NEG_INFINITY }
    }
}

impl FactorsOfSize {
    /// Whether any is not 0.
    pub fn has_any(&self) -> bool {
        self.ln_largest.is_finite()
    }

    pub fn add(&mut self, factor: &Fraction) -> Result<()> {
        self.ln_largest = self.ln_largest.max(fractions::ln_of_size(factor));
        self.denominator = fractions::lcm(&self.denominator, factor.denom().magnitude());
        check_bits(self.denominator.bits() as f64)
    }
}

pub struct Scale {
    pub denominator: BigUint,
    /// The least common multiple of the factors' denominators.
    radix: BigUint,
    /// For any x, the weights of the partitions of m elements add up to m!·M(x)/xᵐ at most, where M is their
    /// exponential generating function. These are for the x that is best for the largest set.
    ln_x: f64,
    ln_mass: f64,
}

impl Scale {
    /// For the sets up to that of the bounds. `by_size` starts at size 1, and may stop early.
    pub fn new(bounds: &Bounds, by_size: &[FactorsOfSize]) -> Result<Self> {
        let sizes = bounds.sizes();
        let occurs = |&(size, own): &(usize, &FactorsOfSize)| {
            size <= bounds.n && sizes.contains(size) && own.has_any()
        };
        let by_size = Vec::from_iter((1..).zip(by_size).filter(occurs));
        let (denominator, radix) = denominators(bounds, &by_size)?;
        let ln_term = |&(size, own): &(usize, &FactorsOfSize)| {
            (size as f64, own.ln_largest - ln_factorial(size))
        };
        let (ln_x, ln_mass) = saddle_point(bounds, &Vec::from_iter(by_size.iter().map(ln_term)));
        let scale = Self { denominator, radix, ln_x, ln_mass };
        check_bits(scale.bits(bounds.n)).map(|()| scale)
    }

    /// Of a scaled total for a set of this size, with its sign and a margin for the floats.
    pub fn bits(&self, set: usize) -> f64 {
        let ln_bound = ln_factorial(set) + self.ln_mass - set as f64 * self.ln_x;
        (ln_bound / LN_2 + self.denominator.bits() as f64).max(0.0) + 3.0
    }

    /// None of them divides a denominator.
    pub fn primes(&self, width: Width, bits: f64) -> Primes {
        let fields = width.fields().filter(|field| field.residue_of(&self.radix) != 0);
        Primes::of(fields.take(width.needed(bits)).collect())
    }

    /// In lowest terms.
    pub fn unscaled(&self, total: BigInt) -> Fraction {
        if total.is_zero() || self.denominator.is_one() {
            return total.into();
        }
        let (sign, size) = total.into_parts();
        let [above, below] = fractions::cancel([size, self.denominator.clone()], &self.radix);
        Fraction::new_raw(BigInt::from_biguint(sign, above), below.into())
    }
}

fn check_bits(bits: f64) -> Result<()> {
    if bits <= limits::TOTAL_BITS as f64 {
        return Ok(());
    }
    Err(Error::limit(format!(
        "an exact result could need {bits:.0} bits or more, past the limit of {}",
        limits::TOTAL_BITS
    )))
}

/// One that suits every partition, and the least that suits every block.
///
/// No prime's power in a product can exceed what n/s blocks of the worst size s would have. So the least
/// common multiple of those powers serves. With few blocks, a power of the radix may be smaller.
fn denominators(
    bounds: &Bounds,
    by_size: &[(usize, &FactorsOfSize)],
) -> Result<(BigUint, BigUint)> {
    let powers = by_size.iter().map(|&(size, own)| (&own.denominator, bounds.n.div_ceil(size)));
    let powers = Vec::from_iter(powers.filter(|(base, _)| !base.is_one()));
    let bits = |base: &BigUint, exponent: usize| fractions::ln(base) / LN_2 * exponent as f64;
    let mut radix = BigUint::one();
    for (base, _) in &powers {
        radix = fractions::lcm(&radix, base);
        check_bits(radix.bits() as f64)?;
    }
    let largest = powers.iter().map(|&(base, exponent)| bits(base, exponent)).fold(0.0, f64::max);
    check_bits(largest.min(bits(&radix, bounds.most)))?;
    if bits(&radix, bounds.most) <= largest {
        return Ok((radix.pow(bounds.most as u32), radix));
    }
    let mut multiple = BigUint::one();
    for (base, exponent) in powers {
        cancel::check();
        let power = base.pow(exponent as u32);
        let [_, missing] = fractions::cancel([&multiple % &power, power], base);
        multiple *= missing;
        check_bits(multiple.bits() as f64)?;
    }
    Ok((multiple, radix))
}

/// The logarithms of the x that makes M(x)/xⁿ least, and of M there. Each term of G, the series of one block,
/// comes as its degree and the logarithm of its coefficient.
fn saddle_point(bounds: &Bounds, terms: &[(f64, f64)]) -> (f64, f64) {
    let (n, most) = (bounds.n as f64, bounds.most.max(1) as f64);
    // ln M, and the mean size of a set by which it grows with ln x.
    let at = |ln_x: f64| {
        let ln_terms = terms.iter().map(|&(size, ln)| (size, ln + size * ln_x));
        let top = ln_terms.clone().map(|(_, ln)| ln).fold(f64::NEG_INFINITY, f64::max);
        let shares = ln_terms.map(|(size, ln)| (size, libm::exp(ln - top)));
        let (sum, elements) =
            shares.fold((0.0, 0.0), |all, (size, share)| (all.0 + share, all.1 + size * share));
        let ln_g = top + libm::log(sum);
        // M is the sum of Gᵏ/k! up to the most blocks. Chernoff's bound holds it where G is larger than that.
        let blocks = libm::exp(ln_g).min(most);
        let ln_mass = if blocks < most { blocks } else { most * (1.0 + ln_g - libm::log(most)) };
        (ln_mass, blocks * elements / sum)
    };
    if terms.is_empty() {
        return (0.0, 0.0);
    }
    let reach = 20.0 + terms.iter().map(|&(size, ln)| ln.abs() / size).fold(0.0, f64::max);
    let (mut low, mut high) = (-reach, reach);
    while high - low > 0.1 / (n + 1.0) {
        let middle = low.midpoint(high);
        if at(middle).1 < n { low = middle } else { high = middle }
    }
    (low, at(low).0)
}
