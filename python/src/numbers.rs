//! Python's numbers as the library's, and back.

use std::io::{Cursor, Write};

use dpart::decimals::{Decimal, Ends, Unfit};
use dpart::{BigUint, Score};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyFloat, PyInt};

use crate::calls::LimitError;

/// The shortest decimal that gives this float. `None` unless it is finite.
pub fn of_float(float: impl std::fmt::LowerExp) -> Option<Decimal> {
    let mut text = Cursor::new([0; 32]);
    write!(text, "{float:e}").expect("a float has 17 digits at most");
    Decimal::parse(str::from_utf8(&text.get_ref()[..text.position() as usize]).ok()?, '.')
}

/// The decimal that Python prints for a number, so that 0.1 and 0.2 add up to 0.3.
pub fn decimal(number: &Bound<PyAny>) -> PyResult<Decimal> {
    if let Ok(float) = number.cast::<PyFloat>() {
        return finite(float.value(), number);
    }
    if let Ok(whole) = number.extract::<i64>() {
        return Ok(Decimal { digits: whole.into(), places: 0 });
    }
    // A fraction, or a truth value of numpy, does not print as a decimal.
    match Decimal::parse(&number.str()?.to_cow()?, '.') {
        Some(decimal) if number.hasattr("__float__")? => Ok(decimal),
        _ => finite(number.extract()?, number),
    }
}

fn finite(float: f64, number: &Bound<PyAny>) -> PyResult<Decimal> {
    of_float(float).ok_or_else(|| PyValueError::new_err(format!("{number} is no finite number")))
}

/// The least and the most of a range, each perhaps `None`.
pub type Range<'py> = (Option<Bound<'py, PyAny>>, Option<Bound<'py, PyAny>>);

pub fn ends((least, most): Range) -> PyResult<Ends> {
    let ends = [least.as_ref().map(decimal).transpose()?, most.as_ref().map(decimal).transpose()?];
    match ends {
        [Some(least), Some(most)] if most.is_below(least) => {
            Err(PyValueError::new_err(format!("the range from {least} to {most} runs backwards")))
        }
        _ => Ok(ends),
    }
}

pub fn past_limit(unfit: Unfit) -> PyErr {
    LimitError::new_err(unfit.to_string())
}

/// An `int` if it is in whole units, and otherwise the nearest `float`.
pub fn from_decimal(py: Python, number: Decimal) -> PyResult<Py<PyAny>> {
    match number.places {
        0 => number.digits.into_py_any(py),
        _ => number.to_string().parse::<f64>()?.into_py_any(py),
    }
}

/// A total is in units of ten to the power of minus `places`.
pub fn from_score(py: Python, score: Score, places: u32) -> PyResult<Py<PyAny>> {
    match score {
        Score::Total(units) => from_decimal(py, Decimal { digits: units.into(), places }),
        Score::Wishes { elements, wishes } => (elements, wishes).into_py_any(py),
        Score::Choices { unchosen, ranks } => (unchosen, ranks).into_py_any(py),
        Score::Squares(sum) => sum.into_py_any(py),
        other => unreachable!("no keyword gives the score {other:?}"),
    }
}

/// The number must not be negative.
pub fn big(number: &Bound<PyInt>) -> PyResult<BigUint> {
    if let Ok(small) = number.extract::<u64>() {
        return Ok(small.into());
    }
    let length = number.call_method0("bit_length")?.extract::<usize>()?.div_ceil(8);
    let bytes = number.call_method1("to_bytes", (length, "little"))?;
    Ok(BigUint::from_bytes_le(bytes.cast::<PyBytes>()?.as_bytes()))
}

pub fn from_big<'py>(py: Python<'py>, number: &BigUint) -> PyResult<Bound<'py, PyAny>> {
    match u64::try_from(number) {
        Ok(small) => small.into_bound_py_any(py),
        Err(_) => {
            let bytes = PyBytes::new(py, &number.to_bytes_le());
            py.get_type::<PyInt>().call_method1("from_bytes", (bytes, "little"))
        }
    }
}
