//! Partitions as bytes.
//!
//! [`Style`] says what a line looks like and writes one the plain way. [`Listing`] is the
//! tuned way: it joins the text of a prefix (`head`) to remembered endings (`tails`)
//! with wide stores (`kernel`). `visit` hands out labels and `masks` from the same tables.

mod cursor;
mod head;
mod kernel;
mod listing;
mod marks;
mod masks;
mod names;
mod short;
mod style;
mod tails;
mod text;
mod visit;

pub use listing::{Lines, Listing, kernel};
pub use style::{Format, Style};
pub use visit::Partitions;

#[cfg(test)]
mod tests;
