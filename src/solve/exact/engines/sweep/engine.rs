//! The search through the states of one sweep, which counts a prefix's completions or stops at the
//! first.

use std::marker::PhantomData;
use std::sync::Arc;

use num_bigint::BigUint;

use super::order::WIDEST;
use super::states::{FrontierState, States};
use super::table::StateCounts;
use crate::solve::exact::shared::goal::{All, Any, Purpose};
use crate::solve::exact::shared::tally::{CountRef, ProductSum};
use crate::solve::state::Advance;
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};

/// The steps of a new state, of each that follows it, and more for each place of its frontier.
const STATE_STEPS: u64 = 200;
const SUCCESSOR_STEPS: u64 = 70;
const PLACE_STEPS: u64 = 8;
/// One more place in the frontier brings at least about so many times the states.
const LEAST_GROWTH: f64 = 1.5;

#[derive(Clone)]
pub struct SweepEngine<G> {
    goal: PhantomData<G>,
    pub states: States,
    /// By layer.
    frames: Vec<LayerFrame>,
    /// By layer. Clones that only draw share them.
    known: Arc<Vec<StateCounts>>,
    /// For the layers whose states depend on the prefix.
    known_for_prefix: Vec<StateCounts>,
    prefix: Vec<u32>,
    /// The frames up to this one hold the only states that the prefix allows, and stay for the next
    /// search.
    fixed: usize,
    pub bytes: usize,
    pub most_bytes: usize,
}

#[derive(Clone, Default)]
struct LayerFrame {
    /// The states that follow the present state of the layer before, and spare ones for their
    /// memory.
    states: Vec<FrontierState>,
    count: usize,
    /// The present one, and the completions of those before it.
    place: usize,
    sum: ProductSum,
}

impl LayerFrame {
    fn state(&self) -> &FrontierState {
        &self.states[self.place]
    }
}

impl<G: Purpose> SweepEngine<G> {
    pub fn new(states: States, most_bytes: usize) -> Self {
        let layers = states.advances.len() + 1;
        let mut frames = vec![LayerFrame::default(); layers];
        frames[0].states.push(FrontierState::default());
        Self {
            goal: PhantomData,
            states,
            frames,
            known: Arc::new(vec![StateCounts::default(); layers]),
            known_for_prefix: Vec::new(),
            prefix: Vec::new(),
            fixed: 0,
            bytes: 0,
            most_bytes,
        }
    }

    fn set_prefix(&mut self, labels: &[u32]) {
        if self.prefix != labels {
            labels.clone_into(&mut self.prefix);
            self.fixed = self.fixed.min(self.states.set_prefix(labels));
            self.bytes -= self.known_for_prefix.drain(..).map(|table| table.bytes()).sum::<usize>();
            self.known_for_prefix.resize(self.states.first_free_layer(), StateCounts::default());
        }
    }

    /// Counts the completions. With [`Any`] the frames hold the first, and it counts no more.
    ///
    /// This is a recursion over the layers, with its frames in a list as there can be thousands.
    fn search(&mut self, work: &mut Work) -> Result<BigUint, NotDone> {
        let Self { states, frames, known_for_prefix, .. } = self;
        let known = Arc::make_mut(&mut self.known);
        while states.has_label(self.fixed) {
            work.spend(enter(self.fixed + 1, states, frames))?;
            if frames[self.fixed + 1].count == 0 {
                return Ok(BigUint::ZERO);
            }
            self.fixed += 1;
        }
        if self.fixed == states.advances.len() {
            return Ok(1u32.into());
        }
        let mut layer = self.fixed + 1;
        work.spend(enter(layer, states, frames))?;
        loop {
            let (earlier, later) = frames.split_at_mut(layer);
            let frame = &mut later[0];
            if layer == states.advances.len() && frame.count > 0 {
                if G::STOPS_AT_FIRST {
                    return Ok(1u32.into());
                }
                frame.sum.add_once(CountRef::Small(frame.count as u64));
                frame.place = frame.count;
            }
            let table = known_for_prefix.get(layer).unwrap_or(&known[layer]);
            if frame.place == 0 {
                frame.states[..frame.count].iter().for_each(|state| table.fetch(&state.key));
            }
            while frame.place < frame.count
                && let Some(count) = table.get(&frame.state().key)
            {
                frame.sum.add_once(count);
                frame.place += 1;
            }
            if frame.place < frame.count {
                layer += 1;
                work.spend(enter(layer, states, frames))?;
                continue;
            }

            layer -= 1;
            if layer == self.fixed {
                return Ok(frame.sum.value());
            }
            let (before, table) =
                (&mut earlier[layer], known_for_prefix.get_mut(layer).unwrap_or(&mut known[layer]));
            self.bytes -= table.bytes();
            let count = table.insert(&before.state().key, &frame.sum);
            before.sum.add_once(count);
            before.place += 1;
            self.bytes += table.bytes();
            if self.bytes > self.most_bytes {
                return Err(NotDone::OutOfMemory);
            }
        }
    }

