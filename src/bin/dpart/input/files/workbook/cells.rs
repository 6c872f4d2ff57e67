//! The cells of one sheet, which come in any order, on their way into a grid.

use std::ops::Range;

use anyhow::Result;
use calamine::Dimensions;

use super::faults::too_much_text;
use super::marks::WorkbookMarks;
use crate::input::files::grid::{Grid, Sheet, UNCALCULATED};
use crate::input::files::limits::Limits;
use crate::input::text::{trim, with_line_feeds};

/// A row and a column, from 0.
type CellPosition = (u32, u32);

pub struct SheetCells {
    limits: Limits,
    /// The cells with something in them, each as its part of `text`.
    cells: Vec<(CellPosition, Range<u32>)>,
    text: String,
    rows: usize,
}

impl SheetCells {
    pub fn new(limits: Limits) -> Self {
        Self { limits, cells: Vec::new(), text: String::new(), rows: 0 }
    }

    pub fn push(&mut self, place: CellPosition, text: &str) -> Result<()> {
        if trim(text).is_empty() {
            return Ok(());
        }
        self.rows += usize::from(self.cells.last().is_none_or(|((row, _), _)| *row < place.0));
        self.limits.check_line_count(self.rows)?;
        self.check_room(self.text.len() + text.len() + self.cells.len())?;
        let start = self.text.len() as u32;
        self.text += &with_line_feeds(text.into());
        self.cells.push((place, start..self.text.len() as u32));
        Ok(())
    }

    fn check_room(&self, bytes: usize) -> Result<()> {
        if bytes > self.limits.bytes { Err(too_much_text(self.limits.bytes)) } else { Ok(()) }
    }

    /// Its lines and columns have the sheet's numbers, and all its rows have one length.
    pub fn into_grid(mut self, name: String, marks: WorkbookMarks) -> Result<Grid> {
        let WorkbookMarks { merged, mut hidden_rows, hidden_columns, uncalculated } = marks;
        uncalculated.iter().try_for_each(|&place| self.push(place, UNCALCULATED))?;
        self.sort();
        self.fill_merged_rows(merged)?;
        hidden_rows.sort_unstable_by_key(|rows| rows.start);
        let width = self.cells.iter().map(|((_, column), _)| column + 1).max().unwrap_or(0);
        let mut grid = Grid::of_sheet(Sheet { name, hidden_rows, hidden_columns });
        let mut bytes = 0;
        for row in self.cells.chunk_by(|(a, _), (b, _)| a.0 == b.0) {
            bytes += width as usize + row.iter().map(|(_, part)| part.len()).sum::<usize>();
            self.check_room(bytes)?;
            let mut filled = row.iter().peekable();
            let cells = (0..width).map(|column| match filled.next_if(|(at, _)| at.1 == column) {
                Some((_, part)) => &self.text[part.start as usize..part.end as usize],
                None => "",
            });
            let line = row[0].0.0.saturating_add(1);
            grid.push(line..=line, cells, false);
        }
        Ok(grid)
    }

    /// Of two cells in one place the later stays, as a covered cell may hold what nobody sees.
    fn sort(&mut self) {
        self.cells.reverse();
        self.cells.sort_by_key(|(place, _)| *place);
        self.cells.dedup_by_key(|(place, _)| *place);
    }

    /// A merged cell counts in each of its rows, down to the sheet's last. The cells must be sorted.
    fn fill_merged_rows(&mut self, merged: Vec<Dimensions>) -> Result<()> {
        let (own, last_row) = (self.cells.len(), self.cells.last().map_or(0, |((row, _), _)| *row));
        for Dimensions { start, end } in merged {
            if let Ok(first) = self.cells[..own].binary_search_by_key(&start, |(place, _)| *place) {
                let (rows, part) =
                    (start.0 + 1..end.0.min(last_row) + 1, self.cells[first].1.clone());
                self.check_room(2 * (self.cells.len() + rows.len()))?;
                self.cells.extend(rows.map(|row| ((row, start.1), part.clone())));
            }
        }
        self.sort();
        Ok(())
    }
}
