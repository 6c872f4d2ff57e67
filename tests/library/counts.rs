use dpart::{BigUint, Builder};

use crate::oracle;
use crate::shorthand::{apart_in_pairs, by_blocks, count, neighbours_apart, set};

#[test]
fn known_values() {
    let values: [(Builder, u128); 15] = [
        (set(26).blocks(10..=10), 13199555372846848005),
        (set(26), 49631246523618756274),
        (set(36).blocks(3..=3).min_size(5), 24852545871030498),
        (set(20).shape([4; 5]), 2546168625),
        (set(7).shape([3, 1, 3]), 70),
        (set(7).delta(1).blocks(2..), 161),
        (set(3).blocks(4..=4), 0),
        (set(7).min_size(4).max_size(3), 0),
        (set(3).blocks(0..=0), 0),
        (set(0), 1),
        (set(0).blocks(0..=0), 1),
        (set(12).apart([0, 1]), 3535027),
        (set(5).blocks(2..=2).min_size(2).together([0, 1]), 4),
        (set(20).shape([4; 5]).apart([0, 1]), 2144142000),
        (apart_in_pairs(20), 16035686850327),
    ];
    for (builder, expected) in values {
        assert_eq!(count(builder.clone()), expected.into(), "{builder:?}");
    }
    assert_eq!(oracle::classroom().family().count().unwrap(), 108638516663040u64.into());
    assert_eq!(set(36).blocks(3..=3).min_size(5).build().unwrap().count_by_shape().count(), 48);
    assert_eq!(count(set(1000).delta(2)) % 1_000_000_007u32, 83366033u32.into());
}

#[test]
fn known_values_for_sizes_with_gaps() {
    let (even, odd) = (|size| size % 2 == 0, |size| size % 2 == 1);
    assert_eq!(count(set(15).sizes(|size| size == 3 || size == 5)), 1527526u32.into());
    assert_eq!(count(set(6).sizes(even)), 31u32.into());
    assert_eq!(count(set(20).sizes(odd)), 432381471509u64.into());
    assert_eq!(count(set(1000).sizes(even)) % 1_000_000_007u32, 439310821u32.into());
    assert_eq!(count(set(1000).sizes(even).blocks(2..=2)), (BigUint::from(1u32) << 998) - 1u32);
    for sizes in [set(200).sizes(|size| size == 7 || size == 31), set(60).sizes(odd)] {
        let family = sizes.clone().build().unwrap();
        let by_shape: BigUint = family.count_by_shape().map(|row| row.unwrap().1).sum();
        assert_eq!(by_shape, count(sizes.clone()));
        assert_eq!(by_shape, by_blocks(sizes.clone()).sum());
        assert_eq!(by_shape, count(sizes.clone().together([3, 50])) + count(sizes.apart([3, 50])));
    }
}

#[test]
fn known_values_for_named_groups() {
    let rides = set(7).groups(3).group_size(0, 0..=4).group_size(1, 2..=3).group_size(2, 1..=1);
    let threes = set(9).groups(3).min_size(3).max_size(3);
    assert_eq!(count(set(5).groups(3)), 150u32.into());
    assert_eq!(count(set(20).groups(2).equal()), 184756u32.into());
    assert_eq!(count(rides), 245u32.into());
    assert_eq!(count(threes.apart([0, 1, 2])), 540u32.into());
    let power = |base: u32, exponent| BigUint::from(base).pow(exponent);
    assert_eq!(count(set(10_000).groups(2)), power(2, 10_000) - 2u32);
    assert_eq!(
        count(set(900).groups(3).group_size(0, ..).group_size(2, ..)),
        power(3, 900) - power(2, 900)
    );
    assert_eq!(count(set(50_000).groups(2).group_size(0, 2..=2)), (25_000u32 * 49_999).into());
}

#[test]
fn large_counts_keep_their_identities() {
    assert_eq!(count(set(10_000).blocks(2..=2)), (BigUint::from(1u32) << 9999) - 1u32);
    assert_eq!(count(set(10_000).delta(4999)), count(set(10_000).shape([5000, 5000])) + 1u32);
    assert_eq!(count(set(10_000).blocks(9999..=9999)), (10_000u32 * 9999 / 2).into());
    // Bell(n) = A000296(n) + A000296(n + 1), with the two sides found by different methods.
    assert_eq!(count(set(2000)), count(set(2000).delta(1)) + count(set(2001).delta(1)));
    // Two elements are either together or apart.
    for teams in [set(300).min_size(3).max_size(9), set(200).delta(2).blocks(20..=30), set(400)] {
        let (together, apart) = (teams.clone().together([7, 190]), teams.clone().apart([7, 190]));
        assert_eq!(count(together) + count(apart), count(teams));
    }
    // More groups than one word of a set holds.
    assert_eq!(count(neighbours_apart(70)), count(set(69)));
}
