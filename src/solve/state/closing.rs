//! Which blocks of a prefix can take no more, where blocks are connected or noncrossing.

use std::sync::Arc;

use super::frontier::{Advance, Frontier};
use crate::enumerate::BlockSizes;
use crate::problem::{Constraint, Family};

#[derive(Clone)]
pub enum Closing {
    Connected(Pieces),
    /// To join a block closes each one that has begun since.
    Noncrossing,
}

#[derive(Clone)]
pub struct Pieces {
    advances: Arc<[Advance]>,
    /// By length of the prefix, with spare ones after it for their memory.
    frontiers: Vec<Frontier>,
    /// The length at which some block fell apart for good.
    broken_at: Option<usize>,
    /// A cluster takes its places in a block before all its members have come.
    has_clusters: bool,
}

impl Closing {
    pub fn new(family: &Family) -> Option<Self> {
        let graph = &family.constraints.graph;
        let pieces = || Pieces {
            advances: Advance::all(graph, 0..family.elements()).into(),
            frontiers: vec![Frontier::default(); family.elements() + 1],
            broken_at: None,
            has_clusters: !family.tables.rules.is_empty(),
        };
        if !graph.is_empty() {
            Some(Self::Connected(pieces()))
        } else if family.is_noncrossing {
            Some(Self::Noncrossing)
        } else {
            None
        }
    }

    /// `element` has just been put in `block`.
    pub fn add(&mut self, element: usize, block: usize, sizes: &mut BlockSizes) {
        let is_full = sizes.room(block) == 0;
        match self {
            Self::Noncrossing => {
                let later = block + usize::from(!is_full)..sizes.open();
                later.for_each(|block| sizes.close(block, element));
            }
            Self::Connected(Pieces { broken_at: Some(_), .. }) => {}
            Self::Connected(Pieces { advances, frontiers, broken_at, has_clusters }) => {
                let (before, after) = frontiers.split_at_mut(element + 1);
                let (before, is_full) = (&before[element].places, is_full && !*has_clusters);
                if !sizes.is_closed(block)
                    && advances[element].take(before, block as u16, is_full, &mut after[0])
                {
                    after[0].closed.iter().for_each(|&block| sizes.close(block.into(), element));
                } else {
                    *broken_at = Some(element);
                }
            }
        }
    }

    /// `element`, which is the last, is about to be taken back.
    pub fn remove(&mut self, element: usize, sizes: &mut BlockSizes) {
        sizes.reopen(element);
        if let Self::Connected(pieces) = self {
            pieces.broken_at.take_if(|length| *length == element);
        }
    }

    pub fn is_broken(&self) -> bool {
        matches!(self, Self::Connected(Pieces { broken_at: Some(_), .. }))
    }

    /// Adds what the sizes do not tell about a prefix of this length.
    pub fn state(&self, length: usize, state: &mut Vec<u32>) {
        if let Self::Connected(pieces) = self {
            for place in &pieces.frontiers[length].places {
                state.extend([place.block.wrapping_add(1), place.piece].map(u32::from));
            }
        }
    }
}
