//! A number for each element, from a list or from a column.

use anyhow::{Result, bail};
use dpart::decimals::Decimal;

use super::columns::TableColumn;
use super::marks::{DecimalMarks, decimal_mark};
use crate::failure::{quoted, refuse};
use crate::input::people::elements::Elements;
use crate::input::text::{self, decimal};

#[derive(Clone, Copy, PartialEq)]
pub enum Signs {
    Any,
    /// As `--sum` and `--balance` need.
    NotNegative,
}

/// Whether a cell of a column may be empty, or say `NA`.
#[derive(Clone, Copy, PartialEq)]
pub enum Blanks {
    Refused,
    Allowed,
}

/// A word that a table has as a column means that column.
pub fn read(
    text: &str,
    signs: Signs,
    blanks: Blanks,
    elements: &Elements,
) -> Result<Vec<Option<Decimal>>> {
    let column = elements.table().map(|table| table.column(text.trim())).transpose()?.flatten();
    if column.is_some() || !is_list(text) {
        return with_blanks(&TableColumn::find(text.trim(), elements)?, signs, blanks);
    }
    let mut numbers = Vec::new();
    for (place, word) in (1..).zip(text.split(',').map(str::trim)) {
        let number = if word.contains(' ') { None } else { quantity(word, '.') };
        match checked(number, word, signs) {
            Ok(number) => numbers.push(number),
            Err(fault) => refuse!("entry {place} {fault}"),
        }
    }
    let Some(places) = elements.by_place(numbers.len()) else {
        refuse!("there are {} numbers for {} elements", numbers.len(), elements.count);
    };
    Ok(numbers
        .into_iter()
        .zip(places)
        .filter_map(|(number, element)| element.and(Some(Some(number))))
        .collect())
}

/// Anything else is taken for a header.
pub fn is_list(text: &str) -> bool {
    text.contains(',')
        || text.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
}

/// A number, a percentage or a date.
pub fn quantity(text: &str, point: char) -> Option<Decimal> {
    decimal(text, point).or_else(|| Some(Decimal { digits: days(text)?.into(), places: 0 }))
}

/// For a date such as `2015-01-30`: the days since the end of 1899, as a spreadsheet counts them.
fn days(date: &str) -> Option<i64> {
    let mut parts = date.split('-').map(|part| Some((text::number::<i64>(part)?, part.len())));
    let [Some(Some((year, 4))), Some(Some((month @ 1..=12, 2))), Some(Some((day, 2))), None] =
        [(); 4].map(|()| parts.next())
    else {
        return None;
    };
    // A year that starts in March has its leap day last.
    let start_of = |month: i64| {
        let (year, month) = if month > 2 { (year, month - 3) } else { (year - 1, month + 9) };
        365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5
    };
    const EPOCH: i64 = 693_900;
    (1..=start_of(month + 1) - start_of(month))
        .contains(&day)
        .then(|| start_of(month) + day - EPOCH)
}

pub fn in_column(column: &TableColumn, signs: Signs) -> Result<Vec<Decimal>> {
    Ok(with_blanks(column, signs, Blanks::Refused)?.into_iter().flatten().collect())
}

/// Some cell has a number.
pub fn with_blanks(
    column: &TableColumn,
    signs: Signs,
    blanks: Blanks,
) -> Result<Vec<Option<Decimal>>> {
    let point = decimal_mark(column.iter(), DecimalMarks::of(&column.table.grid))?;
    let mut numbers = Vec::new();
    for (line, cell) in column.iter() {
        match checked(quantity(cell, point), cell, signs) {
            Ok(number) => numbers.push(Some(number)),
            Err(_) if blanks == Blanks::Allowed && (cell.is_empty() || text::is_missing(cell)) => {
                numbers.push(None)
            }
            Err(fault) => bail!("the cell on line {line} {fault}"),
        }
    }
    if !numbers.is_empty() && numbers.iter().all(Option::is_none) {
        bail!("no cell has a number");
    }
    // 85% beside 70, or a date beside a year, would be far from what it looks like.
    let is_date = |cell: &str| cell.len() == "2015-01-30".len() && days(cell).is_some();
    if let Some((line, marked)) =
        column.iter().find(|(_, cell)| cell.ends_with('%') || is_date(cell))
    {
        let fits = |cell: &str, number: Decimal| match is_date(marked) {
            true => is_date(cell),
            false => cell.ends_with('%') || number.is_below(Decimal::ONE),
        };
        let mut cells = column.iter().zip(&numbers);
        if let Some(((other, cell), _)) =
            cells.find(|((_, cell), number)| number.is_some_and(|number| !fits(cell, number)))
        {
            bail!(
                "line {line} has {}, and line {other} has {}; write them alike",
                quoted(marked),
                quoted(cell)
            );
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

#[test]
fn a_date_is_the_number_that_a_spreadsheet_keeps() {
    assert_eq!(days("1900-03-01"), Some(61));
    assert_eq!(days("2024-03-01"), Some(45_352));
    assert_eq!(days("2024-02-29"), Some(45_351));
    assert_eq!(days("2023-12-31"), Some(45_291));
    for other in ["2023-02-29", "2024-04-31", "2024-13-01", "2024-1-1", "24-01-01"] {
        assert_eq!(days(other), None, "{other}");
    }
}
