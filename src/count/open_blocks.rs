//! The ways to complete open blocks, and add new ones, within bounds.
//!
//! As an exponential generating function this is a product: a factor for each open block,
//! with a term for each number of elements that it may gain, and a factor for the new
//! blocks. The open factors are multiplied by adding their logarithms modulo primes,
//! so the cost hardly depends on how many blocks are open.

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::field::{Factorials, Field, Residue};
use super::integers::bits_bound;
use super::new_blocks::NewBlockCounts;
use super::residues::Primes;
use super::series::{self, Exponential};
use crate::error::Result;
use crate::family::{Bounds, ProgressCallback, SizeSet};

/// Each cache of series starts afresh at this many residues.
const CACHED_RESIDUES: usize = 1 << 23;

/// For some key, a series in each field.
type Cache = FxHashMap<usize, Vec<Vec<Residue>>>;

#[derive(Clone)]
pub struct OpenBlocks {
    pub new_blocks: Arc<NewBlockCounts>,
    /// Made when a block is first open: a sample without rules never needs them.
    fields: Option<(Primes, Vec<Factorials>)>,
    /// By size: the slope of the logarithm of a block's factor, scaled to start with 1.
    slopes: Cache,
    /// By class of the number of blocks: the factor of the new blocks.
    new_factors: Cache,
}

impl OpenBlocks {
    pub fn new(bounds: &Bounds, progress: &ProgressCallback) -> Result<Self> {
        let new_blocks = Arc::new(NewBlockCounts::new(bounds, progress)?);
        Ok(Self {
            new_blocks,
            fields: None,
            slopes: Cache::default(),
            new_factors: Cache::default(),
        })
    }

    /// The ways to place r more elements, when `blocks` blocks exist and those with the
    /// sorted sizes `open` may still grow. Adds its work to `steps`.
    pub fn ways(&mut self, open: &[u32], blocks: usize, r: usize, steps: &mut u64) -> BigUint {
        let Self { new_blocks, fields, slopes, new_factors } = self;
        let Bounds { n, fewest, most, .. } = new_blocks.bounds;
        if open.is_empty() {
            return new_blocks.ways(blocks, r).into_owned();
        }
        let sizes = new_blocks.bounds.sizes();
        let need = |size: u32| sizes.need(size as usize);
        let Some(spare) = r.checked_sub(open.iter().map(|&size| need(size)).sum()) else {
            return BigUint::ZERO;
        };
        let bits = bits_bound(n, fewest, most);
        let (primes, factorials) = fields.get_or_insert_with(|| {
            let primes = Primes::new(bits);
            let factorials = primes.fields.iter().map(|field| Factorials::new(field, n)).collect();
            (primes, factorials)
        });
        let tables = || primes.fields.iter().zip(factorials.iter());
        let residues = primes.fields.len() * (n + 1);
        for cache in [&mut *slopes, &mut *new_factors] {
            if cache.len() * residues > CACHED_RESIDUES {
                cache.clear();
            }
        }
        let alike = || open.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64));
        for (size, _) in alike() {
            slopes.entry(size as usize).or_insert_with(|| {
                *steps += (residues * (n - size as usize).min(new_blocks.bounds.hi) / 4) as u64;
                tables()
                    .map(|(field, table)| block_slope(field, table, &sizes, size as usize))
                    .collect()
            });
        }
        let new_factors = new_factors.entry(new_blocks.class(blocks)).or_insert_with(|| {
            let ways: Vec<_> = (0..=n).map(|r| new_blocks.ways(blocks, r)).collect();
            let series = |(field, table): (&Field, &Factorials)| {
                ways.iter()
                    .zip(&table.inverse)
                    .map(|(ways, &i)| field.mul(field.residue_of(ways), i))
                    .collect()
            };
            tables().map(series).collect()
        });

        // Each of the r elements picks one of at most `most` blocks.
        let needed =
            Primes::needed(bits.min(r as f64 * (most.min(blocks + r) as f64).log2() + 1.0));
        *steps += (needed * (200 + 100 * spare)) as u64;
        let mut exponential = Exponential::default();
        primes.combine(tables().take(needed).enumerate().map(|(prime, (field, table))| {
            let (mut slope, mut scale) = (vec![0; spare + 1], table.of[r]);
            for (size, count) in alike() {
                let times = field.residue(count);
                for (sum, &term) in slope.iter_mut().zip(&slopes[&(size as usize)][prime]) {
                    *sum = field.add(*sum, field.mul(times, term));
                }
                scale = field.mul(scale, field.pow(table.inverse[need(size)], count));
            }
            let product = exponential.of(field, table, &slope);
            field.mul(scale, field.convolve(product, &new_factors[prime][..=spare]))
        }))
    }
}

/// A block that needs a more elements has the factor xᵃ/a! · Σᵢ a!/(a+i)! · xⁱ, over the gains
/// a + i that its sizes allow. This is the slope of the logarithm of the sum.
fn block_slope(
    field: &Field,
    factorials: &Factorials,
    sizes: &SizeSet,
    size: usize,
) -> Vec<Residue> {
    let (need, n) = (sizes.need(size), factorials.of.len() - 1);
    let term = |gain| match sizes.contains(size + gain) {
        true => field.mul(factorials.of[need], factorials.inverse[gain]),
        false => 0,
    };
    series::log_slope(field, &(need..=n - size).map(term).collect::<Vec<_>>())
}
