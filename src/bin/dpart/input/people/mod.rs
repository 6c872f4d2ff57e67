//! The names that users give, the set that they make, and the ways to pick from it.

pub mod elements;
pub mod mentioned;
pub mod mentions;
pub mod names;
pub mod roster;
pub mod suspects;
pub mod who;
