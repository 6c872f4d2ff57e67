//! Local search: the one part of dpart that is not exact.
//!
//! It moves and swaps items between blocks. Tabu search does so until no restriction is broken, or in a
//! large set min-conflicts. Annealing and constraint weighting go on from there to a better score. What
//! any of them finds is a partition of the family, but its failure proves nothing. The exact search
//! uses it only as a shortcut.

mod anneal;
mod arrangement;
mod best;
mod clusters;
mod counts;
mod deal;
mod ledger;
mod meetings;
mod min_conflicts;
mod moves;
mod recombine;
mod round;
mod search;
mod stints;
mod symmetry;
mod tabu;
mod weighting;

pub use anneal::Cooling;
pub use clusters::Clustering;
pub use deal::{first_sizes, sizes_of_blocks};
pub use ledger::Ledger;
pub use search::LocalSearch;
pub use symmetry::Symmetry;
pub use weighting::suits_weighting;

#[cfg(test)]
mod tests;
