use proptest::prelude::*;

use super::rounds::{fewest_repeats, obstacle};
use crate::enumerate::Partition;
use crate::oracle::{self, Spec};
use crate::problem::Family;

/// Whether `rounds` more of `partitions` can follow those `chosen`, with no two elements meeting
/// twice unless they are `joined`.
fn can_go_on(partitions: &[Vec<u32>], joined: &[u32], chosen: &[&[u32]], rounds: usize) -> bool {
    let pairs = || {
        (0..joined.len())
            .flat_map(|a| (0..a).map(move |b| (a, b)))
            .filter(|&(a, b)| joined[a] != joined[b])
    };
    let repeats = |next: &[u32]| {
        chosen.iter().any(|last| pairs().any(|(a, b)| last[a] == last[b] && next[a] == next[b]))
    };
    rounds == 0
        || (0..partitions.len()).any(|first| {
            let next = &partitions[first][..];
            !repeats(next)
                && can_go_on(&partitions[first..], joined, &[chosen, &[next]].concat(), rounds - 1)
        })
}

/// Over every choice of so many more of the partitions, which may be the same.
fn least_cost(
    family: &Family,
    partitions: &[Partition],
    chosen: &[Partition],
    rounds: usize,
) -> Option<u64> {
    if rounds == 0 {
        return Some(family.past.repeats(family.elements(), chosen));
    }
    let with = |first: usize| {
        least_cost(
            family,
            &partitions[first..],
            &[chosen, &partitions[first..=first]].concat(),
            rounds - 1,
        )
    };
    (0..partitions.len()).filter_map(with).min()
}

proptest! {
    #![proptest_config(oracle::seeded(400))]

    #[test]
    fn the_fewest_repeats_are_found_and_the_bound_is_never_above_them(
        spec in oracle::specs(6),
        past in prop::collection::vec(any::<[bool; 6]>(), 0..4),
        rounds in 1..5usize,
    ) {
        // The repeats come before a balance.
        let mut any_gap = spec.clone();
        any_gap.contents.balance = false;
        let partitions = Vec::from_iter(any_gap.partitions().iter().map(|labels| spec.partition(labels)));
        let rounds = if partitions.len() > 25 { rounds.min(2) } else { rounds };
        let blocks = past.iter().map(|is_in| Vec::from_iter((0..spec.n).filter(|&element| is_in[element])));
        let builder = blocks.fold(spec.builder().quick(), |builder, block| builder.avoid(block));
        let family = builder.clone().allow_repeats().build().unwrap();
        let found = builder.search().rounds(rounds).repeats().run();
        let Some(least) = least_cost(&family, &partitions, &[], rounds).filter(|_| spec.n > 0) else {
            prop_assert_eq!(found.is_ok(), !partitions.is_empty());
            return Ok(());
        };
        let found = found.unwrap();
        let cost = family.past.repeats(spec.n, &found.partitions);
        prop_assert!(fewest_repeats(&family, rounds) <= least);
        prop_assert!(found.partitions.len() == rounds && found.partitions.iter().all(|round| partitions.contains(round)));
        prop_assert_eq!(cost, least);
    }
}

proptest! {
    #![proptest_config(oracle::seeded(1500))]

    #[test]
    fn an_obstacle_is_never_claimed_where_the_rounds_exist(spec in oracle::specs(6), rounds in 2..6usize) {
        let family = spec.family();
        if family.conflict.is_none() && obstacle(&family, rounds).is_some() {
            let only_together = Spec { together: spec.together.clone(), ..Spec::delta(spec.n, 0) };
            let joined = only_together.partitions().pop().unwrap();
            prop_assert!(!can_go_on(&spec.partitions(), &joined, &[], rounds));
        }
    }
}

/// A sample of moves may miss the way to the best, but in so small a set it seldom should.
#[test]
fn a_search_without_tables_mostly_finds_the_best() {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::new(oracle::seeded(0));
    let (mut tried, mut best) = (0, 0);
    for seed in 0..400 {
        let spec = oracle::specs_for_any_size(7).new_tree(&mut runner).unwrap().current();
        if spec.extreme.is_some() || spec.contents.balance {
            continue;
        }
        let expected = spec.partitions();
        if expected.is_empty() {
            continue;
        }
        let search = spec.builder().quick().effort(0.02).with_tables_up_to(0).search().seed(seed);
        let found =
            spec.goal.iter().fold(search, |search, goal| search.aim(&goal.aim(spec.n))).run();
        let labels = found.unwrap_or_else(|error| panic!("{error} for {spec:?}")).partitions[0]
            .labels
            .to_vec();
        (tried, best) = (tried + 1, best + usize::from(expected.contains(&labels)));
    }
    assert!(tried > 200 && best * 100 >= tried * 97, "{best} of {tried}");
}
