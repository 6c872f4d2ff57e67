//! What a caller can ask of a [`Family`](crate::Family). Each mode sends its work to the enumerator
//! if only sizes matter, and otherwise to the solvers.

mod best;
mod candidates;
mod clash;
mod count;
mod fewest;
mod list;
mod problem;
mod rank;
mod sample;
mod search;
mod table;
mod total;
mod weighted;

pub use clash::Clash;
pub use count::ShapeCounts;
pub use problem::Problem;
pub use rank::Ranker;
pub use sample::Sampler;
pub use search::Search;
pub use weighted::Weighted;
