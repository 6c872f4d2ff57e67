//! The paths of a diagram that agree with a prefix.

use std::ops::Range;
use std::sync::Arc;

use super::graph::{Diagram, DiagramEdge, END, ROOT};
use crate::enumerate::Classes;
use crate::problem::{Constraints, Family};

#[derive(Clone)]
pub struct Paths {
    diagram: Arc<Diagram>,
    classes: Classes,
    constraints: Arc<Constraints>,
    labels: Vec<u32>,
    /// One for each length of the prefix, from 0. Their ranges are of the next two.
    levels: Vec<Depth>,
    edges: Vec<DiagramEdge>,
    options: Vec<u32>,
    /// By label: the first element of that block.
    firsts: Vec<Option<u16>>,
    /// By node: the last pass that has reached it.
    reached: Vec<u64>,
    pass: u64,
}

#[derive(Clone)]
struct Depth {
    /// The edges that lie on some path which agrees with the prefix.
    edges: Range<usize>,
    /// The labels that those give the next element.
    options: Range<usize>,
    /// The blocks that have been begun, or all the named groups.
    blocks: usize,
}

impl Paths {
    /// For the empty prefix.
    pub fn new(mut diagram: Diagram, family: &Family) -> Self {
        let mut paths = Self {
            edges: std::mem::take(&mut diagram.edges),
            reached: vec![0; diagram.nodes as usize],
            firsts: vec![None; family.max_blocks() + 1],
            diagram: Arc::new(diagram),
            classes: family.classes(),
            constraints: Arc::clone(&family.constraints),
            labels: Vec::new(),
            levels: Vec::new(),
            options: Vec::new(),
            pass: 0,
        };
        paths.push_level(0..paths.edges.len(), family.group_count().unwrap_or(0));
        paths
    }

    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    pub fn blocks(&self) -> usize {
        self.last().blocks
    }

    /// Whether some partition starts with the prefix.
    pub fn any(&self) -> bool {
        !self.last().edges.is_empty()
    }

    /// The labels that some partition goes on with, in no order.
    #[inline]
    pub fn options(&self) -> &[u32] {
        &self.options[self.last().options.clone()]
    }

    pub fn place(&mut self, label: usize) {
        let Depth { edges, blocks, .. } = self.last().clone();
        let edges =
            if self.options() == [label as u32] { edges } else { self.agreeing(edges, label) };
        self.firsts[label].get_or_insert(self.labels.len() as u16);
        self.labels.push(label as u32);
        self.push_level(edges, blocks.max(label + 1));
    }

    pub fn undo(&mut self) {
        let label = self.labels.pop().expect("only a placement is undone");
        self.firsts[label as usize].take_if(|first| usize::from(*first) == self.labels.len());
        self.levels.pop();
        let Depth { edges, options, .. } = self.last().clone();
        self.edges.truncate(edges.end);
        self.options.truncate(options.end);
    }

    #[inline]
    fn last(&self) -> &Depth {
        self.levels.last().expect("the empty prefix has one")
    }

    fn push_level(&mut self, edges: Range<usize>, blocks: usize) {
        let Self { diagram, classes, labels, firsts, options, .. } = self;
        let (element, start) = (labels.len(), options.len());
        let mut offer = |label: usize| {
            if !options[start..].contains(&(label as u32)) {
                options.push(label as u32);
            }
        };
        for edge in self.edges[edges.clone()].iter().filter(|edge| diagram.has(edge, element)) {
            match labels.get(usize::from(edge.first)) {
                Some(&label) => offer(label as usize),
                None if !classes.has_groups() => offer(blocks),
                None => (0..blocks)
                    .filter(|&group| {
                        firsts[group].is_none() && classes.of(group) == usize::from(edge.class)
                    })
                    .for_each(&mut offer),
            }
        }
        // A group that pins fill by themselves is on no edge.
        if options.len() == start && !edges.is_empty() {
            options.extend(self.constraints.pins.only_group(element).map(|group| group as u32));
        }
        self.levels.push(Depth { edges, options: start..options.len(), blocks });
    }

    /// Copies those of the `edges` that lie on a path which gives the next element this label. One pass
    /// keeps the edges that the root still reaches, and one back keeps those that still reach the end.
    /// Which edges stay cannot be foreseen, so neither pass jumps on that.
    fn agreeing(&mut self, edges: Range<usize>, label: usize) -> Range<usize> {
        let (element, start) = (self.labels.len(), self.edges.len());
        let (first, class) =
            (self.firsts[label].unwrap_or(element as u16), self.classes.of(label) as u16);
        let (forth, back) = (self.pass + 1, self.pass + 2);
        self.pass = back;
        self.edges.extend_from_within(edges);
        let (copies, reached, mut end) = (&mut self.edges[start..], &mut self.reached[..], 0);
        reached[ROOT as usize] = forth;
        for place in 0..copies.len() {
            let edge = copies[place];
            let agrees =
                !self.diagram.has(&edge, element) | (edge.first == first) & (edge.class == class);
            let stays = agrees & (reached[edge.from as usize] == forth);
            reached[edge.to as usize] = reached[edge.to as usize].max(u64::from(stays) * forth);
            copies[end] = edge;
            end += usize::from(stays);
        }
        reached[END as usize] = back;
        let mut kept = end;
        for place in (0..end).rev() {
            let edge = copies[place];
            let stays = reached[edge.to as usize] == back;
            reached[edge.from as usize] = reached[edge.from as usize].max(u64::from(stays) * back);
            copies[kept - 1] = edge;
            kept -= usize::from(stays);
        }
        self.edges.truncate(start + end);
        start + kept..start + end
    }
}
