//! What sort of family it is. That is settled when it is built, and decides which methods apply.

use std::sync::Arc;

use super::{Best, Constraint, Constraints, Copies};

#[derive(Clone, Debug)]
pub enum Kind {
    /// Only the sizes and the number of blocks are restricted. The blocks may be named groups.
    Sizes,
    /// As `Sizes`, without groups, and some value has several copies.
    Multiset(Arc<Copies>),
    /// As `Sizes`, without groups, and no two blocks cross.
    Noncrossing,
    /// There are together or apart rules, and no other constraint.
    Rules,
    /// There are quotas, sums, means or pins, and perhaps rules.
    Contents,
    /// Blocks are connected in a graph, and there may be any other constraint.
    Connected,
    /// Only some blocks are allowed, and there may be any other constraint.
    Listed,
    /// It has been narrowed to the partitions that are best by its aim.
    Best(Arc<Best>),
}

impl Kind {
    /// For a set with no copies, whose blocks may cross.
    pub fn of(constraints: &Constraints) -> Self {
        if constraints.is_empty() {
            Self::Sizes
        } else if constraints.are_only_rules() {
            Self::Rules
        } else if !constraints.listed.is_empty() {
            Self::Listed
        } else if constraints.graph.is_empty() {
            Self::Contents
        } else {
            Self::Connected
        }
    }

    /// Whether it matters who is in a block, so that the size test cannot decide alone.
    #[inline]
    pub fn is_constrained(&self) -> bool {
        !matches!(self, Self::Sizes | Self::Multiset(_) | Self::Noncrossing)
    }

    pub fn copies(&self) -> Option<&Arc<Copies>> {
        if let Self::Multiset(copies) = self { Some(copies) } else { None }
    }

    pub fn best(&self) -> Option<&Best> {
        if let Self::Best(best) = self { Some(best) } else { None }
    }
}
