//! Factorials, binomial coefficients, and bounds on the size of a count.

use std::ops::Range;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::tuning;

/// The product of a range, by halves so that the large factors are of equal size.
pub fn product(range: Range<usize>) -> BigUint {
    if range.len() <= 16 {
        return range.fold(BigUint::from(1u32), |product, factor| product * factor);
    }
    let middle = range.start + range.len() / 2;
    product(range.start..middle) * product(middle..range.end)
}

pub fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

pub fn factorial(n: usize) -> BigUint {
    product(1..n + 1)
}

/// A binomial coefficient that is cheap to move to a neighbour in Pascal's triangle.
pub struct Binomial {
    top: usize,
    bottom: usize,
    pub value: BigUint,
}

impl Binomial {
    /// `bottom` must not exceed `top`.
    pub fn new(top: usize, bottom: usize) -> Self {
        let smaller = bottom.min(top - bottom);
        Self { top, bottom, value: product(top - smaller + 1..top + 1) / factorial(smaller) }
    }

    pub fn raise_top(&mut self) {
        self.top += 1;
        self.value *= self.top;
        self.value /= self.top - self.bottom;
    }

    /// `bottom` must not exceed the top.
    pub fn raise_bottom_to(&mut self, bottom: usize) {
        if bottom - self.bottom > self.bottom.max(16) {
            *self = Self::new(self.top, bottom);
        }
        while self.bottom < bottom {
            self.raise_bottom();
        }
    }

    fn raise_bottom(&mut self) {
        self.value *= self.top.saturating_sub(self.bottom);
        self.bottom += 1;
        self.value /= self.bottom;
    }
}

/// The binomial coefficients that a count has needed lately.
#[derive(Clone, Default)]
pub struct Binomials(FxHashMap<(usize, usize), BigUint>);

impl Binomials {
    pub fn get(&mut self, top: usize, bottom: usize) -> &BigUint {
        if self.0.len() > tuning::BINOMIALS {
            self.0.clear();
        }
        self.0.entry((top, bottom)).or_insert_with(|| Binomial::new(top, bottom).value)
    }
}

/// At least log₂ of the number of partitions of n elements into `fewest..=most` blocks.
pub fn bits_bound(n: usize, fewest: usize, most: usize) -> f64 {
    if n < 2 {
        return 1.0;
    }
    let (size, joiners) = (n as f64, n.saturating_sub(fewest) as f64);
    // Bell(n) ≤ n!·exp(eˣ − 1)/xⁿ for any x > 0, and closely so near x·eˣ = n.
    let x = (0..8).fold(size.ln(), |x, _| x * (1.0 + (size / x).ln()) / (1.0 + x));
    let ln_factorial = (size + 0.5) * size.ln() - size + 1.0;
    let bell = (ln_factorial + x.exp() - 1.0 - size * x.ln()) / std::f64::consts::LN_2;
    // Each element picks one of `most` blocks.
    let few_blocks = size * (most.max(1) as f64).log2();
    // At most `joiners` elements join an earlier one.
    let many_blocks = 2.0 * joiners * size.log2();
    bell.min(few_blocks).min(many_blocks) + 2.0
}

/// The same on every platform.
pub fn ln_factorial(n: usize) -> f64 {
    libm::lgamma(n as f64 + 1.0)
}
