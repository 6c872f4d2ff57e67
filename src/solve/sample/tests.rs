//! Each way of drawing is uniform on its own, whichever the family would choose.

use std::collections::BTreeMap;

use super::source::Rejection;
use super::*;
use crate::oracle::contents::Contents;
use crate::oracle::{Spec, assert_fits};
use crate::support::random::Random;
use crate::support::run::Verdict;
use crate::support::run::{Method, Switches, Work};
use crate::{Family, Sampler};

fn specs() -> Vec<Spec> {
    let ruled = Spec {
        together: vec![vec![1, 5]],
        apart: vec![vec![0, 5], vec![2, 3]],
        ..Spec::delta(7, 0)
    };
    let quota = Contents { quotas: vec![(vec![0, 1, 2, 4], (1, 2))], ..Contents::default() };
    let columns = Contents {
        spreads: vec![vec![1, 1, 1, 2, 2, 0, 0, 1]],
        withins: vec![vec![1, 0, 0, 0, 2, 0, 2, 0]],
        ..Contents::default()
    };
    let sums = Contents {
        weights: Some(vec![4, 4, 4, 1, 1, 3, 1]),
        sum: Some((2, 9)),
        balance: true,
        ..Contents::default()
    };
    let any_blocks =
        Contents { weights: Some(vec![2, 1, 2, 2, 4, 1, 0]), balance: true, ..Contents::default() };
    let few = Contents { quotas: vec![(vec![0, 1, 2], (0, 2))], ..Contents::default() };
    let edges = (0..7).flat_map(|a| [[a, (a + 1) % 7], [a, (a + 3) % 7]]).collect();
    vec![
        ruled.clone(),
        Spec { contents: Contents { edges: Some(edges), ..Contents::default() }, ..ruled.clone() },
        Spec {
            n: 6,
            groups: vec![Some((0, 2)), None, Some((0, 2))],
            contents: few,
            ..ruled.clone()
        },
        Spec { contents: quota.clone(), ..ruled.clone() },
        Spec { shape: Some(vec![3, 2, 2]), contents: quota, ..ruled.clone() },
        Spec { n: 8, blocks: (3, 3), contents: columns, ..ruled.clone() },
        Spec { blocks: (3, 4), contents: sums, ..ruled.clone() },
        Spec { apart: vec![vec![0, 1]], together: vec![vec![2, 6]], contents: any_blocks, ..ruled },
    ]
}

#[test]
fn every_method_is_uniform() {
    let mut most_windows = 0;
    for spec in specs() {
        let (family, partitions) = (spec.family(), spec.partitions());
        let methods =
            [Method::Seating, Method::Filling, Method::Rejection, Method::RelaxedRejection];
        for method in methods {
            let switches =
                methods.into_iter().fold(Switches::default(), Switches::without).with(method);
            let mut alone = family.clone();
            // Relaxed rejection needs one of the others for its looser family.
            let sampler = if method == Method::RelaxedRejection {
                let looser =
                    Chooser::new(&family.looser().unwrap()).unwrap().choose(&mut Work::unlimited());
                let Ok(Verdict::Found(looser)) = looser else { panic!("{spec:?}") };
                let rejection = Rejection::of_draws(&family, looser);
                Ok(Sampler::new(&family, 1, DrawSource::Rejection(Box::new(rejection))))
            } else {
                alone.settings.switches = switches;
                alone.sampler(1)
            };
            let Ok(mut sampler) = sampler else {
                assert!(method == Method::Seating && !family.constraints.are_only_rules());
                continue;
            };
            most_windows = most_windows.max(family.windows().len());
            let mut seen = BTreeMap::new();
            for number in 0..100 * partitions.len() as u64 {
                *seen.entry(sampler.draw(number).unwrap().labels.to_vec()).or_insert(0.0) += 1.0;
            }
            assert!(partitions.len() > 1 && seen.keys().eq(&partitions), "{spec:?}");
            assert_fits(&seen.values().map(|&seen| (seen, 100.0)).collect::<Vec<_>>(), &spec);
            // A draw does not depend on those before it.
            let mut fresh = sampler.clone();
            sampler.draw(1 << 40).unwrap();
            assert_eq!(sampler.draw(7).unwrap(), fresh.draw(7).unwrap());
        }
    }
    assert!(most_windows > 1);
}

