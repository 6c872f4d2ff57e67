//! From the bytes of a file to its text, and to a grid of cells.

pub mod delimited;
pub mod file;
pub mod grid;
pub mod limits;
pub mod separator;
pub mod stream;
pub mod workbook;
