//! Exactly uniform choices from ChaCha's raw words. Seeded samples are a promise, so
//! which words a choice takes, and how it uses them, must never change.

use std::borrow::Borrow;

use num_bigint::BigUint;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

#[derive(Clone)]
pub struct Random(ChaCha8Rng);

impl Random {
    /// The key is the seed, little-endian, then zeros. Each draw has its own stream.
    #[inline]
    pub fn new(seed: u64, draw: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let mut words = ChaCha8Rng::from_seed(key);
        words.set_stream(draw);
        Self(words)
    }

    pub fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Lemire's method: the high half of a word times the bound, trying again after the
    /// few words that would bias it.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.0.next_u64()) * u128::from(bound);
            if product as u64 >= bound || product as u64 >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    /// A place in a list of this length.
    #[inline]
    pub fn index(&mut self, length: usize) -> usize {
        self.below(length as u64) as usize
    }

    /// From 0 up to 1.
    pub fn fraction(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// Any one entry, or `None` if there is none.
    #[inline]
    pub fn choose<T: Copy>(&mut self, entries: &[T]) -> Option<T> {
        if entries.is_empty() { None } else { Some(entries[self.index(entries.len())]) }
    }

    /// Past 64 bits: takes as many bits as the bound has, in 32-bit words from the low
    /// end, and tries again until they make a number below it.
    pub fn below_any(&mut self, bound: &BigUint) -> BigUint {
        if let Ok(bound) = u64::try_from(bound) {
            return self.below(bound).into();
        }
        let bits = bound.bits();
        loop {
            let word =
                |low: u64| self.0.next_u32() & (u32::MAX >> 32u64.saturating_sub(bits - low));
            let number = BigUint::new((0..bits).step_by(32).map(word).collect());
            if number < *bound {
                return number;
            }
        }
    }

    /// Picks an option with a chance of its weight in `total`, which the weights sum to.
    /// Options after the one picked are not evaluated.
    pub fn pick<T, W: Borrow<BigUint>>(
        &mut self,
        total: &BigUint,
        options: impl IntoIterator<Item = (T, W)>,
    ) -> (T, W) {
        let mut ticket = self.below_any(total);
        for (option, weight) in options {
            if ticket < *weight.borrow() {
                return (option, weight);
            }
            ticket -= weight.borrow();
        }
        unreachable!("the weights sum to the total")
    }

    /// Chooses as [`Self::pick`] would, and gives an index, from the running sums of the weights.
    pub fn pick_small(&mut self, sums: &[u64]) -> usize {
        let ticket = self.below(sums[sums.len() - 1]);
        sums.iter().filter(|&&sum| sum <= ticket).count()
    }

    /// Fisher and Yates's shuffle, from the end.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.index(last + 1));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn small_weights_give_the_same_picks_as_large_ones() {
        let (mut small, mut large) = (Random::new(3, 4), Random::new(3, 4));
        let weights = [0u32, 3, 0, 0, 1, 7, 0].map(BigUint::from);
        for _ in 0..200 {
            let (index, _) = large.pick(&11u32.into(), weights.iter().enumerate());
            assert_eq!(small.pick_small(&[0, 3, 3, 3, 4, 11, 11]), index);
        }
    }

    /// Without rejection, multiples of 3 would get half of the draws below 3·2⁶².
    #[test]
    fn bounds_that_do_not_divide_a_word_are_still_fair() {
        let mut random = Random::new(1, 2);
        for bound in [62, 70, 94].map(|bits| BigUint::from(3u32) << bits) {
            let draws: Vec<BigUint> = (0..9000).map(|_| random.below_any(&bound)).collect();
            let multiples = draws.iter().filter(|&draw| draw % 3u32 == BigUint::ZERO).count();
            let low = draws.iter().filter(|&draw| draw * 3u32 < bound).count();
            assert!(
                multiples.abs_diff(3000) < 250 && low.abs_diff(3000) < 250,
                "{multiples} {low}"
            );
        }
    }
}
