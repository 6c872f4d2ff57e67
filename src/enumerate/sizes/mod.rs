//! The sizes that blocks may have, and how many blocks there may be.

mod allowed;
mod blocks;
mod bounds;
mod classes;
mod groups;
mod size_set;
mod span;
mod sums;

pub use allowed::AllowedSizes;
pub use blocks::BlockSizes;
pub use bounds::{Bounds, Fit, span};
pub use classes::Classes;
pub use groups::Groups;
pub use size_set::{SizeSet, Splits};
pub use span::Span;
pub use sums::{SumRun, Sums};
