//! Tables with a column for each partition, as `-f csv` writes them. A file may hold several, one
//! below the other.

use std::rc::Rc;

use anyhow::Result;

use crate::input::doubts::Report;
use crate::input::files::delimited;
use crate::input::files::file::Content;
use crate::input::files::grid::{Grid, Row};
use crate::input::files::separator::{SEPARATORS, without_declaration};
use crate::input::table::{NameColumns, Table, group_number, places};
use crate::input::text::{is_number, lines};

/// The values of `--column` and `--avoid-column`.
#[derive(Clone, Copy, Default)]
pub struct Columns<'a> {
    pub names: &'a [String],
    pub rounds: &'a [String],
}

impl Columns<'_> {
    /// The headings that `-f csv` may have given the names.
    fn choices(self) -> Vec<NameColumns> {
        let parts = || self.names.iter().flat_map(|value| value.split(',')).map(str::trim);
        let made_up = parts().map(|number| format!("Column {number}"));
        let own = if parts().all(is_number) { made_up.collect() } else { self.names.to_vec() };
        let choices = [own, vec!["Name".into()], vec!["Element".into()]].into_iter();
        choices.filter(|headings| !headings.is_empty()).map(NameColumns).collect()
    }

    /// Whether one of the first rows has the headings of the names.
    pub fn has_names_in(self, content: &Content) -> bool {
        let choices = self.choices();
        let is_header = |row: Row| choices.iter().any(|names| names.headings_in(row).is_some());
        let has_header = |grid: &Grid| grid.rows().take(10).iter().any(is_header);
        match content {
            Content::Sheet(grid) => has_header(grid),
            Content::Text(text) => {
                let start = &text[..text.floor_char_boundary(4 << 10)];
                SEPARATORS
                    .into_iter()
                    .any(|mark| has_header(&delimited::split(start, Some(mark), 1).grid))
            }
        }
    }

    fn heads_rounds(self, row: Row) -> bool {
        match self.rounds {
            [] => (0..row.length).any(|column| group_number(row.cell(column)).is_some()),
            named => named.iter().any(|word| places(row, word).next().is_some()),
        }
    }

    /// The columns of a table that are partitions.
    pub fn rounds_in(self, table: &Table) -> Vec<usize> {
        let all = 0..table.header.as_ref().map_or(0, |header| header.headings.len());
        match self.rounds {
            [] => all.filter(|&column| group_number(&table.heading(column)).is_some()).collect(),
            named => named.iter().flat_map(|word| table.columns_headed(word)).collect(),
        }
    }

    /// The rows of a grid that start a table, each with its place and the headings of its names.
    pub fn headers(self, grid: &Grid) -> Vec<(usize, NameColumns)> {
        let choices = self.choices();
        let rows = grid.rows().iter().enumerate().filter(|(_, row)| self.heads_rounds(*row));
        let with_names = |(place, row)| {
            Some((place, choices.iter().find(|names| names.headings_in(row).is_some())?.clone()))
        };
        rows.filter_map(with_names).collect()
    }

    /// The tables that have the names and a round. If there are none, the content comes back.
    pub fn tables(self, content: Content, report: &Report) -> Result<Result<Vec<Table>, Content>> {
        let tables = match content {
            Content::Text(ref text) => self.tables_in_text(text, report)?,
            Content::Sheet(grid) if !self.headers(&grid).is_empty() => {
                let (headers, grid) = (self.headers(&grid), Rc::new(grid));
                let ends =
                    headers.iter().skip(1).map(|(place, _)| *place).chain([grid.rows().len()]);
                let table = |((start, names), end): (&(usize, _), _)| {
                    Table::within(Rc::clone(&grid), *start..end, names, report)
                };
                return headers.iter().zip(ends).map(table).collect::<Result<_>>().map(Ok);
            }
            Content::Sheet(_) => Vec::new(),
        };
        Ok(if tables.is_empty() { Err(content) } else { Ok(tables) })
    }

    /// Each table has its own separator, as the roster may have been saved anew between two weeks.
    fn tables_in_text(self, text: &str, report: &Report) -> Result<Vec<Table>> {
        // A large file of pairs should not be split for nothing.
        let mut initials = memchr::memchr2_iter(b'g', b'G', text.as_bytes());
        let is_group =
            |at: usize| text.get(at..at + 5).is_some_and(|word| word.eq_ignore_ascii_case("group"));
        if self.rounds.is_empty() && !initials.any(is_group) {
            return Ok(Vec::new());
        }
        let mut starts = Vec::new();
        let marks = SEPARATORS.into_iter().chain(without_declaration(text).0);
        for mark in marks.filter(|&mark| text.contains(mark)) {
            let grid = delimited::split(text, Some(mark), 1).grid;
            for (place, names) in self.headers(&grid) {
                let header = grid.rows().get(place);
                starts.push((header.line, header.length, mark, names));
            }
        }
        starts.sort_by_key(|&(line, length, ..)| (line, !length));
        starts.dedup_by_key(|(line, ..)| *line);
        let mut lines = (1..).zip(lines(text)).peekable();
        let ends = starts.iter().skip(1).map(|(line, ..)| *line).chain([u32::MAX]);
        let table = |((start, _, mark, names), end): (&(u32, _, char, _), u32)| {
            let own = std::iter::from_fn(|| lines.next_if(|(line, _)| *line < end));
            let own = own.filter(|(line, _)| line >= start).map(|(_, text)| text);
            // The next table's separator may be declared above its header.
            let own = own.flat_map(|text| {
                [if without_declaration(text).0.is_some() { "" } else { text }, "\n"]
            });
            let grid =
                delimited::split(&String::from_iter(own), Some(*mark), *start).checked(report)?;
            Table::new(grid, names, report)
        };
        starts.iter().zip(ends).map(table).collect()
    }
}
