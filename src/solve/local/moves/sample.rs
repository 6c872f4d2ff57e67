//! A few likely moves from one spot, so that a scan takes as long in a large set as in a small one.
//!
//! An item tries the blocks that its aim draws it to, and swaps with items that are like it. A spot
//! without an item stands for a block that fails, and gets moves that may mend it.

use smallvec::SmallVec;

use super::one::{Move, MoveFilter, Spot};
use super::scan::MoveScan;
use crate::solve::local::arrangement::Arrangement;
use crate::solve::local::ledger::{FEW_BLOCKS, Ledger};
use crate::support::random::Random;

/// The blocks that an item tries, where it cannot try them all.
const BLOCKS: usize = 3;
/// The members of each of those that it may swap with, and the like items.
const MEMBERS: usize = 4;
const LIKE_ITEMS: usize = 3;
/// It also tries the one that is most like it, of so many more members.
const COMPARED_MEMBERS: usize = 48;
/// The friends of a member that a failing block tries to take in.
const FRIENDS: usize = 3;
/// The steps of one fetch from memory, if the items fit the processor's cache and if they do not.
const NEAR_FETCH_STEPS: u64 = 6;
const FAR_FETCH_STEPS: u64 = 36;
const CACHED_ITEMS: usize = 10_000;

#[derive(Clone)]
pub struct SampledMoves {
    random: Random,
}

/// One scan under way.
struct Sample<'a, Offer> {
    scan: MoveScan<'a>,
    is_held: &'a [bool],
    has_swaps: bool,
    fetch_steps: u64,
    random: &'a mut Random,
    offer: Offer,
}

impl SampledMoves {
    pub fn new(random: Random) -> Self {
        Self { random }
    }

    #[inline(never)]
    pub fn scan(
        &mut self,
        arrangement: &Arrangement,
        is_held: &[bool],
        spot: Spot,
        wanted: MoveFilter,
        offer: impl FnMut(Move) -> f64,
    ) -> u64 {
        let (scan, random) = (MoveScan::new(arrangement, spot, wanted), &mut self.random);
        let is_cached = arrangement.items.len() <= CACHED_ITEMS;
        let fetch_steps = if is_cached { NEAR_FETCH_STEPS } else { FAR_FETCH_STEPS };
        let mut sample =
            Sample { scan, is_held, has_swaps: wanted.has_swaps, fetch_steps, random, offer };
        match spot.item {
            Some(item) => sample.send(item),
            None => sample.mend(spot.block),
        }
        sample.scan.steps
    }
}

