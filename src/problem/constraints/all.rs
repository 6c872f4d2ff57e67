//! All the constraints of one family. They take memory in proportion to what was given, so a set of
//! any size has the same.

use std::sync::Arc;

use super::{Categories, Clusters, Constraint, Graph, Listed, Measures, Pins};
use crate::enumerate::Bounds;
use crate::support::error::Reason;

/// An engine takes this apart with a pattern that names every field. So a new constraint stops each
/// of them from compiling, until it says what it does about that constraint.
#[derive(Clone, Debug, Default)]
pub struct Constraints {
    pub clusters: Arc<Clusters>,
    pub categories: Arc<Categories>,
    pub measures: Measures,
    pub pins: Pins,
    pub graph: Graph,
    pub listed: Listed,
}

impl Constraints {
    fn each(&self) -> [&dyn Constraint; 6] {
        let Self { clusters, categories, measures, pins, graph, listed } = self;
        [&**clusters, &**categories, measures, pins, graph, listed]
    }

    /// Whether they only say who is together and who is apart.
    pub fn are_only_rules(&self) -> bool {
        let [_clusters, _categories, others @ ..] = self.each();
        others.iter().all(|one| one.is_empty()) && !self.categories.has_quotas()
    }
}

impl Constraint for Constraints {
    fn is_empty(&self) -> bool {
        self.each().iter().all(|one| one.is_empty())
    }

    /// This is the presolve: it takes about as long as to read the constraints.
    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        let both =
            |pair: [usize; 2]| Reason::about(&pair, "@ and @ must be both together and apart");
        let mut clusters = self.clusters.members.iter();
        clusters
            .find_map(|cluster| self.categories.why_not_joined(cluster, both))
            .or_else(|| self.each().iter().find_map(|one| one.conflict(bounds)))
    }

    fn hold_in(&self, labels: &[u32], blocks: usize) -> bool {
        self.each().iter().all(|one| one.hold_in(labels, blocks))
    }
}
