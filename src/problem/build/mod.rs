//! From what a caller asks for to a validated family.

mod builder;
mod exact;
mod given;
mod layout;

pub use builder::Builder;
pub use given::{Given, Restriction, Tag};
pub use layout::OwnSizes;
