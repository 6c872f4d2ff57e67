//! A family, and each mode that has one result.

use std::sync::{Mutex, OnceLock, PoisonError};

use dpart::{BigUint, Error, Partition, Ranker, Weighted};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::calls::{exception, released, served};
use crate::checks::{Broken, Named, broken, named};
use crate::numbers::{big, from_big, from_decimal, from_score};
use crate::request::Request;
use crate::values::Candidates;

/// The draws or rows that are made between two looks for a signal. One of a large set takes as
/// long as many of a small one.
fn turn(n: usize) -> usize {
    (4096 / (n + 1)).max(1)
}

#[pyclass(frozen, module = "dpartition._native")]
pub struct Family {
    pub items: Py<PyTuple>,
    request: Request,
    /// With its fewest or most blocks, and then only its best. Both can take long, and a search does
    /// without them.
    whole: OnceLock<dpart::Family>,
    best: OnceLock<dpart::Family>,
    total: OnceLock<BigUint>,
    /// A call takes it out, so that no thread waits for another, and a cancelled call drops it.
    ranker: Mutex<Option<Ranker>>,
}

/// A partition's blocks, its labels, its score, a bound on all scores, and whether it is proved best.
type Best<'py> = (Bound<'py, PyTuple>, Vec<u32>, Py<PyAny>, Py<PyAny>, bool);

impl Family {
    /// Checks the restrictions, but proves nothing yet.
    pub fn new(items: &Bound<PyTuple>, request: Request) -> PyResult<Self> {
        let (whole, best, total, ranker) = Default::default();
        let family = Self { items: items.clone().unbind(), request, whole, best, total, ranker };
        // What needs a fixed number of blocks can only be checked once that is settled.
        if family.request.extreme.is_none() {
            served(items, || match family.whole() {
                // A search takes larger sets, and each other mode refuses them when it is asked.
                Err(Error::Limit(_)) => family.request.restrictions.validate_for_search(),
                outcome => outcome.map(drop),
            })?;
        }
        Ok(family)
    }

    pub fn has_groups(&self) -> bool {
        self.request.has_groups
    }

    fn whole(&self) -> Result<&dpart::Family, Error> {
        kept(&self.whole, || self.request.family())
    }

    pub fn narrowed(&self) -> Result<&dpart::Family, Error> {
        match &self.request.aim {
            Some(aim) if !self.request.is_weighted => kept(&self.best, || self.whole()?.best(aim)),
            _ => self.whole(),
        }
    }

    fn weighted(&self) -> Result<Weighted, Error> {
        let aim = self.request.aim.as_ref().expect("weights need an aim");
        self.whole()?.weighted(aim, self.request.places)
    }

    fn with_ranker<T>(
        &self,
        task: impl FnOnce(&mut Ranker) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let slot = || self.ranker.lock().unwrap_or_else(PoisonError::into_inner);
        let idle = slot().take();
        let mut ranker = idle.map_or_else(|| self.narrowed()?.ranker(), Ok)?;
        let outcome = task(&mut ranker);
        *slot() = Some(ranker);
        outcome
    }

    fn partition(&self, n: usize, blocks: &[Vec<usize>]) -> Result<Partition, Error> {
        if self.request.has_groups {
            Partition::from_groups(n, blocks)
        } else {
            Partition::from_blocks(n, blocks)
        }
    }
}

/// No thread waits for another, so two may both make it.
fn kept<T>(slot: &OnceLock<T>, make: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match slot.get() {
        Some(value) => Ok(value),
        None => make().map(|value| slot.get_or_init(|| value)),
    }
}

/// The rows are worked out a few at a time, without the interpreter's lock.
fn as_dict<'py, K: Send, V: Send>(
    items: &Bound<'py, PyTuple>,
    mut rows: impl Iterator<Item = Result<(K, V), Error>> + Send,
    key: impl Fn(K) -> PyResult<Bound<'py, PyAny>>,
    value: impl Fn(Python<'py>, &V) -> PyResult<Bound<'py, PyAny>>,
) -> PyResult<Bound<'py, PyDict>> {
    let (dict, turn) = (PyDict::new(items.py()), turn(items.len()));
    loop {
        let some: Vec<_> = served(items, || rows.by_ref().take(turn).collect())?;
        if some.is_empty() {
            return Ok(dict);
        }
        for (own_key, own_value) in some {
            dict.set_item(key(own_key)?, value(items.py(), &own_value)?)?;
        }
    }
}

