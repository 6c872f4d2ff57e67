//! All the constraints of one family.

use std::sync::Arc;

use super::{Categories, Constraint, Graph, Listed, Measures, Pins, Rules};
use crate::enumerate::Bounds;
use crate::support::error::Reason;

/// An engine takes this apart with a pattern that names every field. So a new constraint stops each
/// of them from compiling, until it says what it does about that constraint.
#[derive(Clone, Debug, Default)]
pub struct Constraints {
    pub rules: Arc<Rules>,
    pub measures: Measures,
    pub pins: Pins,
    pub graph: Graph,
    pub listed: Listed,
    /// Only a large set has any, and no exact method takes one.
    pub categories: Arc<Categories>,
}

impl Constraints {
    fn each(&self) -> [&dyn Constraint; 6] {
        let Self { rules, measures, pins, graph, listed, categories } = self;
        [&**rules, measures, pins, graph, listed, &**categories]
    }

    /// Whether seating, which knows of no other constraint, gives the whole answer.
    pub fn are_only_rules(&self) -> bool {
        let [_rules, others @ ..] = self.each();
        others.iter().all(|one| one.is_empty())
    }
}

impl Constraint for Constraints {
    fn is_empty(&self) -> bool {
        self.each().iter().all(|one| one.is_empty())
    }

    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        self.each().iter().find_map(|one| one.conflict(bounds))
    }

    fn hold_in(&self, labels: &[u32], blocks: usize) -> bool {
        self.each().iter().all(|one| one.hold_in(labels, blocks))
    }

    fn mark_item(&self, members: &[usize], marks: &mut Vec<u64>) {
        self.each().iter().for_each(|one| one.mark_item(members, marks));
    }

    fn mark_group(&self, group: usize, marks: &mut Vec<u64>) {
        self.each().iter().for_each(|one| one.mark_group(group, marks));
    }
}
