use proptest::prelude::*;

use super::obstacles::obstacle;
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
