//! Files of pairs: a pair to a line, with or without a number, or a square matrix.

mod layout;
mod lines;

use anyhow::{Context, Result, bail};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Note;
use super::files::file::Text;
use super::people::elements::Elements;
use super::people::roster::Roster;
use super::text::{folded, is_number};
use super::values::decimal::{Decimal, decimal_mark, fitting_places};
use super::values::numbers::{TOTAL_UNITS, rounding_note};
use crate::failure::{quoted, refuse};
use layout::{Layout, List, Matrix, is_no_entry};
use lines::{Lines, Row};

/// A larger number is no count of meetings.
const MOST_LINKS: i128 = 1_000;

/// Each pair of different elements once, with the smaller first. None has the number 0.
#[derive(Default)]
pub struct Pairs {
    pub pairs: Vec<Pair>,
    /// Their numbers are in units of ten to the power of minus this.
    pub places: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Meaning {
    Scores,
    /// All that matters of a number is that it is not 0, unless it is a count.
    Links,
}

#[derive(Clone, Copy)]
pub struct Pair {
    pub ends: [u32; 2],
    pub units: i64,
}

/// What a name stands for. `None` passes over its pairs.
pub type Lookup<'a> = &'a mut dyn FnMut(&str) -> Result<Option<usize>>;

pub fn read(
    file: &Text,
    meaning: Meaning,
    elements: &Elements,
    lookup: Lookup,
    note: Note,
) -> Result<Pairs> {
    let lines = Lines::new(file, Some(elements), note)?;
    let layout = layout::of(lines, Some(elements), elements.base, note)?;
    let (point, known) = (point_of(lines, layout)?, FxHashMap::default());
    let mut reader = Reader {
        meaning,
        elements,
        lookup,
        known,
        point,
        pairs: Vec::new(),
        places: Vec::new(),
        is_cut: false,
    };
    match layout {
        Layout::List(list) => {
            for row in lines.rows().skip(list.has_header.into()) {
                reader.add_line(&row, list).with_context(|| format!("line {}", row.line))?;
            }
        }
        Layout::Matrix(matrix) => reader.add_matrix(lines, matrix)?,
    }
    reader.finish(note)
}

/// For a file in which an unknown name is an error. Names that are left out are passed over.
pub fn read_known(file: &Text, meaning: Meaning, elements: &Elements, note: Note) -> Result<Pairs> {
    let mut known =
        |word: &str| Ok(elements.lookup(word)?.ok_or_else(|| elements.unknown(word))?.element());
    read(file, meaning, elements, &mut known, note)
}

/// The set that a file gives: 1 to its greatest number, or its names in order of first mention.
pub fn set_of(file: &Text, base: usize) -> Result<Elements> {
    // The notes come when it is read against that set.
    let lines = Lines::new(file, None, &|_| {})?;
    let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
    let mut mention = |name: &str| {
        if !name.is_empty() && !seen.contains(name) {
            seen.insert(name.to_owned());
            names.push(name.to_owned());
        }
    };
    match layout::of(lines, None, base, &|_| {})? {
        Layout::List(list) => {
            let rows = lines.rows().skip(list.has_header.into());
            rows.for_each(|row| list.ends.iter().for_each(|&column| mention(row.name(column))));
        }
        Layout::Matrix(Matrix { size, has_header: true, .. }) => {
            let top = lines.rows().next().expect("it has a header");
            (top.cells.len() - size..top.cells.len()).for_each(|column| mention(top.name(column)));
        }
        Layout::Matrix(Matrix { has_row_names: true, .. }) => {
            lines.rows().for_each(|row| mention(row.name(0)))
        }
        Layout::Matrix(Matrix { size, .. }) => return Ok(Elements::numbered(size, base)),
    }
    if names.is_empty() {
        bail!("there are no pairs in it, and so no set");
    } else if names.iter().all(|name| is_number(name)) {
        let greatest =
            names.iter().map(|name| name.parse().unwrap_or(usize::MAX - 1)).max().unwrap_or(0);
        return Ok(Elements::numbered(greatest + 1 - base, base));
    }
    // Names that differ only in letter case are one, as they are in any list.
    let mut folds = FxHashSet::default();
    names
        .retain(|name| folds.insert(folded(name).collect::<String>()) || name.chars().count() == 1);
    Ok(Elements::named(Roster::of_arguments(&names), base))
}

fn point_of(lines: Lines, layout: Layout) -> Result<char> {
    let may_have_commas =
        lines.text.contains(',') && (lines.separator != ',' || lines.text.contains('"'));
    if !may_have_commas && lines.separator != ';' {
        return Ok('.');
    }
    let (has_header, first, columns) = match layout {
        Layout::List(list) => (list.has_header, list.number.unwrap_or(list.width), 1),
        Layout::Matrix(matrix) => (matrix.has_header, matrix.has_row_names.into(), matrix.size),
    };
    let cells = lines.rows().skip(has_header.into()).flat_map(|row| {
        row.cells.into_iter().skip(first).take(columns).map(move |cell| (row.line, cell))
    });
    decimal_mark(cells, lines.separator == ';')
}

struct Reader<'a> {
    meaning: Meaning,
    elements: &'a Elements,
    lookup: Lookup<'a>,
    known: FxHashMap<String, Option<u32>>,
    point: char,
    /// As they come, each in its own unit, which `places` has.
    pairs: Vec<Pair>,
    places: Vec<u16>,
    /// Some number had more digits than a pair holds.
    is_cut: bool,
}

