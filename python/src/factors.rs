//! Exact factors from Python's numbers, and totals as Python's.

use dpart::{BigInt, Factor, FactorList, Factors, Fraction};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyString, PyTuple};

use crate::calls::{about, exception};
use crate::cells::Cells;
use crate::memory;
use crate::numbers::{big, from_big, not_finite};
use crate::values::{Candidates, SPARSE, TURN, about_block};

pub fn by_size(numbers: &Cells) -> PyResult<Factors> {
    let of_size = |place: usize| {
        let named = |error| Python::attach(|py| about(py, &format!("size {}", place + 1), error));
        factor(numbers, place).map_err(named)
    };
    Ok(Factors::by_size((0..numbers.len()).map(of_size).collect::<PyResult<Vec<_>>>()?))
}

pub fn of_blocks(
    items: &Bound<PyTuple>,
    blocks: Vec<Vec<usize>>,
    numbers: &Cells,
) -> PyResult<Factors> {
    memory::require(numbers.len() * memory::TO_READ_A_BLOCK)?;
    let mut list = FactorList::new(items.len()).map_err(|error| exception(&error, items))?;
    for (place, block) in blocks.iter().enumerate() {
        items.py().check_signals()?;
        let factor = factor(numbers, place).map_err(|error| about_block(items, block, error))?;
        if list.push(block, factor).map_err(|error| exception(&error, items))?.is_some() {
            return Err(about_block(items, block, PyValueError::new_err("it is given twice")));
        }
    }
    Ok(list.finish())
}

/// Takes 2ⁿ numbers, or one fewer without the empty set.
pub fn of_column(items: &Bound<PyTuple>, numbers: &Cells) -> PyResult<Factors> {
    let sets = 1 << items.len();
    by_bits(items, numbers, (1..sets).map(|bits| Ok((bits, numbers.len() + bits - sets))))
}

/// Takes a number for each of the candidates, in their order.
pub fn of_candidates(
    items: &Bound<PyTuple>,
    mut candidates: Candidates,
    numbers: &Cells,
) -> PyResult<Factors> {
    let blocks = std::iter::from_fn(|| candidates.next_block(items.py()).transpose());
    if numbers.len() < (1 << items.len()) / SPARSE {
        return of_blocks(items, blocks.collect::<PyResult<_>>()?, numbers);
    }
    let bits = |block: Vec<usize>| block.iter().map(|member| 1 << member).sum();
    by_bits(items, numbers, blocks.enumerate().map(|(place, block)| Ok((bits(block?), place))))
}

/// Takes the bits of each block that has a factor, with its place among the numbers.
fn by_bits(
    items: &Bound<PyTuple>,
    numbers: &Cells,
    places: impl Iterator<Item = PyResult<(usize, usize)>>,
) -> PyResult<Factors> {
    let n = items.len();
    memory::require(size_of::<Factor>() << n)?;
    let mut column = vec![Factor::from(0); 1 << n];
    for entry in places {
        let (bits, place) = entry?;
        if place % TURN == 0 {
            items.py().check_signals()?;
        }
        let members = || Vec::from_iter((0..n).filter(|at| bits >> at & 1 == 1));
        column[bits] =
            factor(numbers, place).map_err(|error| about_block(items, &members(), error))?;
    }
    Factors::by_bits(column).map_err(|error| exception(&error, items))
}

/// A float is the shortest decimal that gives it, and `None` is 0.
fn factor(numbers: &Cells, place: usize) -> PyResult<Factor> {
    match numbers {
        Cells::Objects(list) => of_object(&list.get_item(place)?),
        Cells::Packed(bytes, word) => match &**word {
            "<f4" => of_float(f32::from_le_bytes(bytes.as_chunks().0[place])),
            "<f8" => of_float(f64::from_le_bytes(bytes.as_chunks().0[place])),
            _ => Ok(i64::from_le_bytes(bytes.as_chunks().0[place]).into()),
        },
    }
}

fn of_float(float: impl std::fmt::LowerExp + Into<f64>) -> PyResult<Factor> {
    Factor::parse(&format!("{float:e}"), '.').map_err(|_| not_finite(float.into()))
}

fn of_object(number: &Bound<PyAny>) -> PyResult<Factor> {
    if number.is_none() {
        return Ok(0.into());
    } else if let Ok(float) = number.cast::<PyFloat>() {
        return of_float(float.value());
    } else if let Ok(whole) = number.extract::<i64>() {
        return Ok(whole.into());
    } else if let Some(denominator) = number.getattr_opt("denominator")? {
        let parts = [number.getattr("numerator")?, denominator].map(|part| signed(&part));
        let [above, below] = parts;
        return Ok(Fraction::new_raw(above?, below?).into());
    }
    // A `Decimal` and a float of numpy print all their digits.
    let text = number.str()?;
    match Factor::parse(&text.to_cow()?, '.') {
        Ok(factor) if !number.is_instance_of::<PyString>() => Ok(factor),
        _ if number.get_type().name()?.to_cow()?.starts_with("bool") => {
            Ok(i64::from(number.is_truthy()?).into())
        }
        _ => match number.extract::<f64>() {
            Ok(float) if !float.is_finite() => Err(not_finite(float)),
            _ => Err(PyTypeError::new_err(format!(
                "expected an integer, a fraction, a decimal or a float, not {}",
                number.repr()?
            ))),
        },
    }
}

fn signed(whole: &Bound<PyAny>) -> PyResult<BigInt> {
    let whole = whole.call_method0("__index__")?;
    let size = BigInt::from(big(whole.abs()?.cast::<PyInt>()?)?);
    Ok(if whole.lt(0)? { -size } else { size })
}

/// An `int` if it is whole, and otherwise a `Fraction`.
pub fn as_number<'py>(py: Python<'py>, total: &Fraction) -> PyResult<Bound<'py, PyAny>> {
    let size = from_big(py, total.numer().magnitude())?;
    let above = if *total.numer() < BigInt::ZERO { size.neg()? } else { size };
    if total.is_integer() {
        return Ok(above);
    }
    py.import("fractions")?
        .call_method1("Fraction", (above, from_big(py, total.denom().magnitude())?))
}
