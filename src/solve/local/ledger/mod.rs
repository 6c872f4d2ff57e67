//! The running accounts of an aim, by which a move is judged without scoring its blocks afresh.
//!
//! All here is in floats. It only guides the search, whose results are scored afresh.

mod sums;
mod table;
mod wishes;

use std::sync::Arc;

pub use sums::{BlockSums, FEW_BLOCKS};
pub use table::GainTable;
pub use wishes::Wishes;

use super::round::{NOWHERE, Round, Spot};
use crate::problem::{BlockValues, Family, Items, Terms};

/// Clones share all that no move changes.
#[derive(Clone)]
pub struct Ledger {
    pub items: Arc<Items>,
    pub accounts: Accounts,
    pub wishes: Option<Wishes>,
    /// Under `--values`, with that of each block.
    values: Option<(BlockValues, Vec<f64>)>,
    pub score: f64,
}

/// Those of pairs, choices and squares.
#[derive(Clone)]
pub enum Accounts {
    Table(GainTable),
    /// For items without tables.
    Sums(BlockSums),
}

impl Ledger {
    /// With no item in any block. `None` without an aim.
    pub fn new(family: &Family, items: Arc<Items>) -> Option<Self> {
        Some(Self::of(&family.aim.as_ref()?.terms, family, items))
    }

    pub fn of(terms: &Arc<Terms>, family: &Family, items: Arc<Items>) -> Self {
        let blocks = family.sizes.bounds.most;
        let (accounts, score) = if !items.has_tables {
            let sums = BlockSums::new(terms, &items, blocks);
            let score = sums.first_score();
            (Accounts::Sums(sums), score)
        } else {
            (Accounts::Table(GainTable::new(terms, &items, blocks)), 0.0)
        };
        let values = terms.values.clone().map(|values| (values, vec![0.0; blocks]));
        Self { wishes: Wishes::new(terms, &items), items, accounts, values, score }
    }

    /// The steps of making one, where those are worth counting.
    pub fn setup_steps(family: &Family, items: &Items) -> u64 {
        match family.terms() {
            Some(terms) if !items.has_tables => {
                BlockSums::setup_steps(terms, family.sizes.bounds.most)
            }
            _ => 0,
        }
    }

    /// How much more a block would score with one item taken out and another put in, apart from wishes
    /// and values.
    #[inline(always)]
    pub fn change(
        &self,
        round: &Round,
        block: usize,
        out: Option<usize>,
        into: Option<usize>,
    ) -> f64 {
        match &self.accounts {
            Accounts::Table(table) => table.change(block, out, into),
            Accounts::Sums(sums) => sums.change(round, block, out, into),
        }
    }

    /// What the score gains if the spot's item and another, or either alone, change blocks.
    pub fn gain(
        &self,
        round: &Round,
        spot: Spot,
        other_block: usize,
        other_item: Option<usize>,
    ) -> f64 {
        self.change(round, spot.block, spot.item, other_item)
            + self.change(round, other_block, other_item, spot.item)
            + self.joint_gain(round, spot, other_block, other_item)
    }

    /// The part of that which is for wishes and values.
    #[inline(always)]
    pub fn joint_gain(
        &self,
        round: &Round,
        spot: Spot,
        other_block: usize,
        other_item: Option<usize>,
    ) -> f64 {
        let (Spot { block, item, .. }, mut gain) = (spot, 0.0);
        if let Some(wishes) = &self.wishes {
            let change = |item: Option<usize>, partner, blocks| {
                item.map_or(0, |item| wishes.change(item, partner, blocks, &round.block_of))
            };
            let content = change(item, other_item, [block, other_block])
                + change(other_item, item, [other_block, block]);
            gain += wishes.bonus * f64::from(content);
        }
        if self.has_values() {
            gain += self.change_of_value(round, block, item, other_item)
                + self.change_of_value(round, other_block, other_item, item);
        }
        gain
    }

    pub fn table(&self) -> Option<&GainTable> {
        if let Accounts::Table(table) = &self.accounts { Some(table) } else { None }
    }

    pub fn sums(&self) -> Option<&BlockSums> {
        if let Accounts::Sums(sums) = &self.accounts { Some(sums) } else { None }
    }

    /// The steps of [recording](Self::record) a move of this item.
    pub fn steps_to_record(&self, item: usize) -> u64 {
        self.sums().map_or(self.items.len() as u64 / 2, |sums| 2 * sums.steps_of_change(item))
    }

    pub fn has_values(&self) -> bool {
        self.values.is_some()
    }

    /// How much more the value of a block would be with one item taken out and another put in. A
    /// block without a value is a fault, and must not seem a gain.
    pub fn change_of_value(
        &self,
        round: &Round,
        block: usize,
        out: Option<usize>,
        into: Option<usize>,
    ) -> f64 {
        let Some((values, by_block)) = &self.values else {
            return 0.0;
        };
        let members = self.items.elements_of(round.members_with(block, out, into));
        values.get(members).unwrap_or(values.range()[0]) as f64 - by_block[block]
    }

    /// For an item that has moved. `round` has it where it is now.
    pub fn record(&mut self, item: usize, from: usize, to: usize, round: &Round) {
        self.score += match &mut self.accounts {
            Accounts::Table(table) => table.record(item, from, to, round),
            Accounts::Sums(sums) => sums.record(item, from, to, round),
        };
        for block in [from, to].into_iter().filter(|&block| block != NOWHERE) {
            let change = self.change_of_value(round, block, None, None);
            if let Some((_, by_block)) = &mut self.values {
                by_block[block] += change;
                self.score += change;
            }
        }
        if let Some(wishes) = &mut self.wishes {
            self.score += wishes.bonus * f64::from(wishes.record(item, &round.block_of));
        }
    }
}
