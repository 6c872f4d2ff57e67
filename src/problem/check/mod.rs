//! Holds a partition against a family: quickly for yes or no, or else for all that it breaks.

mod admission;
mod breach;
mod crossing;
mod faults;
mod restrictions;
mod rounds;

pub use breach::Breach;
