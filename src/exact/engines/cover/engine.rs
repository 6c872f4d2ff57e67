//! Completes a prefix from the surviving blocks, within a budget of loss.
//!
//! As in filling, the open blocks are closed in turn, and then a block is made around the first
//! item left. What remains depends on how many items of each profile are left, and on the budget.

use std::sync::Arc;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::descent::{Descent, Edge, State};
use super::trie::{Trie, mark};
use crate::exact::shared::masks::Masks;
use crate::exact::shared::set::Set;
use crate::exact::shared::slots::{Slot, Slots, Stage};
use crate::family::{Family, Partition, PricedBlock};
use crate::schedule::{NotDone, Outcome, Verdict, Work};
use crate::support::integers::Binomials;
use crate::support::random::Random;

/// The loss of what cannot be completed.
const NEVER: i128 = 1 << 112;
/// The steps of looking at a node of the trie, of following a block, and of counting one.
const NODE_STEPS: u64 = 4;
const EDGE_STEPS: u64 = 40;
const COUNT_STEPS: u64 = 120;
/// The steps of putting one item of one block into the trie.
const TRIE_STEPS: u64 = 60;

#[derive(Clone, Default)]
struct Known<const W: usize> {
    /// A lower bound on the least loss, and the least that has been reached.
    losses: FxHashMap<State<W>, [i128; 2]>,
    /// By budget.
    counts: FxHashMap<(State<W>, i128), BigUint>,
}

#[derive(Clone)]
pub struct Cover<const W: usize> {
    family: Family,
    masks: Arc<Masks<W>>,
    trie: Arc<Trie>,
    slots: Slots,
    first_stage: Stage,
    /// The slots of the first stage, with the least loss of a block in each.
    least_losses: Vec<(Slot, i128)>,
    /// By stage: the least loss that its slots allow.
    floors: Vec<i128>,
    /// The class of each open block, and the places of its items' profiles.
    open: Vec<(usize, Vec<u16>)>,
    /// For the states without open blocks, which hold for any prefix, and for the others.
    known: [Known<W>; 2],
    /// The edges of each state on the way down.
    edges: Vec<Edge<W>>,
    binomials: Binomials,
    /// By block: whether it has been counted in some completion.
    is_used: Vec<bool>,
    most_bytes: usize,
    /// Its tables only save time, so it can start them afresh. It then never gives up, but can take
    /// very long.
    pub forgets_when_full: bool,
}

impl<const W: usize> Cover<W> {
    pub fn new(family: &Family, blocks: &[PricedBlock], most_bytes: usize) -> Self {
        let mut slots = Slots::new(family);
        let masks = Masks::new(family, &slots.classes);
        let mut first_stage = slots.first_within(&family.ranges);
        if blocks.iter().any(|block| block.loss < 0) {
            first_stage = slots.with_at_most(first_stage, family.bounds.most);
        }
        let mut least_losses =
            Vec::from_iter(slots.at(first_stage).slots.iter().map(|&slot| (slot, NEVER)));
        let slot_of = Vec::from_iter(blocks.iter().map(|block| {
            let size =
                block.profiles.iter().map(|&first| masks.items.amounts(first as usize)[0]).sum();
            let slot = least_losses
                .iter()
                .position(|(slot, _)| slot.class == block.class && slot.sizes.contains(size))?;
            least_losses[slot].1 = least_losses[slot].1.min(block.loss);
            Some(slot)
        }));
        let reduced_costs = blocks
            .iter()
            .zip(slot_of)
            .map(|(block, slot)| Some(block.loss - least_losses[slot?].1));
        let trie = Trie::new(
            blocks,
            &Vec::from_iter(reduced_costs),
            masks.profiles_in(masks.all).collect(),
            masks.items.len(),
        );
        Self {
            family: family.clone(),
            masks: Arc::new(masks),
            trie: Arc::new(trie),
            slots,
            first_stage,
            least_losses,
            floors: Vec::new(),
            open: Vec::new(),
            known: Default::default(),
            edges: Vec::new(),
            binomials: Binomials::default(),
            is_used: vec![false; blocks.len()],
            most_bytes,
            forgets_when_full: false,
        }
    }

    pub fn setup_steps(family: &Family, blocks: &[PricedBlock]) -> u64 {
        let items: usize = blocks.iter().map(|block| block.profiles.len()).sum();
        Masks::<W>::setup_steps(family) + TRIE_STEPS * items as u64
    }

    pub fn can_complete(
        &mut self,
        labels: &[u32],
        budget: i128,
        work: &mut Work,
    ) -> Result<bool, NotDone> {
        let start = self.start(labels, work)?;
        Ok(self.reach(start, budget, work)? <= budget)
    }

    pub fn completions(
        &mut self,
        labels: &[u32],
        budget: i128,
        work: &mut Work,
    ) -> Result<BigUint, NotDone> {
        let start = self.start(labels, work)?;
        self.count(start, budget, work)
    }

    /// By block: whether some partition within the budget has it.
    pub fn blocks_in_use(&mut self, budget: i128, work: &mut Work) -> Result<&[bool], NotDone> {
        self.completions(&[], budget, work)?;
        Ok(&self.is_used)
    }

