//! Tells a decimal point from a decimal comma.

use anyhow::{Result, bail};

use crate::failure::quoted;
use crate::input::files::grid::Grid;
use crate::input::text::{decimal, is_number};

/// What is known of a point before three digits, as in `1.200`.
#[derive(Clone, Copy, PartialEq)]
pub enum DecimalMarks {
    /// A workbook's numbers have been written out with decimal points.
    Decimal,
    /// Those who write decimal commas save with semicolons or tabs, and group thousands by points.
    Either,
    /// It is a decimal point, unless it stands beside numbers such as 800.
    MostlyDecimal,
}

impl DecimalMarks {
    pub fn of(grid: &Grid) -> Self {
        match grid.separator {
            _ if grid.sheet.is_some() => Self::Decimal,
            Some(';' | '\t') => Self::Either,
            _ => Self::MostlyDecimal,
        }
    }
}

/// The mark that makes numbers of all these cells. Each comes with its line.
pub fn decimal_mark<'a>(
    cells: impl Iterator<Item = (u32, &'a str)>,
    points: DecimalMarks,
) -> Result<char> {
    let (mut with_point, mut with_comma, mut doubtful, mut has_hundreds) =
        (None, None, None, false);
    for (line, cell) in cells {
        let has_comma = cell.contains(',');
        if !has_comma && (with_point.is_some() || !cell.contains('.')) {
            has_hundreds |= cell.len() == 3 && is_number(cell);
            continue;
        }
        match (decimal(cell, '.'), decimal(cell, ',')) {
            (Some(_), None) => _ = with_point.get_or_insert((line, cell)),
            (None, Some(_)) => _ = with_comma.get_or_insert((line, cell)),
            (one, other) if one != other && (has_comma || doubtful.is_none()) => {
                doubtful = doubtful
                    .filter(|(_, first): &(u32, &str)| first.contains(','))
                    .or(Some((line, cell)));
            }
            _ => {}
        }
    }
    let may_group =
        points == DecimalMarks::Either || points == DecimalMarks::MostlyDecimal && has_hundreds;
    match (with_point, with_comma, doubtful) {
        (Some((line, point)), Some((other, comma)), _) => bail!(
            "line {other} has a decimal comma in {}, and line {line} a decimal point in {}; \
             use one of them",
            quoted(comma),
            quoted(point)
        ),
        (None, None, Some((line, cell))) if may_group || cell.contains(',') => bail!(
            "{} on line {line} may be thousands or a decimal; \
             remove the mark, or add a 0 after the decimals",
            quoted(cell)
        ),
        _ => Ok(if with_comma.is_some() { ',' } else { '.' }),
    }
}
