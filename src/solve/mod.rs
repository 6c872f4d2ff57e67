//! The solvers, for every restriction and aim that sizes do not settle.
//!
//! A task has a plan, which lists its methods, and a scheduler gives those their turns.

// Each folder uses only those in the paragraphs above its own.
mod schedule;
mod transport;

pub mod plans;
pub mod state;

mod local;

pub mod exact;

pub mod find;
mod pruner;
pub mod sample;

pub use pruner::SolvingPruner;
