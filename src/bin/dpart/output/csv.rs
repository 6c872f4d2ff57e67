//! The `csv` format: a row for each element, and a column for each partition. Those who are left out
//! keep their rows, with no group.

use std::borrow::Cow;
use std::io::{self, IsTerminal};

use anyhow::Result;
use dpart::Partition;

use super::Output;
use crate::failure::harmless;
use crate::input::files::separator::SEPARATORS;
use crate::input::people::elements::Elements;
use crate::input::table::{Table, formula};

/// Fails if some cell could not be given back. That should not wait for a search.
pub fn check(elements: &Elements) -> Result<()> {
    let Some(table) = elements.table().filter(|table| table.grid.sheet.is_some()) else {
        return Ok(());
    };
    let columns = CsvLayout::new(elements).columns;
    let header = table
        .grid
        .rows()
        .iter()
        .filter(|row| table.header.as_ref().is_some_and(|own| own.line == row.line));
    header
        .chain(table.rows().iter())
        .try_for_each(|row| columns.iter().try_for_each(|&column| row.check_calculated(column)))
}

/// `group_names` is empty unless the blocks have names.
pub fn write(
    partitions: &[Partition],
    elements: &Elements,
    group_names: &[String],
    output: &Output,
) -> Result<()> {
    let layout = CsvLayout::new(elements);
    let separator = layout.table.and_then(|table| table.grid.separator).unwrap_or(',');
    let writer = RowWriter { separator, on_terminal: io::stdout().is_terminal() };
    let cells =
        layout.header().into_iter().chain(layout.entries().flat_map(|entry| layout.row(entry)));
    let is_ascii = cells.chain(group_names.iter().map(Cow::from)).all(|cell| cell.is_ascii());
    output.line_by_line(|lines| {
        lines.push(|line| {
            // Without the mark, Excel reads the file in a legacy code page.
            if !is_ascii {
                line.extend("\u{feff}".as_bytes());
            }
            if !SEPARATORS.contains(&separator) {
                line.extend(format!("sep={separator}\n").as_bytes());
            }
            let earlier = layout.table.map_or(0, |table| table.groups);
            writer.write(
                layout.header().into_iter().chain(group_headers(earlier, partitions.len())),
                line,
            );
            Ok(())
        })?;
        for entry in layout.entries() {
            let element = if elements.roster.is_some() {
                elements.member(entry).element()
            } else {
                Some(entry)
            };
            let group = |partition: &Partition| {
                let label = partition.labels()[element?] as usize;
                Some(
                    group_names
                        .get(label)
                        .map_or_else(|| (label + elements.base).to_string().into(), Cow::from),
                )
            };
            lines.push(|line| {
                if layout.needs_gap(entry) {
                    writer.write(
                        std::iter::repeat_n("".into(), layout.columns.len() + partitions.len()),
                        line,
                    );
                }
                let groups =
                    partitions.iter().map(|partition| group(partition).unwrap_or_default());
                writer.write(layout.row(entry).into_iter().chain(groups), line);
                Ok(())
            })?;
        }
        Ok(())
    })
}

fn group_headers<'a>(earlier: u64, count: usize) -> impl Iterator<Item = Cow<'a, str>> {
    (earlier + 1..=earlier + count as u64).map(move |number| match (earlier, count) {
        (0, 1) => "Group".into(),
        _ => format!("Group {number}").into(),
    })
}

/// The rows that are written, and the columns that come before the groups.
struct CsvLayout<'a> {
    elements: &'a Elements,
    table: Option<&'a Table>,
    /// Those of the table up to the last that has something in it, less the hidden ones.
    columns: Vec<usize>,
}

impl<'a> CsvLayout<'a> {
    fn new(elements: &'a Elements) -> Self {
        let columns = |table: &Table| {
            let headings = table.header.iter().flat_map(|header| &header.headings);
            let headed = (1..)
                .zip(headings)
                .filter(|(_, heading)| !heading.trim().is_empty())
                .map(|(width, _)| width);
            let width = table.rows().iter().map(|row| row.width()).chain(headed).max().unwrap_or(1);
            (0..width).filter(|&column| !table.is_private(column)).collect()
        };
        Self {
            elements,
            table: elements.table(),
            columns: elements.table().map_or(vec![0], columns),
        }
    }

    /// Without a roster they are the elements. A title or a footnote is no row of the table.
    fn entries(&self) -> impl Iterator<Item = usize> {
        let Elements { roster, count, .. } = self.elements;
        let is_note = move |entry: usize| {
            roster.as_ref().is_some_and(|roster| {
                roster.is_outsider(entry)
                    && roster.file.as_ref().is_some_and(|table| table.row(entry).has_one_cell())
            })
        };
        let listed = self.elements.all_entries().filter(move |&entry| !is_note(entry));
        listed.chain(if roster.is_some() { 0..0 } else { 0..*count })
    }

    /// The empty row beside a total helps to show that it is no member, when the table is read again.
    fn needs_gap(&self, entry: usize) -> bool {
        let (Some(roster), Some(table)) = (&self.elements.roster, self.table) else {
            return false;
        };
        let is_total = |entry| roster.is_outsider(entry) && !table.row(entry).has_one_cell();
        entry > 0 && table.row(entry).gap > 0 && (is_total(entry) || is_total(entry - 1))
    }

    fn header(&self) -> Vec<Cow<'a, str>> {
        let Some(table) = self.table else {
            return vec![if self.elements.roster.is_some() { "Name" } else { "Element" }.into()];
        };
        let heading = |&column: &usize| match &table.header {
            Some(header) => table.text_of(header.headings.get(column).map_or("", String::as_str)),
            None if table.name_columns == [column] => "Name".into(),
            None => format!("Column {}", column + 1).into(),
        };
        self.columns.iter().map(heading).collect()
    }

    fn row(&self, entry: usize) -> Vec<Cow<'a, str>> {
        match (self.table, &self.elements.roster) {
            (Some(table), _) => self
                .columns
                .iter()
                .map(|&column| table.text_of(table.row(entry).raw(column)))
                .collect(),
            (None, Some(roster)) => vec![roster.names.get(entry).into()],
            (None, None) => vec![(entry + self.elements.base).to_string().into()],
        }
    }
}

struct RowWriter {
    separator: char,
    /// CSV has no escapes, so control characters are escaped only where they would act.
    on_terminal: bool,
}

impl RowWriter {
    fn write<'a>(&self, cells: impl Iterator<Item = Cow<'a, str>>, line: &mut Vec<u8>) {
        for (column, text) in cells.enumerate() {
            if column > 0 {
                line.push(self.separator as u8);
            }
            let text = if self.on_terminal { harmless(&text).into() } else { text };
            let text = formula::marked(&text);
            // LibreOffice splits at every usual separator at once, unless it is told otherwise.
            if text.contains([self.separator, '"', '\n', '\r', ',', ';', '\t']) {
                line.extend(format!("\"{}\"", text.replace('"', "\"\"")).as_bytes());
            } else {
                line.extend(text.as_bytes());
            }
        }
        line.push(b'\n');
    }
}
