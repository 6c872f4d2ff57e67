//! The stated limits. `docs/limits.md` is their page for users.
//!
//! Work is measured in steps, each a few nanoseconds at most, and never by the clock, so
//! that a request is served or refused alike on every machine.

use super::error::{Error, Reason, Result};

/// Elements of a set.
pub const ELEMENTS: usize = 1_000_000;
/// Elements that the rules may name, and elements of a set whose blocks' contents are restricted.
/// It bounds the depth of the recursions over clusters, and the width of a set of items.
pub const RULED_ELEMENTS: usize = 2_000;
/// Elements of a set whose allowed sizes have gaps. The size test is then a subset sum.
pub const GAP_ELEMENTS: usize = 25_000;
/// Elements of a multiset.
pub const MULTISET_ELEMENTS: usize = 2_000;
/// Named groups.
pub const GROUPS: usize = 2_000;
/// Rounds of one search.
pub const ROUNDS: usize = 1_000;
/// The sum of all weights. A few such sums must fit a word.
pub const TOTAL_WEIGHT: u64 = 4_000_000_000_000_000_000;
/// Elements when counting with a shape, or by shape.
pub const SHAPE_COUNT_ELEMENTS: usize = 100_000;
/// Elements when counting or sampling under rules.
pub const RULE_COUNT_ELEMENTS: usize = 2_000;
/// Elements when ranking.
pub const RANK_ELEMENTS: usize = 500;
/// Elements when ranking with a shape.
pub const SHAPE_RANK_ELEMENTS: usize = 200;

/// Estimated work of a count, or of the tables behind a sample.
pub const COUNT_STEPS: f64 = 1e11;
/// Estimated memory of the same.
pub const COUNT_BYTES: f64 = (1u64 << 30) as f64;

/// What one count, rank or sampler may take under rules and measures.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// For filling blocks.
    pub steps: u64,
    pub bytes: usize,
    /// For seating clusters. The draws that this serves are promised, so it must never fall.
    pub seating_steps: u64,
}

impl Budget {
    pub const FULL: Self =
        Self { steps: 40_000_000_000, bytes: 1 << 30, seating_steps: 2_000_000_000 };
    pub const QUICK: Self =
        Self { steps: 400_000_000, bytes: 64 << 20, seating_steps: 300_000_000 };
}

/// Memory for seating clusters.
pub const SEATING_BYTES: usize = 128 << 20;
/// Work of reaching a rank by stepping over lines, where ranking is refused.
pub const WALK_STEPS: u64 = 1_000_000_000;

/// Refuses `task` on a set of more than `limit` elements.
pub fn check_elements(task: &str, n: usize, limit: usize) -> Result<()> {
    if n <= limit {
        return Ok(());
    }
    let text = format!("{task} has a limit of {limit} elements, and this set has {n}");
    Err(Error::Limit(Reason::new(text)))
}

/// Refuses no named groups at all, and too many.
pub fn check_groups(groups: usize) -> Result<()> {
    match groups {
        0 => Err(Error::Invalid(Reason::new("there must be at least one group"))),
        1..=GROUPS => Ok(()),
        _ => Err(Error::Limit(Reason::new(format!(
            "there is a limit of {GROUPS} groups, and these are {groups}"
        )))),
    }
}
