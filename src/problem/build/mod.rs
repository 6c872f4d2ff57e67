//! From what a caller asks for to a validated family.

mod builder;
mod given;
mod layout;

pub use builder::Builder;
pub use given::{Given, Label, Restriction};
pub use layout::OwnSizes;
