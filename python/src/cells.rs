//! The numbers of a list or an array, without a loop in Python over them.

use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyFloat, PyInt, PyList, PyString};

use crate::numbers::{Finite, Number, Scale, not_finite};

#[derive(FromPyObject)]
pub enum Cells<'py> {
    Objects(Bound<'py, PyList>),
    /// The bytes of an array, and numpy's name for their type.
    Packed(PyBackedBytes, PyBackedStr),
}

impl Cells<'_> {
    pub fn len(&self) -> usize {
        match self {
            Self::Objects(list) => list.len(),
            Self::Packed(bytes, word) => bytes.len() / if *word == *"<f4" { 4 } else { 8 },
        }
    }

    /// `None` for Python's own.
    #[inline]
    pub fn get(&self, place: usize) -> PyResult<Option<Finite>> {
        Ok(Some(match self {
            Self::Objects(list) => match list.get_item(place)? {
                cell if cell.is_none() => return Ok(None),
                cell => Number::of(&cell)?,
            },
            Self::Packed(bytes, word) => match &**word {
                "<f4" => Number::of_float(f32::from_le_bytes(bytes.as_chunks().0[place])),
                "<f8" => Number::of_float(f64::from_le_bytes(bytes.as_chunks().0[place])),
                _ => Ok(Number::whole(i64::from_le_bytes(bytes.as_chunks().0[place]))),
            },
        }))
    }

    /// `None`, NaN, an empty string, and the NA of pandas, which is not equal to itself either.
    pub fn is_blank(&self, place: usize) -> PyResult<bool> {
        let Self::Objects(list) = self else {
            return Ok(matches!(self.get(place)?, Some(Err(float)) if float.is_nan()));
        };
        let cell = list.get_item(place)?;
        let is_empty = cell.is_none() || cell.is_instance_of::<PyString>() && cell.is_empty()?;
        Ok(is_empty || !cell.eq(&cell).unwrap_or(false))
    }

    pub fn number(&self, place: usize) -> PyResult<Number> {
        let missing = || pyo3::exceptions::PyValueError::new_err("the number is missing");
        self.get(place)?.ok_or_else(missing)?.map_err(not_finite)
    }

    /// Tells a scale of the fractions. What is no number fails later, if it is used.
    pub fn admit_to(&self, scale: &mut Scale) -> PyResult<()> {
        let Self::Objects(list) = self else { return Ok(()) };
        let is_plain = |cell: &Bound<PyAny>| {
            cell.is_instance_of::<PyFloat>() || cell.is_instance_of::<PyInt>()
        };
        for cell in list.iter().filter(|cell| !cell.is_none() && !is_plain(cell)) {
            list.py().check_signals()?;
            if let Ok(Ok(number)) = Number::of(&cell) {
                scale.admit(number)?;
            }
        }
        Ok(())
    }
}