    /// Some partition within the budget, with its loss.
    pub fn any_within(&mut self, budget: i128, work: &mut Work) -> Outcome<(Partition, i128)> {
        if !self.can_complete(&[], budget, work)? {
            return Ok(Verdict::Impossible);
        }
        let is_it = |cover: &mut Self, _, edge: Edge<W>, left, work: &mut Work| {
            Ok(cover.reach(edge.next, left, work)? <= left)
        };
        let (blocks, loss) = self.walk(budget, work, is_it)?;
        Ok(Verdict::Found((self.family.partition_of_items(&blocks), loss)))
    }

    pub fn draw(&mut self, budget: i128, random: &mut Random) -> Partition {
        // It has all been counted, so nothing need be added to the tables but bounds.
        self.most_bytes = usize::MAX;
        let mut ticket = None;
        let is_it = |cover: &mut Self,
                     (from, had): (State<W>, i128),
                     edge: Edge<W>,
                     left,
                     work: &mut Work| {
            let mut number = match ticket.take() {
                Some(number) => number,
                None => random.below_any(&cover.count(from, had, work)?),
            };
            let share = cover.count(edge.next, left, work)? * cover.ways(from, edge.next);
            if number >= share {
                number -= share;
                ticket = Some(number);
            }
            Ok(ticket.is_none())
        };
        let (mut blocks, _) =
            self.walk(budget, &mut Work::unlimited(), is_it).expect("the work has no limit");
        // Each block stood for every choice among the items of a profile.
        for first in self.masks.profiles_in(self.masks.all) {
            random.shuffle(&mut blocks[self.masks.items.profile[first].clone()]);
        }
        self.family.partition_of_items(&blocks)
    }

    /// From the empty prefix, takes at each state the first block that `is_it`. Returns the block
    /// of each item, and the loss.
    fn walk(
        &mut self,
        budget: i128,
        work: &mut Work,
        mut is_it: impl FnMut(
            &mut Self,
            (State<W>, i128),
            Edge<W>,
            i128,
            &mut Work,
        ) -> Result<bool, NotDone>,
    ) -> Result<(Vec<usize>, i128), NotDone> {
        let (mut state, mut left) = (self.start(&[], work)?, budget);
        let (mut groups, mut unnamed) = (self.slots.classes.groups(), 0..);
        let mut blocks = vec![0; self.masks.items.len()];
        while !state.items.is_empty() {
            self.edges.clear();
            self.push_edges(state, left, work)?;
            for place in 0.. {
                let (edge, end) =
                    (self.edges[place], self.trie.ends[self.edges[place].end as usize]);
                if is_it(self, (state, left), edge, left - end.loss, work)? {
                    let label = groups[end.class as usize]
                        .pop()
                        .or_else(|| unnamed.next())
                        .expect("the range has no end");
                    (state.items - edge.next.items).iter().for_each(|item| blocks[item] = label);
                    (state, left) = (edge.next, left - end.loss);
                    break;
                }
            }
        }
        Ok((blocks, budget - left))
    }

    /// Opens the blocks of a prefix that keeps its clusters whole.
    fn start(&mut self, labels: &[u32], work: &mut Work) -> Result<State<W>, NotDone> {
        work.spend(EDGE_STEPS + 10 * labels.len() as u64)?;
        if !labels.is_empty() && self.bytes() > self.most_bytes / 8 {
            self.known[0] = Known::default();
        }
        self.known[1] = Known::default();
        self.edges.clear();
        self.open.clear();
        let mut items = self.masks.all;
        for (item, label) in self.masks.items.placed(labels) {
            while self.open.len() <= label {
                self.open.push((self.slots.classes.of(self.open.len()), Vec::new()));
            }
            self.open[label].1.push(self.trie.place_of[self.masks.items.profile[item].start]);
            items.remove(item);
        }
        self.open.retain(|(_, held)| !held.is_empty());
        self.open.iter_mut().for_each(|(_, held)| held.sort_unstable());
        // The fullest have the fewest ways, and so fail soonest.
        self.open.sort_by_key(|(_, held)| held.len());
        let (open, elements) = (self.open.len() as u16, self.family.elements() as u16);
        Ok(State { items, stage: self.first_stage, open, elements })
    }

    /// The loss of some completion that is within the budget, or else a lower bound that is not.
    fn reach(&mut self, state: State<W>, budget: i128, work: &mut Work) -> Result<i128, NotDone> {
        if state.elements == 0 {
            return Ok(0);
        }
        let table = usize::from(state.open > 0);
        let known = self.known[table].losses.get(&state).copied();
        let [lower, upper] = known.unwrap_or_else(|| [self.floor(state.stage), NEVER]);
        if upper <= budget {
            return Ok(upper);
        } else if lower > budget {
            return Ok(lower);
        }
        let first = self.edges.len();
        let mut least = self.push_edges(state, budget, work)?;
        for place in first..self.edges.len() {
            let Edge { next, end } = self.edges[place];
            let loss = self.trie.ends[end as usize].loss;
            least = least.min(loss + self.reach(next, budget - loss, work)?);
            if least <= budget {
                break;
            }
        }
        self.edges.truncate(first);
        self.known[table]
            .losses
            .insert(state, if least <= budget { [lower, least] } else { [least, upper] });
        if self.bytes() > self.most_bytes {
            if !self.forgets_when_full {
                return Err(NotDone::OutOfMemory);
            }
            self.known = Default::default();
        }
        Ok(least)
    }

