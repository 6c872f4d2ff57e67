//! A table of names and their other columns. Each row below the header is an *entry*.

pub mod formula;
mod header;
pub mod outsiders;

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use anyhow::{Result, bail};

pub use header::{Header, NameColumns, group_number, heads_figures, places};

use super::doubts::Report;
use super::files::grid::{Grid, Row, Rows};
use super::text::{self, is_decimal, trim};
use crate::failure::{listed_up_to, quoted, refuse};

pub struct Table {
    /// A history's sheet may hold several tables.
    pub grid: Rc<Grid>,
    /// The rows of the grid that are entries.
    entries: Range<usize>,
    pub header: Option<Header>,
    pub name_columns: Vec<usize>,
    /// The highest number among its `Group` columns, or 0.
    pub groups: u64,
    /// The first cell that a separator may have cut off from its neighbour, which shifts that row.
    shifted: Option<String>,
    /// The columns that flags have named.
    used: RefCell<BTreeSet<usize>>,
}

impl Table {
    pub fn new(grid: Grid, columns: &NameColumns, report: &Report) -> Result<Self> {
        let all = 0..grid.rows().len();
        Self::within(Rc::new(grid), all, columns, report)
    }

    /// The table in some rows of a grid. Whatever stands above its header is a title.
    pub fn within(
        grid: Rc<Grid>,
        mut entries: Range<usize>,
        columns: &NameColumns,
        report: &Report,
    ) -> Result<Self> {
        let rows = grid.rows().take(entries.end).skip(entries.start);
        let found =
            rows.iter().enumerate().find_map(|(at, row)| Some((at, columns.headings_in(row)?)));
        let is_there = |&column: &usize| rows.iter().any(|row| column < row.length);
        let (mut header, mut name_columns) = (None, Vec::new());
        match (found, columns.numbers()) {
            (Some((titles, headings)), _) => {
                let top = rows.get(titles);
                for heading in headings {
                    name_columns.push(only(
                        top.line,
                        heading,
                        &Vec::from_iter(places(top, heading)),
                    )?);
                }
                let (own, has_two_rows) = Header::new(rows.skip(titles), &name_columns);
                let above = titles + 1 + usize::from(has_two_rows);
                header::check_only_one(top, rows.skip(above), columns, name_columns[0], report)?;
                (header, entries.start) = (Some(own), entries.start + above);
            }
            (None, Some(numbers)) if numbers.iter().all(is_there) => name_columns = numbers,
            _ => return columns.missing_from(rows),
        }
        let used = BTreeSet::from_iter(name_columns.iter().copied());
        if let Some(twice) =
            (0..name_columns.len()).find(|&at| name_columns[..at].contains(&name_columns[at]))
        {
            refuse!("--column names column {} twice", name_columns[twice] + 1);
        }
        let headings = header.iter().flat_map(|header| &header.headings);
        let groups = headings.filter_map(|heading| group_number(heading)).max().unwrap_or(0);
        let mut table =
            Self { grid, entries, header, name_columns, groups, shifted: None, used: used.into() };
        if table.grid.separator.is_some() {
            table.shifted = table.find_shift()?;
            table.shifted.iter().for_each(|doubt| report.doubt(|| doubt.clone()));
        }
        Ok(table)
    }

    /// A separator inside a cell, as in `7,5` or `Lee, Ann`, makes one cell too many.
    fn find_shift(&self) -> Result<Option<String>> {
        const ADVICE: &str = "put a cell that holds the separator in quotes";
        let Some(Header { headings, .. }) = &self.header else {
            let mut lengths = Vec::from_iter(self.rows().iter().map(|row| row.length));
            lengths.sort_unstable();
            let usual = lengths.get(2 * lengths.len().saturating_sub(1) / 3).copied().unwrap_or(0);
            let long = self.rows().iter().find(|row| row.width() > usual && usual > 1);
            return Ok(
                long.map(|row| format!("line {} has more cells than most; {ADVICE}", row.line))
            );
        };
        if let Some(row) = self.rows().iter().find(|row| row.width() > headings.len()) {
            bail!("line {} has more cells than the header; {ADVICE}", row.line);
        }
        // A remark may stand beside a table, and dpart gives such a column back as it is.
        let is_cut_off = |row: Row, column: usize| {
            let is_shifted =
                is_decimal(row.cell(column)) && (column > 1 || is_decimal(row.cell(0)));
            is_shifted || row.raw(column).starts_with(' ') && !row.cell(column).is_empty()
        };
        let is_unheaded = |column: &usize| self.groups == 0 && trim(&headings[*column]).is_empty();
        let unheaded =
            Vec::from_iter((0..headings.len()).skip_while(is_unheaded).filter(is_unheaded));
        Ok(self.rows().iter().find_map(|row| {
            let mut own = unheaded.iter().take_while(|&&column| column < row.length);
            let cell = quoted(row.cell(*own.find(|&&column| is_cut_off(row, column))?));
            Some(format!(
                "on line {}, {cell} is under no heading; head its column, or {ADVICE}",
                row.line
            ))
        }))
    }

