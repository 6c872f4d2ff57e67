//! A caller's own test of a prefix keeps what a filter of the listing keeps.

use std::collections::BTreeSet;

use dpart::{Family, Visit};
use proptest::prelude::*;

use crate::oracle::{all_specs, seeded};

fn ends_in_a_square(labels: &[u32]) -> bool {
    let end = labels.len();
    (1..=end / 2).any(|half| labels[end - half..] == labels[end - 2 * half..end - half])
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn each_prefix_below_those_that_pass_is_seen_once(spec in all_specs(7), salt in 2..30u32, period in 2..40) {
        let family = spec.family();
        let passes = |labels: &[u32]| labels.iter().fold(1, |sum, label| 3 * sum + label) % salt > 0;
        let mut expected = BTreeSet::new();
        for partition in &family {
            for length in 1..=partition.labels().len() {
                expected.insert(partition.labels()[..length].to_vec());
                if !passes(&partition.labels()[..length]) {
                    break;
                }
            }
        }
        // It stops now and then, and each call must go on where the last one ended.
        let (mut prefixes, mut seen, mut calls) = (family.prefixes(), Vec::new(), 0);
        let mut visitor = |labels: &[u32]| {
            calls += 1;
            if calls % period == 0 {
                return Visit::Stop;
            }
            seen.push(labels.to_vec());
            if passes(labels) { Visit::Descend } else { Visit::Pass }
        };
        while prefixes.visit(&mut visitor).is_break() {}
        assert!(prefixes.visit(|_| unreachable!()).is_continue());
        assert_eq!(seen, Vec::from_iter(expected));
    }
}

#[test]
fn square_free_strings_are_found_far_past_the_depth_of_the_stack() {
    let mut found = Vec::new();
    let outcome = Family::builder(1500).blocks(3..=3).build().unwrap().prefixes().visit(|labels| {
        match (ends_in_a_square(labels), labels.len()) {
            (true, _) => Visit::Pass,
            (false, 1500) => {
                found = labels.to_vec();
                Visit::Stop
            }
            (false, _) => Visit::Descend,
        }
    });
    assert!(outcome.is_break() && (1..=1500).all(|end| !ends_in_a_square(&found[..end])));
}
