//! Completes a prefix by filling one block at a time. `docs/counting.md` explains the method.
//!
//! Every restriction is a test of one block alone. So the open blocks are closed in turn, then a
//! block is made around the first item left, and what remains depends only on how many items of
//! each kind are left. That state keys a table of counts.

mod block;
mod bound;
mod draw;
mod engine;
mod level;
mod masks;
mod pairs;
mod probe;
mod set;
mod task;

use num_bigint::BigUint;

use super::goal::{All, Any, Goal};
use crate::family::{Family, Ranges};
use crate::support::limits;
use crate::support::random::Random;
use crate::support::work::{OutOfSteps, Work};
pub use block::Block;
pub use bound::most_gained;
use engine::Engine;
pub use masks::Masks;
pub use set::{Set, WIDEST, Width};

pub fn can_fill(family: &Family) -> bool {
    (1..=limits::RULED_ELEMENTS).contains(&family.elements())
}

/// An [`Engine`] whose sets are no wider than they need to be. Each method takes a prefix that
/// keeps the together and apart rules, and the ranges that its completions must lie within.
#[derive(Clone)]
pub enum Filler<G> {
    Narrow(Box<Engine<G, 1>>),
    Medium(Box<Engine<G, 5>>),
    Wide(Box<Engine<G, WIDEST>>),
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

impl<G: Goal> Filler<G> {
    pub fn new(family: &Family, most_bytes: usize) -> Self {
        match Width::of(family.items().len()) {
            Width::Narrow => Self::Narrow(Box::new(Engine::new(family, most_bytes))),
            Width::Medium => Self::Medium(Box::new(Engine::new(family, most_bytes))),
            Width::Wide => Self::Wide(Box::new(Engine::new(family, most_bytes))),
        }
    }

    /// Starts afresh if the tables have outgrown `bytes`.
    pub fn keep_under(&mut self, bytes: usize) {
        with_engine!(self, engine => if engine.bytes() > bytes { engine.forget() })
    }
}

impl Filler<Any> {
    pub fn find(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        blocks: &mut [usize],
        work: &mut Work,
    ) -> Result<bool, OutOfSteps> {
        with_engine!(self, engine => engine.find(labels, ranges, blocks, work))
    }

    pub fn is_refuted(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<bool, OutOfSteps> {
        with_engine!(self, engine => engine.is_refuted(labels, ranges, work))
    }

    pub fn is_refuted_again(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<bool, OutOfSteps> {
        with_engine!(self, engine => engine.is_refuted_again(labels, ranges, work))
    }

    /// As [`Self::find`], or `None` if blocks can have more than two elements.
    pub fn match_pairs(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        blocks: &mut [usize],
    ) -> Option<bool> {
        with_engine!(self, engine => engine.has_only_pairs().then(|| engine.match_pairs(labels, ranges, blocks)))
    }
}

impl Filler<All> {
    pub fn count(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<BigUint, OutOfSteps> {
        with_engine!(self, engine => engine.count(labels, ranges, work))
    }

    pub fn draw(&mut self, ranges: &Ranges, random: &mut Random, blocks: &mut [usize]) {
        with_engine!(self, engine => engine.draw(ranges, random, blocks))
    }

    pub fn has_too_many_fillings(&mut self, labels: &[u32], ranges: &Ranges, steps: u64) -> bool {
        with_engine!(self, engine => engine.has_too_many_fillings(labels, ranges, steps))
    }

    pub fn has_too_many_states(&mut self, ranges: &Ranges, times: usize, work: &mut Work) -> bool {
        with_engine!(self, engine => engine.has_too_many_states(ranges, times, work))
    }

    /// Whether a count has stopped for lack of memory, since this was last asked.
    pub fn ran_out_of_memory(&mut self) -> bool {
        with_engine!(self, engine => std::mem::take(&mut engine.is_out_of_memory))
    }
}

#[cfg(test)]
mod tests;
