//! The ways to complete some open blocks with elements that may go anywhere.

use num_bigint::BigUint;

use super::{OpenBlocks, ShapeCompletions};
use crate::enumerate::{AllowedSizes, BlockSizes, Classes};
use crate::support::error::Result;
use crate::support::run::Settings;

#[derive(Clone)]
pub enum FreeElements {
    Bounds(OpenBlocks),
    Shape(ShapeCompletions),
}

impl FreeElements {
    pub fn new(allowed: &AllowedSizes, classes: &Classes, settings: &Settings) -> Result<Self> {
        Ok(match &allowed.shape {
            Some(shape) => Self::Shape(ShapeCompletions::new(shape.clone())),
            None => Self::Bounds(OpenBlocks::new(allowed, classes, settings)?),
        })
    }

    /// The blocks must pass their size test. Adds its work to `steps`.
    pub fn ways(&mut self, blocks: &BlockSizes, steps: &mut u64) -> BigUint {
        let mut open: Vec<u32> = blocks.keys().collect();
        open.sort_unstable();
        match self {
            Self::Bounds(counts) => counts.ways(&open, open.len(), blocks.remaining(), steps),
            Self::Shape(counts) => counts.ways(&open, blocks.remaining(), steps),
        }
    }
}
