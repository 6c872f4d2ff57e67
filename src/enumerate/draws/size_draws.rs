//! Draws the size of each block, and then shuffles the elements into those places.

use num_bigint::BigUint;

use super::Gains;
use crate::enumerate::formulas::FreeElements;
use crate::enumerate::{AllowedSizes, BlockSizes, Partition};
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::run::Settings;

#[derive(Clone)]
pub struct SizeDraws {
    /// With no element placed.
    blocks: BlockSizes,
    groups: Option<usize>,
    /// With the number of partitions. Fixed sizes are dealt without either, however large they are.
    counts: Option<(FreeElements, BigUint)>,
    gains: Gains,
}

impl SizeDraws {
    /// Some partition must have these sizes.
    pub fn new(allowed: &AllowedSizes, settings: &Settings) -> Result<Self> {
        let classes = allowed.classes();
        let blocks = BlockSizes::new(allowed, classes.clone());
        let (mut gains, mut counts) = (Gains::default(), None);
        if let Some(sizes) = allowed.only_sizes() {
            gains.by_block = sizes;
        } else {
            let mut formula = FreeElements::new(allowed, &classes, settings)?;
            let total = formula.ways(&blocks, &mut 0);
            counts = Some((formula, total));
        }
        Ok(Self { blocks, groups: allowed.group_count(), counts, gains })
    }

    /// Draws only the [sizes](Self::sizes) of a partition.
    pub fn draw_sizes(&mut self, random: &mut Random) {
        if let Some((formula, total)) = &mut self.counts {
            self.gains.draw(formula, &self.blocks, total, random);
        }
    }

    pub fn sizes(&self) -> &[usize] {
        &self.gains.by_block
    }

    pub fn draw(&mut self, random: &mut Random) -> Partition {
        self.draw_sizes(random);
        let labels = Vec::from_iter(self.gains.shuffled_places(random));
        match self.groups {
            Some(_) => Partition { labels: labels.into(), groups: self.groups },
            None => Partition::renumbered(labels, self.sizes().len()),
        }
    }
}
