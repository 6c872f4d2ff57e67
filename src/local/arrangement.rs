//! Items in blocks, for one round or several, and how far that is from keeping the restrictions.

use std::sync::Arc;

use super::ledger::{Ledger, Scoring};
use crate::family::{BlockTest, BlockTests, Classes, Family, Items, Ranges, SizeSet, Span};

#[derive(Clone)]
pub struct Arrangement {
    pub items: Arc<Items>,
    tests: Arc<BlockTests>,
    /// By item: its group, if pins leave it no choice.
    pub fixed: Vec<Option<usize>>,
    /// By block, for as many as there can be.
    pub sizes: Vec<SizeSet>,
    /// The blocks after these may stay empty, and then do not count.
    pub required: usize,
    classes: Classes,
    /// By block, then measure.
    ranges: Vec<Span>,
    /// By measure: the penalty for each unit by which a block misses it.
    per_unit: Vec<f64>,
    pub rounds: Vec<Round>,
    /// For each two items, the rounds in which they meet, and one more if they are rivals.
    /// Empty if no meeting can be a fault.
    meetings: Vec<u16>,
    /// By item: whether its row of those can be other than 0.
    may_clash: Vec<bool>,
    /// Over all rounds: the sum of the clashes, and the blocks with a penalty.
    clashes: u64,
    failing: usize,
    /// Under an aim, which has one round.
    pub ledger: Option<Ledger>,
}

#[derive(Clone)]
pub struct Round {
    /// By item.
    pub block_of: Vec<usize>,
    /// By item: the meetings that it has with the others in its block, besides this one.
    pub clashes: Vec<u32>,
    /// The blocks that count, and the others. Only the last of those is offered to a move.
    pub open: Vec<usize>,
    pub spare: Vec<usize>,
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
    pub fn new(family: &Family, rounds: usize, scoring: Option<Arc<Scoring>>) -> Self {
        // The items keep clusters whole, and rivals count as having met.
        let BlockTests { rules: _, measures, pins } = &*family.tests;
        let (items, bounds) = (family.items(), &family.bounds);
        let (n, only) = (items.len(), |&size: &usize| SizeSet { lo: size, hi: size, gaps: None });
        let sizes = match (&family.groups, &family.shape) {
            (Some(groups), _) => groups.sizes.clone(),
            (_, Some(shape)) if !bounds.are_equal() => shape.iter().map(only).collect(),
            _ => vec![bounds.sizes(); bounds.most.min(n).max(bounds.fewest)],
        };
        let blocks = sizes.len();
        let required =
            if bounds.fewest == bounds.most || bounds.fewest_binds() { bounds.fewest } else { 0 };
        let round = Round {
            block_of: vec![NOWHERE; n],
            clashes: vec![0; n],
            open: (0..required).collect(),
            spare: (required..blocks).rev().collect(),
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
            required,
            classes: family.classes(),
            ranges: Vec::new(),
            per_unit: per_unit.collect(),
            rounds: vec![round; rounds],
            may_clash: meetings.chunks(n).map(|row| rounds > 1 || row.contains(&1)).collect(),
            meetings,
            clashes: 0,
            failing: 0,
            ledger: scoring.map(|scoring| Ledger::new(scoring, blocks)),
        };
        arrangement.set_ranges(&family.ranges);
        arrangement
    }

    pub fn set_ranges(&mut self, ranges: &Ranges) {
        let (fewest_others, most_others) =
            (self.required.saturating_sub(1), self.sizes.len().saturating_sub(1));
        self.ranges.clear();
        for block in 0..self.sizes.len() {
            let own = ranges.of(self.classes.of(block));
            for ((own, any), measure) in own.iter().zip(ranges.of_any()).zip(&self.tests.measures.0)
            {
                // What the other blocks cannot take, or must have, narrows the range for each.
                let least = any.least.saturating_mul(fewest_others as u64);
                let others = Span { least, most: any.most.saturating_mul(most_others as u64) };
                let narrowed = own.and(others.taken_from(measure.total));
                self.ranges.push(if narrowed.is_empty() { *own } else { narrowed });
            }
        }
        for round in 0..self.rounds.len() {
            (0..self.sizes.len()).for_each(|block| self.renew_penalty(round, block));
        }
    }

    fn renew_penalty(&mut self, round: usize, block: usize) {
        let penalty = self.penalty_with(round, block, None, None);
        let old = std::mem::replace(&mut self.rounds[round].penalties[block], penalty);
        self.failing = self.failing + usize::from(penalty > 0.0) - usize::from(old > 0.0);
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
        let size = total(0);
        let mut miss = self.sizes[block].miss(size as usize);
        if block >= self.required {
            if size == 0 {
                return 0.0;
            }
            miss = miss.min(size as usize);
        }
        if !self.tests.pins.is_empty() {
            miss += (self.rounds[round].strays[block] + self.strays(into, block)
                - self.strays(out, block)) as usize;
        }
        let mut penalty = f64::from(miss as u32);
        let ranges = &self.ranges[block * (dimensions - 1)..];
        for (index, measure) in self.tests.measures.0.iter().enumerate() {
            let miss = measure.miss(total(index + 1), size, ranges[index]);
            penalty += miss as i64 as f64 * self.per_unit[index];
        }
        penalty
    }

    #[inline]
    fn strays(&self, item: Option<usize>, block: usize) -> u32 {
        item.is_some_and(|item| !self.tests.pins.allow(self.items.members[item][0], block)).into()
    }

    pub fn has_meetings(&self) -> bool {
        !self.meetings.is_empty()
    }

    /// By item. Empty if they are all 0.
    pub fn meetings_of(&self, item: usize) -> &[u16] {
        let n = self.items.len();
        if self.may_clash.get(item) == Some(&true) { &self.meetings[item * n..][..n] } else { &[] }
    }

    /// The meetings too many, and the blocks that fail some test.
    pub fn faults(&self) -> usize {
        self.clashes as usize / 2 + self.failing
    }

    pub fn put(&mut self, round: usize, item: usize, block: usize) {
        let from = std::mem::replace(&mut self.rounds[round].block_of[item], NOWHERE);
        let is_optional = |block: usize| block >= self.required;
        let (may_close, may_open) = (is_optional(from), is_optional(block));
        if from != NOWHERE {
            self.rounds[round].members[from].retain(|&member| member != item);
            self.account(round, item, from, false);
            let Round { members, open, spare, .. } = &mut self.rounds[round];
            if may_close && members[from].is_empty() {
                open.retain(|&other| other != from);
                spare.push(from);
            }
        }
        self.account(round, item, block, true);
        let Round { members, open, spare, block_of, .. } = &mut self.rounds[round];
        if may_open && members[block].is_empty() {
            spare.remove(spare.iter().rposition(|&other| other == block).expect("it was empty"));
            open.push(block);
        }
        members[block].push(item);
        block_of[item] = block;
        if let Some(ledger) = &mut self.ledger {
            ledger.record(item, from, block, &self.rounds[round]);
        }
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
        self.renew_penalty(round, block);
        if self.meetings_of(item).is_empty() {
            return;
        }
        let sign = if joins { 1 } else { -1 };
        for place in 0..self.rounds[round].members[block].len() {
            let other = self.rounds[round].members[block][place];
            if !self.may_clash[other] {
                continue;
            }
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
                self.clashes = self.clashes.strict_add_signed(2 * i64::from(change));
            }
        }
    }
}
