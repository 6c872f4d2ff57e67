//! What every constraint has in common.

use crate::enumerate::Bounds;
use crate::support::error::Reason;

/// What can be asked of any constraint without knowing which it is.
pub trait Constraint {
    /// True if it has nothing to say about any block.
    fn is_empty(&self) -> bool;

    /// A reason, if one is plain to see, why no partition within `bounds` passes.
    fn conflict(&self, bounds: &Bounds) -> Option<Reason>;

    /// Whether every block passes. The labels are below `blocks`.
    fn hold_in(&self, labels: &[u32], blocks: usize) -> bool;
}

/// The members of each block, ascending. The labels are below `blocks`.
pub fn blocks_of(labels: &[u32], blocks: usize) -> Vec<Vec<usize>> {
    let mut members = vec![Vec::new(); blocks];
    for (element, &label) in labels.iter().enumerate() {
        members[label as usize].push(element);
    }
    members
}
