//! The one way in which a restriction reaches the enumerator.

use num_bigint::BigUint;

use crate::support::error::Result;
use crate::support::run::{NotDone, Work};

/// Keeps track of a prefix, and says whether and in how many ways it can be completed.
pub trait Pruner: Send + Sync {
    /// The first label from `from` on that is worth trying for the next element.
    fn candidate(&self, from: usize) -> Option<usize>;

    /// Gives the next element a label that [`Self::candidate`] offered.
    fn place(&mut self, label: usize);

    /// Takes back the last label.
    fn undo(&mut self);

    /// The next label is at most this.
    fn open_blocks(&self) -> usize;

    /// A quick test, which every prefix of a partition passes.
    fn may_complete(&mut self, work: &mut Work) -> Result<bool, NotDone>;

    /// The exact test, for a prefix that has passed the quick one. It is asked once for each state.
    fn can_complete(&mut self, work: &mut Work) -> Result<bool, NotDone>;

    /// Writes a state that two prefixes share only if they have the same completions. Returns
    /// false instead if the prefix is quicker to go through again than to remember. A whole partition
    /// must have a state.
    fn state(&mut self, state: &mut Vec<u32>) -> bool;

    /// The number of completions. Counts share one budget until it is [renewed](Self::renew_budget).
    fn count(&mut self) -> Result<BigUint>;

    fn renew_budget(&mut self) {}

    fn boxed_clone(&self) -> Box<dyn Pruner>;
}

/// Most questions are answered from tables, so a pruner is brought up to date only when it is needed.
pub struct LazyPruner {
    pruner: Box<dyn Pruner>,
    placed: usize,
    /// So many of its labels are still those of the prefix.
    shared: usize,
}

impl LazyPruner {
    pub fn new(pruner: Box<dyn Pruner>) -> Self {
        Self { pruner, placed: 0, shared: 0 }
    }

    /// Must be told whenever the prefix changes after its first `length` labels.
    #[inline]
    pub fn keep(&mut self, length: usize) {
        self.shared = self.shared.min(length);
    }

    /// For a prefix that has nothing in common with the last, and whose counts get a full budget.
    pub fn start_request(&mut self) {
        self.keep(0);
        self.pruner.renew_budget();
    }

    /// The pruner, at this prefix.
    pub fn at(&mut self, labels: &[u32]) -> &mut dyn Pruner {
        (self.shared..self.placed).for_each(|_| self.pruner.undo());
        labels[self.shared..].iter().for_each(|&label| self.pruner.place(label as usize));
        (self.placed, self.shared) = (labels.len(), labels.len());
        &mut *self.pruner
    }
}

impl Clone for LazyPruner {
    fn clone(&self) -> Self {
        Self { pruner: self.pruner.boxed_clone(), ..*self }
    }
}
