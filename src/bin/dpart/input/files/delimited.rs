//! Splits text into cells with the csv crate. That forgives a stray quote, and so can lose rows in
//! silence. Each cell that starts with a quote is therefore held against the text that it came from.

use std::borrow::Cow;

use anyhow::{Result, anyhow};
use csv::{ReaderBuilder, StringRecord, Terminator};

use super::grid::Grid;
use crate::input::doubts::Report;
use crate::input::text::{is_invisible, trim};

/// A grid, and what is wrong with the quotes that it was split by.
pub struct Splitting {
    pub grid: Grid,
    /// The first quote that runs over the end of its line by mistake.
    pub fault: Option<String>,
    /// The first quoted cell that is well formed, but whose lines look like rows.
    doubt: Option<String>,
    /// The cells that have a quote in them, but are not in quotes.
    pub stray_quotes: usize,
}

/// Without a separator, each row is one cell.
pub fn split(text: &str, separator: Option<char>, first_line: u32) -> Splitting {
    let text = without_padding(text, separator);
    // No text has a zero byte.
    let delimiter = separator.unwrap_or('\0');
    let mut reader = ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter as u8)
        .terminator(Terminator::Any(b'\n'))
        .from_reader(text.as_bytes());
    let mut splitting =
        Splitting { grid: Grid::new(separator), fault: None, doubt: None, stray_quotes: 0 };
    let (mut record, mut start, mut line) = (StringRecord::new(), 0, first_line);
    let (has_quotes, mut last_length) = (text.contains('"'), 0);
    while reader.read_record(&mut record).expect("text that is split at ASCII stays text") {
        let end = reader.position().byte() as usize;
        let source = text[start..end].trim_start_matches('\n');
        line += (end - start - source.len()) as u32;
        if has_quotes && source.contains('"') {
            line = splitting.push_quoted(source, &record, line, last_length);
        } else {
            let cells = record.iter().filter(|cell| delimiter != ' ' || !cell.is_empty());
            splitting.grid.push(line..=line, cells, false);
        }
        (start, line, last_length) = (end, line + 1, record.len());
    }
    splitting
}

/// The csv crate takes a quote only at the very start of a cell. But people type `1, "Lee, Ann"`,
/// and a file that was added to has a byte-order mark before a later header.
fn without_padding(text: &str, separator: Option<char>) -> Cow<'_, str> {
    let mut text = Cow::from(text.trim_start_matches('\u{feff}'));
    if separator == Some(' ') && text.contains('\t') {
        text = text.replace('\t', " ").into();
    }
    let ends_cell = |c: char| Some(c) == separator || c == '\n';
    let (mut kept, mut from, mut is_open) = (String::new(), 0, false);
    let mut quotes = memchr::memchr_iter(b'"', text.as_bytes()).peekable();
    while let Some(at) = quotes.next() {
        if is_open {
            is_open = quotes.next_if_eq(&(at + 1)).is_some();
            continue;
        }
        let before = text[..at].trim_end_matches(|c| is_invisible(c) && !ends_cell(c));
        is_open = before.is_empty() || before.ends_with(ends_cell);
        if is_open && before.len() < at {
            kept += &text[from..before.len()];
            from = at;
        }
    }
    if from == 0 { text } else { (kept + &text[from..]).into() }
}

impl Splitting {
    /// Adds a row that has quotes, and returns its last line.
    fn push_quoted(
        &mut self,
        source: &str,
        record: &StringRecord,
        line: u32,
        last_length: usize,
    ) -> u32 {
        let separator = self.grid.separator;
        let source = source.strip_suffix('\n').unwrap_or(source);
        let last_line = line + source.matches('\n').count() as u32;
        let (mut rest, mut cells, mut are_quoted) = (source, Vec::new(), Vec::new());
        for cell in record {
            let own = source_of(cell, rest);
            rest = rest.get(own.len() + 1..).unwrap_or_default();
            if own.is_empty() && separator == Some(' ') {
                continue;
            }
            let inside = own.strip_prefix('"').and_then(|own| own.trim_end().strip_suffix('"'));
            let inside =
                inside.filter(|inside| inside.split("\"\"").all(|part| !part.contains('"')));
            let is_open = own.contains('\n') || own.matches('"').count() % 2 == 1;
            if inside.is_none() && own.starts_with('"') && is_open {
                self.fault.get_or_insert_with(|| {
                    format!(
                        "a quote in the row on line {line} is never closed; remove it, or close it"
                    )
                });
            } else if inside
                .is_some_and(|inside| are_dittos(inside, separator, record, last_length))
            {
                self.fault.get_or_insert_with(|| {
                    format!(
                        "the quotes from line {line} on join cells into one; \
                         if they are ditto marks, write the cells out"
                    )
                });
            }
            self.stray_quotes += usize::from(inside.is_none() && own.contains('"'));
            cells.push(if inside.is_some() { cell } else { own });
            are_quoted.push(inside.is_some());
        }
        if last_line > line && are_rows(source, separator, record.len()) {
            self.doubt.get_or_insert_with(|| {
                format!(
                    "lines {line} to {last_line} are read as one row; \
                     if they are several, remove the quotes that join them"
                )
            });
        }
        let has_row_name = matches!(are_quoted[..], [true, .., false]);
        self.grid.push(line..=last_line, cells.into_iter(), has_row_name);
        last_line
    }

    pub fn checked(self, report: &Report) -> Result<Grid> {
        // A table that dpart wrote has no stray quotes, whatever its cells look like.
        let last_heading = self.grid.rows().first().and_then(|row| row.cells().last());
        let is_own = last_heading.is_some_and(|heading| heading.starts_with("Group"));
        match (self.fault, self.doubt) {
            (Some(fault), _) => return Err(anyhow!(fault)),
            (_, Some(doubt)) if !is_own => report.doubt(|| doubt),
            _ => {}
        }
        Ok(self.grid)
    }
}

/// The start of `text` that a cell was made from. The reader has dropped nothing but quotes.
fn source_of<'a>(cell: &str, text: &'a str) -> &'a str {
    let others = cell.bytes().filter(|&byte| byte != b'"').count();
    let next = text.bytes().enumerate().filter(|&(_, byte)| byte != b'"').nth(others);
    &text[..next.map_or(text.len(), |(at, _)| at)]
}

/// Whether each of the two quotes around `inside` would be a whole cell, if quotes were text.
fn are_dittos(
    inside: &str,
    separator: Option<char>,
    row: &StringRecord,
    last_length: usize,
) -> bool {
    let ends_cell = |c: char| Some(c) == separator || c == '\n';
    let inside = inside.trim_matches(' ');
    let has_cells = match separator {
        Some(separator) => inside.contains(separator),
        None => !trim(inside).is_empty(),
    };
    let has_swallowed = inside.contains('\n') || row.len() < last_length;
    inside.starts_with(ends_cell) && inside.ends_with(ends_cell) && has_cells && has_swallowed
}

/// Whether each line of a row has as many cells as the whole. A space after a comma is prose.
fn are_rows(source: &str, separator: Option<char>, length: usize) -> bool {
    let cells = |line: &str| {
        line.split(|c| Some(c) == separator).filter(|cell| !cell.starts_with(' ')).count()
    };
    length > 1 && source.lines().filter(|line| !line.is_empty()).all(|line| cells(line) == length)
}
