//! The prefixes, counts and draws of a family that has been narrowed to its best partitions.

use num_bigint::BigUint;

use super::Cover;
use crate::exact::shared::set::{WIDEST, Width};
use crate::family::{Best, Family, Partition};
use crate::schedule::{NotDone, Outcome, Verdict, Work};
use crate::support::random::Random;

#[derive(Clone)]
pub struct BestCover {
    cover: AnyCover,
    most_loss: i128,
}

#[derive(Clone)]
enum AnyCover {
    Narrow(Box<Cover<1>>),
    Medium(Box<Cover<5>>),
    Wide(Box<Cover<WIDEST>>),
}

macro_rules! with_cover {
    ($ties:expr, $cover:ident => $call:expr) => {
        match &mut $ties.cover {
            AnyCover::Narrow($cover) => $call,
            AnyCover::Medium($cover) => $call,
            AnyCover::Wide($cover) => $call,
        }
    };
}

impl BestCover {
    /// It gives up when its memory is full.
    pub fn for_counting(family: &Family, best: &Best) -> Self {
        Self::new(family, best, family.budget.bytes)
    }

    /// It never gives up while it has steps. `None` unless the family has been narrowed.
    pub fn for_deciding(family: &Family) -> Option<Self> {
        let mut ties = Self::new(family, family.kind.best()?, family.budget.deciding_bytes);
        with_cover!(ties, cover => cover.forgets_when_full = true);
        Some(ties)
    }

    fn new(family: &Family, Best { blocks, most_loss, .. }: &Best, bytes: usize) -> Self {
        let cover = match Width::of(family.items().len()) {
            Width::Narrow => AnyCover::Narrow(Box::new(Cover::new(family, blocks, bytes))),
            Width::Medium => AnyCover::Medium(Box::new(Cover::new(family, blocks, bytes))),
            Width::Wide => AnyCover::Wide(Box::new(Cover::new(family, blocks, bytes))),
        };
        Self { cover, most_loss: *most_loss }
    }

    pub fn can_complete(&mut self, labels: &[u32], work: &mut Work) -> Outcome<()> {
        let can = with_cover!(self, cover => cover.can_complete(labels, self.most_loss, work))?;
        Ok(if can { Verdict::Found(()) } else { Verdict::Impossible })
    }

    pub fn count(&mut self, labels: &[u32], work: &mut Work) -> Result<BigUint, NotDone> {
        with_cover!(self, cover => cover.completions(labels, self.most_loss, work))
    }

    /// Uniform up to the order of groups that are alike. The empty prefix must have been counted.
    pub fn draw(&mut self, random: &mut Random) -> Partition {
        with_cover!(self, cover => cover.draw(self.most_loss, random))
    }
}
