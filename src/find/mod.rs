//! Local search: the one part of dpart that is not exact.
//!
//! It moves and swaps items until no restriction is broken. What it finds is a partition of the
//! family, but its failure proves nothing. The exact search uses it only as a shortcut to "yes".

mod arrangement;
mod obstacles;
mod tabu;

pub use obstacles::obstacle;
pub use tabu::Tabu;

use crate::family::{Family, Span};
use crate::random::Random;

/// The sizes that each of some number of blocks may have. That number is drawn from those among
/// which each measure's total can be shared, and is at least `fewest` or else the most there can be.
pub fn block_sizes(
    family: &Family,
    fewest: usize,
    window: Span,
    random: &mut Random,
) -> Option<Vec<Span>> {
    let mut blocks = Span::of(family.bounds.fewest, family.bounds.most);
    let mut measures = family.contents.measures.iter().peekable();
    while let Some(measure) = measures.next() {
        let range = if measures.peek().is_some() { measure.range } else { window };
        blocks = blocks.and(measure.blocks_within(range));
    }
    // No block is empty, and each needs an item of its own.
    blocks.most = blocks.most.min(family.items().len() as u64);
    blocks.least = blocks.least.max(blocks.most.min(fewest as u64));
    let count = blocks.least + random.below(blocks.most.checked_sub(blocks.least)? + 1);
    Some(sizes_of_blocks(family, count as usize))
}

/// For a number of blocks that the family allows.
pub fn sizes_of_blocks(family: &Family, blocks: usize) -> Vec<Span> {
    match family.shape.as_ref().filter(|_| !family.bounds.are_equal()) {
        Some(shape) => shape.iter().map(|&size| Span::of(size, size)).collect(),
        None => vec![Span::of(family.bounds.lo, family.bounds.hi); blocks],
    }
}

#[cfg(test)]
mod tests;
