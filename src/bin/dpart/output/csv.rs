//! The `csv` format: a row for each element, and a column for each partition.

use std::borrow::Cow;
use std::io::{self, IsTerminal};

use anyhow::Result;
use dpart::Partition;

use super::Output;
use crate::failure::{harmless, quoted};
use crate::input::files::table::{Row, Table, USUAL_SEPARATORS, formula};
use crate::input::people::elements::Elements;

/// `group_names` is empty unless the blocks have names.
pub fn write(
    partitions: &[Partition],
    elements: &Elements,
    group_names: &[String],
    output: &Output,
) -> Result<()> {
    let columns = Columns::new(elements);
    let separator = columns.table.and_then(Table::separator).unwrap_or(',');
    let writer = RowWriter { separator, on_terminal: io::stdout().is_terminal() };
    let names = elements.names().chain(group_names.iter().map(String::as_str)).map(Cow::from);
    let cells = columns.table_rows().flat_map(|row| row.cells()).map(|cell| cell.text());
    if let Some(cell) = names.chain(cells).find(|cell| formula::is_hidden_in(cell, separator)) {
        output.progress.note(&format!(
            "split at another separator, {} holds a formula; open the table with {} as its only separator",
            quoted(&cell),
            quoted(&separator.to_string())
        ));
    }
    output.line_by_line(|lines| {
        lines.push(|line| {
            // Without the mark, Excel reads the file in a legacy code page.
            if !columns.are_ascii() || !group_names.iter().all(|name| name.is_ascii()) {
                line.extend("\u{feff}".as_bytes());
            }
            if !USUAL_SEPARATORS.contains(&separator) && separator != '|' {
                line.extend(format!("sep={separator}\n").as_bytes());
            }
            let earlier = columns.table.map_or(0, |table| table.groups);
            writer.write(columns.header().chain(group_headers(earlier, partitions.len())), line);
            Ok(())
        })?;
        for element in 0..elements.count {
            let groups = partitions.iter().map(|partition| {
                let label = partition.labels()[element] as usize;
                group_names
                    .get(label)
                    .map_or_else(|| (label + elements.base).to_string().into(), Cow::from)
            });
            lines.push(|line| {
                writer.write(columns.row(element).chain(groups), line);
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

type Cells<'a> = Box<dyn Iterator<Item = Cow<'a, str>> + 'a>;

/// The columns that come before the groups.
struct Columns<'a> {
    elements: &'a Elements,
    table: Option<&'a Table>,
    /// The columns of the table, up to the last that has something in it.
    width: usize,
}

impl<'a> Columns<'a> {
    fn new(elements: &'a Elements) -> Self {
        let table = elements.table();
        let mut columns = Self { elements, table, width: 1 };
        columns.width = columns.table_rows().map(|row| row.width()).max().unwrap_or(1);
        columns
    }

    /// The rows of the table that are written.
    fn table_rows(&self) -> impl Iterator<Item = Row<'a>> {
        let elements = self.elements;
        self.table.into_iter().flat_map(move |table| {
            let rows = (0..elements.count).map(move |element| table.row(elements.entry(element)));
            table.header().into_iter().chain(rows)
        })
    }

    fn are_ascii(&self) -> bool {
        self.elements.names().all(str::is_ascii) && self.table_rows().all(|row| row.text.is_ascii())
    }

    fn header(&self) -> Cells<'a> {
        let Some(table) = self.table else {
            let header = if self.elements.roster.is_some() { "Name" } else { "Element" };
            return Box::new(std::iter::once(header.into()));
        };
        let made_up = move |column| {
            if table.name_columns == [column] {
                "Name".into()
            } else {
                format!("Column {}", column + 1).into()
            }
        };
        match table.header() {
            Some(row) => self.cells(table, row),
            None => Box::new((0..self.width).map(made_up)),
        }
    }

    fn row(&self, element: usize) -> Cells<'a> {
        match (self.table, self.elements.name(element)) {
            (Some(table), _) => self.cells(table, table.row(self.elements.entry(element))),
            (None, Some(name)) => Box::new(std::iter::once(name.into())),
            (None, None) => {
                Box::new(std::iter::once((element + self.elements.base).to_string().into()))
            }
        }
    }

    fn cells(&self, table: &'a Table, row: Row<'a>) -> Cells<'a> {
        let cells = row.cells().map(|cell| table.text_of(cell));
        Box::new(cells.chain(std::iter::repeat("".into())).take(self.width))
    }
}

struct RowWriter {
    separator: char,
    /// CSV has no escapes, so control characters are escaped only where they would act.
    on_terminal: bool,
}

impl RowWriter {
    fn write<'a>(&self, cells: impl Iterator<Item = Cow<'a, str>>, line: &mut Vec<u8>) {
        for (column, mut text) in cells.enumerate() {
            if column > 0 {
                line.extend(self.separator.encode_utf8(&mut [0; 4]).as_bytes());
            }
            if self.on_terminal {
                text = harmless(&text).into();
            }
            if formula::needs_mark(&text) {
                text = format!("'{text}").into();
            }
            if self.needs_quotes(&text) {
                text = format!("\"{}\"", text.replace('"', "\"\"")).into();
            }
            line.extend(text.as_bytes());
        }
        line.push(b'\n');
    }

    fn needs_quotes(&self, text: &str) -> bool {
        // LibreOffice splits at every usual separator at once, unless it is told otherwise.
        text.contains([self.separator, '"', '\n', '\r']) || text.contains(USUAL_SEPARATORS)
    }
}
