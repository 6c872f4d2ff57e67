//! What a prefix has placed so far: the sizes, seats, totals, bundles and pieces of its blocks.
//!
//! From these come the quick tests of whether it can be completed, and its *state*: all that its
//! completions depend on, which is the key of every memo.

mod bundles;
mod closing;
mod frontier;
mod loads;
mod overflow;
mod placement;
mod seating;

pub use bundles::{Bundles, ValueRun};
pub use frontier::{Advance, Frontier, FrontierElement};
pub use placement::Placement;
pub use seating::Seating;
