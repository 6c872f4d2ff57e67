//! Sums over all the partitions of a small set, by dynamic programming over its subsets.
//!
//! A set is a word, with a bit for each member. Nothing here knows of restrictions or aims: a caller
//! gives a number for each block. `docs/counting.md` explains the method.

mod convolution;
mod draws;
mod kernel;
mod semiring;
mod table;

pub use convolution::{Convolver, Subsets};
pub use draws::Draws;
pub use semiring::{Greatest, Plain, Semiring, Tickets, Ties};
pub use table::{Chart, Move, SubsetTable};

#[cfg(test)]
mod tests;
