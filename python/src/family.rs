//! A family, and each mode that has one result.

use std::sync::{Mutex, OnceLock, PoisonError};

use dpart::decimals::Numbers;
use dpart::{Aim, BigUint, Criterion, Error, Found, Partition, Problem, Ranker, Weighted};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyTuple};
use pyo3::{IntoPyObjectExt, PyTraverseError, PyVisit};

use crate::calls::{exception, released, served};
use crate::checks::{Broken, Named, broken, named};
use crate::factors::as_number;
use crate::memory;
use crate::numbers::{Scale, big, from_big};
use crate::outline::Outline;
use crate::values::Candidates;

/// The draws or rows that are made between two looks for a signal. One of a large set takes as
/// long as many of a small one.
fn turn(n: usize) -> usize {
    (4096 / (n + 1)).max(1)
}

#[pyclass(frozen, module = "dpartition._native")]
pub struct Family {
    #[pyo3(get)]
    pub items: Py<PyTuple>,
    problem: Problem,
    pub group_count: Option<usize>,
    weights: Option<Numbers>,
    /// By criterion: its keyword, and the scale of its numbers.
    scales: Vec<(&'static str, Scale)>,
    /// With its fewest or most blocks, and then only its best. Both can take long, and a search does
    /// without them.
    whole: OnceLock<dpart::Family>,
    best: OnceLock<dpart::Family>,
    total: OnceLock<BigUint>,
    /// A call takes it out, so that no thread waits for another, and a cancelled call drops it.
    ranker: Mutex<Option<Ranker>>,
}

/// A criterion's keyword, a score, a bound on all scores, and whether it is proved best.
type Outcome = (&'static str, Py<PyAny>, Option<Py<PyAny>>, bool);
/// A partition's blocks, its labels, and how it does by `k` and by each criterion.
type Best<'py> = (Bound<'py, PyTuple>, Vec<u32>, Vec<Outcome>);

impl Family {
    /// Checks the restrictions, but proves nothing yet.
    pub fn new(
        items: &Bound<PyTuple>,
        problem: Problem,
        group_count: Option<usize>,
        weights: Option<Numbers>,
        scales: Vec<(&'static str, Scale)>,
    ) -> PyResult<Self> {
        served(items, || problem.validate())?;
        let (items, (whole, best, total, ranker)) = (items.clone().unbind(), Default::default());
        Ok(Self { items, problem, group_count, weights, scales, whole, best, total, ranker })
    }

    fn whole(&self) -> Result<&dpart::Family, Error> {
        kept(&self.whole, || self.problem.family())
    }

    pub fn narrowed(&self) -> Result<&dpart::Family, Error> {
        kept(&self.best, || self.problem.narrowed(self.whole()?))
    }

    fn weighted(&self) -> Result<Weighted, Error> {
        Ok(self.problem.weights(self.whole()?)?.expect("the family is weighted"))
    }

    fn search(&self, rounds: usize, repeats: bool, seed: u64) -> Result<Found, Error> {
        let mut problem = self.problem.clone();
        problem.allows_repeats = repeats;
        problem.search().rounds(rounds).seed(seed).run()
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
        if self.group_count.is_some() {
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
    fn check_sizes(&self, outline: &Outline) -> PyResult<()> {
        self.problem.check_sizes(&outline.0).map_err(|error| {
            PyValueError::new_err(format!(
                "{error}; add equal=True with k or groups, or sizes, as in sizes=range(3, 6), or \
                 min_size=1 to allow any"
            ))
        })
    }

    /// A search has a budget and takes a set of any size. No aim leaves a family empty.
    fn has_partition(&self, py: Python) -> PyResult<bool> {
        let (items, mut problem) = (self.items.bind(py), self.problem.clone());
        memory::require(items.len() * memory::TO_SEARCH_AN_ITEM)?;
        (problem.objective, problem.is_weighted) = (Vec::new(), false);
        served(items, || match problem.search().run() {
            Ok(_) => Ok(true),
            Err(Error::Impossible(_) | Error::EmptyFamily(_)) => Ok(false),
            Err(error) if error.is_over_budget() => Err(error),
            // A listing takes a larger noncrossing set than a search does.
            Err(_) => Ok(self.whole()?.why_empty().is_none()),
        })
    }

    fn count<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        from_big(
            py,
            served(self.items.bind(py), || kept(&self.total, || self.narrowed()?.count()))?,
        )
    }

    fn total<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let Some(factors) = &self.problem.factors else {
            return Err(PyValueError::new_err("total needs a family with factors or size_factors"));
        };
        as_number(py, &served(self.items.bind(py), || self.whole()?.total(factors))?)
    }

    /// Under weights it has probabilities, as have the two below.
    fn by_blocks<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (items, key) = (self.items.bind(py), |blocks: usize| blocks.into_bound_py_any(py));
        if let Some(factors) = &self.problem.factors {
            let rows = served(items, || self.whole()?.total_by_blocks(factors))?;
            return as_dict(items, rows.into_iter().map(Ok), key, as_number);
        } else if self.problem.is_weighted {
            let rows = served(items, || self.weighted()?.by_blocks())?;
            return as_dict(items, rows.into_iter().map(Ok), key, probability);
        }
        let rows = served(items, || self.narrowed()?.count_by_blocks())?;
        as_dict(items, rows.into_iter().map(Ok), key, from_big)
    }

