//! What users hand over: names, tables, pairs, values and partitions.
//!
//! A file becomes a grid of cells in `files`. That of `--items` is a `table`, whose names are the
//! [`Roster`](people::roster::Roster). [`Elements`](people::elements::Elements) are the roster less
//! those who are left out.
//!
//! No reader guesses. Input has one sensible meaning, or it raises one of the `doubts`, or it is an
//! error.

pub mod blocks;
pub mod doubts;
pub mod files;
pub mod history;
pub mod pairs;
pub mod partitions;
pub mod people;
pub mod splits;
pub mod syntax;
pub mod table;
pub mod text;
pub mod values;

#[cfg(test)]
mod tests;
