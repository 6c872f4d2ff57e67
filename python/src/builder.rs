//! The library's `Builder` and its aims, a method for each call.

use std::sync::LazyLock;

use dpart::decimals::{Numbers, PairList, Values, scaled_with_means};
use dpart::{Aim, Error, Label, Restriction};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyTuple};

use crate::calls::{exception, served};
use crate::columns::{decimals, for_squares, scaled};
use crate::family::Family;
use crate::numbers::{self, Range, past_limit};
use crate::request::{Extreme, Request};
use crate::values::{self, Candidates};

/// Asking for the cores reads several files.
static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
/// A search or a count gains nothing from more.
const THREADS_A_CORE: usize = 4;

/// Sizes or counts: a least and a most, or a sorted list.
#[derive(FromPyObject)]
enum Counts {
    Range { least: usize, most: usize },
    Listed(Vec<usize>),
}

/// The first element of all the pairs of a run, or that of each.
#[derive(FromPyObject)]
enum Firsts {
    Same(u32),
    Each(Vec<u32>),
}

#[pyclass(module = "dpartition._native")]
pub struct Builder {
    items: Py<PyTuple>,
    request: Request,
}

impl Builder {
    fn add(&mut self, change: impl FnOnce(dpart::Builder) -> dpart::Builder) {
        let restrictions = &mut self.request.restrictions;
        *restrictions = change(std::mem::replace(restrictions, dpart::Family::builder(0)));
    }

    fn set_aim(&mut self, py: Python, aim: Result<Aim, Error>) -> PyResult<()> {
        self.request.aim = Some(aim.map_err(|error| exception(&error, self.items.bind(py)))?);
        Ok(())
    }

    fn set_values(&mut self, values: Values) {
        self.add(|family| family.among(&values.blocks));
        (self.request.aim, self.request.places) =
            (Some(Aim::values(&values.blocks)), values.places);
    }
}

fn not_negative(values: &Bound<PyAny>) -> PyResult<Numbers> {
    let values = scaled(values)?;
    if values.units.iter().any(|&units| units < 0) {
        return Err(PyValueError::new_err("a sum or a balance takes no negative numbers"));
    }
    Ok(values)
}

/// So that a check gives its figures in the caller's unit.
fn in_unit_of(numbers: &Numbers) -> Label {
    Label { places: numbers.places, ..Label::default() }
}

#[pymethods]
impl Builder {
    #[new]
    fn new(items: Bound<PyTuple>) -> Self {
        let restrictions = dpart::Family::builder(items.len()).threads(*CORES);
        Self { items: items.unbind(), request: Request::new(restrictions) }
    }

    fn min_size(&mut self, size: usize) {
        self.add(|family| family.min_size(size));
    }

    fn max_size(&mut self, size: usize) {
        self.add(|family| family.max_size(size));
    }

    fn sizes(&mut self, sorted: Vec<usize>) {
        self.add(|family| family.sizes(|size| sorted.binary_search(&size).is_ok()));
    }

    fn blocks(&mut self, fewest: usize, most: usize) {
        self.add(|family| family.blocks(fewest..=most));
    }

    fn fewest_blocks(&mut self) {
        self.request.extreme = Some(Extreme::Fewest);
    }

    fn most_blocks(&mut self) {
        self.request.extreme = Some(Extreme::Most);
    }

    fn shape(&mut self, sizes: Vec<usize>) {
        self.add(|family| family.shape(sizes));
    }

    fn equal(&mut self) {
        self.add(dpart::Builder::equal);
    }

    fn groups(&mut self, count: usize) {
        self.request.has_groups = true;
        self.add(|family| family.groups(count));
    }

    fn group_size(&mut self, group: usize, sizes: Counts) {
        self.add(|family| match sizes {
            Counts::Range { least, most } => family.group_size(group, least..=most),
            Counts::Listed(sorted) => {
                family.group_size_where(group, |size| sorted.binary_search(&size).is_ok())
            }
        });
    }

