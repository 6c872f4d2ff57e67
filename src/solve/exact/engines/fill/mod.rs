//! Completes a prefix by filling one block at a time.
//!
//! Every restriction is a test of one block alone. So the open blocks are closed in turn, then a
//! block is made around the first item left, and what remains depends only on how many items of
//! each profile are left. That state keys a table of counts.

mod draw;
mod engine;
mod level;
mod live;
mod matching;
mod pairs;
mod probe;
mod refute;
mod task;

use num_bigint::BigUint;

use crate::enumerate::Partition;
use crate::problem::{Family, Ranges};
use crate::solve::exact::shared::goal::{All, Any, Purpose};
use crate::solve::exact::shared::live::LiveState;
use crate::solve::exact::shared::masks::Masks;
use crate::solve::exact::shared::pairs::PairAmounts;
use crate::solve::exact::shared::set::{WIDEST, Width};
use crate::support::random::Random;
use crate::support::run::{NotDone, Outcome, Work};
use engine::FillEngine;

pub fn can_fill(family: &Family) -> bool {
    family.elements() > 0 && family.affords_tables() && !family.is_noncrossing
}

/// An [`FillEngine`] whose sets are no wider than they need to be. Each method takes a prefix that
/// keeps the together and apart rules, and the ranges that its completions must lie within.
#[derive(Clone)]
pub enum Filler<G> {
    Narrow(Box<FillEngine<G, 1>>),
    Medium(Box<FillEngine<G, 5>>),
    Wide(Box<FillEngine<G, WIDEST>>),
}

macro_rules! with_engine {
    ($filler:expr, $engine:ident => $call:expr) => {
        match $filler {
            Filler::Narrow($engine) => $call,
            Filler::Medium($engine) => $call,
            Filler::Wide($engine) => $call,
        }
    };
}

impl<G: Purpose> Filler<G> {
    pub fn new(family: &Family, most_bytes: usize) -> Self {
        match Width::of(family.items().len()) {
            Width::Narrow => Self::Narrow(Box::new(FillEngine::new(family, most_bytes))),
            Width::Medium => Self::Medium(Box::new(FillEngine::new(family, most_bytes))),
            Width::Wide => Self::Wide(Box::new(FillEngine::new(family, most_bytes))),
        }
    }

    /// Makes the filler if there is none yet, and if the work is enough for that.
    pub fn get_or_make<'a>(
        filler: &'a mut Option<Self>,
        family: &Family,
        most_bytes: usize,
        work: &mut Work,
    ) -> Result<&'a mut Self, NotDone> {
        if filler.is_none() {
            work.pay_ahead(Masks::<1>::setup_steps(family))?;
        }
        Ok(filler.get_or_insert_with(|| Self::new(family, most_bytes)))
    }

    /// Starts afresh if the tables have outgrown `bytes`.
    pub fn keep_under(&mut self, bytes: usize) {
        with_engine!(self, engine => if engine.bytes() > bytes { engine.forget() })
    }
}

impl Filler<Any> {
    /// It never gives up while it has steps.
    pub fn find(&mut self, labels: &[u32], ranges: &Ranges, work: &mut Work) -> Outcome<Partition> {
        with_engine!(self, engine => engine.find(labels, ranges, work))
    }

    pub fn is_refuted(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        with_engine!(self, engine => engine.is_refuted(labels, ranges, work))
    }

    /// As [`Self::find`], where no block can have more than two elements.
    pub fn match_pairs(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Outcome<Partition> {
        with_engine!(self, engine => engine.match_pairs(labels, ranges, work))
    }
}

impl Filler<All> {
    pub fn count(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<BigUint, NotDone> {
        with_engine!(self, engine => engine.count(labels, ranges, work))
    }

    pub fn draw(&mut self, ranges: &Ranges, random: &mut Random) -> Partition {
        with_engine!(self, engine => engine.draw(ranges, random))
    }

    pub fn pairs(
        &mut self,
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<PairAmounts<BigUint>, NotDone> {
        with_engine!(self, engine => engine.pairs(ranges, work))
    }

    pub fn live_blocks(
        &mut self,
        ranges: &Ranges,
        most_bytes: usize,
        work: &mut Work,
    ) -> Result<Vec<LiveState>, NotDone> {
        with_engine!(self, engine => engine.live_blocks(ranges, most_bytes, work))
    }

    pub fn has_too_many_fillings(&mut self, labels: &[u32], ranges: &Ranges, steps: u64) -> bool {
        with_engine!(self, engine => engine.has_too_many_fillings(labels, ranges, steps))
    }

    pub fn has_too_many_states(&mut self, ranges: &Ranges, times: usize, work: &mut Work) -> bool {
        with_engine!(self, engine => engine.has_too_many_states(ranges, times, work))
    }
}

#[cfg(test)]
mod tests;
