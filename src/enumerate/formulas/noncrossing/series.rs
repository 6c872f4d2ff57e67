//! Power series in u, whose terms count the ways to add up allowed sizes.

use num_bigint::BigUint;

use crate::enumerate::formulas::Cost;
use crate::enumerate::formulas::cost::afford;
use crate::enumerate::{Bounds, SizeSet, SumRun};
use crate::support::error::Result;
use crate::support::integers::factorial;
use crate::support::run::Settings;
use crate::support::run::{Method, ProgressCallback, Task};

/// For sorted parts.
pub fn orders_of_equals(parts: &[usize]) -> BigUint {
    parts.chunk_by(|a, b| a == b).map(|run| factorial(run.len())).product()
}

/// Of so many series of n terms, of which so many are kept at a time.
pub fn cost(bounds: &Bounds, series: usize, kept: usize) -> Cost {
    let (n, runs) = (bounds.n as f64, bounds.sizes().gains(0).count() as f64);
    // A term has at most two bits for each element, and on average fewer than one.
    let words = n / 64.0 + 1.0;
    Cost {
        steps: series as f64 * n * runs * (30.0 + words),
        bytes: kept as f64 * n * (40.0 + if kept > 3 { 3.0 } else { 8.0 } * words),
    }
}

/// The terms of Aᵏ up to uⁿ, for each k from 0 to the most blocks.
pub fn compositions(
    bounds: &Bounds,
    progress: &ProgressCallback,
) -> impl Iterator<Item = Vec<BigUint>> {
    let (sizes, mut blocks) = (bounds.sizes(), 0);
    std::iter::successors(Some(one(bounds.n + 1)), move |row| {
        blocks += 1;
        progress.report(Some(blocks as f64 / (bounds.most + 1) as f64));
        (blocks <= bounds.most).then(|| times(row, sizes.gains(0)))
    })
}

pub fn one(terms: usize) -> Vec<BigUint> {
    (0..terms).map(|term| u32::from(term == 0).into()).collect()
}

/// A series, times the sum of uˢ over the runs, to as many terms.
pub fn times(series: &[BigUint], runs: impl Iterator<Item = SumRun>) -> Vec<BigUint> {
    let mut window = SeriesWindow::new(runs);
    (0..series.len()).map(|term| window.next(term, series)).collect()
}

/// The first e terms of P = (1 + A)ᵉ, by Miller's recurrence: m·Pₘ = Σ (e·m − (e+1)·i)·Pᵢ over each
/// i for which m − i is a size.
pub fn power(sizes: &SizeSet, e: usize) -> Vec<BigUint> {
    let (mut terms, mut weighted) = (one(1), vec![BigUint::ZERO]);
    let [mut of_terms, mut of_weighted] = [0; 2].map(|_| SeriesWindow::new(sizes.gains(0)));
    for m in 1..e {
        let next = of_terms.next(m, &terms) * e * m - of_weighted.next(m, &weighted) * (e + 1);
        terms.push(&next / m);
        weighted.push(next);
    }
    terms
}

/// For one m after another, the sum of the terms m − s over the s of some runs. Each run costs the
/// same, however long it is.
struct SeriesWindow {
    /// With the last sum for each remainder of m by the run's step.
    runs: Vec<(SumRun, Vec<BigUint>)>,
}

impl SeriesWindow {
    fn new(runs: impl Iterator<Item = SumRun>) -> Self {
        Self { runs: runs.map(|run| (run, vec![BigUint::ZERO; run.step])).collect() }
    }

    fn next(&mut self, m: usize, terms: &[BigUint]) -> BigUint {
        let mut total = BigUint::ZERO;
        for (run, sums) in self.runs.iter_mut().take_while(|(run, _)| run.first <= m) {
            let sum = &mut sums[m % run.step];
            *sum += &terms[m - run.first];
            if let Some(passed) = m.checked_sub(run.last.saturating_add(run.step)) {
                *sum -= &terms[passed];
            }
            total += &*sum;
        }
        total
    }
}

/// Refuses a formula that costs too much, and otherwise logs it.
pub fn start(settings: &Settings, task: Task, subject: &str, cost: &Cost) -> Result<()> {
    afford(subject, cost, settings.budget)?;
    settings.use_formula(task, Method::LagrangeInversion, cost.steps)
}
