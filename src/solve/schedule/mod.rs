//! Decides which method works on a task, and for how long.
//!
//! Most tasks are NP-hard, and no one method is quick on all that people ask. So a task has a
//! [`Plan`], which lists its methods, and one [`Scheduler`] gives them turns that grow longer. This
//! is known as an *algorithm portfolio*. Work is counted in steps and never timed, so a result
//! does not depend on the machine or the threads.

mod plan;
mod scheduler;

pub use plan::{Plan, Row, Share, part_of_budget};
pub use scheduler::Scheduler;

#[cfg(test)]
mod tests;
