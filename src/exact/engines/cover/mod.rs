//! Exact cover: makes partitions of the blocks in a list, within a budget of loss.

mod descent;
mod engine;
mod ties;
mod trie;

pub use engine::Cover;
pub use ties::BestCover;
