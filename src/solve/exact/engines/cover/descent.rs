//! Finds in the trie the blocks that can come next in a cover.
//!
//! As in filling, the open blocks are closed in turn, and then a block is made around the first
//! item left.

use std::sync::Arc;

use super::problem::{BlockEdge, CoverProblem, EdgeBatch, NEVER, Uncovered};
use super::trie::{Trie, TrieNode, mark};
use crate::solve::exact::shared::masks::Masks;
use crate::solve::exact::shared::set::Set;
use crate::solve::exact::shared::slots::Slots;

/// The steps of looking at a node of the trie.
const NODE_STEPS: u64 = 4;

#[derive(Clone)]
pub struct TrieSource {
    trie: Arc<Trie>,
    /// For each open block: the places of its items' profiles, ascending.
    held: Vec<Vec<u16>>,
}

impl TrieSource {
    pub fn new(trie: Trie) -> Self {
        Self { trie: Arc::new(trie), held: Vec::new() }
    }

    pub fn start<const W: usize>(&mut self, problem: &CoverProblem<W>, state: &mut Uncovered<W>) {
        let place = |item: usize| self.trie.place_of[problem.masks.items.profile[item].start];
        self.held =
            problem.open.iter().map(|block| block.items.iter().map(place).collect()).collect();
        self.held.iter_mut().for_each(|held| held.sort_unstable());
        state.items = state.items - problem.placed;
    }

    /// The place of the first profile that is left, and its first item.
    pub fn pivot<const W: usize>(&self, masks: &Masks<W>, items: Set<W>) -> (u16, usize) {
        let mut profiles = (0..).zip(&self.trie.order);
        profiles
            .find_map(|(place, &first)| Some((place, (items & masks.profile[first]).first()?)))
            .expect("some item is left")
    }

    /// `room` is the most reduced cost that a block may have. So is the batch's `passed_over`.
    pub fn push_edges<const W: usize>(
        &self,
        problem: &mut CoverProblem<W>,
        state: Uncovered<W>,
        room: i128,
        edges: &mut Vec<BlockEdge<W>>,
    ) -> EdgeBatch {
        let (mut next, mut pivot, closes) = (state, [0], state.open.checked_sub(1));
        // The fullest have the fewest ways, and so fail soonest.
        let held: &[u16] = match closes {
            Some(open) => {
                next.open = open;
                &self.held[open as usize]
            }
            None => {
                let item;
                (pivot[0], item) = self.pivot(&problem.masks, state.items);
                next.items.remove(item);
                &pivot
            }
        };
        let mut descent = Descent {
            trie: &self.trie,
            class: closes.map(|open| problem.class_of(&problem.open[open as usize])),
            closes,
            masks: &problem.masks,
            slots: &mut problem.slots,
            edges,
            room,
            passed_over: NEVER,
            nodes: 0,
        };
        descent.visit(&self.trie.nodes[0], next, held, marks_of(held), 0);
        let steps = (NODE_STEPS + W as u64 / 2) * descent.nodes;
        EdgeBatch { passed_over: descent.passed_over, rest: None, steps }
    }
}

fn marks_of(places: &[u16]) -> u64 {
    places.iter().fold(0, |marks, &place| marks | mark(place))
}

/// One way down the trie, to the blocks that have all that is held and otherwise only what is left.
struct Descent<'a, const W: usize> {
    trie: &'a Trie,
    masks: &'a Masks<W>,
    slots: &'a mut Slots,
    edges: &'a mut Vec<BlockEdge<W>>,
    /// The place and the class of the block, if it is an open one.
    closes: Option<u16>,
    class: Option<usize>,
    /// The most reduced cost that a block may have, and the least of those that had more.
    room: i128,
    passed_over: i128,
    nodes: u64,
}

impl<const W: usize> Descent<'_, W> {
    /// `marks` are those of `held`, and `size` is that of the block so far.
    fn visit(&mut self, node: &TrieNode, next: Uncovered<W>, held: &[u16], marks: u64, size: u64) {
        let trie = self.trie;
        if held.is_empty() {
            for end in node.ends.clone() {
                self.end(end, next, size);
            }
        }
        for child in &trie.nodes[node.children.start as usize..node.children.end as usize] {
            self.nodes += 1;
            if marks & !child.marks != 0 || held.first().is_some_and(|&place| place < child.place) {
                continue;
            }
            let (first, is_held) =
                (trie.order[child.place as usize], held.first() == Some(&child.place));
            let mut next = next;
            if !is_held {
                let Some(item) = (next.items & self.masks.profile[first]).first() else {
                    continue;
                };
                next.items.remove(item);
            }
            if child.least_cost > self.room {
                self.passed_over = self.passed_over.min(child.least_cost);
                break;
            }
            let held = &held[usize::from(is_held)..];
            let marks = if is_held { marks_of(held) } else { marks };
            self.visit(child, next, held, marks, size + self.masks.items.amounts(first)[0]);
        }
    }

    fn end(&mut self, number: u32, next: Uncovered<W>, size: u64) {
        let end = &self.trie.ends[number as usize];
        if self.class.is_some_and(|class| class != end.class as usize) {
            return;
        }
        if end.reduced_cost > self.room {
            self.passed_over = self.passed_over.min(end.reduced_cost);
            return;
        }
        let elements = u64::from(next.elements) - size;
        if let Some(stage) = self.slots.after(next.stage, end.class as usize, size)
            && self.slots.at(stage).elements.contains(elements)
        {
            self.edges.push(BlockEdge {
                next: Uncovered { stage, elements: elements as u16, ..next },
                loss: end.loss,
                block: end.block,
                class: end.class as u16,
                closes: self.closes,
            });
        }
    }
}
