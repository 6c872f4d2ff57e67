//! The search over blocks, which counts the completions of a prefix or stops at the first.

use std::marker::PhantomData;
use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::level::{Filling, Level};
use super::task::{Remainder, Unfilled};
use crate::enumerate::Partition;
use crate::problem::{Constraints, Family, Ranges};
use crate::solve::exact::shared::goal::{All, Any, Purpose};
use crate::solve::exact::shared::masks::Masks;
use crate::solve::exact::shared::set::Set;
use crate::solve::exact::shared::slots::{Slots, Stage};
use crate::solve::exact::shared::tally::{CountRef, CountTable, ProductSum};
use crate::support::integers::Binomials;
use crate::support::run::{NotDone, Outcome, Verdict, Work};

/// The steps of a lookup, and more if the table has outgrown the processor's caches.
const LOOKUP_STEPS: u64 = 12;
const FAR_LOOKUP_STEPS: u64 = 50;
const NEAR_BYTES: usize = 2 << 20;
const LOOKUPS_AT_A_TIME: usize = 32;
/// The steps of starting a block and storing its count, for each dimension.
const STATE_STEPS: u64 = 50;
/// The steps, for each element of a prefix, of telling which of its blocks are connected and can
/// grow.
const GRAPH_STEPS: u64 = 40;
/// Under a mean, the steps of starting a block for each size and dimension.
pub const SIZE_STEPS: u64 = 8;
/// The steps of a product of large numbers.
const PRODUCT_STEPS: u64 = 100;

/// A rest, and a number that stands for the ranges and the blocks that are still open.
pub type CountKey<const W: usize> = (Set<W>, Stage, u32);

#[derive(Clone)]
pub struct FillEngine<G, const W: usize> {
    goal: PhantomData<G>,
    pub family: Family,
    pub masks: Arc<Masks<W>>,
    pub slots: Slots,
    pub task: Remainder<W>,
    /// The blocks being filled, and spare ones for their memory.
    pub levels: Vec<Level<W>>,
    /// The states with no block open, which hold for any prefix, and all those of the empty prefix,
    /// which draws need. Clones that only draw share them.
    known: Arc<CountTable<CountKey<W>>>,
    /// The states with open blocks, for the present prefix.
    known_while_open: CountTable<CountKey<W>>,
    /// The ranges that have been asked about, and the number of the present ones. Each has a
    /// further number for each group that pins can leave open in the empty prefix.
    numbers: FxHashMap<Ranges, u32>,
    number: u32,
    is_prefix_empty: bool,
    binomials: Binomials,
    /// The prices, by item, that have last refuted a prefix.
    pub proofs: Vec<Vec<i64>>,
    pub most_bytes: usize,
}

impl<const W: usize> FillEngine<All, W> {
    pub fn count(
        &mut self,
        labels: &[u32],
        ranges: &Ranges,
        work: &mut Work,
    ) -> Result<BigUint, NotDone> {
        if self.set_task(labels, ranges) {
            self.search(work)?;
            return Ok(self.count_of(0, self.task.rest).expect("the search has stored it").value());
        }
        Ok(BigUint::ZERO)
    }
}

impl<const W: usize> FillEngine<Any, W> {
    pub fn find(&mut self, labels: &[u32], ranges: &Ranges, work: &mut Work) -> Outcome<Partition> {
        let of_graph = if self.masks.has_graph() { GRAPH_STEPS } else { 0 };
        work.spend(labels.len() as u64 * ((self.task.ranges.len() + W) as u64 + of_graph))?;
        if !self.set_task(labels, ranges) {
            return Ok(Verdict::Impossible);
        }
        let depth = self.search(work)?;
        Ok(Verdict::of_whole_search(depth)
            .map(|depth| self.completion(labels, self.blocks_of(depth))))
    }

    /// Takes the block of each item that the prefix has not placed.
    pub fn completion(&self, labels: &[u32], mut blocks: Vec<usize>) -> Partition {
        for (item, label) in self.masks.items.placed(labels) {
            blocks[item] = label;
        }
        self.family.partition_of_items(&blocks)
    }
}

