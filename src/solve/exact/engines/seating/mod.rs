//! Seats the ruled clusters one by one, and leaves the free elements to the formulas.
//!
//! **Add nothing here.** The seeded draws that this serves are promised, step by step. It knows of
//! sizes and rules only, so a count or a draw needs a family whose tests
//! [are only rules](crate::problem::Constraints::are_only_rules).

mod completions;
mod draw;
mod seats;

pub use completions::SeatingCounts;
pub use draw::Seated;
pub use seats::SeatSearch;
