//! Tabu search: always make the best move for an item in trouble, even one that makes things
//! worse, but do not move an item straight back.

use super::LocalSearch;
use super::arrangement::Arrangement;
use super::moves::{Move, MoveFilter, Spot};
use super::round::NOWHERE;
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};

/// A move is chosen among about this many, for two items in trouble at least. With more, the search
/// keeps to the easy troubles and never pays to mend a hard one.
const CANDIDATES: usize = 500;
/// The list of troubles is renewed after a move for every so many of them.
const TROUBLES_A_MOVE: usize = 100;
/// An item may not go back for at least one move, and at most this many.
const LONGEST_BAN: u64 = 3;
/// After a move for every so many items without a new best, one is made at random. Short bans
/// with such kicks find schedules two or three times as fast as long bans do.
const ITEMS_A_KICK: usize = 3;
/// Base rounds have few troubles, and most moves mend one only to make another. They do best with
/// so many scans a move, and so many moves a kick.
const UNDER_SYMMETRY: (usize, usize) = (3, 25);
/// The scans a move and the moves a kick where blocks are connected. Most items then cannot move,
/// and a kick is a recombination.
const ON_A_GRAPH: (usize, usize) = (12, 8);

#[derive(Default)]
struct BestMove {
    chosen: Option<Move>,
    ties: u64,
}

impl LocalSearch {
    /// Holds a prefix's items in blocks of their own, in the first round. False if too few blocks
    /// are large enough.
    pub fn hold(&mut self, labels: &[u32]) -> bool {
        let items = self.arrangement.items.clone();
        let blocks = match self.family.group_count() {
            Some(groups) => Some((0..groups).collect()),
            None => self.blocks_for(labels),
        };
        let Some(blocks): Option<Vec<usize>> = blocks else {
            return false;
        };
        self.moves.is_held = self.arrangement.fixed.iter().map(Option::is_some).collect();
        for (item, label) in items.placed(labels) {
            self.moves.is_held[item] = true;
            if self.arrangement.rounds[0].block_of[item] != blocks[label] {
                self.arrangement.put(0, item, blocks[label]);
            }
        }
        true
    }

    /// Each label goes where its first item is, if that block is free and large enough, so that
    /// little else need move.
    fn blocks_for(&self, labels: &[u32]) -> Option<Vec<usize>> {
        let Arrangement { items, sizes, rounds, .. } = &self.arrangement;
        let (mut blocks, mut held) = (Vec::new(), Vec::new());
        for (item, label) in items.placed(labels) {
            if label == blocks.len() {
                blocks.push(rounds[0].block_of[item]);
                held.push(0);
            }
            held[label] += items.amounts(item)[0];
        }
        let mut largest_first: Vec<usize> = (0..blocks.len()).collect();
        largest_first.sort_by_key(|&label| !held[label]);
        let mut is_taken = vec![false; sizes.len()];
        for label in largest_first {
            let others = rounds[0].open.iter().rev().chain(rounds[0].spare.iter().rev());
            let mut choices = [blocks[label]].into_iter().chain(others.copied());
            blocks[label] =
                choices.find(|&block| !is_taken[block] && held[label] <= sizes[block].hi as u64)?;
            is_taken[blocks[label]] = true;
        }
        Some(blocks)
    }

    /// Moves items until the arrangement is valid.
    pub(super) fn tabu_search(&mut self, work: &mut Work) -> Result<(), NotDone> {
        let (n, rounds) = (self.arrangement.items.len(), self.arrangement.rounds.len());
        self.tabu.bans.resize(n * rounds, (NOWHERE, 0));
        // How far the cost is above the best so far, and the moves since that was reached.
        let (mut excess, mut idle_moves) = (0.0, 0);
        let mut moves_on_list = usize::MAX;
        let (scans, moves_a_kick) = if self.arrangement.meetings.has_symmetry() {
            UNDER_SYMMETRY
        } else if self.arrangement.has_graph() {
            ON_A_GRAPH
        } else {
            (CANDIDATES.div_ceil(n).max(2), (n * rounds / ITEMS_A_KICK).max(8))
        };
        while self.arrangement.faults() > 0 {
            // A long list of troubles stays mostly right for a few moves.
            if moves_on_list >= self.tabu.troubled.len() / TROUBLES_A_MOVE {
                work.spend(self.find_trouble() + (100 + n * rounds) as u64)?;
                moves_on_list = 0;
            }
            moves_on_list += 1;
            let kicks = idle_moves > moves_a_kick;
            let (mut best, troubles) = (BestMove::default(), self.tabu.troubled.len());
            if kicks && troubles > 0 && self.arrangement.has_graph() {
                let Spot { round, block, .. } = self.tabu.troubled[self.random.index(troubles)];
                work.spend(self.recombine(round, block).1)?;
                (excess, idle_moves, moves_on_list) = (0.0, 0, usize::MAX);
                continue;
            }
            for place in 0..troubles.min(if kicks { 1 } else { scans }) {
                self.tabu.troubled.swap(place, place + self.random.index(troubles - place));
                work.spend(self.scan_trouble(self.tabu.troubled[place], kicks, excess, &mut best))?;
            }
            (self.tabu.moves, idle_moves) = (self.tabu.moves + 1, idle_moves + 1);
            if let Some(chosen) = best.chosen {
                self.ban_undoing(chosen);
                work.spend(self.arrangement.make(chosen))?;
                excess += chosen.cost;
            }
            if kicks || excess < -1e-9 {
                (excess, idle_moves) = (0.0, 0);
            }
        }
        Ok(())
    }

