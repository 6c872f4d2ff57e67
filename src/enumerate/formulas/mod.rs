//! Counts by formula, where only sizes and the number of blocks matter.
//!
//! All results are exact. Floats only estimate costs, and bound a count at its saddle point to say
//! how many primes it needs.

pub mod cost;
pub mod field;
mod free_elements;
mod new_blocks;
pub mod noncrossing;
mod open_blocks;
mod powers;
pub mod residues;
mod scale;
mod series;
mod shape_order;
pub mod shapes;
mod stirling;
mod sums;
mod table;
pub mod totals;

pub use cost::Cost;
pub use free_elements::FreeElements;
pub use new_blocks::NewBlockCounts;
pub use open_blocks::OpenBlocks;
pub use scale::{FactorsOfSize, Scale};
pub use shape_order::Shapes;
pub use shapes::ShapeCompletions;
pub use sums::SizeSums;
pub use table::CountTable;

#[cfg(test)]
mod tests;
