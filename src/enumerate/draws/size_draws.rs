//! Draws the size of each block, and then shuffles the elements into those places.

use std::sync::Arc;

use num_bigint::BigUint;

use super::boltzmann::Boltzmann;
use super::{Gains, NextSize};
use crate::enumerate::formulas::{FreeElements, NewBlockCounts};
use crate::enumerate::{AllowedSizes, BlockSizes, Bounds, Partition};
use crate::support::error::Result;
use crate::support::fractions::Fraction;
use crate::support::limits::{self, Budget};
use crate::support::random::Random;
use crate::support::run::{Method, Settings};

#[derive(Clone)]
pub struct SizeDraws {
    pub method: Method,
    groups: Option<usize>,
    source: SizeSource,
    gains: Gains,
}

#[derive(Clone)]
enum SizeSource {
    /// They are dealt without any count, however large they are.
    Fixed,
    /// The blocks with no element placed, and the number of partitions.
    Counted(Box<(BlockSizes, FreeElements, BigUint)>),
    Boltzmann(Arc<Boltzmann>),
    /// With the size of the set.
    Weighted(NextSize, usize),
}

impl SizeDraws {
    /// By the recursive method where its draws are promised, and otherwise by a Boltzmann sampler if one
    /// serves. Some partition must have these sizes.
    pub fn by_best_method(allowed: &AllowedSizes, settings: &Settings) -> Result<Self> {
        let Settings { budget, switches, .. } = *settings;
        // A smaller budget may get a promised draw refused, but must not change it.
        let budget = Budget::FULL.times(budget.effort.max(1.0));
        let is_promised = || {
            allowed.bounds.n <= limits::PROMISED_DRAW_ELEMENTS
                && switches.allow(Method::Recursive)
                && NewBlockCounts::afford(&allowed.bounds, budget).is_ok()
        };
        let has_only_bounds = allowed.shape.is_none() && allowed.groups.is_none();
        if !has_only_bounds || is_promised() || !switches.allow(Method::Boltzmann) {
            return Self::new(allowed, settings);
        }
        let method = Method::Boltzmann;
        if let Some(shape) = allowed.bounds.only_shape() {
            return Ok(Self { method, ..Self::new(&AllowedSizes::of_shape(&shape), settings)? });
        }
        match Boltzmann::new(&allowed.bounds) {
            Some(sampler) => Ok(Self { method, ..Self::of(SizeSource::Boltzmann(sampler.into())) }),
            None => Self::new(allowed, settings),
        }
    }

    /// By the recursive method. Some partition must have these sizes.
    pub fn new(allowed: &AllowedSizes, settings: &Settings) -> Result<Self> {
        let mut draws = Self { groups: allowed.group_count(), ..Self::of(SizeSource::Fixed) };
        if let Some(sizes) = allowed.only_sizes() {
            draws.gains.by_block = sizes;
        } else {
            let classes = allowed.classes();
            let mut formula = FreeElements::new(allowed, &classes, settings)?;
            let blocks = BlockSizes::new(allowed, classes);
            let total = formula.ways(&blocks, &mut 0);
            draws.source = SizeSource::Counted(Box::new((blocks, formula, total)));
        }
        Ok(draws)
    }

    /// In proportion to the product of a factor for each block's size. The factors start at size 1, and none is
    /// negative. `None` if every product is 0.
    pub fn of_factors(
        bounds: &Bounds,
        factors: &[Fraction],
        settings: &Settings,
    ) -> Result<Option<Self>> {
        let totals = NewBlockCounts::of_factors(bounds, factors, settings)?;
        let has_weight = *totals.ways(0, bounds.n) != BigUint::ZERO;
        Ok(has_weight.then(|| Self::of(SizeSource::Weighted(NextSize::of(totals), bounds.n))))
    }

    fn of(source: SizeSource) -> Self {
        Self { method: Method::Recursive, groups: None, source, gains: Gains::default() }
    }

    /// Draws only the [sizes](Self::sizes) of a partition.
    pub fn draw_sizes(&mut self, random: &mut Random) {
        match &mut self.source {
            SizeSource::Fixed => {}
            SizeSource::Counted(counted) => {
                let (blocks, formula, total) = &mut **counted;
                self.gains.draw(formula, blocks, total, random);
            }
            SizeSource::Boltzmann(sampler) => sampler.draw(random, &mut self.gains.by_block),
            SizeSource::Weighted(next, n) => {
                let (sizes, mut left) = (&mut self.gains.by_block, *n);
                sizes.clear();
                while left > 0 {
                    let size = next.draw(sizes.len(), left, random, &mut 0);
                    sizes.push(size);
                    left -= size;
                }
            }
        }
    }

    pub fn sizes(&self) -> &[usize] {
        &self.gains.by_block
    }

    pub fn draw(&mut self, random: &mut Random) -> Partition {
        self.draw_sizes(random);
        let labels = self.gains.shuffled_places(random);
        match self.groups {
            Some(_) => Partition { labels: labels.into(), groups: self.groups },
            None => Partition::renumbered(labels, self.sizes().len()),
        }
    }
}
