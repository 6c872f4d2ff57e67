//! The columns that flags read from the table of `--items`.

use std::collections::HashMap;

use anyhow::Result;

use super::{places, spellings};
use crate::failure::{quoted, refuse};
use crate::input::Note;
use crate::input::files::table::Table;
use crate::input::people::elements::Elements;
use crate::input::text::{folded, trim};

/// A column's cells, element by element.
pub struct Column<'a> {
    pub table: &'a Table,
    /// Its header, or its number.
    pub heading: String,
    pub cells: Vec<String>,
    pub lines: Vec<u32>,
}

impl<'a> Column<'a> {
    /// By its header or its number.
    pub fn find(word: &str, elements: &'a Elements) -> Result<Self> {
        Ok(Self::at(places::of_column(word, elements)?, elements))
    }

    /// Those that the [words](places::of_word) of some values name.
    pub fn find_all(values: &[String], elements: &'a Elements) -> Result<Vec<Self>> {
        let mut all = Vec::new();
        for value in values {
            for word in places::words(value, elements)? {
                all.extend(places::of_word(word, elements)?);
            }
        }
        let columns = Vec::from_iter(Self::each(all.into_iter(), elements));
        if let Some(twice) = (0..columns.len())
            .find(|&i| columns[..i].iter().any(|other| other.heading == columns[i].heading))
        {
            refuse!("it names {} twice", quoted(&columns[twice].heading));
        }
        Ok(columns)
    }

    /// The heading, and then what may be an option in it, as in `Rank these [Art]` or `Rank: Art`.
    pub fn options(&self) -> impl Iterator<Item = &str> {
        let heading = self.heading.as_str();
        let after =
            move |mark: &str| Some(trim(heading.rsplit_once(mark)?.1.trim_end_matches([']', ')'])));
        [heading].into_iter().chain(["[", "(", ":", " - "].into_iter().filter_map(after))
    }

    /// The column that has this header, if there is a table and it has one.
    pub fn headed(word: &str, elements: &'a Elements) -> Result<Option<Self>> {
        let Some(table) = elements.table() else {
            return Ok(None);
        };
        Ok(table.column_headed(word)?.map(|column| Self::at(column, elements)))
    }

    fn at(column: usize, elements: &'a Elements) -> Self {
        Self::each([column].into_iter(), elements).next().expect("it was asked for one")
    }

    /// The columns at some places of the table. Each goes on along the rows from the one before, so a
    /// wide table is not read again and again.
    pub fn each(
        places: impl Iterator<Item = usize>,
        elements: &'a Elements,
    ) -> impl Iterator<Item = Self> {
        let (mut rests, mut reached) = (Vec::new(), usize::MAX);
        places.map(move |column| {
            let table = elements.table().expect("a column has been found in it");
            if column < reached {
                rests =
                    (0..elements.count).map(|element| table.row(elements.entry(element))).collect();
                reached = 0;
            }
            rests.iter_mut().for_each(|rest| *rest = rest.without_first(column - reached));
            reached = column;
            let header = table.header().map(|row| row.cell(column).value().into());
            Self {
                table,
                heading: header.unwrap_or_else(|| (column + 1).to_string()),
                cells: rests
                    .iter()
                    .map(|rest| trim(&table.text_of(rest.cell(0))).to_owned())
                    .collect(),
                lines: rests.iter().map(|rest| rest.line).collect(),
            }
        })
    }

    /// The elements with each value, in any letter case. An element with an empty cell is in none, and a
    /// note says what follows from that.
    pub fn classes(&self, elements: &Elements, if_empty: &str, note: Note) -> Vec<Vec<usize>> {
        let free: Vec<usize> =
            (0..self.cells.len()).filter(|&element| self.cells[element].is_empty()).collect();
        if let Some(&first) = free.first() {
            let who = match free.len() - 1 {
                0 => format!("{} has", elements.mention(first)),
                more => format!("{} and {more} more have", elements.mention(first)),
            };
            note(&format!("{who} an empty cell, {if_empty}"));
        }
        let classes = same_values(self.cells.iter());
        let values = Vec::from_iter(classes.iter().map(|class| self.cells[class[0]].as_str()));
        spellings::near_any(&values).inspect(|doubt| note(doubt));
        classes
    }
}

/// The places of each value, in any letter case. An empty one is no value.
pub fn same_values(cells: impl Iterator<Item = impl AsRef<str>>) -> Vec<Vec<usize>> {
    let mut classes: Vec<Vec<usize>> = Vec::new();
    let mut class_of = HashMap::new();
    for (place, cell) in cells.enumerate().filter(|(_, cell)| !cell.as_ref().is_empty()) {
        let class =
            *class_of.entry(folded(cell.as_ref()).collect::<String>()).or_insert(classes.len());
        classes.resize(classes.len().max(class + 1), Vec::new());
        classes[class].push(place);
    }
    classes
}

impl Table {
    /// Why [`Self::column`] did not find `word`.
    pub fn lacks(&self, word: &str) -> String {
        match self.header() {
            Some(row) => format!(
                "no column is headed {}; line {} has {}",
                quoted(word),
                row.line,
                row.shown()
            ),
            None => format!("there is no column {}; with no header, give its number", quoted(word)),
        }
    }
}
