//! Each item's score with each block, so that a move is judged in constant time.

use std::sync::Arc;

use crate::problem::{Items, PairTable, Terms};
use crate::solve::local::round::{NOWHERE, Round};

/// An aim's terms by item.
struct TabledScoring {
    terms: Arc<Terms>,
    items: Arc<Items>,
    /// By item and item.
    pairs: Vec<f64>,
    /// By item: what its members have with each other, and how many they are.
    inner: Vec<f64>,
    sizes: Vec<usize>,
    /// By size: what a block's sum is multiplied by.
    factors: Vec<f64>,
    /// The gain of a swap can be bounded: it leaves both factors as they were, and there are no
    /// values.
    has_hopes: bool,
}

impl TabledScoring {
    fn new(terms: &Arc<Terms>, items: &Arc<Items>) -> Self {
        let (count, scores) = (items.len(), PairTable::new(terms));
        let (mut pairs, mut inner) = (vec![0.0; count * count], vec![0.0; count]);
        for (a, &item) in items.item_of.iter().enumerate() {
            for (b, &other) in items.item_of.iter().enumerate() {
                let score = scores.of_pair(a, b);
                if item == other {
                    inner[item] += score / 2.0
                } else {
                    pairs[item * count + other] += score
                }
            }
        }
        let is_shared = terms.squares.is_some();
        Self {
            factors: (0..=terms.n)
                .map(|size| if is_shared { 1.0 / size.max(1) as f64 } else { 1.0 })
                .collect(),
            has_hopes: (!is_shared || count == terms.n) && terms.values.is_none(),
            sizes: items.members.iter().map(Vec::len).collect(),
            terms: Arc::clone(terms),
            items: Arc::clone(items),
            pairs,
            inner,
        }
    }

    #[inline]
    fn row(&self, item: usize) -> &[f64] {
        &self.pairs[item * self.sizes.len()..][..self.sizes.len()]
    }
}

#[derive(Clone)]
pub struct GainTable {
    scoring: Arc<TabledScoring>,
    /// By block and item: what the item adds to the block's sum. A row is made when it is first
    /// needed.
    gains: Vec<Vec<f64>>,
    /// By item: what it adds to its own block.
    own: Vec<f64>,
    /// By block.
    sums: Vec<f64>,
    sizes: Vec<usize>,
}

impl GainTable {
    pub fn new(terms: &Arc<Terms>, items: &Arc<Items>, blocks: usize) -> Self {
        let mut table = Self {
            scoring: Arc::new(TabledScoring::new(terms, items)),
            gains: vec![Vec::new(); blocks],
            own: vec![0.0; items.len()],
            sums: vec![0.0; blocks],
            sizes: vec![0; blocks],
        };
        if !terms.in_groups.is_empty() {
            (0..blocks).for_each(|block| table.make_row(block));
        }
        table
    }

    fn make_row(&mut self, block: usize) {
        let TabledScoring { terms, items, inner, .. } = &*self.scoring;
        let in_groups = |members: &Vec<usize>| {
            members.iter().map(|&member| terms.in_group(member, block) as f64).sum::<f64>()
        };
        let each = items.members.iter().zip(inner);
        self.gains[block] = each.map(|(members, inner)| inner + in_groups(members)).collect();
    }

    #[inline]
    fn gains_in(&self, block: usize) -> &[f64] {
        if self.gains[block].is_empty() { &self.scoring.inner } else { &self.gains[block] }
    }

    #[inline(always)]
    pub fn change(&self, block: usize, out: Option<usize>, into: Option<usize>) -> f64 {
        let TabledScoring { sizes, factors, .. } = &*self.scoring;
        let (mut gain, mut size) = (0.0, self.sizes[block]);
        if let Some(out) = out {
            (gain, size) = (-self.own[out], size - sizes[out]);
        }
        if let Some(into) = into {
            let lost = out.map_or(0.0, |out| self.scoring.row(out)[into]);
            (gain, size) = (gain + self.gains_in(block)[into] - lost, size + sizes[into]);
        }
        gain * factors[size] + self.sums[block] * (factors[size] - factors[self.sizes[block]])
    }

    /// Adds to each block but the item's `own` the change that the item would bring. This is a loop
    /// by itself, so that its fetches from memory need not wait for each other.
    #[inline(never)]
    pub fn add_gains_of_joining(&self, item: usize, own: usize, blocks: &mut [(usize, f64)]) {
        for (block, gain) in blocks {
            if *block != own {
                *gain += self.change(*block, None, Some(item));
            }
        }
    }

    /// The most that an item can gain by going to another block.
    #[inline]
    pub fn best_transfer(&self, item: usize, round: &Round) -> f64 {
        let (own, mut best) = (round.block_of[item], f64::NEG_INFINITY);
        for &block in round.open.iter().chain(round.spare.last()) {
            let gain = if block == own { best } else { self.change(block, None, Some(item)) };
            best = if gain > best { gain } else { best };
        }
        self.change(own, Some(item), None) + best
    }

    /// Takes from each item's cost the most that a swap with `item` can gain. `by_block` is only
    /// worked in.
    pub fn hope_for_swaps(
        &self,
        item: usize,
        round: &Round,
        by_block: &mut [[f64; 2]],
        costs: &mut [f64],
    ) {
        let TabledScoring { factors, terms, inner, .. } = &*self.scoring;
        if !self.scoring.has_hopes {
            return costs.fill(f64::NEG_INFINITY);
        }
        let (block, bonus) = (round.block_of[item], terms.bonus as f64);
        let (factor, own) = (factors[self.sizes[block]], self.own[item]);
        for &other in &round.open {
            let (its_factor, gain) = (factors[self.sizes[other]], self.gains_in(other)[item]);
            // Whoever becomes content has one more wish met.
            by_block[other] =
                [its_factor, its_factor * gain - factor * own + bonus * (gain - inner[item])];
        }
        let others = self.gains[block]
            .iter()
            .zip(self.scoring.row(item))
            .zip(&self.own)
            .zip(&round.block_of);
        for (cost, (((gain, pair), its_own), &other)) in costs.iter_mut().zip(others) {
            let [its_factor, hope] = by_block[other];
            *cost -= hope + (factor + bonus) * gain
                - (factor + its_factor) * pair
                - its_factor * its_own;
        }
    }

    /// Returns the change in the score.
    pub fn record(&mut self, item: usize, from: usize, to: usize, round: &Round) -> f64 {
        if self.gains[to].is_empty() {
            self.make_row(to);
        }
        let mut change = 0.0;
        if from != NOWHERE {
            change += self.change(from, Some(item), None);
            self.sums[from] -= self.own[item];
            self.sizes[from] -= self.scoring.sizes[item];
            let row = self.scoring.row(item);
            self.gains[from].iter_mut().zip(row).for_each(|(gain, pair)| *gain -= pair);
            round.members[from].iter().for_each(|&one| self.own[one] = self.gains[from][one]);
        }
        change += self.change(to, None, Some(item));
        self.sums[to] += self.gains[to][item];
        self.sizes[to] += self.scoring.sizes[item];
        let row = self.scoring.row(item);
        self.gains[to].iter_mut().zip(row).for_each(|(gain, pair)| *gain += pair);
        round.members[to].iter().for_each(|&one| self.own[one] = self.gains[to][one]);
        change
    }
}
