//! Who meets whom, over all rounds and the past. Each meeting adds as many *repeats* as the two
//! have had meetings before.

use std::sync::Arc;

use smallvec::SmallVec;

use super::round::{NOWHERE, Round};
use super::symmetry::Symmetry;
use crate::problem::{Family, Items};

#[derive(Clone)]
pub struct Meetings {
    /// The repeats that one more meeting would add: by item and item, or under a symmetry by orbit.
    /// Empty if there can be none.
    costs: Vec<u32>,
    orbits: Option<Arc<[u32]>>,
    /// By item: its elements where repeats are counted, 1 where they are only barred, and 0 if it
    /// can have none.
    weights: Vec<u32>,
    /// A move keeps the conflicts of all rounds right. That is too dear once most pairs have met.
    pub is_eager: bool,
    /// The repeats that the rounds add to those of the past.
    pub repeats: u64,
}

/// The repeats that each move of one item would add.
#[derive(Clone)]
pub struct Conflicts {
    /// By block: for going there.
    pub joining: Vec<i32>,
    /// By item: for a swap with it.
    pub swapping: Vec<i32>,
    /// By orbit.
    costs: Vec<u32>,
}

impl Conflicts {
    pub fn new(items: usize, blocks: usize) -> Self {
        Self { joining: vec![0; blocks], swapping: vec![0; items], costs: Vec::new() }
    }
}

impl Meetings {
    /// Where repeats are barred, rivals count as having met.
    pub fn new(family: &Family, items: &Items, rounds: usize) -> Self {
        let (n, allows_repeats) = (items.len(), family.past.allows_repeats);
        let (mut costs, mut weights) = (Vec::new(), vec![0; n]);
        if allows_repeats {
            costs = vec![0; n * n];
            let past = family.past.meetings(family.elements(), &[]);
            for (row, &a) in past.chunks(family.elements()).zip(&items.item_of) {
                let others = row.iter().zip(&items.item_of).filter(|(_, b)| **b != a);
                others.for_each(|(met, b)| costs[a * n + b] += met);
                weights[a] += 1;
            }
        } else if rounds > 1 || items.has_rivals() {
            for (a, weight) in weights.iter_mut().enumerate() {
                costs.extend((0..n).map(|b| u32::from(items.are_rivals(a, b))));
                *weight = u32::from(rounds > 1 || costs[a * n..].contains(&1));
            }
        }
        Self { costs, orbits: None, weights, is_eager: !allows_repeats, repeats: 0 }
    }

    /// A short orbit counts as having been met.
    pub fn under(symmetry: &Symmetry) -> Self {
        let (orbits, is_short) = symmetry.orbits();
        let costs = is_short.into_iter().map(u32::from).collect();
        Self {
            costs,
            orbits: Some(orbits.into()),
            weights: vec![1; symmetry.elements()],
            is_eager: false,
            repeats: 0,
        }
    }

    pub fn has_symmetry(&self) -> bool {
        self.orbits.is_some()
    }

    pub fn are_counted(&self) -> bool {
        !self.costs.is_empty()
    }

    #[inline]
    fn place(&self, a: usize, b: usize) -> usize {
        let place = a * self.weights.len() + b;
        self.orbits.as_ref().map_or(place, |orbits| orbits[place] as usize)
    }

    /// By item. Empty if they are all 0.
    fn row(&self, item: usize) -> &[u32] {
        let n = self.weights.len();
        if self.weights[item] > 0 { &self.costs[item * n..][..n] } else { &[] }
    }

    /// For an item that joins or leaves a block, and is meanwhile in none. Keeps the conflicts of its
    /// own round right if they are `fresh`, and returns whether it has.
    pub fn record(
        &mut self,
        rounds: &mut [Round],
        (round, block): (usize, usize),
        item: usize,
        joins: bool,
        is_fresh: bool,
    ) -> bool {
        let (sign, keeps_fresh) = (if joins { 1 } else { -1 }, is_fresh && self.orbits.is_none());
        let others = if self.weights[item] > 0 { rounds[round].members[block].len() } else { 0 };
        for place in 0..others {
            let other = rounds[round].members[block][place];
            let weight = self.weights[item] * self.weights[other];
            let places = [self.place(item, other), self.place(other, item)];
            let besides = self.costs[places[0]] - if joins { 0 } else { weight };
            places
                .into_iter()
                .for_each(|place| self.costs[place] = besides + if joins { weight } else { 0 });
            self.repeats = self.repeats.strict_add_signed(i64::from(sign) * i64::from(besides));
            if besides == 0 || !keeps_fresh {
                continue;
            }
            for number in if self.is_eager { 0..rounds.len() } else { round..round + 1 } {
                let Round { block_of, conflicts, .. } = &mut rounds[number];
                let meet = block_of[item] == block_of[other] && block_of[item] != NOWHERE;
                let change = sign * if number == round { besides as i32 } else { i32::from(meet) };
                conflicts[item] = conflicts[item].strict_add_signed(change);
                conflicts[other] = conflicts[other].strict_add_signed(change);
            }
        }
        keeps_fresh
    }

