//! Arithmetic modulo one prime, in Montgomery form.

use num_bigint::BigUint;
use num_traits::Signed;

use crate::support::fractions::Fraction;

/// A residue x, held as x·2⁶⁴ mod p. Zero is 0.
pub type Residue = u64;

/// The primes that a set of fields is taken from.
#[derive(Clone, Copy)]
pub enum Width {
    /// Those of the form c·2³² + 1 just below 2⁵⁶. The spare bits let 65,536 products add up in a `u128`
    /// before one reduction, and the factor 2³² of p − 1 gives roots of unity for transforms.
    Word,
    /// Those just below 2²⁷, whose sums of products fit the lanes of a vector.
    Lane,
}

impl Width {
    /// However many of the first primes a result needs, they have more bits than this on average.
    pub fn bits(self) -> f64 {
        match self {
            Self::Word => 55.0,
            Self::Lane => 26.9,
        }
    }

    /// How many primes determine a number of this many bits.
    pub fn needed(self, bits: f64) -> usize {
        (bits / self.bits()) as usize + 1
    }

    /// With distinct primes, from the largest down.
    pub fn fields(self) -> Box<dyn Iterator<Item = Field>> {
        let lacks_factors_up_to =
            |p: u64, most: u64| (3..=most).step_by(2).all(|factor| !p.is_multiple_of(factor));
        match self {
            Self::Word => {
                let candidates = (1..1u64 << 24).rev().map(|c| (c << 32) + 1);
                let sieved = candidates.filter(move |&p| lacks_factors_up_to(p, 23));
                // Proth's theorem: such a p is prime if some a has a^((p−1)/2) ≡ −1.
                Box::new(sieved.map(Field::new).filter(|field| {
                    field.pow(field.residue(NON_SQUARE), field.prime / 2) == field.prime - field.one
                }))
            }
            Self::Lane => {
                let odd = (3..1u64 << 27).rev().step_by(2);
                Box::new(odd.filter(move |&p| lacks_factors_up_to(p, p.isqrt())).map(Field::new))
            }
        }
    }
}

/// The integers modulo an odd prime p below 2⁵⁶.
#[derive(Clone)]
pub struct Field {
    pub prime: u64,
    pub one: Residue,
    /// 2¹²⁸ mod p.
    shift: u64,
    /// 1/p mod 2⁶⁴.
    pub prime_inverse: u64,
}

/// Generates the 2³²-th roots of unity in every field of a word's width, as it is no square.
const NON_SQUARE: u64 = 3;

