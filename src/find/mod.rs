//! Finds one partition, a good one, or rounds of them, by local search. The exact methods help
//! where they can: to show that there is nothing to find, or nothing better.

mod feasible;
mod fewest;
mod finder;
mod found;
mod improve;
mod rounds;
mod search;
mod stages;

pub use found::Found;
pub use search::Search;

#[cfg(test)]
mod tests;
