//! A weight for each restriction in each block, and what each item's move would add to the weighted
//! penalties.

use std::collections::BTreeMap;

use super::lanes::{ByBlock, Lane};
use crate::solve::local::arrangement::Arrangement;
use crate::support::lists::Lists;

/// What is left of a weight above 1, each time that some are raised by 1.
const FADING: f64 = 0.9;

/// What an item adds to one tally. Many items share a term, whose costs are then worked out once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Contribution {
    tally: usize,
    amount: u64,
    /// The item's size, if the tally is a mean.
    size: u64,
}

pub struct Penalties {
    terms: Vec<Contribution>,
    /// By item.
    terms_of: Lists,
    rivals: Lists,
    /// By tally: the weights, and the penalties without them.
    weights: ByBlock,
    penalties: ByBlock,
    /// By term: what its joining and its leaving would add to a penalty, without the weight and with it.
    changes: [ByBlock; 2],
    weighted: [ByBlock; 2],
    /// One weight serves for all rivals.
    rival_weight: f64,
}

impl Penalties {
    pub fn new(arrangement: &Arrangement) -> Self {
        let (items, blocks) = (&arrangement.items, arrangement.sizes.len());
        let (mut numbers, mut terms) = (BTreeMap::new(), Vec::new());
        let (mut terms_of, mut rivals) = (Lists::default(), Lists::default());
        for item in 0..items.len() {
            let (size, mut own) = (items.amounts(item)[0], Vec::new());
            for (tally, amount) in arrangement.amounts_of(item) {
                let measure = tally.checked_sub(1).and_then(|index| items.measures.get(index));
                let is_mean = measure.is_some_and(|measure| measure.as_mean().is_some());
                let term = Contribution { tally, amount, size: if is_mean { size } else { 0 } };
                if amount > 0 || is_mean {
                    own.push(*numbers.entry(term).or_insert_with(|| {
                        terms.push(term);
                        terms.len() - 1
                    }));
                }
            }
            terms_of.push(&own);
            if items.has_tables {
                rivals.push(&Vec::from_iter(items.rivals_of(item)));
            }
        }
        let table = |rows| ByBlock::zeros(rows, blocks);
        let (weights, penalties) = (table(arrangement.tallies()), table(arrangement.tallies()));
        let (changes, weighted) = ([terms.len(); 2].map(table), [terms.len(); 2].map(table));
        let mut all = Self {
            terms,
            terms_of,
            rivals,
            weights,
            penalties,
            changes,
            weighted,
            rival_weight: 1.0,
        };
        (0..arrangement.tallies()).for_each(|tally| all.weights.row_mut(tally).fill(1.0));
        (0..blocks).for_each(|block| all.renew_block(arrangement, block));
        all.apply_weights();
        all
    }

    /// For one move among so many blocks.
    pub fn steps(&self, blocks: usize) -> u64 {
        let lanes = blocks.div_ceil(4);
        let entries = self.terms_of.entries().len() + self.rivals.entries().len();
        (entries * (1 + lanes) + self.terms.len() * (30 + 6 * lanes)) as u64
    }

    /// What an item adds by leaving its block.
    #[inline]
    pub fn of_leaving(&self, item: usize, block_of: &[usize]) -> f64 {
        let own = block_of[item];
        let parted = self.rivals.get(item).iter().filter(|&&rival| block_of[rival] == own).count();
        let of_terms = self.terms_of.get(item).iter().map(|&term| self.weighted[1].get(term, own));
        of_terms.sum::<f64>() - self.rival_weight * parted as f64
    }

    /// What it adds by joining each block of one lane.
    #[inline]
    pub fn of_joining(&self, item: usize, lane: usize, block_of: &[usize]) -> Lane {
        let mut sums = [0.0; 4];
        for &term in self.terms_of.get(item) {
            sums.iter_mut()
                .zip(self.weighted[0].lane(term, lane))
                .for_each(|(sum, one)| *sum += one);
        }
        for block in self.rivals.get(item).iter().map(|&rival| block_of[rival]) {
            sums[block % 4] += self.rival_weight * f64::from(block / 4 == lane);
        }
        sums
    }

    /// For a block whose members have changed.
    pub fn renew_block(&mut self, arrangement: &Arrangement, block: usize) {
        let penalty = |tally, total, size| arrangement.penalty_in(block, tally, total, size);
        let own_size = arrangement.tally(block, 0);
        for tally in 0..arrangement.tallies() {
            let total = arrangement.tally(block, tally);
            self.penalties.row_mut(tally)[block] = penalty(tally, total, own_size);
        }
        for (number, &Contribution { tally, amount, size }) in self.terms.iter().enumerate() {
            let (total, now) = (arrangement.tally(block, tally), self.penalties.get(tally, block));
            let joined = penalty(tally, total + amount, own_size + size);
            // A term that cannot leave this block is never asked about, but must stay in range.
            let left = penalty(tally, total.saturating_sub(amount), own_size.saturating_sub(size));
            self.changes[0].row_mut(number)[block] = joined - now;
            self.changes[1].row_mut(number)[block] = left - now;
        }
    }

    /// Those of the restrictions that are broken rise, and all fade.
    pub fn raise_weights(&mut self, arrangement: &Arrangement) {
        let raised =
            |weight: f64, is_broken: bool| 1.0 + (weight - 1.0) * FADING + f64::from(is_broken);
        for tally in 0..arrangement.tallies() {
            let weights = self.weights.row_mut(tally).iter_mut();
            for (weight, &penalty) in weights.zip(self.penalties.row(tally)) {
                *weight = raised(*weight, penalty > 0.0);
            }
        }
        self.rival_weight = raised(self.rival_weight, arrangement.meetings.repeats > 0);
    }

    /// Must follow any change of the blocks or the weights.
    pub fn apply_weights(&mut self) {
        for (weighted, changes) in self.weighted.iter_mut().zip(&self.changes) {
            for (number, term) in self.terms.iter().enumerate() {
                let both = changes.row(number).iter().zip(self.weights.row(term.tally));
                for (product, (change, weight)) in weighted.row_mut(number).iter_mut().zip(both) {
                    *product = change * weight;
                }
            }
        }
    }
}
