//! Completes a prefix into connected blocks by *sweeping* the graph: it places one element after
//! another, in an order of its own, and remembers only the frontier. This is known as
//! frontier-based search, or the transfer-matrix method.
//!
//! A state says which elements of the frontier share a block, which are already connected within
//! it, what each such block holds, and how many blocks are finished. In the *ordered* sweep the
//! order is the given one, so that all prefixes share a table.

mod engine;
mod order;
mod pairs;
mod states;
mod table;

use std::sync::Arc;

use num_bigint::BigUint;

use crate::enumerate::Partition;
use crate::problem::{Constraint, Constraints, Family, Kind, Ranges};
use crate::solve::exact::shared::goal::{All, Any, Purpose};
use crate::solve::exact::shared::pairs::PairAmounts;
use crate::solve::state::Advance;
use crate::support::random::Random;
use crate::support::run::{NotDone, Outcome, Verdict, Work};
use engine::SweepEngine;
use states::States;

/// The ranges that a search for one completion keeps tables for.
const KEPT_RANGES: usize = 8;

#[derive(Clone, Copy, PartialEq)]
pub enum Order {
    /// The order that keeps the frontier narrow, and so has the fewest states.
    Narrow,
    /// The order of the elements. It may have far more states, but all that it learns about one
    /// prefix holds for any other.
    Given,
}

impl Order {
    pub const BOTH: [Self; 2] = [Self::Narrow, Self::Given];
}

/// The sweeps of one graph in one order.
#[derive(Clone)]
pub struct Sweeper<G> {
    family: Family,
    order: Order,
    advances: Arc<[Advance]>,
    /// One for each of the ranges that have been asked about.
    engines: Vec<(Ranges, SweepEngine<G>)>,
    most_bytes: usize,
}

impl<G: Purpose> Sweeper<G> {
    /// `None` if the family has no graph, or more than a sweep can keep track of. The given order
    /// is also left out if it is the narrow one, or too wide.
    pub fn new(family: &Family, order: Order, most_bytes: usize) -> Option<Self> {
        // Each quota and measure is a dimension. Rules and pins are left to filling, and a list has a kind of
        // its own.
        let Constraints { clusters: _, categories: _, measures: _, pins, graph, listed: _ } =
            &*family.constraints;
        let has_more =
            !family.tables.rules.is_empty() || !pins.is_empty() || family.sizes.groups.is_some();
        if !matches!(family.kind, Kind::Connected) || has_more {
            return None;
        }
        let narrow = graph.narrow_order.get_or_init(|| order::narrow(graph)).as_ref()?;
        let advances = match order {
            Order::Narrow => Advance::all(graph, narrow.iter().copied()),
            Order::Given if narrow.is_sorted() => return None,
            Order::Given => Advance::all(graph, 0..narrow.len()),
        };
        if advances.iter().any(|advance| advance.width() > order::WIDEST) {
            return None;
        }
        let (family, advances) = (family.clone(), advances.into());
        Some(Self { family, order, advances, engines: Vec::new(), most_bytes })
    }

    #[cfg(test)]
    pub fn in_order(family: &Family, order: &[usize]) -> Option<Self> {
        let sweeper = Self::new(family, Order::Narrow, usize::MAX)?;
        let advances = Advance::all(&family.constraints.graph, order.iter().copied()).into();
        Some(Self { advances, ..sweeper })
    }

    /// The given order gains only from one prefix to the next, so it leaves the empty one alone.
    pub fn suits(&self, labels: &[u32]) -> bool {
        self.order == Order::Narrow || !labels.is_empty()
    }

    fn bytes(&self) -> usize {
        self.engines.iter().map(|(_, engine)| engine.bytes).sum()
    }

    /// Starts afresh if the tables have outgrown `bytes`.
    pub fn keep_under(&mut self, bytes: usize) {
        if self.bytes() > bytes || G::STOPS_AT_FIRST && self.engines.len() > KEPT_RANGES {
            self.engines.clear();
        }
    }

    fn engine(&mut self, ranges: &Ranges) -> &mut SweepEngine<G> {
        let (bytes, engines) = (self.bytes(), &mut self.engines);
        let place = engines.iter().position(|(other, _)| other == ranges).unwrap_or_else(|| {
            let states = States::new(&self.family, Arc::clone(&self.advances), ranges);
            engines.push((ranges.clone(), SweepEngine::new(states, 0)));
            engines.len() - 1
        });
        let engine = &mut engines[place].1;
        engine.most_bytes = self.most_bytes.saturating_sub(bytes - engine.bytes);
        engine
    }

    fn partition(&self, blocks: &[usize]) -> Partition {
        self.family.partition(blocks.iter().map(|&block| block as u32).collect(), blocks.len())
    }
}

impl Sweeper<Any> {
    pub fn find(&mut self, labels: &[u32], ranges: &Ranges, work: &mut Work) -> Outcome<Partition> {
        self.keep_under(self.most_bytes);
        let mut blocks = vec![0; self.family.elements()];
        let has_one = self.engine(ranges).find(labels, &mut blocks, work)?;
        Ok(if has_one { Verdict::Found(self.partition(&blocks)) } else { Verdict::Impossible })
    }
}

impl Sweeper<All> {
    pub fn count(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<BigUint, NotDone> {
        self.engine(ranges).count(labels, work)
    }

    /// One of the `total` partitions within `ranges`, which must have just been counted.
    pub fn draw(&mut self, ranges: &Ranges, total: &BigUint, random: &mut Random) -> Partition {
        let mut blocks = vec![0; self.family.elements()];
        self.engine(ranges).draw(total, random, &mut blocks);
        self.partition(&blocks)
    }

    /// For the partitions within `ranges`.
    pub fn pairs(
        &mut self,
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<PairAmounts<BigUint>, NotDone> {
        let n = self.family.elements();
        let mut counts = Vec::from_iter((0..n).map(|element| vec![BigUint::ZERO; element]));
        self.count(&[], ranges, work)?;
        self.engine(ranges).add_pairs(&mut counts, work)?;
        PairAmounts::by_key(n, |pair| pair, |[a, b]| Ok(std::mem::take(&mut counts[b][a])))
    }

    /// Whether the count of the whole family would plainly outgrow the memory.
    pub fn is_too_wide(&mut self, ranges: &Ranges) -> bool {
        self.engine(ranges).bytes_to_come() > self.most_bytes as f64
    }
}
