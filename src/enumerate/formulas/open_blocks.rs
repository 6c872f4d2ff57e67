//! The ways to complete open blocks, and add new ones, within bounds.
//!
//! As an exponential generating function this is a product: a factor for each open block,
//! with a term for each number of elements that it may gain, and a factor for the new
//! blocks. The open factors are multiplied by adding their logarithms modulo primes,
//! so the cost hardly depends on how many blocks are open.

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::Cost;
use super::cost::afford;
use super::field::{Factorials, Field, Residue};
use super::new_blocks::NewBlockCounts;
use super::residues::Primes;
use super::series::{self, ExponentialSeries};
use crate::enumerate::{AllowedSizes, Classes};
use crate::enumerate::{Bounds, SizeSet};
use crate::support::cancel;
use crate::support::error::Result;
use crate::support::integers::bits_bound;
use crate::support::run::Settings;

/// Each cache of series starts afresh at this many residues.
const CACHED_RESIDUES: usize = 1 << 23;

/// A series in each field.
type Series = Vec<Vec<Residue>>;

/// Open blocks are given by their keys, as `BlockSizes::keys` has them, ascending.
#[derive(Clone)]
pub struct OpenBlocks {
    pub new_blocks: Arc<NewBlockCounts>,
    /// By class.
    sets: Vec<SizeSet>,
    /// No count has more.
    bits: f64,
    /// Made when a block is first open: a sample without rules never needs them.
    fields: Option<Arc<Fields>>,
    /// By key: the slope of the logarithm of a block's factor, scaled to start with 1.
    slopes: FxHashMap<u32, Series>,
    /// By stand-in for the number of blocks: the factor of the new blocks.
    new_factors: FxHashMap<usize, Series>,
    /// The last open blocks, and the product of their factors. A draw asks about the same blocks
    /// with fewer and fewer elements.
    last_open: Vec<u32>,
    product: Series,
}

struct Fields {
    primes: Primes,
    factorials: Vec<Factorials>,
}

impl Fields {
    fn new(bits: f64, n: usize) -> Self {
        let primes = Primes::new(bits);
        let factorials = primes.fields.iter().map(|field| Factorials::new(field, n)).collect();
        Self { primes, factorials }
    }

    /// The work for all fields can take minutes, so a call may be cancelled between any two.
    fn iter(&self) -> impl Iterator<Item = (&Field, &Factorials)> {
        self.primes.fields.iter().zip(&self.factorials).inspect(|_| cancel::check())
    }
}

impl OpenBlocks {
    pub fn new(allowed: &AllowedSizes, classes: &Classes, settings: &Settings) -> Result<Self> {
        let (bounds, sets) = (&allowed.bounds, classes.sizes.clone());
        let (new_blocks, bits) = match allowed.group_count() {
            Some(groups) => {
                let bits = bounds.n as f64 * (groups as f64).log2() + 2.0;
                afford(
                    "counting groups of different sizes",
                    &cost(bounds.n, &sets, bits),
                    settings.budget,
                )?;
                (NewBlockCounts::none(bounds), bits)
            }
            None => (
                NewBlockCounts::new(allowed, settings)?,
                bits_bound(bounds.n, bounds.fewest, bounds.most),
            ),
        };
        Ok(Self {
            new_blocks: Arc::new(new_blocks),
            sets,
            bits,
            fields: None,
            slopes: FxHashMap::default(),
            new_factors: FxHashMap::default(),
            last_open: Vec::new(),
            product: Vec::new(),
        })
    }

    /// The sizes that a block of this key may end with, and the size that stands for its own.
    pub fn block(&self, key: u32) -> (&SizeSet, usize) {
        (&self.sets[key as usize % self.sets.len()], key as usize / self.sets.len())
    }

    fn need(&self, key: u32) -> usize {
        let (sizes, size) = self.block(key);
        sizes.need(size)
    }

