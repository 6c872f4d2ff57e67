//! Proves a partition best, and finds all that tie with it. `docs/counting.md` explains the method.
//!
//! Give each item a price, such that no block scores more than its items cost. The prices' total is
//! then a bound on every partition, and what a block's score lacks is its *shortfall*. A block
//! whose shortfall exceeds the gap between that bound and a known partition is in no better one.
//! Few blocks survive that, and the partitions are covered from those.

mod blocks;
mod cover;
mod descent;
mod prices;
mod transport;
mod trie;

use num_bigint::BigUint;

use super::fill::{WIDEST, Width};
use crate::family::{Best, Family, Partition, Unit};
use crate::support::random::Random;
use crate::support::work::{OutOfSteps, Work};
use blocks::Blocks;
use cover::Cover;

/// The gap is opened in so many steps, since a search within a narrow one is far quicker.
const OPENINGS: i128 = 8;

/// Why there is no proof.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unproved {
    /// The blocks are too many even to price, so a better partition would not help.
    TooManyBlocks,
    TooWideAGap,
}

impl From<OutOfSteps> for Unproved {
    fn from(_: OutOfSteps) -> Self {
        Self::TooWideAGap
    }
}

/// Makes `known`, which is a partition of the family, one that ties for the best by its aim.
/// Without a proof it may still have become better. With `wants_ties`, returns what all such are
/// made of.
pub fn prove(
    family: &Family,
    known: &mut Partition,
    wants_ties: bool,
    most_bytes: usize,
    work: &mut Work,
) -> Result<Option<Best>, Unproved> {
    let mut proof = Proof { family, known, wants_ties, most_bytes, work };
    match Width::of(family.items().len()) {
        Width::Narrow => proof.run::<1>(),
        Width::Medium => proof.run::<5>(),
        Width::Wide => proof.run::<WIDEST>(),
    }
}

struct Proof<'a> {
    family: &'a Family,
    known: &'a mut Partition,
    wants_ties: bool,
    most_bytes: usize,
    work: &'a mut Work,
}

impl Proof<'_> {
    fn run<const W: usize>(&mut self) -> Result<Option<Best>, Unproved> {
        let terms = self.family.terms().expect("there is an aim");
        let (mut ceiling, mut proposal) = (terms.ceiling(), None);
        if let Ok(Some((relaxed, prices))) = transport::solve(self.family, self.work) {
            (ceiling, proposal) = (terms.total(&relaxed), Some(prices));
            if self.family.check(&relaxed).is_ok() && ceiling.beats(terms.total(self.known)) {
                *self.known = relaxed;
            }
        }
        let total = terms.total(self.known);
        if !self.wants_ties && !ceiling.beats(total) {
            return Ok(None);
        }
        let unit = Unit::near(terms, total);
        let mut score = unit.score(terms, self.known);
        // Where any tie will do, a gain within the tolerance need not be looked for.
        let step = unit.step() + if self.wants_ties { 0 } else { unit.tolerance(score) };
        let mut blocks = Blocks::<W>::new(self.family, unit);
        let prices = prices::find(&mut blocks, proposal, self.known, score + step, self.work)?;
        let (bound, all) = (prices.bound(&blocks.slots), prices.items.iter().sum::<i128>());
        if !self.wants_ties && bound < score + step {
            return Ok(None);
        }

        let spare = if self.wants_ties { unit.tolerance(bound.abs().max(score.abs())) } else { 0 };
        let (listed, widest) = blocks.cheapest(
            &prices,
            blocks.most_in(self.most_bytes / 2),
            bound - score + spare,
            self.work,
        )?;
        let listed = Vec::from_iter(listed.into_iter().map(|(block, _)| block));
        let mut cover = Cover::<W>::new(self.family, &listed, self.most_bytes / 2);
        // No partition scores so much.
        let mut beyond = bound + 1;
        let (mut opening, mut last_steps) = (0, u64::MAX);
        while beyond > score + step {
            opening += 1;
            let target = (bound - (bound - score) * opening / OPENINGS).max(score + step);
            if bound - target + spare > widest {
                return Err(Unproved::TooWideAGap);
            }
            let before = self.work.spent();
            while let Some((partition, loss)) =
                cover.any_within(all - target.max(score + step), self.work)?
            {
                (*self.known, score) = (partition, all - loss);
            }
            beyond = target.max(score + step);
            let steps = self.work.spent() - before;
            if is_hopeless(last_steps, steps, (OPENINGS - opening) as i32, self.work.left())
                && beyond > score + step
            {
                return Err(Unproved::TooWideAGap);
            }
            last_steps = steps;
        }
        if !unit.suits(score) && terms.total(self.known).beats(total) {
            return self.run::<W>();
        }
        if !self.wants_ties {
            return Ok(None);
        }
        let least_score = score - unit.tolerance(score);
        if bound - least_score > widest {
            return Err(Unproved::TooWideAGap);
        }
        let is_used = cover.blocks_in_use(all - least_score, self.work)?;
        let blocks =
            listed.into_iter().zip(is_used).filter_map(|(block, is_used)| is_used.then_some(block));
        Ok(Some(Best { unit, least_score, blocks: blocks.collect(), most_loss: all - least_score }))
    }
}

/// From the work of the last two openings. It grows ever more slowly, so this errs towards going
/// on.
fn is_hopeless(last: u64, now: u64, openings: i32, left: u64) -> bool {
    let growth = (now as f64 / last.max(1) as f64).sqrt();
    last > left / 1000 && (0..openings).fold(now as f64, |steps, _| steps * growth) > left as f64
}

/// Answers for the prefixes of a family that has been narrowed to its best.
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
    /// `None` unless the family has been narrowed.
    pub fn new(family: &Family) -> Option<Self> {
        let Best { blocks, most_loss, .. } = &**family.best.as_ref()?;
        let bytes = family.budget.bytes;
        let cover = match Width::of(family.items().len()) {
            Width::Narrow => AnyCover::Narrow(Box::new(Cover::new(family, blocks, bytes))),
            Width::Medium => AnyCover::Medium(Box::new(Cover::new(family, blocks, bytes))),
            Width::Wide => AnyCover::Wide(Box::new(Cover::new(family, blocks, bytes))),
        };
        Some(Self { cover, most_loss: *most_loss })
    }

    pub fn can_complete(&mut self, labels: &[u32], work: &mut Work) -> Result<bool, OutOfSteps> {
        with_cover!(self, cover => cover.can_complete(labels, self.most_loss, work))
    }

    pub fn count(&mut self, labels: &[u32], work: &mut Work) -> Result<BigUint, OutOfSteps> {
        with_cover!(self, cover => cover.completions(labels, self.most_loss, work))
    }

    /// Uniform up to the order of groups that are alike. The empty prefix must have been counted.
    pub fn draw(&mut self, random: &mut Random) -> Partition {
        with_cover!(self, cover => cover.draw(self.most_loss, random))
    }
}
