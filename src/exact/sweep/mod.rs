//! Completes a prefix into connected blocks by *sweeping* the graph: it places one element after
//! another, in an order of its own, and remembers only the frontier. `docs/counting.md` explains
//! the method.

mod engine;
mod order;
mod states;
mod table;

use std::sync::Arc;

use num_bigint::BigUint;

use super::goal::{All, Any, Goal};
use crate::family::{BlockTest, BlockTests, Family, Partition, Ranges};
use crate::state::Advance;
use crate::support::random::Random;
use crate::support::tuning;
use crate::support::work::{OutOfSteps, Shares, Work};
use engine::Engine;
use states::States;

/// The ranges that a search for one completion keeps tables for.
const KEPT_RANGES: usize = 8;

/// The sweeps of one graph. The narrow order has the fewest states. The given order may have far
/// more, but all that it learns about one prefix holds for any other.
#[derive(Clone)]
pub struct Sweeper<G> {
    family: Family,
    /// The narrow one, and then the given one if that is another and not too wide.
    orders: Vec<Arc<[Advance]>>,
    shares: Shares,
    /// With their ranges and the number of their order.
    engines: Vec<(Ranges, usize, Engine<G>)>,
    most_bytes: usize,
}

impl<G: Goal> Sweeper<G> {
    /// `None` if the family has no graph, or more than a sweep can keep track of.
    pub fn new(family: &Family, most_bytes: usize) -> Option<Self> {
        // Each measure is a dimension. Rules and pins are left to filling.
        let BlockTests { rules, measures: _, pins, graph } = &*family.tests;
        if graph.is_empty() || !rules.is_empty() || !pins.is_empty() || family.groups.is_some() {
            return None;
        }
        let narrow = graph.narrow_order.get_or_init(|| order::narrow(graph)).as_ref()?;
        let mut orders = vec![Advance::all(graph, narrow.iter().copied()).into()];
        if !narrow.is_sorted() {
            let given = Advance::all(graph, 0..narrow.len());
            orders.extend(
                given.iter().all(|advance| advance.width() <= order::WIDEST).then(|| given.into()),
            );
        }
        Some(Self {
            family: family.clone(),
            shares: Shares::default(),
            orders,
            engines: Vec::new(),
            most_bytes,
        })
    }

    #[cfg(test)]
    pub fn in_order(family: &Family, order: &[usize]) -> Option<Self> {
        let sweeper = Self::new(family, usize::MAX)?;
        let orders = vec![Advance::all(&family.tests.graph, order.iter().copied()).into()];
        Some(Self { orders, ..sweeper })
    }

    fn bytes(&self) -> usize {
        self.engines.iter().map(|(.., engine)| engine.bytes).sum()
    }

    /// Starts afresh if the tables have outgrown `bytes`.
    pub fn keep_under(&mut self, bytes: usize) {
        if self.bytes() > bytes || G::STOPS_AT_FIRST && self.engines.len() > 2 * KEPT_RANGES {
            self.engines.clear();
        }
    }

    pub fn is_out_of_memory(&self) -> bool {
        self.bytes() > self.most_bytes
    }

    fn engine(&mut self, ranges: &Ranges, order: usize) -> &mut Engine<G> {
        let (bytes, engines) = (self.bytes(), &mut self.engines);
        let known =
            engines.iter().position(|(other, number, _)| *number == order && other == ranges);
        let place = known.unwrap_or_else(|| {
            let states = States::new(&self.family, Arc::clone(&self.orders[order]), ranges);
            engines.push((ranges.clone(), order, Engine::new(states, 0)));
            engines.len() - 1
        });
        let engine = &mut engines[place].2;
        engine.most_bytes = self.most_bytes.saturating_sub(bytes - engine.bytes);
        engine
    }

    /// Tries a task for so many steps, in the order that has had less than its share.
    fn race<T>(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        steps: u64,
        work: &mut Work,
        mut task: impl FnMut(&mut Engine<G>, &mut Work) -> Result<T, OutOfSteps>,
    ) -> Option<T> {
        if labels.is_empty() || self.orders.len() == 1 {
            return work.turn(steps, |work| task(self.engine(ranges, 0), work));
        }
        let (end, mut turn) = (work.spent().saturating_add(steps), tuning::FIRST_TURN_STEPS);
        while work.spent() < end && !work.is_used_up() && !self.is_out_of_memory() {
            let order = self.shares.due().min(self.orders.len() - 1);
            let before = work.spent();
            let outcome =
                work.turn(turn.min(end - before), |work| task(self.engine(ranges, order), work));
            self.shares.record(order, work.spent() - before, outcome.is_some());
            if outcome.is_some() {
                return outcome;
            }
            // The given order must leave the narrow one most of the memory.
            if order == 1 && self.engine(ranges, 1).bytes > self.most_bytes / 3 {
                self.orders.truncate(1);
                self.engines.retain(|&(_, order, _)| order == 0);
            }
            turn += turn / 2;
        }
        None
    }

    fn partition(&self, blocks: &[usize]) -> Partition {
        self.family.partition(blocks.iter().map(|&block| block as u32).collect(), blocks.len())
    }
}

impl Sweeper<Any> {
    /// A completion or that there is none, if these steps are enough to tell.
    pub fn find(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        steps: u64,
        work: &mut Work,
    ) -> Option<Option<Partition>> {
        self.keep_under(self.most_bytes);
        let mut blocks = vec![0; self.family.elements()];
        let has_one = self.race(labels, ranges, steps, work, |engine, work| {
            engine.find(labels, &mut blocks, work)
        })?;
        Some(has_one.then(|| self.partition(&blocks)))
    }
}

impl Sweeper<All> {
    /// The completions, if these steps are enough.
    pub fn count(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        steps: u64,
        work: &mut Work,
    ) -> Option<BigUint> {
        self.race(labels, ranges, steps, work, |engine, work| engine.count(labels, work))
    }

    /// One of the `total` partitions within `ranges`, which must have just been counted.
    pub fn draw(&mut self, ranges: &Ranges, total: &BigUint, random: &mut Random) -> Partition {
        let mut blocks = vec![0; self.family.elements()];
        self.engine(ranges, 0).draw(total, random, &mut blocks);
        self.partition(&blocks)
    }

    /// Whether the count of the whole family would plainly outgrow the memory.
    pub fn is_too_wide(&mut self, ranges: &Ranges) -> bool {
        self.engine(ranges, 0).bytes_to_come() > self.most_bytes as f64
    }
}
