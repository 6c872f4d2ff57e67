//! A table of answers keyed by search state, which knows its own size.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// No larger table may be added to, as a `u32` could not say where a state lies.
const MOST_BYTES: u64 = 15 << 30;

/// The states lie end to end in one list, which halves the memory of an allocation for each.
#[derive(Clone)]
pub struct Memo<V> {
    /// Indexes into `entries`.
    index: HashTable<u32>,
    entries: Vec<MemoEntry<V>>,
    states: Vec<u32>,
    bytes: usize,
}

#[derive(Clone)]
struct MemoEntry<V> {
    /// Where its state lies in `states`.
    start: u32,
    end: u32,
    answer: V,
}

impl<V> MemoEntry<V> {
    fn state<'a>(&self, states: &'a [u32]) -> &'a [u32] {
        &states[self.start as usize..self.end as usize]
    }
}

impl<V> Default for Memo<V> {
    fn default() -> Self {
        Self { index: HashTable::new(), entries: Vec::new(), states: Vec::new(), bytes: 0 }
    }
}

impl<V> Memo<V> {
    pub fn get(&self, state: &[u32]) -> Option<&V> {
        let is_it = |&entry: &u32| self.entries[entry as usize].state(&self.states) == state;
        let entry = self.index.find(FxBuildHasher.hash_one(state), is_it)?;
        Some(&self.entries[*entry as usize].answer)
    }

    /// `state` must be new. `owned` is the heap memory that the answer holds.
    pub fn insert(&mut self, state: &[u32], answer: V, owned: usize) {
        // A slot of the index has five bytes, and about half of the slots are empty.
        const INDEX_BYTES: usize = 10;
        debug_assert!(self.get(state).is_none());
        self.bytes += size_of_val(state) + size_of::<MemoEntry<V>>() + INDEX_BYTES + owned;
        let start = self.states.len() as u32;
        self.states.extend(state);
        self.entries.push(MemoEntry { start, end: self.states.len() as u32, answer });
        let hash =
            |&entry: &u32| FxBuildHasher.hash_one(self.entries[entry as usize].state(&self.states));
        let entry = self.entries.len() as u32 - 1;
        self.index.insert_unique(hash(&entry), entry, hash);
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Whether it has outgrown `bytes`, or what it can hold at all.
    pub fn exceeds(&self, bytes: usize) -> bool {
        self.bytes > bytes || self.bytes as u64 > MOST_BYTES
    }

    pub fn clear(&mut self) {
        self.index.clear();
        self.entries.clear();
        self.states.clear();
        self.bytes = 0;
    }

    /// Starts afresh once the table has outgrown `bytes`.
    pub fn keep_under(&mut self, bytes: usize) {
        if self.exceeds(bytes) {
            self.clear();
        }
    }
}
