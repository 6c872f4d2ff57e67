//! Multisets past the reach of brute force. The search and the counts share no code, so each is
//! held against the other.

use dpart::{BigUint, Error, Family};
use proptest::prelude::*;

use crate::oracle::{Spec, seeded};

const MISSISSIPPI: [usize; 4] = [1, 4, 4, 2];

fn count(spec: Spec) -> BigUint {
    spec.family().count().unwrap()
}

#[test]
fn known_values() {
    let word = Spec::multiset(&MISSISSIPPI);
    let values = [
        (Spec::multiset(&[2, 1]), 4u32),
        (word.clone(), 6033),
        (Spec { blocks: (3, 3), ..word.clone() }, 609),
        (Spec { sizes: (2, 99), ..word.clone() }, 1021),
        (Spec { sizes: (3, 99), ..word }, 216),
        (Spec::multiset(&[2; 6]), 198091),
        (Spec::multiset(&[2; 8]), 132315780),
        (Spec::multiset(&[100]), 190569292),
        (Spec::multiset(&[10; 3]), 1132328205),
        // Euler: as many into odd parts as into distinct ones.
        (Spec { gaps: (2..=100).step_by(2).collect(), ..Spec::multiset(&[100]) }, 444793),
    ];
    for (spec, expected) in values {
        assert_eq!(count(spec.clone()), expected.into(), "{spec:?}");
    }
}

#[test]
fn one_pair_among_distinct_elements_follows_the_bell_numbers() {
    // By Burnside's lemma, with the partitions that swapping the two leaves alone.
    let bell = |n| count(Spec::delta(n, 0));
    let copies = [&[1; 30][..], &[2], &[1; 28]].concat();
    assert_eq!(count(Spec::multiset(&copies)), (bell(60) + bell(59) + bell(58)) / 2u32);
}

#[test]
fn a_multiset_with_too_many_parts_is_refused_and_still_lists() {
    let family = Spec::multiset(&Vec::from_iter(1..=30)).builder().quick().build().unwrap();
    assert!(matches!(family.count(), Err(Error::Limit(_))));
    assert_eq!(family.iter().take(1000).count(), 1000);
}

#[test]
fn what_tells_copies_apart_is_invalid() {
    let word = Family::builder(11).multiset(MISSISSIPPI);
    let builders = [
        word.clone().apart([0, 1]),
        word.clone().avoid([0, 1]),
        word.clone().quota([0], 0..2),
        word.clone().weights([1; 11]).balance(),
        word.clone().groups(2),
        word.clone().multiset([4, 4]),
    ];
    for builder in builders {
        assert!(matches!(builder.build(), Err(Error::Invalid(_))));
    }
    assert!(matches!(word.build().unwrap().find(2, 0), Err(Error::Invalid(_))));
}

fn larger_specs() -> impl Strategy<Value = Spec> {
    use prop::collection::vec;
    let shape = prop::option::weighted(0.2, vec(0..6usize, 24));
    let sizes = (1..4usize, prop_oneof![Just(99), 3..9usize], vec(1..9usize, 0..4));
    let blocks =
        prop_oneof![Just((0, 99)), (1..7usize, 0..4usize).prop_map(|(k, more)| (k, k + more))];
    (vec(1..9usize, 1..4), sizes, blocks, shape).prop_map(
        |(copies, (lo, hi, gaps), blocks, parts)| {
            let spec = Spec::multiset(&copies);
            let Some(parts) = parts else {
                return Spec { sizes: (lo, hi), gaps, blocks, ..spec };
            };
            let size = |part| parts[..spec.n].iter().filter(|&&other| other == part).count();
            Spec { shape: Some((0..6).map(size).filter(|&size| size > 0).collect()), ..spec }
        },
    )
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_listing_passes_through_each_rank(spec in larger_specs(), start: u32) {
        let family = spec.family();
        let total = usize::try_from(family.count().unwrap()).unwrap();
        let mut listing = family.listing(&dpart::Style::new(dpart::Format::Rgs)).unwrap();
        prop_assert_eq!(listing.skip(u64::MAX), total as u64);
        let (mut ranker, mut partitions) = (family.ranker().unwrap(), family.iter());
        let start = start as usize % total.max(1);
        partitions.seek(&start.into()).unwrap();
        for (rank, partition) in (start..).zip(partitions).step_by(7).take(20) {
            prop_assert_eq!(ranker.rank(&partition).unwrap(), rank.into());
        }
    }
}
