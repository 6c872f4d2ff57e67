//! A weight for each restriction in each block, and what each item's move would add to the weighted
//! penalties.

use std::collections::BTreeMap;

use super::lanes::{ByBlock, Lane};
use crate::solve::local::arrangement::Arrangement;
use crate::support::lists::Lists;

/// What is left of a weight above 1, each time that some are raised by 1.
const FADING: f64 = 0.9;

/// What an item adds to one dimension. Many items share a term, whose costs are then worked out once.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Term {
    dimension: usize,
    amount: u64,
    /// The item's size, if the dimension is a mean.
    size: u64,
}

pub struct Penalties {
    terms: Vec<Term>,
    /// By item.
    terms_of: Lists,
    rivals: Lists,
    /// By dimension: the weights, and the penalties without them.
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
        let measures = &arrangement.constraints.measures.0;
        let (mut numbers, mut terms) = (BTreeMap::new(), Vec::new());
        let (mut terms_of, mut rivals) = (Lists::default(), Lists::default());
        for item in 0..items.len() {
            let (amounts, mut own) = (items.amounts(item), Vec::new());
            for (dimension, &amount) in amounts.iter().enumerate() {
                let is_mean = dimension > 0 && measures[dimension - 1].as_mean().is_some();
                let term = Term { dimension, amount, size: if is_mean { amounts[0] } else { 0 } };
                if amount > 0 || is_mean {
                    own.push(*numbers.entry(term).or_insert_with(|| {
                        terms.push(term);
                        terms.len() - 1
                    }));
                }
            }
            terms_of.push(&own);
            rivals.push(&Vec::from_iter(items.rivals_of(item)));
        }
        let table = |rows| ByBlock::zeros(rows, blocks);
        let (weights, penalties) = (table(items.dimensions), table(items.dimensions));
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
        (0..items.dimensions).for_each(|dimension| all.weights.row_mut(dimension).fill(1.0));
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
        let dimensions = arrangement.items.dimensions;
        let totals = &arrangement.rounds[0].totals[block * dimensions..][..dimensions];
        let penalty =
            |dimension, total, size| arrangement.penalty_in(block, dimension, total, size);
        for (dimension, &total) in totals.iter().enumerate() {
            self.penalties.row_mut(dimension)[block] = penalty(dimension, total, totals[0]);
        }
        let measures = &arrangement.constraints.measures.0;
        for (number, &Term { dimension, amount, size }) in self.terms.iter().enumerate() {
            // A term that cannot join or leave this block is never asked about, but must stay in range.
            let most = dimension.checked_sub(1).map_or(u64::MAX, |index| measures[index].total);
            let (total, now) = (totals[dimension], self.penalties.get(dimension, block));
            let joined = penalty(dimension, (total + amount).min(most), totals[0] + size);
            let left =
                penalty(dimension, total.saturating_sub(amount), totals[0].saturating_sub(size));
            self.changes[0].row_mut(number)[block] = joined - now;
            self.changes[1].row_mut(number)[block] = left - now;
        }
    }

    /// Those of the restrictions that are broken rise, and all fade.
    pub fn raise_weights(&mut self, arrangement: &Arrangement) {
        let raised =
            |weight: f64, is_broken: bool| 1.0 + (weight - 1.0) * FADING + f64::from(is_broken);
        for dimension in 0..arrangement.items.dimensions {
            let weights = self.weights.row_mut(dimension).iter_mut();
            for (weight, &penalty) in weights.zip(self.penalties.row(dimension)) {
                *weight = raised(*weight, penalty > 0.0);
            }
        }
        self.rival_weight = raised(self.rival_weight, arrangement.meetings.repeats > 0);
    }

    /// Must follow any change of the blocks or the weights.
    pub fn apply_weights(&mut self) {
        for (weighted, changes) in self.weighted.iter_mut().zip(&self.changes) {
            for (number, term) in self.terms.iter().enumerate() {
                let both = changes.row(number).iter().zip(self.weights.row(term.dimension));
                for (product, (change, weight)) in weighted.row_mut(number).iter_mut().zip(both) {
                    *product = change * weight;
                }
            }
        }
    }
}
