//! Tells a list of pairs from a square matrix, and finds its header and its names.

use std::collections::BTreeSet;

use anyhow::{Result, bail};

use super::lines::{Lines, Row};
use crate::failure::quoted;
use crate::input::Note;
use crate::input::files::table::heads_groups;
use crate::input::people::elements::Elements;
use crate::input::text::{folded, is_alike, is_made_of, is_number};
use crate::input::values::decimal::Decimal;

/// What the first two columns of a list are commonly headed. A digit may follow.
const HEADER_WORDS: &str = "from to source target src dst tail head node vertex name person student \
    pupil player member item element id first second one two other partner left right with u v i j";
const NUMBER_WORDS: &str = "weight score value count times points strength similarity";
/// The most cells in a row of a list, unless its header has more.
const LIST_WIDTH: usize = 3;

#[derive(Clone, Copy)]
pub enum Layout {
    List(List),
    Matrix(Matrix),
}

#[derive(Clone, Copy)]
pub struct List {
    pub has_header: bool,
    /// The columns of the two names, and of the number if there may be one.
    pub ends: [usize; 2],
    pub number: Option<usize>,
    /// The most cells in a row.
    pub width: usize,
}

impl List {
    fn plain(has_header: bool) -> Self {
        Self { has_header, ends: [0, 1], number: Some(2), width: LIST_WIDTH }
    }

    /// With its columns in any order and among others, if its header says which they are.
    fn by_header(top: &Row, note: Note) -> Option<Self> {
        let columns = || 0..top.cells.len();
        let ends =
            Vec::from_iter(columns().filter(|&column| {
                heads_names(top.name(column)) && !is_alike(top.name(column), "id")
            }));
        let numbers =
            Vec::from_iter(columns().filter(|&column| is_made_of(top.name(column), NUMBER_WORDS)));
        if numbers.len() > 1 {
            return None;
        }
        let ends: [usize; 2] = ends.try_into().ok()?;
        let mut others =
            columns().filter(|column| !ends.contains(column) && !top.name(*column).is_empty());
        match numbers.first() {
            None if ends == [0, 1] && top.cells.len() <= LIST_WIDTH => return None,
            None => others.next().iter().for_each(|&other| {
                note(&format!(
                    "{} is not read; for a number, head its column Score",
                    quoted(top.name(other))
                ));
            }),
            Some(_) => {}
        }
        Some(Self {
            has_header: true,
            ends,
            number: numbers.first().copied(),
            width: top.cells.len(),
        })
    }
}

#[derive(Clone, Copy)]
pub struct Matrix {
    pub size: usize,
    pub has_header: bool,
    pub has_row_names: bool,
}

/// What a file's rows look like.
struct Outline<'a> {
    lines: Lines<'a>,
    /// All of them, if it is small enough to be either.
    first_rows: Vec<Row<'a>>,
    rows: usize,
    /// The most cells in a row after the first: up to the last that is filled, and in all.
    width: usize,
    length: usize,
    /// `None` if the file itself gives the set.
    set: Option<&'a Elements>,
    base: usize,
}

pub fn of(lines: Lines, set: Option<&Elements>, base: usize, note: Note) -> Result<Layout> {
    let first_rows = Vec::from_iter(lines.rows().take(LIST_WIDTH + 2));
    let mut outline = Outline {
        lines,
        rows: first_rows.len().min(1),
        first_rows,
        width: 0,
        length: 0,
        set,
        base,
    };
    // A long file of narrow rows is a list, and need not be gone through for that.
    let is_narrow = outline.first_rows.iter().all(|row| row.length <= LIST_WIDTH);
    let is_lower_triangle = outline.first_rows.first().is_some_and(|row| row.cells.len() == 1);
    for row in lines
        .rows()
        .take(if is_narrow && !is_lower_triangle { LIST_WIDTH + 2 } else { usize::MAX })
        .skip(1)
    {
        outline.rows += 1;
        (outline.width, outline.length) =
            (outline.width.max(row.cells.len()), outline.length.max(row.length));
    }
    outline.layout(note)
}

