//! The paper's own pruner, for a family in which only the sizes of the blocks matter.

use num_bigint::BigUint;

use super::formulas::FreeElements;
use super::{AllowedSizes, BlockSizes, Pruner};
use crate::support::error::Result;
use crate::support::memo::Memo;
use crate::support::run::{Method, NotDone, Settings, Task, Work};

/// What a remembered count takes, besides its digits.
const COUNT_BYTES: usize = 48;

#[derive(Clone)]
pub struct SizePruner {
    allowed: AllowedSizes,
    settings: Settings,
    labels: Vec<u32>,
    blocks: BlockSizes,
    /// Made for the first count. A listing needs none.
    formula: Option<FreeElements>,
    /// By state, with its blocks sorted: a count does not depend on which block is which.
    counts: Memo<BigUint>,
}

impl SizePruner {
    /// Some partition must have these sizes.
    pub fn new(allowed: &AllowedSizes, settings: &Settings) -> Self {
        Self {
            allowed: allowed.clone(),
            settings: settings.clone(),
            labels: Vec::new(),
            blocks: BlockSizes::new(allowed, allowed.classes()),
            formula: None,
            counts: Memo::default(),
        }
    }
}

impl Pruner for SizePruner {
    fn candidate(&self, from: usize) -> Option<usize> {
        self.blocks.candidate(from)
    }

    fn place(&mut self, label: usize) {
        self.blocks.add(label);
        self.labels.push(label as u32);
    }

    fn undo(&mut self) {
        self.blocks.remove(self.labels.pop().expect("only a placement is undone") as usize);
    }

    fn open_blocks(&self) -> usize {
        self.blocks.open()
    }

    fn may_complete(&mut self, _: &mut Work) -> Result<bool, NotDone> {
        Ok(self.blocks.can_complete())
    }

    /// The quick test is exact.
    fn can_complete(&mut self, _: &mut Work) -> Result<bool, NotDone> {
        Ok(true)
    }

    fn state(&mut self, state: &mut Vec<u32>) -> bool {
        state.clear();
        state.push(self.blocks.remaining() as u32);
        state.extend(self.blocks.keys());
        true
    }

    fn count(&mut self) -> Result<BigUint> {
        if !self.blocks.can_complete() {
            return Ok(BigUint::ZERO);
        }
        let (mut state, mut steps) = (Vec::new(), 0);
        self.state(&mut state);
        state[1..].sort_unstable();
        if let Some(count) = self.counts.get(&state) {
            return Ok(count.clone());
        }
        let Self { allowed, settings, .. } = self;
        settings.progress.report(None);
        let formula = match &mut self.formula {
            Some(formula) => formula,
            none => none.insert(FreeElements::new(allowed, &allowed.classes(), settings)?),
        };
        let count = formula.ways(&self.blocks, &mut steps);
        settings.use_formula(Task::Count, Method::Recursive, steps as f64)?;
        self.counts.keep_under(settings.budget.seating_bytes() / 2);
        self.counts.insert(&state, count.clone(), COUNT_BYTES + count.bits() as usize / 8);
        Ok(count)
    }

    fn boxed_clone(&self) -> Box<dyn Pruner> {
        Box::new(self.clone())
    }
}
