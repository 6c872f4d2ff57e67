//! Whether a prefix can be completed, and in how many ways. Every answer is exact.
//!
//! The [`Solver`] asks whether and the [`Counter`] how many. Each gives turns to the methods in the
//! folders below, as no one method is quick on all that people ask.

mod balance;
mod best;
mod block_counter;
mod counter;
mod extremes;
mod fill;
mod goal;
mod multiset;
mod program;
mod seating;
mod slots;
mod solver;
mod sweep;
mod tally;

pub use balance::{find_windows, find_windows_within_budget};
pub use best::{BestCover, Unproved, prove};
pub use block_counter::BlockCounter;
pub use counter::Counter;
pub use extremes::{Extreme, find_extreme};
pub use multiset::MultisetCounter;
pub use seating::Seated;
pub use solver::{Solver, has_partition, some_partition};

use crate::family::{BlockTest, Family};
use crate::support::error::Error;

pub fn too_dense(family: &Family, task: &str) -> Error {
    let cause = if family.tests.graph.is_empty() {
        "these restrictions are too dense"
    } else {
        "this graph is too wide, with these restrictions,"
    };
    Error::over_budget(format!("{cause} to {task} within the limit of {}", family.budget))
}

#[cfg(test)]
mod tests;