impl<G: Purpose, const W: usize> FillEngine<G, W> {
    pub fn new(family: &Family, most_bytes: usize) -> Self {
        // The masks keep rivals apart and say which items each class may have. Each measure is a
        // dimension. A block grows only along the graph, and is looked up in the list.
        let Constraints { clusters: _, categories: _, measures: _, pins: _, graph: _, listed: _ } =
            &*family.constraints;
        let slots = Slots::new(family);
        Self {
            goal: PhantomData,
            family: family.clone(),
            masks: Arc::new(Masks::new(family, &slots.classes)),
            slots,
            task: Remainder::new(family),
            levels: Vec::new(),
            known: Arc::default(),
            known_while_open: CountTable::default(),
            numbers: FxHashMap::from_iter([(family.ranges.clone(), 0)]),
            number: 0,
            is_prefix_empty: true,
            binomials: Binomials::default(),
            proofs: Vec::new(),
            most_bytes,
        }
    }

    /// False if the prefix plainly has no completion.
    pub fn set_task(&mut self, labels: &[u32], ranges: &Ranges) -> bool {
        if *ranges != self.task.by_class {
            let next = (self.numbers.len() * (1 + self.slots.classes.of_groups.len())) as u32;
            self.number = *self.numbers.entry(ranges.clone()).or_insert(next);
        }
        self.is_prefix_empty = labels.is_empty();
        self.known_while_open.clear();
        self.task.set(labels, ranges, &self.masks, &mut self.slots)
    }

    /// By item: its label, if pins fix it or it is in one of the first so many levels.
    pub fn blocks_of(&self, depth: usize) -> Vec<usize> {
        let mut blocks = vec![0; self.masks.items.len()];
        for &(item, group) in &self.masks.fixed {
            blocks[item] = group;
        }
        let mut new_label = self.task.new_labels(&self.slots);
        for (place, level) in self.levels[..depth].iter().enumerate() {
            let filling = level.waiting.last().expect("it leads to the next level");
            let label = match self.task.open.get(place) {
                Some(open) => open.label,
                None => new_label(self.slots.taken(level.rest.stage, filling.rest.stage).0),
            };
            for item in (level.rest.items - filling.rest.items).iter() {
                blocks[item] = label;
            }
        }
        blocks
    }

    /// With [`Any`], returns how many levels hold the completion that it has found.
    ///
    /// This is a recursion over blocks with its frames in `levels`, as there can be thousands.
    fn search(&mut self, work: &mut Work) -> Result<Option<usize>, NotDone> {
        if let Some(count) = self.count_of(0, self.task.rest) {
            return Ok((!count.is_zero()).then_some(0));
        }
        let mut depth = 0;
        self.enter(0, self.task.rest);
        loop {
            let Some(&filling) = self.levels[depth].waiting.last() else {
                if !self.next_fillings(depth, work)? {
                    self.store(depth)?;
                    if depth == 0 {
                        return Ok(None);
                    }
                    // The filling that led here is still waiting, and now finds this count.
                    depth -= 1;
                }
                continue;
            };
            match self.add_completions(depth, filling, work)? {
                Some(true) if G::STOPS_AT_FIRST => return Ok(Some(depth + 1)),
                Some(_) => _ = self.levels[depth].waiting.pop(),
                None => {
                    work.spend(STATE_STEPS * self.task.ranges.len() as u64)?;
                    if G::STOPS_AT_FIRST && depth + 1 >= self.task.open.len() {
                        work.spend(self.masks.steps_to_choose_in(filling.rest.items))?;
                    }
                    depth += 1;
                    self.enter(depth, filling.rest);
                    work.spend(SIZE_STEPS * self.levels[depth].block.wanted_later.len() as u64)?;
                }
            }
        }
    }