    /// The ways to place r more elements, when `blocks` blocks exist and those in `open` may
    /// still grow. Adds its work to `steps`.
    pub fn ways(&mut self, open: &[u32], blocks: usize, r: usize, steps: &mut u64) -> BigUint {
        let Bounds { n, most, .. } = self.new_blocks.bounds;
        if open.is_empty() {
            return self.new_blocks.ways(blocks, r).into_owned();
        }
        let Some(spare) = r.checked_sub(open.iter().map(|&key| self.need(key)).sum()) else {
            return BigUint::ZERO;
        };
        let fields =
            Arc::clone(self.fields.get_or_insert_with(|| Arc::new(Fields::new(self.bits, n))));
        self.prepare(&fields, open, blocks, steps);
        // Each of the r elements picks one of at most `most` blocks.
        let needed =
            Primes::needed(self.bits.min(r as f64 * (most.min(blocks + r) as f64).log2() + 1.0));
        *steps += (needed * (200 + 100 * spare)) as u64;
        if self.last_open != open || self.product.len() < needed || self.product[0].len() <= spare {
            self.product = self.multiply(&fields, open, needed, spare);
            self.last_open = open.to_vec();
        }
        let new_factor = &self.new_factors[&self.new_blocks.stand_in(blocks)];
        let residues = fields.iter().zip(&self.product).zip(new_factor).take(needed);
        fields.primes.combine(residues.map(|(((field, table), product), new_factor)| {
            field.mul(table.of[r], field.convolve(&product[..=spare], &new_factor[..=spare]))
        }))
    }

    /// Makes the series that are not there yet.
    fn prepare(&mut self, fields: &Fields, open: &[u32], blocks: usize, steps: &mut u64) {
        let n = self.new_blocks.bounds.n;
        let residues = fields.factorials.len() * (n + 1);
        if self.slopes.len() * residues > CACHED_RESIDUES {
            self.slopes.clear();
        }
        if self.new_factors.len() * residues > CACHED_RESIDUES {
            self.new_factors.clear();
        }
        for (key, _) in alike(open) {
            if !self.slopes.contains_key(&key) {
                let (sizes, size) = self.block(key);
                *steps += (residues * (n - size).min(sizes.hi) / 4) as u64;
                let slopes =
                    fields.iter().map(|(field, table)| block_slope(field, table, sizes, size));
                self.slopes.insert(key, slopes.collect());
            }
        }
        self.new_factors.entry(self.new_blocks.stand_in(blocks)).or_insert_with(|| {
            let ways: Vec<_> = (0..=n).map(|r| self.new_blocks.ways(blocks, r)).collect();
            let series = |(field, table): (&Field, &Factorials)| {
                let terms = ways.iter().zip(&table.inverse);
                terms.map(|(ways, &inverse)| field.mul(field.residue_of(ways), inverse)).collect()
            };
            fields.iter().map(series).collect()
        });
    }

    /// The product of the open blocks' factors in the first so many fields, from its first term
    /// to `spare` terms later.
    fn multiply(&self, fields: &Fields, open: &[u32], primes: usize, spare: usize) -> Series {
        let mut exponential = ExponentialSeries::default();
        let mut product = Vec::new();
        for (prime, (field, table)) in fields.iter().take(primes).enumerate() {
            let (mut slope, mut scale) = (vec![0; spare + 1], field.one);
            for (key, count) in alike(open) {
                let times = field.residue(count);
                for (sum, &term) in slope.iter_mut().zip(&self.slopes[&key][prime]) {
                    *sum = field.add(*sum, field.mul(times, term));
                }
                scale = field.mul(scale, field.pow(table.inverse[self.need(key)], count));
            }
            let terms = exponential.of(field, table, &slope);
            product.push(terms.iter().map(|&term| field.mul(scale, term)).collect());
        }
        product
    }
}

/// Each key, with how many blocks have it.
fn alike(open: &[u32]) -> impl Iterator<Item = (u32, u64)> {
    open.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64))
}

/// An estimate for named groups that are all empty.
fn cost(n: usize, sets: &[SizeSet], bits: f64) -> Cost {
    let residues = Primes::needed(bits) as f64 * n as f64;
    let widths: f64 = sets.iter().map(|sizes| (sizes.hi - sizes.lo) as f64 / 2.0 + 5.0).sum();
    Cost {
        steps: residues * (widths + 100.0 + n as f64 / 64.0),
        bytes: 8.0 * residues * (sets.len() + 4) as f64,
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
    let term = |gain| {
        if sizes.contains(size + gain) {
            field.mul(factorials.of[need], factorials.inverse[gain])
        } else {
            0
        }
    };
    series::log_slope(field, &(need..=n - size).map(term).collect::<Vec<_>>())
}
