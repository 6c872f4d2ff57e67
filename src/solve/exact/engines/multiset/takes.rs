//! Goes through what one block can take of each value.
//!
//! Among values with equally many copies it takes no more of a later one than of an earlier one,
//! and that choice stands for all its rearrangements.

use smallvec::SmallVec;

use super::rest::Rest;

pub struct Takes {
    /// The capped value, and then the others.
    values: SmallVec<[ValueCopies; 12]>,
    /// By value, as far as it is decided.
    pub taken: SmallVec<[usize; 12]>,
    pub size: usize,
    least: usize,
    most: usize,
    is_fresh: bool,
}

struct ValueCopies {
    /// The most that the block can take of it, and of the later ones in all.
    limit: usize,
    later: usize,
    is_like_the_last: bool,
}

impl Takes {
    pub fn none() -> Self {
        Self {
            values: SmallVec::new(),
            taken: SmallVec::new(),
            size: 0,
            least: 0,
            most: 0,
            is_fresh: false,
        }
    }

    /// For each of so many equal blocks, which take from `least` to `most` elements each.
    pub fn new(rest: &Rest, repeats: usize, cap: usize, least: usize, most: usize) -> Self {
        let capped = ValueCopies {
            limit: cap.min(rest.capped / repeats),
            later: 0,
            is_like_the_last: false,
        };
        let others = rest.counts.iter().enumerate().map(|(place, &count)| ValueCopies {
            limit: count / repeats,
            later: 0,
            is_like_the_last: place > 0 && rest.counts[place - 1] == count,
        });
        let mut values: SmallVec<[ValueCopies; 12]> = [capped].into_iter().chain(others).collect();
        let mut later = 0;
        for value in values.iter_mut().rev() {
            value.later = later;
            later += value.limit;
        }
        Self { values, least, most, is_fresh: true, ..Self::none() }
    }

    /// Moves on to the next choice. False if there is none.
    pub fn advance(&mut self) -> bool {
        let mut next =
            if std::mem::take(&mut self.is_fresh) { Some(self.lowest()) } else { self.back() };
        while let Some(take) = next {
            if take > self.highest() {
                next = self.back();
                continue;
            }
            self.taken.push(take);
            self.size += take;
            if self.taken.len() == self.values.len() {
                return true;
            }
            next = Some(self.lowest());
        }
        false
    }

    /// Undoes the last take, and returns the one to try in its place.
    fn back(&mut self) -> Option<usize> {
        let take = self.taken.pop()?;
        self.size -= take;
        Some(take + 1)
    }

    fn lowest(&self) -> usize {
        self.least.saturating_sub(self.size + self.values[self.taken.len()].later)
    }

    fn highest(&self) -> usize {
        let value = &self.values[self.taken.len()];
        let limit =
            if value.is_like_the_last { self.taken[self.taken.len() - 1] } else { value.limit };
        limit.min(self.most - self.size)
    }
}