    /// Gives a level more fillings to look up. False if it has no more.
    pub fn next_fillings(&mut self, depth: usize, work: &mut Work) -> Result<bool, NotDone> {
        let is_far = self.bytes() > NEAR_BYTES;
        let wanted = if G::STOPS_AT_FIRST { 1 } else { LOOKUPS_AT_A_TIME };
        let Level { rest, amounts, block, waiting, .. } = &mut self.levels[depth];
        let unfinished = amounts[0] + self.task.held_from(depth);
        let last_chance = self.task.open.get(depth).map_or(Set::EMPTY, |open| open.last_chance);
        let own_class = self.task.open.get(depth).map(|open| self.slots.classes.of(open.label));
        let classes = own_class.map_or(0..self.slots.classes.len(), |class| class..class + 1);
        // Only the block itself can tell more ways than fit a word, so it must then stay as it is.
        let mut must_stay = false;
        while waiting.len() < wanted && !must_stay && block.advance(&self.masks, work)? {
            if !(block.left & last_chance).is_empty() {
                continue;
            }
            for class in classes.clone() {
                if (rest.items - block.left - self.masks.of_class[class]).is_empty()
                    && self.task.accepts(&self.masks, class, &block.totals)
                    && let Some(stage) = self.slots.after(rest.stage, class, block.totals[0])
                    && self.slots.may_hold(stage, unfinished - block.totals[0])
                {
                    let places =
                        if own_class.is_some() { 1 } else { self.slots.taken(rest.stage, stage).1 };
                    let ways = block.ways().and_then(|ways| ways.checked_mul(places));
                    waiting.push(Filling { rest: Unfilled { items: block.left, stage }, ways });
                    must_stay |= ways.is_none();
                }
            }
        }
        let waiting = &self.levels[depth].waiting;
        work.spend(
            waiting.len() as u64
                * (W as u64 + if is_far { FAR_LOOKUP_STEPS } else { LOOKUP_STEPS }),
        )?;
        if is_far {
            // Lookups that do not wait for each other fetch their memory side by side.
            let known =
                waiting.iter().filter(|filling| self.count_of(depth + 1, filling.rest).is_some());
            std::hint::black_box(known.count());
        }
        Ok(!waiting.is_empty())
    }

