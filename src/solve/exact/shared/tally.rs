//! Counts that mostly fit a machine word, and a table of them by search state.

use std::hash::Hash;

use num_bigint::BigUint;
use rustc_hash::FxHashMap;

/// A sum of products.
#[derive(Clone, Default)]
pub struct ProductSum {
    small: u128,
    large: BigUint,
}

#[derive(Clone, Copy)]
pub enum CountRef<'a> {
    Small(u64),
    Large(&'a BigUint),
}

impl CountRef<'_> {
    pub fn is_zero(self) -> bool {
        matches!(self, Self::Small(0))
    }

    pub fn value(self) -> BigUint {
        match self {
            Self::Small(count) => count.into(),
            Self::Large(count) => count.clone(),
        }
    }
}

impl ProductSum {
    #[inline]
    pub fn add(&mut self, ways: CountRef, count: CountRef) {
        match (ways, count) {
            (CountRef::Small(a), CountRef::Small(b)) => {
                let product = u128::from(a) * u128::from(b);
                match self.small.checked_add(product) {
                    Some(sum) => self.small = sum,
                    None => self.large += product,
                }
            }
            (CountRef::Small(a), CountRef::Large(b)) | (CountRef::Large(b), CountRef::Small(a)) => {
                self.large += b * a
            }
            (CountRef::Large(a), CountRef::Large(b)) => self.large += a * b,
        }
    }

    #[inline]
    pub fn add_once(&mut self, count: CountRef) {
        match count {
            CountRef::Small(_) => self.add(CountRef::Small(1), count),
            CountRef::Large(count) => self.large += count,
        }
    }

    pub fn value(&self) -> BigUint {
        &self.large + self.small
    }

    pub fn exceeds(&self, other: &BigUint) -> bool {
        match u128::try_from(other) {
            Ok(other) if self.large == BigUint::ZERO => self.small > other,
            _ => self.value() > *other,
        }
    }
}

/// From here on, a stored word is the place of a large count.
const LARGE: u64 = 1 << 63;

/// Lets a table keep any count in one word, which is never `u64::MAX`.
#[derive(Clone, Default)]
pub struct Words {
    large: Vec<BigUint>,
    pub bytes: usize,
}

impl Words {
    #[inline]
    pub fn word_for(&mut self, count: &ProductSum) -> u64 {
        if count.large == BigUint::ZERO && count.small < LARGE.into() {
            return count.small as u64;
        }
        let count = count.value();
        self.bytes += 2 * size_of::<BigUint>() + 16 + count.bits() as usize / 8;
        self.large.push(count);
        LARGE + self.large.len() as u64 - 1
    }

    #[inline]
    pub fn count(&self, word: u64) -> CountRef<'_> {
        if word < LARGE {
            CountRef::Small(word)
        } else {
            CountRef::Large(&self.large[(word - LARGE) as usize])
        }
    }
}

#[derive(Clone)]
pub struct CountTable<K> {
    words: FxHashMap<K, u64>,
    large: Words,
}

impl<K> Default for CountTable<K> {
    fn default() -> Self {
        Self { words: FxHashMap::default(), large: Words::default() }
    }
}

impl<K: Hash + Eq> CountTable<K> {
    /// A slot of the table, with its share of the empty ones.
    const SLOT_BYTES: usize = (size_of::<(K, u64)>() + 1) * 8 / 7 + 1;

    #[inline]
    pub fn get(&self, key: &K) -> Option<CountRef<'_>> {
        Some(self.large.count(*self.words.get(key)?))
    }

    /// False, with nothing done, if that would take more than `most_bytes` or than there are.
    pub fn insert(&mut self, key: K, count: &ProductSum, most_bytes: usize) -> bool {
        // While it doubles, the table holds its old slots too.
        let is_full = self.words.len() == self.words.capacity();
        let slots = self.words.capacity() * if is_full { 3 } else { 1 };
        if slots * Self::SLOT_BYTES + self.large.bytes > most_bytes
            || self.words.try_reserve(1).is_err()
        {
            return false;
        }
        self.words.insert(key, self.large.word_for(count));
        true
    }

    /// No more states than this fit in so many bytes, if the counts to come are no smaller than
    /// these.
    pub fn most_states(&self, bytes: usize) -> usize {
        // Its slots are a power of two, of which it fills seven in eight.
        let slots = 7 << ((bytes / Self::SLOT_BYTES * 2 / 3) / 7).max(1).ilog2();
        (bytes / (Self::SLOT_BYTES + self.large.bytes / self.len().max(1))).min(slots)
    }

    pub fn len(&self) -> usize {
        self.words.len()
    }

    pub fn bytes(&self) -> usize {
        self.words.capacity() * Self::SLOT_BYTES + self.large.bytes
    }

    /// A small table keeps its memory, as it is cleared often.
    pub fn clear(&mut self) {
        if self.words.capacity() > 256 {
            *self = Self::default();
        } else if !self.words.is_empty() {
            self.words.clear();
            self.large = Words::default();
        }
    }
}
