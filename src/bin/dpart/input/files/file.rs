//! Reads a file as text, or as one sheet of a workbook.

use std::fs::File;
use std::path::Path;

use anyhow::{Context, Result, bail};
use encoding_rs::{Encoding, UTF_8};

use super::grid::Grid;
use super::limits::Limits;
use super::workbook::{self, SheetFlag, Suits};
use crate::input::doubts::Report;
use crate::input::text::{trim, with_line_feeds};
use crate::system;

pub struct InputFile<'a> {
    /// `-` is standard input.
    pub path: &'a Path,
    pub encoding: Option<&'static Encoding>,
    pub sheet: &'a SheetFlag,
    pub limits: Limits,
}

pub enum Content {
    /// With line feeds, whatever line ends it had.
    Text(String),
    Sheet(Grid),
}

/// What messages call a file.
pub fn name_of(path: &Path) -> String {
    if path == "-" { "standard input".into() } else { path.display().to_string() }
}

/// In small letters.
pub fn ending_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

impl InputFile<'_> {
    pub fn read(&self, suits: Suits, report: &Report) -> Result<Content> {
        let name = name_of(self.path);
        let bytes = if self.path == "-" {
            self.limits.read(system::stdin())
        } else {
            let size = self.path.metadata().map_or(0, |metadata| metadata.len());
            self.limits.check_size(size).context(name.clone())?;
            File::open(self.path).and_then(|file| self.limits.read(file))
        };
        let bytes = bytes.with_context(|| format!("cannot read {name}"))?;
        self.content(bytes, suits, report).context(name)
    }

    pub fn content(&self, bytes: Vec<u8>, suits: Suits, report: &Report) -> Result<Content> {
        self.limits.check_size(bytes.len() as u64)?;
        if workbook::is_workbook(&bytes) {
            return workbook::read(&bytes, self.sheet, suits, self.limits, report)
                .map(Content::Sheet);
        }
        let text = with_line_feeds(decode(bytes, self.encoding.unwrap_or(UTF_8))?);
        self.limits.check_lines(&text)?;
        check_no_document(&text)?;
        Ok(Content::Text(text))
    }
}

fn decode(bytes: Vec<u8>, encoding: &'static Encoding) -> Result<String> {
    let (text, encoding, is_malformed) = encoding.decode(&bytes);
    if !is_malformed && !text.contains('\0') {
        return Ok(text.into_owned());
    }
    let before = text.split(['\0', char::REPLACEMENT_CHARACTER]).next().unwrap_or_default();
    let line = 1 + with_line_feeds(before.into()).matches('\n').count();
    let (kind, example) = match text.contains('\0') {
        true => ("binary data, and not", "utf-16le"),
        false => ("not valid", "windows-1252"),
    };
    bail!(
        "line {line} is {kind} {} text; save the file as UTF-8 or xlsx, or for --items name its \
         encoding, as in --encoding {example}",
        encoding.name()
    )
}

/// The lines of these would pass for names. Many systems export them under a name such as `a.xls`.
fn check_no_document(text: &str) -> Result<()> {
    let start = trim(&text[..text.floor_char_boundary(64 << 10)]);
    let is_markup = start.starts_with('<') || start.starts_with("MIME-Version:");
    let has =
        |tags: [&str; 2]| is_markup && tags.iter().any(|tag| start.to_lowercase().contains(tag));
    let kind = if start.starts_with("{\\rtf") || start.starts_with("%PDF-") {
        "a document"
    } else if has(["workbook", "<office:document"]) {
        "a spreadsheet in XML"
    } else if has(["<html", "<tr"]) {
        "a web page (HTML)"
    } else {
        return Ok(());
    };
    bail!("this is {kind}, whatever its name says; open it, and save it as xlsx or CSV")
}
