//! Local search: the one part of dpart that is not exact.
//!
//! It moves and swaps items between blocks. A repair does so until no restriction is
//! broken. Annealing and constraint weighting go on from there to a better score. What
//! any of them finds is a partition of the family, but its failure proves nothing. The exact search
//! uses it only as a shortcut.

mod anneal;
mod arrangement;
mod best;
mod clusters;
mod counts;
mod deal;
mod held;
mod ledger;
mod meetings;
mod moves;
mod odd_turns;
mod recombine;
mod regroup;
mod repair;
mod round;
mod search;
mod symmetry;
mod tabu;
mod weighting;

pub use anneal::Cooling;
pub use clusters::Clustering;
pub use deal::{first_sizes, sizes_of_blocks};
pub use ledger::Ledger;
pub use search::{LocalSearch, items_for, uses_tables};
pub use symmetry::Symmetry;
pub use weighting::suits_weighting;

#[cfg(test)]
mod tests;
