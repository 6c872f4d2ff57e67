use std::collections::BTreeMap;

use crate::oracle::{Spec, assert_fits, shape_of};

fn tally<K: Ord>(spec: &Spec, draws: u64, key: impl Fn(&[u32]) -> K) -> BTreeMap<K, f64> {
    let (mut sampler, mut seen) = (spec.family().sampler(1).unwrap(), BTreeMap::new());
    (0..draws)
        .for_each(|i| *seen.entry(key(sampler.draw(i).unwrap().labels())).or_default() += 1.0);
    seen
}

#[test]
fn every_partition_is_equally_likely_under_each_kind_of_restriction() {
    let any = |n| Spec::delta(n, 0);
    let ruled =
        Spec { together: vec![vec![1, 5]], apart: vec![vec![0, 5], vec![2, 3, 6]], ..any(8) };
    let specs = [
        any(6),
        Spec::delta(8, 1),
        Spec { blocks: (2, 2), ..any(4) },
        Spec { blocks: (4, usize::MAX), ..any(7) },
        Spec { sizes: (1, 3), blocks: (3, 4), ..any(7) },
        Spec { sizes: (2, 3), ..any(8) },
        Spec { shape: Some(vec![3, 2, 2, 1]), ..any(8) },
        Spec { sizes: (2, 4), ..ruled.clone() },
        Spec { blocks: (4, 5), ..ruled.clone() },
        Spec { shape: Some(vec![3, 2, 2, 1]), ..ruled.clone() },
        Spec { gaps: vec![2, 4, 5], ..any(7) },
        Spec { gaps: vec![2, 4], blocks: (3, 4), ..any(8) },
        Spec { gaps: vec![3], blocks: (4, 4), ..ruled.clone() },
        Spec { groups: vec![None; 3], ..any(5) },
        Spec { groups: vec![Some((0, 2)), None, Some((0, 2)), None], gaps: vec![2], ..any(5) },
        Spec { groups: vec![Some((1, 1)), Some((3, 3)), None], ..any(5) },
        Spec { n: 7, groups: vec![None, Some((0, 3)), Some((0, 3))], ..ruled.clone() },
        Spec::multiset(&[8]),
        Spec::multiset(&[2, 1, 2, 3]),
        Spec { blocks: (3, 4), gaps: vec![2], ..Spec::multiset(&[3, 3, 1, 1]) },
        Spec { shape: Some(vec![2, 2, 2, 1, 1]), ..Spec::multiset(&[4, 2, 2]) },
        Spec::noncrossing(6),
        Spec { gaps: vec![2], blocks: (3, 5), ..Spec::noncrossing(8) },
        Spec { shape: Some(vec![3, 2, 2, 1]), ..Spec::noncrossing(8) },
        Spec::grid(2, 3),
        Spec { sizes: (2, 4), blocks: (3, 3), ..Spec::grid(3, 3) },
        Spec { groups: vec![None; 2], ..Spec::grid(2, 4) },
        Spec { contents: Spec::grid(2, 4).contents, ..ruled.clone() },
        ruled,
    ];
    for spec in specs {
        let partitions = spec.partitions();
        let seen = tally(&spec, 200 * partitions.len() as u64, <[u32]>::to_vec);
        assert!(seen.keys().eq(&partitions), "{spec:?}");
        assert_fits(&seen.values().map(|&seen| (seen, 200.0)).collect::<Vec<_>>(), &spec);
    }
}

#[test]
fn block_counts_follow_their_exact_distribution_past_64_bits() {
    const DRAWS: u64 = 20_000;
    let any = Spec::delta(60, 1);
    let specs = [
        Spec { blocks: (13, 17), ..any.clone() },
        Spec { apart: vec![vec![0, 1, 59]], ..any.clone() },
        Spec { gaps: vec![3, 4, 6], ..any.clone() },
        Spec { gaps: vec![3, 4, 6], ..Spec::noncrossing(60) },
        Spec { blocks: (12, 18), ..Spec::grid(2, 30) },
        any,
    ];
    for spec in specs {
        let float = |count: dpart::BigUint| count.to_string().parse::<f64>().unwrap();
        let scale = DRAWS as f64 / float(spec.family().count().unwrap());
        let seen = tally(&spec, DRAWS, |labels| shape_of(labels).len());
        let rows = spec.family().count_by_blocks().unwrap().into_iter();
        let cells = rows.map(|(k, count)| (*seen.get(&k).unwrap_or(&0.0), scale * float(count)));
        assert_fits(&cells.filter(|cell| cell.1 > 10.0).collect::<Vec<_>>(), &spec);
    }
}

#[test]
fn a_draw_does_not_depend_on_the_draws_before_it_or_on_how_rules_are_written() {
    let spec = crate::oracle::classroom();
    let mut reversed = spec.clone();
    reversed.apart.reverse();
    reversed.together.iter_mut().for_each(|rule| rule.reverse());
    let mut sampler = spec.family().sampler(9).unwrap();
    let tenth = (0..10).map(|i| sampler.draw(i).unwrap()).last().unwrap();
    assert_eq!(reversed.family().sampler(9).unwrap().draw(9).unwrap(), tenth);
    assert_ne!(spec.family().sampler(10).unwrap().draw(9).unwrap(), tenth);
}
