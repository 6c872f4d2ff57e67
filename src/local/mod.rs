//! Local search: the one part of dpart that is not exact.
//!
//! It moves and swaps items between blocks. A tabu search does so until no restriction is broken,
//! and annealing goes on from there to a better score. What either finds is a partition of the
//! family, but its failure proves nothing. The exact search uses it only as a shortcut.

mod anneal;
mod arrangement;
mod deal;
mod ledger;
mod meetings;
mod moves;
mod recombine;
mod round;
mod search;
mod stints;
mod symmetry;
mod tabu;

pub use anneal::Cooling;
pub use deal::{first_sizes, sizes_of_blocks};
pub use ledger::Scoring;
pub use search::LocalSearch;
pub use symmetry::Symmetry;

#[cfg(test)]
mod tests;
