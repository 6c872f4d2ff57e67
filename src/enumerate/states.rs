//! The states that the search has met, and where each label leads from them.
//!
//! Two prefixes in one state have the same tails. So once a state's labels have been tried, the
//! search goes through it again by lookups alone, whatever the restrictions are.

use crate::support::memo::Memo;
use crate::support::tuning;

/// States are numbered from 0, in the order in which they are met. All can be completed.
pub type StateId = u32;

#[derive(Clone, Copy, PartialEq)]
pub struct Edge(u32);

impl Edge {
    pub const UNTRIED: Self = Self(u32::MAX);
    /// The label leads to no partition.
    pub const DEAD: Self = Self(u32::MAX - 1);

    pub fn to(state: StateId) -> Self {
        Self(state)
    }

    #[inline]
    pub fn state(self) -> Option<StateId> {
        (self.0 < Self::DEAD.0).then_some(self.0)
    }
}

#[derive(Clone)]
pub struct StateGraph {
    ids: Memo<StateId>,
    /// Where each state's edges start, and then where the last one's end.
    starts: Vec<u32>,
    edges: Vec<Edge>,
    most_bytes: usize,
    /// Packed.
    key: Vec<u32>,
}

impl StateGraph {
    pub fn new(most_bytes: usize) -> Self {
        Self {
            ids: Memo::default(),
            starts: vec![0],
            edges: Vec::new(),
            most_bytes,
            key: Vec::new(),
        }
    }

    pub fn find(&mut self, key: &[u32]) -> Option<StateId> {
        pack(key, &mut self.key);
        self.ids.get(&self.key).copied()
    }

    /// Adds the state that was last not found, with so many labels to try, unless the graph is
    /// full.
    pub fn add(&mut self, labels: usize) -> Option<StateId> {
        // For its start, and for what a listing notes about each state.
        const STATE_BYTES: usize = 36;
        if self.is_full() {
            return None;
        }
        let id = self.starts.len() as StateId - 1;
        let labels = if labels <= tuning::MOST_EDGES { labels } else { 0 };
        self.ids.insert(&self.key, id, STATE_BYTES + labels * size_of::<Edge>());
        self.edges.resize(self.edges.len() + labels, Edge::UNTRIED);
        self.starts.push(self.edges.len() as u32);
        Some(id)
    }

    /// By label. A state with very many labels has none.
    #[inline]
    pub fn edges(&mut self, state: StateId) -> &mut [Edge] {
        let state = state as usize;
        &mut self.edges[self.starts[state] as usize..self.starts[state + 1] as usize]
    }

    /// `None` unless it has edges, and each of them has been tried.
    #[inline]
    pub fn known_edges(&self, state: StateId) -> Option<&[Edge]> {
        let state = state as usize;
        let edges = &self.edges[self.starts[state] as usize..self.starts[state + 1] as usize];
        (!edges.is_empty() && !edges.contains(&Edge::UNTRIED)).then_some(edges)
    }

    pub fn is_full(&self) -> bool {
        self.ids.bytes() >= self.most_bytes
    }

    pub fn clear(&mut self) {
        self.ids.clear();
        self.starts.truncate(1);
        self.edges.clear();
    }
}

/// Keys are mostly small numbers, and four of those fit in a word. Different keys stay different.
fn pack(key: &[u32], packed: &mut Vec<u32>) {
    packed.clear();
    // The words at both ends count elements, and so are often large.
    let (first, rest) = key.split_at(1);
    let (middle, last) = rest.split_at(rest.len().saturating_sub(1) / 4 * 4);
    let is_small = middle.iter().fold(0, |all, word| all | word) <= 0xff;
    packed.extend([(key.len() as u32) << 1 | u32::from(is_small), first[0]]);
    if is_small {
        let (front, back) = middle.split_at(middle.len() / 2);
        let ((a, b), (c, d)) = (front.split_at(front.len() / 2), back.split_at(back.len() / 2));
        packed.extend((0..a.len()).map(|i| a[i] | b[i] << 8 | c[i] << 16 | d[i] << 24));
    } else {
        packed.extend(middle);
    }
    packed.extend(last);
}