/// Blank, or what people and programs put on a matrix's diagonal.
pub fn is_no_entry(cell: &str, is_on_diagonal: bool) -> bool {
    let marks = ["-", "–", "—", "x", "na", "nan", "inf", "-inf"];
    cell.is_empty() || is_on_diagonal && marks.iter().any(|mark| mark.eq_ignore_ascii_case(cell))
}

fn is_decimal(cell: &str) -> bool {
    Decimal::parse(cell, '.').or_else(|| Decimal::parse(cell, ',')).is_some()
}

impl Outline<'_> {
    fn layout(&self, note: Note) -> Result<Layout> {
        let Some(top) = self.first_rows.first() else {
            return Ok(Layout::List(List::plain(false)));
        };
        let edges = [(true, true), (true, false), (false, true), (false, false)].into_iter();
        let mut matrices = edges.map(|(has_header, has_row_names)| Matrix {
            size: self.rows - usize::from(has_header),
            has_header,
            has_row_names,
        });
        let matrix = matrices.find(|&matrix| self.is_matrix(matrix));
        let is_header = self.set.is_none() || !top.cells.iter().any(|cell| self.is_known(cell));
        if let Some(list) = (is_header && !(self.is_wide() && matrix.is_some()))
            .then(|| List::by_header(top, note))
            .flatten()
        {
            return Ok(Layout::List(list));
        }
        if self.is_wide() {
            let (rows, width) = (self.rows, self.width.max(top.cells.len()));
            let Some(matrix) = matrix else {
                let line = self
                    .lines
                    .rows()
                    .find(|row| row.cells.len() > LIST_WIDTH)
                    .map_or(top.line, |row| row.line);
                bail!(
                    "line {line} has too many cells for a pair, and {rows} rows of up to {width} are no square matrix with the same names along its edges"
                );
            };
            return Ok(Layout::Matrix(matrix));
        }
        let has_header = self.has_list_header(top);
        let is_list = self.first_rows.iter().skip(has_header.into()).all(|row| self.is_pair(row));
        match matrix.filter(|&matrix| self.fits_set(matrix) && !(has_header && is_headed(top))) {
            Some(Matrix { size, .. }) if is_list => bail!(
                "this reads both as a list of pairs and as a matrix of {size} by {size}; \
                 for a list add a first line such as from,to,score, and for a matrix put names along both edges"
            ),
            Some(matrix) => return Ok(Layout::Matrix(matrix)),
            None => {}
        }
        let has_numbers = self.first_rows.get(1).is_some_and(|row| is_number(row.name(1)));
        if has_header
            && has_numbers
            && heads_groups(top.name(1))
            && (!heads_groups(top.name(0)) || is_alike(top.name(0), "Group"))
        {
            bail!("by line {}, this gives each element a group and not a partner", top.line);
        }
        if has_header && !self.is_plainly_header(top) {
            note(&format!("line {} names nobody in the set, and is read as a header", top.line));
        }
        Ok(Layout::List(List::plain(has_header)))
    }

    fn is_wide(&self) -> bool {
        self.width.max(self.first_rows[0].cells.len()) > LIST_WIDTH
    }

    fn is_matrix(&self, matrix: Matrix) -> bool {
        let Matrix { size, has_header, has_row_names } = matrix;
        let (top, skipped) = (&self.first_rows[0], usize::from(has_row_names));
        let body = &self.first_rows[usize::from(has_header)..];
        let width = body.iter().map(|row| row.cells.len()).fold(self.width, usize::max);
        let length = body.iter().map(|row| row.length).fold(self.length, usize::max);
        let has_numbers = |row: &Row| {
            // Among many cells, one that is no number is left for the reader to name.
            let is_entry = |cell: &str| is_no_entry(cell, true) || is_decimal(cell);
            let mut cells =
                row.cells.iter().skip(skipped).take(if self.is_wide() { 1 } else { size });
            cells.all(|cell| is_entry(cell))
        };
        let fits = size > 1
            && width <= size + skipped
            && (has_header
                || 2 * top
                    .cells
                    .iter()
                    .filter(|cell| is_no_entry(cell, true) || is_decimal(cell))
                    .count()
                    >= top.cells.len())
            && (has_header || length >= size + skipped)
            && body.iter().filter(|row| !has_numbers(row)).count() <= usize::from(self.is_wide());
        // In a small file, numbers along an edge are far likelier those of a list.
        let may_name = |cell: &str| self.is_wide() || !is_decimal(cell);
        let corner = top.cells.len().saturating_sub(size);
        let across = || edge(size, (corner..top.cells.len()).map(|column| top.name(column).into()));
        let down =
            || edge(size, self.lines.rows().skip(has_header.into()).map(|row| row.name(0).into()));
        fits && match (has_header, has_row_names) {
            (true, true) => {
                let has_corner = corner == 1 && !is_decimal(top.name(0));
                (has_corner || corner == 0 && may_name(top.name(0)))
                    && across().is_some()
                    && across() == down()
            }
            (true, false) => corner == 0 && may_name(top.name(0)) && across().is_some(),
            (false, true) => may_name(top.name(0)) && down().is_some(),
            (false, false) => true,
        }
    }

    fn fits_set(&self, matrix: Matrix) -> bool {
        self.set.is_none_or(|set| match (matrix.has_header, matrix.has_row_names) {
            (false, false) => set.has_places(matrix.size),
            (_, true) => self.first_rows.iter().any(|row| self.is_known(row.name(0))),
            (true, false) => self.is_known(self.first_rows[0].name(0)),
        })
    }

    fn is_known(&self, word: &str) -> bool {
        match self.set {
            Some(set) => !matches!(set.lookup(word), Ok(None)),
            None if is_decimal(word) => word.parse().is_ok_and(|number: usize| number >= self.base),
            None => !word.is_empty(),
        }
    }

    fn is_pair(&self, row: &Row) -> bool {
        let is_mixed = self.set.is_some_and(Elements::takes_numbers)
            && is_number(row.name(0)) != is_number(row.name(1));
        self.is_known(row.name(0))
            && self.is_known(row.name(1))
            && row.cells.get(2).is_none_or(|cell| is_decimal(cell))
            && !is_mixed
    }

    fn has_list_header(&self, top: &Row) -> bool {
        let has_number = top.cells.iter().any(|cell| is_decimal(cell));
        !has_number
            && !top.name(0).is_empty()
            && (self.rows > 1 || is_headed(top))
            && match self.set {
                // In a set of letters, `a,b,score` is a header all the same.
                Some(_)
                    if top.cells.len() == LIST_WIDTH && is_made_of(top.name(2), NUMBER_WORDS) =>
                {
                    true
                }
                Some(_) => {
                    top.cells.len() > 1
                        && !self.is_known(top.name(0))
                        && !self.is_known(top.name(1))
                }
                None => self.is_plainly_header(top),
            }
    }

    fn is_plainly_header(&self, top: &Row) -> bool {
        let next = self.first_rows.get(1);
        is_headed(top)
            && !self.first_rows[1..]
                .iter()
                .any(|row| row.cells.iter().any(|cell| top.cells.contains(cell)))
            || next.is_some_and(|next| {
                next.cells.iter().take(top.cells.len()).any(|cell| is_decimal(cell))
            })
    }
}

/// The names in some order, if they are so many different ones.
fn edge(size: usize, names: impl Iterator<Item = String>) -> Option<BTreeSet<String>> {
    let names: BTreeSet<String> = names.map(|name| folded(&name).collect()).collect();
    (names.len() == size).then_some(names)
}

fn heads_names(heading: &str) -> bool {
    let stem = heading.trim_end_matches(['1', '2']);
    let bare = [" A", " B", "_a", "_b"].iter().find_map(|end| stem.strip_suffix(end));
    is_made_of(bare.unwrap_or(stem), HEADER_WORDS)
}

fn is_headed(top: &Row) -> bool {
    heads_names(top.name(0)) && heads_names(top.name(1))
}
