//! What a file of pairs is read for, and what each layout makes of it.

use anyhow::{Result, bail};
use dpart::decimals::Decimal;

use crate::failure::quoted;
use crate::input::files::grid::Row;
use crate::input::people::elements::Elements;
use crate::input::people::mentioned::NameMention;
use crate::input::text::{self, decimal, is_decimal, is_one_of, whole};

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Scores,
    /// All that matters of a number is that it is not 0, unless it is a count.
    Links,
}

#[derive(Clone, Copy)]
pub struct PairRequest<'a> {
    pub meaning: Meaning,
    /// `None` if the file may give the set.
    pub set: Option<&'a Elements>,
    /// The number of elements, if that is known.
    pub count: Option<usize>,
    pub base: usize,
}

impl<'a> PairRequest<'a> {
    pub fn against(set: &'a Elements, meaning: Meaning) -> Self {
        Self { meaning, set: Some(set), count: Some(set.count), base: set.base }
    }

    /// Whether the set has this element. `None` if the file may yet say so.
    pub fn has(self, word: &str) -> Option<bool> {
        match (self.set, whole(word)) {
            (Some(set), number) => {
                Some(set.knows(word) || number.is_some_and(|own| set.knows(&own.to_string())))
            }
            (None, Some(number)) => {
                Some((self.base..self.count?.saturating_add(self.base)).contains(&number))
            }
            (None, None) => None,
        }
    }
}

/// One way to read a file.
pub struct Reading {
    /// Such as `a list with a header`.
    pub description: String,
    /// What a user can do to leave this the only way.
    pub remedy: String,
    /// The file itself says that it has this layout.
    pub is_stated: bool,
    /// It has a cell for every pair, so that a 0 is nothing to mention.
    pub is_dense: bool,
    /// Some cell of a matrix is blank, off the diagonal.
    pub has_blanks: bool,
    pub members: PairMembers,
    pub entries: Vec<PairEntry>,
    pub notes: Vec<String>,
    pub doubts: Vec<String>,
}

/// Those whom the entries pair.
pub enum PairMembers {
    /// So many, by their places in the set.
    Places(usize),
    /// By their numbers, in a set of this size if the file gives that.
    Numbers(Vec<NameMention>, Option<usize>),
    Names(Vec<NameMention>),
}

#[derive(Clone, Copy)]
pub struct PairEntry {
    /// Places among the members.
    pub ends: [u32; 2],
    pub line: u32,
    /// The number of its cell in the grid, or `NO_CELL`. An `Option` would take a quarter more.
    cell: u32,
}

const NO_CELL: u32 = u32::MAX;

impl PairEntry {
    /// Fails unless the row has a number in this column, or nothing.
    pub fn new(ends: [usize; 2], row: Row, column: Option<usize>) -> Result<Self> {
        let column = column.filter(|&column| !row.cell(column).is_empty());
        if let Some(cell) = column.map(|column| row.cell(column)).filter(|cell| !is_entry(cell)) {
            bail!("line {}: {} is no number", row.line, quoted(cell));
        }
        let cell = column.map_or(NO_CELL, |column| row.first + column as u32);
        Ok(Self { ends: ends.map(|end| end as u32), line: row.line, cell })
    }

    pub fn cell(self) -> Option<u32> {
        (self.cell != NO_CELL).then_some(self.cell)
    }
}

impl Reading {
    pub fn new(description: &str, members: PairMembers, entries: Vec<PairEntry>) -> Self {
        let (remedy, notes, doubts) = Default::default();
        let (is_stated, is_dense, has_blanks) = Default::default();
        Self {
            description: description.into(),
            remedy,
            is_stated,
            is_dense,
            has_blanks,
            members,
            entries,
            notes,
            doubts,
        }
    }

    /// Fails if it goes by place, and the set has another size.
    pub fn fitted(self, wanted: PairRequest) -> Result<Self> {
        let (PairMembers::Places(size) | PairMembers::Numbers(_, Some(size)), Some(count)) =
            (&self.members, wanted.count)
        else {
            return Ok(self);
        };
        if !wanted.set.map_or(*size == count, |set| set.by_place(*size).is_some()) {
            bail!("this is {}, of {size} elements, and the set has {count}", self.description);
        }
        Ok(self)
    }

    /// Whether it has nothing that a writer would have left out or put in: no stranger, no number
    /// without a pair, no element with itself and no pair twice.
    pub fn is_clean(&self, wanted: PairRequest) -> bool {
        let is_known = |mention: &NameMention| wanted.has(&mention.name) != Some(false);
        let are_members_sound = match &self.members {
            PairMembers::Places(_) | PairMembers::Numbers(_, Some(_)) => true,
            PairMembers::Numbers(all, None) if wanted.count.is_none() => {
                NameMention::unnamed_number(all, wanted.base).is_none()
            }
            PairMembers::Numbers(all, None) | PairMembers::Names(all) => all.iter().all(is_known),
        };
        let mut pairs = Vec::from_iter(self.entries.iter().map(|entry| entry.ends));
        pairs.sort_unstable();
        are_members_sound
            && self.doubts.is_empty()
            && pairs.iter().all(|[a, b]| a != b)
            && pairs.windows(2).all(|two| two[0] != two[1])
    }
}

/// A number, or what Python and R write for 1 and 0.
pub fn is_entry(cell: &str) -> bool {
    is_decimal(cell) || is_one_of(cell, "true false")
}

pub fn value_of(cell: &str, point: char) -> Option<Decimal> {
    let truth = || ["false", "true"].iter().position(|word| word.eq_ignore_ascii_case(cell));
    decimal(cell, point).or_else(|| Some(Decimal { digits: truth()? as i128, places: 0 }))
}

/// To six decimal places, as a pair and its mirror may have been rounded apart.
pub fn are_same(one: &str, other: &str) -> bool {
    let value = |cell| Some(value_of(cell, '.').or(value_of(cell, ','))?.rounded(7));
    one == other || value(one).zip(value(other)).is_some_and(|(a, b)| a.abs_diff(b) <= 10)
}

/// The places of two elements that a format numbers from 1, whatever `--zero-based` says.
pub fn places(words: [&str; 2], size: usize, line: u32) -> Result<[usize; 2]> {
    let place = |word: &str| match text::number::<u32>(word).map(|number| number as usize) {
        Some(number) if (1..=size).contains(&number) => Ok(number - 1),
        _ => bail!("line {line}: {} is no number from 1 to {size}", quoted(word)),
    };
    Ok([place(words[0])?, place(words[1])?])
}

/// The numbers of a row that has only whole ones, and few.
pub fn sizes_in(row: Row) -> Option<Vec<usize>> {
    (row.width() < 5).then(|| row.cells().map(text::number).collect())?
}