impl Reader<'_> {
    fn element(&mut self, word: &str) -> Result<Option<u32>> {
        if let Some(&element) = self.known.get(word) {
            return Ok(element);
        }
        if word == "0" && self.elements.base == 1 && self.elements.lookup(word)?.is_none() {
            bail!("elements count from 1; for numbers from 0, add --zero-based");
        }
        let element = (self.lookup)(word)?.map(|element| element as u32);
        self.known.insert(word.into(), element);
        Ok(element)
    }

    fn add_line(&mut self, row: &Row, list: List) -> Result<()> {
        let [a, b] = list.ends.map(|column| row.name(column));
        if a.is_empty() || b.is_empty() || row.cells.len() > list.width {
            bail!("expected two names and perhaps a number, as in Ann,Bob or 1 2 5");
        }
        if self.elements.takes_numbers() && is_number(a) != is_number(b) {
            bail!("{} and {} are a name and a number, which is no pair", quoted(a), quoted(b));
        }
        let cell =
            list.number.and_then(|column| row.cells.get(column)).filter(|cell| !cell.is_empty());
        let number = cell.map_or(Ok(Decimal::ONE), |cell| self.number(cell))?;
        let ends = [self.element(a)?, self.element(b)?];
        self.add(ends, number)
    }

    fn add_matrix(&mut self, lines: Lines, matrix: Matrix) -> Result<()> {
        let Matrix { size, has_header, has_row_names } = matrix;
        let mut named = |row: &Row, column: usize| {
            self.element(row.name(column)).with_context(|| format!("line {}", row.line))
        };
        let body = || lines.rows().skip(has_header.into());
        let across: Vec<Option<u32>> = match lines.rows().next() {
            Some(top) if has_header => (top.cells.len() - size..top.cells.len())
                .map(|column| named(&top, column))
                .collect::<Result<_>>()?,
            _ if has_row_names => body().map(|row| named(&row, 0)).collect::<Result<_>>()?,
            _ => self.by_place(size)?,
        };
        let mut repeats = (0..size).filter(|&place| across[..place].contains(&across[place]));
        if let Some(twice) = repeats.find_map(|place| across[place]) {
            bail!("the matrix has {} twice along an edge", self.elements.mention(twice as usize));
        }
        for (place, row) in body().enumerate() {
            let own = if has_row_names { self.element(row.name(0))? } else { across[place] };
            let cells = &row.cells[usize::from(has_row_names)..];
            // A short row is part of a triangle, or else has lost a cell and shifted the others.
            let length = row.length - usize::from(has_row_names);
            if length < size && !(place..=place + 1).contains(&length) {
                bail!("line {} has {length} entries, and the matrix has {size} rows", row.line);
            }
            for (cell, &other) in cells.iter().zip(&across) {
                if !is_no_entry(cell, own == other) {
                    let added = self.number(cell).and_then(|number| self.add([own, other], number));
                    added.with_context(|| format!("line {}", row.line))?;
                }
            }
        }
        Ok(())
    }

    /// The elements of a matrix without names. It may still have those whom `--exclude` leaves out.
    fn by_place(&self, size: usize) -> Result<Vec<Option<u32>>> {
        let elements = self.elements;
        if !elements.has_places(size) {
            bail!(
                "this is a matrix of {size} by {size}, and the set has {} elements",
                elements.count
            );
        }
        let element = |place: usize| {
            if size == elements.count {
                Some(place as u32)
            } else {
                elements.member(place).element().map(|element| element as u32)
            }
        };
        Ok((0..size).map(element).collect())
    }

    fn number(&self, cell: &str) -> Result<Decimal> {
        Decimal::parse(cell, self.point).with_context(|| format!("{} is no number", quoted(cell)))
    }

    fn add(&mut self, ends: [Option<u32>; 2], mut number: Decimal) -> Result<()> {
        let [Some(a), Some(b)] = ends else {
            return Ok(());
        };
        if a == b || number.digits == 0 {
            return Ok(());
        }
        if self.meaning == Meaning::Links
            && !(number.places == 0 && (1..=MOST_LINKS).contains(&number.digits))
        {
            number = Decimal::ONE;
        }
        while number.digits.abs() > TOTAL_UNITS || number.places > u16::MAX.into() {
            let places = number.places.checked_sub(1).with_context(too_large)?;
            (number, self.is_cut) = (Decimal { digits: number.rounded(places), places }, true);
        }
        self.pairs.push(Pair { ends: [a, b], units: number.digits as i64 });
        self.places.push(number.places as u16);
        Ok(())
    }

    fn finish(self, note: Note) -> Result<Pairs> {
        let Self { mut pairs, places: own, is_cut, .. } = self;
        let decimal = |pair: &Pair, &places: &u16| Decimal {
            digits: pair.units.into(),
            places: places.into(),
        };
        let wanted = own.iter().copied().max().unwrap_or(0).into();
        let numbers = pairs.iter().zip(&own).map(|(pair, places)| decimal(pair, places));
        let Some(places) = fitting_places(numbers, wanted, TOTAL_UNITS) else {
            refuse!("{}", too_large());
        };
        if places < wanted || is_cut {
            note(&rounding_note(places));
        }
        for (pair, own) in pairs.iter_mut().zip(&own) {
            pair.units = decimal(pair, own).rounded(places) as i64;
        }
        Ok(Pairs { pairs: with_mirrors_joined(pairs), places })
    }
}

fn too_large() -> String {
    format!("the numbers pass the limit of {TOTAL_UNITS:e} for their total; use a larger unit")
}

/// If every entry has an equal mirror, each pair counts once. Otherwise the two are added.
fn with_mirrors_joined(mut pairs: Vec<Pair>) -> Vec<Pair> {
    let key = |&Pair { ends: [a, b], .. }: &Pair| u64::from(a.min(b)) << 32 | u64::from(a.max(b));
    pairs.sort_unstable_by_key(key);
    let signed = |&Pair { ends: [a, b], units }: &Pair| if a < b { units } else { -units };
    let is_mirrored = pairs
        .chunk_by(|a, b| key(a) == key(b))
        .all(|same| same.iter().map(signed).sum::<i64>() == 0);
    pairs.dedup_by(|later, first| {
        let is_same = key(later) == key(first);
        first.units += if is_same { later.units } else { 0 };
        is_same
    });
    for pair in &mut pairs {
        pair.ends.sort_unstable();
        pair.units /= if is_mirrored { 2 } else { 1 };
    }
    pairs.retain(|pair| pair.units != 0);
    pairs.shrink_to_fit();
    pairs
}
