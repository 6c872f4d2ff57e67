//! Counts by formula, where only sizes and the number of blocks matter. `docs/counting.md` explains
//! the methods.

mod field;
mod free_elements;
mod new_blocks;
pub mod noncrossing;
mod open_blocks;
mod powers;
mod residues;
mod series;
mod shape_order;
pub mod shapes;
mod stirling;
pub mod totals;

pub use free_elements::FreeElements;
pub use new_blocks::NewBlockCounts;
pub use open_blocks::OpenBlocks;
pub use shape_order::Shapes;
pub use shapes::ShapeCompletions;

#[cfg(test)]
mod tests;
