//! Items in blocks, for one round or several, and how far that is from keeping the restrictions.

use std::sync::Arc;

use super::counts::CategoryCounts;
use super::held::HeldAim;
use super::ledger::Ledger;
use super::meetings::Meetings;
use super::odd_turns::OddTurns;
use super::round::{NOWHERE, Round, Spot};
use crate::enumerate::{Classes, Partition, SizeSet, Span};
use crate::problem::{Constraint, Constraints, Family, Items, Ranges};

#[derive(Clone)]
pub struct Arrangement {
    pub items: Arc<Items>,
    pub constraints: Arc<Constraints>,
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
    pub meetings: Meetings,
    /// More repeats are faults. `None` if any number will do.
    pub allowed_repeats: Option<u64>,
    /// Where repeats are allowed, rivals cannot count as having met, so they count as misplaced.
    tests_rivals: bool,
    /// Over all rounds: the blocks with a penalty.
    failing: usize,
    /// For the categories, if the items have no tables. There is then one round.
    pub counts: Option<CategoryCounts>,
    /// How often an item has been put somewhere.
    pub moves: u64,
    pub moved: Moved,
    /// Under an aim, which has one round.
    pub ledger: Option<Ledger>,
    pub held: Vec<HeldAim>,
    pub odd_turns: Option<OddTurns>,
    /// A swap within a profile changes nothing.
    pub has_profiles: bool,
}

/// The items that have been put somewhere since this was last cleared, each once.
#[derive(Clone)]
pub struct Moved {
    /// Each with its round first.
    pub list: Vec<(usize, usize)>,
    /// By round, then item.
    is_listed: Vec<Vec<bool>>,
}

impl Moved {
    pub fn clear(&mut self) {
        self.list.drain(..).for_each(|(round, item)| self.is_listed[round][item] = false);
    }
}

impl Arrangement {
    /// With no item in any block.
    pub fn new(family: &Family, items: Arc<Items>, rounds: usize) -> Self {
        // The items keep clusters whole, and have the measures. If they have tables, rivals count as
        // having met, or as misplaced. A block pays for each piece past its first, and for not being
        // listed.
        let Constraints { clusters: _, categories, measures: _, pins, graph: _, listed: _ } =
            &*family.constraints;
        let bounds = &family.sizes.bounds;
        let (n, only) = (items.len(), |&size: &usize| SizeSet { lo: size, hi: size, gaps: None });
        let sizes = match (&family.sizes.groups, &family.sizes.shape) {
            (Some(groups), _) => groups.sizes.clone(),
            (_, Some(shape)) if !bounds.are_equal() => shape.iter().map(only).collect(),
            _ => vec![sizes_of_any_block(family); bounds.most.min(n).max(bounds.fewest)],
        };
        let blocks = sizes.len();
        let required =
            if bounds.fewest == bounds.most || bounds.fewest_binds() { bounds.fewest } else { 0 };
        let round = Round::new(n, items.dimensions, blocks, required);
        let has_counts = !categories.is_empty() && !items.has_tables;
        let counts = has_counts.then(|| CategoryCounts::new(categories, &items, blocks));
        let allows_repeats = family.past.allows_repeats;
        // Missing a range by one, or by a third of the largest weight, costs as much as a conflict.
        let per_unit = items.measures.iter().map(|measure| 3.0 / measure.largest.max(3) as f64);
        let per_unit = per_unit.collect();
        let mut arrangement = Self {
            fixed: items.members.iter().map(|members| pins.only_group(members[0])).collect(),
            constraints: Arc::clone(&family.constraints),
            meetings: Meetings::new(family, &items, rounds),
            allowed_repeats: (!allows_repeats).then_some(0),
            tests_rivals: allows_repeats && items.has_rivals(),
            items,
            sizes,
            required,
            classes: family.classes(),
            ranges: Vec::new(),
            per_unit,
            rounds: vec![round; rounds],
            failing: 0,
            counts,
            moves: 0,
            moved: Moved { list: Vec::new(), is_listed: vec![vec![false; n]; rounds] },
            ledger: None,
            held: Vec::new(),
            odd_turns: None,
            has_profiles: rounds == 1 && !allows_repeats,
        };
        arrangement.set_ranges(&family.ranges);
        arrangement
    }

