//! Several subset convolutions side by side, one in each lane of a vector.
//!
//! The lanes never meet, so one piece of plain Rust serves every instruction set, and all give the
//! same bits.

use super::semiring::Semiring;
use crate::support::vectors::Vectors;

pub const TILE: usize = 8;
/// Three lists of so many tiles stay in the first cache.
const CACHED: usize = 16;

/// The entries of the sets that differ only in the lowest three bits. The sums of one stay in
/// registers. A vector that crossed a line of the cache would take twice as long to load.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub struct Tile<R: Semiring, const L: usize>(pub [R::Lanes<L>; TILE]);

/// The floats that one register holds.
pub fn lanes(vectors: Vectors) -> usize {
    match vectors.name() {
        "avx512" => 8,
        "avx2" => 4,
        _ => 2,
    }
}

/// Adds to the sum of each set, for each of its subsets, the product of that block with the rest of
/// the set. The lists are of one length, which is a power of two.
pub fn convolve<R: Semiring, const L: usize>(
    vectors: Vectors,
    blocks: &[Tile<R, L>],
    rests: &[Tile<R, L>],
    sums: &mut [Tile<R, L>],
) {
    if sums.len() > CACHED {
        // The top bit is in neither part of a set, or in the block, or in the rest.
        let half = sums.len() / 2;
        let (without, with) = sums.split_at_mut(half);
        convolve::<R, L>(vectors, &blocks[..half], &rests[..half], without);
        convolve::<R, L>(vectors, &blocks[half..], &rests[..half], with);
        return convolve::<R, L>(vectors, &blocks[..half], &rests[half..], with);
    }
    vectors.run(
        #[inline(always)]
        || by_tiles::<R, L>(blocks, rests, sums),
    );
}

#[inline(always)]
fn by_tiles<R: Semiring, const L: usize>(
    blocks: &[Tile<R, L>],
    rests: &[Tile<R, L>],
    sums: &mut [Tile<R, L>],
) {
    for (set, Tile(stored)) in sums.iter_mut().enumerate() {
        let (mut sums, mut subset) = (*stored, set);
        loop {
            add_tile::<R, L>(&blocks[subset].0, &rests[set ^ subset].0, &mut sums);
            if subset == 0 {
                break;
            }
            subset = (subset - 1) & set;
        }
        *stored = sums;
    }
}

/// The 27 ways to give each of three bits to the block, to the rest or to neither. They are spelt
/// out, as the compiler keeps the sums in registers only if it knows each place.
#[inline(always)]
fn add_tile<R: Semiring, const L: usize>(
    blocks: &[R::Lanes<L>; TILE],
    rests: &[R::Lanes<L>; TILE],
    sums: &mut [R::Lanes<L>; TILE],
) {
    macro_rules! add {
        ($($block:literal: $($rest:literal)*;)*) => {
            $($(add::<R, L>(&blocks[$block], &rests[$rest], &mut sums[$block | $rest]);)*)*
        };
    }
    add! {
        0: 0 1 2 3 4 5 6 7;
        1: 0 2 4 6;
        2: 0 1 4 5;
        3: 0 4;
        4: 0 1 2 3;
        5: 0 2;
        6: 0 1;
        7: 0;
    }
}

#[inline(always)]
fn add<R: Semiring, const L: usize>(
    block: &R::Lanes<L>,
    rest: &R::Lanes<L>,
    sum: &mut R::Lanes<L>,
) {
    for lane in 0..L {
        R::lane(sum, lane).plus_product(R::lane(block, lane), R::lane(rest, lane)).put(sum, lane);
    }
}
