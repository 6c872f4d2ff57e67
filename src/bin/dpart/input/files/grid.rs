//! The cells of a table, be it text or a sheet. Empty rows are not kept.

use std::ops::{Range, RangeInclusive};

use anyhow::{Result, bail};

use crate::failure::quoted;
use crate::input::doubts::Report;
use crate::input::text::trim;

/// The text of a formula that was saved without its result. No file's own text has a zero byte.
pub const UNCALCULATED: &str = "=\0";

/// Offsets are `u32`s, which the limits on files leave room for.
pub struct Grid {
    text: String,
    /// Cell number i is the text from `bounds[i]` to `bounds[i + 1]`.
    bounds: Vec<u32>,
    spans: Vec<CellSpan>,
    /// The last line that had something on it.
    last_line: u32,
    /// `None` for a sheet, and for text of one column. A space stands for any run of white space.
    pub separator: Option<char>,
    pub sheet: Option<Sheet>,
}

/// Rows and columns count from 0.
pub struct Sheet {
    pub name: String,
    /// Ascending.
    pub hidden_rows: Vec<Range<u32>>,
    pub hidden_columns: Vec<Range<u32>>,
}

struct CellSpan {
    line: u32,
    gap: u16,
    cells: Range<u32>,
    has_row_name: bool,
}

/// Some rows that follow each other, perhaps without their first columns.
#[derive(Clone, Copy)]
pub struct Rows<'a> {
    pub grid: &'a Grid,
    spans: &'a [CellSpan],
    pub margin: usize,
}

#[derive(Clone, Copy)]
pub struct Row<'a> {
    grid: &'a Grid,
    /// The number of its first cell in the grid.
    pub first: u32,
    /// Its cells, with any blank ones at its end.
    pub length: usize,
    pub line: u32,
    /// The empty rows just above it.
    pub gap: u16,
    /// Its first cell is in quotes and its last is not, as when R writes the name of a row.
    pub has_row_name: bool,
}

impl Grid {
    pub fn new(separator: Option<char>) -> Self {
        let (text, spans) = Default::default();
        Self { text, bounds: vec![0], spans, last_line: 0, separator, sheet: None }
    }

    pub fn of_sheet(sheet: Sheet) -> Self {
        Self { sheet: Some(sheet), ..Self::new(None) }
    }

    /// Adds the row that is on these lines, unless it is empty.
    pub fn push<'a>(
        &mut self,
        lines: RangeInclusive<u32>,
        cells: impl Iterator<Item = &'a str>,
        has_row_name: bool,
    ) {
        let (first, start) = (self.bounds.len() - 1, self.text.len());
        for cell in cells {
            self.text += cell;
            self.bounds.push(self.text.len() as u32);
        }
        if trim(&self.text[start..]).is_empty() {
            self.bounds.truncate(first + 1);
            return self.text.truncate(start);
        }
        let (line, cells) = (*lines.start(), first as u32..self.bounds.len() as u32 - 1);
        let gap =
            line.saturating_sub(self.last_line.saturating_add(1)).try_into().unwrap_or(u16::MAX);
        self.spans.push(CellSpan { line, gap, cells, has_row_name });
        self.last_line = *lines.end();
    }

    /// Drops the rows that pass a test. They leave no gap.
    pub fn remove_rows(&mut self, is_removed: impl Fn(Row) -> bool) {
        let (mut spans, mut gap) = (std::mem::take(&mut self.spans), 0);
        spans.retain_mut(|span| {
            span.gap = span.gap.saturating_add(gap);
            let is_kept = !is_removed(self.row_of(span, 0));
            gap = if is_kept { 0 } else { span.gap };
            is_kept
        });
        self.spans = spans;
    }

    pub fn rows(&self) -> Rows<'_> {
        Rows { grid: self, spans: &self.spans, margin: 0 }
    }

    fn row_of(&self, span: &CellSpan, margin: usize) -> Row<'_> {
        let CellSpan { line, gap, ref cells, has_row_name } = *span;
        let margin = margin.min(cells.len());
        let (first, length) = (cells.start + margin as u32, cells.len() - margin);
        Row { grid: self, first, length, line, gap, has_row_name }
    }

    /// By its number, and with the spaces around it.
    pub fn cell(&self, number: u32) -> &str {
        &self.text[self.bounds[number as usize] as usize..self.bounds[number as usize + 1] as usize]
    }

    pub fn is_hidden_row(&self, line: u32) -> bool {
        let hidden = self.sheet.as_ref().map_or(&[][..], |sheet| &sheet.hidden_rows);
        let later = hidden.partition_point(|rows| rows.end < line);
        hidden.get(later).is_some_and(|rows| rows.start < line)
    }

    pub fn is_hidden_column(&self, column: usize) -> bool {
        let mut hidden = self.sheet.iter().flat_map(|sheet| &sheet.hidden_columns);
        hidden.any(|columns| columns.contains(&(column as u32)))
    }

    /// For a sheet of which every cell is used.
    pub fn check_whole(&self, report: &Report) -> Result<()> {
        for row in self.rows().iter().filter(|_| self.sheet.is_some()) {
            row.doubt_if_hidden("delete it", report);
            (0..row.length).try_for_each(|column| row.check_calculated(column))?;
        }
        Ok(())
    }
}

