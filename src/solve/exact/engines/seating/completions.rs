//! The completions of a prefix by seating its clusters, and counting how the other elements fill
//! in.

use std::sync::Arc;

use num_bigint::BigUint;

use crate::enumerate::formulas::FreeElements;
use crate::problem::Family;
use crate::solve::state::Seating;
use crate::support::error::Error;
use crate::support::limits;
use crate::support::memo::Memo;
use crate::support::run::{NotDone, ProgressCallback, Work};

/// What a state is charged, with some for each of its words. These decide which draws seating
/// serves, and so they must never rise.
const STATE_STEPS: u64 = 120;
const WORD_STEPS: u64 = 8;
const STATE_BYTES: usize = 48;

/// Seats the pending clusters in every way, then counts how the free elements fill in.
#[derive(Clone)]
pub struct SeatingCounts {
    pub free_elements: FreeElements,
    /// Shared among clones until one adds to it. Draws add nothing to what their total has left.
    known: Arc<Memo<BigUint>>,
    state: Vec<u32>,
    progress: ProgressCallback,
    /// Work since the budget was last renewed.
    steps: u64,
    budget: u64,
    most_bytes: usize,
    end_of_turn: u64,
}

impl SeatingCounts {
    pub fn new(family: &Family) -> Result<Self, Error> {
        assert!(
            family.constraints.are_only_rules(),
            "seating would pass over the other constraints"
        );
        let task = "counting or sampling under rules";
        limits::check_elements(task, family.elements(), limits::RULE_COUNT_ELEMENTS)?;
        Ok(Self {
            free_elements: FreeElements::new(&family.sizes, &family.classes(), &family.settings)?,
            known: Arc::default(),
            state: Vec::new(),
            progress: family.settings.progress.clone(),
            steps: 0,
            budget: family.settings.budget.seating_steps,
            most_bytes: family.settings.budget.seating_bytes(),
            end_of_turn: u64::MAX,
        })
    }

    /// Starts a new request with a full budget of work, and at least half that of memory.
    pub fn start_request(&mut self) {
        self.steps = 0;
        if self.known.exceeds(self.most_bytes / 2) {
            self.known = Arc::default();
        }
    }

    /// Leaves the seating as it was.
    pub fn of(&mut self, seating: &mut Seating) -> Result<BigUint, NotDone> {
        if !seating.sizes.can_complete() {
            return Ok(BigUint::ZERO);
        }
        seating.unordered_state(&mut self.state);
        self.steps += STATE_STEPS + WORD_STEPS * self.state.len() as u64;
        if let Some(count) = self.known.get(&self.state) {
            return Ok(count.clone());
        }
        if self.is_used_up() || self.steps > self.end_of_turn {
            return Err(NotDone::OutOfSteps);
        }
        self.progress.report(None);
        let state = self.state.clone();
        let next = seating.pending().next();
        let count = match next {
            Some(cluster) => self.of_each_seat(seating, cluster)?,
            None => self.free_elements.ways(&seating.sizes, &mut self.steps),
        };
        Arc::make_mut(&mut self.known).insert(
            &state,
            count.clone(),
            STATE_BYTES + count.bits() as usize / 8,
        );
        Ok(count)
    }

    /// The completions in which `cluster` sits in `block`.
    pub fn with_seat(
        &mut self,
        seating: &mut Seating,
        cluster: usize,
        block: usize,
    ) -> Result<BigUint, NotDone> {
        seating.seat(cluster, block);
        let count = self.of(seating);
        seating.unseat(cluster);
        count
    }

    fn of_each_seat(&mut self, seating: &mut Seating, cluster: usize) -> Result<BigUint, NotDone> {
        let (mut count, mut from) = (BigUint::ZERO, 0);
        while let Some(block) = seating.candidate(cluster, from) {
            count += self.with_seat(seating, cluster, block)?;
            from = block + 1;
        }
        Ok(count)
    }

    fn is_used_up(&self) -> bool {
        self.steps > self.budget || self.known.exceeds(self.most_bytes)
    }

    /// As [`Self::of`], within a turn. The budget that decides which draws are promised is its own.
    pub fn count(&mut self, seating: &mut Seating, work: &mut Work) -> Result<BigUint, NotDone> {
        let before = self.steps;
        self.end_of_turn = before.saturating_add(work.left());
        let count = self.of(seating);
        self.end_of_turn = u64::MAX;
        work.charge(self.steps - before);
        if count.is_ok() {
            count
        } else if self.is_used_up() {
            Err(if self.steps > self.budget { NotDone::OverBudget } else { NotDone::OutOfMemory })
        } else {
            // The next turn goes down the same path again, which must not cost the budget twice.
            self.steps -= (self.steps - before) / 16;
            count
        }
    }
}
