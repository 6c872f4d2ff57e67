//! The sizes that blocks may have, and how many blocks there may be.

mod bounds;
mod groups;
mod size_set;
mod span;
mod sums;

pub use bounds::{Bounds, Fit, span};
pub use groups::Groups;
pub use size_set::{SizeSet, Splits};
pub use span::Span;
pub use sums::{Run, Sums};
