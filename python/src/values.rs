//! A value for each block, from Python's numbers, and the blocks that need one.

use std::sync::Mutex;

use dpart::Family;
use dpart::decimals::{COLUMN_ELEMENTS, Decimal, LISTED_BLOCKS, ValueColumn, ValueList, Values};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use pyo3::{PyTraverseError, PyVisit};

use crate::calls::{LimitError, about, exception, released, served};
use crate::cells::Cells;
use crate::family::as_tuple;
use crate::memory;
use crate::numbers::Scale;

/// The blocks that are made or read between two looks for a signal.
pub const TURN: usize = 4096;
/// A column takes less memory than a list if it allows one block in so many.
pub const SPARSE: usize = 8;

pub type Scaled = (Values, Scale);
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

    pub fn next_block(&mut self, py: Python) -> PyResult<Option<Vec<usize>>> {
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
pub fn of_candidates(items: &Bound<PyTuple>, family: &Family, numbers: &Cells) -> PyResult<Scaled> {
    let (n, mut candidates) = (items.len(), Candidates::new(items, family)?);
    let blocks = std::iter::from_fn(|| candidates.next_block(items.py()).transpose());
    if n > COLUMN_ELEMENTS || numbers.len() < (1 << n) / SPARSE {
        return of_blocks(items, blocks, numbers);
    }
    memory::require(size_of::<u32>() << n)?;
    let mut places = vec![u32::MAX; 1 << n];
    for (place, block) in (0..).zip(blocks) {
        places[block?.iter().map(|member| 1 << member).sum::<usize>()] = place;
    }
    by_bits(items, numbers, |bits| (places[bits] != u32::MAX).then_some(places[bits] as usize))
}

pub fn of_blocks(
    items: &Bound<PyTuple>,
    blocks: impl Iterator<Item = PyResult<Vec<usize>>>,
    numbers: &Cells,
) -> PyResult<Scaled> {
    memory::require(numbers.len() * memory::TO_READ_A_BLOCK)?;
    let (mut list, mut scale) = (ValueList::new(items.len()), Scale::default());
    numbers.admit_to(&mut scale)?;
    for (place, block) in blocks.enumerate() {
        items.py().check_signals()?;
        let block = block?;
        let value =
            value(numbers, place, &mut scale).map_err(|error| about_block(items, &block, error))?;
        if list.push(&block, value).map_err(|error| exception(&error, items))?.is_some() {
            return Err(about_block(items, &block, PyValueError::new_err("it is given twice")));
        }
    }
    let values = served(items, || list.finish())?;
    scale.check(values.places).map(|()| (values, scale))
}

/// Takes 2ⁿ numbers, or one fewer without the empty set.
pub fn of_column(items: &Bound<PyTuple>, numbers: &Cells) -> PyResult<Scaled> {
    let (length, n) = (numbers.len(), items.len());
    by_bits(items, numbers, |bits| Some(length + bits - (1 << n)))
}

/// A block that has no `place` among the numbers is ruled out.
fn by_bits(
    items: &Bound<PyTuple>,
    numbers: &Cells,
    place: impl Fn(usize) -> Option<usize>,
) -> PyResult<Scaled> {
    let (n, mut column, mut scale) = (items.len(), ValueColumn::default(), Scale::default());
    if n > COLUMN_ELEMENTS {
        let error = format!("an array by bits has a limit of {COLUMN_ELEMENTS} items");
        return Err(LimitError::new_err(error));
    }
    memory::require(memory::TO_READ_A_VALUE << n)?;
    numbers.admit_to(&mut scale)?;
    for bits in 1..1 << n {
        if bits % TURN == 0 {
            items.py().check_signals()?;
        }
        let value = place(bits).map_or(Ok(None), |place| value(numbers, place, &mut scale));
        let value = value.map_err(|error| {
            about_block(items, &Vec::from_iter((0..n).filter(|at| bits >> at & 1 == 1)), error)
        })?;
        column.push(value).map_err(|error| exception(&error, items))?;
    }
    let values = served(items, || column.finish())?;
    scale.check(values.places).map(|()| (values, scale))
}

/// `None` and minus infinity rule a block out.
#[inline]
fn value(numbers: &Cells, place: usize, scale: &mut Scale) -> PyResult<Option<Decimal>> {
    match numbers.get(place)? {
        None | Some(Err(f64::NEG_INFINITY)) => Ok(None),
        Some(Ok(number)) => scale.term(number).map(Some),
        Some(Err(float)) => Err(PyValueError::new_err(format!(
            "{float} is no finite number; to rule a block out, give None or -inf"
        ))),
    }
}

pub fn about_block(items: &Bound<PyTuple>, block: &[usize], error: PyErr) -> PyErr {
    match as_tuple(items, block).and_then(|block| block.repr()) {
        Ok(shown) => about(items.py(), &format!("the block {shown}"), error),
        Err(_) => error,
    }
}
