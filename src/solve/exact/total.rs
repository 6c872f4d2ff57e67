//! The exact total of the products of a factor for each block, by the ranked zeta transform modulo many
//! primes. A block that a restriction rules out has the factor 0.

use std::ops::RangeInclusive;

use num_traits::Signed;
use rustc_hash::FxHashMap;

use super::candidate_blocks;
use crate::enumerate::Bounds;
use crate::enumerate::formulas::field::{Factorials, Field, Residue, Width};
use crate::enumerate::formulas::{Cost, FactorsOfSize, Scale, cost};
use crate::problem::{BlockFactors, Factor, FactorUnit, Family, StoredFactor};
use crate::support::error::Result;
use crate::support::fractions::Fraction;
use crate::support::run::{Method, Task};
use crate::support::subsets::Sequences;
use crate::support::vectors::Vectors;
use crate::support::{bits, cancel};

/// The steps of turning a factor into a residue, if it is small, and if not.
const SMALL_STEPS: f64 = 5.0;
const LARGE_STEPS: f64 = 300.0;

/// For each number of blocks from the fewest to the most. The set is not empty, and has no conflict.
pub fn totals_by_blocks(family: &Family, factors: &BlockFactors) -> Result<Vec<Fraction>> {
    let (bounds, settings) = (&family.sizes.bounds, &family.settings);
    let (allowed, orders) = (AllowedBlocks::new(family), orders(family));
    let factors = || factors.iter().filter(|&(block, _)| allowed.has(block));
    let (by_size, reading) = by_size(bounds.n, factors())?;
    let scale = Scale::new(bounds, &by_size)?;
    let (bits, counts) = (scale.bits(bounds.n), bounds.fewest..=bounds.most);
    let orders = Vec::from_iter(orders.into_iter().map(|order| order.among(&by_size)));

    let primes = Width::Lane.needed(bits) as f64;
    let each_prime: f64 = orders.iter().map(|order| Sequences::steps(bounds.n, &order.sizes)).sum();
    let steps =
        primes * (reading + each_prime + 5000.0 + 3.0 * primes * counts.clone().count() as f64);
    let cost = Cost { steps, bytes: (size_of::<u32>() << bounds.n) as f64 };
    cost::afford(&format!("this total, modulo {primes} primes,"), &cost, settings.budget)?;
    settings.use_formula(Task::Total, Method::RankedZeta, steps)?;

    let (primes, mut residues) = (scale.primes(Width::Lane, bits), vec![0; 1 << bounds.n]);
    let (threads, vectors) =
        (cost::threads_for(&Cost { steps: 4.0 * each_prime, ..cost }, settings), Vectors::best());
    let mut by_field = Vec::new();
    for (place, field) in primes.fields.iter().enumerate() {
        fill(field, factors(), &mut residues);
        let factorials = Factorials::new(field, bounds.n);
        // The kernel's sums still have the 2³² of their form.
        let unit =
            field.mul(field.residue_of(&scale.denominator), field.inverse(field.residue(1 << 32)));
        let mut totals = vec![0; bounds.most + 1];
        for (step, order) in orders.iter().enumerate() {
            let (prime, prime_inverse) = (field.prime as u32, field.prime_inverse as u32);
            let sequences =
                Sequences { factors: &residues, sizes: &order.sizes, prime, prime_inverse };
            let report = |done: f64| {
                let of_prime = (step as f64 + done) / orders.len() as f64;
                settings
                    .progress
                    .report(Some((place as f64 + of_prime) / primes.fields.len() as f64));
            };
            for (blocks, sum) in (1..).zip(sequences.sums(vectors, threads, report)) {
                let alike = order.sizes[1..blocks].chunk_by(|a, b| a == b);
                let share =
                    alike.fold(unit, |share, run| field.mul(share, factorials.inverse[run.len()]));
                totals[blocks] =
                    field.add(totals[blocks], field.mul(share, field.residue(sum.into())));
            }
        }
        by_field.push(totals);
    }
    let total = |blocks: usize| primes.combine_signed(by_field.iter().map(|totals| totals[blocks]));
    Ok(counts.map(|blocks| scale.unscaled(total(blocks))).collect())
}

/// The sizes that each block in turn may have. Later blocks with the same sizes are next to each other, and
/// a partition comes once for each order of those.
struct Order {
    sizes: Vec<RangeInclusive<usize>>,
}

