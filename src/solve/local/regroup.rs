//! A long move that opens a block or closes one. Where a block needs several members, single moves
//! cannot do that without passing through faults.

use super::LocalSearch;
use super::moves::{Move, MoveFilter, Spot};

const MOST_MOVES: usize = 64;
/// An opening tries so many items for the block's first member.
const FIRST_MEMBERS: usize = 8;
/// The steps of choosing a block.
const CHOICE_STEPS: u64 = 50;

/// The moves that have been made so far, and their steps.
#[derive(Default)]
struct Chain {
    moves: Vec<Move>,
    steps: u64,
}

impl LocalSearch {
    /// Opens or closes a random block, and takes it all back unless its cost is within the ceiling.
    /// Returns the steps that this took.
    pub(super) fn regroup(&mut self, number: usize, wanted: MoveFilter) -> u64 {
        let round = &self.arrangement.rounds[number];
        let block = match round.spare.last() {
            Some(&spare) if self.random.below(2) == 0 => spare,
            _ => round.open[self.random.index(round.open.len())],
        };
        let spot = Spot { round: number, block, item: None };
        let transfers = MoveFilter { ceiling: f64::INFINITY, has_swaps: false, ..wanted };
        let mut chain = Chain::default();
        if round.members[block].is_empty() {
            self.open_block(spot, transfers, &mut chain);
        } else {
            self.close_block(spot, transfers, &mut chain);
        }
        if chain.moves.iter().map(|made| made.cost).sum::<f64>() > wanted.ceiling {
            for made in chain.moves.iter().rev() {
                chain.steps += self.arrangement.make(made.reversed());
            }
        }
        chain.steps + CHOICE_STEPS
    }

    /// Starts with any item that its block can spare, and takes in others while the block fails.
    fn open_block(&mut self, empty: Spot, transfers: MoveFilter, chain: &mut Chain) {
        let block_of = &self.arrangement.rounds[empty.round].block_of;
        let is_spare = |&item: &usize| {
            !self.moves.is_held[item]
                && self.arrangement.penalty_with(empty.round, block_of[item], Some(item), None)
                    == 0.0
        };
        let mut items = (0..FIRST_MEMBERS).map(|_| self.random.index(block_of.len()));
        let Some(first) = items.find(is_spare) else {
            return;
        };
        let from = Spot { block: block_of[first], item: Some(first), ..empty };
        let mut goes_on = self.extend(chain, from, transfers, |one| one.other_block == empty.block);
        // A sample for a block that fails also has moves that swap its members or send them away.
        let grows = |one: &Move| {
            one.spot.item.is_none() || one.other_block == empty.block && one.other_item.is_none()
        };
        while goes_on && self.arrangement.rounds[empty.round].penalties[empty.block] > 0.0 {
            goes_on = self.extend(chain, empty, MoveFilter { has_swaps: true, ..transfers }, grows);
        }
    }

    /// Sends each member to the best block that has others.
    fn close_block(&mut self, spot: Spot, transfers: MoveFilter, chain: &mut Chain) {
        loop {
            let round = &self.arrangement.rounds[spot.round];
            let item =
                round.members[spot.block].last().copied().filter(|&one| !self.moves.is_held[one]);
            let spare = round.spare.last().copied();
            let is_to_others = |one: &Move| Some(one.other_block) != spare;
            if item.is_none() || !self.extend(chain, Spot { item, ..spot }, transfers, is_to_others)
            {
                return;
            }
        }
    }

    /// Makes the best move that is allowed. Returns whether there was one, and there may be more.
    fn extend(
        &mut self,
        chain: &mut Chain,
        spot: Spot,
        wanted: MoveFilter,
        is_allowed: impl Fn(&Move) -> bool,
    ) -> bool {
        let (chosen, steps) = self.best_move(spot, wanted, is_allowed);
        chain.steps += steps + chosen.map_or(0, |chosen| self.arrangement.make(chosen));
        chain.moves.extend(chosen);
        chosen.is_some() && chain.moves.len() < MOST_MOVES
    }
}
