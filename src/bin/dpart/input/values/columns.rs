//! The columns that flags read from the table of `--items`.

use std::borrow::Cow;

use anyhow::{Context, Result};

use super::categories::{self, Value};
use super::places;
use crate::failure::{quoted, refuse};
use crate::input::doubts::Report;
use crate::input::people::elements::Elements;
use crate::input::table::Table;
use crate::input::text::{check_no_spreadsheet_error, is_one_of, trim};

/// A column's cells, element by element.
pub struct TableColumn<'a> {
    pub table: &'a Table,
    /// Its header, or its number.
    pub heading: String,
    pub cells: Vec<Cow<'a, str>>,
    pub lines: Vec<u32>,
}

impl<'a> TableColumn<'a> {
    /// By its header or its number.
    pub fn find(word: &str, elements: &'a Elements) -> Result<Self> {
        Self::at(places::of_column(word, elements)?, elements)
    }

    /// Those that the [words](places::of_word) of some values name.
    pub fn find_all(values: &[String], elements: &'a Elements) -> Result<Vec<Self>> {
        let (mut seen, mut columns) = (Vec::new(), Vec::new());
        for value in values {
            for word in places::words(value, elements)? {
                for place in places::of_word(word, elements)? {
                    let column = columns.push_mut(Self::at(place, elements)?);
                    if seen.contains(&place) {
                        refuse!("it names {} twice", quoted(&column.heading));
                    }
                    seen.push(place);
                }
            }
        }
        Ok(columns)
    }

    /// The columns that have this header. There are none without a table.
    pub fn headed(word: &str, elements: &'a Elements) -> Result<Vec<Self>> {
        let places = elements.table().map(|table| table.columns_headed(word)).unwrap_or_default();
        places.into_iter().map(|place| Self::at(place, elements)).collect()
    }

    pub fn at(column: usize, elements: &'a Elements) -> Result<Self> {
        let table = elements.table().expect("a column has been found in it");
        let entries = || (0..elements.count).map(|element| elements.entry(element));
        table.use_column(column, entries())?;
        Ok(Self {
            table,
            heading: table.heading(column),
            cells: entries().map(|entry| table.cell(entry, column)).collect(),
            lines: entries().map(|entry| table.row(entry).line).collect(),
        })
    }

    /// Each cell with its line.
    pub fn iter(&self) -> impl Iterator<Item = (u32, &str)> + Clone {
        self.lines.iter().copied().zip(self.cells.iter().map(|cell| &**cell))
    }

    /// The heading, and then what may be an option in it, as in `Rank these [Art]` or `Rank: Art`.
    pub fn options(&self) -> impl Iterator<Item = &str> {
        let heading = self.heading.as_str();
        let after =
            move |mark: &str| Some(trim(heading.rsplit_once(mark)?.1.trim_end_matches([']', ')'])));
        [heading].into_iter().chain(["[", "(", ":", " - "].into_iter().filter_map(after))
    }

    /// The elements with each value, and those values. An element with an empty cell is in none.
    pub fn classes(&self) -> (Vec<Vec<usize>>, Vec<Value<'_>>) {
        let classes = categories::same_values(self.iter().map(|(_, cell)| cell));
        let value = |class: &Vec<usize>| Value {
            text: &self.cells[class[0]],
            line: self.lines[class[0]],
            rows: class.len(),
        };
        let values = classes.iter().map(value).collect();
        (classes, values)
    }

    /// As [`Self::classes`], for a flag that uses every value.
    pub fn categories(&self, report: &Report) -> Result<(Vec<Vec<usize>>, Vec<String>)> {
        let (classes, values) = self.classes();
        for Value { text, line, .. } in &values {
            check_no_spreadsheet_error(text).with_context(|| format!("line {line}"))?;
            if is_one_of(text, "\" '' ,, 〃 ” „ ditto") {
                report.doubt(|| {
                    format!(
                        "line {line}: {} may stand for the cell above; write that out",
                        quoted(text)
                    )
                });
            }
        }
        categories::doubt_spellings(&values, |_| true, report);
        Ok((classes, values.iter().map(|value| value.text.into()).collect()))
    }

    /// Says who has an empty cell, and what follows from that.
    pub fn note_empty_cells(&self, elements: &Elements, outcome: &str, report: &Report) {
        let mut free = (0..self.cells.len()).filter(|&element| self.cells[element].is_empty());
        if let Some(first) = free.next() {
            let who = match free.count() {
                0 => format!("{} has", elements.mention(first)),
                more => format!("{} and {more} more have", elements.mention(first)),
            };
            report.note(&format!("{who} an empty cell, {outcome}"));
        }
    }
}
