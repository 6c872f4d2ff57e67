//! A square matrix, with labels along either edge, both or none. Under a header, its rows may stop
//! at the diagonal.

use anyhow::{Result, bail};
use rustc_hash::FxHashMap;

use super::headings::are_made_up;
use super::reading::{PairEntry, PairMembers, PairRequest, Reading, are_same, is_entry};
use crate::input::files::grid::Rows;
use crate::input::people::mentioned::Mentions;
use crate::input::text::{is_decimal, is_missing, is_one_of, whole};
use crate::input::values::categories::key;

/// So many rows show whether a matrix is symmetric. No larger one could also be a list.
const SAMPLE: usize = 12;

/// The labels of a matrix, and where its numbers are.
struct MatrixFrame<'a> {
    /// Without the labels.
    body: Rows<'a>,
    /// Each with its line. Empty if there are none.
    labels: Vec<(&'a str, u32)>,
    /// The place among the members of each row. Those of the columns count from 0.
    down: Vec<usize>,
    /// Both edges have the same labels, which do more than count.
    do_edges_agree: bool,
    description: &'static str,
}

/// Labels that are numbers can make two readings, and otherwise there is one at most.
pub fn readings(rows: Rows, wanted: PairRequest) -> Vec<Result<Reading>> {
    let longest = rows.get(0).length.max(rows.get(rows.len() - 1).length);
    if rows.len() > longest + 1 {
        return Vec::new();
    }
    let frames = [both_edges(rows), one_edge(rows, true), one_edge(rows, false), no_edge(rows)];
    let mut frames = Vec::from_iter(frames.into_iter().flatten().filter(MatrixFrame::is_plausible));
    // The first row and column of a symmetric matrix agree just as its labels would.
    let has_diagonal_corner = rows.len() > 1 && rows.get(0).cell(0) == rows.get(1).cell(1);
    if !(has_diagonal_corner
        && frames.first().is_some_and(|frame| frame.do_edges_agree && frame.has_numeric_labels()))
    {
        frames.truncate(1);
    }
    frames.into_iter().map(|frame| frame.read(wanted)).collect()
}

fn no_edge(rows: Rows) -> Option<MatrixFrame> {
    let (down, description) = (Vec::from_iter(0..rows.len()), "a matrix without labels");
    let frame =
        MatrixFrame { body: rows, labels: Vec::new(), down, do_edges_agree: false, description };
    (rows.iter().map(|row| row.width()).max() == Some(rows.len())).then_some(frame)
}

fn one_edge(rows: Rows, is_top: bool) -> Option<MatrixFrame> {
    let top = rows.get(0);
    let (body, labels, description) = match is_top {
        true => (
            rows.skip(1),
            Vec::from_iter(top.cells().map(|cell| (cell, top.line))),
            "a matrix with a header",
        ),
        false => (rows.without_columns(1), side(rows), "a matrix with labels down its side"),
    };
    let frame = MatrixFrame { labels, description, ..no_edge(body)? };
    (places(&frame.labels)?.len() == body.len()).then_some(frame)
}

fn both_edges(rows: Rows) -> Option<MatrixFrame> {
    let (top, body) = (rows.get(0), rows.skip(1).without_columns(1));
    let (size, down) = (body.len(), side(rows.skip(1)));
    // R leaves the corner out.
    let corner = top
        .width()
        .checked_sub(size)
        .filter(|&corner| corner == 0 || corner == 1 && !is_decimal(top.cell(0)))?;
    let across = Vec::from_iter(top.cells().skip(corner).map(|cell| (cell, top.line)));
    let place_of =
        places(&across).filter(|_| size > 1 && body.iter().all(|row| row.width() <= size))?;
    places(&down)?;
    let found = Vec::from_iter(down.iter().map(|(label, _)| place_of.get(&key(label)).copied()));
    let counts = |labels: &[(&str, u32)]| are_made_up(labels.iter().map(|(label, _)| *label));
    let in_order = Vec::from_iter(0..size);
    let (labels, down, do_edges_agree) = if let Some(order) = found.iter().copied().collect() {
        // Without a corner, numbers may agree by chance.
        (
            across.clone(),
            order,
            !counts(&across) && (corner == 1 || size > 3 || whole(across[0].0).is_none()),
        )
    } else if found.iter().copied().eq((1..size).map(Some).chain([None]))
        && body.get(0).width() == 1
        && (counts(&across) || whole(across[0].0).is_none())
    {
        // R prints distances without their first row and their last column.
        ([&across, &down[size - 1..]].concat(), (1..=size).collect(), true)
    } else if across.iter().zip(&down).all(|((heading, _), (name, _))| is_mangled(heading, name)) {
        (down, in_order, true)
    } else if counts(&across) || counts(&down) {
        (if counts(&across) { down } else { across }, in_order, false)
    } else {
        return None;
    };
    Some(MatrixFrame {
        body,
        labels,
        down,
        do_edges_agree,
        description: "a matrix with labels along both edges",
    })
}

fn side(rows: Rows<'_>) -> Vec<(&str, u32)> {
    rows.iter().map(|row| (row.cell(0), row.line)).collect()
}

/// The place of each label, if they all differ and are all words or all whole numbers.
fn places(labels: &[(&str, u32)]) -> Option<FxHashMap<String, usize>> {
    let places: FxHashMap<_, _> = labels.iter().map(|(label, _)| key(label)).zip(0..).collect();
    let is_label = |(label, _): &(&str, u32)| {
        whole(label).is_some() || !is_entry(label) && !is_diagonal_mark(label) || *label == "x"
    };
    (places.len() == labels.len() && labels.iter().all(is_label)).then_some(places)
}

