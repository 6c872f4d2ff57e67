//! One subset convolution, shared out among the lanes of vectors and among threads.
//!
//! Each of the highest few bits goes to the block, to the rest or to neither. That makes many small
//! convolutions of the lower bits, called *parts*, which are independent. Their results are added
//! up in one fixed order, so neither the lanes nor the threads have a say in the rounding.

use std::sync::Mutex;

use super::kernel::{self, TILE, Tile};
use super::semiring::Semiring;
use crate::support::threads;
use crate::support::vectors::Vectors;

/// The 81 parts of so many high bits fill the lanes well. More parts cost more copying.
const HIGH_BITS: u32 = 4;
/// A larger part would outgrow the last cache, and keep an interrupt waiting.
const MOST_LOW_BITS: u32 = 17;
/// A smaller part is done sooner than a thread is started.
const THREADED_LOW_BITS: u32 = 12;
/// Each thread takes up to 48 MiB for its parts.
const MOST_THREADS: usize = 12;

#[derive(Clone, Copy)]
pub struct Convolver {
    pub vectors: Vectors,
    pub threads: usize,
}

/// The high bits of the blocks and of the rests.
#[derive(Clone, Copy)]
struct Portion {
    blocks: usize,
    rests: usize,
}

/// The blocks, the rests and the sums of some parts, a part to a lane.
type Batch<R, const L: usize> = [Vec<Tile<R, L>>; 3];

impl Convolver {
    /// Adds to the sum of each set, `times` over, the product of each of its subsets in `blocks`
    /// with what that leaves in `rests`. All three have one length, which is a power of two. It
    /// tells `advance` how many more products it has taken.
    pub fn add<R: Semiring>(
        self,
        [blocks, rests]: [&[R]; 2],
        times: u64,
        sums: &mut [R],
        advance: &mut dyn FnMut(u64),
    ) {
        match kernel::lanes(self.vectors) {
            _ if sums.len() < TILE << HIGH_BITS => {
                add_plainly([blocks, rests], times, sums);
                advance(3u64.pow(sums.len().ilog2()));
            }
            8 => self.add_in_lanes::<R, 8>([blocks, rests], times, sums, advance),
            4 => self.add_in_lanes::<R, 4>([blocks, rests], times, sums, advance),
            _ => self.add_in_lanes::<R, 2>([blocks, rests], times, sums, advance),
        }
    }

    fn add_in_lanes<R: Semiring, const L: usize>(
        self,
        inputs: [&[R]; 2],
        times: u64,
        sums: &mut [R],
        advance: &mut dyn FnMut(u64),
    ) {
        let low_bits = (sums.len().ilog2() - HIGH_BITS).min(MOST_LOW_BITS);
        let (length, highs) = (1 << low_bits, 0..sums.len() >> low_bits);
        let pairs =
            highs.clone().flat_map(|blocks| highs.clone().map(move |rests| (blocks, rests)));
        let parts = pairs.filter(|(blocks, rests)| blocks & rests == 0);
        let parts = Vec::from_iter(parts.map(|(blocks, rests)| Portion { blocks, rests }));
        let threads = if low_bits < THREADED_LOW_BITS { 1 } else { self.threads.min(MOST_THREADS) };
        let mut batches = Vec::from_iter((0..threads).map(|_| Mutex::<Batch<R, L>>::default()));
        for wave in parts.chunks(threads * L) {
            let lanes = Vec::from_iter(wave.chunks(L));
            threads::map(lanes.len(), threads, |place, (): &mut ()| {
                let batch = &mut batches[place].lock().expect("each has one user");
                self.work_out::<R, L>(inputs, lanes[place], length, batch);
            });
            for (parts, batch) in lanes.iter().zip(&mut batches) {
                let [_, _, results] = batch.get_mut().expect("each has one user");
                for (low, results) in results.iter().flat_map(|tile| &tile.0).enumerate() {
                    for (lane, part) in parts.iter().enumerate() {
                        let sum = &mut sums[(part.blocks | part.rests) * length + low];
                        *sum = sum.plus(R::lane(results, lane).repeated(times));
                    }
                }
            }
            advance(wave.len() as u64 * 3u64.pow(low_bits));
        }
    }

    fn work_out<R: Semiring, const L: usize>(
        self,
        [all_blocks, all_rests]: [&[R]; 2],
        parts: &[Portion],
        length: usize,
        [blocks, rests, sums]: &mut Batch<R, L>,
    ) {
        // A spare lane repeats the last part.
        let parts: [Portion; L] = std::array::from_fn(|lane| parts[lane.min(parts.len() - 1)]);
        interleave(parts.map(|part| &all_blocks[part.blocks * length..][..length]), blocks);
        interleave(parts.map(|part| &all_rests[part.rests * length..][..length]), rests);
        sums.clear();
        sums.resize(length / TILE, Tile([R::ZERO.splat(); TILE]));
        kernel::convolve::<R, L>(self.vectors, blocks, rests, sums);
    }
}

fn interleave<R: Semiring, const L: usize>(lists: [&[R]; L], tiles: &mut Vec<Tile<R, L>>) {
    let entry = |place: usize| {
        let mut lanes = R::ZERO.splat();
        (0..L).for_each(|lane| lists[lane][place].put(&mut lanes, lane));
        lanes
    };
    let tile = |first: usize| Tile(std::array::from_fn(|place| entry(first + place)));
    tiles.clear();
    tiles.extend((0..lists[0].len()).step_by(TILE).map(tile));
}

/// As [`Convolver::add`], by its definition.
pub fn add_plainly<R: Semiring>([blocks, rests]: [&[R]; 2], times: u64, sums: &mut [R]) {
    for (set, sum) in sums.iter_mut().enumerate() {
        let add = |sum: R, block: u32| {
            sum.plus_product(blocks[block as usize], rests[set ^ block as usize])
        };
        *sum = sum.plus(Subsets::of(set as u32).fold(R::ZERO, add).repeated(times));
    }
}

/// The subsets of a set, from the whole down to the empty one.
#[derive(Clone, Copy)]
pub struct Subsets {
    set: u32,
    /// The one that comes next.
    pub next: Option<u32>,
}

impl Subsets {
    pub fn of(set: u32) -> Self {
        Self::from(set, set)
    }

    /// Starts at this subset.
    pub fn from(set: u32, first: u32) -> Self {
        Self { set, next: Some(first) }
    }
}

impl Iterator for Subsets {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let subset = self.next?;
        self.next = subset.checked_sub(1).map(|less| less & self.set);
        Some(subset)
    }
}
