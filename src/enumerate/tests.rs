use std::collections::BTreeSet;

use proptest::prelude::*;

use super::recursion::{FRAMES, Visit, search};
use crate::oracle::{Spec, all_specs, seeded};
use crate::problem::Family;

/// Every prefix that the search visits, in order.
fn visited(family: &Family) -> Vec<Vec<u32>> {
    let mut prefixes = Vec::new();
    let outcome = search(&mut family.prefix(), 0, |prefix| {
        prefixes.push(prefix.labels().to_vec());
        Visit::Descend
    });
    assert!(outcome.is_continue());
    prefixes
}

fn complete(family: &Family) -> Vec<Vec<u32>> {
    visited(family).into_iter().filter(|labels| labels.len() == family.elements()).collect()
}

#[test]
fn the_papers_example_comes_in_the_papers_order() {
    // With the deficit update as printed, 1112 would be among these.
    let expected = [[0, 0, 0, 0], [0, 0, 1, 1], [0, 1, 0, 1], [0, 1, 1, 0]];
    assert_eq!(complete(&Spec::delta(4, 1).family()), expected);
}

#[test]
fn a_search_deeper_than_its_frames_misses_nothing() {
    let n = FRAMES + 10;
    let found = complete(&Spec { shape: Some(vec![n - 1, 1]), ..Spec::delta(n, 0) }.family());
    let alone =
        |element: usize| (0..n).map(|e| u32::from((e == element) != (element == 0))).collect();
    assert_eq!(found, (0..n).rev().map(alone).collect::<Vec<Vec<u32>>>());
}

#[test]
fn sizes_with_wide_gaps_lead_to_no_dead_end() {
    let family = Family::builder(200).sizes(|size| size == 7 || size == 31).build().unwrap();
    let (mut lines, mut length) = (0, 0);
    let outcome = search(&mut family.prefix(), 0, |prefix| {
        // Only a complete prefix may be followed by one that is not longer.
        assert!(prefix.len() > length || length == 200 || prefix.len() == 0);
        length = prefix.len();
        lines += usize::from(length == 200);
        if lines < 10_000 { Visit::Descend } else { Visit::Stop }
    });
    assert!(outcome.is_break());
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn exactly_the_prefixes_of_results_are_visited(spec in all_specs(8)) {
        let results = spec.partitions();
        let prefixes = results.iter().flat_map(|labels| (0..=spec.n).map(|len| labels[..len].to_vec()));
        let in_order: Vec<_> = prefixes.collect::<BTreeSet<_>>().into_iter().collect();
        prop_assert_eq!(visited(&spec.family()), in_order);
    }
}
