//! Whether a prefix can be completed, in how many ways, and which partitions are best. Every answer
//! is exact.
//!
//! Each file here is one task. It has the scheduler give turns to the methods in `engines/`.

mod best;
mod candidates;
mod count;
mod count_blocks;
mod decide;
mod engines;
mod exists;
mod extremes;
mod gap;
mod refusal;
mod shared;
mod total;
mod weigh;

pub use best::{Proof, ties};
pub use candidates::{candidate_blocks, count_candidates};
pub use count::Counter;
pub use count_blocks::BlockCounter;
pub use decide::{Question, Solver};
pub use engines::dense::Extent;
pub use engines::diagram::Paths;
pub use engines::flow;
pub use engines::multiset::MultisetCounter;
pub use engines::seating::Seated;
pub use exists::ExactSearch;
pub use extremes::{Extreme, Reached, find_extreme};
pub use gap::{Bisection, find_windows, find_windows_within_budget};
pub use refusal::too_hard;
pub use shared::pairs::PairAmounts;
pub use total::totals_by_blocks;
pub use weigh::{Weighing, Weights};

#[cfg(test)]
mod tests;
