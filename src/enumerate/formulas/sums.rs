//! Sums, over the partitions, of a product with a factor for the size of each block. A count is the sum
//! whose factors are all 1.
//!
//! Let g = Σ fₛ·xˢ/s! over the allowed sizes s. The total for m elements is m!·\[xᵐ\] exp(g), and that for k
//! blocks is m!·\[xᵐ\] gᵏ/k!. One series has the coefficients for all the sets at once.

use std::ops::RangeInclusive;

use num_bigint::BigInt;
use num_traits::{One, Zero};

use super::cost::{afford, threads_for};
use super::field::{Factorials, Field, Residue, Width};
use super::series::{self, ExponentialSeries};
use super::{Cost, FactorsOfSize, Scale, shapes};
use crate::enumerate::Bounds;
use crate::support::error::Result;
use crate::support::fractions::Fraction;
use crate::support::run::{Method, Settings, Task};
use crate::support::threads;

/// The series g in one field, with the space to work on it.
#[derive(Default)]
pub struct SizeSeries {
    factorials: Factorials,
    /// s times the coefficient of xˢ.
    slope: Vec<Residue>,
    exponential: ExponentialSeries,
}

impl SizeSeries {
    pub fn fill(&mut self, field: &Field, bounds: &Bounds, factors: Option<&[Fraction]>) {
        self.factorials.fill(field, bounds.n);
        let (sizes, inverses) = (bounds.sizes(), &self.factorials.inverse);
        let term = |size: usize| match factors.map(|factors| factors.get(size.wrapping_sub(1))) {
            _ if !sizes.contains(size) => 0,
            None => inverses[size - 1],
            Some(None) => 0,
            Some(Some(factor)) => field.mul(inverses[size - 1], field.residue_of_fraction(factor)),
        };
        self.slope.clear();
        self.slope.extend((0..=bounds.n).map(term));
    }

    /// By set, for any number of blocks.
    pub fn totals(&mut self, field: &Field, sets: RangeInclusive<usize>) -> Vec<Residue> {
        let series = self.exponential.of(field, &self.factorials, &self.slope);
        sets.map(|set| field.mul(self.factorials.of[set], series[set])).collect()
    }

    /// By number of blocks, and then by set.
    ///
    /// With g = c·xˡ·h, where h starts with 1, a power of h is the exponential of a multiple of its
    /// logarithm. Baby steps and giant steps need few of those, as a coefficient of a product is one sum.
    fn by_blocks(
        &mut self,
        field: &Field,
        blocks: RangeInclusive<usize>,
        sets: RangeInclusive<usize>,
    ) -> Vec<Residue> {
        let (Self { factorials, slope, exponential }, n) = (self, *sets.end());
        let coefficient = |size: usize| {
            field.mul(slope[size], field.mul(factorials.inverse[size], factorials.of[size - 1]))
        };
        let lowest = (1..=n).find(|&size| slope[size] != 0).unwrap_or(n + 1);
        let leading = if lowest <= n { coefficient(lowest) } else { 0 };
        let divisor = field.inverse(leading);
        let h = (lowest..=n).map(|size| field.mul(coefficient(size), divisor));
        let mut log_slope = series::log_slope(field, &Vec::from_iter(h));
        log_slope.resize(n + 1, 0);
        let mut power = |exponent: usize| {
            let terms = &log_slope[..=n.saturating_sub(exponent * lowest)];
            let times = field.residue(exponent as u64);
            let slope = Vec::from_iter(terms.iter().map(|&term| field.mul(term, times)));
            exponential.of(field, factorials, &slope).to_vec()
        };
        let stride = stride(&blocks);
        let babies = Vec::from_iter((0..stride).map(&mut power));
        let (mut giant, mut totals) = (Vec::new(), Vec::new());
        for (place, k) in blocks.enumerate() {
            if place % stride == 0 {
                giant = power(k);
            }
            let common = field.mul(field.pow(leading, k as u64), factorials.inverse[k]);
            let total = |set: usize| {
                let degree = set.checked_sub(k * lowest)?;
                let sum = field.convolve(&giant[..=degree], &babies[place % stride][..=degree]);
                Some(field.mul(field.mul(sum, common), factorials.of[set]))
            };
            totals.extend(sets.clone().map(|set| total(set).unwrap_or(0)));
        }
        totals
    }
}

