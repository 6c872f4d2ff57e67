//! From exact decimals to the whole numbers that a [`Builder`](crate::Builder) and an
//! [`Aim`](crate::Aim) take.
//!
//! The command and the Python package share this, so that the same numbers give the same family.
//! It is no part of the library's API, and may change in any release.

mod decimal;
mod means;
mod mirrors;
mod numbers;
mod pairs;
mod values;

pub use decimal::Decimal;
pub use means::scaled_with_means;
pub use mirrors::{Joined, Pair};
pub use numbers::{Ends, Numbers, Unfit};
pub use pairs::{PairList, Pairs};
pub use values::{COLUMN_ELEMENTS, LISTED_BLOCKS, ValueColumn, ValueList, Values};
