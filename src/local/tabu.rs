//! Tabu search: always make the best move for an item in trouble, even one that makes things
//! worse, but do not move an item straight back.

use super::arrangement::{Arrangement, NOWHERE};
use crate::family::{Family, Span};
use crate::support::random::Random;
use crate::support::work::{OutOfSteps, Work};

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

#[derive(Clone)]
pub struct Tabu {
    pub arrangement: Arrangement,
    /// By item.
    is_held: Vec<bool>,
    /// The blocks are named groups, so a label says which block it is.
    has_groups: bool,
    /// By round, then item: the block that it last left, and the move until which it stays out.
    bans: Vec<(usize, u64)>,
    moves: u64,
    /// How far the cost is above the best so far.
    excess: f64,
    last_gain: u64,
    random: Random,
    troubled: Vec<Trouble>,
    /// By item: its meetings with the block that is being looked at.
    meetings_with_block: Vec<u32>,
}

/// An item that may leave a block, or with `None` a block that may take one in.
#[derive(Clone, Copy)]
struct Trouble {
    round: usize,
    block: usize,
    item: Option<usize>,
}

#[derive(Clone, Copy)]
struct Move {
    trouble: Trouble,
    other_block: usize,
    other_item: Option<usize>,
    change: f64,
}

#[derive(Default)]
struct Best {
    chosen: Option<Move>,
    ties: u64,
}

impl Tabu {
    /// Deals the items at random into blocks of these sizes.
    pub fn new(family: &Family, sizes: Vec<Span>, rounds: usize, mut random: Random) -> Self {
        let mut arrangement = Arrangement::new(family, sizes, rounds);
        let n = arrangement.items.len();
        for round in 0..rounds {
            deal(&mut arrangement, round, &mut random);
        }
        Self {
            is_held: arrangement.fixed.iter().map(Option::is_some).collect(),
            arrangement,
            has_groups: family.groups.is_some(),
            bans: vec![(NOWHERE, 0); rounds * n],
            moves: 0,
            excess: 0.0,
            last_gain: 0,
            random,
            troubled: Vec::new(),
            meetings_with_block: vec![0; n],
        }
    }

    /// Holds a prefix's items in blocks of their own, in the first round. False if too few blocks
    /// are large enough.
    pub fn hold(&mut self, labels: &[u32]) -> bool {
        let items = self.arrangement.items.clone();
        let blocks = if self.has_groups {
            Some((0..self.arrangement.sizes.len()).collect())
        } else {
            self.blocks_for(labels)
        };
        let Some(blocks): Option<Vec<usize>> = blocks else {
            return false;
        };
        self.is_held = self.arrangement.fixed.iter().map(Option::is_some).collect();
        for (item, label) in items.placed(labels) {
            self.is_held[item] = true;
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
            let mut choices = [blocks[label]].into_iter().chain((0..sizes.len()).rev());
            blocks[label] =
                choices.find(|&block| !is_taken[block] && held[label] <= sizes[block].most)?;
            is_taken[blocks[label]] = true;
        }
        Some(blocks)
    }

    /// Moves items until the arrangement is valid.
    pub fn search(&mut self, work: &mut Work) -> Result<(), OutOfSteps> {
        let n = self.arrangement.items.len();
        (self.excess, self.last_gain) = (0.0, self.moves);
        let mut moves_on_list = usize::MAX;
        loop {
            // A long list of troubles stays mostly right for a few moves.
            if moves_on_list >= self.troubled.len() / TROUBLES_A_MOVE {
                self.find_trouble();
                if self.troubled.is_empty() && self.arrangement.faults() == 0 {
                    return Ok(());
                }
                work.spend((100 + n * self.arrangement.rounds.len()) as u64)?;
                moves_on_list = 0;
            }
            moves_on_list += 1;
            let kicks = self.moves - self.last_gain
                > (n * self.arrangement.rounds.len() / ITEMS_A_KICK).max(8) as u64;
            let mut best = Best::default();
            for place in
                0..self.troubled.len().min(if kicks { 1 } else { CANDIDATES.div_ceil(n).max(2) })
            {
                let chosen = place + self.random.index(self.troubled.len() - place);
                self.troubled.swap(place, chosen);
                work.spend(self.look_at(self.troubled[place], kicks, &mut best))?;
            }
            self.moves += 1;
            if let Some(chosen) = best.chosen {
                self.make(chosen);
                self.excess += chosen.change;
            }
            if kicks || self.excess < -1e-9 {
                (self.excess, self.last_gain) = (0.0, self.moves);
            }
        }
    }

    fn find_trouble(&mut self) {
        self.troubled.clear();
        for (number, round) in self.arrangement.rounds.iter().enumerate() {
            let trouble = |block, item| Trouble { round: number, block, item };
            for (item, &clashes) in round.clashes.iter().enumerate() {
                if clashes > 0 && !self.is_held[item] {
                    self.troubled.push(trouble(round.block_of[item], Some(item)));
                }
            }
            for (block, _) in
                round.penalties.iter().enumerate().filter(|(_, penalty)| **penalty > 0.0)
            {
                let free = round.members[block].iter().filter(|&&item| !self.is_held[item]);
                self.troubled.extend(free.map(|&item| trouble(block, Some(item))));
                self.troubled.push(trouble(block, None));
            }
        }
    }

