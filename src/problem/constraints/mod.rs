//! A *constraint* is a test that each block must pass, apart from that of its size. Each has one
//! file, which says whether a block passes, by how much it fails, which elements it cannot tell
//! apart, and what of an open block matters later.

mod all;
mod categories;
mod constraint;
mod graph;
mod listed;
mod measures;
mod pins;
mod rules;
mod wanted;

pub use all::Constraints;
pub use categories::{Categories, Test};
pub use constraint::Constraint;
use constraint::blocks_of;
pub use graph::Graph;
pub use listed::Listed;
pub use measures::{Mean, Measure, Measures};
pub use pins::{Pin, Pins};
pub use rules::{Role, Rules};
pub use wanted::{Counts, Wanted};
