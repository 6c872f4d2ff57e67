//! A probability that is a quotient of huge products, and an exact test against it.

use num_bigint::BigUint;
use num_traits::One;

use crate::support::integers::{factorial, ln_factorial};
use crate::support::random::Random;

/// A product of powers of whole numbers and of factorials. It must not exceed 1.
#[derive(Default)]
pub struct Chance {
    pub powers: Vec<(u64, i64)>,
    pub factorials: Vec<(usize, i64)>,
}

impl Chance {
    /// Whether a uniform number from 0 to 1 is below it. `word` has that number's first 64 bits. Floats
    /// nearly always decide, and where their rounding could matter, whole numbers do.
    pub fn covers(&self, word: u64, random: &mut Random) -> bool {
        self.by_floats(word).unwrap_or_else(|| self.exactly(word, random))
    }

    fn by_floats(&self, word: u64) -> Option<bool> {
        let powers = self.powers.iter().map(|&(base, power)| libm::log(base as f64) * power as f64);
        let factorials = self.factorials.iter().map(|&(of, power)| ln_factorial(of) * power as f64);
        let terms = powers.chain(factorials);
        let (ln, size) =
            terms.fold((0.0, 100.0), |(ln, size), term| (ln + term, size + term.abs()));
        // Each term is right to a few units in its last place, and each addition rounds once.
        let error = size * f64::EPSILON * (16 + self.powers.len() + self.factorials.len()) as f64;
        assert!(ln <= error, "a chance of e^{ln} is more than 1");
        if ln_of_fraction(word as f64 + 1.0) < ln - error {
            return Some(true);
        }
        (ln_of_fraction(word as f64) > ln + error).then_some(false)
    }

    fn exactly(&self, word: u64, random: &mut Random) -> bool {
        let powers = self.powers.iter().map(|&(base, power)| (BigUint::from(base), power));
        let factorials = self.factorials.iter().map(|&(of, power)| (factorial(of), power));
        let (mut above, mut below) = (BigUint::one(), BigUint::one());
        for (base, power) in powers.chain(factorials) {
            let side = if power > 0 { &mut above } else { &mut below };
            *side *= base.pow(power.unsigned_abs() as u32);
        }
        &below * word + random.below_any(&below) < above << 64
    }
}

/// Of so many parts in 2⁶⁴.
pub fn ln_of_fraction(parts: f64) -> f64 {
    libm::log(parts) - 64.0 * std::f64::consts::LN_2
}

#[test]
fn floats_decide_as_whole_numbers_do_and_leave_those_the_close_calls() {
    // 300!/(100!·200!·2²⁸⁰) is about one in 470.
    let chance =
        Chance { powers: vec![(2, -280)], factorials: vec![(300, 1), (100, -1), (200, -1)] };
    let edge = (factorial(300) / factorial(100) / factorial(200)) >> (280 - 64);
    let (edge, random) = (u64::try_from(edge).unwrap(), &mut Random::new(1, 1));
    for distance in (0..50).map(|bits| 1 << bits) {
        for (word, is_below) in [(edge - distance, true), (edge + distance, false)] {
            assert_eq!(chance.exactly(word, random), is_below);
            assert_eq!(chance.covers(word, random), is_below);
            assert!(distance < 1 << 30 || chance.by_floats(word).is_some());
        }
    }
    assert_eq!(chance.by_floats(edge), None);
    // A third lies a third of the way through its word.
    let third = Chance { powers: vec![(3, -1)], ..Chance::default() };
    let covered = (0..3000).filter(|_| third.covers(u64::MAX / 3, random)).count();
    assert!(covered.abs_diff(1000) < 100, "{covered}");
}
