//! The iterator over the partitions whose prefixes all pass a caller's test.

use std::cmp::Ordering;

use dpart::{BigUint, Error, Partition, Prefixes, Visit};
use pyo3::exceptions::{PyRuntimeError, PyStopIteration};
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::calls::{interruptible, served};
use crate::family::{Family, as_tuples};
use crate::numbers::big;

#[pyclass(module = "dpartition._native")]
pub struct Pruned {
    family: Py<Family>,
    test: Py<PyAny>,
    /// `None` at the start, and after an interrupt within the library.
    prefixes: Option<Prefixes>,
    /// The partitions before this one are passed over, and so is it once it `is_given`.
    first: Vec<u32>,
    is_given: bool,
    /// The last partition, unless that is the family's own.
    last: Option<Vec<u32>>,
    has_ended: bool,
    tuples: Tuples,
}

/// The tuples of the shorter prefixes. To add a label to one is far quicker than to fill a new one.
#[derive(Default)]
struct Tuples {
    /// By length, from 1.
    path: Vec<Py<PyAny>>,
    /// By label.
    singles: Vec<Py<PyAny>>,
}

impl Tuples {
    /// Their memory grows with the square of this.
    const LONGEST: usize = 256;

    /// The last call for a shorter prefix must have been for the start of this one.
    fn of<'py>(&mut self, py: Python<'py>, labels: &[u32]) -> PyResult<Bound<'py, PyAny>> {
        if labels.len() > Self::LONGEST {
            return Ok(PyTuple::new(py, labels)?.into_any());
        }
        let last = labels[labels.len() - 1] as usize;
        for label in self.singles.len()..=last {
            self.singles.push(PyTuple::new(py, [label])?.into_any().unbind());
        }
        self.path.truncate(labels.len() - 1);
        let single = self.singles[last].bind(py);
        let tuple =
            self.path.last().map_or(Ok(single.clone()), |start| start.bind(py).add(single))?;
        self.path.push(tuple.clone().unbind());
        Ok(tuple)
    }
}

fn labels_at(family: &dpart::Family, rank: &BigUint) -> Result<Option<Vec<u32>>, Error> {
    let mut partitions = family.iter();
    partitions.seek(rank)?;
    Ok(partitions.next().map(|partition| partition.labels().to_vec()))
}

impl Pruned {
    /// Goes on to the next partition, and leaves it in `first`.
    fn advance(&mut self, py: Python, prefixes: &mut Prefixes) -> PyResult<()> {
        let (test, n) = (self.test.bind(py), self.first.len());
        let mut passes = |labels: &[u32]| {
            py.check_signals()?;
            test.call1((self.tuples.of(py, labels)?,))?.is_truthy()
        };
        let mut outcome = Ok(false);
        let _ = prefixes.visit(|labels| {
            let is_whole = labels.len() == n;
            match labels.cmp(&self.first[..labels.len()]) {
                Ordering::Less => return Visit::Pass,
                Ordering::Equal if is_whole && self.is_given => return Visit::Pass,
                _ if self.last.as_ref().is_some_and(|last| labels > &last[..labels.len()]) => {
                    return Visit::Stop;
                }
                _ => {}
            }
            match passes(labels) {
                Ok(false) => Visit::Pass,
                Ok(true) if !is_whole => Visit::Descend,
                Ok(true) => {
                    self.first.copy_from_slice(labels);
                    (self.is_given, outcome) = (true, Ok(true));
                    Visit::Stop
                }
                Err(error) => {
                    outcome = Err(error);
                    Visit::Stop
                }
            }
        });
        self.has_ended = !outcome?;
        Ok(())
    }
}

#[pymethods]
impl Pruned {
    /// The set must not be empty.
    #[new]
    fn new(
        family: Bound<Family>,
        start: Bound<PyInt>,
        count: Option<Bound<PyInt>>,
        test: Py<PyAny>,
    ) -> PyResult<Self> {
        let (own, start, count) =
            (family.get(), big(&start)?, count.as_ref().map(big).transpose()?);
        let n = own.items.bind(family.py()).len();
        let [first, last] = served(own.items.bind(family.py()), || {
            let at = |rank: BigUint| labels_at(own.narrowed()?, &rank);
            match count {
                None if start == BigUint::ZERO => Ok([Some(vec![0; n]), None]),
                None => Ok([at(start)?, None]),
                Some(count) if count == BigUint::ZERO => Ok([None, None]),
                Some(count) => Ok([at(start.clone())?, at(start + count - 1u32)?]),
            }
        })?;
        let (has_ended, first) = (first.is_none(), first.unwrap_or_default());
        let family = family.unbind();
        Ok(Self {
            family,
            test,
            prefixes: None,
            first,
            is_given: false,
            last,
            has_ended,
            tuples: Tuples::default(),
        })
    }

    fn __iter__(this: Bound<Self>) -> Bound<Self> {
        this
    }

    fn __next__<'py>(&mut self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        if self.has_ended {
            return Ok(None);
        }
        let family = self.family.clone_ref(py);
        let (family, items) = (family.get(), family.get().items.bind(py));
        let mut prefixes = match self.prefixes.take() {
            Some(prefixes) => prefixes,
            None => served(items, || Ok(family.narrowed()?.prefixes()))?,
        };
        let outcome = interruptible(|| self.advance(py, &mut prefixes))?;
        self.prefixes = Some(prefixes);
        match outcome {
            // As in a generator: a loop would take it for the end, and lose the rest in silence.
            Err(error) if error.is_instance_of::<PyStopIteration>(py) => {
                let wrapped = PyRuntimeError::new_err("the test raised StopIteration");
                wrapped.set_cause(py, Some(error));
                Err(wrapped)
            }
            Err(error) => Err(error),
            Ok(()) if self.has_ended => Ok(None),
            Ok(()) => {
                let labels = self.first.clone();
                let partition = match family.group_count {
                    Some(groups) => Partition::in_groups(groups, labels),
                    None => Partition::from_labels(labels),
                };
                as_tuples(items, &partition.expect("the listing has given these labels")).map(Some)
            }
        }
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.family)?;
        visit.call(&self.test)
    }
}
