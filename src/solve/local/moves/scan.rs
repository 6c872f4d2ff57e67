//! The costs of the moves from one spot.

use super::one::{Move, MoveFilter, Spot};
use crate::solve::local::arrangement::Arrangement;
use crate::solve::local::counts::CategoryCounts;
use crate::solve::local::ledger::Ledger;
use crate::solve::local::round::Round;

/// What all the moves from one spot have in common.
#[derive(Clone, Copy)]
pub struct MoveScan<'a> {
    pub arrangement: &'a Arrangement,
    pub round: &'a Round,
    pub spot: Spot,
    /// `None` unless the score counts.
    pub ledger: Option<&'a Ledger>,
    /// A move is first weighed as if it left the aims that are held no penalty. So this is raised by what that
    /// would save, which is the `relief`.
    pub ceiling: f64,
    relief: f64,
    /// The cost of a fault and of a repeat, and the faults that a repeat is.
    pub fault: f64,
    pub repeat: f64,
    pub repeat_faults: f64,
    /// The steps of one [joint gain](Self::joint_gain), which are 0 if there is none.
    pub joint_steps: u64,
    /// The steps of testing one block, but for its categories.
    test_steps: u64,
    pub steps: u64,
}

impl<'a> MoveScan<'a> {
    #[inline(always)]
    pub fn new(arrangement: &'a Arrangement, spot: Spot, wanted: MoveFilter) -> Self {
        let ledger = if wanted.counts_score { arrangement.ledger.as_ref() } else { None };
        let has_joint_gains = ledger
            .is_some_and(|ledger| ledger.wishes.is_some() || ledger.has_values())
            || arrangement.odd_turns.is_some();
        let lookup_steps = arrangement.steps_of_lookup(spot.round, spot.block);
        let joint_steps = if has_joint_gains { 40 + lookup_steps } else { 0 };
        // A repeat is a fault, or else it lowers the score.
        let is_fault = arrangement.allowed_repeats.is_some();
        let (round, relief) =
            (&arrangement.rounds[spot.round], wanted.fault * arrangement.held_penalty());
        Self {
            arrangement,
            round,
            spot,
            ledger,
            ceiling: wanted.ceiling + relief,
            relief,
            fault: wanted.fault,
            repeat: if is_fault { wanted.fault } else { f64::from(wanted.counts_score) },
            repeat_faults: f64::from(is_fault),
            joint_steps,
            test_steps: 5 + 5 * arrangement.items.dimensions as u64 + lookup_steps,
            steps: 30,
        }
    }

    /// The steps of testing one block in a move of the spot's item and perhaps another.
    #[inline(always)]
    pub fn steps_of_test(&self, other_item: Option<usize>) -> u64 {
        let both = self.spot.item.into_iter().chain(other_item);
        let of_counts = |counts: &CategoryCounts| both.map(|item| counts.steps_of_item(item)).sum();
        self.test_steps + self.arrangement.counts.as_ref().map_or(0, of_counts)
    }

    #[inline(always)]
    pub fn may_join(&self, item: Option<usize>, block: usize, gone: Option<usize>) -> bool {
        item.is_none_or(|item| self.arrangement.may_join(self.spot.round, item, block, gone))
    }

    /// What the ledger's accounts gain if the spot's item and another, or either alone, change blocks.
    #[inline(always)]
    pub fn gain(&self, other_block: usize, other_item: Option<usize>) -> f64 {
        let Self { round, spot: Spot { block, item, .. }, .. } = *self;
        self.ledger.map_or(0.0, |ledger| {
            ledger.change(round, block, item, other_item)
                + ledger.change(round, other_block, other_item, item)
        })
    }

    /// The penalties of the two blocks after such a move.
    #[inline(always)]
    pub fn penalties(&self, other_block: usize, other_item: Option<usize>) -> f64 {
        let Spot { round, block, item } = self.spot;
        self.arrangement.penalty_with(round, block, item, other_item)
            + self.arrangement.penalty_with(round, other_block, other_item, item)
    }

    /// The gains of a move that the ledger has no table for: those of wishes, values and odd turns.
    #[inline(always)]
    pub fn joint_gain(&self, other_block: usize, other_item: Option<usize>) -> f64 {
        let Spot { block, item, .. } = self.spot;
        let mut gain = self
            .ledger
            .map_or(0.0, |all| all.joint_gain(self.round, self.spot, other_block, other_item));
        if let Some(odd_turns) = &self.arrangement.odd_turns {
            gain -= odd_turns.change(self.round, [(block, item), (other_block, other_item)]) as f64;
        }
        gain
    }

    /// Passes a move on if it is within the ceiling, with the penalties of its blocks' pieces and of the aims
    /// that are held added.
    #[inline(always)]
    pub fn offer(&mut self, mut one: Move, offer: &mut impl FnMut(Move) -> f64) {
        if one.cost <= self.ceiling && self.arrangement.has_graph() {
            let Some(pieces) = pieces_after(self.arrangement, one, &mut self.steps) else {
                return;
            };
            one.cost += self.fault * pieces;
            one.faults += pieces;
        }
        if one.cost <= self.ceiling && !self.arrangement.held.is_empty() {
            let (penalty, steps) =
                self.arrangement.held_penalty_after(one.spot, one.other_block, one.other_item);
            one.cost += self.fault * penalty;
            one.faults += penalty - self.arrangement.held_penalty();
            self.steps += steps;
        }
        if one.cost <= self.ceiling {
            self.ceiling = offer(Move { cost: one.cost - self.relief, ..one }) + self.relief;
        }
    }
}

/// The penalty of the pieces that a move leaves its two blocks in. `None` if either would be in
/// more than it is.
#[inline(always)]
fn pieces_after(arrangement: &Arrangement, one: Move, steps: &mut u64) -> Option<f64> {
    let (Spot { round, block, item }, mut penalty) = (one.spot, 0.0);
    for (block, out, into) in
        [(block, item, one.other_item), (one.other_block, one.other_item, item)]
    {
        *steps += arrangement.steps_of_pieces(round, block);
        let pieces = arrangement.penalty_of_pieces(round, block, out, into);
        let before = arrangement.rounds[round].penalties[block]
            - arrangement.penalty_with(round, block, None, None);
        if pieces > before + 0.5 {
            return None;
        }
        penalty += pieces;
    }
    Some(penalty)
}
