//! Each block must be connected in a graph on the elements.
//!
//! A block fails by one for each *piece* past the first that it falls into. What matters later of
//! an open block is which of its members still have a neighbour to come, and which of those are
//! joined.

use std::sync::OnceLock;

use smallvec::SmallVec;

use super::{Constraint, blocks_of};
use crate::enumerate::Bounds;
use crate::support::error::{Reason, Result, several};
use crate::support::limits::check_members;

/// The default asks nothing of a block.
#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// By element, ascending.
    pub neighbours: Vec<Vec<usize>>,
    /// An order of the elements in which the graph is quick to sweep, once one has been looked for.
    pub narrow_order: OnceLock<Option<Vec<usize>>>,
}

impl Graph {
    pub fn new(n: usize, edges: &[[usize; 2]]) -> Result<Self> {
        let mut neighbours = vec![Vec::new(); n];
        for &[a, b] in edges {
            check_members("an edge", n, &[a.max(b)])?;
            if a != b {
                neighbours[a].push(b);
                neighbours[b].push(a);
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        Ok(Self { neighbours, narrow_order: OnceLock::new() })
    }

    /// The first member and the size of each piece that these elements fall into.
    pub fn pieces(&self, members: impl Iterator<Item = usize> + Clone) -> Vec<(usize, usize)> {
        let mut is_unseen = SmallVec::<[bool; 256]>::from_elem(false, self.neighbours.len());
        members.clone().for_each(|member| is_unseen[member] = true);
        let (mut pieces, mut pending) = (Vec::new(), SmallVec::<[usize; 32]>::new());
        for first in members {
            if !std::mem::take(&mut is_unseen[first]) {
                continue;
            }
            let mut size = 0;
            pending.push(first);
            while let Some(member) = pending.pop() {
                size += 1;
                for &other in &self.neighbours[member] {
                    if std::mem::take(&mut is_unseen[other]) {
                        pending.push(other);
                    }
                }
            }
            pieces.push((first, size));
        }
        pieces
    }

    pub fn connects(&self, members: impl Iterator<Item = usize> + Clone) -> bool {
        self.is_empty() || self.pieces(members).len() <= 1
    }
}

impl Constraint for Graph {
    fn is_empty(&self) -> bool {
        self.neighbours.is_empty()
    }

    /// Each piece of the whole graph is partitioned by itself.
    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        let pieces = self.pieces(0..self.neighbours.len());
        let (count, most) = (pieces.len(), several(bounds.most, "block"));
        if count > bounds.most {
            return Some(Reason::new(format!(
                "the graph is in {count} pieces, which cannot be connected in at most {most}"
            )));
        }
        let fewest_blocks = |size: usize| size.div_ceil(bounds.largest().max(1));
        let is_unfit = |&&(_, size): &&(usize, usize)| fewest_blocks(size) * bounds.lo > size;
        if let Some(&(first, size)) = pieces.iter().find(is_unfit) {
            let text = match size {
                1 => "@ has no neighbours, and may not be alone".into(),
                _ => {
                    format!("@ is in a piece of the graph of {size}, which these sizes do not fit")
                }
            };
            return Some(Reason::about(&[first], text));
        }
        let needed: usize = pieces.iter().map(|&(_, size)| fewest_blocks(size)).sum();
        (needed > bounds.most).then(|| {
            Reason::new(format!(
                "the graph's {count} pieces need {needed} blocks, and may have {most}"
            ))
        })
    }

    fn hold_in(&self, labels: &[u32], blocks: usize) -> bool {
        let is_connected = |block: &Vec<usize>| self.connects(block.iter().copied());
        self.is_empty() || blocks_of(labels, blocks).iter().all(is_connected)
    }
}
