//! What is added up over partitions: their number, or their weight.

use num_bigint::BigUint;

use crate::support::random::Random;
use crate::support::weight::Weight;

pub trait Amount: Clone + Send + Sync {
    /// A random point below a total.
    type Ticket: Send;

    fn of_count(count: BigUint) -> Self;
    fn is_zero(&self) -> bool;
    fn add(&mut self, other: &Self);
    fn times(self, other: &Self) -> Self;
    /// For a count, the parts must come out whole.
    fn one_part_in(&self, parts: usize) -> Self;

    fn ticket(&self, random: &mut Random) -> Self::Ticket;
    /// Whether the ticket lies within this next share of the `total`. If not, it moves past it.
    fn holds(&self, ticket: &mut Self::Ticket, total: &Self) -> bool;

    fn zero() -> Self {
        Self::of_count(BigUint::ZERO)
    }

    fn one() -> Self {
        Self::of_count(1u32.into())
    }
}

impl Amount for BigUint {
    type Ticket = Self;

    fn of_count(count: BigUint) -> Self {
        count
    }

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    fn add(&mut self, other: &Self) {
        *self += other;
    }

    fn times(self, other: &Self) -> Self {
        self * other
    }

    fn one_part_in(&self, parts: usize) -> Self {
        self / parts
    }

    fn ticket(&self, random: &mut Random) -> Self {
        random.below_any(self)
    }

    fn holds(&self, ticket: &mut Self, _: &Self) -> bool {
        let holds = *ticket < *self;
        if !holds {
            *ticket -= self;
        }
        holds
    }
}

impl Amount for Weight {
    /// A part of the total.
    type Ticket = f64;

    fn of_count(count: BigUint) -> Self {
        Self::of_count(&count)
    }

    fn is_zero(&self) -> bool {
        Self::is_zero(*self)
    }

    fn add(&mut self, other: &Self) {
        *self = *self + *other;
    }

    fn times(self, other: &Self) -> Self {
        self * *other
    }

    fn one_part_in(&self, parts: usize) -> Self {
        *self * Self::of(1.0 / parts as f64)
    }

    fn ticket(&self, random: &mut Random) -> f64 {
        (random.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    fn holds(&self, ticket: &mut f64, total: &Self) -> bool {
        *ticket -= self.part_of(*total);
        *ticket < 0.0
    }
}
