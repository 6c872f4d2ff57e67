use dpart::{BigUint, Error, Family, Format, Lines, Listing, Style};

use crate::oracle::{self, Spec};

fn next_line(listing: &mut Listing) -> Vec<u8> {
    let mut lines = Lines::default();
    listing.read(1, &mut lines);
    lines.bytes().to_vec()
}

fn line_at(family: &Family, rank: &BigUint) -> Result<Vec<u8>, Error> {
    let mut listing = family.listing(&Style::new(Format::Rgs))?;
    listing.seek(rank)?;
    Ok(next_line(&mut listing))
}

#[test]
fn ranks_round_trip_and_stay_in_order_around_the_limits_of_machine_numbers() {
    let any = Spec::delta(72, 0);
    let specs = [
        Spec::delta(72, 2),
        Spec { sizes: (2, 7), blocks: (12, 20), ..any.clone() },
        Spec { shape: Some(vec![12, 12, 10, 9, 8, 8, 5, 5, 2, 1]), ..any.clone() },
        Spec {
            sizes: (4, 6),
            together: vec![vec![3, 70]],
            apart: vec![vec![3, 40, 71]],
            ..any.clone()
        },
        Spec { gaps: (2..72).step_by(2).collect(), blocks: (10, 30), ..any.clone() },
        Spec { groups: vec![None, Some((0, 9)), None, Some((3, 40)), None], ..any.clone() },
        Spec::noncrossing(80),
        Spec { gaps: vec![3, 4, 9], blocks: (20, 50), ..Spec::noncrossing(110) },
        Spec {
            shape: Some((1..=7).rev().flat_map(|size| [size; 6]).collect()),
            ..Spec::noncrossing(168)
        },
        Spec::grid(34, 3),
        any,
    ];
    for spec in specs {
        let (family, style) = (spec.family(), Style::new(Format::Rgs));
        let mut ranker = family.ranker().unwrap();
        for bits in [32, 53, 64, 128] {
            let first = (BigUint::from(1u32) << bits) - 2u32;
            let mut listing = family.listing(&style).unwrap();
            listing.seek(&first).unwrap();
            for rank in (0..5u32).map(|offset| &first + offset) {
                let partition = ranker.unrank(&rank).unwrap();
                assert!(spec.allows(partition.labels()));
                assert_eq!(ranker.rank(&partition).unwrap(), rank);
                assert_eq!(
                    next_line(&mut listing),
                    oracle::line(partition.labels(), Format::Rgs, 1)
                );
            }
        }
    }
}

#[test]
fn the_last_rank_at_the_limit_is_the_last_partition() {
    let family = Family::builder(500).delta(1).build().unwrap();
    let last = family.ranker().unwrap().unrank(&(family.count().unwrap() - 1u32)).unwrap();
    assert_eq!(last.labels(), (0..250).chain((0..250).rev()).collect::<Vec<_>>());
}

#[test]
fn stepping_and_jumping_reach_the_same_line() {
    let family = Spec::delta(30, 2).family();
    let mut listing = family.listing(&Style::new(Format::Rgs)).unwrap();
    assert_eq!(listing.skip(123_456_789_012), 123_456_789_012);
    assert_eq!(next_line(&mut listing), line_at(&family, &123_456_789_012u64.into()).unwrap());
}

#[test]
fn a_set_too_large_to_rank_is_stepped_through_as_far_as_the_budget_goes() {
    let (large, small) = (Spec::delta(2000, 0).family(), Spec::delta(40, 0).family());
    assert!(matches!(large.ranker(), Err(Error::Limit(_))));
    let rank = BigUint::from(10u64.pow(15));
    let expected = ["1 ".repeat(1960).into_bytes(), line_at(&small, &rank).unwrap()].concat();
    assert_eq!(line_at(&large, &rank).unwrap(), expected);
    assert!(matches!(line_at(&large, &rank.pow(2)), Err(Error::Limit(_))));
}

#[test]
fn seeking_goes_backwards_too() {
    let family = Spec::delta(10, 1).family();
    let mut listing = family.listing(&Style::new(Format::Rgs)).unwrap();
    for rank in [17_000, 17_722, 5, 9_000, 0u32] {
        listing.seek(&rank.into()).unwrap();
        assert_eq!(listing.skip(u64::MAX), u64::from(17_722 - rank));
    }
}
