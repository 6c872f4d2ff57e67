//! The flags, and the grammar of their values. Nothing here reads a file.

pub mod args;
pub mod graph;
pub mod groups;
pub mod ranges;
pub mod strays;
pub mod values;