    fn in_groups(&mut self, elements: Vec<usize>, groups: Vec<usize>) {
        self.add(|family| family.in_groups(elements, groups));
    }

    fn not_in_groups(&mut self, elements: Vec<usize>, groups: Vec<usize>) {
        self.add(|family| family.not_in_groups(elements, groups));
    }

    fn multiset(&mut self, copies: Vec<usize>) {
        self.add(|family| family.multiset(copies));
    }

    fn together(&mut self, elements: Vec<usize>) {
        self.add(|family| family.together(elements));
    }

    fn apart(&mut self, elements: Vec<usize>) {
        self.add(|family| family.apart(elements));
    }

    fn avoid(&mut self, elements: Vec<usize>) {
        self.add(|family| family.avoid(elements));
    }

    fn quota(&mut self, elements: Vec<usize>, counts: Counts) {
        self.add(|family| match counts {
            Counts::Range { least, most } => family.quota(elements, least..=most),
            Counts::Listed(sorted) => {
                family.quota_where(elements, |count| sorted.binary_search(&count).is_ok())
            }
        });
    }

    fn spread(&mut self, categories: Vec<Vec<usize>>) {
        self.add(|family| family.spread(categories));
    }

    fn within(&mut self, categories: Vec<Vec<usize>>) {
        self.add(|family| family.within(categories));
    }

    fn weights(&mut self, values: Bound<PyAny>) -> PyResult<()> {
        let weights = not_negative(&values)?;
        self.add(|family| family.weights(weights.unsigned()));
        self.request.weights = Some(weights);
        Ok(())
    }

    fn sum(&mut self, range: Range) -> PyResult<()> {
        let weights = self
            .request
            .weights
            .as_ref()
            .ok_or_else(|| PyValueError::new_err("it needs weights"))?;
        let range = weights.sum_range(numbers::ends(range)?);
        let label = in_unit_of(weights);
        self.add(|family| family.call(Restriction::Sum, label).sum(range));
        Ok(())
    }

    fn balance(&mut self) {
        self.request.is_balanced = true;
        self.add(dpart::Builder::balance);
    }

    fn sum_of(&mut self, values: Bound<PyAny>, range: Range) -> PyResult<()> {
        let (values, ends) = (not_negative(&values)?, numbers::ends(range)?);
        self.add(|family| family.call_next(Restriction::SumOf, in_unit_of(&values)));
        self.add(|family| family.sum_of(values.unsigned(), values.sum_range(ends)));
        Ok(())
    }

    fn mean_of(&mut self, values: Bound<PyAny>, range: Range) -> PyResult<()> {
        let (values, range) =
            scaled_with_means(&decimals(&values)?, numbers::ends(range)?).map_err(past_limit)?;
        self.add(|family| family.call_next(Restriction::MeanOf, in_unit_of(&values)));
        self.add(|family| family.mean_of(values.units, range));
        Ok(())
    }

    fn connected(&mut self, edges: Vec<[usize; 2]>) {
        self.add(|family| family.connected(edges));
    }

    fn noncrossing(&mut self) {
        self.add(dpart::Builder::noncrossing);
    }

    fn effort(&mut self, factor: f64) {
        self.add(|family| family.effort(factor));
    }

    fn threads(&mut self, threads: usize) {
        self.add(|family| family.threads(threads.min(THREADS_A_CORE * *CORES)));
    }

