//! Whole columns, without a loop in Python over their cells.

use dpart::Column;
use dpart::decimals::{Decimal, Numbers};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList};

use crate::numbers::{decimal, of_float, past_limit};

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

/// Takes Python's numbers, or the bytes of an array with numpy's name for their type.
pub fn decimals(numbers: &Bound<PyAny>) -> PyResult<Vec<Decimal>> {
    numbers.py().check_signals()?;
    let Ok((bytes, word)) = numbers.extract::<(Bound<PyBytes>, String)>() else {
        return numbers.try_iter()?.map(|number| decimal(&number?)).collect();
    };
    fn finite(float: impl std::fmt::LowerExp + Copy) -> PyResult<Decimal> {
        let refusal = || format!("{float:e} is no finite number").to_lowercase();
        of_float(float).ok_or_else(|| PyValueError::new_err(refusal()))
    }
    let (narrow, wide) = (bytes.as_bytes().as_chunks::<4>().0, bytes.as_bytes().as_chunks::<8>().0);
    let whole = |&word| Decimal { digits: i64::from_le_bytes(word).into(), places: 0 };
    match &*word {
        "<f4" => narrow.iter().map(|&word| finite(f32::from_le_bytes(word))).collect(),
        "<f8" => wide.iter().map(|&word| finite(f64::from_le_bytes(word))).collect(),
        _ => Ok(wide.iter().map(whole).collect()),
    }
}

pub fn scaled(values: &Bound<PyAny>) -> PyResult<Numbers> {
    Numbers::scaled(&decimals(values)?).map_err(past_limit)
}

/// Each comes with its kind. It has numbers, or else the places of each category among n.
pub fn for_squares(columns: Vec<(String, Bound<PyAny>)>, n: usize) -> PyResult<Vec<Column>> {
    let column = |(kind, cells): &(String, Bound<PyAny>)| match &**kind {
        "numbers" => Ok(scaled(cells)?.above_least().map_err(past_limit)?.into()),
        "deviations" => Ok(Column::deviations(scaled(cells)?.above_least().map_err(past_limit)?)),
        _ => {
            let mut categories = vec![None; n];
            for (number, places) in cells.extract::<Vec<Vec<usize>>>()?.into_iter().enumerate() {
                places.into_iter().for_each(|place| categories[place] = Some(number));
            }
            Ok(Column::categories(categories))
        }
    };
    columns.iter().map(column).collect()
}
