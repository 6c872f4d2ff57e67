//! The number of partitions within bounds, by the cheapest of three methods.

use num_bigint::BigUint;

use super::cost::{Cost, afford, threads_for};
use super::powers::PowerSum;
use super::residues::{self, Primes};
use super::series;
use super::stirling;
use super::sums::SizeSeries;
use crate::enumerate::AllowedSizes;
use crate::enumerate::Bounds;
use crate::support::error::Result;
use crate::support::integers::bits_bound;
use crate::support::limits::Budget;
use crate::support::run::Settings;
use crate::support::run::{Method, ProgressCallback, Switches, Task};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Formula {
    /// Any bounds: the recurrence, in big integers.
    Recurrence,
    /// No bound on block sizes: a sum of powers, modulo many primes.
    Powers,
    /// No bound on the number of blocks: a series' exponential, modulo many primes.
    Exponential,
}

pub fn count(allowed: &AllowedSizes, settings: &Settings) -> Result<BigUint> {
    let (formula, cost) = Formula::cheapest(&allowed.bounds, settings.budget, settings.switches);
    afford("this count", &cost, settings.budget)?;
    settings.use_formula(Task::Count, formula.method(), cost.steps)?;
    Ok(formula.count(&allowed.bounds, threads_for(&cost, settings), &settings.progress))
}

pub fn by_blocks(allowed: &AllowedSizes, settings: &Settings) -> Result<Vec<(usize, BigUint)>> {
    let cost = Cost::of(&allowed.bounds);
    afford("counting by blocks", &cost, settings.budget)?;
    settings.use_formula(Task::Count, Method::Recurrence, cost.steps)?;
    Ok(last_row(&allowed.bounds, &settings.progress))
}

fn last_row(bounds: &Bounds, progress: &ProgressCallback) -> Vec<(usize, BigUint)> {
    let mut row = Vec::new();
    stirling::for_each(bounds, progress, |r, k, count| {
        if r == bounds.n && k >= bounds.fewest {
            row.push((k, count.clone()));
        }
    });
    row
}

impl Formula {
    pub const ALL: [Self; 3] = [Self::Recurrence, Self::Powers, Self::Exponential];

    fn method(self) -> Method {
        match self {
            Self::Recurrence => Method::Recurrence,
            Self::Powers => Method::PowerSum,
            Self::Exponential => Method::PowerSeries,
        }
    }

    /// One that is switched on, if any is.
    pub fn cheapest(bounds: &Bounds, budget: Budget, switches: Switches) -> (Self, Cost) {
        let costs = Self::ALL.into_iter().filter_map(|one| Some((one, one.cost(bounds)?)));
        let rank = |(formula, cost): &(Self, Cost)| {
            let is_off = !switches.allow(formula.method());
            (is_off, cost.bytes > budget.formula_bytes(), cost.steps as u64)
        };
        costs.min_by_key(rank).expect("the recurrence applies")
    }

    /// `None` if the method does not apply.
    pub fn cost(self, bounds: &Bounds) -> Option<Cost> {
        let Bounds { n, lo, hi, fewest, most, .. } = *bounds;
        let primes = Primes::needed(bits_bound(n, fewest, most)) as f64;
        let each_prime = match self {
            Self::Recurrence => return Some(Cost::of(bounds)),
            Self::Powers if lo == 1 && hi >= n && bounds.gaps.is_none() => 20.0 * most as f64,
            Self::Exponential if !bounds.fewest_binds() && !bounds.most_binds() => {
                series::steps(n, hi - lo)
            }
            _ => return None,
        };
        Some(Cost { steps: primes * (each_prime + 5000.0 + 6.0 * primes), bytes: 100.0 * n as f64 })
    }

    pub fn count(self, bounds: &Bounds, threads: usize, progress: &ProgressCallback) -> BigUint {
        let bits = bits_bound(bounds.n, bounds.fewest, bounds.most);
        match self {
            Self::Recurrence => {
                last_row(bounds, progress).into_iter().map(|(_, count)| count).sum()
            }
            Self::Powers => {
                let sum = PowerSum::new(bounds);
                residues::solve(bits, threads, progress, |field, powers| sum.residue(field, powers))
            }
            Self::Exponential => {
                residues::solve(bits, threads, progress, |field, series: &mut SizeSeries| {
                    series.fill(field, bounds, None);
                    series.totals(field, bounds.n..=bounds.n)[0]
                })
            }
        }
    }
}
