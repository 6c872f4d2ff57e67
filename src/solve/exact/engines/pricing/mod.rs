//! Prices for the items, whose total bounds the score of every partition.
//!
//! If no block scores more than its items cost, then no partition scores more than all items do.
//! What a block's score lacks is its *reduced cost*.

mod blocks;
mod columns;
mod prices;

pub use blocks::Pricer;
pub use columns::{ColumnGeneration, Reach};
pub use prices::Prices;
