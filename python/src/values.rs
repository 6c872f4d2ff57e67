//! A value for each block, from Python's numbers, and the blocks that need one.

use std::sync::Mutex;

use dpart::decimals::{COLUMN_ELEMENTS, Decimal, LISTED_BLOCKS, ValueColumn, ValueList, Values};
use dpart::{Error, Family};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::calls::{LimitError, exception, released, served};
use crate::family::as_tuple;
use crate::numbers;

/// The blocks that are made or read between two looks for a signal.
const TURN: usize = 4096;
/// A column takes less memory than a list if it allows one block in so many.
const SPARSE: usize = 8;

type Blocks = Box<dyn Iterator<Item = Vec<usize>> + Send>;

/// The iterator over a family's candidates, each as a tuple of items.
#[pyclass(module = "dpartition._native")]
pub struct Candidates {
    items: Py<PyTuple>,
    /// `None` once a call has been cancelled. The lock only makes it fit for Python's threads.
    blocks: Mutex<Option<Blocks>>,
    ready: std::vec::IntoIter<Vec<usize>>,
}

impl Candidates {
    pub fn new(items: &Bound<PyTuple>, family: &Family) -> PyResult<Self> {
        let blocks: Blocks = Box::new(served(items, || family.candidates())?);
        let (items, blocks) = (items.clone().unbind(), Mutex::new(Some(blocks)));
        Ok(Self { items, blocks, ready: Default::default() })
    }

    fn next_block(&mut self, py: Python) -> PyResult<Option<Vec<usize>>> {
        if self.ready.as_slice().is_empty() {
            let slot = self.blocks.get_mut().expect("it is never locked");
            let mut blocks =
                slot.take().ok_or_else(|| PyValueError::new_err("it was interrupted"))?;
            self.ready = released(py, || Vec::from_iter(blocks.by_ref().take(TURN)))?.into_iter();
            *slot = Some(blocks);
        }
        Ok(self.ready.next())
    }
}

#[pymethods]
impl Candidates {
    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        self.next_block(py)?.map(|block| as_tuple(self.items.bind(py), &block)).transpose()
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.items)
    }
}

/// Refuses a family whose candidates are too many to keep a value for each.
pub fn check_candidates(items: &Bound<PyTuple>, family: &Family) -> PyResult<()> {
    let too_many =
        || Ok(family.count_candidates(Some(LISTED_BLOCKS as u64))? > LISTED_BLOCKS.into());
    if items.len() > COLUMN_ELEMENTS && served(items, too_many)? {
        return Err(LimitError::new_err(format!(
            "past {COLUMN_ELEMENTS} items there is a limit of {LISTED_BLOCKS} blocks, and these \
             restrictions allow more; narrow the sizes"
        )));
    }
    Ok(())
}

/// Takes a number for each of the family's candidates, in their order.
pub fn of_candidates(
    items: &Bound<PyTuple>,
    family: &Family,
    numbers: &Bound<PyList>,
) -> PyResult<Values> {
    let (n, mut candidates) = (items.len(), Candidates::new(items, family)?);
    let blocks = std::iter::from_fn(|| candidates.next_block(items.py()).transpose());
    if n > COLUMN_ELEMENTS || numbers.len() < (1 << n) / SPARSE {
        return of_blocks(items, blocks.zip(numbers));
    }
    let mut places = vec![u32::MAX; 1 << n];
    for (place, block) in (0..).zip(blocks) {
        places[block?.iter().map(|member| 1 << member).sum::<usize>()] = place;
    }
    by_bits(items, |bits| match places[bits] {
        u32::MAX => Ok(None),
        place => value(&numbers.get_item(place as usize)?),
    })
}

