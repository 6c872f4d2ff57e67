//! A value for each block, the candidates and the best few. The other modes are in `brute_force`.

use std::collections::BTreeSet;

use dpart::{Aim, BlockValues, Error, Family, Score};
use proptest::prelude::*;

use crate::oracle::aims::ties;
use crate::oracle::values::{Values, members};
use crate::oracle::{self, Spec, seeded};

/// Best first, and ties in the order of their labels.
fn in_order(spec: &Spec) -> Vec<Vec<u32>> {
    let goal = spec.goal.as_ref().unwrap();
    let scored = |labels: Vec<u32>| (goal.merit(&spec.blocks_of(&labels)), labels);
    let mut all = Vec::from_iter(spec.contenders().into_iter().map(scored));
    all.sort_by(|one, other| other.0.partial_cmp(&one.0).unwrap());
    for tied in all.chunk_by_mut(|one, other| ties(other.0, one.0)) {
        tied.sort_by(|one, other| one.1.cmp(&other.1));
    }
    all.into_iter().map(|(_, labels)| labels).collect()
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn the_top_are_the_best_in_order(spec in oracle::specs_of_the_best(7), k in prop_oneof![0..6usize, 0..1000usize]) {
        let Some(goal) = &spec.goal else { return Ok(()) };
        let top = spec.family_without_goal().top(&goal.aim(spec.n), k).unwrap();
        let mut expected = in_order(&spec);
        expected.truncate(k);
        prop_assert_eq!(Vec::from_iter(top.iter().map(|one| one.labels().to_vec())), expected);
    }

    #[test]
    fn the_candidates_have_every_block_once_and_none_that_is_ruled_out(spec in oracle::all_specs(7)) {
        let candidates = spec.family().candidates();
        if spec.copies.iter().any(|&copies| copies > 1) {
            prop_assert!(matches!(candidates.err(), Some(Error::Invalid(_))));
            return Ok(());
        }
        let candidates = Vec::from_iter(candidates.unwrap());
        let distinct = BTreeSet::from_iter(candidates.iter().cloned());
        prop_assert_eq!(distinct.len(), candidates.len());
        prop_assert_eq!(spec.family().count_candidates(None).unwrap(), candidates.len().into());
        for block in spec.contenders().iter().flat_map(|labels| spec.blocks_of(labels)) {
            prop_assert!(block.is_empty() || distinct.contains(&block), "{block:?}");
        }
        for block in candidates {
            prop_assert!(spec.allows_block(&block), "{block:?}");
        }
    }
}

/// Whether so many more rounds can be had from these, in order, with nobody meeting twice.
fn has_rounds(spec: &Spec, left: &[Vec<u32>], rounds: usize) -> bool {
    let is_one_item = |[a, b]: [usize; 2]| {
        spec.together.iter().any(|rule| rule.contains(&a) && rule.contains(&b))
    };
    let repeats = |one: &[u32], other: &[u32]| {
        oracle::pairs(spec.n)
            .any(|[a, b]| one[a] == one[b] && other[a] == other[b] && !is_one_item([a, b]))
    };
    rounds == 0
        || left.iter().enumerate().any(|(place, first)| {
            let rest = left[place..].iter().filter(|other| !repeats(first, other));
            has_rounds(spec, &Vec::from_iter(rest.cloned()), rounds - 1)
        })
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn rounds_from_a_list_are_found_exactly_if_there_are_any(mut spec in oracle::specs_of_listed_blocks(6), rounds in 2..5usize) {
        spec.together.truncate(1);
        let is_a_list = !spec.contents.listed.as_ref().unwrap().is_column;
        if is_a_list && spec.groups.is_empty() && !spec.is_noncrossing && !spec.contents.balance {
            match spec.builder().search().rounds(rounds).run() {
                Ok(found) => prop_assert!(found.partitions.iter().all(|round| spec.allows(round.labels()))),
                Err(error) => prop_assert!(matches!(error, Error::Impossible(_)) && !has_rounds(&spec, &spec.partitions(), rounds)),
            }
        }
    }
}

/// From 0 to about 1,000 for each member, with no pattern to use.
fn scattered(bits: usize) -> i64 {
    let mixed = (bits as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 31).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 54) as i64
        * i64::from(bits.count_ones())
}

#[test]
fn a_table_too_large_to_list_gives_the_total_of_the_plain_recurrence() {
    let n = 15;
    let mut best = vec![0; 1 << n];
    for set in 1usize..1 << n {
        let blocks = std::iter::successors(Some(set), |&block| Some(block.checked_sub(1)? & set));
        let blocks = blocks.take_while(|&block| block > 0);
        best[set] = blocks.map(|block| scattered(block) + best[set ^ block]).max().unwrap();
    }
    for is_column in [true, false] {
        let aim = Aim::values(&Values::new(n, is_column, |bits| Some(scattered(bits))).table);
        let found = Family::builder(n).build().unwrap().top(&aim, 1).unwrap();
        assert_eq!(aim.score(&found[0]).unwrap(), Score::Total(best[(1 << n) - 1]));
    }
}

