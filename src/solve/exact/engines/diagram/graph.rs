//! Makes the diagram. A count has one block for all that differ only in items of one profile, and
//! here each of those gets an edge.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::problem::{Family, Items};
use crate::solve::exact::shared::live::LiveState;
use crate::support::bits;
use crate::support::run::{NotDone, Work};

pub const ROOT: u32 = 0;
pub const END: u32 = 1;

/// The steps of making an edge, and what a node takes while they are made.
const EDGE_STEPS: u64 = 120;
const NODE_BYTES: usize = 16;

#[derive(Clone, Copy)]
pub struct DiagramEdge {
    pub from: u32,
    pub to: u32,
    /// The least element of its block, and the class of groups that it is for.
    pub first: u16,
    pub class: u16,
    /// Where the set of its elements starts among the members.
    start: u32,
}

pub struct Diagram {
    items: Arc<Items>,
    /// Each comes after all that lead to it.
    pub(super) edges: Vec<DiagramEdge>,
    /// Edge after edge: the set of its elements, in so many words.
    members: Vec<u32>,
    words: usize,
    pub(super) nodes: u32,
    most_bytes: usize,
}

/// A state of the count, and just which items are left in it.
type Leftover = (usize, Vec<u32>);

impl Diagram {
    /// With no partition yet.
    pub fn new(family: &Family, most_bytes: usize) -> Self {
        // A whole partition has no next element, and so no edge must have that one.
        let (items, words) = (family.items(), family.elements() / 32 + 1);
        Self { items, edges: Vec::new(), members: Vec::new(), words, nodes: END + 1, most_bytes }
    }

    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    #[inline]
    pub(super) fn has(&self, edge: &DiagramEdge, element: usize) -> bool {
        bits::contains(&self.members, 32 * edge.start as usize + element)
    }

    /// Adds the partitions of one count. It must have none of them yet.
    pub fn add(&mut self, states: &[LiveState], work: &mut Work) -> Result<(), NotDone> {
        let (items, count) = (Arc::clone(&self.items), self.items.len());
        // By the number of items left, so that a node is done after all that lead to it.
        let mut layers = BTreeMap::<usize, FxHashMap<Leftover, u32>>::new();
        if !states.is_empty() {
            layers.entry(count).or_default().insert((0, bits::of(count, 0..count)), ROOT);
        }
        while let Some((left_count, layer)) = layers.pop_last() {
            for ((state, left), from) in layer {
                let pivot = states[state].pivot.map(|pivot| {
                    let mut profile = items.profile[pivot].clone();
                    profile.find(|&item| bits::contains(&left, item)).expect("one is left")
                });
                for block in &states[state].blocks {
                    let layer = layers.entry(left_count - block.items.len()).or_default();
                    let mut visit = |chosen: &[usize]| {
                        let to = if states[block.next].blocks.is_empty() {
                            END
                        } else {
                            let mut rest = left.clone();
                            chosen.iter().for_each(|&item| bits::remove(&mut rest, item));
                            *layer.entry((block.next, rest)).or_insert_with(|| self.new_node())
                        };
                        self.push([from, to], chosen, block.class, work)
                    };
                    let choice = ItemChoice { items: &items, left: &left, pivot };
                    choice.each(&block.items, &mut Vec::new(), &mut visit)?;
                }
            }
        }
        Ok(())
    }

    fn new_node(&mut self) -> u32 {
        self.nodes += 1;
        self.nodes - 1
    }

    fn push(
        &mut self,
        [from, to]: [u32; 2],
        block: &[usize],
        class: usize,
        work: &mut Work,
    ) -> Result<(), NotDone> {
        let (start, elements) = (self.members.len(), self.items.elements_of(block.iter().copied()));
        self.members.resize(start + self.words, 0);
        elements.clone().for_each(|element| bits::insert(&mut self.members[start..], element));
        let first = elements.min().expect("no block is empty") as u16;
        self.edges.push(DiagramEdge { from, to, first, class: class as u16, start: start as u32 });
        let of_nodes = self.nodes as usize * (NODE_BYTES + 4 * self.words);
        if size_of_val(&self.edges[..]) + size_of_val(&self.members[..]) + of_nodes
            > self.most_bytes
        {
            return Err(NotDone::OutOfMemory);
        }
        work.spend(EDGE_STEPS + (block.len() + self.words) as u64)
    }
}

/// The choice of a block's items among those that are `left`.
struct ItemChoice<'a> {
    items: &'a Items,
    left: &'a [u32],
    /// The first that is left of its profile. Every block must have it.
    pivot: Option<usize>,
}

impl ItemChoice<'_> {
    /// Visits each way to add to the `chosen` items one like each of the `wanted`, which ascend.
    fn each(
        &self,
        wanted: &[usize],
        chosen: &mut Vec<usize>,
        visit: &mut impl FnMut(&[usize]) -> Result<(), NotDone>,
    ) -> Result<(), NotDone> {
        let Some((&like, later)) = wanted.split_first() else {
            return visit(chosen);
        };
        let profile = &self.items.profile[like];
        let last = chosen.last().filter(|last| profile.contains(last));
        let options = match (last, self.pivot) {
            (Some(last), _) => last + 1..profile.end,
            (None, Some(pivot)) if profile.contains(&pivot) => pivot..pivot + 1,
            (None, _) => profile.clone(),
        };
        // Enough must be left for the later ones of this profile.
        let is_left = |item: &usize| bits::contains(self.left, *item);
        let more = later.iter().take_while(|item| profile.contains(item)).count();
        let end = profile.clone().rev().filter(is_left).nth(more).map_or(0, |item| item + 1);
        for item in (options.start..options.end.min(end)).filter(is_left) {
            chosen.push(item);
            self.each(later, chosen, visit)?;
            chosen.pop();
        }
        Ok(())
    }
}
