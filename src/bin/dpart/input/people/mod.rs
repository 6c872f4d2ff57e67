//! The names that users give, the set that they make, and the ways to pick from it.

pub mod doubts;
pub mod elements;
pub mod mentions;
pub mod names;
pub mod roster;
pub mod who;
