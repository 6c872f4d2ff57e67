//! A *constraint* is a test that each block must pass, apart from that of its size. Each has one
//! file, which says whether a block passes, by how much it fails, and when it plainly cannot hold.

mod all;
mod categories;
mod clusters;
mod constraint;
mod graph;
mod listed;
mod measures;
mod pins;
mod wanted;

pub use all::Constraints;
pub use categories::{Categories, Test};
pub use clusters::Clusters;
pub use constraint::Constraint;
use constraint::blocks_of;
pub use graph::Graph;
pub use listed::Listed;
pub use measures::{Mean, Measure, Measures};
pub use pins::{Pin, Pins};
pub use wanted::{QuotaCounts, WantedContents, WantedMean, WantedNumbers, WantedSum};
