//! What only rounds need: bounds from counting, the schedules that have a symmetry or come from a
//! list, and a fair share of the odd size.

mod bounds;
mod covers;
mod obstacles;
mod odd_turns;
mod orbits;

pub use bounds::fewest_repeats;
pub use covers::cover_rounds;
pub use obstacles::obstacle;
pub use odd_turns::share_odd_turns;
pub use orbits::OrbitSearch;
