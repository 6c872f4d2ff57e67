//! The counts for every size of set up to some n. The series and the recurrence both pass through all the
//! smaller sets on their way to n, so a whole table takes one run of either.

use std::ops::RangeInclusive;

use num_bigint::BigUint;

use super::SizeSums;
use super::cost::afford;
use super::totals::Formula;
use super::{Cost, stirling};
use crate::enumerate::Bounds;
use crate::support::error::Result;
use crate::support::fractions::{Fraction, whole};
use crate::support::integers::bits_bound;
use crate::support::run::{Method, Settings, Task};

pub struct CountTable {
    /// For the largest set, with any number of blocks up to the most.
    bounds: Bounds,
    /// The sizes of the sets that are wanted, and their numbers of blocks.
    sets: RangeInclusive<usize>,
    blocks: RangeInclusive<usize>,
}

impl CountTable {
    /// For the sets from `first` to that of the bounds, as [`SizeSums`] takes those. `None` if a count for
    /// each set by itself, which may have a better formula, is quicker.
    pub fn new(bounds: &Bounds, first: usize, settings: &Settings) -> Option<Self> {
        let (sets, blocks) = (first..=bounds.n, bounds.fewest..=bounds.most);
        let table = Self { bounds: Bounds { fewest: 0, ..bounds.clone() }, sets, blocks };
        let largest = Bounds { fewest: bounds.fewest.min(bounds.most), ..bounds.clone() };
        let (_, each) = Formula::cheapest(&largest, settings.budget, settings.switches);
        let all = each.steps * table.sets.clone().count() as f64;
        (table.has_any_blocks() || Cost::of(&table.bounds).steps <= all).then_some(table)
    }

    fn has_any_blocks(&self) -> bool {
        *self.blocks.start() == 0 && self.bounds.most >= self.bounds.n / self.bounds.lo
    }

    /// By set, from the first.
    pub fn totals(&self, settings: &Settings) -> Result<Vec<Fraction>> {
        if self.has_any_blocks() {
            return SizeSums::new(&self.bounds, *self.sets.start(), None)?.totals(settings);
        }
        let mut totals = vec![BigUint::ZERO; self.sets.clone().count()];
        let bytes = self.sets.clone().map(|set| self.bytes(set)).sum();
        self.by_recurrence(bytes, settings, |row, _, count| totals[row] += count)?;
        Ok(totals.into_iter().map(whole).collect())
    }

    /// By set, from the first: each number of blocks that occurs, ascending, with its count.
    pub fn by_blocks(&self, settings: &Settings) -> Result<Vec<Vec<(usize, Fraction)>>> {
        let mut rows = vec![Vec::new(); self.sets.clone().count()];
        let counts = |set: usize| self.blocks.clone().count().min(set / self.bounds.lo) as f64;
        let bytes = self.sets.clone().map(|set| counts(set) * self.bytes(set)).sum();
        self.by_recurrence(bytes, settings, |row, blocks, count| {
            rows[row].push((blocks, whole(count.clone())));
        })?;
        Ok(rows)
    }

    /// About what one count for this set takes.
    fn bytes(&self, set: usize) -> f64 {
        80.0 + bits_bound(set, 0, self.bounds.most) / 10.0
    }

    /// Hands `keep` a row, a number of blocks and a count that is not 0. It keeps so many bytes.
    fn by_recurrence(
        &self,
        bytes: f64,
        settings: &Settings,
        mut keep: impl FnMut(usize, usize, &BigUint),
    ) -> Result<()> {
        let mut cost = Cost::of(&self.bounds);
        cost.bytes += bytes;
        afford("this table of counts", &cost, settings.budget)?;
        settings.use_formula(Task::Count, Method::Recurrence, cost.steps)?;
        stirling::for_each(&self.bounds, &settings.progress, |set, blocks, count| {
            if self.sets.contains(&set) && self.blocks.contains(&blocks) && *count != BigUint::ZERO
            {
                keep(set - self.sets.start(), blocks, count);
            }
        });
        Ok(())
    }
}
