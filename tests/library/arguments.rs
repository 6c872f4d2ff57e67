//! No argument makes the library panic, and each fault has its type.

use std::io;

use dpart::{BigUint, Error, Family, Format, Lines, Partition, Style};
use proptest::prelude::*;

use crate::oracle::{FORMATS, seeded};

#[test]
fn malformed_restrictions_are_invalid() {
    let set = Family::builder(4);
    let malformed = [
        set.clone().blocks(..0),
        set.clone().blocks(2..2),
        set.clone().shape([4, 0]),
        set.clone().shape([2, 1]),
        set.clone().shape([usize::MAX, 5]),
        set.clone().apart([1, 4]),
        set.clone().together([2, 1, 2]),
        set.clone().quota([4], 0..1),
        set.clone().quota([0], 1..1),
        set.clone().spread([[0, 1]]),
        set.clone().within([[0, 1], [1, 2]]),
        set.clone().weights([1; 4]),
        set.clone().weights([1; 3]).balance(),
        set.clone().sum(1..),
        set.clone().groups(0),
        set.clone().groups(2).blocks(2..=2),
        set.clone().groups(2).shape([2, 2]),
        set.clone().groups(2).group_size(2, 0..3),
        set.clone().groups(2).group_size(1, 3..3),
        set.clone().group_size(0, 0..3),
        set.clone().connected([[0, 4]]),
        set.clone().connected([[0, 1]]).multiset([2, 2]),
        set.clone().noncrossing().apart([0, 1]),
        set.clone().noncrossing().groups(2),
        set.clone().noncrossing().multiset([2, 2]),
    ];
    for builder in malformed {
        assert!(matches!(builder.clone().build(), Err(Error::Invalid(_))), "{builder:?}");
    }
}

#[test]
fn styles_that_do_not_fit_are_refused_before_any_write() {
    let mut out = Vec::new();
    let (bytes, blocks) = (Style::new(Format::Bytes), Style::new(Format::Blocks));
    let alone = Partition::from_labels((0..256).collect::<Vec<_>>()).unwrap();
    assert!(matches!(bytes.write(&alone, &mut out), Err(Error::Limit(_))));
    assert!(matches!(blocks.clone().names(["a", "b", "a"]), Err(Error::Invalid(_))));
    assert!(matches!(blocks.names(["a"]).unwrap().write(&alone, &mut out), Err(Error::Invalid(_))));
    assert_eq!(out, b"");
    bytes.zero_based(true).write(&alone, &mut out).unwrap();
    assert_eq!(out, (0..=255).collect::<Vec<u8>>());
}

#[test]
fn named_groups_and_plain_blocks_are_never_taken_for_each_other() {
    let (plain, named) =
        (Partition::from_labels([0, 1]).unwrap(), Partition::in_groups(2, [1, 0]).unwrap());
    for (builder, other) in [(Family::builder(2), &named), (Family::builder(2).groups(2), &plain)] {
        let mut ranker = builder.build().unwrap().ranker().unwrap();
        ranker.unrank(&1u32.into()).unwrap();
        assert!(matches!(ranker.rank(other), Err(Error::NotInFamily(_))));
    }
    let style = Style::new(Format::Blocks);
    assert!(matches!(style.clone().group_names(["a", "a"]), Err(Error::Invalid(_))));
    assert!(matches!(
        style.group_names(["a", "b"]).unwrap().write(&plain, Vec::new()),
        Err(Error::Invalid(_))
    ));
    assert!(matches!(Partition::in_groups(2, [2]), Err(Error::Invalid(_))));
    assert!(matches!(Partition::in_groups(usize::MAX, [2]), Err(Error::Limit(_))));
}

#[test]
fn a_failed_write_is_returned() {
    let outcome =
        Family::builder(9).build().unwrap().write(&Style::new(Format::Rgs), &mut [0; 10][..]);
    assert!(matches!(outcome, Err(Error::Io(error)) if error.kind() == io::ErrorKind::WriteZero));
}