/// R turns `Ann Lee` into the heading `Ann.Lee`, and `7A` into `X7A`.
fn is_mangled(heading: &str, name: &str) -> bool {
    let letters = |text: &str| String::from_iter(text.chars().filter(|c| c.is_alphanumeric()));
    let (heading, name) = (letters(heading), letters(name));
    heading == name
        || heading.strip_prefix('X') == Some(&name) && whole(&name).is_none_or(|number| number > 9)
}

/// Blank, or what people and programs put on a diagonal in place of a number.
pub fn is_diagonal_mark(cell: &str) -> bool {
    cell.is_empty() || is_one_of(cell, "- – — x inf -inf") || is_missing(cell)
}

impl MatrixFrame<'_> {
    fn has_numeric_labels(&self) -> bool {
        self.labels.iter().any(|(label, _)| whole(label).is_some())
    }

    fn are_labels_made_up(&self) -> bool {
        are_made_up(self.labels.iter().map(|(label, _)| *label))
    }

    /// Whether its diagonal has one value, and whether its rows mirror its columns.
    fn symmetries(&self) -> [bool; 2] {
        let cell = |row: usize, other: usize| self.body.get(row).cell(self.down[other]);
        let all = || 0..self.body.len().min(SAMPLE);
        let is_mirror =
            |[one, other]: [&str; 2]| one.is_empty() || other.is_empty() || are_same(one, other);
        [
            all().all(|at| are_same(cell(at, at), cell(0, 0))),
            all().all(|a| (0..a).all(|b| is_mirror([cell(a, b), cell(b, a)]))),
        ]
    }

    /// Whether its rows all stop just before the diagonal, or all just after it.
    fn is_triangle(&self) -> bool {
        let lengths = || self.body.iter().map(|row| row.length);
        let size = self.body.len();
        lengths().eq(0..size) || lengths().eq(1..=size)
    }

    /// A few rows of a list make a square by chance, and numbers pass for labels by chance.
    fn is_plausible(&self) -> bool {
        let (size, [is_even, is_mirrored]) = (self.body.len(), self.symmetries());
        let are_all_numbers = self.labels.iter().all(|(label, _)| whole(label).is_some());
        match size {
            0 | 1 => false,
            2 if !self.is_triangle() && self.body.iter().any(|row| row.length < size) => false,
            _ if self.do_edges_agree => true,
            _ if self.labels.is_empty() => {
                // Words above numbers are labels, though they fit no frame.
                let entries =
                    |row: usize| self.body.get(row).cells().filter(|cell| is_entry(cell)).count();
                (size > 2 || is_even) && !(entries(0) == 0 && entries(1) > 1)
            }
            _ if self.has_numeric_labels() => {
                let is_counted = self.are_labels_made_up()
                    && (size > 3 || is_even && self.description.ends_with("edges"));
                are_all_numbers && (is_counted || is_even && is_mirrored && size > 2)
            }
            _ => size > 3 || is_even || is_mirrored && size > 2,
        }
    }

    fn read(self, wanted: PairRequest) -> Result<Reading> {
        let (size, mut entries, mut has_blanks) = (self.body.len(), Vec::new(), false);
        let is_triangle = self.is_triangle();
        for (row, &own) in self.body.iter().zip(&self.down) {
            // A short row has lost a cell, and shifted the others.
            if row.length < size && !is_triangle {
                bail!(
                    "line {} has {} entries, and the matrix has {size} rows",
                    row.line,
                    row.length
                );
            }
            for other in 0..row.length.min(size) {
                match row.cell(other) {
                    "0" => {}
                    cell if other == own && (is_diagonal_mark(cell) || is_entry(cell)) => {}
                    cell if cell.is_empty() || !is_decimal(cell) && is_missing(cell) => {
                        has_blanks = true
                    }
                    _ => entries.push(PairEntry::new([own, other], row, Some(other))?),
                }
            }
        }
        let is_stated = self.do_edges_agree || size > 2 && self.symmetries() == [true; 2];
        let remedy = match self.do_edges_agree {
            true => "put a word in its corner",
            false if is_diagonal_mark(self.body.get(0).cell(0)) => "put 0 in its corner",
            false => "put the same names along both its edges",
        };
        let reading = Reading::new(self.description, members(&self.labels, size, wanted)?, entries);
        Ok(Reading { is_stated, is_dense: true, has_blanks, remedy: remedy.into(), ..reading })
    }
}

/// Labels that only count go by place, unless the set has them as names.
pub fn members(labels: &[(&str, u32)], size: usize, wanted: PairRequest) -> Result<PairMembers> {
    let known =
        labels.iter().filter(|(label, _)| wanted.set.is_some_and(|set| set.knows(label))).count();
    let mut numbers = Vec::from_iter(labels.iter().filter_map(|(label, _)| whole(label)));
    numbers.sort_unstable();
    let are_own_numbers = numbers.iter().copied().eq(wanted.base..wanted.base + labels.len());
    if are_made_up(labels.iter().map(|(label, _)| *label))
        && (labels.is_empty() || known < labels.len())
    {
        return Ok(PairMembers::Places(size.max(labels.len())));
    } else if wanted.set.is_some() && known == 0 {
        bail!("line {}: none of the labels of this matrix is in the set", labels[0].1);
    }
    let mut mentions = Mentions::default();
    labels.iter().try_for_each(|&(label, line)| mentions.place(label, line).map(drop))?;
    Ok(if are_own_numbers {
        PairMembers::Numbers(mentions.all, None)
    } else {
        PairMembers::Names(mentions.all)
    })
}
