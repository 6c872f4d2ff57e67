//! Which clusters of ruled elements sit in which blocks.

use std::sync::Arc;

use crate::enumerate::BlockSizes;
use crate::problem::{Family, Rules};
use crate::support::bits;

/// Blocks being filled under rules. A cluster is seated whole: it takes a place for each
/// member at once. Clusters are unseated in reverse order.
#[derive(Clone)]
pub struct Seating {
    pub sizes: BlockSizes,
    pub rules: Arc<Rules>,
    /// The block of each cluster that is or was seated.
    seats: Vec<usize>,
    /// The set of clusters without a seat.
    pending: Vec<u32>,
    /// For block after block, the set of clusters that have a rival there.
    barred: Vec<u32>,
    /// The sets in `barred` as they were before each cluster sat down.
    saved: Vec<u32>,
}

impl Seating {
    pub fn new(family: &Family) -> Self {
        let clusters = family.tables.rules.clusters.len();
        let mut sizes = BlockSizes::new(&family.sizes, family.classes());
        if family.conflict.is_some() {
            sizes.rule_out();
        }
        Self {
            sizes,
            rules: Arc::clone(&family.tables.rules),
            seats: vec![0; clusters],
            pending: bits::of(clusters, 0..clusters),
            barred: Vec::new(),
            saved: Vec::new(),
        }
    }

    /// The clusters without a seat, in seating order.
    pub fn pending(&self) -> impl Iterator<Item = usize> {
        bits::iter(&self.pending)
    }

    /// The block of a cluster, if it is seated.
    pub fn seat_of(&self, cluster: usize) -> Option<usize> {
        (!bits::contains(&self.pending, cluster)).then(|| self.seats[cluster])
    }

    /// Where a cluster sat last, or 0.
    pub fn last_seat(&self, cluster: usize) -> usize {
        self.seats[cluster]
    }

    /// The first block from `from` on that is worth trying for a cluster.
    pub fn candidate(&self, cluster: usize, from: usize) -> Option<usize> {
        let mut block = self.sizes.candidate(from)?;
        while bits::contains(self.barred_from(block), cluster) {
            block = self.sizes.candidate(block + 1)?;
        }
        Some(block)
    }

    pub fn seat(&mut self, cluster: usize, block: usize) {
        let (words, seated) = (self.pending.len(), &self.rules.clusters[cluster]);
        self.barred.resize(self.barred.len().max((block + 1) * words), 0);
        for (word, rivals) in self.barred[block * words..].iter_mut().zip(&seated.rivals) {
            self.saved.push(*word);
            *word |= rivals;
        }
        seated.members.iter().for_each(|_| self.sizes.add(block));
        self.seats[cluster] = block;
        bits::remove(&mut self.pending, cluster);
    }

    pub fn unseat(&mut self, cluster: usize) {
        let (words, block) = (self.pending.len(), self.seats[cluster]);
        let earlier = self.saved.drain(self.saved.len() - words..);
        self.barred[block * words..].iter_mut().zip(earlier).for_each(|(word, was)| *word = was);
        self.rules.clusters[cluster].members.iter().for_each(|_| self.sizes.remove(block));
        bits::insert(&mut self.pending, cluster);
    }

    fn barred_from(&self, block: usize) -> &[u32] {
        static NONE: [u32; crate::support::limits::TABLED_ELEMENTS.div_ceil(32)] = [0; _];
        let words = self.pending.len();
        self.barred.get(block * words..(block + 1) * words).unwrap_or(&NONE[..words])
    }

    /// Writes all that the future depends on: what is left to place, then for each
    /// block its key and the pending clusters that it bars.
    pub fn state(&self, state: &mut Vec<u32>) {
        state.clear();
        state.push(self.sizes.remaining() as u32);
        if self.pending.is_empty() {
            return state.extend(self.sizes.keys());
        }
        state.extend(&self.pending);
        for (block, key) in self.sizes.keys().enumerate() {
            state.push(key);
            // A block that cannot grow bars all alike, whoever sits in it.
            let matters = if self.sizes.may_grow(block) { u32::MAX } else { 0 };
            state.extend(
                self.barred_from(block).iter().zip(&self.pending).map(|(b, p)| b & p & matters),
            );
        }
    }

    /// The state with its blocks sorted: how many futures there are does not depend on
    /// which block is which.
    pub fn unordered_state(&self, state: &mut Vec<u32>) {
        self.state(state);
        let width = 1 + self.pending.len();
        let blocks = &mut state[width..];
        match width {
            1 => blocks.sort_unstable(),
            2 => blocks.as_chunks_mut::<2>().0.sort_unstable(),
            _ => {
                let mut sorted: Vec<&[u32]> = blocks.chunks(width).collect();
                sorted.sort_unstable();
                let sorted = sorted.concat();
                blocks.copy_from_slice(&sorted);
            }
        }
    }
}
