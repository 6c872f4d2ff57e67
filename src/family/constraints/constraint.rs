//! What every constraint has in common.

use smallvec::SmallVec;

use crate::family::Bounds;
use crate::support::error::{Error, Reason, Result};

/// What can be asked of any constraint without knowing which it is.
pub trait Constraint {
    /// True if it has nothing to say about any block.
    fn is_empty(&self) -> bool;

    /// A reason, if one is plain to see, why no partition within `bounds` passes.
    fn conflict(&self, bounds: &Bounds) -> Option<Reason>;

    /// Why the first block that fails does so. The labels are below `blocks`.
    fn broken_by(&self, labels: &[u32], blocks: usize) -> Option<Reason>;

    /// Adds numbers that two items share only if the constraint cannot tell them apart.
    fn mark_item(&self, members: &[usize], marks: &mut Vec<u64>);

    /// Adds numbers that two named groups share only if the constraint cannot tell them apart.
    fn mark_group(&self, group: usize, marks: &mut Vec<u64>);
}

/// Refuses a list that repeats an element, or has one outside the set.
pub fn check_members(what: &str, n: usize, members: &[usize]) -> Result<()> {
    let invalid = |element, text| {
        Err(Error::Invalid(Reason::about(&[element], format!("{what} names @{text}"))))
    };
    let mut sorted = SmallVec::<[usize; 8]>::from_slice(members);
    sorted.sort_unstable();
    match (sorted.last(), sorted.windows(2).find(|pair| pair[0] == pair[1])) {
        (Some(&last), _) if last >= n => invalid(last, ", which is not in the set"),
        (_, Some(pair)) => invalid(pair[0], " twice"),
        _ => Ok(()),
    }
}
