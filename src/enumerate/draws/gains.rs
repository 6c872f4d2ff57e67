//! Draws how many free elements each block gains: the open blocks first, then new ones.

use std::borrow::Cow;

use num_bigint::BigUint;

use crate::enumerate::BlockSizes;
use crate::enumerate::formulas::{FreeElements, NewBlockCounts, OpenBlocks, ShapeCompletions};
use crate::support::integers::Binomial;
use crate::support::memo::Memo;
use crate::support::random::Random;
use crate::support::tuning;

#[derive(Clone, Default)]
pub struct Gains {
    pub by_block: Vec<usize>,
    weights: GainWeights,
}

impl Gains {
    /// `total` is the number of completions of `sizes`.
    pub fn draw(
        &mut self,
        formula: &mut FreeElements,
        sizes: &BlockSizes,
        total: &BigUint,
        random: &mut Random,
    ) {
        match formula {
            FreeElements::Shape(shape) => self.by_block = into_shape(random, shape, sizes),
            FreeElements::Bounds(blocks) => {
                self.by_block.clear();
                let (weights, total) = (&mut self.weights, Cow::Borrowed(total));
                within_bounds(random, blocks, weights, sizes, total, &mut self.by_block);
            }
        }
    }

    /// The block of each free element, in turn.
    pub fn shuffled_places(&self, random: &mut Random) -> Vec<u32> {
        let free = self.by_block.iter().sum();
        let mut places = Vec::with_capacity(free);
        for (block, &gain) in self.by_block.iter().enumerate().rev() {
            places.resize(places.len() + gain, block as u32);
        }
        // Fisher and Yates's shuffle. Promised draws count its choices from the last place.
        for left in (2..=free).rev() {
            places.swap(free - left, free - 1 - random.index(left));
        }
        places
    }
}

/// Gives each part in turn to an open block, or leaves it for a new one.
fn into_shape(random: &mut Random, shape: &mut ShapeCompletions, sizes: &BlockSizes) -> Vec<usize> {
    let mut blocks: Vec<usize> = (0..sizes.open()).collect();
    blocks.sort_by_key(|&block| sizes.of_blocks()[block]);
    let mut open: Vec<u32> = blocks.iter().map(|&block| sizes.of_blocks()[block]).collect();
    let mut gains = vec![0; sizes.open()];
    let mut total = shape.weight(&mut open, 0);
    for (part, &size) in shape.parts.clone().iter().enumerate() {
        // The last option, one past the open blocks, is a new block.
        let new = open.len();
        let options = (0..=new).map(|index| match index {
            _ if index == new => (index, shape.weight(&mut open, part + 1)),
            _ => (index, shape.weight_with(&mut open, index, part)),
        });
        match random.pick(&total, options).0 {
            index if index == new => gains.push(size),
            index => gains[blocks.remove(index)] = size - open.remove(index) as usize,
        }
        total = shape.weight(&mut open, part + 1);
    }
    gains
}

/// Weights that recur from draw to draw.
#[derive(Clone, Default)]
struct GainWeights {
    /// By the blocks left open, the blocks in all and the elements left.
    after_closing: Memo<BigUint>,
    /// By stand-in for the number of blocks, then elements left: running sums of `first_block`.
    first_block: Vec<[Vec<u64>; TABLED]>,
}

/// With fewer elements left than this, the weights of a new block's sizes fit in 64 bits,
/// and are kept. Bell(26) is the first that does not fit.
const TABLED: usize = 26;

/// Closes each open block in turn, then makes new blocks until no element is left.
/// `total` is the number of completions of `sizes`.
fn within_bounds(
    random: &mut Random,
    blocks: &mut OpenBlocks,
    weights: &mut GainWeights,
    sizes: &BlockSizes,
    mut total: Cow<BigUint>,
    gains: &mut Vec<usize>,
) {
    let mut r = sizes.remaining();
    for (block, key) in sizes.keys().enumerate() {
        let mut open = Vec::from_iter(sizes.keys().skip(block + 1));
        open.sort_unstable();
        let (allowed, size) = blocks.block(key);
        let (need, room, allowed) = (allowed.need(size), allowed.hi - size, allowed.clone());
        let mut members = Binomial::new(r, need);
        let options = (need..=room.min(r)).filter(|gain| allowed.contains(size + gain));
        let options = options.map(|gain| {
            members.raise_bottom_to(gain);
            let rest = weights.after_closing(blocks, &open, sizes.open(), r - gain);
            let weight = &members.value * &rest;
            ((gain, rest), weight)
        });
        let ((gain, rest), _) = random.pick(&total, options);
        gains.push(gain);
        (r, total) = (r - gain, Cow::Owned(rest));
    }
    while r > 0 {
        let (new_blocks, made) = (&blocks.new_blocks, gains.len());
        let size = match r {
            ..TABLED => {
                new_blocks.bounds.lo + random.pick_small(weights.tabled(new_blocks, made, r))
            }
            _ => random.pick(&new_blocks.ways(made, r), new_blocks.first_block(made, r)).0,
        };
        gains.push(size);
        r -= size;
    }
}

impl GainWeights {
    fn after_closing(
        &mut self,
        blocks: &mut OpenBlocks,
        open: &[u32],
        made: usize,
        r: usize,
    ) -> BigUint {
        let state = [open, &[blocks.new_blocks.stand_in(made) as u32, r as u32]].concat();
        self.after_closing.get(&state).cloned().unwrap_or_else(|| {
            let ways = blocks.ways(open, made, r, &mut 0);
            self.after_closing.keep_under(tuning::WEIGHT_BYTES);
            self.after_closing.insert(&state, ways.clone(), ways.bits() as usize / 8);
            ways
        })
    }

    fn tabled(&mut self, new_blocks: &NewBlockCounts, made: usize, r: usize) -> &[u64] {
        let made_as = new_blocks.stand_in(made);
        if self.first_block.len() <= made_as {
            self.first_block.resize_with(made_as + 1, Default::default);
        }
        let options = &mut self.first_block[made_as][r];
        if options.is_empty() {
            options.extend(new_blocks.first_block(made, r).scan(0, |sum, (_, weight)| {
                *sum += u64::try_from(weight).ok()?;
                Some(*sum)
            }));
        }
        options
    }
}
