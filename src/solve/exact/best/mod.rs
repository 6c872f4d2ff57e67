//! Proves a partition best, and finds all that tie with it.
//!
//! Each method bounds the score of every partition, and may come upon a better one as it does. They
//! share only the [incumbent](Incumbent).

mod by_prices;
mod by_subsets;
mod incumbent;
mod proof;
pub mod ties;

pub use proof::Proof;
