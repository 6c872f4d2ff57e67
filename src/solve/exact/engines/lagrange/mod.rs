//! Lagrangian relaxation with branch and bound, for a score that depends only on who is in which
//! group. This is the *generalised assignment problem*.
//!
//! It drops the demand that each item is in exactly one group, and charges a price for the item in
//! its place. Each group then takes its own best block, under all its restrictions. The prices and
//! the profits of those blocks add up to a bound, which is mostly within a point of the best score.

mod blocks;
mod node;
mod tree;

pub use tree::BranchAndBound;
