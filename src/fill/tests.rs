//! Each method on its own, for every prefix, against brute force. In use they take turns, and on
//! a small set the first would always win.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::engine::Engine;
use super::*;
use crate::count::Completions;
use crate::find::{Tabu, block_sizes};
use crate::oracle::{self, Spec, seeded, specs};
use crate::search::Placement;

const BYTES: usize = 64 << 20;

/// Each prefix that keeps the rules and the sizes so far, with its number of completions.
fn prefixes(spec: &Spec, family: &Family) -> Vec<(Vec<u32>, usize)> {
    let mut completions = BTreeMap::<_, usize>::new();
    for labels in spec.partitions() {
        for length in 0..=spec.n {
            *completions.entry(labels[..length].to_vec()).or_default() += 1;
        }
    }
    let (mut placement, mut pending, mut all) =
        (Placement::new(family), vec![Vec::new()], Vec::new());
    while let Some(labels) = pending.pop() {
        placement.become_like(&labels, 0);
        if !placement.seating.sizes.can_complete() {
            continue;
        }
        let count = completions.get(&labels).copied().unwrap_or(0);
        if labels.len() < spec.n && count > 0 {
            let next = std::iter::successors(placement.candidate(0), |&label| {
                placement.candidate(label + 1)
            });
            pending.extend(next.map(|label| [&labels[..], &[label as u32]].concat()));
        }
        all.push((labels, count));
    }
    all
}

fn assert_completes(spec: &Spec, family: &Family, labels: &[u32], blocks: &mut [usize]) {
    let items = family.items();
    items.placed(labels).for_each(|(item, label)| blocks[item] = label);
    let partition = family.partition_of_items(blocks);
    assert!(
        partition.labels().starts_with(labels) && spec.allows(partition.labels()),
        "{partition:?}"
    );
    assert!(family.check(&partition).is_ok());
}

fn assert_methods_agree(spec: &Spec) {
    let family = spec.family();
    if family.conflict.is_some() || spec.n == 0 {
        return assert_eq!(family.count().unwrap(), spec.partitions().len().into());
    }
    let windows = family.find_windows(u64::MAX).unwrap();
    let (mut counter, mut finder) = (Filler::new(&family, BYTES), Filler::new(&family, BYTES));
    let mut seating = family.contents.is_empty().then(|| Completions::new(&family).unwrap());
    let (mut blocks, work) = (vec![0; family.items().len()], &mut Work::unlimited());
    for (labels, expected) in prefixes(spec, &family) {
        let mut total = BigUint::ZERO;
        for &window in windows {
            let count = counter.count(&labels, window, work).unwrap();
            let has_one = count != BigUint::ZERO;
            assert_eq!(
                finder.find(&labels, window, &mut blocks, work).unwrap(),
                has_one,
                "{labels:?}"
            );
            if has_one {
                assert_completes(spec, &family, &labels, &mut blocks);
            }
            for refutes in [Filler::is_refuted_again, Filler::is_refuted] {
                assert!(
                    !(refutes(&mut finder, &labels, window, work).unwrap() && has_one),
                    "{labels:?}"
                );
            }
            if let Some(is_matched) = finder.match_pairs(&labels, window, &mut blocks) {
                assert_eq!(is_matched, has_one, "{labels:?}");
                if has_one {
                    assert_completes(spec, &family, &labels, &mut blocks);
                }
            }
            let mut random = Random::new(1, labels.len() as u64);
            if let Some(sizes) = block_sizes(&family, 0, window, &mut random) {
                let mut tabu = Tabu::new(&family, sizes, 1, random);
                tabu.arrangement.set_window(window);
                if tabu.pin(&labels) && work.turn(5_000, |work| tabu.search(work)).is_some() {
                    let found = family.partition_of_items(&tabu.arrangement.rounds[0].block_of);
                    assert!(
                        has_one
                            && found.labels().starts_with(&labels)
                            && family.check(&found).is_ok()
                    );
                }
            }
            total += count;
        }
        assert_eq!(total, expected.into(), "{labels:?}");
        if let Some(seating) = &mut seating {
            let mut placement = Placement::new(&family);
            placement.become_like(&labels, 0);
            assert_eq!(seating.of(&mut placement.seating).unwrap(), total);
        }
    }
}

proptest! {
    #![proptest_config(seeded(1200))]

    #[test]
    fn every_method_agrees_on_every_prefix(spec in specs(7)) {
        assert_methods_agree(&spec);
    }

    #[test]
    fn and_so_they_do_for_pairs(spec in specs(8), least in 1..3usize) {
        assert_methods_agree(&Spec { sizes: (least, 2), shape: spec.shape.filter(|shape| shape.iter().all(|&size| size < 3)), ..spec });
    }

    #[test]
    fn wide_sets_count_as_narrow_ones_do(spec in oracle::specs_with_contents(9)) {
        let family = spec.family();
        if family.conflict.is_none() && spec.n > 0 {
            let (window, work) = (family.contents.last_range(), &mut Work::unlimited());
            let wide = Engine::<WIDEST>::new(&family, BYTES).count(&[], window, work).unwrap();
            prop_assert_eq!(wide, Engine::<1>::new(&family, BYTES).count(&[], window, work).unwrap());
        }
    }
}

#[test]
fn large_counts_agree_with_seating_across_the_widths() {
    for (n, sizes) in [(64, (1, 64)), (65, (30, 40)), (140, (66, 80)), (330, (2, 3))] {
        let rules = Spec {
            apart: vec![vec![0, 61, n - 2], vec![5, n - 1]],
            together: vec![vec![3, 9]],
            ..Spec::delta(n, 0)
        };
        let family = Spec { sizes: (sizes.0 / 2, sizes.1), ..rules }.family();
        let seated = Completions::new(&family).unwrap().of(&mut Placement::new(&family).seating);
        let filled = Filler::new(&family, BYTES).count(&[], Span::ANY, &mut Work::unlimited());
        assert_eq!(filled.unwrap(), seated.unwrap(), "{n}");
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
        Filler::new(&family, BYTES).is_refuted(&[], Span::ANY, &mut Work::unlimited()).unwrap()
    };
    assert!(is_refuted(13) && !is_refuted(12));
}

#[test]
fn the_probe_tells_a_count_that_fits_from_one_that_does_not() {
    let has_too_many = |n| {
        let family = Spec { sizes: (2, 2), ..oracle::dense_rules(n) }.family();
        Filler::new(&family, BYTES).has_too_many_states(Span::ANY, usize::MAX)
    };
    assert!(!has_too_many(26));
    assert!(has_too_many(60));
}
