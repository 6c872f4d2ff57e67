use proptest::prelude::*;

use super::*;
use crate::oracle::{self, Spec, seeded};
use crate::solve::exact::shared::set::Set;

const BYTES: usize = 64 << 20;

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn wide_sets_count_as_narrow_ones_do(spec in oracle::specs_with_contents(9)) {
        let family = spec.family();
        if family.conflict.is_none() && spec.n > 0 {
            let (ranges, work) = (&family.ranges, &mut Work::unlimited());
            let wide = FillEngine::<All, WIDEST>::new(&family, BYTES).count(&[], ranges, work).unwrap();
            prop_assert_eq!(wide, FillEngine::<All, 1>::new(&family, BYTES).count(&[], ranges, work).unwrap());
        }
    }
}

#[test]
fn a_set_gives_each_member_by_its_place() {
    let set = Set::<5>::from_iter((0..320).filter(|item| item % 7 < 3 && item / 64 != 2));
    assert!((0..=set.len()).map(|place| set.nth(place)).eq(set.iter().map(Some).chain([None])));
}

#[test]
fn prices_refute_what_rests_on_counting() {
    // So many rivals, told apart by further rules, for twelve blocks. They are given in pairs, as
    // the builder would see the fault in one long rule.
    let is_refuted = |rivals: usize| {
        let others = (0..47).map(|element| vec![element, element + 1]);
        let apart = others
            .chain((48 - rivals..48).flat_map(|a| (a + 1..48).map(move |b| vec![a, b])))
            .collect();
        let family = Spec { sizes: (3, 5), blocks: (10, 12), apart, ..Spec::delta(48, 0) }.family();
        Filler::new(&family, BYTES).is_refuted(&[], &family.ranges, &mut Work::unlimited()).unwrap()
    };
    assert!(is_refuted(13) && !is_refuted(12));
}

#[test]
fn the_probe_tells_a_count_that_fits_from_one_that_does_not() {
    let has_too_many = |n| {
        let family = Spec { sizes: (2, 2), ..oracle::dense_rules(n) }.family();
        Filler::new(&family, BYTES).has_too_many_states(
            &family.ranges,
            usize::MAX,
            &mut Work::unlimited(),
        )
    };
    assert!(!has_too_many(26));
    assert!(has_too_many(60));
}

#[test]
fn the_probe_never_refuses_a_count_that_finishes_in_its_memory() {
    let mut outcomes = Vec::new();
    for n in (16..=32).step_by(2) {
        let family = Spec { sizes: (2, 2), ..oracle::dense_rules(n) }.family();
        let filler = || Filler::<All>::new(&family, 1 << 18);
        let finishes = filler().count(&[], &family.ranges, &mut Work::unlimited()).is_ok();
        outcomes.push((
            finishes,
            filler().has_too_many_states(&family.ranges, usize::MAX, &mut Work::unlimited()),
        ));
    }
    assert!(!outcomes.contains(&(true, true)), "{outcomes:?}");
    assert!(outcomes.contains(&(true, false)) && outcomes.contains(&(false, true)), "{outcomes:?}");
}

/// A grid in so many blocks.
fn districts(rows: usize, columns: usize, blocks: usize) -> Family {
    Spec { blocks: (blocks, blocks), ..Spec::grid(rows, columns) }.family()
}

#[test]
fn the_probe_keeps_to_its_work_however_large_a_block_is() {
    let (family, steps) = (districts(30, 30, 5), 1_000_000);
    let mut work = Work::new(steps, &family.settings.progress);
    Filler::new(&family, BYTES).has_too_many_states(&family.ranges, usize::MAX, &mut work);
    assert!((steps..2 * steps).contains(&work.spent()), "{}", work.spent());
}

#[test]
fn a_block_with_too_many_fillings_is_seen_at_once() {
    let halves = Family::builder(300).shape([150, 150]);
    let sums = halves.weights(Vec::from_iter(1..=300u64)).sum(20_000..=25_000);
    for family in [districts(30, 30, 5), sums.build().unwrap()] {
        let (ranges, steps) = (&family.ranges, family.settings.budget.steps);
        assert!(Filler::new(&family, BYTES).has_too_many_fillings(&[], ranges, steps));
    }
}

#[test]
fn large_blocks_whose_count_finishes_do_not_have_too_many_fillings() {
    let few_profiles = Family::builder(300).blocks(2..=2).quota(Vec::from_iter(0..100), 20..=80);
    let late_prefix = Vec::from_iter((0..390).map(|cell| u32::from(cell >= 200)));
    let cases = [
        (few_profiles.build().unwrap(), vec![]),
        (districts(1, 300, 3), vec![]),
        (districts(4, 4, 3), vec![]),
        (districts(20, 20, 3), late_prefix),
    ];
    for (family, prefix) in cases {
        let (mut filler, mut work) = (Filler::new(&family, BYTES), Work::unlimited());
        assert!(filler.count(&prefix, &family.ranges, &mut work).unwrap() > BigUint::ZERO);
        assert!(!filler.has_too_many_fillings(&prefix, &family.ranges, work.spent()));
    }
}

#[test]
fn the_probe_sees_that_a_few_profiles_of_very_many_items_have_too_many_states() {
    let has_too_many = |n: usize| {
        let column = |values: usize, step: usize| {
            (0..values).map(move |value| {
                Vec::from_iter((0..n).filter(|row| row * step % 47 % values == value))
            })
        };
        let teams = Family::builder(n).shape(vec![4; n / 4]);
        let family = teams.spread(column(2, 1)).spread(column(3, 11)).build().unwrap();
        let mut filler = Filler::new(&family, 4 << 20);
        filler.has_too_many_states(&family.ranges, usize::MAX, &mut Work::unlimited())
    };
    assert!(!has_too_many(60) && has_too_many(300));
}
