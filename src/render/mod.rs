//! Partitions as bytes.
//!
//! [`Style`] says what a line looks like and writes one the plain way. [`Listing`] is the
//! tuned way: it joins the text of a prefix (`head`) to remembered endings (`tails`)
//! with wide stores (`kernel`).

mod head;
mod kernel;
mod listing;
mod style;
mod tails;

pub use listing::{Lines, Listing};
pub use style::{Format, Style};

#[cfg(test)]
mod tests;