pub fn of_blocks<'py>(
    items: &Bound<'py, PyTuple>,
    entries: impl Iterator<Item = (PyResult<Vec<usize>>, Bound<'py, PyAny>)>,
) -> PyResult<Values> {
    let mut list = ValueList::new(items.len());
    for (block, number) in entries {
        items.py().check_signals()?;
        let block = block?;
        let value = value(&number).map_err(|error| about_block(items, &block, error))?;
        if list.push(&block, value).map_err(|error| exception(&error, items))?.is_some() {
            return Err(about_block(items, &block, PyValueError::new_err("it is given twice")));
        }
    }
    served(items, || list.finish())
}

/// Takes 2ⁿ numbers, or one fewer without the empty set.
pub fn of_list(items: &Bound<PyTuple>, numbers: &Bound<PyList>) -> PyResult<Values> {
    by_bits(items, |bits| value(&numbers.get_item(numbers.len() + bits - (1 << items.len()))?))
}

/// As [`of_list`], for the bytes of an array whose `word` is numpy's name for its type.
pub fn of_bytes(items: &Bound<PyTuple>, bytes: &[u8], word: &str) -> PyResult<Values> {
    fn at<const SIZE: usize>(bytes: &[u8], n: usize, bits: usize) -> [u8; SIZE] {
        let (words, _) = bytes.as_chunks::<SIZE>();
        words[words.len() + bits - (1 << n)]
    }
    let n = items.len();
    match word {
        "<f4" => by_bits(items, |bits| of_float(f32::from_le_bytes(at(bytes, n, bits)))),
        "<f8" => by_bits(items, |bits| of_float(f64::from_le_bytes(at(bytes, n, bits)))),
        _ => by_bits(items, |bits| {
            Ok(Some(Decimal { digits: i64::from_le_bytes(at(bytes, n, bits)).into(), places: 0 }))
        }),
    }
}

fn by_bits(
    items: &Bound<PyTuple>,
    value: impl Fn(usize) -> PyResult<Option<Decimal>>,
) -> PyResult<Values> {
    let (n, mut column) = (items.len(), ValueColumn::default());
    if n > COLUMN_ELEMENTS {
        let error = format!("an array by bits has a limit of {COLUMN_ELEMENTS} items");
        return Err(LimitError::new_err(error));
    }
    for bits in 1..1 << n {
        if bits % TURN == 0 {
            items.py().check_signals()?;
        }
        let value = value(bits).map_err(|error| {
            about_block(items, &Vec::from_iter((0..n).filter(|at| bits >> at & 1 == 1)), error)
        })?;
        column.push(value).map_err(|error: Error| exception(&error, items))?;
    }
    served(items, || column.finish())
}

/// `None` and minus infinity rule a block out.
fn value(number: &Bound<PyAny>) -> PyResult<Option<Decimal>> {
    if number.is_none() {
        return Ok(None);
    } else if let Ok(float) = number.cast::<PyFloat>() {
        return of_float(float.value());
    }
    match numbers::decimal(number) {
        Ok(decimal) => Ok(Some(decimal)),
        Err(error) => number.extract::<f64>().map_or(Err(error), of_float),
    }
}

fn of_float<F: Into<f64> + std::fmt::LowerExp + Copy>(float: F) -> PyResult<Option<Decimal>> {
    match numbers::of_float(float) {
        None if float.into() != f64::NEG_INFINITY => Err(PyValueError::new_err(format!(
            "{float:e} is no finite number; to rule a block out, give None or -inf"
        ))),
        value => Ok(value),
    }
}

/// Names the block before the message of an error in its value.
fn about_block(items: &Bound<PyTuple>, block: &[usize], error: PyErr) -> PyErr {
    let py = items.py();
    let Ok(shown) = as_tuple(items, block).and_then(|block| block.repr()) else { return error };
    let text = format!("the block {shown}: {}", error.value(py));
    if error.is_instance_of::<PyTypeError>(py) {
        PyTypeError::new_err(text)
    } else if error.is_instance_of::<PyValueError>(py) {
        PyValueError::new_err(text)
    } else {
        error
    }
}