impl Order {
    /// Without the sizes at either end that have no factor, as they would only take time.
    fn among(self, by_size: &[FactorsOfSize]) -> Self {
        let narrow = |sizes: RangeInclusive<usize>| {
            let mut occurring = sizes.clone().filter(|&size| by_size[size - 1].has_any());
            let least = occurring.next().unwrap_or(*sizes.start());
            least..=occurring.next_back().unwrap_or(least)
        };
        Self { sizes: self.sizes.into_iter().map(narrow).collect() }
    }
}

/// Under a shape there is one for each size that the last element's block may have.
fn orders(family: &Family) -> Vec<Order> {
    let bounds @ Bounds { lo, most, .. } = &family.sizes.bounds;
    let Some(shape) = &family.sizes.shape else {
        return vec![Order { sizes: vec![*lo..=bounds.largest(); *most] }];
    };
    let with_first = |first: usize| {
        let mut sizes = Vec::from_iter(shape.iter().map(|&size| size..=size));
        sizes[..=first].rotate_right(1);
        Order { sizes }
    };
    (0..shape.len()).filter(|&at| at == 0 || shape[at] != shape[at - 1]).map(with_first).collect()
}

/// The blocks that pass the family's tests, by their bits.
struct AllowedBlocks {
    /// With a bit for each size.
    sizes: u32,
    /// `None` if only sizes matter.
    blocks: Option<Vec<u32>>,
}

impl AllowedBlocks {
    fn new(family: &Family) -> Self {
        let of_members = || {
            let mut allowed = bits::empty(1 << family.elements());
            for block in candidate_blocks(family) {
                if family.constraints.listed.has(block.iter().copied()) {
                    bits::insert(&mut allowed, block.iter().map(|member| 1 << member).sum());
                }
            }
            allowed
        };
        let sizes = family.sizes.bounds.sizes().iter().map(|size| 1 << size).sum();
        Self { sizes, blocks: family.kind.is_constrained().then(of_members) }
    }

    fn has(&self, block: usize) -> bool {
        self.sizes >> block.count_ones() & 1 == 1
            && self.blocks.as_ref().is_none_or(|blocks| bits::contains(blocks, block))
    }
}

/// By size from 1. It also gives the steps of turning all the factors into residues.
fn by_size<'a>(
    n: usize,
    factors: impl Iterator<Item = (usize, &'a Factor)>,
) -> Result<(Vec<FactorsOfSize>, f64)> {
    let (mut by_size, mut steps) = (vec![FactorsOfSize::default(); n], 0.0);
    let mut largest = FxHashMap::<(usize, FactorUnit), i64>::default();
    let large_steps = |factor: &Fraction| {
        LARGE_STEPS + (factor.numer().bits() + factor.denom().bits()) as f64 / 8.0
    };
    for (block, factor) in factors {
        let size = block.count_ones() as usize;
        steps += SMALL_STEPS;
        match &factor.0 {
            StoredFactor::Small(digits, unit) => {
                let most = largest.entry((size, *unit)).or_default();
                *most = digits.saturating_abs().max(*most);
            }
            StoredFactor::Large(factor) => {
                by_size[size - 1].add(&factor.abs())?;
                steps += large_steps(factor);
            }
        }
    }
    for ((size, unit), digits) in largest {
        cancel::check();
        let factor = unit.times(digits);
        by_size[size - 1].add(&factor)?;
        steps += large_steps(&factor);
    }
    Ok((by_size, steps))
}

/// Gives each block its factor in the kernel's form.
fn fill<'a>(
    field: &Field,
    factors: impl Iterator<Item = (usize, &'a Factor)>,
    residues: &mut [u32],
) {
    // To multiply by this also takes a residue out of the field's own form.
    let shift = (1 << 32) % field.prime;
    let mut units = FxHashMap::<FactorUnit, Residue>::default();
    for (block, factor) in factors {
        let residue = match &factor.0 {
            StoredFactor::Small(digits, unit) => {
                let of_unit =
                    || field.mul(field.residue_of_fraction(&unit.times(1)), field.residue(shift));
                let size =
                    field.mul(digits.unsigned_abs(), *units.entry(*unit).or_insert_with(of_unit));
                if *digits < 0 { field.sub(0, size) } else { size }
            }
            StoredFactor::Large(factor) => field.mul(field.residue_of_fraction(factor), shift),
        };
        residues[block] = residue as u32;
    }
}
