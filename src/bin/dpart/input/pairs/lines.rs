//! Splits a file of pairs into rows of cells, without its comments.

use std::borrow::Cow;

use anyhow::{Result, bail};
use smallvec::SmallVec;

use crate::input::Note;
use crate::input::files::file::Text;
use crate::input::files::table::{self, Quoting, formula};
use crate::input::people::elements::Elements;
use crate::input::text::trim;

/// The separators that a file is tried with, in this order. Failing them, a space stands for any
/// white space.
const SEPARATORS: [char; 4] = ['\t', ';', ',', '|'];
/// The rows that settle the separator.
const SAMPLE: usize = 9;

#[derive(Clone, Copy)]
pub struct Lines<'a> {
    pub text: &'a str,
    /// Past a `sep=` line, if there is one.
    offset: usize,
    pub separator: char,
    /// Some name holds a `#`, so only one with a space after it starts a comment.
    has_hashes: bool,
    /// The rows above the pairs that are passed over.
    titles: usize,
}

pub struct Row<'a> {
    pub line: u32,
    /// Up to the last that is not blank.
    pub cells: SmallVec<[Cow<'a, str>; 3]>,
    /// With the blank ones.
    pub length: usize,
    has_open_quote: bool,
}

impl<'a> Lines<'a> {
    /// `set` is `None` if the file itself gives it.
    pub fn new(file: &'a Text, set: Option<&Elements>, note: Note) -> Result<Self> {
        let (offset, declared) = table::separator_line(&file.text);
        let has_hashes = set.is_some_and(|set| set.names().any(|name| name.contains('#')));
        let with = |separator| Self { text: &file.text, offset, separator, has_hashes, titles: 0 };
        let is_split = |row: &Row| row.cells.len() > 1;
        let splits_most = |&separator: &char| {
            let rows = Vec::from_iter(with(separator).rows().take(SAMPLE));
            let body = Vec::from_iter(rows.iter().skip_while(|row| !is_split(row)).map(is_split));
            2 * body.iter().filter(|&&is_split| is_split).count()
                >= body.len().max(rows.len().div_ceil(2))
        };
        let found = || SEPARATORS.into_iter().find(splits_most).unwrap_or(' ');
        let mut lines = with(declared.or(file.is_sheet.then_some(',')).unwrap_or_else(found));
        let is_title = |row: &Row| {
            let is_name = set.is_some_and(|set| !matches!(set.lookup(row.name(0)), Ok(None)));
            !is_split(row)
                && !is_name
                && row.name(0).contains(char::is_alphabetic)
                && !row.has_open_quote
        };
        let titles = lines.rows().take(SAMPLE).take_while(is_title).count();
        if let Some(first) = lines.rows().nth(titles).filter(|row| titles > 0 && is_split(row)) {
            note(&format!("what stands above line {} is read as a title", first.line));
            lines.titles = titles;
        }
        if let Some(row) =
            lines.text.contains('"').then(|| lines.rows().find(|row| row.has_open_quote)).flatten()
        {
            bail!(
                "a quote in the row on line {} is never closed; remove it, or close it",
                row.line
            );
        }
        Ok(lines)
    }

    /// The rows with something in them.
    pub fn rows(self) -> impl Iterator<Item = Row<'a>> + Clone {
        let mut rest = self.text.get(self.offset..).unwrap_or_default();
        let mut next_line = 1 + u32::from(self.offset > 0);
        let rows = std::iter::from_fn(move || {
            let mut text = rest.split_inclusive('\n').next()?;
            let line = next_line;
            if self.has_quoted_cell(text) {
                text = &rest[..rest.len().min(table::first_row(rest, self.separator).len() + 1)];
                next_line += text.trim_end().matches('\n').count() as u32;
            }
            (rest, next_line) = (&rest[text.len()..], next_line + 1);
            Some(self.row(line, text.strip_suffix('\n').unwrap_or(text)))
        });
        rows.filter(|row| !row.cells.is_empty()).skip(self.titles)
    }

    fn has_quoted_cell(&self, line: &str) -> bool {
        line.contains('"') && self.without_comment(line).contains('"')
    }

    fn without_comment<'b>(&self, line: &'b str) -> &'b str {
        let starts_comment = |&(at, _): &(usize, &str)| {
            let (before, after) = (&line[..at], &line[at + 1..]);
            (trim(before).is_empty() || before.ends_with(char::is_whitespace))
                && before.matches('"').count().is_multiple_of(2)
                && !(self.has_hashes && after.starts_with(|c: char| !c.is_whitespace()))
        };
        line.match_indices('#').find(starts_comment).map_or(line, |(at, _)| &line[..at])
    }

    fn row(&self, line: u32, text: &'a str) -> Row<'a> {
        let (text, weight) = without_attributes(self.without_comment(text));
        let mut row = Row { line, cells: SmallVec::new(), length: 0, has_open_quote: false };
        if text.contains('"') {
            let split =
                table::Row { line, offset: 0, text, separator: self.separator, follows_gap: false };
            row.has_open_quote = split.cells().any(|cell| cell.quoting == Quoting::Unclosed);
            let cells = split.cells().filter(|cell| self.separator != ' ' || !cell.raw.is_empty());
            row.cells.extend(cells.map(|cell| cell.value()));
        } else if self.separator == ' ' {
            row.cells.extend(text.split_whitespace().map(|cell| trim(cell).into()));
        } else {
            row.cells.extend(text.split([self.separator]).map(|cell| trim(cell).into()));
        }
        row.length = row.cells.len();
        while row.cells.last().is_some_and(|cell| cell.is_empty()) {
            row.cells.pop();
        }
        if row.length > 1 {
            row.cells.extend(weight.map(Cow::from));
        }
        // A spreadsheet pads a comment to the table's width, and may put it in quotes.
        let is_comment =
            |cell: &str| self.without_comment(cell).is_empty() || cell.starts_with("```");
        if row.cells.len() == 1 && is_comment(&row.cells[0]) {
            row.cells.clear();
        }
        row
    }
}

impl Row<'_> {
    /// A cell that is a name, without any mark that keeps a spreadsheet from running it.
    pub fn name(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| formula::unmarked(cell))
    }
}

/// networkx ends a line with `{}` or `{'weight': 2}`. Returns the rest, and the weight.
fn without_attributes(text: &str) -> (&str, Option<&str>) {
    let start =
        text.trim_end().ends_with('}').then(|| text.rfind("{}").or_else(|| text.find("{'")));
    let Some((rest, attributes)) = start.flatten().map(|at| text.split_at(at)) else {
        return (text, None);
    };
    let weight =
        attributes.split_once("'weight':").and_then(|(_, after)| after.split([',', '}']).next());
    // Newer versions of numpy write a number as `np.float64(2.5)`.
    (rest, weight.and_then(|weight| weight.trim().trim_end_matches(')').rsplit('(').next()))
}
