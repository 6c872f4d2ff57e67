//! The tests that each block must pass, apart from its size. Each has one file, which says whether
//! a block passes, by how much it fails, which elements it cannot tell apart, and what of an open
//! block matters later.

mod graph;
mod measures;
mod pins;
mod rules;

use std::sync::Arc;

use smallvec::SmallVec;

pub use graph::Graph;
pub use measures::{Mean, Measure, Measures};
pub use pins::{Pin, Pins};
pub use rules::{Role, Rules};

use super::Bounds;
use crate::support::error::{Error, Reason, Result};

/// An engine takes this apart with a pattern that names every field. So a new test stops each of
/// them from compiling, until it says what it does about that test.
#[derive(Debug, Default)]
pub struct BlockTests {
    pub rules: Arc<Rules>,
    pub measures: Measures,
    pub pins: Pins,
    pub graph: Graph,
}

/// What can be asked of any test without knowing which it is.
pub trait BlockTest {
    /// True if it has nothing to say about any block.
    fn is_empty(&self) -> bool;

    /// A reason, if one is plain to see, why no partition within `bounds` passes.
    fn conflict(&self, bounds: &Bounds) -> Option<Reason>;

    /// Why the first block that fails does so. The labels are below `blocks`.
    fn broken_by(&self, labels: &[u32], blocks: usize) -> Option<Reason>;

    /// Adds numbers that two items share only if the test cannot tell them apart.
    fn mark_item(&self, members: &[usize], marks: &mut Vec<u64>);

    /// The same for two named groups.
    fn mark_group(&self, group: usize, marks: &mut Vec<u64>);
}

impl BlockTests {
    fn each(&self) -> [&dyn BlockTest; 4] {
        let Self { rules, measures, pins, graph } = self;
        [&**rules, measures, pins, graph]
    }

    /// Whether seating, which knows of no other test, gives the whole answer.
    pub fn are_only_rules(&self) -> bool {
        let [_rules, others @ ..] = self.each();
        others.iter().all(|test| test.is_empty())
    }
}

impl BlockTest for BlockTests {
    fn is_empty(&self) -> bool {
        self.each().iter().all(|test| test.is_empty())
    }

    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        self.each().iter().find_map(|test| test.conflict(bounds))
    }

    fn broken_by(&self, labels: &[u32], blocks: usize) -> Option<Reason> {
        self.each().iter().find_map(|test| test.broken_by(labels, blocks))
    }

    fn mark_item(&self, members: &[usize], marks: &mut Vec<u64>) {
        self.each().iter().for_each(|test| test.mark_item(members, marks));
    }

    fn mark_group(&self, group: usize, marks: &mut Vec<u64>) {
        self.each().iter().for_each(|test| test.mark_group(group, marks));
    }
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