#[test]
fn the_most_rules_allowed_fit_the_stack_of_an_ordinary_thread() {
    let path =
        |n| (1..n).fold(Family::builder(n).blocks(2..=2), |b, e| b.apart([e - 1, e])).build();
    let family = path(2000).unwrap();
    assert_eq!(family.count().unwrap(), 1u32.into());
    assert_eq!(family.iter().next().unwrap(), family.sampler(0).unwrap().draw(0).unwrap());
    assert!(matches!(path(2001), Err(Error::Limit(_))));
}

#[test]
fn every_type_can_cross_threads() {
    fn shared<T: Send + Sync + std::fmt::Debug>() {}
    shared::<(Family, dpart::Builder, Partition, Style, Error)>();
    shared::<(dpart::Listing, dpart::Partitions, dpart::Ranker, dpart::Sampler, dpart::ShapeCounts)>(
    );
    let family = Family::builder(5).build().unwrap();
    let partitions = family.iter();
    assert_eq!(std::thread::spawn(|| partitions.count()).join().unwrap(), 52);
}

fn wild() -> impl Strategy<Value = usize> {
    prop_oneof![8 => 0..8usize, 1 => Just(usize::MAX), 1 => Just(usize::MAX - 1), 1 => Just(1 << 31)]
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn wild_restrictions_give_an_error_or_a_consistent_family(
        n in wild(),
        calls in prop::collection::vec((0..18u8, wild(), wild(), prop::collection::vec(wild(), 0..4)), 0..4),
    ) {
        let weights = |list: &[usize]| list.iter().cycle().take(n.min(8)).map(|&weight| weight as u64 / 32 * 3 + weight as u64 % 32).collect::<Vec<_>>();
        let builder = calls.into_iter().fold(Family::builder(n), |builder, (kind, a, b, list)| match kind {
            0 => builder.delta(a),
            1 => builder.min_size(a),
            2 => builder.max_size(a),
            3 => builder.blocks(a..=b),
            4 => builder.blocks(a..b),
            5 => builder.shape(list),
            6 => builder.together(list),
            7 => builder.apart(list),
            8 => builder.quota(list, a..=b),
            9 => builder.spread([list]).blocks(a..=a),
            10 => builder.within([list, vec![a]]),
            11 => builder.weights(weights(&list)).sum(a as u64..=b as u64),
            12 => builder.weights(weights(&list)).balance(),
            13 => builder.sizes(|size| size == a || list.contains(&size)),
            14 => builder.groups(a.min(4) + a / 8),
            15 => builder.groups(3).group_size(list.len(), a..=b),
            16 => builder.multiset([&list[..], &[list.iter().fold(n, |left, &count| left.saturating_sub(count))]].concat()),
            _ => builder.equal(),
        });
        if let Ok(family) = builder.build() {
            let total = family.iter().count();
            prop_assert_eq!(family.count().unwrap(), total.into());
            prop_assert_eq!(family.sampler(u64::MAX).and_then(|mut s| s.draw(u64::MAX)).is_ok(), total > 0);
            for (format, _) in FORMATS {
                let mut listing = family.listing(&Style::new(format)).unwrap();
                prop_assert_eq!(listing.read(0, &mut Lines::default()), 0);
                prop_assert_eq!(listing.read(usize::MAX, &mut Lines::default()), total.min(listing.batch()));
                listing.seek(&(BigUint::from(1u32) << 200)).unwrap();
                prop_assert_eq!(listing.skip(u64::MAX), 0);
            }
        }
    }

    #[test]
    fn wild_partitions_give_an_error_or_round_trip(
        n in wild(),
        blocks in prop::collection::vec(prop::collection::vec(wild(), 0..3), 0..3),
    ) {
        let labels: Vec<u32> = blocks.concat().into_iter().map(|label| label as u32).collect();
        for partition in [Partition::from_blocks(n, blocks), Partition::from_labels(labels)].into_iter().flatten() {
            let again = Partition::from_blocks(partition.labels().len(), partition.blocks());
            prop_assert_eq!(again.unwrap(), partition);
        }
    }
}
