use num_bigint::BigUint;
use proptest::prelude::*;

use super::NewBlockCounts;
use super::field::Width;
use super::residues::Primes;
use super::totals::Formula;
use crate::enumerate::Bounds;
use crate::oracle;
use crate::support::integers::{Binomial, bits_bound};
use crate::support::limits::{self, Budget};
use crate::support::run::ProgressCallback;

fn bounds(n: usize, (lo, hi): (usize, usize), (fewest, most): (usize, usize)) -> Option<Bounds> {
    Bounds { n, lo, hi, fewest, most, gaps: None }.tightened().ok()
}

/// By the size of the first element's block, for one more block at a time.
fn obvious_count(bounds: &Bounds) -> BigUint {
    let (Bounds { n, fewest, most, .. }, sizes) = (bounds.clone(), bounds.sizes());
    let mut ways: Vec<BigUint> = (0..=n).map(|r| u32::from(r == 0).into()).collect();
    let mut total = BigUint::ZERO;
    for k in 0..=most {
        if k >= fewest {
            total += &ways[n];
        }
        let more = |r: usize| {
            sizes
                .iter()
                .filter(|&s| s <= r)
                .map(|s| Binomial::new(r - 1, s - 1).value * &ways[r - s])
                .sum()
        };
        ways = (0..=n).map(more).collect();
    }
    total
}

fn assert_every_method_gives(bounds: &Bounds, expected: &BigUint) {
    assert!(
        expected.bits() as f64 <= bits_bound(bounds.n, bounds.fewest, bounds.most),
        "{bounds:?}"
    );
    for method in Formula::ALL.into_iter().filter(|method| method.cost(bounds).is_some()) {
        assert_eq!(
            method.count(bounds, 3, &ProgressCallback::default()),
            *expected,
            "{method:?} {bounds:?}"
        );
    }
}

#[test]
fn the_methods_agree_across_the_blocks_of_the_transform() {
    for n in [63, 64, 65, 127, 128, 129, 192, 257, 700] {
        for sizes in
            [(1, n), (2, n), (3, n), (1, 2), (2, 63), (5, 64), (60, 66), (64, 130), (129, n)]
        {
            if let Some(bounds) = bounds(n, sizes, (0, n)) {
                assert_every_method_gives(
                    &bounds,
                    &Formula::Recurrence.count(&bounds, 1, &ProgressCallback::default()),
                );
            }
        }
    }
}

#[test]
fn the_primes_are_prime_and_wide_enough_for_any_count_within_the_limit() {
    let n = limits::ELEMENTS;
    let needed = Primes::needed(bits_bound(n, 1, n).max(n as f64 * (limits::GROUPS as f64).log2()));
    let (mut bits, mut fields) = (0.0, Width::Word.fields());
    for count in 1..=needed {
        bits += (fields.next().unwrap().prime as f64).log2();
        assert!(bits > count as f64 * Width::Word.bits());
    }
    let last = fields.next().unwrap();
    for field in Width::Word.fields().take(20).chain([last]) {
        let p = BigUint::from(field.prime);
        assert_eq!(BigUint::from(1234567u32).modpow(&(&p - 1u32), &p), 1u32.into());
    }
}

#[test]
fn the_narrow_primes_are_wide_enough_for_any_total_within_the_limit() {
    let needed = Width::Lane.needed(limits::TOTAL_BITS as f64);
    let last = Width::Lane.fields().nth(needed).unwrap();
    assert!((last.prime as f64).log2() > Width::Lane.bits());
}

#[test]
fn residues_give_back_the_number() {
    // On both sides of the length from which digits are taken in chunks.
    for bits in [1000, 4032, 4096, 4160, 9000] {
        let (primes, number) = (Primes::new(bits as f64), (BigUint::from(1u32) << bits) - 1u32);
        assert_eq!(
            primes.combine(primes.fields.iter().map(|field| field.residue_of(&number))),
            number
        );
    }
}

#[test]
fn the_sizes_that_the_docs_promise_are_within_the_budget() {
    let sizes = |n: usize| {
        let steps = [1, 2, 3, 5, 10, 30, 100, n / 10, n / 5, n / 3, n / 2, n];
        steps.into_iter().flat_map(move |lo| steps.map(|hi| (lo, hi)))
    };
    let both = |n: usize| {
        sizes(n).flat_map(move |s| [(2, n), (2, n / 2), (0, n - 1)].map(|k| bounds(n, s, k)))
    };
    let alone = |n: usize| sizes(n).map(move |s| bounds(n, s, (0, n)));
    for bounds in alone(25_000).chain(both(2_000)).flatten() {
        let (_, cost) = Formula::cheapest(&bounds, Budget::FULL, Default::default());
        assert!(super::cost::afford("", &cost, Budget::FULL).is_ok(), "{bounds:?}");
    }
    for bounds in alone(2_000).chain(both(1_500)).flatten() {
        assert!(NewBlockCounts::afford(&bounds, Budget::FULL).is_ok(), "{bounds:?}");
    }
}

proptest! {
    #![proptest_config(oracle::seeded(200))]

    #[test]
    fn every_method_gives_the_obvious_count(
        n in 0..45usize,
        lo in prop_oneof![Just(1), 1..8usize],
        hi in prop_oneof![Just(99), 1..20usize],
        blocks in prop_oneof![Just((0, 99)), (0..12usize, 0..25usize)],
        is_allowed in prop_oneof![Just(vec![true; 45]), prop::collection::vec(any::<bool>(), 45)],
    ) {
        let with_gaps = |bounds: Bounds| bounds.with_sizes(&is_allowed, n).unwrap()?.tightened().ok();
        if let Some(bounds) = bounds(n, (lo, hi), blocks).and_then(with_gaps) {
            assert_every_method_gives(&bounds, &obvious_count(&bounds));
        }
    }
}
