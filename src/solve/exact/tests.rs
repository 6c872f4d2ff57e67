//! Each method on its own, for every prefix, against brute force. In use they take turns, and on
//! a small set the first would always win.

use std::collections::BTreeMap;

use proptest::prelude::*;

use super::engines::fill::Filler;
use super::engines::seating::SeatingCounts;
use super::engines::sweep::{Order, Sweeper};
use super::*;
use crate::BigUint;
use crate::enumerate::{Partition, Span};
use crate::oracle::{self, Spec, seeded, specs};
use crate::problem::{Family, Ranges};
use crate::solve::local::{LocalSearch, first_sizes};
use crate::solve::state::Placement;
use crate::support::random::Random;
use crate::support::run::{Method, NotDone, Task, Verdict, Work};

const BYTES: usize = 64 << 20;

/// Each prefix that keeps the rules and the sizes so far, with its number of completions.
fn prefixes(spec: &Spec, family: &Family, partitions: &[Vec<u32>]) -> Vec<(Vec<u32>, usize)> {
    let mut completions = BTreeMap::<_, usize>::new();
    for labels in partitions {
        for length in 0..=spec.n {
            *completions.entry(labels[..length].to_vec()).or_default() += 1;
        }
    }
    let (mut pending, mut all) = (vec![Vec::new()], Vec::new());
    while let Some(labels) = pending.pop() {
        let placement = placement_of(family, &labels);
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

/// A verdict must be a completion if there is one, and otherwise a proof that there is none.
fn assert_verdict(
    verdict: Verdict<Partition>,
    has_one: bool,
    labels: &[u32],
    partitions: &[Vec<u32>],
) {
    match verdict {
        Verdict::Found(found) => assert!(
            has_one
                && found.labels.starts_with(labels)
                && partitions.binary_search(&found.labels.to_vec()).is_ok(),
            "{found:?} for {labels:?}"
        ),
        Verdict::Impossible => assert!(!has_one, "{labels:?}"),
    }
}

fn assert_methods_agree(spec: &Spec) {
    let family = spec.family();
    if family.conflict.is_some() || spec.n == 0 {
        return assert_eq!(family.count().unwrap(), spec.partitions().len().into());
    }
    assert_methods_give(
        spec,
        &family,
        find_windows(&family, &mut Work::unlimited()).unwrap(),
        &spec.partitions(),
    );
}

fn assert_methods_give(spec: &Spec, family: &Family, windows: &[Ranges], partitions: &[Vec<u32>]) {
    let (mut counter, mut finder) = (Filler::new(family, BYTES), Filler::new(family, BYTES));
    let mut seating =
        family.constraints.are_only_rules().then(|| SeatingCounts::new(family).unwrap());
    // Each order alone, as in a race the first would always win.
    let mut sweepers = Vec::from_iter((0..3).filter_map(|seed| {
        let mut order = Vec::from_iter(0..spec.n);
        (0..seed).for_each(|_| Random::new(seed, 0).shuffle(&mut order));
        Some((Sweeper::in_order(family, &order)?, Sweeper::in_order(family, &order)?))
    }));
    let work = &mut Work::unlimited();
    for (labels, expected) in prefixes(spec, family, partitions) {
        let mut total = BigUint::ZERO;
        for window in windows {
            let count = counter.count(&labels, window, work).unwrap();
            let has_one = count != BigUint::ZERO;
            let check = |verdict| assert_verdict(verdict, has_one, &labels, partitions);
            check(finder.find(&labels, window, work).unwrap());
            for (counter, finder) in &mut sweepers {
                assert_eq!(counter.count(&labels, window, work).unwrap(), count, "{labels:?}");
                check(finder.find(&labels, window, work).unwrap());
            }
            assert!(!(finder.is_refuted(&labels, window, work).unwrap() && has_one), "{labels:?}");
            match finder.match_pairs(&labels, window, work) {
                Ok(verdict) => check(verdict),
                Err(why) => assert_eq!(why, NotDone::Inapplicable),
            }
            let mut random = Random::new(1, labels.len() as u64);
            if let Some(sizes) = first_sizes(family, 0, window, &mut random) {
                let mut tabu = LocalSearch::new(family, &sizes, 1, random);
                tabu.set_ranges(window);
                if tabu.hold(&labels) && work.at_most(5_000, |work| tabu.repair(work)).is_ok() {
                    check(Verdict::Found(tabu.partitions().remove(0)));
                }
            }
            total += count;
        }
        assert_eq!(total, expected.into(), "{labels:?}");
        if let Some(seating) = &mut seating {
            let mut placement = placement_of(family, &labels);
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
    fn and_so_they_do_for_named_groups(spec in oracle::specs_of_groups_with_contents(7)) {
        assert_methods_agree(&spec);
    }

    #[test]
    fn and_so_they_do_on_graphs(spec in oracle::specs_on_graphs(8)) {
        assert_methods_agree(&spec);
    }

    #[test]
    fn and_so_they_do_for_pairs(spec in specs(8), least in 1..3usize) {
        assert_methods_agree(&Spec { sizes: (least, 2), shape: spec.shape.filter(|shape| shape.iter().all(|&size| size < 3)), ..spec });
    }

    /// It starts from the first partition, which is mostly a poor one.
    #[test]
    fn a_proof_goes_on_wherever_its_turns_end(spec in oracle::specs_of_the_best(7), wants_ties: bool, seed: u64) {
        let (Some(goal), None, 1..) = (&spec.goal, spec.extreme, spec.n) else { return Ok(()) };
        let family = spec.builder().build().unwrap().with_aim(&goal.aim(spec.n)).unwrap();
        let Some(first) = family.iter().next() else { return Ok(()) };
        let (first, scheduler) = (family.witness(vec![first]).unwrap(), family.scheduler(Task::Prove));
        let (mut proof, mut random) = (Proof::new(&family, &first, wants_ties.then_some(1), &scheduler), Random::new(seed, 0));
        let verdict = (0..2000).find_map(|turn| {
            let method = [Method::MinCostFlow, Method::ColumnGeneration, Method::ExactCover][turn % 3];
            let steps = random.below(2 << (turn / 6).min(30));
            proof.attempt(method, &mut Work::new(steps, &family.settings.progress)).ok()
        });
        let Some(Verdict::Found(ties)) = verdict else { panic!("there is no proof") };
        prop_assert!(spec.partitions().contains(&proof.known()[0].labels.to_vec()));
        prop_assert_eq!(ties.is_some(), wants_ties);
        if let Some(ties) = ties {
            prop_assert_eq!(Vec::from_iter(family.with_best(ties).iter().map(|tie| tie.labels.to_vec())), spec.partitions());
        }
    }

    #[test]
    fn each_class_of_groups_keeps_its_own_ranges(spec in oracle::specs_of_groups_with_contents(6), seed: u64) {
        let spec = Spec { contents: oracle::contents::Contents { balance: false, sum: spec.contents.weights.as_ref().map(|_| (0, u64::MAX)), ..spec.contents }, ..spec };
        let family = spec.family();
        let (classes, measures) = (family.classes(), family.measures());
        if family.conflict.is_none() && classes.len() > 1 {
            let ranges = Ranges::new(classes.len(), measures.len(), |class, measure| {
                let mut random = Random::new(seed, (class * measures.len() + measure) as u64);
                let Span { least, most } = family.ranges.of(class)[measure];
                let cut = least + random.below(most.saturating_sub(least) + 1);
                [Span { least, most }, Span { least, most: cut }, Span { least: cut, most }][random.index(3)]
            });
            let mut partitions = spec.partitions();
            partitions.retain(|labels| measures.iter().enumerate().all(|(index, measure)| {
                let mut totals = measure.totals(labels, spec.groups.len()).into_iter().enumerate();
                totals.all(|(group, total)| ranges.of(classes.of(group))[index].contains(total))
            }));
            assert_methods_give(&spec, &family, &[ranges], &partitions);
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
        let seated = SeatingCounts::new(&family).unwrap().of(&mut Placement::new(&family).seating);
        let filled = Filler::new(&family, BYTES).count(&[], &family.ranges, &mut Work::unlimited());
        assert_eq!(filled.unwrap(), seated.unwrap(), "{n}");
    }
}

#[test]
fn a_sweep_tells_early_a_graph_that_is_too_wide_from_one_that_is_not() {
    let is_too_wide = |side: usize| {
        let family = Spec { blocks: (side, side), ..Spec::grid(side, side) }.family();
        let mut sweeper = Sweeper::new(&family, Order::Narrow, BYTES).unwrap();
        assert!(
            sweeper
                .count(&[], &family.ranges, &mut Work::new(30_000_000, &family.settings.progress))
                .is_err()
        );
        sweeper.is_too_wide(&family.ranges)
    };
    assert!(!is_too_wide(7) && is_too_wide(14));
}

#[test]
fn a_sweep_takes_as_many_steps_however_the_elements_are_numbered() {
    let steps = Vec::from_iter((0..5).map(|seed| {
        let (mut spec, mut numbers) =
            (Spec { blocks: (4, 4), ..Spec::grid(12, 5) }, Vec::from_iter(0..60));
        (0..seed).for_each(|_| Random::new(seed, 0).shuffle(&mut numbers));
        spec.contents
            .edges
            .iter_mut()
            .flatten()
            .for_each(|edge| *edge = edge.map(|end| numbers[end]));
        let (family, mut work) = (spec.family(), Work::unlimited());
        let count = Sweeper::new(&family, Order::Narrow, BYTES).unwrap().count(
            &[],
            &family.ranges,
            &mut work,
        );
        (count.unwrap(), work.spent())
    }));
    assert!(
        steps.iter().all(|(count, spent)| *count == steps[0].0 && *spent < 2 * steps[0].1),
        "{steps:?}"
    );
}

/// Choices under random restrictions, on sets that are too large for the root to settle them all.
#[test]
fn lagrangian_relaxation_proves_what_subset_convolution_does() {
    let mut proofs = 0;
    for seed in 0..150 {
        let (mut random, n, groups) = (Random::new(seed, 0), 13, 4);
        let marks = Vec::from_iter((0..n).map(|_| random.index(20) as i64));
        let mean = marks.iter().sum::<i64>() / n as i64;
        let mut builder = Family::builder(n).groups(groups).mean_of(marks, mean - 1..=mean + 1);
        for group in 0..groups {
            let least = 2 + random.index(3);
            builder =
                builder.group_size_where(group, |size| size == 0 || (least..6).contains(&size));
        }
        let builder = builder.apart([0, 1, 2]).together([3, 4]).not_in_groups([5], [0]);
        let mut chosen = |_| Vec::from_iter((1..4).map(|rank| (random.index(groups), rank)));
        let aim = crate::Aim::choices((0..n).map(&mut chosen)).unwrap();
        let family = builder.quota([6, 7, 8, 9], 0..=2).build().unwrap().with_aim(&aim).unwrap();
        let Some(first) = family.iter().next() else { continue };
        let (first, scheduler) =
            (family.witness(vec![first]).unwrap(), family.scheduler(Task::Improve));
        let [by_prices, by_table] =
            [Method::LagrangianRelaxation, Method::SubsetConvolution].map(|method| {
                let mut proof = Proof::new(&family, &first, None, &scheduler);
                assert!(
                    proof.attempt(method, &mut Work::unlimited()).is_ok(),
                    "{method:?}, {seed}"
                );
                aim.score(&proof.known()[0]).unwrap()
            });
        assert_eq!(by_prices, by_table, "{seed}");
        proofs += 1;
    }
    assert!(proofs > 100);
}

fn placement_of(family: &Family, labels: &[u32]) -> Placement {
    let mut placement = Placement::new(family);
    labels.iter().for_each(|&label| placement.place(label as usize));
    placement
}

/// Every line below the prefix that the paths have, in order.
fn lines_of(paths: &mut Paths, n: usize, lines: &mut Vec<Vec<u32>>) {
    if paths.labels().len() == n {
        return lines.push(paths.labels().to_vec());
    }
    let (mut options, before) = (paths.options().to_vec(), lines.len());
    options.sort_unstable();
    for label in options {
        paths.place(label as usize);
        lines_of(paths, n, lines);
        paths.undo();
    }
    assert!(paths.any() && lines.len() > before, "a diagram has no dead end");
}

proptest! {
    #![proptest_config(seeded(2500))]

    #[test]
    fn a_diagram_has_just_the_partitions_of_its_family(
        spec in prop_oneof![oracle::all_specs(8).boxed(), oracle::specs_of_the_best(7).boxed()],
    ) {
        let (family, work) = (spec.family(), &mut Work::unlimited());
        if family.conflict.is_some() || !family.kind.is_constrained() {
            return Ok(());
        }
        let windows = find_windows(&family, work).unwrap();
        let (expected, mut lines) = (spec.partitions(), Vec::new());
        match Solver::new(&family).diagram(windows, work) {
            Ok(diagram) => {
                lines_of(&mut Paths::new(diagram, &family), spec.n, &mut lines);
                prop_assert_eq!(lines, expected);
            }
            // With pins for all, there is no block to choose.
            Err(why) => prop_assert!(why == NotDone::Inapplicable && expected.len() <= 1),
        }
    }
}
