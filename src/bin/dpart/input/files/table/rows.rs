//! Splits text into rows and cells by RFC 4180, and tells where the text breaks it.
//!
//! CSV crates forgive a stray quote in silence, and that is how rows get lost. Nothing is
//! stored here: a row is a slice of the text, and its cells are found when they are asked for.

use std::borrow::Cow;

use crate::failure::quoted;
use crate::input::text::{is_invisible, trim};

#[derive(Clone, Copy)]
pub struct Row<'a> {
    pub line: u32,
    /// Where its text starts in the table's.
    pub offset: usize,
    pub text: &'a str,
    pub separator: char,
    /// A row of empty cells, or a blank line, comes just before it.
    pub follows_gap: bool,
}

#[derive(Clone, Copy)]
pub struct Cell<'a> {
    /// As it stands in the file.
    pub raw: &'a str,
    pub quoting: Quoting,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Quoting {
    /// No quote opens the cell. Any inside it, as in `5'10"`, are text.
    Bare,
    Quoted,
    /// Text follows the closing quote, as in `"Bud" Lee`, so the quotes are text too.
    Stray,
    /// The quote does not end where a cell does, and would swallow the lines after it.
    Unclosed,
}

/// What is known of a table's text from where it came.
#[derive(Clone, Copy)]
pub struct Origin {
    pub separator: Option<char>,
    pub first_line: u32,
    /// Its lines are the rows of a sheet, so a line break inside a cell does not count.
    pub is_sheet: bool,
}

impl Origin {
    pub const TEXT: Self = Self { separator: None, first_line: 1, is_sheet: false };
}

/// The rows with something in them, from `offset` on.
pub fn rows(
    text: &str,
    mut offset: usize,
    origin: Origin,
    separator: char,
) -> impl Iterator<Item = Row<'_>> {
    let mut line = origin.first_line;
    std::iter::from_fn(move || {
        let mut follows_gap = false;
        while offset < text.len() {
            let own = first_row(&text[offset..], separator);
            let row = Row { line, offset, text: own, separator, follows_gap };
            offset += own.len() + 1;
            line += 1 + if origin.is_sheet { 0 } else { own.matches('\n').count() as u32 };
            if row.cells().any(|cell| !cell.is_blank()) {
                return Some(row);
            }
            follows_gap = true;
        }
        None
    })
}

pub fn first_row(text: &str, separator: char) -> &str {
    let mut end = 0;
    loop {
        end += first_cell(&text[end..], separator).raw.len();
        if !text[end..].starts_with(separator) {
            return &text[..end];
        }
        end += separator.len_utf8();
    }
}

fn first_cell(text: &str, separator: char) -> Cell<'_> {
    let ends_cell = |c: char| c == separator || c == '\n';
    let end_from = |from: usize| text[from..].find(ends_cell).map_or(text.len(), |end| from + end);
    let bare = || Cell { raw: &text[..end_from(0)], quoting: Quoting::Bare };
    let unpadded = text.trim_start_matches(|c| is_invisible(c) && !ends_cell(c));
    if !unpadded.starts_with('"') {
        return bare();
    }
    let open = text.len() - unpadded.len();
    let cell = match closing_quote(text, open) {
        None => Cell { raw: text, quoting: Quoting::Unclosed },
        Some(close) => {
            let raw = &text[..end_from(close + 1)];
            let quoting = match (trim(&raw[close + 1..]), raw.contains('\n')) {
                ("", _) => Quoting::Quoted,
                (_, false) => Quoting::Stray,
                (_, true) => Quoting::Unclosed,
            };
            Cell { raw, quoting }
        }
    };
    // People type `1, "Lee, Ann"`. Only so plain a use makes a quote after a space count.
    let is_plain = cell.quoting == Quoting::Quoted && !cell.raw.contains('\n');
    if open == 0 || is_plain { cell } else { bare() }
}

/// The first quote after `open` that is not doubled.
fn closing_quote(text: &str, open: usize) -> Option<usize> {
    let mut from = open + 1;
    loop {
        let quote = from + text[from..].find('"')?;
        if !text[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}

impl<'a> Row<'a> {
    pub fn cells(&self) -> impl Iterator<Item = Cell<'a>> + use<'a> {
        let separator = self.separator;
        let mut rest = Some(self.text);
        std::iter::from_fn(move || {
            let cell = first_cell(rest?, separator);
            rest = rest?[cell.raw.len()..].strip_prefix(separator);
            Some(cell)
        })
    }

    /// The rest of the row, after so many cells.
    pub fn without_first(&self, count: usize) -> Self {
        let length = |cell: Cell| cell.raw.len() + self.separator.len_utf8();
        let start = self.cells().take(count).map(length).sum::<usize>().min(self.text.len());
        Self { offset: self.offset + start, text: &self.text[start..], ..*self }
    }

    /// A short row ends in empty cells.
    pub fn cell(&self, column: usize) -> Cell<'a> {
        self.cells().nth(column).unwrap_or(Cell { raw: "", quoting: Quoting::Bare })
    }

    /// The cells up to the last that is not blank.
    pub fn width(&self) -> usize {
        let filled = self.cells().enumerate().filter(|(_, cell)| !cell.is_blank());
        filled.last().map_or(0, |(column, _)| column + 1)
    }

    /// Its first cells, for a message.
    pub fn shown(&self) -> String {
        let cells = self.cells().take(self.width().min(20));
        cells.map(|cell| quoted(&cell.value())).collect::<Vec<_>>().join(", ")
    }
}

impl<'a> Cell<'a> {
    /// Without its quoting.
    pub fn text(&self) -> Cow<'a, str> {
        if self.quoting != Quoting::Quoted {
            return self.raw.into();
        }
        let quoted = trim(self.raw);
        let inside = &quoted[1..quoted.len() - 1];
        if inside.contains('"') { inside.replace("\"\"", "\"").into() } else { inside.into() }
    }

    /// Without the spaces around it either.
    pub fn value(&self) -> Cow<'a, str> {
        match self.text() {
            Cow::Borrowed(text) => trim(text).into(),
            Cow::Owned(text) => trim(&text).to_owned().into(),
        }
    }

    pub fn is_blank(&self) -> bool {
        self.raw.is_empty() || self.value().is_empty()
    }

    /// How many of its quotes break RFC 4180.
    pub fn stray_quotes(&self) -> usize {
        if self.quoting == Quoting::Quoted { 0 } else { self.raw.matches('"').count() }
    }
}
