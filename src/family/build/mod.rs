//! From what a caller asks for to a validated family.

mod builder;
mod layout;

pub use builder::Builder;
