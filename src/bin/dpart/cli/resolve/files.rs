//! The files of pairs that flags name. Each is read once, though it may give both the set and its
//! pairs.

use std::cell::RefCell;
use std::collections::HashMap;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::input::Note;
use crate::input::files::file::{Limits, Source, Text};
use crate::input::files::workbook::Sheet;
use crate::output::progress::Progress;

pub struct Files {
    pub sheet: Sheet,
    texts: RefCell<HashMap<PathBuf, Text>>,
}

impl Files {
    pub fn new(sheet: Option<String>) -> Self {
        Self { sheet: Sheet { name: sheet, ..Sheet::default() }, texts: RefCell::default() }
    }

    /// What dpart writes is UTF-8, whatever the encoding of the names that it read.
    fn source<'a>(&'a self, path: &'a Path) -> Source<'a> {
        Source { path, encoding: None, sheet: &self.sheet, limits: Limits::OF_PAIRS }
    }

    pub fn name(&self, path: &Path) -> String {
        self.source(path).name()
    }

    /// Runs `read` on the file's text, with the file's name before each of its notes and errors.
    pub fn with_pairs<T>(
        &self,
        path: &Path,
        progress: &Progress,
        read: impl FnOnce(&Text, Note) -> Result<T>,
    ) -> Result<T> {
        let note = |note: &str| progress.note(&format!("{}: {note}", self.name(path)));
        progress.start_reading(path);
        let known = self.texts.borrow_mut().remove(path);
        let text = known.map_or_else(|| self.source(path).text(&note), Ok)?;
        let outcome = read(&text, &note).with_context(|| self.name(path));
        self.texts.borrow_mut().insert(path.into(), text);
        outcome
    }

    /// Lets go of the texts, which can be large.
    pub fn forget(&self) {
        self.texts.take();
    }
}
