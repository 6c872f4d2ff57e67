//! Exact cover: makes partitions of given blocks, within a budget of loss.
//!
//! One search with a memo of the sets left to cover (Nishino and others, 2017) asks a *source*
//! which blocks can come next. `descent` has them from a trie, `choices` from a list, and `scan`
//! from a table of all subsets.

mod allowances;
mod any_width;
mod blocks;
mod choices;
mod descent;
mod engine;
mod floors;
mod places;
mod problem;
mod scan;
mod source;
mod sums;
mod trie;

pub use any_width::{AnyCover, Coverer};
pub use blocks::all_blocks;
pub use engine::Cover;
pub use places::ANY_LOSS;
