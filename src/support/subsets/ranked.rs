//! Sums of products over the partitions of a small set modulo a prime, by the ranked zeta transform
//! (Björklund, Husfeldt, Kaski and Koivisto, 2007).
//!
//! Give each subset X a polynomial, whose coefficient of zˢ adds up the factors of the blocks of s members
//! within X. The coefficient of zⁿ in a product of k such polynomials is for k blocks whose sizes add up to
//! n. Inclusion and exclusion over X leaves those that cover the set, and they cannot overlap.
//!
//! Only the first block has the last member, so X ranges over the subsets of the others.

use std::ops::RangeInclusive;

use crate::support::threads;
use crate::support::vectors::Vectors;

/// The subsets that are worked on side by side.
const LANES: usize = 16;
/// A task has the subsets that agree in the high bits. With these low bits its tables stay in the cache.
const LOW_BITS: u32 = 10;
/// Each further high bit makes it half as costly again to add up the factors for the tasks.
const MOST_HIGH_BITS: u32 = 11;

type Lanes = [u64; LANES];

/// Sequences of blocks that make a partition, and of which the first has the last member.
///
/// Numbers are in Montgomery form: x is held as x·2³² modulo the prime.
pub struct Sequences<'a> {
    /// By the bits of a block, for a set that is not empty.
    pub factors: &'a [u32],
    /// For each block in turn, the sizes that it may have. None starts at 0, and the ranges after the first
    /// may end anywhere.
    pub sizes: &'a [RangeInclusive<usize>],
    /// It is below 2²⁷, so that no sum of products here needs more than one reduction.
    pub prime: u32,
    /// 1/prime modulo 2³².
    pub prime_inverse: u32,
}

