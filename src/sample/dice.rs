//! Exactly uniform choices from ChaCha's raw words. Seeded samples are a promise, so
//! which words a choice takes, and how it uses them, must never change.

use std::borrow::Borrow;

use num_bigint::BigUint;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

pub struct Dice(ChaCha8Rng);

impl Dice {
    /// The key is the seed, little-endian, then zeros. Each draw has its own stream.
    pub fn new(seed: u64, draw: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let mut words = ChaCha8Rng::from_seed(key);
        words.set_stream(draw);
        Self(words)
    }

    /// Takes as many bits as `bound − 1` has, in 32-bit words from the low end, and
    /// tries again until they make a number below `bound`.
    fn below(&mut self, bound: &BigUint) -> BigUint {
        match u64::try_from(bound) {
            Ok(bound) => self.small_below(bound).into(),
            Err(_) => self.large_below(bound),
        }
    }

    fn large_below(&mut self, bound: &BigUint) -> BigUint {
        let bits = (bound - 1u32).bits();
        loop {
            let words = (0..bits).step_by(32).map(|low| self.word((bits - low) as u32));
            let number = BigUint::new(words.collect());
            if number < *bound {
                return number;
            }
        }
    }

    /// The same, without allocating.
    fn small_below(&mut self, bound: u64) -> u64 {
        let bits = u64::BITS - (bound - 1).leading_zeros();
        loop {
            let low = if bits > 0 { self.word(bits) } else { 0 };
            let high = if bits > 32 { self.word(bits - 32) } else { 0 };
            let number = u64::from(high) << 32 | u64::from(low);
            if number < bound {
                return number;
            }
        }
    }

    /// The next word, cut to its lowest `bits` bits, of which there is at least one.
    fn word(&mut self, bits: u32) -> u32 {
        self.0.next_u32() & (u32::MAX >> 32u32.saturating_sub(bits))
    }

    /// Picks an option with a chance of its weight in `total`, which the weights sum to.
    /// Options after the one picked are not evaluated.
    pub fn pick<T, W: Borrow<BigUint>>(
        &mut self,
        total: &BigUint,
        options: impl IntoIterator<Item = (T, W)>,
    ) -> (T, W) {
        let mut ticket = self.below(total);
        for (option, weight) in options {
            if ticket < *weight.borrow() {
                return (option, weight);
            }
            ticket -= weight.borrow();
        }
        unreachable!("the weights sum to the total")
    }

    /// Fisher and Yates's shuffle, from the end.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.small_below(last as u64 + 1) as usize);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_bounds_take_the_same_words_as_large_ones() {
        let (mut small, mut large) = (Dice::new(1, 2), Dice::new(1, 2));
        for bound in (0..64).flat_map(|bits| [1 << bits, (1 << bits) + 1, u64::MAX >> bits]) {
            for _ in 0..20 {
                assert_eq!(large.large_below(&bound.into()), small.small_below(bound).into());
            }
        }
    }
}