    fn count(
        &mut self,
        state: State<W>,
        budget: i128,
        work: &mut Work,
    ) -> Result<BigUint, NotDone> {
        let table = usize::from(state.open > 0);
        if self.reach(state, budget, work)? > budget {
            return Ok(BigUint::ZERO);
        } else if state.elements == 0 {
            return Ok(1u32.into());
        } else if let Some(count) = self.known[table].counts.get(&(state, budget)) {
            return Ok(count.clone());
        }
        let (first, mut count) = (self.edges.len(), BigUint::ZERO);
        self.push_edges(state, budget, work)?;
        for place in first..self.edges.len() {
            let (next, end) =
                (self.edges[place].next, self.trie.ends[self.edges[place].end as usize]);
            let completions = self.count(next, budget - end.loss, work)?;
            if completions != BigUint::ZERO {
                work.spend(COUNT_STEPS)?;
                self.is_used[end.block as usize] = true;
                count += completions * self.ways(state, next);
            }
        }
        self.edges.truncate(first);
        self.known[table].counts.insert((state, budget), count.clone());
        if self.bytes() > self.most_bytes { Err(NotDone::OutOfMemory) } else { Ok(count) }
    }

    /// The choices of items, and of a named group, that the block between two states stands for.
    fn ways(&mut self, from: State<W>, to: State<W>) -> BigUint {
        let (mut among, mut ways) = (from.items, BigUint::from(1u32));
        if from.open == 0 {
            among.remove(self.pivot(from.items).1);
            ways *= self.slots.taken(from.stage, to.stage).1;
        }
        let taken = among - to.items;
        for first in self.masks.profiles_in(taken) {
            let profile = self.masks.profile[first];
            if !(to.items & profile).is_empty() {
                ways *= self.binomials.get((among & profile).len(), (taken & profile).len());
            }
        }
        ways
    }

    /// The place of the first profile that is left, and its first item.
    fn pivot(&self, items: Set<W>) -> (u16, usize) {
        let mut profiles = (0..).zip(&self.trie.order);
        profiles
            .find_map(|(place, &first)| Some((place, (items & self.masks.profile[first]).first()?)))
            .expect("some item is left")
    }

    fn floor(&mut self, stage: Stage) -> i128 {
        while self.floors.len() <= stage as usize {
            let of_slot = |slot: &Slot| {
                let first = self
                    .least_losses
                    .iter()
                    .find(|(first, _)| (first.class, first.sizes) == (slot.class, slot.sizes));
                let loss = first.map_or(0, |(_, loss)| *loss);
                loss * i128::from(if loss < 0 {
                    slot.blocks.most.min(u16::MAX.into())
                } else {
                    slot.blocks.least
                })
            };
            self.floors.push(
                self.slots
                    .at(self.floors.len() as Stage)
                    .slots
                    .iter()
                    .map(of_slot)
                    .sum::<i128>()
                    .min(NEVER),
            );
        }
        self.floors[stage as usize]
    }

    /// Pushes the blocks that can come next. Returns a lower bound on the loss by way of any other.
    fn push_edges(
        &mut self,
        state: State<W>,
        budget: i128,
        work: &mut Work,
    ) -> Result<i128, NotDone> {
        let (floor, first) = (self.floor(state.stage), self.edges.len());
        let (mut next, pivot);
        let (class, held): (_, &[u16]) = match state.open.checked_sub(1) {
            Some(open) => {
                next = State { open, ..state };
                (Some(self.open[open as usize].0), &self.open[open as usize].1)
            }
            None => {
                let (place, item) = self.pivot(state.items);
                (next, pivot) = (state, [place]);
                next.items.remove(item);
                (None, &pivot)
            }
        };
        let Self { trie, masks, slots, edges, .. } = self;
        let mut descent = Descent {
            trie,
            masks,
            slots,
            edges,
            class,
            room: budget - floor,
            passed_over: NEVER,
            nodes: 0,
        };
        descent.visit(
            &trie.nodes[0],
            next,
            held,
            held.iter().fold(0, |marks, &place| marks | mark(place)),
            0,
        );
        let (passed_over, nodes) = (descent.passed_over, descent.nodes);
        work.spend(
            (NODE_STEPS + W as u64 / 2) * nodes
                + (EDGE_STEPS + W as u64) * (1 + self.edges.len() - first) as u64,
        )?;
        Ok(floor + passed_over)
    }

    /// A table doubles as it grows, and holds its old slots while it does.
    fn bytes(&self) -> usize {
        let of_table = |known: &Known<W>| {
            (known.losses.len() + 2 * known.counts.len()) * size_of::<(State<W>, [i128; 2])>()
        };
        3 * (of_table(&self.known[0]) + of_table(&self.known[1])) + self.slots.bytes()
    }
}