impl<'a> Rows<'a> {
    pub fn len(self) -> usize {
        self.spans.len()
    }

    pub fn is_empty(self) -> bool {
        self.spans.is_empty()
    }

    pub fn get(self, place: usize) -> Row<'a> {
        self.grid.row_of(&self.spans[place], self.margin)
    }

    pub fn first(self) -> Option<Row<'a>> {
        self.iter().next()
    }

    pub fn iter(self) -> impl Iterator<Item = Row<'a>> + Clone {
        self.spans.iter().map(move |span| self.grid.row_of(span, self.margin))
    }

    /// All but the first few.
    pub fn skip(self, count: usize) -> Self {
        Self { spans: &self.spans[count.min(self.len())..], ..self }
    }

    /// At most the first few.
    pub fn take(self, count: usize) -> Self {
        Self { spans: &self.spans[..count.min(self.len())], ..self }
    }

    pub fn without_columns(self, count: usize) -> Self {
        Self { margin: self.margin + count, ..self }
    }

    /// Without the empty columns on the left.
    pub fn flush_left(self) -> Self {
        let mut blanks = self.iter().map(Row::leading_blanks);
        let margin = blanks.try_fold(usize::MAX, |least, own| (own > 0).then_some(least.min(own)));
        self.without_columns(margin.filter(|_| !self.is_empty()).unwrap_or(0))
    }
}

impl<'a> Row<'a> {
    /// With the spaces around it. A short row ends in empty cells.
    pub fn raw(self, column: usize) -> &'a str {
        if column < self.length { self.grid.cell(self.first + column as u32) } else { "" }
    }

    pub fn cell(self, column: usize) -> &'a str {
        trim(self.raw(column))
    }

    /// Up to the last that is not blank.
    pub fn cells(self) -> impl ExactSizeIterator<Item = &'a str> + Clone {
        (0..self.width()).map(move |column| self.cell(column))
    }

    /// Its cells up to the last that is not blank.
    pub fn width(self) -> usize {
        (0..self.length).rfind(|&column| !self.cell(column).is_empty()).map_or(0, |last| last + 1)
    }

    pub fn leading_blanks(self) -> usize {
        (0..self.length).take_while(|&column| self.cell(column).is_empty()).count()
    }

    pub fn is_split_at_spaces(self) -> bool {
        self.grid.separator == Some(' ')
    }

    pub fn has_one_cell(self) -> bool {
        self.width() == self.leading_blanks() + 1
    }

    /// The cells that are not blank, as one text for a message.
    pub fn shown(self) -> String {
        let filled = Vec::from_iter(self.cells().filter(|cell| !cell.is_empty()).take(100));
        quoted(&filled.join(&self.grid.separator.unwrap_or(',').to_string()))
    }

    pub fn doubt_if_hidden(self, remedy: &str, report: &Report) {
        if self.grid.is_hidden_row(self.line) {
            report.doubt(|| {
                format!("row {} is hidden or filtered out; show it, or {remedy}", self.line)
            });
        }
    }

    /// The row must have all its columns, so that the cell gets the name that a spreadsheet shows.
    pub fn check_calculated(self, column: usize) -> Result<()> {
        if self.raw(column) != UNCALCULATED {
            return Ok(());
        }
        let (mut name, mut rest) = (self.line.to_string(), column + 1);
        while rest > 0 {
            name.insert(0, char::from(b'A' + ((rest - 1) % 26) as u8));
            rest = (rest - 1) / 26;
        }
        bail!(
            "the formula in {name} was saved without its result; open the workbook in a \
             spreadsheet, recalculate it and save it"
        )
    }
}
