//! A number or a category for each item.

use dpart::Column;
use dpart::decimals::{Decimal, Ends, Numbers};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use crate::calls::{about, item_name};
use crate::cells::Cells;
use crate::memory;
use crate::numbers::{Number, Scale, not_finite, past_limit};

/// A dict from each different cell to its places.
#[pyfunction]
pub fn places_of_values<'py>(cells: Bound<'py, PyList>) -> PyResult<Bound<'py, PyDict>> {
    let places = PyDict::new(cells.py());
    for (place, cell) in cells.iter().enumerate() {
        match places.get_item(&cell)? {
            Some(known) => known.cast::<PyList>()?.append(place)?,
            None => places.set_item(cell, [place])?,
        }
    }
    Ok(places)
}

/// The least and the most of a range, each perhaps `None`.
pub type Range<'py> = [Option<Bound<'py, PyAny>>; 2];

/// Some cells, and what an error calls them, such as `the column 'Age': `.
pub type Titled<'py> = (Cells<'py>, String);

/// A column and some ranges for it, as decimals of one scale.
pub struct Scaled {
    /// `None` for an empty cell, where those are allowed.
    pub decimals: Vec<Option<Decimal>>,
    pub ends: Vec<Ends>,
    pub scale: Scale,
}

impl Scaled {
    pub fn new(
        items: &Bound<PyTuple>,
        (cells, title): &Titled,
        ranges: &[Range],
        allows_blanks: bool,
    ) -> PyResult<Self> {
        items.py().check_signals()?;
        memory::require(cells.len() * memory::TO_READ_A_NUMBER)?;
        let mut scale = Scale::default();
        cells.admit_to(&mut scale)?;
        for end in ranges.iter().flatten().flatten() {
            scale.admit(Number::of(end)?.map_err(not_finite)?)?;
        }
        let ends =
            ranges.iter().map(|range| scaled_ends(range, &scale)).collect::<PyResult<_>>()?;
        let decimal = |place| {
            let decimal = match allows_blanks && cells.is_blank(place)? {
                true => Ok(None),
                false => cells.number(place).and_then(|number| scale.term(number)).map(Some),
            };
            let name = || format!("{title}the item {}", item_name(items, place));
            decimal.map_err(|error| about(items.py(), &name(), error))
        };
        let decimals: Vec<_> = (0..cells.len()).map(decimal).collect::<PyResult<_>>()?;
        if !decimals.is_empty() && decimals.iter().all(Option::is_none) {
            return Err(PyValueError::new_err(format!("{title}every cell is empty")));
        }
        Ok(Self { decimals, ends, scale })
    }

    /// Any of the numbers stands in a blank.
    pub fn numbers(&self) -> PyResult<Numbers> {
        let any = self.decimals.iter().flatten().next().copied();
        let filled = Vec::from_iter(self.decimals.iter().filter_map(|number| number.or(any)));
        let numbers = Numbers::scaled(&filled).map_err(past_limit)?;
        self.scale.check(numbers.places).map(|()| numbers)
    }
}

fn scaled_ends(range: &Range, scale: &Scale) -> PyResult<Ends> {
    let scaled = |end| scale.times(Number::of(end)?.map_err(not_finite)?);
    let [least, most] = range.each_ref().map(|end| end.as_ref().map(scaled).transpose());
    match ([least?, most?], range) {
        ([Some(least), Some(most)], [Some(first), Some(last)]) if most.is_below(least) => {
            Err(PyValueError::new_err(format!("the range from {first} to {last} runs backwards")))
        }
        (ends, _) => Ok(ends),
    }
}

/// A column of `similar` or `level`. It has numbers, or else the places of each category.
pub fn for_squares(
    items: &Bound<PyTuple>,
    kind: &str,
    cells: &Bound<PyAny>,
    allows_blanks: bool,
) -> PyResult<Column> {
    if kind == "categories" {
        let mut categories = vec![None; items.len()];
        for (number, places) in cells.extract::<Vec<Vec<usize>>>()?.into_iter().enumerate() {
            places.into_iter().for_each(|place| categories[place] = Some(number));
        }
        return Ok(Column::categories(categories));
    }
    let scaled = Scaled::new(items, &cells.extract()?, &[], allows_blanks)?;
    let numbers = scaled.numbers()?.above_least().map_err(past_limit)?;
    let column = if kind == "numbers" { numbers.into() } else { Column::deviations(numbers) };
    Ok(column.with_blanks((0..items.len()).filter(|&item| scaled.decimals[item].is_none())))
}
