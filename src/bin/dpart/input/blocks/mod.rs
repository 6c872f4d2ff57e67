//! The file of `--values`: a column with a number for every subset, or a list of blocks.

mod cells;
mod column;
mod file;
mod list;
mod table;
mod value;

pub use file::ValuesFile;
