//! Parts that several engines are made of.

pub mod block;
pub mod goal;
pub mod masks;
pub mod program;
pub mod set;
pub mod slots;
pub mod tally;
