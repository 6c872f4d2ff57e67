//! A table of answers keyed by search state, which knows its own size.

use rustc_hash::FxHashMap;

#[derive(Clone)]
pub struct Memo<V> {
    answers: FxHashMap<Box<[u32]>, V>,
    bytes: usize,
}

impl<V> Default for Memo<V> {
    fn default() -> Self {
        Self { answers: FxHashMap::default(), bytes: 0 }
    }
}

impl<V> Memo<V> {
    pub fn get(&self, state: &[u32]) -> Option<&V> {
        self.answers.get(state)
    }

    /// `owned` is the heap memory that the answer holds.
    pub fn insert(&mut self, state: Box<[u32]>, answer: V, owned: usize) {
        // A hash slot is half empty on average, and an allocation has a header.
        const OVERHEAD: usize = 2 * 16 + 16;
        self.bytes += 4 * state.len() + 2 * size_of::<V>() + OVERHEAD + owned;
        self.answers.insert(state, answer);
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    pub fn clear(&mut self) {
        self.answers.clear();
        self.bytes = 0;
    }

    /// Starts afresh once the table has outgrown `bytes`.
    pub fn keep_under(&mut self, bytes: usize) {
        if self.bytes > bytes {
            self.clear();
        }
    }
}
