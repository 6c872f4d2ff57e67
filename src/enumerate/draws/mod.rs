//! Exactly uniform draws where only sizes matter, by Nijenhuis and Wilf's recursive method: each
//! choice is weighted by its exact number of completions. A set that is too large for those counts has a
//! Boltzmann sampler.
//!
//! The seeded draws of the recursive method are promised, so each of its steps must take the same random
//! numbers in every release.

mod boltzmann;
mod chance;
mod gains;
mod lottery;
mod next_size;
mod size_draws;

pub use gains::Gains;
pub use next_size::NextSize;
pub use size_draws::SizeDraws;