/// The number of baby steps.
fn stride(blocks: &RangeInclusive<usize>) -> usize {
    blocks.clone().count().isqrt().max(1)
}

/// The exact sums for some sets, up to that of the bounds. A *scaled* one has been multiplied by a
/// denominator that is common to all.
pub struct SizeSums<'a> {
    bounds: Bounds,
    sets: RangeInclusive<usize>,
    /// By size from 1. Later sizes have 0.
    factors: Option<&'a [Fraction]>,
    scale: Scale,
}

impl<'a> SizeSums<'a> {
    /// Neither the largest size nor the most blocks may exceed n. The bounds need have no partition.
    pub fn new(bounds: &Bounds, first_set: usize, factors: Option<&'a [Fraction]>) -> Result<Self> {
        let one = Fraction::one();
        let of_size = |place: usize| {
            let mut own = FactorsOfSize::default();
            let factor = factors.map_or(Some(&one), |factors| factors.get(place));
            factor.map_or(Ok(()), |factor| own.add(factor)).map(|()| own)
        };
        let by_size = (0..bounds.hi).map(of_size).collect::<Result<Vec<_>>>()?;
        let scale = Scale::new(bounds, &by_size)?;
        Ok(Self { bounds: bounds.clone(), sets: first_set..=bounds.n, factors, scale })
    }

    /// By set.
    pub fn totals(&self, settings: &Settings) -> Result<Vec<Fraction>> {
        let Bounds { n, lo, fewest, most, .. } = self.bounds;
        let unscaled = |total| self.scale.unscaled(total);
        if fewest == 0 && most >= n / lo {
            return self.of_any_blocks(settings, unscaled);
        }
        let sets = self.sets.clone().count();
        let add_up = |field: &Field, series: &mut SizeSeries| {
            let all = series.by_blocks(field, fewest..=most, self.sets.clone());
            let of_set = |row: usize| {
                all.iter().skip(row).step_by(sets).fold(0, |sum, &one| field.add(sum, one))
            };
            (0..sets).map(of_set).collect()
        };
        self.solve(1, self.steps_by_blocks(fewest..=most), settings, add_up, unscaled)
    }

    /// By set: the total for each number of blocks from the fewest.
    pub fn by_blocks(&self, settings: &Settings) -> Result<Vec<Vec<Fraction>>> {
        self.of_blocks(self.bounds.most, settings, |total| self.scale.unscaled(total))
    }

    /// For the partitions of the largest set that have one shape.
    pub fn of_shape(&self, shape: &[usize]) -> Fraction {
        let (mut above, mut below) =
            (BigInt::from(shapes::count(shape) * &self.scale.denominator), BigInt::one());
        let factor = |size: &usize| self.factors?.get(size - 1).filter(|factor| !factor.is_zero());
        let Some(factors) = shape.iter().map(factor).collect::<Option<Vec<_>>>() else {
            return Fraction::zero();
        };
        for factor in factors {
            (above, below) = (above * factor.numer(), below * factor.denom());
        }
        self.scale.unscaled(above / below)
    }

    /// By set. The most blocks must not bind.
    pub fn scaled_totals(&self, settings: &Settings) -> Result<Vec<BigInt>> {
        self.of_any_blocks(settings, |total| total)
    }

    /// By set: the total for each number of blocks from the fewest to `most`.
    pub fn scaled_by_blocks(&self, most: usize, settings: &Settings) -> Result<Vec<Vec<BigInt>>> {
        self.of_blocks(most, settings, |total| total)
    }

