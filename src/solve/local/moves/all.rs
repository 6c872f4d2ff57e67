//! Every move from one spot.

use super::one::{Move, MoveFilter, Spot};
use super::scan::MoveScan;
use crate::solve::local::arrangement::Arrangement;
use crate::solve::local::ledger::Ledger;
use crate::solve::local::meetings::Conflicts;

#[derive(Clone)]
pub struct AllMoves {
    conflicts: Conflicts,
    /// By item: the least that a swap with it can cost, but for penalties.
    costs: Vec<f64>,
    by_block: Vec<[f64; 2]>,
    /// The blocks to try, with what the score would gain by a move there.
    targets: Vec<(usize, f64)>,
    /// Apart from its penalties, a move costs just what the table of gains says.
    is_tabled: bool,
}

impl AllMoves {
    pub fn new(arrangement: &Arrangement) -> Self {
        let (n, blocks) = (arrangement.items.len(), arrangement.sizes.len());
        Self {
            conflicts: Conflicts::new(n, blocks),
            costs: vec![0.0; n],
            by_block: vec![[0.0; 2]; blocks],
            targets: Vec::new(),
            is_tabled: !arrangement.meetings.are_counted()
                && arrangement.held.is_empty()
                && arrangement
                    .ledger
                    .as_ref()
                    .is_some_and(|all| all.wishes.is_none() && !all.has_values()),
        }
    }

    #[inline]
    pub fn scan(
        &mut self,
        arrangement: &Arrangement,
        is_held: &[bool],
        spot: Spot,
        wanted: MoveFilter,
        mut offer: impl FnMut(Move) -> f64,
    ) -> u64 {
        let round = &arrangement.rounds[spot.round];
        // With no fault to mend, no move is better than its gain. Most scans of an annealing end here.
        if self.is_tabled
            && wanted.counts_score
            && !wanted.has_swaps
            && round.failing.is_empty()
            && let Some((table, item)) =
                arrangement.ledger.as_ref().and_then(Ledger::table).zip(spot.item)
            && -table.best_transfer(item, round) > wanted.ceiling
        {
            return 15 + 3 * round.open.len() as u64;
        }
        let mut scan = MoveScan::new(arrangement, spot, wanted);
        scan.steps += 6 * round.open.len() as u64;
        scan.steps += arrangement.meetings.weigh(
            round,
            spot.block,
            spot.item,
            wanted.has_swaps,
            &mut self.conflicts,
        );
        let worst_penalty = self.offer_transfers(&mut scan, &mut offer);
        if wanted.has_swaps {
            self.offer_swaps(&mut scan, is_held, worst_penalty, &mut offer);
        }
        scan.steps
    }

    /// Offers the moves of the spot's item to another block. Returns the worst penalty of the other
    /// blocks, which bounds what a swap can mend.
    #[inline(always)]
    fn offer_transfers(&mut self, scan: &mut MoveScan, offer: &mut impl FnMut(Move) -> f64) -> f64 {
        let MoveScan { arrangement, round, spot, ledger, fault, .. } = *scan;
        let Spot { round: number, block, item } = spot;
        let ledger = ledger.and_then(Ledger::table);
        let leaving = arrangement.penalty_with(number, block, item, None) - round.penalties[block];
        let gain_of_leaving = ledger.map_or(0.0, |ledger| ledger.change(block, item, None));
        self.targets.clear();
        self.targets.extend(round.open.iter().map(|&other| (other, gain_of_leaving)));
        // To leave one block empty for another that is changes nothing.
        if block < arrangement.required || round.members[block].len() > 1 {
            self.targets.extend(round.spare.last().map(|&other| (other, gain_of_leaving)));
        }
        if let Some((ledger, item)) = ledger.zip(item) {
            ledger.add_gains_of_joining(item, block, &mut self.targets);
        }
        let (mut worst_penalty, has_graph) = (0.0, arrangement.has_graph());
        for &(other_block, mut gain) in &self.targets {
            if other_block == block {
                continue;
            }
            let penalty = round.penalties[other_block];
            if penalty > worst_penalty {
                worst_penalty = penalty;
            }
            if item.is_none() || has_graph && !scan.may_join(item, other_block, None) {
                continue;
            }
            if scan.joint_steps > 0 {
                gain += scan.joint_gain(other_block, None);
                scan.steps += scan.joint_steps;
            }
            // At best, the item mends the block that it joins.
            let (least_penalties, repeats) =
                (leaving - penalty, f64::from(self.conflicts.joining[other_block]));
            let rest = scan.repeat * repeats - gain;
            if fault * least_penalties + rest <= scan.ceiling {
                scan.steps += scan.steps_of_test(None);
                let penalties =
                    least_penalties + arrangement.penalty_with(number, other_block, None, item);
                let (cost, faults) =
                    (fault * penalties + rest, penalties + scan.repeat_faults * repeats);
                scan.offer(Move { spot, other_block, other_item: None, cost, faults }, offer);
            }
        }
        worst_penalty
    }

    /// Offers the swaps of the spot's item, or with no item the moves of another into its block. A
    /// bound on each cost, worked out for all at once, spares most of them the full test.
    #[inline(always)]
    fn offer_swaps(
        &mut self,
        scan: &mut MoveScan,
        is_held: &[bool],
        worst_penalty: f64,
        offer: &mut impl FnMut(Move) -> f64,
    ) {
        let MoveScan { arrangement, round, spot, ledger, fault, repeat, .. } = *scan;
        let (Spot { block, item, .. }, items) = (spot, &arrangement.items);
        let of_odd_turns =
            arrangement.odd_turns.as_ref().map_or(0.0, |odd_turns| odd_turns.faults() as f64);
        for (cost, &repeats) in self.costs.iter_mut().zip(&self.conflicts.swapping) {
            *cost = repeat * f64::from(repeats) - of_odd_turns;
        }
        match (ledger.and_then(Ledger::table), item) {
            (Some(ledger), Some(item)) => {
                ledger.hope_for_swaps(item, round, &mut self.by_block, &mut self.costs)
            }
            (Some(_), None) => self.costs.fill(f64::NEG_INFINITY),
            (None, _) => {}
        }
        let relief = fault * (round.penalties[block] + worst_penalty);
        for (other, &hope) in self.costs.iter().enumerate() {
            if hope - relief > scan.ceiling {
                continue;
            }
            let (other_block, other_item) = (round.block_of[other], Some(other));
            let before = round.penalties[block] + round.penalties[other_block];
            let is_idle = arrangement.has_profiles
                && item.is_some_and(|item| items.profile[item].contains(&other));
            scan.steps += 3;
            if other_block == block
                || is_held[other]
                || is_idle
                || hope - fault * before > scan.ceiling
                || !scan.may_join(item, other_block, other_item)
                || !scan.may_join(other_item, block, item)
            {
                continue;
            }
            scan.steps += 2 * scan.joint_steps + 10;
            let repeats = f64::from(self.conflicts.swapping[other]);
            let rest = repeat * repeats
                - scan.gain(other_block, other_item)
                - scan.joint_gain(other_block, other_item);
            if rest - fault * before > scan.ceiling {
                continue;
            }
            scan.steps += 2 * scan.steps_of_test(other_item);
            let penalties = scan.penalties(other_block, other_item) - before;
            let cost = fault * penalties + rest;
            let faults = penalties + scan.repeat_faults * repeats;
            scan.offer(Move { spot, other_block, other_item, cost, faults }, offer);
        }
        scan.steps += if arrangement.has_graph() { 12 } else { 2 } * items.len() as u64;
    }
}
