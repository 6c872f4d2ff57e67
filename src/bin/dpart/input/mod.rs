//! What users hand over: files of names, tables, the elements they give, and partitions as text.

mod decode;
pub mod elements;
pub mod items;
pub mod partitions;
pub mod stream;
mod syntax;
mod table;
pub mod text;

/// Tells the user of a guess or an omission that is no error.
pub type Note<'a> = &'a dyn Fn(&str);
