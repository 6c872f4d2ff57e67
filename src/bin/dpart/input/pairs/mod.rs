//! Files of pairs: lists, matrices, and the formats of programs for graphs.
//!
//! Each layout is a strict parser, which takes every row or declines. `decide` asks that the file
//! says which it has, or else that exactly one fits.

mod attributes;
mod decide;
mod dimacs;
mod file;
mod foreign;
mod headings;
mod lines;
mod list;
mod matrix;
mod matrix_market;
mod neighbours;
mod reading;
mod repeats;
mod titles;
mod triangle;

pub use file::PairFile;
pub use reading::{Meaning, PairRequest};
