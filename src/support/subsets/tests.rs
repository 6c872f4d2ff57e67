//! Each kernel, on one thread and on several, against the definition of a convolution.

use std::fmt::Debug;

use super::convolution::{Convolver, add_plainly};
use super::*;
use crate::support::random::Random;
use crate::support::vectors::Vectors;
use crate::support::weight::Weight;

/// The results of the definition, and then those of each kernel. A fifth of the inputs are zero.
fn results<R: Semiring>(bits: u32, number: impl Fn(&mut Random) -> R) -> Vec<Vec<R>> {
    let mut random = Random::new(1, bits.into());
    let [blocks, rests, sums] = [(); 3].map(|()| {
        let entry = |_| if random.index(5) == 0 { R::ZERO } else { number(&mut random) };
        Vec::from_iter((0..1 << bits).map(entry))
    });
    let mut results = vec![sums.clone()];
    add_plainly([&blocks, &rests], 3, &mut results[0]);
    for vectors in Vectors::available() {
        for threads in [1, 3] {
            let (mut sums, mut products) = (sums.clone(), 0);
            let convolver = Convolver { vectors, threads };
            convolver.add([&blocks, &rests], 3, &mut sums, &mut |more| products += more);
            assert_eq!(products, 3u64.pow(bits));
            results.push(sums);
        }
    }
    results
}

const BITS: [u32; 6] = [0, 6, 7, 8, 12, 13];

fn assert_all_equal<T: Debug + PartialEq>(results: impl IntoIterator<Item = T>) {
    let results = Vec::from_iter(results);
    assert!(results.len() > 1 && results.iter().all(|one| *one == results[0]));
}

#[test]
fn the_greatest_total_is_that_of_the_definition() {
    // Only from 16 bits on are there threads.
    for bits in BITS.into_iter().chain([16]) {
        assert_all_equal(results(bits, |random| Greatest {
            score: random.index(999) as f64 - 700.,
        }));
    }
}

#[test]
fn ties_are_those_of_the_definition() {
    for bits in BITS {
        let number =
            |random: &mut Random| Ties { score: random.index(3) as f64, count: random.below(9) };
        let meaning = |sums: Vec<Ties>| {
            Vec::from_iter(sums.into_iter().map(|sum| sum.score.is_finite().then_some(sum)))
        };
        assert_all_equal(results(bits, number).into_iter().map(meaning));
    }
}

/// The definition adds in another order, so only the kernels agree to the last bit.
fn assert_close(results: &[Vec<Weight>]) {
    let bits = |sums: &Vec<Weight>| {
        Vec::from_iter(sums.iter().map(|sum| [sum.mantissa, sum.exponent].map(f64::to_bits)))
    };
    assert_all_equal(results[1..].iter().map(bits));
    for (&expected, &found) in results[0].iter().zip(&results[1]) {
        assert_eq!(expected.is_zero(), found.is_zero());
        assert!(expected.is_zero() || found.ln_over(expected).abs() < 1e-12);
    }
}

#[test]
fn weights_are_those_of_the_definition() {
    let fraction = |random: &mut Random| 1.0 + random.index(1000) as f64 / 1000.0;
    for bits in BITS.into_iter().chain([16]) {
        let widened = |sums: Vec<Plain>| sums.iter().map(|sum| Weight::of(sum.weight)).collect();
        let plain = results(bits, |random| Plain { weight: fraction(random) });
        assert_close(&Vec::from_iter(plain.into_iter().map(widened)));
    }
    for bits in BITS {
        assert_close(&results(bits, |random| Weight {
            mantissa: fraction(random),
            exponent: [-90_000.0, -1030.0, -5.0, 0.0, 3.0, 1020.0][random.index(6)],
        }));
    }
}