fn probability<'py>(py: Python<'py>, logarithm: &f64) -> PyResult<Bound<'py, PyAny>> {
    logarithm.exp().into_bound_py_any(py)
}

pub fn as_tuple<'py>(
    items: &Bound<'py, PyTuple>,
    block: &[usize],
) -> PyResult<Bound<'py, PyTuple>> {
    let members = block.iter().map(|&member| items.get_item(member));
    PyTuple::new(items.py(), members.collect::<PyResult<Vec<_>>>()?)
}

/// A tuple of the caller's objects for each block.
pub fn as_tuples<'py>(
    items: &Bound<'py, PyTuple>,
    partition: &Partition,
) -> PyResult<Bound<'py, PyTuple>> {
    let block = |members: &Vec<usize>| as_tuple(items, members);
    PyTuple::new(items.py(), partition.blocks().iter().map(block).collect::<PyResult<Vec<_>>>()?)
}

#[pymethods]
impl Family {
    fn count<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        from_big(
            py,
            served(self.items.bind(py), || kept(&self.total, || self.narrowed()?.count()))?,
        )
    }

    /// Under weights it has probabilities, as have the two below.
    fn by_blocks<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (items, key) = (self.items.bind(py), |blocks: usize| blocks.into_bound_py_any(py));
        if self.request.is_weighted {
            let rows = served(items, || self.weighted()?.by_blocks())?;
            return as_dict(items, rows.into_iter().map(Ok), key, probability);
        }
        let rows = served(items, || self.narrowed()?.count_by_blocks())?;
        as_dict(items, rows.into_iter().map(Ok), key, from_big)
    }

    fn by_shape<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let items = self.items.bind(py);
        let key = |shape: Vec<usize>| Ok(PyTuple::new(py, shape)?.into_any());
        if self.request.is_weighted {
            return as_dict(
                items,
                served(items, || self.weighted()?.by_shape())?,
                key,
                probability,
            );
        }
        as_dict(items, served(items, || Ok(self.narrowed()?.count_by_shape()))?, key, from_big)
    }

    fn by_pairs<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let items = self.items.bind(py);
        let key = |pair: [usize; 2]| Ok(as_tuple(items, &pair)?.into_any());
        if self.request.is_weighted {
            let rows = served(items, || self.weighted()?.by_pairs())?;
            return as_dict(items, rows.map(Ok), key, probability);
        }
        as_dict(items, served(items, || self.narrowed()?.count_by_pairs())?.map(Ok), key, from_big)
    }

    fn log_weight(&self, py: Python) -> PyResult<f64> {
        if !self.request.is_weighted {
            return Err(PyValueError::new_err("log_weight needs a family with weighted=True"));
        }
        served(self.items.bind(py), || self.weighted()?.log_weight())
    }

    /// Each partition with its score.
    fn top<'py>(
        &self,
        py: Python<'py>,
        k: usize,
    ) -> PyResult<Vec<(Bound<'py, PyTuple>, Py<PyAny>)>> {
        let (items, Request { aim, places, .. }) = (self.items.bind(py), &self.request);
        let Some(aim) = aim else {
            return Err(PyValueError::new_err("top needs an aim, such as values, scores or level"));
        };
        let scored = |partition: Partition| {
            py.check_signals()?;
            let score = aim.score(&partition).map_err(|error| exception(&error, items))?;
            Ok((as_tuples(items, &partition)?, from_score(py, score, *places)?))
        };
        served(items, || self.whole()?.top(aim, k))?.into_iter().map(scored).collect()
    }

    fn candidates(&self, py: Python) -> PyResult<Candidates> {
        let items = self.items.bind(py);
        Candidates::new(items, &served(items, || self.request.for_candidates())?)
    }

    fn unrank<'py>(&self, rank: Bound<'py, PyInt>) -> PyResult<Bound<'py, PyTuple>> {
        let (items, rank) = (self.items.bind(rank.py()), big(&rank)?);
        as_tuples(items, &served(items, || self.with_ranker(|ranker| ranker.unrank(&rank)))?)
    }

    fn rank<'py>(&self, py: Python<'py>, blocks: Vec<Vec<usize>>) -> PyResult<Bound<'py, PyAny>> {
        let items = self.items.bind(py);
        let partition =
            self.partition(items.len(), &blocks).map_err(|error| exception(&error, items))?;
        from_big(py, &served(items, || self.with_ranker(|ranker| ranker.rank(&partition)))?)
    }

    fn contains(&self, py: Python, blocks: Vec<Vec<usize>>) -> PyResult<bool> {
        let items = self.items.bind(py);
        match self.partition(items.len(), &blocks) {
            Ok(partition) => served(items, || self.narrowed()?.contains(&partition)),
            Err(_) => Ok(false),
        }
    }

    /// It takes one partition, unless they `are_rounds`.
    fn check(
        &self,
        py: Python,
        partitions: Vec<Vec<Vec<usize>>>,
        are_rounds: bool,
    ) -> PyResult<Vec<Broken>> {
        let (items, n) = (self.items.bind(py), self.items.bind(py).len());
        let breaches = served(items, || {
            let given: Vec<_> = partitions
                .iter()
                .map(|blocks| self.partition(n, blocks))
                .collect::<Result<_, _>>()?;
            let family = self.request.restrictions.build_for_checks()?;
            if are_rounds { family.check_rounds(&given) } else { family.check(&given[0]) }
        })?;
        breaches.into_iter().map(|breach| broken(breach, items)).collect()
    }

    /// The restrictions, and whether they are proved to be the least.
    fn clash(&self, py: Python) -> PyResult<Option<(Vec<Named>, bool)>> {
        let clash = served(self.items.bind(py), || self.whole()?.clash())?;
        Ok(clash.map(|clash| (clash.restrictions.into_iter().map(named).collect(), clash.is_least)))
    }

    fn sample<'py>(&self, py: Python<'py>, draws: u64, seed: u64) -> PyResult<Bound<'py, PyList>> {
        let (items, drawn) = (self.items.bind(py), PyList::empty(py));
        let mut sampler = served(items, || match self.request.is_weighted {
            true => self.weighted()?.sampler(seed),
            false => self.narrowed()?.sampler(seed),
        })?;
        let turn = turn(items.len());
        for first in (0..draws).step_by(turn) {
            let numbers = (first..draws).take(turn);
            let partitions: Vec<_> =
                served(items, || numbers.map(|at| sampler.draw(at)).collect())?;
            partitions
                .iter()
                .try_for_each(|partition| drawn.append(as_tuples(items, partition)?))?;
        }
        Ok(drawn)
    }

    fn rounds<'py>(
        &self,
        py: Python<'py>,
        rounds: usize,
        repeats: bool,
        seed: u64,
    ) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let items = self.items.bind(py);
        let found = served(items, || self.request.search(rounds, repeats, seed))?;
        found.partitions.iter().map(|partition| as_tuples(items, partition)).collect()
    }

    fn find<'py>(&self, py: Python<'py>, seed: u64) -> PyResult<Option<Best<'py>>> {
        let (items, request) = (self.items.bind(py), &self.request);
        let found = match released(py, || request.search(1, false, seed))? {
            Ok(found) => found,
            Err(Error::Impossible(_) | Error::EmptyFamily(_)) => return Ok(None),
            Err(error) => return Err(exception(&error, items)),
        };
        let partition = &found.partitions[0];
        let is_proved = found.is_best && found.is_gap_least && found.is_block_count_best;
        let score = match (found.score, &request.weights) {
            (Some(score), _) => from_score(py, score, request.places)?,
            (_, Some(weights)) if request.is_balanced => {
                from_decimal(py, weights.widest_gap(&found.partitions))?
            }
            _ => request.extreme.map(|_| partition.block_count()).into_py_any(py)?,
        };
        let bound = match found.bound {
            _ if is_proved => score.clone_ref(py),
            // The bound is for this number of blocks, and says nothing if that may be the wrong one.
            Some(bound) if found.is_block_count_best => from_score(py, bound, request.places)?,
            _ => py.None(),
        };
        Ok(Some((
            as_tuples(items, partition)?,
            partition.labels().to_vec(),
            score,
            bound,
            is_proved,
        )))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.items)
    }
}