impl Sequences<'_> {
    /// About what [`Self::sums`] takes for a set of n.
    pub fn steps(n: usize, sizes: &[RangeInclusive<usize>]) -> f64 {
        let degrees = degrees(n, sizes);
        let terms = |(after, own): (&RangeInclusive<usize>, &RangeInclusive<usize>)| {
            after.clone().count() * (4 + own.clone().count().min(after.clone().count()) / 2)
        };
        let products: usize = degrees.iter().zip(sizes).map(terms).sum();
        let rows = sizes.iter().map(|own| *own.end()).max().unwrap_or(0);
        (1u64 << n) as f64 * (2.0 + rows as f64 + products as f64 / 25.0)
    }

    /// For each number of blocks from 1, the sum over such sequences of the products of their factors.
    /// `report` gets the fraction that is done.
    pub fn sums(&self, vectors: Vectors, threads: usize, report: impl Fn(f64) + Sync) -> Vec<u32> {
        let bits = self.factors.len().ilog2() - 1;
        let high_bits = bits.saturating_sub(LOW_BITS).min(MOST_HIGH_BITS);
        let parts = threads::map_with_progress(1 << high_bits, threads, report, |high, tables| {
            vectors.run(
                #[inline(always)]
                || self.part(high, bits - high_bits, tables),
            )
        });
        let sum = |blocks: usize| parts.iter().map(|part| part[blocks]).sum::<i64>();
        (0..self.sizes.len())
            .map(|blocks| sum(blocks).rem_euclid(self.prime.into()) as u32)
            .collect()
    }

    /// The terms of the subsets that have these high bits.
    #[inline(always)]
    fn part(&self, high: usize, low_bits: u32, [first, later]: &mut [Vec<u32>; 2]) -> Vec<i64> {
        let (n, width) = (self.factors.len().ilog2() as usize, (1 << low_bits).max(LANES));
        let (without_last, with_last) = self.factors.split_at(self.factors.len() / 2);
        let largest = self.sizes.iter().map(|own| *own.end()).max().unwrap_or(0);
        self.transform(with_last, high, low_bits, self.sizes[0].end() - 1, first);
        self.transform(without_last, high, low_bits, largest, later);

        let degrees = degrees(n, self.sizes);
        let (mut block, mut product) = (vec![[0; LANES]; n + 1], vec![[0; LANES]; n + 1]);
        let mut sums = vec![[[0; LANES]; 2]; self.sizes.len()];
        for start in (0..width).step_by(LANES) {
            let members = (high.count_ones() + start.count_ones()) as usize;
            let most = members + LANES.ilog2() as usize;
            product.fill([0; LANES]);
            load(first, width, start, &mut product[1..]);
            load(later, width, start, &mut block);
            for (place, sums) in sums.iter_mut().enumerate() {
                if place > 0 {
                    let sizes = *self.sizes[place].start()..=most.min(*self.sizes[place].end());
                    self.multiply(
                        &mut product,
                        [&degrees[place - 1], &degrees[place]],
                        &block,
                        &sizes,
                    );
                }
                if degrees[place].contains(&n) {
                    (0..LANES).for_each(|lane| sums[members % 2][lane] += product[n][lane]);
                }
            }
        }
        let signed = |[even, odd]: [Lanes; 2]| {
            let sign = |lane: usize| {
                if (n - 1 + lane.count_ones() as usize).is_multiple_of(2) { 1 } else { -1 }
            };
            (0..LANES).map(|lane| sign(lane) * (even[lane] as i64 - odd[lane] as i64)).sum()
        };
        sums.into_iter().map(signed).collect()
    }

    /// Makes row s of `table`, for s up to `largest`, the sum of the factors of s members within each subset.
    #[inline(always)]
    fn transform(
        &self,
        factors: &[u32],
        high: usize,
        low_bits: u32,
        largest: usize,
        table: &mut Vec<u32>,
    ) {
        let (length, width) = (1 << low_bits, (1 << low_bits).max(LANES));
        let top_row = |bits: u32| largest.min((high.count_ones() + bits) as usize);
        let add = |a: u32, b: u32| (a + b).min((a + b).wrapping_sub(self.prime));
        table.clear();
        table.resize((top_row(low_bits) + 1) * width, 0);
        for part in
            super::Subsets::of(high as u32).filter(|part| part.count_ones() as usize <= largest)
        {
            let row = &mut table[part.count_ones() as usize * width..][..length];
            for (sum, &factor) in row.iter_mut().zip(&factors[part as usize * length..]) {
                *sum = add(*sum, factor);
            }
        }
        // A subset with this bit has the blocks without it, and those with it, which are one larger.
        for bit in 0..low_bits {
            for row in (0..=top_row(bit + 1)).rev() {
                let (lower, own) = table.split_at_mut(row * width);
                let own = own[..length].chunks_exact_mut(2 << bit);
                if row == 0 {
                    own.for_each(|both| both.copy_within(..1 << bit, 1 << bit));
                    continue;
                }
                for (both, smaller) in own.zip(lower[(row - 1) * width..].chunks_exact(2 << bit)) {
                    let (without, with) = both.split_at_mut(1 << bit);
                    for ((sum, &old), &new) in
                        with.iter_mut().zip(&*without).zip(&smaller[1 << bit..])
                    {
                        *sum = add(old, new);
                    }
                }
            }
        }
    }

    /// Multiplies `product` by the terms of `block` that have these `sizes`. It has the first degrees before,
    /// and the second after.
    ///
    /// A sum of 26 products, each of a number below 2³⁰ and one below 2²⁷, is reduced to one below 2³⁰ again.
    #[inline(always)]
    fn multiply(
        &self,
        product: &mut [Lanes],
        [before, after]: [&RangeInclusive<usize>; 2],
        block: &[Lanes],
        sizes: &RangeInclusive<usize>,
    ) {
        let times = |a: u64, b: u64| u64::from(a as u32) * u64::from(b as u32);
        let (prime, negated) = (self.prime.into(), self.prime_inverse.wrapping_neg().into());
        for degree in (*after.start()..after.end() + 1).rev() {
            let least = degree.saturating_sub(*before.end()).max(*sizes.start());
            let most = (degree - before.start()).min(*sizes.end());
            let mut sum = [0u64; LANES];
            for size in least..most + 1 {
                let (own, rest) = (&block[size], &product[degree - size]);
                for lane in 0..LANES {
                    sum[lane] = sum[lane].wrapping_add(times(own[lane], rest[lane]));
                }
            }
            for lane in 0..LANES {
                product[degree][lane] =
                    sum[lane].wrapping_add(times(times(sum[lane], negated), prime)) >> 32;
            }
        }
    }
}

/// After each block, the numbers of members that the blocks so far can have, if they are to cover n in the end.
fn degrees(n: usize, sizes: &[RangeInclusive<usize>]) -> Vec<RangeInclusive<usize>> {
    let (mut least, mut most, mut later) = (0, 0, sizes.iter().map(|own| own.end()).sum::<usize>());
    let after = |own: &RangeInclusive<usize>| {
        (least, most, later) = (least + own.start(), most + own.end(), later - own.end());
        least = least.max(n.saturating_sub(later));
        least..=most.min(n)
    };
    sizes.iter().map(after).collect()
}

/// Takes a coefficient from each row of a table.
#[inline(always)]
fn load(table: &[u32], width: usize, start: usize, polynomial: &mut [Lanes]) {
    for (coefficient, row) in polynomial.iter_mut().zip(table.chunks_exact(width)) {
        let own = &row[start..start + LANES];
        (0..LANES).for_each(|lane| coefficient[lane] = own[lane].into());
    }
}