    fn of_any_blocks<T: Send + Sync>(
        &self,
        settings: &Settings,
        finish: impl Fn(BigInt) -> T + Sync,
    ) -> Result<Vec<T>> {
        let steps = series::steps(self.bounds.n, self.bounds.hi.saturating_sub(self.bounds.lo));
        self.solve(
            1,
            steps,
            settings,
            |field, series| series.totals(field, self.sets.clone()),
            finish,
        )
    }

    fn of_blocks<T: Send + Sync>(
        &self,
        most: usize,
        settings: &Settings,
        finish: impl Fn(BigInt) -> T + Sync,
    ) -> Result<Vec<Vec<T>>> {
        let blocks = self.bounds.fewest..=most;
        let residues = |field: &Field, series: &mut SizeSeries| {
            series.by_blocks(field, blocks.clone(), self.sets.clone())
        };
        let steps = self.steps_by_blocks(blocks.clone());
        let mut totals =
            self.solve(blocks.clone().count(), steps, settings, residues, finish)?.into_iter();
        let mut rows = Vec::from_iter(self.sets.clone().map(|_| Vec::new()));
        for _ in blocks {
            rows.iter_mut().zip(totals.by_ref()).for_each(|(row, total)| row.push(total));
        }
        Ok(rows)
    }

    /// For one prime.
    fn steps_by_blocks(&self, blocks: RangeInclusive<usize>) -> f64 {
        let (n, powers) = (self.bounds.n, 1.5 * stride(&blocks) as f64);
        let coefficients = blocks.count() as f64 * self.sets.clone().count() as f64;
        (n * n / 2) as f64 + powers * series::steps(n, n) + coefficients * (20 + n / 3) as f64
    }

    /// `residues` takes so many `steps`, and has one residue for each set, so many times over.
    fn solve<T: Send + Sync>(
        &self,
        times: usize,
        steps: f64,
        settings: &Settings,
        residues: impl Fn(&Field, &mut SizeSeries) -> Vec<Residue> + Sync,
        finish: impl Fn(BigInt) -> T + Sync,
    ) -> Result<Vec<T>> {
        let bits = Vec::from_iter(self.sets.clone().map(|set| self.scale.bits(set)));
        let needed = Vec::from_iter(bits.iter().map(|&bits| Width::Word.needed(bits)));
        let most_bits = bits.iter().copied().fold(0.0, f64::max);
        let (primes, rows) = (Width::Word.needed(most_bits) as f64, times * bits.len());
        let words =
            |factor: &Fraction| (factor.numer().bits() + factor.denom().bits()) as f64 / 32.0;
        let reading: f64 =
            self.factors.unwrap_or_default().iter().take(self.bounds.hi).map(words).sum();
        let joining: f64 = needed.iter().map(|&primes| 3.0 * (primes as f64).powi(2)).sum();
        let cost = Cost {
            steps: primes * (5000.0 + reading + steps) + joining * times as f64,
            bytes: (16.0 * primes + 64.0) * rows as f64,
        };
        let (task, name) = match self.factors {
            Some(_) => (Task::Total, format!("this total, modulo {primes} primes,")),
            None => (Task::Count, "this table of counts".into()),
        };
        afford(&name, &cost, settings.budget)?;
        settings.use_formula(task, Method::PowerSeries, cost.steps)?;
        let (primes, threads) =
            (self.scale.primes(Width::Word, most_bits), threads_for(&cost, settings));
        let by_field =
            primes.in_each_field(threads, &settings.progress, |field, series: &mut SizeSeries| {
                series.fill(field, &self.bounds, self.factors);
                let (mut own, denominator) =
                    (residues(field, series), field.residue_of(&self.scale.denominator));
                own.iter_mut().for_each(|residue| *residue = field.mul(*residue, denominator));
                own
            });
        Ok(threads::map(rows, threads, |row, (): &mut ()| {
            let own = by_field.iter().map(|residues| residues[row]);
            finish(primes.combine_signed(own.take(needed[row % needed.len()])))
        }))
    }
}