impl<Offer: FnMut(Move) -> f64> Sample<'_, Offer> {
    /// Offers moves of an item to other blocks.
    fn send(&mut self, item: usize) {
        if !self.start_with(item) {
            return;
        }
        let MoveScan { arrangement, round, spot, .. } = self.scan;
        let mut blocks = SmallVec::<[usize; FEW_BLOCKS + 1]>::new();
        let has_few = round.open.len() <= FEW_BLOCKS;
        if has_few {
            blocks.extend_from_slice(&round.open);
        } else {
            blocks.extend((0..BLOCKS).map(|_| self.likely_block(item)));
            blocks.extend(self.random.choose(&round.failing));
            blocks.sort_unstable();
            blocks.dedup();
        }
        // To leave one block empty for another that is changes nothing.
        if spot.block < arrangement.required || round.members[spot.block].len() > 1 {
            blocks.extend(round.spare.last().copied());
        }
        for block in blocks {
            self.enter(block, if has_few { 1 } else { MEMBERS });
        }
        for _ in 0..LIKE_ITEMS {
            let other = self.like(item);
            self.weigh(round.block_of[other], Some(other));
        }
    }

    /// Offers moves out of a block and into it.
    fn mend(&mut self, block: usize) {
        let MoveScan { arrangement, round, .. } = self.scan;
        let (random, steps) = (&mut *self.random, &mut self.scan.steps);
        let (surplus, lacking) = arrangement.counts.as_ref().map_or((None, &[][..]), |counts| {
            (counts.surplus(round, block, random, steps), counts.lacking(block, random, steps))
        });
        if let Some(member) = surplus.or_else(|| self.random.choose(&round.members[block])) {
            self.send(member);
        }
        let item_of = |element: usize| arrangement.items.item_of[element];
        let member = self.random.choose(&round.members[block]);
        let failing = self.random.choose(&round.failing);
        let friends = [(); FRIENDS].map(|()| member.and_then(|member| self.friend(member)));
        let others = [
            member.map(|member| self.like(member)),
            failing.and_then(|other| self.random.choose(&round.members[other])),
            self.random.choose(lacking).map(item_of),
            Some(
                self.random
                    .choose(lacking)
                    .map_or(self.random.index(round.block_of.len()), item_of),
            ),
        ];
        for outsider in friends.into_iter().chain(others).flatten() {
            if self.start_with(outsider) {
                self.enter(block, MEMBERS);
            }
        }
    }

    /// Makes an item the spot's, and returns whether it may move.
    fn start_with(&mut self, item: usize) -> bool {
        self.scan.spot = Spot { round: 0, block: self.scan.round.block_of[item], item: Some(item) };
        self.scan.steps += 4 * self.fetch_steps;
        !self.is_held[item]
    }

    fn friend(&mut self, item: usize) -> Option<usize> {
        let friends = self.scan.ledger.and_then(Ledger::sums)?.friends(item);
        self.random.choose(friends).map(|friend| friend as usize)
    }

    /// An item that resembles this one, since items are numbered by likeness. The two numbers differ by
    /// at most 2, 4, 8 or any further power of two, each as often, so some resemble it only a little.
    fn like(&mut self, item: usize) -> usize {
        let count = self.scan.round.block_of.len();
        let digits = self.random.index(count.ilog2() as usize + 1);
        let first = item.saturating_sub(2 << digits);
        first + self.random.index(count.min(item + 1 + (2 << digits)) - first)
    }

    fn likely_block(&mut self, item: usize) -> usize {
        let MoveScan { ledger, round, .. } = self.scan;
        let chosen = ledger.and_then(Ledger::sums).map_or(&[][..], |sums| sums.chosen(item));
        self.scan.steps += self.fetch_steps;
        // Now and then it tries elsewhere, as every block that it is drawn to may be barred.
        let is_drawn = self.random.index(16) > 0;
        match self.random.choose(chosen) {
            Some((group, _)) if is_drawn => group,
            _ => match self.friend(item) {
                Some(friend) if is_drawn => round.block_of[friend],
                _ if self.random.index(4) == 0 => round.open[self.random.index(round.open.len())],
                _ => round.block_of[self.like(item)],
            },
        }
    }

    /// Offers the move of the spot's item to a block, and its swaps with so many of the members.
    fn enter(&mut self, block: usize, swaps: usize) {
        self.weigh(block, None);
        let members = &self.scan.round.members[block];
        let first = if members.len() > swaps { self.random.index(members.len()) } else { 0 };
        let in_turn = members[first..].iter().chain(&members[..first]).copied();
        in_turn.clone().take(swaps).for_each(|member| self.weigh(block, Some(member)));
        // Under restrictions, only a swap with a like member is likely to keep them.
        if let Some(item) = self.scan.spot.item
            && self.scan.arrangement.has_amounts()
        {
            let others = in_turn.skip(swaps).take(COMPARED_MEMBERS);
            self.scan.steps += others.size_hint().0 as u64;
            others
                .min_by_key(|member| member.abs_diff(item))
                .inspect(|&like| self.weigh(block, Some(like)));
        }
    }

    #[inline]
    fn weigh(&mut self, other_block: usize, other_item: Option<usize>) {
        let MoveScan { arrangement, round, spot, ledger, fault, .. } = self.scan;
        let item = spot.item.expect("the scan has started with an item");
        let may_swap = |other: usize| {
            self.has_swaps && !self.is_held[other] && arrangement.pins_allow(other, spot.block)
        };
        self.scan.steps += 10;
        if other_block == spot.block
            || !arrangement.pins_allow(item, other_block)
            || !other_item.is_none_or(may_swap)
        {
            return;
        }
        let both = || [item].into_iter().chain(other_item);
        let scan = &mut self.scan;
        scan.steps += self.fetch_steps + 3 * scan.joint_steps;
        if let Some(sums) = ledger.and_then(Ledger::sums) {
            scan.steps += both().map(|item| sums.steps_of_change(item)).sum::<u64>();
        }
        let gain = scan.gain(other_block, other_item) + scan.joint_gain(other_block, other_item);
        let before = round.penalties[spot.block] + round.penalties[other_block];
        if -gain - fault * before > scan.ceiling {
            return;
        }
        scan.steps += 2 * scan.steps_of_test(other_item);
        let faults = scan.penalties(other_block, other_item) - before;
        let cost = fault * faults - gain;
        scan.offer(Move { spot, other_block, other_item, cost, faults }, &mut self.offer);
    }
}
