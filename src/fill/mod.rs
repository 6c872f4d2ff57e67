//! Completes a prefix by filling one block at a time. `docs/counting.md` explains the method.
//!
//! Every restriction is a test of one block alone. So the open blocks are closed in turn, then a
//! block is made around the first item left, and what remains depends only on how many items of
//! each kind are left. That state keys a table of counts.

mod block;
mod bound;
mod draw;
mod engine;
mod masks;
mod pairs;
mod set;
mod simplex;
mod slots;
mod tally;
mod task;

use num_bigint::BigUint;

use crate::family::{Family, Span};
use crate::limits;
use crate::random::Random;
use crate::work::{OutOfSteps, Work};
use engine::Engine;
pub use slots::{Slots, Stage};

const WIDEST: usize = limits::RULED_ELEMENTS.div_ceil(64);

/// An [`Engine`] whose sets are no wider than they need to be. Each method takes a prefix that
/// keeps the together and apart rules, and a *window*: the range of the last measure.
#[derive(Clone)]
pub enum Filler {
    Narrow(Box<Engine<1>>),
    Medium(Box<Engine<5>>),
    Wide(Box<Engine<WIDEST>>),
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

impl Filler {
    pub fn applies_to(family: &Family) -> bool {
        (1..=limits::RULED_ELEMENTS).contains(&family.elements())
    }

    pub fn new(family: &Family, most_bytes: usize) -> Self {
        match family.items().len().div_ceil(64) {
            ..=1 => Self::Narrow(Box::new(Engine::new(family, most_bytes))),
            2..=5 => Self::Medium(Box::new(Engine::new(family, most_bytes))),
            _ => Self::Wide(Box::new(Engine::new(family, most_bytes))),
        }
    }

    pub fn count(
        &mut self,
        labels: &[u32],
        window: Span,
        work: &mut Work,
    ) -> Result<BigUint, OutOfSteps> {
        with_engine!(self, engine => engine.count(labels, window, work))
    }

    /// A filler that finds must not count, nor the other way round.
    pub fn find(
        &mut self,
        labels: &[u32],
        window: Span,
        blocks: &mut [usize],
        work: &mut Work,
    ) -> Result<bool, OutOfSteps> {
        with_engine!(self, engine => engine.find(labels, window, blocks, work))
    }

    pub fn is_refuted(
        &mut self,
        labels: &[u32],
        window: Span,
        work: &mut Work,
    ) -> Result<bool, OutOfSteps> {
        with_engine!(self, engine => engine.is_refuted(labels, window, work))
    }

    pub fn is_refuted_again(
        &mut self,
        labels: &[u32],
        window: Span,
        work: &mut Work,
    ) -> Result<bool, OutOfSteps> {
        with_engine!(self, engine => engine.is_refuted_again(labels, window, work))
    }

    /// As [`Self::find`], or `None` if blocks can have more than two elements.
    pub fn match_pairs(
        &mut self,
        labels: &[u32],
        window: Span,
        blocks: &mut [usize],
    ) -> Option<bool> {
        with_engine!(self, engine => engine.has_only_pairs().then(|| engine.match_pairs(labels, window, blocks)))
    }

    pub fn draw(&mut self, window: Span, random: &mut Random, blocks: &mut [usize]) {
        with_engine!(self, engine => engine.draw(window, random, blocks))
    }

    pub fn has_too_many_states(&mut self, window: Span, times: usize) -> bool {
        with_engine!(self, engine => engine.has_too_many_states(window, times))
    }

    /// Whether a count has stopped for lack of memory, since this was last asked.
    pub fn ran_out_of_memory(&mut self) -> bool {
        with_engine!(self, engine => std::mem::take(&mut engine.is_out_of_memory))
    }

    /// Starts afresh if the tables have outgrown `bytes`.
    pub fn keep_under(&mut self, bytes: usize) {
        with_engine!(self, engine => if engine.bytes() > bytes { engine.forget() })
    }
}

#[cfg(test)]
mod tests;
