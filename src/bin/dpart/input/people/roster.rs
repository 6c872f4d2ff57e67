//! All the names that were given, with where they came from. Each is an *entry*.

use std::cell::OnceCell;

use super::names::Names;
use crate::input::files::table::Table;
use crate::input::text::{folded, is_number};

pub struct Roster {
    pub names: Names,
    /// Each entry's line, if they came from a file.
    lines: Option<Vec<u32>>,
    /// Has a row for each entry.
    pub table: Option<Table>,
    /// Some name is a number, so a number could mean two things and is read as a name.
    pub has_numeric_name: bool,
    /// Made when a name is first not found as it was typed.
    folded: OnceCell<Names>,
}

impl Roster {
    pub fn of_arguments(names: &[String]) -> Self {
        Self::new(names.iter().collect(), None, None)
    }

    pub fn of_table((table, names): (Table, Names)) -> Self {
        let lines = (0..names.len()).map(|entry| table.row(entry).line).collect();
        Self::new(names, Some(lines), Some(table))
    }

    pub fn new(names: Names, lines: Option<Vec<u32>>, table: Option<Table>) -> Self {
        let has_numeric_name = names.iter().any(is_number);
        Self { names, lines, table, has_numeric_name, folded: OnceCell::new() }
    }

    pub fn line(&self, entry: usize) -> Option<u32> {
        Some(self.lines.as_ref()?[entry])
    }

    /// The entries whose names differ from `word` only in ways that [`folded`] ignores.
    pub fn alike(&self, word: &str) -> &[u32] {
        let fold = |name| folded(name).collect::<String>();
        self.folded.get_or_init(|| self.names.iter().map(fold).collect()).places(&fold(word))
    }
}
