//! The library's `Builder` and its aims, a method for each call.

use std::sync::LazyLock;

use dpart::decimals::Numbers;
use dpart::{Aim, Column, Criterion, Error, Extreme, Lattice, Problem, Restriction, Tag};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::calls::{exception, served};
use crate::cells::Cells;
use crate::columns::{Range, Scaled, Titled, for_squares};
use crate::family::Family;
use crate::numbers::{Scale, past_limit};
use crate::values::{self, Candidates};
use crate::{factors, memory, scores};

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

#[pyclass(module = "dpartition._native")]
pub struct Builder {
    items: Py<PyTuple>,
    problem: Problem,
    group_count: Option<usize>,
    weights: Option<(Numbers, Scale)>,
    /// Each criterion with its keyword, and the scale of its numbers.
    criteria: Vec<(&'static str, Criterion, Scale)>,
    priority: Vec<String>,
}

impl Builder {
    /// Leaves none in their place. A builder that has failed is not used again.
    fn take(&mut self) -> dpart::Builder {
        std::mem::replace(&mut self.problem.restrictions, dpart::Family::builder(0))
    }

    fn add(&mut self, change: impl FnOnce(dpart::Builder) -> dpart::Builder) {
        self.problem.restrictions = change(self.take());
    }

    fn try_add(
        &mut self,
        py: Python,
        change: impl FnOnce(dpart::Builder) -> Result<dpart::Builder, Error>,
    ) -> PyResult<()> {
        let changed = change(self.take());
        self.problem.restrictions =
            changed.map_err(|error| exception(&error, self.items.bind(py)))?;
        Ok(())
    }

    fn set_aim(
        &mut self,
        py: Python,
        keyword: &'static str,
        aim: Result<Aim, Error>,
    ) -> PyResult<()> {
        let aim = aim.map_err(|error| exception(&error, self.items.bind(py)))?;
        self.criteria.push((keyword, aim.into(), Scale::default()));
        Ok(())
    }

    fn set_values(&mut self, (values, scale): values::Scaled) {
        self.add(|family| family.among(&values.blocks));
        self.criteria.push((
            "values",
            values.aim().with_denominator(scale.denominator).into(),
            scale,
        ));
    }

    fn columns(
        &self,
        py: Python,
        columns: Vec<(String, Bound<PyAny>)>,
        allows_blanks: bool,
    ) -> PyResult<Vec<Column>> {
        let items = self.items.bind(py);
        let made =
            columns.iter().map(|(kind, cells)| for_squares(items, kind, cells, allows_blanks));
        let made = made.collect::<PyResult<Vec<_>>>()?;
        memory::require(made.len() * items.len() * memory::TO_READ_A_NUMBER).map(|()| made)
    }

    /// With no budget that the system has no room for.
    fn within_memory(&self) -> Problem {
        let mut problem = self.problem.clone();
        if let Some(bytes) = memory::narrow_budget() {
            problem.restrictions = problem.restrictions.memory(bytes);
        }
        problem
    }
}

#[pymethods]
impl Builder {
    #[new]
    fn new(items: Bound<PyTuple>) -> Self {
        let restrictions = dpart::Family::builder(items.len()).threads(*CORES);
        let problem = Problem::new(restrictions);
        Self {
            items: items.unbind(),
            problem,
            group_count: None,
            weights: None,
            criteria: Vec::new(),
            priority: Vec::new(),
        }
    }

    /// Must come before each other call, whose arguments may be as large as the set.
    fn require_room(&self, py: Python) -> PyResult<()> {
        memory::require(self.items.bind(py).len() * memory::TO_RESTRICT_AN_ITEM)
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
        self.problem.extreme = Some(Extreme::Fewest);
    }

    fn most_blocks(&mut self) {
        self.problem.extreme = Some(Extreme::Most);
    }

    fn shape(&mut self, sizes: Vec<usize>) {
        self.add(|family| family.shape(sizes));
    }

    fn equal(&mut self) {
        self.add(dpart::Builder::equal);
    }