    /// Takes runs of pairs: their first elements, their second elements, and their scores.
    fn scores(
        &mut self,
        py: Python,
        rows: Vec<(Firsts, Bound<PyAny>, Bound<PyAny>)>,
    ) -> PyResult<()> {
        let mut list = PairList::default();
        for (firsts, others, scores) in rows {
            py.check_signals()?;
            for (place, (other, score)) in others.try_iter()?.zip(scores.try_iter()?).enumerate() {
                let element = match &firsts {
                    Firsts::Same(element) => *element,
                    Firsts::Each(elements) => elements[place],
                };
                // A diagonal may hold anything.
                if let other = other?.extract()?
                    && other != element
                {
                    list.push([element, other], numbers::decimal(&score?)?).map_err(past_limit)?;
                }
            }
        }
        let (pairs, _) = list.finish().map_err(past_limit)?;
        self.request.places = pairs.places;
        self.set_aim(py, pairs.aim(self.items.bind(py).len()))
    }

    /// Takes elements, each with some of those who wish for it.
    fn wishes(&mut self, py: Python, wishes: Vec<(usize, Vec<usize>)>) -> PyResult<()> {
        let mut by_element = vec![Vec::new(); self.items.bind(py).len()];
        for (wished, wishers) in wishes {
            wishers.into_iter().for_each(|wisher| by_element[wisher].push(wished));
        }
        self.set_aim(py, Aim::wishes(by_element))
    }

    /// Takes groups, each with a rank and some of those who gave it that.
    fn choices(&mut self, py: Python, choices: Vec<(usize, u16, Vec<usize>)>) -> PyResult<()> {
        let mut by_element = vec![Vec::new(); self.items.bind(py).len()];
        for (group, rank, choosers) in choices {
            choosers.into_iter().for_each(|chooser| by_element[chooser].push((group, rank)));
        }
        self.set_aim(py, Aim::choices(by_element))
    }

    fn similar(&mut self, py: Python, columns: Vec<(String, Bound<PyAny>)>) -> PyResult<()> {
        self.set_aim(py, Aim::similar(for_squares(columns, self.items.bind(py).len())?))
    }

    fn level(&mut self, py: Python, columns: Vec<(String, Bound<PyAny>)>) -> PyResult<()> {
        self.set_aim(py, Aim::level(for_squares(columns, self.items.bind(py).len())?))
    }

    fn among(&mut self, py: Python, blocks: Vec<Vec<usize>>) -> PyResult<()> {
        let zeros = std::iter::repeat(PyInt::new(py, 0).into_any());
        let values = values::of_blocks(self.items.bind(py), blocks.into_iter().map(Ok).zip(zeros))?;
        self.add(|family| family.among(&values.blocks));
        Ok(())
    }

    fn values_of_blocks(
        &mut self,
        blocks: Vec<Vec<usize>>,
        numbers: Bound<PyList>,
    ) -> PyResult<()> {
        let (items, blocks) = (self.items.bind(numbers.py()), blocks.into_iter().map(Ok));
        values::of_blocks(items, blocks.zip(numbers)).map(|values| self.set_values(values))
    }

    fn values_by_bits(&mut self, numbers: Bound<PyList>) -> PyResult<()> {
        values::of_list(self.items.bind(numbers.py()), &numbers)
            .map(|values| self.set_values(values))
    }

    fn values_in_bytes(&mut self, py: Python, bytes: &[u8], word: String) -> PyResult<()> {
        values::of_bytes(self.items.bind(py), bytes, &word).map(|values| self.set_values(values))
    }

    /// Those of the restrictions so far. It refuses more than can be given a value.
    fn candidates(&self, py: Python) -> PyResult<Candidates> {
        let items = self.items.bind(py);
        let family = served(items, || self.request.for_candidates())?;
        values::check_candidates(items, &family)?;
        Candidates::new(items, &family)
    }

    fn values_of_candidates(&mut self, numbers: Bound<PyList>) -> PyResult<()> {
        let items = self.items.bind(numbers.py());
        let family = served(items, || self.request.for_candidates())?;
        values::of_candidates(items, &family, &numbers).map(|values| self.set_values(values))
    }

    fn weighted(&mut self) {
        self.request.is_weighted = true;
    }

    fn build(&self, py: Python) -> PyResult<Family> {
        Family::new(self.items.bind(py), self.request.clone())
    }
}
