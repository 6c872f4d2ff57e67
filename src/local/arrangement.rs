//! Items in blocks, for one round or several, and how far that is from keeping the restrictions.

use std::sync::Arc;

use crate::family::{BlockTest, BlockTests, Classes, Family, Items, Ranges, Span};

#[derive(Clone)]
pub struct Arrangement {
    pub items: Arc<Items>,
    tests: Arc<BlockTests>,
    /// By item: its group, if pins leave it no choice.
    pub fixed: Vec<Option<usize>>,
    /// By block.
    pub sizes: Vec<Span>,
    classes: Classes,
    /// By block, then measure.
    ranges: Vec<Span>,
    /// By measure: the penalty for each unit by which a block misses it.
    per_unit: Vec<f64>,
    pub rounds: Vec<Round>,
    /// For each two items, the rounds in which they meet, and one more if they are rivals.
    /// Empty if no meeting can be a fault.
    meetings: Vec<u16>,
}

#[derive(Clone)]
pub struct Round {
    /// By item.
    pub block_of: Vec<usize>,
    /// By item: the meetings that it has with the others in its block, besides this one.
    pub clashes: Vec<u32>,
    /// By block.
    pub members: Vec<Vec<usize>>,
    pub penalties: Vec<f64>,
    /// Its members that pins do not allow there.
    strays: Vec<u32>,
    /// By block, then dimension.
    totals: Vec<u64>,
}

/// The block of an item that has none yet.
pub const NOWHERE: usize = usize::MAX;

impl Arrangement {
    /// With no item in any block.
    pub fn new(family: &Family, sizes: Vec<Span>, rounds: usize) -> Self {
        // The items keep clusters whole, and rivals count as having met.
        let BlockTests { rules: _, measures, pins } = &*family.tests;
        let items = family.items();
        let (n, blocks) = (items.len(), sizes.len());
        let round = Round {
            block_of: vec![NOWHERE; n],
            clashes: vec![0; n],
            members: vec![Vec::new(); blocks],
            penalties: vec![0.0; blocks],
            strays: vec![0; blocks],
            totals: vec![0; blocks * items.dimensions],
        };
        let mut meetings = Vec::new();
        if rounds > 1 || items.has_rivals() {
            for a in 0..n {
                meetings.extend((0..n).map(|b| u16::from(items.are_rivals(a, b))));
            }
        }
        // Missing a range by one, or by a third of the largest weight, costs as much as a clash.
        let per_unit = measures.0.iter().map(|measure| 3.0 / measure.largest.max(3) as f64);
        let mut arrangement = Self {
            fixed: items.members.iter().map(|members| pins.only_group(members[0])).collect(),
            tests: Arc::clone(&family.tests),
            items,
            sizes,
            classes: family.classes(),
            ranges: Vec::new(),
            per_unit: per_unit.collect(),
            rounds: vec![round; rounds],
            meetings,
        };
        arrangement.set_ranges(&family.ranges);
        arrangement
    }

    pub fn set_ranges(&mut self, ranges: &Ranges) {
        let others = self.sizes.len().saturating_sub(1) as u64;
        self.ranges.clear();
        for block in 0..self.sizes.len() {
            let own = ranges.of(self.classes.of(block));
            for ((own, any), measure) in own.iter().zip(ranges.of_any()).zip(&self.tests.measures.0)
            {
                // What the other blocks cannot take, or must have, narrows the range for each.
                let left_by = |each: u64| measure.total.saturating_sub(each.saturating_mul(others));
                let narrowed = own.and(Span { least: left_by(any.most), most: left_by(any.least) });
                self.ranges.push(if narrowed.is_empty() { *own } else { narrowed });
            }
        }
        for round in 0..self.rounds.len() {
            for block in 0..self.sizes.len() {
                self.rounds[round].penalties[block] = self.penalty_with(round, block, None, None);
            }
        }
    }

