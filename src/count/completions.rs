//! The number of completions of a prefix: the one function under ranks, jumps and samples.

use std::sync::Arc;

use num_bigint::BigUint;

use super::open_blocks::OpenBlocks;
use super::shapes::ShapeCompletions;
use crate::error::{Error, Reason, Result};
use crate::family::{Family, ProgressCallback};
use crate::limits;
use crate::memo::Memo;
use crate::search::Seating;

/// Seats the pending groups in every way, then counts how the free elements fill in.
#[derive(Clone)]
pub struct Completions {
    pub free_elements: FreeElements,
    /// Shared among clones until one adds to it. Draws add nothing to what their total has left.
    known: Arc<Memo<BigUint>>,
    state: Vec<u32>,
    progress: ProgressCallback,
    /// Work since the budget was last renewed.
    steps: u64,
}

/// What counts the placements of free elements.
#[derive(Clone)]
pub enum FreeElements {
    Bounds(OpenBlocks),
    Shape(ShapeCompletions),
}

impl Completions {
    pub fn new(family: &Family) -> Result<Self> {
        if !family.rules.is_empty() {
            let task = "counting or sampling under rules";
            limits::check_elements(task, family.elements(), limits::RULE_COUNT_ELEMENTS)?;
        }
        let free_elements = match &family.shape {
            Some(shape) => FreeElements::Shape(ShapeCompletions::new(shape.clone())),
            None => FreeElements::Bounds(OpenBlocks::new(&family.bounds, &family.progress)?),
        };
        Ok(Self {
            free_elements,
            known: Arc::default(),
            state: Vec::new(),
            progress: family.progress.clone(),
            steps: 0,
        })
    }

    /// Starts a new request with a full budget of work, and at least half that of memory.
    pub fn renew_budget(&mut self) {
        self.steps = 0;
        if self.known.bytes() > limits::RULE_BYTES / 2 {
            self.known = Arc::default();
        }
    }

    /// Leaves the seating as it was.
    pub fn of(&mut self, seating: &mut Seating) -> Result<BigUint> {
        if !seating.sizes.can_complete() {
            return Ok(BigUint::ZERO);
        }
        seating.unordered_state(&mut self.state);
        self.steps += 120 + 8 * self.state.len() as u64;
        if let Some(count) = self.known.get(&self.state) {
            return Ok(count.clone());
        }
        if !seating.rules.is_empty() {
            self.check_budget()?;
        }
        self.progress.report(None);
        let state = self.state.clone();
        let next = seating.pending().next();
        let count = match next {
            Some(group) => self.of_each_seat(seating, group)?,
            None => self.of_free_elements(seating),
        };
        Arc::make_mut(&mut self.known).insert(&state, count.clone(), count.bits() as usize / 8);
        Ok(count)
    }

    /// The completions in which `group` sits in `block`.
    pub fn with_seat(
        &mut self,
        seating: &mut Seating,
        group: usize,
        block: usize,
    ) -> Result<BigUint> {
        seating.seat(group, block);
        let count = self.of(seating);
        seating.unseat(group);
        count
    }

    fn of_each_seat(&mut self, seating: &mut Seating, group: usize) -> Result<BigUint> {
        let (mut count, mut from) = (BigUint::ZERO, 0);
        while let Some(block) = seating.candidate(group, from) {
            count += self.with_seat(seating, group, block)?;
            from = block + 1;
        }
        Ok(count)
    }

    fn of_free_elements(&mut self, seating: &Seating) -> BigUint {
        let mut open: Vec<u32> = seating.sizes.classes().collect();
        open.sort_unstable();
        let r = seating.sizes.remaining();
        match &mut self.free_elements {
            FreeElements::Bounds(blocks) => blocks.ways(&open, open.len(), r, &mut self.steps),
            FreeElements::Shape(shape) => shape.ways(&open, r, &mut self.steps),
        }
    }

    fn check_budget(&self) -> Result<()> {
        let budget = if self.steps > limits::RULE_STEPS {
            format!("{:.0e} steps", limits::RULE_STEPS)
        } else if self.known.bytes() > limits::RULE_BYTES {
            format!("{} MiB", limits::RULE_BYTES >> 20)
        } else {
            return Ok(());
        };
        Err(Error::Limit(Reason::new(format!(
            "these rules are too dense to count, rank or sample within the limit of {budget}; \
             listing from the start still works"
        ))))
    }
}
