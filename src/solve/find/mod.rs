//! Finds one partition, a good one, or rounds of them, by local search. The exact methods help
//! where they can: to show that there is nothing to find, or nothing better.

mod feasible;
mod finder;
mod found;
mod improve;
mod rounds;
mod stages;

pub use finder::Options;
pub use found::{Found, Standing};
pub use stages::find;

#[cfg(test)]
mod tests;
