//! The loop of the search.

use super::gains::MoveGains;
use super::penalties::Penalties;
use crate::enumerate::Partition;
use crate::problem::{Constraint, Family};
use crate::solve::local::best::BestSoFar;
use crate::solve::local::moves::{Move, Spot};
use crate::solve::local::search::{LocalSearch, uses_tables};
use crate::support::run::Work;

/// With more items times blocks, a move takes too long to choose.
const MOST_MOVES: usize = 20_000;
/// An item that has moved stays for one move, and for fewer than so many more.
const LONGEST_STAY: u64 = 3;
/// At first, a usual change of the score counts as so many faults. Its weight then moves at this pace,
/// so that the arrangement is valid as often as is wanted.
const FIRST_WORTH: f64 = 4.0;
const PACE: f64 = 0.03;

/// Whether the family has the kind of restrictions that this is for, and no other that it cannot weigh.
pub fn suits_weighting(family: &Family) -> bool {
    let constraints = &family.constraints;
    (!constraints.measures.is_empty() || constraints.categories.has_quotas())
        && (uses_tables(family, 1) || !constraints.categories.has_sections())
        && family.held.is_empty()
        && constraints.graph.is_empty()
        && constraints.listed.is_empty()
        && family.terms().is_some_and(|terms| terms.values.is_none())
        && family.sizes.bounds.fewest == family.sizes.bounds.most
        && family.elements() * family.sizes.bounds.most <= MOST_MOVES
}

struct Weighting {
    penalties: Penalties,
    gains: MoveGains,
    score_weight: f64,
    moves: u64,
    /// By item: the first move at which it may move again.
    free_at: Vec<u64>,
}

impl LocalSearch {
    /// The best valid partition that it meets within the `work`. It stops once the score has risen by
    /// `enough`, and wants this share of its arrangements to be valid.
    pub fn weigh_constraints(
        &mut self,
        valid_share: f64,
        enough: f64,
        work: &mut Work,
    ) -> Vec<Partition> {
        let (mut state, mut best) = (self.start_weighting(), BestSoFar::new(&mut self.arrangement));
        let (enough, blocks) = (best.score + enough, self.arrangement.sizes.len());
        let steps =
            state.penalties.steps(blocks) + (state.free_at.len() * (10 + 2 * blocks)) as u64;
        while best.score < enough && work.spend(steps).is_ok() {
            let chosen = self.best_transfer(&state);
            if let Some(chosen) = chosen {
                work.charge(self.make_transfer(chosen, &mut state));
                best.consider(&mut self.arrangement);
            }
            if chosen.is_none_or(|chosen| chosen.cost > -1e-9) {
                state.penalties.raise_weights(&self.arrangement);
                state.gains.raise_worth(&self.arrangement);
            }
            work.charge(state.gains.renew(&self.arrangement));
            state.penalties.apply_weights();
            let factor = 1.0 + PACE * (f64::from(self.faults() == 0) - valid_share);
            state.score_weight = (state.score_weight * factor).clamp(1e-30, 1e30);
            state.moves += 1;
        }
        best.partitions(&self.family, &self.arrangement.items)
    }

    fn start_weighting(&self) -> Weighting {
        let gains =
            MoveGains::new(&self.arrangement, self.family.terms().expect("there is an aim"));
        Weighting {
            penalties: Penalties::new(&self.arrangement),
            score_weight: FIRST_WORTH / gains.usual_change(&self.arrangement).max(1e-30),
            gains,
            moves: 0,
            free_at: self
                .moves
                .is_held
                .iter()
                .map(|&is_held| if is_held { u64::MAX } else { 0 })
                .collect(),
        }
    }

    /// Among equals, each is as likely.
    fn best_transfer(&mut self, state: &Weighting) -> Option<Move> {
        let (block_of, blocks) =
            (&self.arrangement.rounds[0].block_of, self.arrangement.sizes.len());
        let (mut best, mut least, mut ties) = (None, f64::INFINITY, 0);
        for item in (0..block_of.len()).filter(|&item| state.free_at[item] <= state.moves) {
            let leaving = state.penalties.of_leaving(item, block_of);
            for lane in 0..blocks.div_ceil(4) {
                let joining = state.penalties.of_joining(item, lane, block_of);
                for (place, gain) in state.gains.table.lane(item, lane).into_iter().enumerate() {
                    let (other, cost) =
                        (4 * lane + place, leaving + joining[place] - state.score_weight * gain);
                    let is_other = other < blocks && other != block_of[item];
                    if (cost <= least) & is_other && self.arrangement.pins_allow(item, other) {
                        ties = if cost < least { 1 } else { ties + 1 };
                        if ties == 1 || self.random.below(ties) == 0 {
                            (best, least) = (Some((item, other)), cost);
                        }
                    }
                }
            }
        }
        let (item, other) = best?;
        Some(Move {
            cost: least,
            ..Move::of(Spot { round: 0, block: block_of[item], item: Some(item) }, other)
        })
    }

    /// The result is the work done, in steps.
    fn make_transfer(&mut self, chosen: Move, state: &mut Weighting) -> u64 {
        let (item, steps) =
            (chosen.spot.item.expect("it moves one"), self.arrangement.make(chosen));
        state.free_at[item] = state.moves + 2 + self.random.below(LONGEST_STAY);
        state.penalties.renew_block(&self.arrangement, chosen.spot.block);
        state.penalties.renew_block(&self.arrangement, chosen.other_block);
        steps + state.gains.record(item)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::oracle;
    use crate::solve::local::{Ledger, first_sizes};
    use crate::support::random::Random;

    proptest! {
        #![proptest_config(oracle::seeded(1500))]

        /// Until a weight is raised, a move costs what it adds to the faults.
        #[test]
        fn the_tables_follow_the_moves(spec in oracle::specs_of_the_best(8), tabled in prop::sample::select(&[0, 8][..]), seed: u64) {
            let (Some(goal), None) = (&spec.goal, spec.extreme) else { return Ok(()) };
            let family = spec.builder().with_tables_up_to(tabled).build().unwrap().with_aim(&goal.aim(spec.n)).unwrap();
            let mut random = Random::new(seed, 0);
            let is_suited = family.conflict.is_none() && suits_weighting(&family);
            let Some(Some(sizes)) = is_suited.then(|| first_sizes(&family, 0, &family.ranges, &mut random)) else { return Ok(()) };
            let start = LocalSearch::new(&family, &sizes, 1, random.clone()).partitions();
            let mut search = LocalSearch::from(&family, &start, Ledger::new(&family, family.items()), random);
            let faults = |search: &LocalSearch| search.arrangement.rounds[0].penalties.iter().sum::<f64>() + search.repeats() as f64;
            let mut state = Weighting { score_weight: 0.0, ..search.start_weighting() };
            while state.moves < 10 && let Some(chosen) = search.best_transfer(&state) {
                let before = faults(&search);
                search.make_transfer(chosen, &mut state);
                state.penalties.apply_weights();
                state.gains.renew(&search.arrangement);
                state.moves += 1;
                prop_assert!((faults(&search) - before - chosen.cost).abs() < 1e-9);
                let fresh = search.start_weighting().gains.table;
                prop_assert!((0..state.free_at.len()).all(|item| fresh.row(item) == state.gains.table.row(item)));
            }
        }
    }
}
