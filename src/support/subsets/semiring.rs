//! The ways to combine the blocks of one partition, and the partitions with each other.

use crate::support::weight::Weight;

/// A *product* joins blocks into a partition, and a *sum* joins partitions.
pub trait Semiring: Copy + Send + Sync + 'static {
    /// Of no partition at all, and of the one that has no block.
    const ZERO: Self;
    const ONE: Self;
    /// How many calls of [`Self::plus_product`] a kernel makes in one step of work.
    const TERMS_A_STEP: u64;

    /// So many numbers side by side, with each of their fields in a vector of its own.
    type Lanes<const L: usize>: Copy + Send + Sync;

    fn splat<const L: usize>(self) -> Self::Lanes<L>;
    fn lane<const L: usize>(lanes: &Self::Lanes<L>, lane: usize) -> Self;
    fn put<const L: usize>(self, lanes: &mut Self::Lanes<L>, lane: usize);

    /// `block` must be that of a single block, or [`Self::ONE`].
    fn plus_product(self, block: Self, rest: Self) -> Self;

    /// The sum of so many copies.
    fn repeated(self, times: u64) -> Self;

    #[inline]
    fn plus(self, other: Self) -> Self {
        self.plus_product(Self::ONE, other)
    }

    #[inline]
    fn times(self, rest: Self) -> Self {
        Self::ZERO.plus_product(self, rest)
    }
}

/// A semiring whose partitions can be drawn.
pub trait Tickets: Semiring {
    /// The chance of one term of a `total`, as a whole number. Those of all its terms fit a word.
    fn tickets(self, total: Self) -> u64;
}

/// A chance below one in this many is taken as none.
const ALL_TICKETS: f64 = (1u64 << 62) as f64;

/// For a struct of one field, or of two.
macro_rules! lanes_of_fields {
    ($($place:tt $field:tt: $type:ty),*) => {
        type Lanes<const L: usize> = ($([$type; L],)*);

        fn splat<const L: usize>(self) -> Self::Lanes<L> {
            ($([self.$field; L],)*)
        }

        #[inline(always)]
        fn lane<const L: usize>(lanes: &Self::Lanes<L>, lane: usize) -> Self {
            Self { $($field: lanes.$place[lane]),* }
        }

        #[inline(always)]
        fn put<const L: usize>(self, lanes: &mut Self::Lanes<L>, lane: usize) {
            $(lanes.$place[lane] = self.$field;)*
        }
    };
}

/// The greatest total of scores.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Greatest {
    pub score: f64,
}

impl Semiring for Greatest {
    const ZERO: Self = Self { score: f64::NEG_INFINITY };
    const ONE: Self = Self { score: 0.0 };
    const TERMS_A_STEP: u64 = 20;

    lanes_of_fields!(0 score: f64);

    #[inline(always)]
    fn plus_product(self, block: Self, rest: Self) -> Self {
        // `f64::max` would take further instructions, to deal with NaN.
        let score = block.score + rest.score;
        Self { score: if self.score > score { self.score } else { score } }
    }

    fn repeated(self, _: u64) -> Self {
        self
    }
}

/// The greatest total, and how many partitions have it. The scores must be whole numbers whose sums
/// a float holds exactly, and the count must fit. It means nothing beside a score of −∞.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Ties {
    pub score: f64,
    pub count: u64,
}

impl Semiring for Ties {
    const ZERO: Self = Self { score: f64::NEG_INFINITY, count: 0 };
    const ONE: Self = Self { score: 0.0, count: 1 };
    const TERMS_A_STEP: u64 = 6;

    lanes_of_fields!(0 score: f64, 1 count: u64);

    #[inline(always)]
    fn plus_product(self, block: Self, rest: Self) -> Self {
        let score = block.score + rest.score;
        let kept = if self.score >= score { self.count } else { 0 };
        let added = if score >= self.score { rest.count } else { 0 };
        let score = if self.score > score { self.score } else { score };
        Self { score, count: kept.wrapping_add(added) }
    }

    fn repeated(self, times: u64) -> Self {
        Self { count: self.count.wrapping_mul(times), ..self }
    }
}

impl Tickets for Ties {
    fn tickets(self, total: Self) -> u64 {
        if self.score == total.score { self.count } else { 0 }
    }
}

/// The total weight, where no product of weights leaves the range of a float.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plain {
    pub weight: f64,
}

impl Semiring for Plain {
    const ZERO: Self = Self { weight: 0.0 };
    const ONE: Self = Self { weight: 1.0 };
    const TERMS_A_STEP: u64 = 20;

    lanes_of_fields!(0 weight: f64);

    /// A fused instruction would round differently on the processors that have one.
    #[inline(always)]
    fn plus_product(self, block: Self, rest: Self) -> Self {
        Self { weight: self.weight + block.weight * rest.weight }
    }

    fn repeated(self, times: u64) -> Self {
        Self { weight: self.weight * times as f64 }
    }
}

impl Tickets for Plain {
    fn tickets(self, total: Self) -> u64 {
        (self.weight / total.weight * ALL_TICKETS) as u64
    }
}

/// The total weight, in any range.
impl Semiring for Weight {
    const ZERO: Self = Self::ZERO;
    const ONE: Self = Self::ONE;
    const TERMS_A_STEP: u64 = 4;

    lanes_of_fields!(0 mantissa: f64, 1 exponent: f64);

    #[inline(always)]
    fn plus_product(self, block: Self, rest: Self) -> Self {
        Self::plus_product(self, block, rest)
    }

    fn repeated(self, times: u64) -> Self {
        Self { mantissa: self.mantissa * times as f64, ..self }
    }
}

impl Tickets for Weight {
    fn tickets(self, total: Self) -> u64 {
        (self.part_of(total) * ALL_TICKETS) as u64
    }
}
