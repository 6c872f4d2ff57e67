//! The moves from an arrangement, and what each costs: an item goes to another block, or two swap.
//! Where blocks are connected, an item joins only a block that it is next to.

mod all;
mod choice;
mod one;
mod sample;
mod scan;

pub use choice::Moves;
pub use one::{Move, MoveFilter, Spot};
