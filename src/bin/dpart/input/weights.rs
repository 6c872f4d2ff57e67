//! The numbers of `--weights`, from a list or from a column.

use anyhow::{Result, bail};
use dpart::Partition;

use super::columns::Column;
use super::decimal::Decimal;
use super::elements::Elements;
use crate::failure::{quoted, refuse};

/// As the library takes it.
const TOTAL_UNITS: u128 = 4_000_000_000_000_000_000;

/// Whole numbers of the finest unit that any of the weights needs.
pub struct Weights {
    pub units: Vec<u64>,
    /// The unit is ten to the power of minus this.
    pub places: u32,
}

impl Weights {
    /// A word that a table has as a column means that column.
    pub fn read(text: &str, elements: &Elements) -> Result<Self> {
        let is_column = elements
            .table()
            .map(|table| table.column(text.trim()))
            .transpose()?
            .flatten()
            .is_some();
        if is_column || !is_list(text) {
            return Self::scaled(&in_column(&Column::find(text.trim(), elements)?, elements)?);
        }
        let mut numbers = in_list(text)?;
        // A list may still have the weights of those whom --exclude leaves out.
        if elements.roster.as_ref().is_some_and(|roster| roster.names.len() == numbers.len()) {
            numbers = (0..elements.count).map(|element| numbers[elements.entry(element)]).collect();
        }
        if numbers.len() != elements.count {
            refuse!("there are {} weights for {} elements", numbers.len(), elements.count);
        }
        Self::scaled(&numbers)
    }

    /// The widest gap between the heaviest and the lightest block of any of them, as a decimal.
    pub fn widest_gap(&self, partitions: &[Partition]) -> String {
        let gap = |partition: &Partition| {
            let sums = partition
                .blocks()
                .into_iter()
                .map(|block| block.iter().map(|&element| self.units[element]).sum::<u64>());
            sums.clone().max().unwrap_or(0) - sums.min().unwrap_or(0)
        };
        let places = self.places as usize;
        let digits = partitions.iter().map(gap).max().unwrap_or(0).to_string();
        let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - places);
        format!("{whole}.{}", fraction.trim_end_matches('0')).trim_end_matches('.').into()
    }

    fn scaled(numbers: &[Decimal]) -> Result<Self> {
        let places = numbers.iter().map(|number| number.places).max().unwrap_or(0);
        let units = numbers.iter().map(|number| number.in_units(places).0);
        if units.clone().fold(0, u128::saturating_add) > TOTAL_UNITS {
            refuse!(
                "written to {places} decimal places, the weights pass the limit of {TOTAL_UNITS:e} \
                 for the digits of their total; round them"
            );
        }
        Ok(Self { units: units.map(|units| units as u64).collect(), places })
    }
}

/// Anything else is taken for a header.
pub fn is_list(text: &str) -> bool {
    text.contains(',')
        || text.trim_start().starts_with(|c: char| c.is_ascii_digit() || "+-.".contains(c))
}

fn in_list(text: &str) -> Result<Vec<Decimal>> {
    let mut numbers = Vec::new();
    for (place, word) in (1..).zip(text.split(',').map(str::trim)) {
        match Decimal::parse(word, '.').filter(|_| !word.contains(' ')) {
            Some(number) => numbers.push(number),
            None => refuse!("weight {place} {}", fault(word)),
        }
    }
    Ok(numbers)
}

/// The whole column has one decimal mark: whichever makes numbers of all its cells.
fn in_column(column: &Column, elements: &Elements) -> Result<Vec<Decimal>> {
    let cells = &column.cells;
    let line = |element: usize| column.table.row(elements.entry(element)).line;
    let read = |point| cells.iter().map(|cell| Decimal::parse(cell, point)).collect::<Vec<_>>();
    let (with_points, with_commas) = (read('.'), read(','));
    if let Some(bad) = (0..cells.len()).find(|&i| with_points[i].or(with_commas[i]).is_none()) {
        bail!("the weight on line {} {}", line(bad), fault(&cells[bad]));
    }
    let first_failure = |numbers: &[Option<Decimal>]| numbers.iter().position(Option::is_none);
    let numbers = match (first_failure(&with_points), first_failure(&with_commas)) {
        (Some(comma), Some(point)) => bail!(
            "line {} has a decimal comma in {}, and line {} a decimal point in {}; use one of them",
            line(comma),
            quoted(&cells[comma]),
            line(point),
            quoted(&cells[point])
        ),
        (Some(_), None) => with_commas,
        (None, Some(_)) => with_points,
        (None, None) => {
            // Where semicolons separate the cells, a point is as likely to group thousands.
            let doubtful = |&i: &usize| {
                with_points[i] != with_commas[i]
                    && (cells[i].contains(',') || column.table.separator() == Some(';'))
            };
            if let Some(i) = (0..cells.len()).find(doubtful) {
                bail!(
                    "the weight {} on line {} may be thousands or a decimal; remove the mark, or add a 0 after the decimals",
                    quoted(&cells[i]),
                    line(i)
                );
            }
            with_points
        }
    };
    Ok(numbers.into_iter().flatten().collect())
}

fn fault(text: &str) -> String {
    let is_number = |text| ['.', ','].iter().any(|&point| Decimal::parse(text, point).is_some());
    match text {
        "" => "is missing".into(),
        _ if text.strip_prefix(['-', '−']).is_some_and(is_number) => {
            format!("is negative: {}", quoted(text))
        }
        _ => format!("is no number: {}", quoted(text)),
    }
}