    /// Counts a round's conflicts afresh. The result is the work done, in steps.
    pub fn refresh(&self, round: &mut Round) -> u64 {
        let mut steps = 0;
        for members in round.open.iter().map(|&block| &round.members[block]) {
            for &a in members {
                let besides =
                    |&b: &usize| self.costs[self.place(a, b)] - self.weights[a] * self.weights[b];
                round.conflicts[a] = members.iter().filter(|&&b| b != a).map(besides).sum();
            }
            steps += 2 * members.len().pow(2) as u64;
        }
        steps
    }

    /// Fills `joining`, and for swaps `swapping`. The result is the work done, in steps.
    pub fn weigh(
        &self,
        round: &Round,
        block: usize,
        item: Option<usize>,
        has_swaps: bool,
        conflicts: &mut Conflicts,
    ) -> u64 {
        if !self.are_counted() {
            return 0;
        } else if self.orbits.is_some() {
            return self.weigh_orbits(round, block, item, conflicts);
        }
        let Conflicts { joining, swapping, .. } = conflicts;
        let own_row = item.map_or(&[][..], |item| self.row(item));
        let own = item.map_or(0, |item| round.conflicts[item] as i32);
        round.open.iter().chain(round.spare.last()).for_each(|&other| joining[other] = -own);
        own_row
            .iter()
            .zip(&round.block_of)
            .for_each(|(&cost, &other)| joining[other] += cost as i32);
        if !has_swaps {
            return own_row.len() as u64;
        }
        for ((swap, &other), &its_own) in
            swapping.iter_mut().zip(&round.block_of).zip(&round.conflicts)
        {
            *swap = joining[other] - its_own as i32;
        }
        // The item itself is gone from the block, and its partner from the other.
        swapping.iter_mut().zip(own_row).for_each(|(swap, &cost)| *swap -= cost as i32);
        let mut steps = 3 * swapping.len();
        for &member in round.members[block].iter().filter(|&&member| Some(member) != item) {
            swapping
                .iter_mut()
                .zip(self.row(member))
                .for_each(|(swap, &cost)| *swap += cost as i32);
            steps += self.row(member).len() / 4;
        }
        steps as u64
    }

    /// The pairs that one move parts and joins may share an orbit, so each move is tried on a copy.
    /// Base rounds have no spare block.
    fn weigh_orbits(
        &self,
        round: &Round,
        block: usize,
        item: Option<usize>,
        conflicts: &mut Conflicts,
    ) -> u64 {
        let Conflicts { joining, swapping, costs } = conflicts;
        let (orbits, n) =
            (self.orbits.as_deref().expect("there is a symmetry"), self.weights.len());
        costs.clone_from(&self.costs);
        let row = |item: usize| &orbits[item * n..][..n];
        // Each gives the change in repeats.
        let part = |costs: &mut [u32], row: &[u32], others: &[usize]| {
            others.iter().fold(0, |change, &other| {
                costs[row[other] as usize] -= 1;
                change - costs[row[other] as usize] as i32
            })
        };
        let join = |costs: &mut [u32], row: &[u32], others: &[usize]| {
            others.iter().fold(0, |change, &other| {
                costs[row[other] as usize] += 1;
                change + costs[row[other] as usize] as i32 - 1
            })
        };
        let staying = SmallVec::<[usize; 8]>::from_iter(
            round.members[block].iter().copied().filter(|&member| Some(member) != item),
        );
        let (own_row, with_item) =
            (item.map_or(&[][..], row), |others| if item.is_some() { others } else { &[][..] });
        let leaving = part(costs, own_row, with_item(&staying));
        for &other_block in round.open.iter().filter(|&&other| other != block) {
            let members = &round.members[other_block];
            joining[other_block] = leaving + join(costs, own_row, with_item(members));
            // Whom a partner leaves: each member in turn gives its place in this list to the item.
            let mut left = SmallVec::<[usize; 8]>::from_slice(members);
            for (place, &partner) in members.iter().enumerate() {
                left[place] = item.unwrap_or(left[0]);
                let (row, others) = (row(partner), &left[usize::from(item.is_none())..]);
                swapping[partner] =
                    joining[other_block] + part(costs, row, others) + join(costs, row, &staying);
                part(costs, row, &staying);
                join(costs, row, others);
                left[place] = partner;
            }
            part(costs, own_row, with_item(members));
        }
        (10 * n * round.members[block].len() + self.costs.len() / 8) as u64
    }
}
