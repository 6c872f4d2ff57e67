//! Counts and draws the partitions of a multiset.
//!
//! Equal blocks may repeat, so there is no first element to make a block around. Instead a step
//! takes j equal blocks at once. Summed over every such step, each partition is counted once for
//! each element that the step could have started from, and that number is divided out: |M|·P(M) is
//! the sum of |b|·P(M − j·b) over the blocks b and their repeats j.

mod estimate;
mod rest;
mod steps;
mod takes;

use std::sync::Arc;

use num_bigint::BigUint;

use crate::enumerate::BlockSizes;
use crate::problem::{Copies, Family};
use crate::solve::exact::shared::slots::Slots;
use crate::solve::state::Bundles;
use crate::support::integers::Binomials;
use crate::support::memo::Memo;
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};
use rest::Rest;
use steps::{Steps, TERM_STEPS, VALUE_STEPS, WORD_STEPS};

#[derive(Clone)]
pub struct MultisetCounter {
    family: Family,
    copies: Arc<Copies>,
    slots: Slots,
    /// Shared among clones until one adds to it. Draws add nothing to what their total has left.
    known: Arc<Memo<BigUint>>,
    binomials: Binomials,
    key: Vec<u32>,
}

/// A sum that is under way. They wait on a stack of their own, as there can be thousands.
struct Sum {
    steps: Steps,
    total: BigUint,
}

impl MultisetCounter {
    pub fn new(family: &Family, copies: &Arc<Copies>) -> Self {
        Self {
            copies: Arc::clone(copies),
            family: family.clone(),
            slots: Slots::new(family),
            known: Arc::default(),
            binomials: Binomials::default(),
            key: Vec::new(),
        }
    }

    /// Frees at least half of the memory for a new request.
    pub fn start_request(&mut self) {
        if self.known.exceeds(self.family.settings.budget.bytes / 4) {
            self.known = Arc::default();
        }
    }

    pub fn total(&mut self, work: &mut Work) -> Result<BigUint, NotDone> {
        self.count(Rest::of_all(&self.copies.counts, 0), work)
    }

    /// The partitions with so many blocks. The family must have no shape.
    pub fn with_blocks(&mut self, blocks: usize, work: &mut Work) -> Result<BigUint, NotDone> {
        let stage = self.slots.with_blocks(blocks);
        self.count(Rest::of_all(&self.copies.counts, stage), work)
    }

    pub fn completions(
        &mut self,
        bundles: &Bundles,
        sizes: &BlockSizes,
        work: &mut Work,
    ) -> Result<BigUint, NotDone> {
        let (added, removed) =
            rest::after_prefix(bundles, sizes, &self.family.sizes.bounds.sizes());
        let mut total = BigUint::ZERO;
        for rest in added {
            total += self.count(rest, work)?;
        }
        if let Some(rest) = removed {
            total -= self.count(rest, work)?;
        }
        Ok(total)
    }

    fn count(&mut self, rest: Rest, work: &mut Work) -> Result<BigUint, NotDone> {
        if let Some(count) = self.known_count(&rest) {
            return Ok(count);
        }
        let first_estimate = work.spent() + self.family.settings.budget.estimate_after();
        let mut is_estimated = !rest.is_whole(&self.family);
        let mut sums = vec![Sum { steps: Steps::new(rest), total: BigUint::ZERO }];
        let mut finished: Option<BigUint> = None;
        while let Some(sum) = sums.last_mut() {
            if let Some(count) = finished.take() {
                let values = sum.steps.rest.values() as u64;
                let cost = TERM_STEPS + VALUE_STEPS * values + WORD_STEPS * count.bits() / 64;
                if count != BigUint::ZERO {
                    sum.total += count * sum.steps.weight(&mut self.binomials);
                }
                work.spend(cost)?;
            }
            if let Some(rest) = sum.steps.next(&mut self.slots) {
                finished = self.known_count(&rest);
                if finished.is_none() {
                    sums.push(Sum { steps: Steps::new(rest), total: BigUint::ZERO });
                }
            } else if let Some(Sum { steps, total }) = sums.pop() {
                finished = Some(self.remember(&steps.rest, total / steps.rest.starts())?);
            }
            if !is_estimated && work.spent() > first_estimate {
                if estimate::is_hopeless(&self.family, &self.copies) {
                    return Err(NotDone::Hopeless);
                }
                is_estimated = true;
            }
        }
        Ok(finished.expect("the first sum has ended"))
    }

    fn known_count(&mut self, rest: &Rest) -> Option<BigUint> {
        if !rest.may_fit(&self.slots) {
            return Some(BigUint::ZERO);
        }
        if rest.starts() == 0 {
            return Some(1u32.into());
        }
        rest.write_key(&mut self.key);
        self.known.get(&self.key).cloned()
    }

    fn remember(&mut self, rest: &Rest, count: BigUint) -> Result<BigUint, NotDone> {
        // A list that grows holds twice its size for a moment.
        if self
            .known
            .exceeds((self.family.settings.budget.bytes / 2).saturating_sub(self.slots.bytes()))
        {
            return Err(NotDone::OutOfMemory);
        }
        rest.write_key(&mut self.key);
        Arc::make_mut(&mut self.known).insert(
            &self.key,
            count.clone(),
            16 + count.bits() as usize / 8,
        );
        Ok(count)
    }

    /// Nijenhuis and Wilf's method: takes each step with the chance of its term. The
    /// [total](Self::total) must be known, and not 0.
    pub fn draw(&mut self, random: &mut Random) -> Vec<u32> {
        let mut counts = self.copies.counts.clone();
        let mut rest = Rest::of_all(&counts, 0);
        let mut blocks = Vec::new();
        while rest.starts() > 0 {
            let count = self.known_count(&rest).expect("the total has counted it");
            let mut ticket = random.below_any(&(count * rest.starts()));
            let mut steps = Steps::new(rest);
            rest = loop {
                let next = steps.next(&mut self.slots).expect("the terms add up to the total");
                let count = self.known_count(&next).expect("the total has counted it");
                let term = count * steps.weight(&mut self.binomials);
                if ticket < term {
                    break next;
                }
                ticket -= term;
            };
            // The step stood for every choice among the values that have equally many copies.
            let mut values: Vec<usize> =
                (0..counts.len()).filter(|&value| counts[value] > 0).collect();
            random.shuffle(&mut values);
            values.sort_by_key(|&value| !counts[value]);
            let mut block = Vec::new();
            for (&value, &taken) in values.iter().zip(steps.taken_of_values()) {
                block.resize(block.len() + taken, value);
                counts[value] -= taken * steps.repeats;
            }
            blocks.resize(blocks.len() + steps.repeats, block);
        }
        self.copies.labels_of(blocks)
    }
}
