//! A set of items in `W` words, so that a class of up to 64 lives in a register.

use std::ops::{BitAnd, BitOr, Range, Sub};

use crate::support::limits;

pub const WIDEST: usize = limits::TABLED_ELEMENTS.div_ceil(64);

/// One word, five, or the [most](WIDEST).
pub enum Width {
    Narrow,
    Medium,
    Wide,
}

impl Width {
    pub fn of(items: usize) -> Self {
        match items.div_ceil(64) {
            ..=1 => Self::Narrow,
            2..=5 => Self::Medium,
            _ => Self::Wide,
        }
    }
}

/// Evaluates an expression in which a constant is the [width](Width) for a family's items.
macro_rules! by_width {
    ($family:expr, $words:ident => $value:expr) => {{
        use $crate::solve::exact::shared::set::{WIDEST, Width};
        match Width::of($family.items().len()) {
            Width::Narrow => {
                const $words: usize = 1;
                $value
            }
            Width::Medium => {
                const $words: usize = 5;
                $value
            }
            Width::Wide => {
                const $words: usize = WIDEST;
                $value
            }
        }
    }};
}
pub(crate) use by_width;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Set<const W: usize>([u64; W]);

impl<const W: usize> Set<W> {
    pub const EMPTY: Self = Self([0; W]);

    pub fn of_range(items: Range<usize>) -> Self {
        items.collect()
    }

    /// For a set of at most 32 items.
    #[inline]
    pub fn of_bits(bits: u32) -> Self {
        Self(std::array::from_fn(|word| if word == 0 { bits.into() } else { 0 }))
    }

    /// For a set of at most 32 items.
    #[inline]
    pub fn bits(&self) -> u32 {
        self.0[0] as u32
    }

    pub fn is_empty(&self) -> bool {
        self.0.iter().fold(0, |any, word| any | word) == 0
    }

    pub fn len(&self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn first(&self) -> Option<usize> {
        let index = self.0.iter().position(|&word| word != 0)?;
        Some(64 * index + self.0[index].trailing_zeros() as usize)
    }

    /// The member that has `place` others before it.
    pub fn nth(&self, mut place: usize) -> Option<usize> {
        for (index, &word) in self.0.iter().enumerate() {
            let Some(later) = place.checked_sub(word.count_ones() as usize) else {
                let from_it = (0..place).fold(word, |rest, _| rest & (rest - 1));
                return Some(64 * index + from_it.trailing_zeros() as usize);
            };
            place = later;
        }
        None
    }

    pub fn contains(&self, item: usize) -> bool {
        self.0[item / 64 % W] >> (item % 64) & 1 == 1
    }

    pub fn insert(&mut self, item: usize) {
        self.0[item / 64 % W] |= 1 << (item % 64);
    }

    pub fn remove(&mut self, item: usize) {
        self.0[item / 64 % W] &= !(1 << (item % 64));
    }

    /// The members, ascending.
    pub fn iter(mut self) -> impl Iterator<Item = usize> + Clone {
        std::iter::from_fn(move || self.first().inspect(|&item| self.remove(item)))
    }
}

impl<const W: usize> std::hash::Hash for Set<W> {
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        for word in self.0 {
            hasher.write_u64(word);
        }
    }
}

impl<const W: usize> BitAnd for Set<W> {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & other.0[i]))
    }
}

impl<const W: usize> BitOr for Set<W> {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] | other.0[i]))
    }
}

impl<const W: usize> Sub for Set<W> {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] & !other.0[i]))
    }
}

impl<const W: usize> FromIterator<usize> for Set<W> {
    fn from_iter<I: IntoIterator<Item = usize>>(items: I) -> Self {
        let mut set = Self::EMPTY;
        for item in items {
            set.insert(item);
        }
        set
    }
}
