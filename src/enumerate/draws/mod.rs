//! Exactly uniform draws where only sizes matter, by Nijenhuis and Wilf's recursive method: each
//! choice is weighted by its exact number of completions.
//!
//! These seeded draws are promised, so each step must take the same random numbers in every release.

mod gains;
mod next_size;
mod size_draws;

pub use gains::Gains;
pub use next_size::NextSize;
pub use size_draws::SizeDraws;
