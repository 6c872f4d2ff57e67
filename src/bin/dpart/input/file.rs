//! Reads a file as text, and that of `--items` as a list of names or as a table.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail};

use super::encoding::Declared;
use super::names::Names;
use super::roster::Roster;
use super::table::{NameColumns, Table};
use super::text::{trim, with_line_feeds};
use super::{Note, decode};
use crate::failure::{quoted, refuse};
use crate::system;

const FILE_BYTES: usize = 16 << 20;
const FILE_LINES: usize = 1_000_000;

pub struct Source<'a> {
    /// `-` is standard input.
    pub path: &'a Path,
    pub encoding: Option<Declared>,
    /// Makes it a table.
    pub columns: Option<NameColumns>,
}

impl Source<'_> {
    /// What messages call the file.
    pub fn name(&self) -> String {
        if self.path == "-" { "standard input".into() } else { self.path.display().to_string() }
    }

    pub fn read(&self, note: Note) -> Result<Roster> {
        let text = self.text(note)?;
        self.parse(text, note).with_context(|| self.name())
    }

    /// With line feeds, whatever line ends it had.
    pub(super) fn text(&self, note: Note) -> Result<String> {
        let bytes = self.bytes().with_context(|| format!("cannot read {}", self.name()))?;
        self.decode(bytes, note).with_context(|| self.name())
    }

    /// One byte past the limit is enough to refuse it.
    fn bytes(&self) -> io::Result<Vec<u8>> {
        let reader: Box<dyn Read> = match self.path == "-" {
            true => Box::new(system::stdin()),
            false => Box::new(File::open(self.path)?),
        };
        let mut bytes = Vec::new();
        reader.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub(super) fn decode(&self, bytes: Vec<u8>, note: Note) -> Result<String> {
        if bytes.len() > FILE_BYTES {
            refuse!("this passes the limit of {} MiB for a file", FILE_BYTES >> 20);
        }
        let text = decode::text(&bytes, self.encoding, note)?;
        drop(bytes);
        let text = with_line_feeds(text);
        if filled_lines(&text).count() > FILE_LINES {
            refuse!("this passes the limit of {FILE_LINES} lines for a file");
        }
        Ok(text)
    }

    pub(super) fn parse(&self, text: String, note: Note) -> Result<Roster> {
        let extension = self.path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let first_line = filled_lines(&text).next();
        let roster = match (&self.columns, first_line) {
            (Some(columns), Some(_)) => {
                let is_tsv = matches!(extension.as_str(), "tsv" | "tab");
                Table::roster(text, columns, is_tsv.then_some('\t'), note)?
            }
            (None, Some((_, first))) if matches!(extension.as_str(), "csv" | "tsv") => refuse!(
                "a table needs --column, with a header or, if there is none, a number; \
                 its first row is {}",
                quoted(first)
            ),
            _ => list(&text),
        };
        if roster.names.len() == 0 {
            bail!("there are no names in it");
        }
        Ok(roster)
    }
}

fn list(text: &str) -> Roster {
    let mut names = Names::default();
    let mut lines = Vec::new();
    for (line, name) in filled_lines(text) {
        names.push(name);
        lines.push(line);
    }
    Roster::new(names, Some(lines), None)
}

pub(super) fn filled_lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    (1..).zip(text.lines().map(trim)).filter(|(_, line)| !line.is_empty())
}
