//! What users hand over: files of names, tables, the elements they give, and partitions as text.
//!
//! A file's bytes become text (`decode`, `workbook`), and the text a [`Roster`](roster::Roster) of
//! names, which keeps the `table` that they came from. [`Elements`](elements::Elements) are the
//! roster less those who are left out, and flags pick among them with a `who`.

pub mod columns;
pub mod decimal;
mod decode;
pub mod doubts;
pub mod elements;
pub mod encoding;
pub mod file;
pub mod forms;
pub mod history;
pub mod mentions;
mod names;
pub mod numbers;
pub mod pairs;
pub mod partitions;
pub mod roster;
pub mod stream;
pub mod syntax;
pub mod table;
pub mod text;
pub mod who;
pub mod workbook;

/// Tells the user of a guess or an omission that is no error.
pub type Note<'a> = &'a dyn Fn(&str);

#[cfg(test)]
mod tests;
