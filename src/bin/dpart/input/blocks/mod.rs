//! The file of `--values` or `--factors`: a column with a number for every subset, or a list of blocks.

mod cells;
mod column;
mod file;
mod list;
mod numbers;
mod table;
mod value;

pub use file::ValuesFile;
pub use numbers::Purpose;