    /// The completions of `rest` with `depth` blocks done, if that is known.
    #[inline(always)]
    pub fn count_of(&self, depth: usize, rest: Unfilled<W>) -> Option<CountRef<'_>> {
        if depth < self.task.open.len() {
            let counts = if self.is_prefix_empty { &self.known } else { &self.known_while_open };
            counts.get(&(rest.items, rest.stage, self.number + 1 + depth as u32))
        } else if rest.items.is_empty() {
            Some(CountRef::Small((self.slots.at(rest.stage).blocks.least == 0).into()))
        } else {
            self.known.get(&(rest.items, rest.stage, self.number))
        }
    }

    /// Adds to a level's sum the completions of a filling. Returns whether there are any, or
    /// `None` if that is not known.
    #[inline]
    pub fn add_completions(
        &mut self,
        depth: usize,
        filling: Filling<W>,
        work: &mut Work,
    ) -> Result<Option<bool>, NotDone> {
        match (filling.ways, self.count_of(depth + 1, filling.rest)) {
            (_, None) => return Ok(None),
            (_, Some(CountRef::Small(0))) => return Ok(Some(false)),
            (Some(ways), Some(CountRef::Small(count))) => {
                self.levels[depth].sum.add(CountRef::Small(ways), CountRef::Small(count))
            }
            _ => self.add_large(depth, filling, work)?,
        }
        Ok(Some(true))
    }

    /// The choices that a filling stands for, while it is among its level's latest.
    pub fn ways_of(
        &mut self,
        depth: usize,
        filling: Filling<W>,
        work: &mut Work,
    ) -> Result<BigUint, NotDone> {
        let Level { rest, block, .. } = &self.levels[depth];
        let mut ways = BigUint::from(filling.ways.unwrap_or(1));
        if filling.ways.is_none() {
            if depth >= self.task.open.len() {
                ways *= self.slots.taken(rest.stage, filling.rest.stage).1;
            }
            for (among, picked) in block.choices(&self.masks) {
                work.spend(PRODUCT_STEPS)?;
                ways *= self.binomials.get(among, picked);
            }
        }
        Ok(ways)
    }

    fn add_large(
        &mut self,
        depth: usize,
        filling: Filling<W>,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        let ways = self.ways_of(depth, filling, work)?;
        work.spend(PRODUCT_STEPS + self.masks.items.len() as u64 * (1 + ways.bits() / 64) / 8)?;
        let mut sum = std::mem::take(&mut self.levels[depth].sum);
        sum.add(
            CountRef::Large(&ways),
            self.count_of(depth + 1, filling.rest).expect("the caller has found it"),
        );
        self.levels[depth].sum = sum;
        Ok(())
    }

    /// Starts the block at `depth`, with what the level before has left.
    pub fn enter(&mut self, depth: usize, rest: Unfilled<W>) {
        if depth == self.levels.len() {
            self.levels.push(Level::new(self.task.ranges.len()));
        }
        let (earlier, later) = self.levels.split_at_mut(depth);
        let level = &mut later[0];
        let first = (self.task.rest, &self.task.amounts);
        let (before, amounts) = earlier.last().map_or(first, |last| (last.rest, &last.amounts));
        level.amounts.copy_from_slice(amounts);
        for item in (before.items - rest.items).iter() {
            for (amount, gone) in level.amounts.iter_mut().zip(self.masks.items.amounts(item)) {
                *amount -= gone;
            }
        }
        level.rest = rest;
        level.waiting.clear();
        level.sum = ProductSum::default();
        level.pivot = match G::STOPS_AT_FIRST {
            _ if depth < self.task.open.len() => None,
            true => self.masks.most_constrained(rest.items),
            // Always the first, so that few different rests arise.
            false => rest.items.first(),
        };
        self.task.start(level, depth, &self.masks, &self.slots);
    }

    /// As [`Self::enter`], whatever the levels before it hold.
    pub fn enter_from_start(&mut self, depth: usize, rest: Unfilled<W>) {
        self.levels.resize(self.levels.len().max(depth), Level::new(self.task.ranges.len()));
        if let Some(before) = self.levels[..depth].last_mut() {
            before.rest = self.task.rest;
            before.amounts.copy_from_slice(&self.task.amounts);
        }
        self.enter(depth, rest);
    }

    fn store(&mut self, depth: usize) -> Result<(), NotDone> {
        if self.insert(depth, self.most_bytes) {
            return Ok(());
        }
        if !G::STOPS_AT_FIRST {
            // A count needs all its states, to draw from.
            self.forget();
            return Err(NotDone::OutOfMemory);
        }
        // To forget failures costs only time. The levels still need the stages, and this one state.
        self.known = Arc::default();
        self.known_while_open.clear();
        if self.insert(depth, usize::MAX) { Ok(()) } else { Err(NotDone::OutOfMemory) }
    }

    /// Puts a level's sum in its table. False if that would take more than `most_bytes` in all.
    fn insert(&mut self, depth: usize, most_bytes: usize) -> bool {
        let Level { rest, sum, .. } = &self.levels[depth];
        let is_open = depth < self.task.open.len();
        let context = self.number + if is_open { 1 + depth as u32 } else { 0 };
        let (counts, other_bytes) = if is_open && !self.is_prefix_empty {
            (&mut self.known_while_open, self.known.bytes())
        } else {
            (Arc::make_mut(&mut self.known), self.known_while_open.bytes())
        };
        let bytes = most_bytes.saturating_sub(other_bytes + self.slots.bytes());
        counts.insert((rest.items, rest.stage, context), sum, bytes)
    }

    pub fn states(&self) -> usize {
        self.known.len() + self.known_while_open.len()
    }

    pub fn most_states(&self) -> usize {
        self.known.most_states(self.most_bytes)
    }

    pub fn bytes(&self) -> usize {
        self.known.bytes() + self.known_while_open.bytes() + self.slots.bytes()
    }

    pub fn forget(&mut self) {
        self.slots.forget();
        self.known = Arc::default();
        self.known_while_open.clear();
    }
}
