//! Finds in the trie the blocks that can come next in a cover.

use super::trie::{Node, Trie, mark};
use crate::exact::shared::masks::Masks;
use crate::exact::shared::set::Set;
use crate::exact::shared::slots::{Slots, Stage};

/// What is left to cover.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct State<const W: usize> {
    pub items: Set<W>,
    pub stage: Stage,
    /// The blocks of the prefix that are still open. They are closed from the last.
    pub open: u16,
    /// In `items` and in those blocks.
    pub elements: u16,
}

/// A block, and where it leads.
#[derive(Clone, Copy)]
pub struct Edge<const W: usize> {
    pub next: State<W>,
    pub end: u32,
}

/// One way down the trie, to the blocks that have all that is held and otherwise only what is left.
pub struct Descent<'a, const W: usize> {
    pub trie: &'a Trie,
    pub masks: &'a Masks<W>,
    pub slots: &'a mut Slots,
    pub edges: &'a mut Vec<Edge<W>>,
    /// The class of the block, if it is an open one.
    pub class: Option<usize>,
    /// The most reduced cost that a block may have, and the least of those that had more.
    pub room: i128,
    pub passed_over: i128,
    pub nodes: u64,
}

impl<const W: usize> Descent<'_, W> {
    /// `marks` are those of `held`, and `size` is that of the block so far.
    pub fn visit(&mut self, node: &Node, next: State<W>, held: &[u16], marks: u64, size: u64) {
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
            let marks = if is_held {
                held.iter().fold(0, |marks, &place| marks | mark(place))
            } else {
                marks
            };
            self.visit(child, next, held, marks, size + self.masks.items.amounts(first)[0]);
        }
    }

    fn end(&mut self, number: u32, next: State<W>, size: u64) {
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
            self.edges.push(Edge {
                next: State { stage, elements: elements as u16, ..next },
                end: number,
            });
        }
    }
}