    /// Weighs each move that involves the trouble, or with `blindly` takes any. Returns the steps.
    fn look_at(&mut self, trouble: Trouble, blindly: bool, best: &mut Best) -> u64 {
        let Self { arrangement, meetings_with_block, .. } = self;
        let Trouble { round: number, block, item } = trouble;
        let (round, items) = (&arrangement.rounds[number], &arrangement.items);
        if item.is_some_and(|item| round.block_of[item] != block) {
            return 1;
        }
        meetings_with_block.fill(0);
        for &member in round.members[block].iter().filter(|&&member| Some(member) != item) {
            for (sum, &meetings) in
                meetings_with_block.iter_mut().zip(arrangement.meetings_of(member))
            {
                *sum += u32::from(meetings);
            }
        }
        let meetings = item.map_or(&[][..], |item| arrangement.meetings_of(item));
        let met = |other: usize| meetings.get(other).map_or(0, |&meetings| i64::from(meetings));
        let clashes = |item: Option<usize>| item.map_or(0, |item| i64::from(round.clashes[item]));
        let is_banned = |item: Option<usize>, block: usize| {
            item.map(|item| self.bans[number * items.len() + item])
                .is_some_and(|(left, until)| left == block && until > self.moves)
        };
        for (other_block, members) in
            round.members.iter().enumerate().filter(|&(other, _)| other != block)
        {
            let joining: i64 =
                members.iter().map(|&member| met(member)).sum::<i64>() - clashes(item);
            let before = round.penalties[block] + round.penalties[other_block];
            let free =
                members.iter().filter(|&&member| !self.is_held[member]).map(|&member| Some(member));
            for other_item in free.chain(item.map(|_| None)) {
                let returning = other_item
                    .map_or(0, |other| i64::from(meetings_with_block[other]) - met(other));
                let mut change = (joining + returning - clashes(other_item)) as f64;
                if !blindly && best.chosen.is_some_and(|best| change - before > best.change) {
                    continue;
                }
                // In a single round, a swap within a kind changes nothing.
                if let (Some(a), Some(b), 1) = (item, other_item, arrangement.rounds.len())
                    && items.kind[a].contains(&b)
                {
                    continue;
                }
                change += arrangement.penalty_with(number, block, item, other_item)
                    + arrangement.penalty_with(number, other_block, other_item, item)
                    - before;
                let is_new_best = self.excess + change < -1e-9;
                if blindly
                    || is_new_best
                    || !(is_banned(item, other_block) || is_banned(other_item, block))
                {
                    best.consider(
                        Move { trouble, other_block, other_item, change },
                        blindly,
                        &mut self.random,
                    );
                }
            }
        }
        (items.len()
            * (4 + 4 * items.dimensions + meetings.len().min(round.members[block].len()) / 4))
            as u64
    }

    fn make(&mut self, Move { trouble, other_block, other_item, .. }: Move) {
        let n = self.arrangement.items.len();
        for (item, from, to) in
            [(trouble.item, trouble.block, other_block), (other_item, other_block, trouble.block)]
        {
            if let Some(item) = item {
                self.arrangement.put(trouble.round, item, to);
                self.bans[trouble.round * n + item] =
                    (from, self.moves + 1 + self.random.below(LONGEST_BAN));
            }
        }
    }
}

impl Best {
    /// Among equals, each is as likely to stay.
    fn consider(&mut self, candidate: Move, all_are_equal: bool, random: &mut Random) {
        let least = self.chosen.map_or(f64::INFINITY, |chosen| chosen.change);
        if all_are_equal || candidate.change == least {
            self.ties += 1;
        } else if candidate.change < least {
            self.ties = 1;
        } else {
            return;
        }
        if self.ties == 1 || random.below(self.ties) == 0 {
            self.chosen = Some(candidate);
        }
    }
}

/// The fixed items, and then the largest first, each to the block that lacks the most or is the least over its share.
fn deal(arrangement: &mut Arrangement, round: usize, random: &mut Random) {
    let items = arrangement.items.clone();
    let mut order: Vec<usize> = (0..items.len()).collect();
    random.shuffle(&mut order);
    order.sort_by_key(|&item| (arrangement.fixed[item].is_none(), !items.amounts(item)[0]));
    let mut lacks: Vec<i64> = arrangement.sizes.iter().map(|sizes| sizes.least as i64).collect();
    for item in order {
        let neediest = || (0..lacks.len()).max_by_key(|&block| lacks[block]);
        let block = arrangement.fixed[item].or_else(neediest).expect("there is a block");
        lacks[block] -= items.amounts(item)[0] as i64;
        arrangement.put(round, item, block);
    }
}
