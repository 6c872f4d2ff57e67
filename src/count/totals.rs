//! The number of partitions within bounds, by the cheapest of three methods.

use num_bigint::BigUint;

use super::field::{Factorials, Field, Residue};
use super::integers::bits_bound;
use super::residues::Primes;
use super::series;
use super::stirling::{self, Cost};
use crate::error::{Error, Reason, Result};
use crate::family::{Bounds, ProgressCallback};
use crate::limits;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// Any bounds: the recurrence, in big integers.
    Recurrence,
    /// No bound on block sizes: a sum of powers, modulo many primes.
    Powers,
    /// No bound on the number of blocks: a series' exponential, modulo many primes.
    Exponential,
}

pub fn count(bounds: &Bounds, progress: &ProgressCallback) -> Result<BigUint> {
    Ok(Method::cheapest(bounds)?.count(bounds, progress))
}

pub fn by_blocks(bounds: &Bounds, progress: &ProgressCallback) -> Result<Vec<(usize, BigUint)>> {
    afford("counting by blocks", &Cost::of(bounds))?;
    Ok(last_row(bounds, progress))
}

fn last_row(bounds: &Bounds, progress: &ProgressCallback) -> Vec<(usize, BigUint)> {
    let mut row = Vec::new();
    stirling::for_each(bounds, progress, |r, k, count| {
        if r == bounds.n {
            row.push((k, count.clone()));
        }
    });
    row
}

/// Refuses `task` if it is estimated to pass a limit.
pub fn afford(task: &str, cost: &Cost) -> Result<()> {
    let (steps, gibibytes) = (cost.steps, cost.bytes / limits::COUNT_BYTES);
    let excess = if steps > limits::COUNT_STEPS {
        format!("{steps:.1e} steps, past the limit of {:.0e}", limits::COUNT_STEPS)
    } else if gibibytes > 1.0 {
        format!("{gibibytes:.1} GiB of memory, past the limit of 1 GiB")
    } else {
        return Ok(());
    };
    Err(Error::Limit(Reason::new(format!("{task} would take about {excess}; try a smaller set"))))
}

impl Method {
    pub const ALL: [Self; 3] = [Self::Recurrence, Self::Powers, Self::Exponential];

    pub fn cheapest(bounds: &Bounds) -> Result<Self> {
        let costs = Self::ALL.into_iter().filter_map(|method| Some((method, method.cost(bounds)?)));
        let rank = |cost: &Cost| (cost.bytes > limits::COUNT_BYTES, cost.steps as u64);
        let (method, cost) =
            costs.min_by_key(|(_, cost)| rank(cost)).expect("the recurrence applies");
        afford("this count", &cost).map(|()| method)
    }

    /// `None` if the method does not apply.
    pub fn cost(self, bounds: &Bounds) -> Option<Cost> {
        let Bounds { n, lo, hi, fewest, most } = *bounds;
        let primes = Primes::needed(bits_bound(n, fewest, most)) as f64;
        let each_prime = match self {
            Self::Recurrence => return Some(Cost::of(bounds)),
            Self::Powers if lo == 1 && hi >= n => 20.0 * most as f64,
            Self::Exponential if !bounds.fewest_binds() && !bounds.most_binds() => {
                n as f64 * (100.0 + (hi - lo) as f64 / 64.0)
            }
            _ => return None,
        };
        Some(Cost { steps: primes * (each_prime + 5000.0 + 6.0 * primes), bytes: 100.0 * n as f64 })
    }

    pub fn count(self, bounds: &Bounds, progress: &ProgressCallback) -> BigUint {
        match self {
            Self::Recurrence => {
                last_row(bounds, progress).into_iter().map(|(_, count)| count).sum()
            }
            Self::Powers => {
                let factors = some_factors(bounds.most);
                from_residues(bounds, progress, |field| sum_of_powers(field, bounds, &factors))
            }
            Self::Exponential => {
                from_residues(bounds, progress, |field| exponential(field, bounds))
            }
        }
    }
}

fn from_residues(
    bounds: &Bounds,
    progress: &ProgressCallback,
    count: impl Fn(&Field) -> Residue,
) -> BigUint {
    let primes = Primes::new(bits_bound(bounds.n, bounds.fewest, bounds.most));
    primes.combine(primes.fields.iter().enumerate().map(|(done, field)| {
        progress.report(Some(done as f64 / primes.fields.len() as f64));
        count(field)
    }))
}

/// n!·\[xⁿ\] exp(g), where g = Σ xˢ/s! over the allowed sizes s.
fn exponential(field: &Field, bounds: &Bounds) -> Residue {
    let factorials = Factorials::new(field, bounds.n);
    let term = |s| if (bounds.lo..=bounds.hi).contains(&s) { factorials.inverse[s - 1] } else { 0 };
    let slope: Vec<_> = (0..=bounds.n).map(term).collect();
    field.mul(factorials.of[bounds.n], series::exp(field, &factorials, &slope)[bounds.n])
}

/// The sum over k in `fewest..=most` of Σⱼ jⁿ/j! · (−1)ᵏ⁻ʲ/(k−j)!, which is S(n, k).
fn sum_of_powers(field: &Field, bounds: &Bounds, factors: &[Option<[u32; 2]>]) -> Residue {
    let Bounds { n, fewest, most, .. } = *bounds;
    // Both 1/j! and 1/(k−j)! are scaled by most!, which is divided out once, at the end.
    let scaled = field.falling_factorials(most);
    // `signed[t]` is the sum of (−1)ⁱ/i! over i below t.
    let mut signed = vec![0; most + 2];
    for (i, &term) in scaled.iter().enumerate() {
        signed[i + 1] =
            if i % 2 == 0 { field.add(signed[i], term) } else { field.sub(signed[i], term) };
    }
    let (mut powers, mut sum) = (Vec::with_capacity(most + 1), 0);
    for (j, factors) in factors.iter().enumerate() {
        let power = match *factors {
            Some([a, b]) => field.mul(powers[a as usize], powers[b as usize]),
            None => field.pow(field.residue(j as u64), n as u64),
        };
        powers.push(power);
        let weight = field.sub(signed[most + 1 - j], signed[fewest.saturating_sub(j)]);
        sum = field.add(sum, field.mul(field.mul(power, scaled[j]), weight));
    }
    field.mul(sum, field.inverse(field.mul(scaled[0], scaled[0])))
}

/// Each composite number up to `last` as a product of two smaller ones.
fn some_factors(last: usize) -> Vec<Option<[u32; 2]>> {
    let mut factors = vec![None; last + 1];
    for a in 2..=last.isqrt() {
        (a..=last / a).for_each(|b| factors[a * b] = Some([a as u32, b as u32]));
    }
    factors
}
