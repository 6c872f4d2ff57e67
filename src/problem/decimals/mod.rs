//! From exact decimals to the whole numbers that a [`Builder`](crate::Builder) and an
//! [`Aim`](crate::Aim) take.
//!
//! The `dpart` command and the Python package both use this, so the same numbers give the same family.
//! Numbers are kept in the finest unit that their total allows. If that would change one of the first
//! fifteen digits of a number, they are refused, unless most of them are floats.

mod decimal;
mod means;
mod mirrors;
mod numbers;
mod pairs;
mod values;

pub use decimal::Decimal;
pub(super) use decimal::Spelling;
pub(super) use means::scaled_with_means;
pub use mirrors::{Joined, Pair};
pub use numbers::{Ends, Numbers, Unfit};
pub use pairs::{PairList, Pairs};
pub use values::{COLUMN_ELEMENTS, LISTED_BLOCKS, ValueColumn, ValueList, Values};
