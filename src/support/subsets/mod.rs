//! Sums over all the partitions of a small set, by dynamic programming over its subsets.
//!
//! A set is a word, with a bit for each member. Nothing here knows of restrictions or aims: a
//! caller gives a number for each block. A table takes about 3ⁿ⁻¹/2 steps.

mod convolution;
mod draws;
mod kernel;
mod ranked;
mod semiring;
mod table;

pub use convolution::{Convolver, Subsets};
pub use draws::SubsetDraws;
pub use ranked::Sequences;
pub use semiring::{Greatest, Plain, Semiring, Tickets, Ties};
pub use table::{Chart, SubsetTable, Transition};

#[cfg(test)]
mod tests;
