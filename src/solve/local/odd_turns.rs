//! Odd turns in the blocks of one size. As with meetings, each odd turn adds as many repeats as its
//! element has had odd turns before, so the fewest repeats are the fairest shares.

use super::round::Round;
use crate::problem::{Family, Items};

#[derive(Clone)]
pub struct OddTurns {
    size: usize,
    /// By item: its elements, and the repeats that one more turn would add.
    weights: Vec<usize>,
    costs: Vec<i64>,
    /// The repeated odd turns that the rounds add to those of the past.
    pub repeats: i64,
    /// More repeated odd turns than this are faults.
    pub allowed: i64,
}

impl OddTurns {
    pub fn new(family: &Family, items: &Items, size: usize, rounds: &[Round]) -> Self {
        let past = family.past.odd_turns(family.elements(), size, &[]);
        let of_item =
            |members: &Vec<usize>| members.iter().map(|&member| i64::from(past[member])).sum();
        let mut odd_turns = Self {
            size,
            weights: items.members.iter().map(Vec::len).collect(),
            costs: items.members.iter().map(of_item).collect(),
            repeats: 0,
            allowed: i64::MAX / 2,
        };
        rounds
            .iter()
            .flat_map(|round| &round.members)
            .for_each(|members| odd_turns.record(members, true));
        odd_turns
    }

    pub fn faults(&self) -> usize {
        (self.repeats - self.allowed).max(0) as usize
    }

    /// Each round and item with an odd turn that someone else has more claim to, if there are faults.
    pub fn undue(&self, rounds: &[Round]) -> Vec<(usize, usize)> {
        if self.faults() == 0 {
            return Vec::new();
        }
        let odd_turns = |item: usize| self.costs[item] / self.weights[item] as i64;
        let fewest = (0..self.costs.len()).map(odd_turns).min().unwrap_or(0);
        let mut undue = Vec::new();
        for (number, round) in rounds.iter().enumerate() {
            let rare = round.members.iter().filter(|members| self.elements(members) == self.size);
            undue.extend(
                rare.flatten()
                    .filter(|&&item| odd_turns(item) > fewest + 1)
                    .map(|&item| (number, item)),
            );
        }
        undue
    }

    fn elements(&self, members: &[usize]) -> usize {
        members.iter().map(|&member| self.weights[member]).sum()
    }

    /// The repeats that an item adds by going from a block of one size to one of another.
    fn change_of(&self, item: usize, from: usize, to: usize) -> i64 {
        match (from == self.size, to == self.size) {
            (false, true) => self.costs[item],
            (true, false) => self.weights[item] as i64 - self.costs[item],
            _ => 0,
        }
    }

    /// For a block that comes about, or is about to change.
    pub fn record(&mut self, members: &[usize], is_new: bool) {
        if self.elements(members) != self.size {
            return;
        }
        for &member in members {
            let weight = self.weights[member] as i64;
            self.costs[member] += if is_new { weight } else { -weight };
            self.repeats += if is_new { self.costs[member] - weight } else { -self.costs[member] };
        }
    }

    /// The faults that it adds if each of two blocks gives this item, or none, to the other.
    pub fn change(&self, round: &Round, sides: [(usize, Option<usize>); 2]) -> i64 {
        let weight = |item: Option<usize>| item.map_or(0, |item| self.weights[item]);
        let before = sides.map(|(block, _)| self.elements(&round.members[block]));
        let after =
            [0, 1].map(|side| before[side] + weight(sides[1 - side].1) - weight(sides[side].1));
        let of_side = |side: usize| {
            let (block, leaving) = sides[side];
            let change = |&member: &usize| {
                self.change_of(
                    member,
                    before[side],
                    after[if Some(member) == leaving { 1 - side } else { side }],
                )
            };
            round.members[block].iter().map(change).sum::<i64>()
        };
        (self.repeats + of_side(0) + of_side(1) - self.allowed).max(0) - self.faults() as i64
    }
}