    /// Gives each element a number for the block that the frames have it in.
    fn write_blocks(&self, blocks: &mut [usize]) {
        for (advance, frame) in self.states.advances.iter().zip(&self.frames[1..]) {
            blocks[advance.element] = frame.state().chosen.into();
        }
    }
}

/// Starts a layer's frame from the present state of the one before. The result is the work done, in
/// steps.
#[inline]
fn enter(layer: usize, states: &mut States, frames: &mut [LayerFrame]) -> u64 {
    let (earlier, later) = frames.split_at_mut(layer);
    let frame = &mut later[0];
    frame.count = states.successors(layer - 1, earlier[layer - 1].state(), &mut frame.states);
    (frame.place, frame.sum) = Default::default();
    let width = states.advances[layer - 1].width() as u64;
    STATE_STEPS + (frame.count as u64 + 1) * (SUCCESSOR_STEPS + PLACE_STEPS * width)
}

impl SweepEngine<Any> {
    /// Whether there is a completion. If so, `blocks` gets a number for the block of each element.
    pub fn find(
        &mut self,
        labels: &[u32],
        blocks: &mut [usize],
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        self.set_prefix(labels);
        let has_one = self.search(work)? != BigUint::ZERO;
        if has_one {
            self.write_blocks(blocks);
        }
        Ok(has_one)
    }
}

impl SweepEngine<All> {
    pub fn count(&mut self, labels: &[u32], work: &mut Work) -> Result<BigUint, NotDone> {
        self.set_prefix(labels);
        self.search(work)
    }

    /// Numbers the blocks of a uniform one of the `total` that the empty prefix was last counted to
    /// have.
    pub fn draw(&mut self, total: &BigUint, random: &mut Random, blocks: &mut [usize]) {
        let mut ticket = random.below_any(total);
        for layer in 1..=blocks.len() {
            enter(layer, &mut self.states, &mut self.frames);
            while let count = self.completions_of(layer, self.frames[layer].state())
                && count <= ticket
            {
                ticket -= count;
                self.frames[layer].place += 1;
            }
        }
        self.write_blocks(blocks);
    }

    /// For a state that the count of the empty prefix has met.
    pub fn completions_of(&self, layer: usize, state: &FrontierState) -> BigUint {
        // Only the last layer has no table.
        self.known[layer].get(&state.key).unwrap_or(CountRef::Small(1)).value()
    }

    /// An estimate, mostly too low, of the memory that the count of the empty prefix needs, from
    /// what it has taken so far. That has gone to the last layers. Each earlier one that is as wide
    /// is taken to need as much, and a wider one more. The first quarter is left out, as few of its
    /// states can yet be reached.
    pub fn bytes_to_come(&self) -> f64 {
        let layers = || self.states.advances.iter().map(Advance::width).zip(&self.known[1..]);
        let mut by_width = [0.0f64; WIDEST + 1];
        layers()
            .for_each(|(width, table)| by_width[width] = by_width[width].max(table.bytes() as f64));
        (1..=WIDEST).for_each(|width| {
            by_width[width] = by_width[width].max(LEAST_GROWTH * by_width[width - 1])
        });
        layers().skip(self.known.len() / 4).map(|(width, _)| by_width[width]).sum()
    }
}
