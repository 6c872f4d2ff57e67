//! Where sizes differ by one, shares the turns in the blocks of the rarer size.

use super::Finder;
use super::counting::least_repeats;
use crate::family::{Bounds, Partition};
use crate::local::LocalSearch;

/// It may take half as many steps as the search before it, or else so many, and so many more for
/// each pair of each round.
const LEAST_STEPS: u64 = 30_000_000;
const STEPS_A_PAIR: u64 = 20;
/// A search for the fewest repeats is a long one anyway.
const WITH_REPEATS: u64 = 20;
/// It never takes more than this share of the budget.
const TURN_SHARE: u64 = 20;

/// The rarer and the commoner size, if every round has the same numbers of two that differ by one.
fn two_sizes(rounds: &[Partition]) -> Option<(usize, usize)> {
    let sizes = Vec::from_iter(rounds.iter().flat_map(Partition::blocks).map(|block| block.len()));
    let (small, large) = (*sizes.iter().min()?, *sizes.iter().max()?);
    let is_alike = rounds.iter().all(|round| round.block_count() == rounds[0].block_count());
    let is_small_rare = 2 * sizes.iter().filter(|&&size| size == small).count() <= sizes.len();
    (is_alike && large == small + 1).then_some(if is_small_rare {
        (small, large)
    } else {
        (large, small)
    })
}

impl Finder {
    /// Only ever gives valid rounds, with no more repeats.
    pub(super) fn with_fair_turns(&mut self, mut best: Vec<Partition>) -> Vec<Partition> {
        let has_turns = best.len() > 1 || !self.family.past.blocks.is_empty();
        let Some((rare, common)) = two_sizes(&best).filter(|_| has_turns) else {
            return best;
        };
        let (n, rounds, blocks, past) =
            (self.family.elements(), best.len(), best[0].block_count(), self.family.past.clone());
        let before = past.turns(n, rare, &[]);
        let turns =
            best[0].blocks().iter().filter(|block| block.len() == rare).count() * rare * rounds;
        let floor = least_repeats(before.iter().copied(), turns as u64, rounds)
            - least_repeats(before.into_iter(), 0, 0);
        let family = self
            .family
            .narrowed(Bounds { fewest: blocks, most: blocks, ..self.family.bounds.clone() }, None);
        let mut local = LocalSearch::from(&family, &best, None, self.new_random());
        local.allow_repeats(local.repeats());
        local.share_turns(rare, common);

        let least = LEAST_STEPS * if past.allows_repeats { WITH_REPEATS } else { 1 };
        let steps = (least + STEPS_A_PAIR * (n * n * rounds) as u64) as f64 * family.budget.effort;
        let steps = (self.work.spent() / 2).max(steps as u64);
        self.work.renew(steps.min(family.budget.steps / TURN_SHARE));
        while let excess @ 1.. = local.repeated_turns() - floor {
            local.allow_repeated_turns(floor + excess - excess.div_ceil(32));
            if local.repair(&mut self.work).is_err() {
                break;
            }
            best = local.partitions();
        }
        best
    }
}
