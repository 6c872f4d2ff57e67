//! A number for each element, from a list or from a column.

use anyhow::{Result, bail};
use dpart::Partition;

use super::Note;
use super::columns::Column;
use super::decimal::{Decimal, decimal_mark, fitting_places};
use super::elements::Elements;
use crate::failure::{quoted, refuse};

/// As the library takes it.
pub const TOTAL_UNITS: i128 = 4_000_000_000_000_000_000;

#[derive(Clone, Copy, PartialEq)]
pub enum Signs {
    Any,
    /// As `--sum` and `--balance` need.
    NotNegative,
}

/// Whole numbers of one unit.
#[derive(Clone)]
pub struct Numbers {
    pub units: Vec<i64>,
    /// The unit is ten to the power of minus this.
    pub places: u32,
}

/// A word that a table has as a column means that column.
pub fn read(text: &str, signs: Signs, elements: &Elements) -> Result<Vec<Decimal>> {
    let column = elements.table().map(|table| table.column(text.trim())).transpose()?.flatten();
    if column.is_some() || !is_list(text) {
        return in_column(&Column::find(text.trim(), elements)?, signs);
    }
    let mut numbers = Vec::new();
    for (place, word) in (1..).zip(text.split(',').map(str::trim)) {
        match checked(Decimal::parse(word, '.').filter(|_| !word.contains(' ')), word, signs) {
            Ok(number) => numbers.push(number),
            Err(fault) => refuse!("entry {place} {fault}"),
        }
    }
    // A list may still have the numbers of those whom --exclude leaves out.
    if elements.roster.as_ref().is_some_and(|roster| roster.names.len() == numbers.len()) {
        numbers = (0..elements.count).map(|element| numbers[elements.entry(element)]).collect();
    }
    if numbers.len() != elements.count {
        refuse!("there are {} numbers for {} elements", numbers.len(), elements.count);
    }
    Ok(numbers)
}

/// Anything else is taken for a header.
pub fn is_list(text: &str) -> bool {
    text.contains(',')
        || text.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
}

pub fn in_column(column: &Column, signs: Signs) -> Result<Vec<Decimal>> {
    let cells = || column.lines.iter().copied().zip(&column.cells);
    let point = decimal_mark(cells(), column.table.separator() == Some(';'))?;
    let mut numbers = Vec::new();
    for (line, cell) in cells() {
        match checked(Decimal::parse(cell, point), cell, signs) {
            Ok(number) => numbers.push(number),
            Err(fault) => bail!("the cell on line {line} {fault}"),
        }
    }
    Ok(numbers)
}

fn checked(number: Option<Decimal>, text: &str, signs: Signs) -> Result<Decimal, String> {
    match number {
        None if text.is_empty() => Err("is missing".into()),
        None => Err(format!("is no number: {}", quoted(text))),
        Some(number) if number.digits < 0 && signs == Signs::NotNegative => {
            Err(format!("is negative: {}, which --sum and --balance do not take", quoted(text)))
        }
        Some(number) => Ok(number),
    }
}

impl Numbers {
    /// In the finest unit that the numbers need, or that has `places`, as far as their total
    /// allows.
    pub fn scaled(numbers: &[Decimal], places: u32, note: Note) -> Result<Self> {
        let wanted = numbers.iter().map(|number| number.places).fold(places, u32::max);
        // The library takes the least from every one.
        let has_negative = numbers.iter().any(|number| number.digits < 0);
        let limit = TOTAL_UNITS / if has_negative { numbers.len() as i128 + 1 } else { 1 };
        let Some(places) = fitting_places(numbers.iter().copied(), wanted, limit) else {
            refuse!("the numbers pass the limit of {limit:.0e} for their total; use a larger unit");
        };
        if places < wanted {
            note(&rounding_note(places));
        }
        Ok(Self {
            units: numbers.iter().map(|number| number.rounded(places) as i64).collect(),
            places,
        })
    }

    /// They must not be negative.
    pub fn unsigned(&self) -> Vec<u64> {
        self.units.iter().map(|units| units.unsigned_abs()).collect()
    }

    pub fn sum(&self, block: &[usize]) -> Decimal {
        let digits = block.iter().map(|&element| i128::from(self.units[element])).sum();
        Decimal { digits, places: self.places }
    }

    /// The widest gap between the heaviest and the lightest block of any of them.
    pub fn widest_gap(&self, partitions: &[Partition]) -> Decimal {
        let gap = |partition: &Partition| {
            let sums = partition.blocks().into_iter().map(|block| self.sum(&block).digits);
            sums.clone().max().unwrap_or(0) - sums.min().unwrap_or(0)
        };
        Decimal { digits: partitions.iter().map(gap).max().unwrap_or(0), places: self.places }
    }
}

pub fn rounding_note(places: u32) -> String {
    format!(
        "the numbers are rounded to {places} decimal places, as their total has room for no more"
    )
}
