use proptest::prelude::*;

use super::*;
use crate::oracle::{self, Spec, seeded};

const BYTES: usize = 64 << 20;

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn wide_sets_count_as_narrow_ones_do(spec in oracle::specs_with_contents(9)) {
        let family = spec.family();
        if family.conflict.is_none() && spec.n > 0 {
            let (ranges, work) = (&family.ranges, &mut Work::unlimited());
            let wide = Engine::<All, WIDEST>::new(&family, BYTES).count(&[], ranges, work).unwrap();
            prop_assert_eq!(wide, Engine::<All, 1>::new(&family, BYTES).count(&[], ranges, work).unwrap());
        }
    }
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
        Filler::new(&family, BYTES).has_too_many_states(&family.ranges, usize::MAX)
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
        outcomes.push((finishes, filler().has_too_many_states(&family.ranges, usize::MAX)));
    }
    assert!(!outcomes.contains(&(true, true)), "{outcomes:?}");
    assert!(outcomes.contains(&(true, false)) && outcomes.contains(&(false, true)), "{outcomes:?}");
}
