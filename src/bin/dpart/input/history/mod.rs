//! Who has met before: as dpart has printed it in lines or tables, or as a file of pairs.

mod lines;
mod reader;
mod saved;
mod strangers;
mod table;

pub use reader::{History, HistoryReader, PastRound};
pub use saved::Columns;
pub use table::ABSENT;
