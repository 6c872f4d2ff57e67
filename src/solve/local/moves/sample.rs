//! A few likely moves from one spot, so that a look takes as long in a large set as in a small one.
//!
//! An item tries the blocks that its aim draws it to, and swaps with items that are like it. A spot
//! without an item stands for a block that fails, and gets moves that may mend it.

use smallvec::SmallVec;

use super::look::Look;
use super::one::{Move, Spot, Wanted};
use crate::solve::local::arrangement::Arrangement;
use crate::solve::local::ledger::{FEW_BLOCKS, Ledger};
use crate::support::random::Random;

/// The blocks that an item tries, where it cannot try them all.
const BLOCKS: usize = 3;
/// The members of each of those that it may swap with, and the like items.
const MEMBERS: usize = 4;
const LIKE_ITEMS: usize = 3;
/// The steps of a move's fetches from memory, which are most of its time.
const FETCH_STEPS: u64 = 36;

#[derive(Clone)]
pub struct SampledMoves {
    random: Random,
}

/// One look under way.
struct Sample<'a, Offer> {
    look: Look<'a>,
    is_held: &'a [bool],
    has_swaps: bool,
    random: &'a mut Random,
    offer: Offer,
}

impl SampledMoves {
    pub fn new(random: Random) -> Self {
        Self { random }
    }

    #[inline(never)]
    pub fn look(
        &mut self,
        arrangement: &Arrangement,
        is_held: &[bool],
        spot: Spot,
        wanted: Wanted,
        offer: impl FnMut(Move) -> f64,
    ) -> u64 {
        let (look, random) = (Look::new(arrangement, spot, wanted), &mut self.random);
        let mut sample = Sample { look, is_held, has_swaps: wanted.has_swaps, random, offer };
        match spot.item {
            Some(item) => sample.send(item),
            None => sample.mend(spot.block),
        }
        sample.look.steps
    }
}

impl<Offer: FnMut(Move) -> f64> Sample<'_, Offer> {
    /// Offers moves of an item to other blocks.
    fn send(&mut self, item: usize) {
        if !self.start_with(item) {
            return;
        }
        let Look { arrangement, round, spot, .. } = self.look;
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
        let Look { arrangement, round, .. } = self.look;
        let (random, steps) = (&mut *self.random, &mut self.look.steps);
        let (surplus, lacking) = arrangement.counts.as_ref().map_or((None, &[][..]), |counts| {
            (counts.surplus(round, block, random, steps), counts.lacking(block, random, steps))
        });
        if let Some(member) = surplus.or_else(|| self.random.choose(&round.members[block])) {
            self.send(member);
        }
        let item_of = |element: usize| arrangement.items.item_of[element];
        let member = self.random.choose(&round.members[block]);
        let failing = self.random.choose(&round.failing);
        let outsiders = [
            member.and_then(|member| self.friend(member)),
            member.map(|member| self.like(member)),
            failing.and_then(|other| self.random.choose(&round.members[other])),
            self.random.choose(lacking).map(item_of),
            Some(
                self.random
                    .choose(lacking)
                    .map_or(self.random.index(round.block_of.len()), item_of),
            ),
        ];
        for outsider in outsiders.into_iter().flatten() {
            if self.start_with(outsider) {
                self.enter(block, MEMBERS);
            }
        }
    }

    /// Makes an item the spot's, and returns whether it may move.
    fn start_with(&mut self, item: usize) -> bool {
        self.look.spot = Spot { round: 0, block: self.look.round.block_of[item], item: Some(item) };
        self.look.steps += 4 * FETCH_STEPS;
        !self.is_held[item]
    }

    fn friend(&mut self, item: usize) -> Option<usize> {
        let friends = self.look.ledger.and_then(Ledger::sums)?.friends(item);
        self.random.choose(friends).map(|friend| friend as usize)
    }

    /// One whose number is near. A distance of any number of digits is as likely, so some are all but
    /// the same, and some are far from it.
    fn like(&mut self, item: usize) -> usize {
        let count = self.look.round.block_of.len();
        let digits = self.random.index(count.ilog2() as usize + 1);
        let first = item.saturating_sub(2 << digits);
        first + self.random.index(count.min(item + 1 + (2 << digits)) - first)
    }

    fn likely_block(&mut self, item: usize) -> usize {
        let Look { ledger, round, .. } = self.look;
        let chosen = ledger.and_then(Ledger::sums).map_or(&[][..], |sums| sums.chosen(item));
        self.look.steps += FETCH_STEPS;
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
        let members = &self.look.round.members[block];
        let first = if members.len() > swaps { self.random.index(members.len()) } else { 0 };
        for &member in members[first..].iter().chain(&members[..first]).take(swaps) {
            self.weigh(block, Some(member));
        }
    }

    #[inline]
    fn weigh(&mut self, other_block: usize, other_item: Option<usize>) {
        let Look { arrangement, round, spot, ledger, fault, .. } = self.look;
        let item = spot.item.expect("the look has started with an item");
        let may_swap = |other: usize| {
            self.has_swaps && !self.is_held[other] && arrangement.pins_allow(other, spot.block)
        };
        self.look.steps += 10;
        if other_block == spot.block
            || !arrangement.pins_allow(item, other_block)
            || !other_item.is_none_or(may_swap)
        {
            return;
        }
        let both = || [item].into_iter().chain(other_item);
        let look = &mut self.look;
        look.steps += FETCH_STEPS + 3 * look.joint_steps;
        if let Some(sums) = ledger.and_then(Ledger::sums) {
            look.steps += both().map(|item| sums.steps_of_change(item)).sum::<u64>();
        }
        let gain = look.gain(other_block, other_item) + look.joint_gain(other_block, other_item);
        let before = round.penalties[spot.block] + round.penalties[other_block];
        if -gain - fault * before > look.ceiling {
            return;
        }
        look.steps += 2 * look.test_steps;
        if let Some(counts) = &arrangement.counts {
            look.steps += both().map(|item| 2 * counts.steps_of_item(item)).sum::<u64>();
        }
        let faults = look.penalties(other_block, other_item) - before;
        let cost = fault * faults - gain;
        look.offer(Move { spot, other_block, other_item, cost, faults }, &mut self.offer);
    }
}