#[test]
fn ties_past_counting_one_by_one_are_counted_ranked_and_cut_short() {
    let aim = Aim::values(&BlockValues::by_bits(vec![0; 1 << 16]).unwrap());
    let all = Family::builder(16).build().unwrap();
    let best = all.best(&aim).unwrap();
    assert_eq!(best.count().unwrap(), 10_480_142_147u64.into());
    let rank = 9_876_543_210u64.into();
    let unrank = |family: &Family| family.ranker().unwrap().unrank(&rank).unwrap();
    assert_eq!(unrank(&best), unrank(&all));
    assert_eq!(all.top(&aim, 50).unwrap(), Vec::from_iter(all.iter().take(50)));
}

#[test]
fn a_cover_of_many_blocks_needs_no_deep_stack() {
    let small = std::thread::Builder::new().stack_size(1 << 20);
    small.spawn(cover_a_strip).unwrap().join().unwrap();
}

fn cover_a_strip() {
    // The tilings of a strip by squares and dominoes are counted by the Fibonacci numbers.
    let n = 400;
    let blocks = (0..n).map(|at| vec![at]).chain((1..n).map(|at| vec![at - 1, at]));
    let values = BlockValues::list(n, blocks.map(|block| (block, 1))).unwrap();
    let (mut before, mut expected) = (dpart::BigUint::from(1u32), dpart::BigUint::from(1u32));
    for _ in 1..n {
        (before, expected) = (expected.clone(), before + expected);
    }
    let strip = Family::builder(n).among(&values).build().unwrap();
    assert_eq!(strip.count().unwrap(), expected);
    let drawn = strip.sampler(1).unwrap().draw(0).unwrap();
    assert!(strip.contains(&drawn).unwrap());
    let best = strip.best(&Aim::values(&values)).unwrap();
    assert_eq!(Vec::from_iter(best.iter().map(|one| one.blocks().len())), [n]);
}

#[test]
fn a_search_of_a_long_list_finds_the_blocks_that_were_planted() {
    // Each element may be alone or in one of many poor pairs, and threes with a stride of 100 are good.
    let n = 300;
    let pairs = (0..n).flat_map(|a| (0..a).map(move |b| vec![b, a]));
    let poor =
        pairs.filter(|pair| scattered(pair[0] * n + pair[1]) % 10 == 1).map(|pair| (pair, 1));
    let planted = (0..100).map(|at| (vec![at, at + 100, at + 200], 30));
    let blocks = (0..n).map(|at| (vec![at], 0)).chain(poor).chain(planted);
    let aim = Aim::values(&BlockValues::list(n, blocks).unwrap());
    let found = Family::builder(n).quick().search().aim(&aim).run().unwrap();
    assert_eq!(found.score, Some(Score::Total(3000)));
}

#[test]
fn rounds_keep_to_a_list() {
    // The lines of the affine plane of order 3 fall into four rounds, and in no other way.
    let is_line = |block: &[usize]| {
        let sums = |of: fn(usize) -> usize| block.iter().map(|&point| of(point)).sum::<usize>() % 3;
        block.len() == 3 && sums(|point| point / 3) == 0 && sums(|point| point % 3) == 0
    };
    let lines = Values::new(9, false, |bits| is_line(&members(bits)).then_some(0));
    let rounds = |count| Family::builder(9).among(&lines.table).search().rounds(count).run();
    let blocks = rounds(4).unwrap().partitions.into_iter().flat_map(|round| round.blocks());
    assert!(BTreeSet::from_iter(blocks).iter().eq(lines.of_blocks.keys()));
    assert!(matches!(rounds(5), Err(Error::Impossible(_))));
}

#[test]
fn a_table_that_makes_no_sense_is_refused() {
    let list = |n, blocks: &[&[usize]]| BlockValues::list(n, blocks.iter().map(|block| (block, 1)));
    for blocks in [&[&[][..]][..], &[&[0, 0]], &[&[3]], &[&[0, 1], &[2], &[1, 0]]] {
        assert!(matches!(list(3, blocks), Err(Error::Invalid(_))), "{blocks:?}");
    }
    assert!(matches!(BlockValues::by_bits([0; 6]), Err(Error::Invalid(_))));
    assert!(matches!(BlockValues::by_bits([0, i64::MAX]), Err(Error::Limit(_))));
    assert!(matches!(list(2001, &[&[0]]), Err(Error::Limit(_))));

    let (one, other) = (list(2, &[&[0, 1]]).unwrap(), list(2, &[&[0], &[1]]).unwrap());
    assert!(matches!(Family::builder(3).among(&one).build(), Err(Error::Invalid(_))));
    let family = Family::builder(2).among(&one).build().unwrap();
    assert!(matches!(family.best(&Aim::values(&other)), Err(Error::Invalid(_))));
    assert!(matches!(family.top(&Aim::values(&one), 1_000_001), Err(Error::Limit(_))));
}
