use proptest::prelude::*;

use super::rounds::{fewest_repeats, obstacle};
use crate::family::{Family, Partition};
use crate::oracle::{self, Spec};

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
        let partitions = Vec::from_iter(spec.partitions().iter().map(|labels| spec.partition(labels)));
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
        // Under a balance it keeps to one window, of what may be several.
        prop_assert!(cost == least || spec.contents.balance && !found.is_best, "{cost} for {least}");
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