    pub fn set_ranges(&mut self, ranges: &Ranges) {
        let (fewest_others, most_others) =
            (self.required.saturating_sub(1), self.sizes.len().saturating_sub(1));
        // The ranges of quotas come first, and items without tables have no measures for those.
        let quotas = ranges.of_any().len() - self.items.measures.len();
        self.ranges.clear();
        for block in 0..self.sizes.len() {
            let both = ranges.of(self.classes.of(block)).iter().zip(ranges.of_any());
            for ((own, any), measure) in both.skip(quotas).zip(&*self.items.measures) {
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
        let penalty = self.penalty_with(round, block, None, None)
            + self.penalty_of_pieces(round, block, None, None);
        self.failing -= self.rounds[round].failing.len();
        self.rounds[round].set_penalty(block, penalty);
        self.failing += self.rounds[round].failing.len();
    }

    /// The penalty that a block would have with one item taken out and another put in, apart from
    /// that of its pieces, which is slower to tell.
    #[inline(always)]
    pub fn penalty_with(
        &self,
        round: usize,
        block: usize,
        out: Option<usize>,
        into: Option<usize>,
    ) -> f64 {
        let (round, dimensions) = (&self.rounds[round], self.items.dimensions);
        let amount = |item: Option<usize>, dimension: usize| {
            item.map_or(0, |item| self.items.amounts(item)[dimension])
        };
        let totals = &round.totals[block * dimensions..][..dimensions];
        let mut misplaced = 0;
        if !self.constraints.pins.is_empty() || self.tests_rivals {
            let of = |item: Option<usize>| {
                item.map_or(0, |item| self.misplaced(item, round, block, out))
            };
            misplaced = round.misplaced[block] + of(into) - of(out);
        }
        if !self.constraints.listed.is_empty() {
            misplaced += u32::from(!self.is_listed(round, block, out, into));
        }
        let of_counts =
            self.counts.as_ref().map_or(0, |counts| counts.penalty_with(block, out, into));
        self.penalty_of(block, i64::from(misplaced) + of_counts, |dimension| {
            totals[dimension] + amount(into, dimension) - amount(out, dimension)
        })
    }

    #[inline(never)]
    fn is_listed(
        &self,
        round: &Round,
        block: usize,
        out: Option<usize>,
        into: Option<usize>,
    ) -> bool {
        self.constraints.listed.has(self.items.elements_of(round.members_with(block, out, into)))
    }

    /// The steps of looking a block up, where there are values or a list.
    #[inline]
    pub fn steps_of_lookup(&self, round: usize, block: usize) -> u64 {
        let has_values = self.ledger.as_ref().is_some_and(Ledger::has_values);
        let lookups = u64::from(has_values) + u64::from(!self.constraints.listed.is_empty());
        lookups * (15 + 5 * self.rounds[round].members[block].len() as u64)
    }

    /// The penalty that a block would have with these totals, by dimension, and so many `other` faults.
    #[inline]
    pub fn penalty_of(&self, block: usize, other: i64, total: impl Fn(usize) -> u64) -> f64 {
        let size = total(0);
        let mut miss = self.sizes[block].miss(size as usize);
        if block >= self.required {
            if size == 0 {
                return 0.0;
            }
            miss = miss.min(size as usize);
        }
        let mut penalty = (miss as i64 + other) as f64;
        let ranges = &self.ranges[block * (self.items.dimensions - 1)..];
        for (index, measure) in self.items.measures.iter().enumerate() {
            let miss = measure.miss(total(index + 1), size, ranges[index]);
            penalty += miss as i64 as f64 * self.per_unit[index];
        }
        penalty
    }

    /// A *tally* is what a block has of one dimension, or of one category that is counted. Those of the
    /// dimensions come first.
    pub fn tallies(&self) -> usize {
        self.items.dimensions
            + self.counts.as_ref().map_or(0, |_| self.constraints.categories.tests.len())
    }

    /// Whether a block has any tally but its size.
    #[inline]
    pub fn has_amounts(&self) -> bool {
        self.items.dimensions > 1 || self.counts.is_some()
    }

    /// The tallies that an item may add to, each with its amount.
    pub fn amounts_of(&self, item: usize) -> impl Iterator<Item = (usize, u64)> {
        let shares = self.counts.iter().flat_map(move |counts| counts.shares_of(item));
        let shares = shares.map(|(category, amount)| (self.items.dimensions + category, amount));
        self.items.amounts(item).iter().copied().enumerate().chain(shares)
    }

    /// In the first round.
    #[inline]
    pub fn tally(&self, block: usize, tally: usize) -> u64 {
        let dimensions = self.items.dimensions;
        match (tally.checked_sub(dimensions), &self.counts) {
            (Some(category), Some(counts)) => counts.count(block, category).into(),
            _ => self.rounds[0].totals[block * dimensions + tally],
        }
    }

    /// The part of a required block's penalty that is for one tally, if that came to `total`.
    #[inline]
    pub fn penalty_in(&self, block: usize, tally: usize, total: u64, size: u64) -> f64 {
        let Some(index) = tally.checked_sub(1) else {
            return self.sizes[block].miss(total as usize) as i64 as f64;
        };
        let Some(measure) = self.items.measures.get(index) else {
            let category = tally - self.items.dimensions;
            return self.constraints.categories.tests[category].penalty(total) as f64;
        };
        let range = self.ranges[block * (self.items.dimensions - 1) + index];
        measure.miss(total.min(measure.total), size, range) as i64 as f64 * self.per_unit[index]
    }

    #[inline]
    pub fn has_graph(&self) -> bool {
        !self.constraints.graph.is_empty()
    }

    /// The rest of the [penalty](Self::penalty_with).
    #[inline]
    pub fn penalty_of_pieces(
        &self,
        round: usize,
        block: usize,
        out: Option<usize>,
        into: Option<usize>,
    ) -> f64 {
        if !self.has_graph() {
            return 0.0;
        }
        let members = self.items.elements_of(self.rounds[round].members_with(block, out, into));
        self.constraints.graph.pieces(members).len().saturating_sub(1) as f64
    }

    /// The steps of finding a block's pieces.
    #[inline]
    pub fn steps_of_pieces(&self, round: usize, block: usize) -> u64 {
        let members = &self.rounds[round].members[block];
        let degree = |&item: &usize| self.items.neighbours.get(item).map(Vec::len);
        members.first().and_then(degree).map_or(0, |degree| 60 + members.len() * (10 + 2 * degree))
            as u64
    }

    /// Whether an item would have a neighbour in a block that `gone` has left, or needs none.
    #[inline]
    pub fn may_join(&self, round: usize, item: usize, block: usize, gone: Option<usize>) -> bool {
        let Round { block_of, members, .. } = &self.rounds[round];
        let is_there = |&other: &usize| block_of[other] == block && Some(other) != gone;
        self.items.neighbours.get(item).is_none_or(|neighbours| {
            members[block].len() == usize::from(gone.is_some()) || neighbours.iter().any(is_there)
        })
    }

    /// What an item adds to a block's count of misplaced members, once `gone` has left it.
    #[inline]
    fn misplaced(&self, item: usize, round: &Round, block: usize, gone: Option<usize>) -> u32 {
        let is_rival = |&&other: &&usize| Some(other) != gone && self.items.are_rivals(item, other);
        let rivals = if self.tests_rivals {
            round.members[block].iter().filter(is_rival).count()
        } else {
            0
        };
        rivals as u32 + u32::from(!self.pins_allow(item, block))
    }

    #[inline]
    pub fn pins_allow(&self, item: usize, block: usize) -> bool {
        let pins = &self.constraints.pins;
        pins.is_empty() || pins.allow(self.items.members[item][0], block)
    }

    #[inline]
    pub fn held_penalty(&self) -> f64 {
        self.held.iter().fold(0.0, |sum, held| sum + held.penalty(0.0))
    }

    /// That penalty after a move, and the steps of working it out.
    #[inline(never)]
    pub fn held_penalty_after(&self, spot: Spot, block: usize, item: Option<usize>) -> (f64, u64) {
        self.held.iter().fold((0.0, 0), |(penalty, steps), held| {
            let gain = held.ledger.gain(&self.rounds[0], spot, block, item);
            (penalty + held.penalty(gain), steps + held.steps_to_weigh([spot.item, item]))
        })
    }

    /// The repeats too many, the blocks that fail some test, and one if an aim that is held has lost.
    pub fn faults(&self) -> usize {
        let excess =
            self.allowed_repeats.map_or(0, |allowed| self.meetings.repeats.saturating_sub(allowed));
        let of_odd_turns = self.odd_turns.as_ref().map_or(0, OddTurns::faults);
        excess as usize + self.failing + of_odd_turns + usize::from(self.held_penalty() > 0.0)
    }

    /// More is better. Repeats count here unless they are faults.
    pub fn score(&self) -> f64 {
        let repeats = if self.allowed_repeats.is_none() { self.meetings.repeats } else { 0 };
        self.ledger.as_ref().map_or(0.0, |ledger| ledger.score) - repeats as f64
    }

    fn is_fresh(&self, round: usize) -> bool {
        self.meetings.is_eager || self.rounds[round].fresh_at == self.moves
    }

    /// Brings a round's conflicts up to date, as it must before they are read. The result is the
    /// work done, in steps.
    #[inline]
    pub fn refresh(&mut self, round: usize) -> u64 {
        if self.is_fresh(round) {
            return 0;
        }
        self.rounds[round].fresh_at = self.moves;
        self.meetings.refresh(&mut self.rounds[round])
    }

    pub fn partitions(&self, family: &Family) -> Vec<Partition> {
        self.rounds.iter().map(|round| family.partition_of(&self.items, &round.block_of)).collect()
    }

    pub fn put(&mut self, round: usize, item: usize, block: usize) {
        let from = std::mem::replace(&mut self.rounds[round].block_of[item], NOWHERE);
        if from != NOWHERE {
            self.shift(round, item, from, false);
        }
        self.shift(round, item, block, true);
        self.rounds[round].block_of[item] = block;
        if !std::mem::replace(&mut self.moved.is_listed[round][item], true) {
            self.moved.list.push((round, item));
        }
        for ledger in
            self.ledger.iter_mut().chain(self.held.iter_mut().map(|held| &mut held.ledger))
        {
            ledger.record(item, from, block, &self.rounds[round]);
        }
    }

    /// Has an item join or leave a block's members.
    fn shift(&mut self, number: usize, item: usize, block: usize, joins: bool) {
        self.record_odd_turns(number, block, false);
        if !joins {
            self.rounds[number].remove_member(block, item, block >= self.required);
        }
        if let Some(counts) = &mut self.counts {
            counts.record(block, item, joins);
        }
        let (own_misplaced, is_fresh) =
            (self.misplaced(item, &self.rounds[number], block, None), self.is_fresh(number));
        let is_fresh =
            self.meetings.record(&mut self.rounds, (number, block), item, joins, is_fresh);
        self.moves += 1;

        let Round { misplaced, totals, fresh_at, .. } = &mut self.rounds[number];
        if is_fresh {
            *fresh_at = self.moves;
        }
        for (total, &amount) in
            totals[block * self.items.dimensions..].iter_mut().zip(self.items.amounts(item))
        {
            *total = if joins { *total + amount } else { *total - amount };
        }
        misplaced[block] =
            if joins { misplaced[block] + own_misplaced } else { misplaced[block] - own_misplaced };
        if joins {
            self.rounds[number].add_member(block, item, block >= self.required);
        }
        self.record_odd_turns(number, block, true);
        self.renew_penalty(number, block);
    }

    fn record_odd_turns(&mut self, round: usize, block: usize, is_new: bool) {
        if let Some(odd_turns) = &mut self.odd_turns {
            odd_turns.record(&self.rounds[round].members[block], is_new);
        }
    }
}

/// Bounds leave out a greatest size that follows from the number of blocks. A sample of moves needs it,
/// since a block that lacks a member could not find the one that has it, unless that fails too.
fn sizes_of_any_block(family: &Family) -> SizeSet {
    let (bounds, mut sizes) = (&family.sizes.bounds, family.sizes.bounds.sizes());
    if sizes.gaps.is_none() {
        sizes.hi = sizes.hi.min(bounds.n - bounds.lo * bounds.fewest.saturating_sub(1));
    }
    sizes
}
