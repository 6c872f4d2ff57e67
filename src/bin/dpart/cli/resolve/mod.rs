//! From the flags to the set, its restrictions and its aim, with every name and file resolved.

mod aims;
pub mod files;
pub mod graph;
pub mod groups_file;
mod past;
mod pins;
pub mod restrictions;
pub mod set;
pub mod sizes;
mod splits;
mod squares;
mod totals;