    fn groups(&mut self, count: usize) {
        self.group_count = Some(count);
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

    fn weights(&mut self, py: Python, weights: Titled, range: Option<Range>) -> PyResult<()> {
        let scaled = Scaled::new(self.items.bind(py), &weights, range.as_slice(), false)?;
        let (weights, ends) = (scaled.numbers()?, scaled.ends.first().copied());
        let tag = Tag::default().with_denominator(scaled.scale.denominator);
        self.try_add(py, |family| family.tag(Restriction::Sum, tag).exact_weights(&weights, ends))?;
        self.weights = Some((weights, scaled.scale));
        Ok(())
    }

    fn balance(&mut self) {
        let scale = self.weights.as_ref().map_or(Scale::default(), |&(_, scale)| scale);
        self.criteria.push(("balance", Criterion::Balance, scale));
        self.add(dpart::Builder::balance);
    }

    /// Takes one range for all blocks, or else one for each group.
    fn sum_of(&mut self, py: Python, values: Titled, ranges: Vec<Range>) -> PyResult<()> {
        let scaled = Scaled::new(self.items.bind(py), &values, &ranges, false)?;
        let values = scaled.numbers()?;
        let tag = Tag::default().with_denominator(scaled.scale.denominator);
        self.try_add(py, |family| {
            let family = family.tag_next(Restriction::SumOf, tag);
            match &scaled.ends[..] {
                &[range] => family.exact_sum_of(&values, range),
                ranges => family.exact_sums_by_group(&values, ranges),
            }
        })
    }

    fn mean_of(
        &mut self,
        py: Python,
        values: Titled,
        range: Range,
        allows_blanks: bool,
    ) -> PyResult<()> {
        let Scaled { decimals, ends, scale } =
            Scaled::new(self.items.bind(py), &values, &[range], allows_blanks)?;
        let tag = Tag::default().with_denominator(scale.denominator);
        let tagged = self.take().tag_next(Restriction::MeanOf, tag);
        let (restrictions, values) =
            tagged.exact_mean_of(&decimals, ends[0]).map_err(past_limit)?;
        self.problem.restrictions = restrictions;
        scale.check(values.places)
    }

    fn connected(&mut self, edges: Vec<[usize; 2]>) {
        self.add(|family| family.connected(edges));
    }

    fn lattice(&mut self, py: Python, name: &str) -> PyResult<()> {
        let Some(lattice) = Lattice::named(name) else {
            let forms = "pairs, 'line', 'ring' or a grid such as '5x8'";
            return Err(PyValueError::new_err(format!("expected {forms}, not '{name}'")));
        };
        let n = self.items.bind(py).len();
        self.try_add(py, |family| Ok(family.connected(lattice?.edges(n)?)))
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

    fn scores(&mut self, py: Python, runs: Vec<scores::Run>) -> PyResult<()> {
        let (aim, scale) = scores::aim(self.items.bind(py), &runs)?;
        self.criteria.push(("scores", aim.into(), scale));
        Ok(())
    }

    /// Takes elements, each with some of those who wish for it.
    fn wishes(&mut self, py: Python, wishes: Vec<(usize, Vec<usize>)>) -> PyResult<()> {
        let mut by_element = vec![Vec::new(); self.items.bind(py).len()];
        for (wished, wishers) in wishes {
            wishers.into_iter().for_each(|wisher| by_element[wisher].push(wished));
        }
        self.set_aim(py, "wishes", Aim::wishes(by_element))
    }

    /// Takes groups, each with a rank and some of those who gave it that.
    fn choices(&mut self, py: Python, choices: Vec<(usize, u16, Vec<usize>)>) -> PyResult<()> {
        let mut by_element = vec![Vec::new(); self.items.bind(py).len()];
        for (group, rank, choosers) in choices {
            choosers.into_iter().for_each(|chooser| by_element[chooser].push((group, rank)));
        }
        self.set_aim(py, "choices", Aim::choices(by_element))
    }

    fn similar(&mut self, py: Python, columns: Vec<(String, Bound<PyAny>)>) -> PyResult<()> {
        self.set_aim(py, "similar", Aim::similar(self.columns(py, columns, false)?))
    }

    fn level(&mut self, py: Python, columns: Vec<(String, Bound<PyAny>)>) -> PyResult<()> {
        self.set_aim(py, "level", Aim::level(self.columns(py, columns, true)?))
    }

    fn among(&mut self, py: Python, blocks: Vec<Vec<usize>>) -> PyResult<()> {
        let zeros = Cells::Objects(PyList::new(py, vec![0u32; blocks.len()])?);
        let (values, _) =
            values::of_blocks(self.items.bind(py), blocks.into_iter().map(Ok), &zeros)?;
        self.add(|family| family.among(&values.blocks));
        Ok(())
    }

    fn values_of_blocks(
        &mut self,
        py: Python,
        blocks: Vec<Vec<usize>>,
        numbers: Cells,
    ) -> PyResult<()> {
        let (items, blocks) = (self.items.bind(py), blocks.into_iter().map(Ok));
        values::of_blocks(items, blocks, &numbers).map(|values| self.set_values(values))
    }

    fn values_by_bits(&mut self, py: Python, numbers: Cells) -> PyResult<()> {
        values::of_column(self.items.bind(py), &numbers).map(|values| self.set_values(values))
    }

    /// Those of the restrictions so far. It refuses more than can be given a value.
    fn candidates(&self, py: Python) -> PyResult<Candidates> {
        let items = self.items.bind(py);
        let family = served(items, || self.within_memory().for_candidates())?;
        values::check_candidates(items, &family)?;
        Candidates::new(items, &family)
    }

    fn values_of_candidates(&mut self, py: Python, numbers: Cells) -> PyResult<()> {
        let items = self.items.bind(py);
        let family = served(items, || self.within_memory().for_candidates())?;
        values::of_candidates(items, &family, &numbers).map(|values| self.set_values(values))
    }

    fn size_factors(&mut self, numbers: Cells) -> PyResult<()> {
        factors::by_size(&numbers).map(|factors| self.problem.factors = Some(factors))
    }

    fn factors_of_blocks(
        &mut self,
        py: Python,
        blocks: Vec<Vec<usize>>,
        numbers: Cells,
    ) -> PyResult<()> {
        let factors = factors::of_blocks(self.items.bind(py), blocks, &numbers);
        factors.map(|factors| self.problem.factors = Some(factors))
    }

    fn factors_by_bits(&mut self, py: Python, numbers: Cells) -> PyResult<()> {
        factors::of_column(self.items.bind(py), &numbers)
            .map(|factors| self.problem.factors = Some(factors))
    }

    fn factors_of_candidates(&mut self, py: Python, numbers: Cells) -> PyResult<()> {
        let factors = factors::of_candidates(self.items.bind(py), self.candidates(py)?, &numbers);
        factors.map(|factors| self.problem.factors = Some(factors))
    }

    fn priority(&mut self, keywords: Vec<String>) {
        self.priority = keywords;
    }

    fn weighted(&mut self) {
        self.problem.is_weighted = true;
    }

    fn build(&self, py: Python) -> PyResult<Family> {
        self.require_room(py)?;
        let mut criteria = self.criteria.clone();
        criteria.sort_by_key(|(keyword, ..)| self.priority.iter().position(|one| one == keyword));
        let (mut problem, weights) = (self.within_memory(), self.weights.clone());
        problem.objective = criteria.iter().map(|(_, criterion, _)| criterion.clone()).collect();
        let scales = criteria.iter().map(|&(keyword, _, scale)| (keyword, scale)).collect();
        Family::new(
            self.items.bind(py),
            problem,
            self.group_count,
            weights.map(|(all, _)| all),
            scales,
        )
    }

    fn __traverse__(&self, visit: PyVisit) -> Result<(), PyTraverseError> {
        visit.call(&self.items)
    }
}
