//! The counts of states whose keys all have one length.
//!
//! A sweep spends most of its time waiting for this memory. A general table would keep a key whose
//! length is known only at run time apart from its slot, and so wait twice or more.

use crate::solve::exact::shared::tally::{CountRef, ProductSum, Words};

const EMPTY: u64 = u64::MAX;

#[derive(Clone, Default)]
pub struct StateCounts {
    /// Slot after slot, a count and then a key. A key that finds its slot taken tries the next.
    words: Vec<u64>,
    slots: usize,
    len: usize,
    large: Words,
}

impl StateCounts {
    pub fn bytes(&self) -> usize {
        size_of_val(&*self.words) + self.large.bytes
    }

    #[inline]
    pub fn get(&self, key: &[u64]) -> Option<CountRef<'_>> {
        let word = self.words[(self.len > 0).then(|| self.place_of(key))?];
        (word != EMPTY).then(|| self.large.count(word))
    }

    /// The key must be new.
    #[inline]
    pub fn insert(&mut self, key: &[u64], count: &ProductSum) -> CountRef<'_> {
        if 4 * (self.len + 1) > 3 * self.slots {
            self.grow(key.len() + 1);
        }
        let word = self.large.word_for(count);
        self.put(key, word);
        self.len += 1;
        self.large.count(word)
    }

    #[inline]
    fn put(&mut self, key: &[u64], word: u64) {
        let place = self.place_of(key);
        self.words[place] = word;
        self.words[place + 1..][..key.len()].iter_mut().zip(key).for_each(|(to, from)| *to = *from);
    }

    /// Fetches the memory that a lookup will need. Several of these do not wait for each other.
    #[inline]
    pub fn fetch(&self, key: &[u64]) {
        std::hint::black_box(self.words.get(self.first_place(key)).copied());
    }

    #[inline]
    fn first_place(&self, key: &[u64]) -> usize {
        let mix = |hash: u64, word: &u64| {
            let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
            (product as u64 ^ (product >> 64) as u64).wrapping_mul(0xd6e8_feb8_6659_fd93)
        };
        let slot = (u128::from(key.iter().fold(0, mix)) * self.slots as u128) >> 64;
        slot as usize * (key.len() + 1)
    }

    /// Where the slot starts that has the key, or would get it.
    #[inline]
    fn place_of(&self, key: &[u64]) -> usize {
        let mut place = self.first_place(key);
        while self.words[place] != EMPTY
            && !self.words[place + 1..].iter().zip(key).all(|(a, b)| a == b)
        {
            place += key.len() + 1;
            place = if place == self.words.len() { 0 } else { place };
        }
        place
    }

    #[cold]
    fn grow(&mut self, stride: usize) {
        self.slots = (self.slots + self.slots / 2).max(16);
        let old = std::mem::replace(&mut self.words, vec![EMPTY; self.slots * stride]);
        for slot in old.chunks(stride).filter(|slot| slot[0] != EMPTY) {
            self.put(&slot[1..], slot[0]);
        }
    }
}