    /// The result is the work of bringing the conflicts up to date, in steps.
    fn find_trouble(&mut self) -> u64 {
        let has_faulty_repeats =
            self.arrangement.allowed_repeats.is_some_and(|allowed| self.repeats() > allowed);
        let rounds = if has_faulty_repeats { self.arrangement.rounds.len() } else { 0 };
        let steps: u64 = (0..rounds).map(|round| self.arrangement.refresh(round)).sum();
        let (troubled, is_held) = (&mut self.tabu.troubled, &self.moves.is_held);
        troubled.clear();
        // Any item's move may give back what an earlier aim has lost.
        let is_all_trouble = self.arrangement.held_penalty() > 0.0;
        for (number, round) in self.arrangement.rounds.iter().enumerate() {
            let spot = |block, item| Spot { round: number, block, item };
            for (item, &conflicts) in round.conflicts.iter().enumerate() {
                if (is_all_trouble || conflicts > 0 && has_faulty_repeats) && !is_held[item] {
                    troubled.push(spot(round.block_of[item], Some(item)));
                }
            }
            for &block in round.open.iter().filter(|&&block| round.penalties[block] > 0.0) {
                let free = round.members[block].iter().filter(|&&item| !is_held[item]);
                troubled.extend(free.map(|&item| spot(block, Some(item))));
                troubled.push(spot(block, None));
            }
        }
        let Arrangement { odd_turns, rounds, .. } = &self.arrangement;
        for (round, item) in odd_turns
            .iter()
            .flat_map(|odd_turns| odd_turns.undue(rounds))
            .filter(|&(_, item)| !is_held[item])
        {
            troubled.push(Spot { round, block: rounds[round].block_of[item], item: Some(item) });
        }
        steps + odd_turns.as_ref().map_or(0, |_| (2 * rounds.len() * is_held.len()) as u64)
    }

    /// Weighs each move that involves the trouble, or with `blindly` takes any. The result is the work done,
    /// in steps.
    fn scan_trouble(&mut self, spot: Spot, blindly: bool, excess: f64, best: &mut BestMove) -> u64 {
        let Self { arrangement, moves, tabu, random, .. } = self;
        if spot.item.is_some_and(|item| arrangement.rounds[spot.round].block_of[item] != spot.block)
        {
            return 1;
        }
        let refreshing = arrangement.refresh(spot.round);
        let is_banned = |item: Option<usize>, block: usize| {
            let ban = item.map(|item| tabu.bans[spot.round * arrangement.items.len() + item]);
            ban.is_some_and(|(left, until)| left == block && until > tabu.moves)
        };
        let ceiling = |best: &BestMove| match best.chosen {
            Some(chosen) if !blindly => chosen.cost,
            _ => f64::INFINITY,
        };
        let wanted =
            MoveFilter { ceiling: ceiling(best), fault: 1.0, counts_score: false, has_swaps: true };
        refreshing
            + moves.scan_all(arrangement, spot, wanted, |candidate| {
                let is_new_best = excess + candidate.cost < -1e-9;
                let goes_back = is_banned(spot.item, candidate.other_block)
                    || is_banned(candidate.other_item, spot.block);
                if blindly || is_new_best || !goes_back {
                    best.consider(candidate, blindly, random);
                }
                ceiling(best)
            })
    }

    fn ban_undoing(&mut self, Move { spot, other_block, other_item, .. }: Move) {
        for (item, from) in [(spot.item, spot.block), (other_item, other_block)] {
            if let Some(item) = item {
                let until = self.tabu.moves + 1 + self.random.below(LONGEST_BAN);
                self.tabu.bans[spot.round * self.arrangement.items.len() + item] = (from, until);
            }
        }
    }
}

impl BestMove {
    /// Among equals, each is as likely to stay.
    fn consider(&mut self, candidate: Move, all_are_equal: bool, random: &mut Random) {
        let least = self.chosen.map_or(f64::INFINITY, |chosen| chosen.cost);
        if all_are_equal || candidate.cost == least {
            self.ties += 1;
        } else if candidate.cost < least {
            self.ties = 1;
        } else {
            return;
        }
        if self.ties == 1 || random.below(self.ties) == 0 {
            self.chosen = Some(candidate);
        }
    }
}
