//! One column of a table whose separator is not known.

use anyhow::{Result, bail};
use csv::{ReaderBuilder, StringRecord};

use super::Note;
use super::items::Item;
use super::text::trim;
use crate::cli::values::Column;
use crate::failure::{quoted, refuse};

/// Among equally good readings the later wins, as a comma is the likeliest to be in a cell.
const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];

/// The table as it reads with one separator, without its empty rows.
struct Reading {
    rows: Vec<Row>,
    /// The line of a quote that swallows the rest of the file.
    unclosed: Option<usize>,
}

struct Row {
    line: usize,
    cells: StringRecord,
}

pub fn column(text: &str, column: &Column, extension: &str, note: Note) -> Result<Vec<Item>> {
    let (reading, first, index) = match column {
        Column::Header(header) => below_header(text, header)?,
        Column::Index(index) => (likeliest(text, extension)?, 0, *index),
    };
    if let Some(line) = reading.unclosed {
        bail!("a quote in the row on line {line} is never closed");
    }
    let rows = &reading.rows[first..];
    if first == 0
        && let Some(row) = rows.first()
        && rows.iter().all(|row| row.cells.len() <= index)
    {
        refuse!("there is no column {}; the first row is {}", index + 1, row.shown());
    }
    let (named, unnamed): (Vec<_>, Vec<_>) =
        rows.iter().partition(|row| !row.cell(index).is_empty());
    match unnamed[..] {
        [] => {}
        [row] => note(&format!("left out line {}, which has no name in that column", row.line)),
        [row, ..] => note(&format!(
            "left out {} rows with no name in that column, from line {}",
            unnamed.len(),
            row.line
        )),
    }
    Ok(named.iter().map(|row| Item { line: row.line, name: row.cell(index).into() }).collect())
}

/// The reading, its first row of data, and the index of the column.
fn below_header(text: &str, header: &str) -> Result<(Reading, usize, usize)> {
    let wanted = header.to_lowercase();
    let places = |row: &Row| -> Vec<usize> {
        (0..row.cells.len()).filter(|&i| row.cell(i).to_lowercase() == wanted).collect()
    };
    let mut found = Vec::new();
    for separator in SEPARATORS {
        let reading = Reading::new(text, separator)?;
        if let Some(top) = reading.rows.iter().position(|row| !places(row).is_empty()) {
            // A row that is wider than the header has a separator inside a cell, unquoted.
            let width = reading.rows[top].cells.len();
            let spilled =
                reading.rows[top..].iter().find(|row| row.width() > width).map(|row| row.line);
            found.push(((width, spilled.is_none()), spilled, top, reading));
        }
    }
    let Some((_, spilled, top, reading)) = found.into_iter().max_by_key(|candidate| candidate.0)
    else {
        let rows = likeliest(text, "")?.rows;
        let widest = rows.iter().take(10).rev().max_by_key(|row| row.width());
        let headers = widest.map(|row| format!("; line {} has {}", row.line, row.shown()));
        refuse!("no column is headed {}{}", quoted(header), headers.unwrap_or_default());
    };
    let index = match places(&reading.rows[top])[..] {
        [index] => index,
        _ => refuse!(
            "line {} has several columns headed {}; rename one",
            reading.rows[top].line,
            quoted(header)
        ),
    };
    if let Some(line) = spilled {
        bail!(
            "line {line} has more cells than the header; put a cell that holds the separator in quotes"
        );
    }
    if let Some(again) = reading.rows[top + 1..].iter().find(|row| places(row).contains(&index)) {
        bail!(
            "the header {} is on both line {} and line {}; remove one",
            quoted(header),
            reading.rows[top].line,
            again.line
        );
    }
    Ok((reading, top + 1, index))
}

/// The reading whose separator splits the most rows, if that is at least half of them.
fn likeliest(text: &str, extension: &str) -> Result<Reading> {
    let mut best = (0, Reading::new(text, if extension == "tsv" { b'\t' } else { b',' })?);
    for separator in SEPARATORS {
        let reading = Reading::new(text, separator)?;
        let split = reading.rows.iter().filter(|row| row.cells.len() > 1).count();
        if split >= best.0 && 2 * split >= reading.rows.len() {
            best = (split, reading);
        }
    }
    Ok(best.1)
}

impl Reading {
    fn new(text: &str, separator: u8) -> Result<Self> {
        // The csv crate accepts an unclosed quote. A last row of our own, which no
        // text can hold, shows whether one has run to the end.
        const LAST: &str = "\0";
        let text = format!("{text}\n{LAST}");
        let mut reader = ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(text.as_bytes());
        let mut rows = Vec::new();
        for cells in reader.records() {
            let cells = cells?;
            // A record's position is before the blank lines that lead up to it.
            let line = cells.position().map_or(0, |at| {
                at.line() as usize
                    + text.bytes().skip(at.byte() as usize).take_while(|&b| b == b'\n').count()
            });
            let row = Row { line, cells };
            // Excel's hint, `sep=;`, is no row.
            let is_hint = line == 1
                && text.lines().next().is_some_and(|l| l.len() == 5 && l.starts_with("sep="));
            if row.width() > 0 && !is_hint {
                rows.push(row);
            }
        }
        let unclosed = rows
            .pop_if(|row| row.cell(0) == LAST)
            .map_or(rows.last().map(|row| row.line), |_| None);
        Ok(Self { rows, unclosed })
    }
}

impl Row {
    fn cell(&self, index: usize) -> &str {
        trim(self.cells.get(index).unwrap_or_default())
    }

    /// The cells up to the last that is not empty.
    fn width(&self) -> usize {
        (0..self.cells.len())
            .rfind(|&index| !self.cell(index).is_empty())
            .map_or(0, |last| last + 1)
    }

    fn shown(&self) -> String {
        (0..self.width().min(20))
            .map(|index| quoted(self.cell(index)))
            .collect::<Vec<_>>()
            .join(", ")
    }
}