    pub fn rows(&self) -> Rows<'_> {
        self.grid.rows().take(self.entries.end).skip(self.entries.start)
    }

    pub fn row(&self, entry: usize) -> Row<'_> {
        self.rows().get(entry)
    }

    /// A cell's text. A `Group` column shows that dpart wrote the table, and marked its formulas.
    pub fn text_of<'a>(&self, cell: &'a str) -> Cow<'a, str> {
        if self.groups > 0 { formula::unmarked(cell) } else { cell.into() }
    }

    /// Without the spaces around it.
    pub fn cell(&self, entry: usize, column: usize) -> Cow<'_, str> {
        match self.text_of(self.row(entry).raw(column)) {
            Cow::Borrowed(text) => trim(text).into(),
            Cow::Owned(text) => trim(&text).to_owned().into(),
        }
    }

    /// Its cells in the columns of names, joined by spaces. It may be empty.
    pub fn name(&self, entry: usize) -> Cow<'_, str> {
        let cells = self.name_columns.iter().map(|&column| self.cell(entry, column));
        let filled = cells.filter(|cell| !cell.is_empty());
        filled.reduce(|name, cell| format!("{name} {cell}").into()).unwrap_or_default()
    }

    /// Its heading, or else its number.
    pub fn heading(&self, column: usize) -> String {
        match self.header.as_ref().and_then(|header| header.headings.get(column)) {
            Some(heading) => trim(&self.text_of(heading)).into(),
            None => (column + 1).to_string(),
        }
    }

    /// All the columns with this heading.
    pub fn columns_headed(&self, word: &str) -> Vec<usize> {
        let Some(header) = &self.header else {
            return Vec::new();
        };
        let places = header.places(word);
        if places.is_empty() { Vec::from_iter(header.place_of_option(word)) } else { places }
    }

    pub fn column_headed(&self, word: &str) -> Result<Option<usize>> {
        match (&self.header, &self.columns_headed(word)[..]) {
            (Some(header), places @ [_, ..]) => only(header.line, word, places).map(Some),
            _ => Ok(None),
        }
    }

    /// The column with this heading or, failing that, this number.
    pub fn column(&self, word: &str) -> Result<Option<usize>> {
        let is_there = |&column: &usize| self.rows().iter().any(|row| row.width() > column);
        let by_number = || text::number::<usize>(word)?.checked_sub(1).filter(is_there);
        Ok(self.column_headed(word)?.or_else(by_number))
    }

    /// Why [`Self::column`] did not find `word`.
    pub fn lacks(&self, word: &str) -> String {
        let Some(Header { line, headings }) = &self.header else {
            return format!("there is no column {}; with no header, give its number", quoted(word));
        };
        let all = listed_up_to(20, (0..headings.len()).map(|column| quoted(&self.heading(column))));
        format!("no column is headed {}; line {line} has {all}", quoted(word))
    }

    /// For a flag that reads a column of these entries. Fails if the cells cannot be trusted.
    pub fn use_column(
        &self,
        column: usize,
        mut entries: impl Iterator<Item = usize>,
    ) -> Result<()> {
        if let Some(fault) = &self.shifted {
            bail!("{fault}");
        }
        self.used.borrow_mut().insert(column);
        entries.try_for_each(|entry| self.row(entry).check_calculated(column))
    }

    /// A hidden column stays out of the output, unless a flag has named it.
    pub fn is_private(&self, column: usize) -> bool {
        self.grid.is_hidden_column(column) && !self.used.borrow().contains(&column)
    }
}

/// `places` are the columns that have the heading, of which there is at least one.
fn only(line: u32, heading: &str, places: &[usize]) -> Result<usize> {
    match *places {
        [column] => Ok(column),
        _ => refuse!("line {line} has several columns headed {}; rename one", quoted(heading)),
    }
}
