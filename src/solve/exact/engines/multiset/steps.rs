//! Goes through the steps from one rest: each way to finish some equal blocks.

use num_bigint::BigUint;

use super::rest::Rest;
use super::takes::Takes;
use crate::solve::exact::shared::slots::{Slots, Stage};
use crate::support::integers::Binomials;

/// The steps of work for a term of a sum, and more for each value and each word of its count.
pub const TERM_STEPS: u64 = 120;
pub const VALUE_STEPS: u64 = 10;
pub const WORD_STEPS: u64 = 4;

/// The blocks are those of the last bundle, or new ones if no block is open.
pub struct Steps {
    pub rest: Rest,
    /// How many equal blocks the present step finishes.
    pub repeats: usize,
    takes: Takes,
}

impl Steps {
    pub fn new(rest: Rest) -> Self {
        Self { rest, repeats: 0, takes: Takes::none() }
    }

    /// Moves on to the next step, and returns what it leaves.
    pub fn next(&mut self, slots: &mut Slots) -> Option<Rest> {
        loop {
            while !self.takes.advance() {
                self.repeats += 1;
                self.takes = self.first_takes(slots)?;
            }
            let size = (self.held() + self.takes.size) as u64;
            if let Some(stage) = self.stage_after(size, slots) {
                return Some(self.leaves(stage));
            }
        }
    }

    fn stage_after(&self, size: u64, slots: &mut Slots) -> Option<Stage> {
        let mut stage = self.rest.stage;
        for _ in 0..self.repeats {
            let next = slots.after(stage, 0, size)?;
            // Where the number of blocks is free, a stage leads to itself.
            if next == stage {
                break;
            }
            stage = next;
        }
        Some(stage)
    }

    /// What each of the blocks has already.
    fn held(&self) -> usize {
        self.rest.open.last().map_or(0, |bundle| bundle.size)
    }

    /// `None` if there cannot be so many equal blocks, nor more.
    fn first_takes(&self, slots: &Slots) -> Option<Takes> {
        let (rest, repeats) = (&self.rest, self.repeats);
        let (most_repeats, cap) = match rest.open.last() {
            Some(bundle) => (bundle.blocks, bundle.cap),
            None => (rest.capped.max(rest.counts.first().copied().unwrap_or(0)), rest.new_cap),
        };
        let left = slots.at(rest.stage);
        if repeats > most_repeats {
            return None;
        }
        let most_others = left.blocks.most.checked_sub(repeats as u64)?;
        // The other blocks must be able to hold what these leave.
        let fewest_others = left.blocks.least.saturating_sub(repeats as u64);
        let unfinished = rest.unfinished() as u64;
        let least = unfinished.saturating_sub(most_others.saturating_mul(left.sizes.most));
        let most = unfinished.saturating_sub(fewest_others * left.sizes.least);
        let least = least.div_ceil(repeats as u64).max(left.sizes.least) as usize;
        let most = (most / repeats as u64).min(left.sizes.most) as usize;
        if most < least.max(self.held()) {
            return Some(Takes::none());
        }
        Some(Takes::new(rest, repeats, cap, least.saturating_sub(self.held()), most - self.held()))
    }

    fn leaves(&self, stage: Stage) -> Rest {
        let mut rest = Rest { stage, ..self.rest.clone() };
        rest.capped -= self.takes.taken[0] * self.repeats;
        for (count, taken) in rest.counts.iter_mut().zip(self.taken_of_values()) {
            *count -= taken * self.repeats;
        }
        if let Some(bundle) = rest.open.last_mut() {
            bundle.blocks -= self.repeats;
        }
        rest.tidied()
    }

    /// For each of the rest's `counts`.
    pub fn taken_of_values(&self) -> &[usize] {
        &self.takes.taken[1..]
    }

    /// The choices that the present step stands for, times the [starts](Rest::starts) that each
    /// is counted for.
    pub fn weight(&self, binomials: &mut Binomials) -> BigUint {
        let mut weight = BigUint::from(if self.rest.open.is_empty() { self.takes.size } else { 1 });
        let mut taken = self.taken_of_values();
        for alike in self.rest.counts.chunk_by(|a, b| a == b) {
            let (of_alike, later) = taken.split_at(alike.len());
            let mut among = alike.len();
            for run in of_alike.chunk_by(|a, b| a == b) {
                if run.len() < among {
                    weight *= binomials.get(among, run.len());
                }
                among -= run.len();
            }
            taken = later;
        }
        weight
    }
}