impl Field {
    fn new(prime: u64) -> Self {
        let one = (u64::MAX % prime + 1) % prime;
        let shift = (u128::from(one).pow(2) % u128::from(prime)) as u64;
        // Each of Newton's steps doubles the bits that are right, and p starts with three.
        let step = |x: u64, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x)));
        Self { prime, one, shift, prime_inverse: (0..5).fold(prime, step) }
    }

    pub fn residue(&self, value: u64) -> Residue {
        self.mul(value, self.shift)
    }

    /// Horner's rule, on a chunk of digits at a time: within a chunk no product is reduced.
    pub fn residue_of(&self, value: &BigUint) -> Residue {
        const CHUNK: usize = 16;
        let mut digits = value.iter_u64_digits().rev();
        let horner = |high, digit| self.add(self.mul(high, self.shift), self.residue(digit));
        if digits.len() < 4 * CHUNK {
            return digits.fold(0, horner);
        }
        // `places[i]` turns a digit that is i places up into a residue.
        let mut places = [self.shift; CHUNK];
        for i in 1..CHUNK {
            places[i] = self.mul(places[i - 1], self.shift);
        }
        let odd = digits.len() % CHUNK;
        let mut high = digits.by_ref().take(odd).fold(0, horner);
        while digits.len() > 0 {
            let products = places
                .iter()
                .rev()
                .zip(digits.by_ref())
                .map(|(&place, digit)| u128::from(place) * u128::from(digit));
            high = self.add(self.mul(high, places[CHUNK - 1]), self.settle(products.sum()));
        }
        high
    }

    /// The prime must not divide its denominator.
    pub fn residue_of_fraction(&self, fraction: &Fraction) -> Residue {
        let [above, below] =
            [fraction.numer(), fraction.denom()].map(|part| self.residue_of(part.magnitude()));
        let size = if below == self.one { above } else { self.mul(above, self.inverse(below)) };
        if fraction.is_negative() { self.sub(0, size) } else { size }
    }

    pub fn value(&self, a: Residue) -> u64 {
        self.mul(a, 1)
    }

    pub fn add(&self, a: Residue, b: Residue) -> Residue {
        (a + b).min((a + b).wrapping_sub(self.prime))
    }

    pub fn sub(&self, a: Residue, b: Residue) -> Residue {
        a.wrapping_sub(b).min((a + self.prime).wrapping_sub(b))
    }

    pub fn mul(&self, a: Residue, b: Residue) -> Residue {
        let product = u128::from(a) * u128::from(b);
        self.reduce((product >> 64) as u64, product as u64)
    }

    /// Reduces a sum of unreduced products.
    pub fn settle(&self, sum: u128) -> Residue {
        let high = (sum >> 64) as u64;
        self.reduce(if high < self.prime { high } else { high % self.prime }, sum as u64)
    }

    /// Divides high·2⁶⁴ + low by 2⁶⁴. `high` must be below p.
    fn reduce(&self, high: u64, low: u64) -> Residue {
        let multiple = low.wrapping_mul(self.prime_inverse);
        self.sub(high, ((u128::from(multiple) * u128::from(self.prime)) >> 64) as u64)
    }

    /// The sum of a\[i\]·b\[last − i\]: one coefficient of a product of series.
    pub fn convolve(&self, a: &[Residue], b: &[Residue]) -> Residue {
        self.settle(
            a.iter().zip(b.iter().rev()).map(|(&a, &b)| u128::from(a) * u128::from(b)).sum(),
        )
    }

    pub fn pow(&self, mut base: Residue, mut exponent: u64) -> Residue {
        let mut power = self.one;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    pub fn inverse(&self, a: Residue) -> Residue {
        self.pow(a, self.prime - 2)
    }

    /// Makes `terms[i]` n!/i!, for i up to n.
    pub fn falling_factorials(&self, n: usize, terms: &mut Vec<Residue>) {
        terms.resize(n + 1, 0);
        terms[n] = self.one;
        let (mut product, mut high) = (self.one, self.residue(n as u64));
        // Two terms a turn, so that only one product in three waits for another.
        for pair in terms[..n].rchunks_mut(2) {
            let low = self.sub(high, self.one);
            pair[0] = self.mul(product, self.mul(high, low));
            pair[pair.len() - 1] = self.mul(product, high);
            (product, high) = (pair[0], self.sub(low, self.one));
        }
    }

    /// A root of unity of exactly this order, a power of two.
    pub fn root_of_unity(&self, order: usize) -> Residue {
        self.pow(self.residue(NON_SQUARE), self.prime / order as u64)
    }
}

/// i! and 1/i! in one field, for i up to some n.
#[derive(Clone, Default)]
pub struct Factorials {
    pub of: Vec<Residue>,
    pub inverse: Vec<Residue>,
}

impl Factorials {
    pub fn new(field: &Field, n: usize) -> Self {
        let mut factorials = Self::default();
        factorials.fill(field, n);
        factorials
    }

    pub fn fill(&mut self, field: &Field, n: usize) {
        field.falling_factorials(n, &mut self.inverse);
        let scale = field.inverse(self.inverse[0]);
        self.of.clear();
        let (mut factorial, mut factor) = (field.one, 0);
        for term in &mut self.inverse {
            *term = field.mul(*term, scale);
            self.of.push(factorial);
            factor = field.add(factor, field.one);
            factorial = field.mul(factorial, factor);
        }
    }
}
