//! Constraint weighting, for an aim under tight restrictions (Morris's breakout method, 1993).
//!
//! There nearly every move breaks something, so this search spends most of its time among broken
//! arrangements. It always makes the best move of one item. Where none is a gain, each restriction that
//! a block breaks gets a greater weight, until it is worth mending. The weights soon fade again.

mod gains;
mod lanes;
mod penalties;
mod search;

pub use search::suits_weighting;
