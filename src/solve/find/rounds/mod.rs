//! What only rounds need: bounds from counting, the schedules that have a symmetry or come from a
//! list, and a fair share of the odd size.

mod bounds;
mod covers;
mod obstacles;
mod orbits;
mod round_robin;
mod stints;

pub use bounds::fewest_repeats;
pub use covers::cover_rounds;
pub use obstacles::obstacle;
pub use orbits::OrbitSearch;
pub use round_robin::round_robin;
pub use stints::share_stints;