    fn by_shape<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let items = self.items.bind(py);
        let key = |shape: Vec<usize>| Ok(PyTuple::new(py, shape)?.into_any());
        if self.problem.is_weighted {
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
        if self.problem.is_weighted {
            let rows = served(items, || self.weighted()?.by_pairs())?;
            return as_dict(items, rows.map(Ok), key, probability);
        }
        as_dict(items, served(items, || self.narrowed()?.count_by_pairs())?.map(Ok), key, from_big)
    }

    fn log_weight(&self, py: Python) -> PyResult<f64> {
        if !self.problem.is_weighted {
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
        let items = self.items.bind(py);
        let [Criterion::Aim(aim)] = &self.problem.objective[..] else {
            let text = "top needs an aim, such as values, scores or level, and takes only one";
            return Err(PyValueError::new_err(text));
        };
        let scored = |partition: Partition| {
            py.check_signals()?;
            let score = aim.score(&partition).map_err(|error| exception(&error, items))?;
            Ok((as_tuples(items, &partition)?, self.scales[0].1.score(py, score, aim.places())?))
        };
        served(items, || self.whole()?.top(aim, k))?.into_iter().map(scored).collect()
    }

    fn candidates(&self, py: Python) -> PyResult<Candidates> {
        let items = self.items.bind(py);
        Candidates::new(items, &served(items, || self.problem.for_candidates())?)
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

    fn check(&self, py: Python, partitions: Vec<Vec<Vec<usize>>>) -> PyResult<Vec<Broken>> {
        let (items, n) = (self.items.bind(py), self.items.bind(py).len());
        let breaches = served(items, || {
            let given: Vec<_> = partitions
                .iter()
                .map(|blocks| self.partition(n, blocks))
                .collect::<Result<_, _>>()?;
            self.problem.check(&given)
        })?;
        breaches.into_iter().map(|breach| broken(breach, items)).collect()
    }

    /// Each round has the blocks of those who are there, by their places among those, and the absentees.
    fn check_attended(
        &self,
        py: Python,
        rounds: Vec<(Vec<Vec<usize>>, Vec<usize>)>,
    ) -> PyResult<Vec<Broken>> {
        let (items, n) = (self.items.bind(py), self.items.bind(py).len());
        let breaches = served(items, || {
            let round = |(blocks, absent): (Vec<_>, Vec<_>)| {
                Ok((self.partition(n - absent.len(), &blocks)?, absent))
            };
            self.problem
                .check_attended(&rounds.into_iter().map(round).collect::<Result<Vec<_>, Error>>()?)
        })?;
        breaches.into_iter().map(|breach| broken(breach, items)).collect()
    }

    /// The restrictions, and whether they are proved to be the least.
    fn clash(&self, py: Python) -> PyResult<Option<(Vec<Named>, bool)>> {
        let clash = served(self.items.bind(py), || self.problem.clash(false))?;
        Ok(clash.map(|clash| (clash.restrictions.into_iter().map(named).collect(), clash.is_least)))
    }

    fn sample<'py>(&self, py: Python<'py>, draws: u64, seed: u64) -> PyResult<Bound<'py, PyList>> {
        let (items, drawn) = (self.items.bind(py), PyList::empty(py));
        let mut sampler = served(items, || {
            match self.problem.objective.is_empty() && self.problem.extreme.is_none() {
                true => self.problem.sampler(&self.problem.for_draws()?, seed),
                false => self.problem.sampler(self.narrowed()?, seed),
            }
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
        let found = served(items, || self.search(rounds, repeats, seed))?;
        found.partitions.iter().map(|partition| as_tuples(items, partition)).collect()
    }

    fn find<'py>(&self, py: Python<'py>, seed: u64) -> PyResult<Option<Best<'py>>> {
        let items = self.items.bind(py);
        memory::require(items.len() * memory::TO_SEARCH_AN_ITEM)?;
        let found = match released(py, || self.search(1, false, seed))? {
            Ok(found) => found,
            Err(Error::Impossible(_) | Error::EmptyFamily(_)) => return Ok(None),
            Err(error) => return Err(exception(&error, items)),
        };
        let partition = &found.partitions[0];
        let mut outcomes = Vec::new();
        if self.problem.extreme.is_some() {
            outcomes.push((
                "k",
                partition.block_count().into_py_any(py)?,
                None,
                found.is_block_count_best,
            ));
        }
        let criteria = self.problem.objective.iter().zip(&self.scales).zip(&found.standings);
        for ((criterion, (keyword, scale)), standing) in criteria {
            let in_words = |score| scale.score(py, score, criterion.aim().map_or(0, Aim::places));
            let score = match (standing.score, &self.weights) {
                (Some(score), _) => in_words(score)?,
                (None, Some(weights)) => scale.total(py, weights.widest_gap(&found.partitions))?,
                (None, None) => unreachable!("a balance has weights"),
            };
            let bound = standing.bound.map(in_words).transpose()?;
            outcomes.push((keyword, score, bound, standing.is_proved));
        }
        Ok(Some((as_tuples(items, partition)?, partition.labels().to_vec(), outcomes)))
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.items)
    }
}
