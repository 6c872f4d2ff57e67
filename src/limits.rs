//! The stated limits. `docs/limits.md` is their page for users.
//!
//! Work is measured in steps, each a few nanoseconds at most, and never by the clock, so
//! that a request is served or refused alike on every machine.

use crate::error::{Error, Reason, Result};

/// Elements of a set.
pub const ELEMENTS: usize = 1_000_000;
/// Elements that the rules may name. It bounds the depth of the recursions over groups.
pub const RULED_ELEMENTS: usize = 2_000;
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
/// Work of one count or rank under rules.
pub const RULE_STEPS: u64 = 2_000_000_000;
/// Memory of the same.
pub const RULE_BYTES: usize = 128 << 20;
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
