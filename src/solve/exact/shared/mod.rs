//! Parts that several engines are made of.

pub mod amount;
pub mod block;
pub mod candidates;
pub mod goal;
pub mod live;
pub mod masks;
pub mod pairs;
pub mod program;
pub mod set;
pub mod slots;
pub mod tally;