#[test]
fn the_odds_of_rejection_are_never_put_too_low() {
    for spec in specs() {
        let family = spec.family();
        let (mut rejection, steps) = (Rejection::of_sizes(&family).unwrap(), 2_000_000);
        let (mut random, mut work) =
            (Random::new(1, 0), Work::new(steps, &family.settings.progress));
        let draws = std::iter::from_fn(|| rejection.draw(&mut random, &mut work).ok()).count();
        assert!(draws > 0 && rejection.most_draws_in(steps) >= draws as f64, "{spec:?}");
    }
}

#[test]
fn rejection_is_seen_to_be_hopeless_where_few_blocks_pass() {
    let draws = |n: usize| {
        let family =
            Family::builder(n).shape(vec![4; n / 4]).quota(Vec::from_iter(0..n / 2), 2..=2);
        let family = family.build().unwrap();
        Rejection::of_sizes(&family).unwrap().most_draws_in(family.settings.budget.steps)
    };
    assert!(draws(60) > 1.0 && draws(300) < trial::HOPELESS_DRAWS);
}

fn by_boltzmann(spec: &Spec) -> Sampler {
    let switches = Switches::default().without(Method::Recursive);
    let builder = spec.builder().handicapped(crate::support::limits::Budget::FULL, switches);
    builder.build().unwrap().sampler(5).unwrap()
}

#[test]
fn the_boltzmann_sampler_is_uniform_on_small_sets() {
    let any = |n| Spec::delta(n, 0);
    for spec in [
        any(2),
        any(6),
        Spec::delta(8, 1),
        Spec::delta(9, 3),
        Spec { blocks: (3, 3), ..any(7) },
        Spec { blocks: (5, 99), ..any(7) },
        Spec { sizes: (1, 3), blocks: (3, 4), ..any(7) },
        Spec { gaps: vec![2, 4, 5], ..any(7) },
        Spec { gaps: vec![1, 3, 5, 7], ..any(8) },
        Spec { sizes: (2, 2), ..any(6) },
        Spec { groups: vec![None; 2], ..any(6) },
    ] {
        let (partitions, mut sampler, mut seen) =
            (spec.partitions(), by_boltzmann(&spec), BTreeMap::new());
        for number in 0..100 * partitions.len() as u64 {
            *seen.entry(sampler.draw(number).unwrap().labels().to_vec()).or_insert(0.0) += 1.0;
        }
        assert!(seen.keys().eq(&partitions), "{spec:?}");
        assert_fits(&Vec::from_iter(seen.values().map(|&seen| (seen, 100.0))), &spec);
    }
}

/// Here it has several tilts, and numbers of blocks that need very different ones.
#[test]
fn the_boltzmann_sampler_gives_each_shape_its_share() {
    const DRAWS: u64 = 20_000;
    let any = Spec::delta(40, 0);
    for spec in [
        Spec::delta(40, 2),
        Spec::delta(126, 29),
        Spec { blocks: (22, 99), ..any.clone() },
        Spec { blocks: (0, 4), ..any.clone() },
        Spec { sizes: (2, 9), gaps: vec![3, 5, 6, 8], ..any },
    ] {
        let float = |count: crate::BigUint| count.to_string().parse::<f64>().unwrap();
        let (family, mut sampler, mut seen) = (spec.family(), by_boltzmann(&spec), BTreeMap::new());
        for number in 0..DRAWS {
            *seen
                .entry(crate::oracle::shape_of(sampler.draw(number).unwrap().labels()))
                .or_insert(0.0) += 1.0;
        }
        let (scale, mut cells) = (DRAWS as f64 / float(family.count().unwrap()), vec![(0.0, 0.0)]);
        for (shape, count) in family.count_by_shape().map(Result::unwrap) {
            let cell = (seen.remove(&shape).unwrap_or(0.0), scale * float(count));
            // The rare shapes share the first cell.
            if cell.1 < 10.0 {
                cells[0] = (cells[0].0 + cell.0, cells[0].1 + cell.1)
            } else {
                cells.push(cell)
            }
        }
        assert!(seen.is_empty(), "{spec:?}");
        assert_fits(&cells[usize::from(cells[0].1 < 5.0)..], &spec);
    }
}