    /// The penalty that a block would have with one item taken out and another put in.
    #[inline]
    pub fn penalty_with(
        &self,
        round: usize,
        block: usize,
        out: Option<usize>,
        into: Option<usize>,
    ) -> f64 {
        let dimensions = self.items.dimensions;
        let amount = |item: Option<usize>, dimension: usize| {
            item.map_or(0, |item| self.items.amounts(item)[dimension])
        };
        let totals = &self.rounds[round].totals[block * dimensions..][..dimensions];
        let total =
            |dimension: usize| totals[dimension] + amount(into, dimension) - amount(out, dimension);
        let strays =
            self.rounds[round].strays[block] + self.strays(into, block) - self.strays(out, block);
        let size = total(0);
        let mut penalty = (self.sizes[block].miss(size) as i64 + i64::from(strays)) as f64;
        let ranges = &self.ranges[block * (dimensions - 1)..];
        for (index, measure) in self.tests.measures.0.iter().enumerate() {
            let miss = measure.miss(total(index + 1), size, ranges[index]);
            penalty += miss as i64 as f64 * self.per_unit[index];
        }
        penalty
    }

    #[inline]
    fn strays(&self, item: Option<usize>, block: usize) -> u32 {
        let pins = &self.tests.pins;
        (!pins.is_empty()
            && item.is_some_and(|item| !pins.allow(self.items.members[item][0], block)))
        .into()
    }

    /// By item. Empty if no meeting can be a fault.
    pub fn meetings_of(&self, item: usize) -> &[u16] {
        let n = self.items.len();
        self.meetings.get(item * n..(item + 1) * n).unwrap_or_default()
    }

    /// The meetings too many, and the blocks that miss a range.
    pub fn faults(&self) -> usize {
        let faults = |round: &Round| {
            let clashes: u32 = round.clashes.iter().sum();
            clashes as usize / 2 + round.penalties.iter().filter(|&&penalty| penalty > 0.0).count()
        };
        self.rounds.iter().map(faults).sum()
    }

    pub fn put(&mut self, round: usize, item: usize, block: usize) {
        let from = std::mem::replace(&mut self.rounds[round].block_of[item], NOWHERE);
        if from != NOWHERE {
            self.rounds[round].members[from].retain(|&member| member != item);
            self.account(round, item, from, false);
        }
        self.account(round, item, block, true);
        self.rounds[round].members[block].push(item);
        self.rounds[round].block_of[item] = block;
    }

    /// Updates the totals and the meetings for an item that joins or leaves a block's members.
    fn account(&mut self, round: usize, item: usize, block: usize, joins: bool) {
        let (n, dimensions) = (self.items.len(), self.items.dimensions);
        let totals = &mut self.rounds[round].totals[block * dimensions..];
        for (total, &amount) in totals.iter_mut().zip(self.items.amounts(item)) {
            *total = if joins { *total + amount } else { *total - amount };
        }
        let stray = self.strays(Some(item), block);
        let strays = &mut self.rounds[round].strays[block];
        *strays = if joins { *strays + stray } else { *strays - stray };
        self.rounds[round].penalties[block] = self.penalty_with(round, block, None, None);
        if self.meetings.is_empty() {
            return;
        }
        let sign = if joins { 1 } else { -1 };
        for place in 0..self.rounds[round].members[block].len() {
            let other = self.rounds[round].members[block][place];
            let besides = self.meetings[item * n + other] - u16::from(!joins);
            self.meetings[item * n + other] = besides + u16::from(joins);
            self.meetings[other * n + item] = besides + u16::from(joins);
            if besides == 0 {
                continue;
            }
            for (number, Round { block_of, clashes, .. }) in self.rounds.iter_mut().enumerate() {
                let meet = block_of[item] == block_of[other] && block_of[item] != NOWHERE;
                let change =
                    sign * if number == round { i32::from(besides) } else { i32::from(meet) };
                clashes[item] = clashes[item].strict_add_signed(change);
                clashes[other] = clashes[other].strict_add_signed(change);
            }
        }
    }
}
