//! Local search: the one part of dpart that is not exact.
//!
//! It moves and swaps items until no restriction is broken. What it finds is a partition of the
//! family, but its failure proves nothing. The exact search uses it only as a shortcut to "yes".

mod arrangement;
mod tabu;

pub use tabu::Tabu;

use crate::family::{Family, Span};
use crate::random::Random;

/// The sizes that each of some number of blocks may have. That number is at least `fewest`, and
/// is drawn from those among which each measure's total can be shared.
pub fn block_sizes(
    family: &Family,
    fewest: usize,
    window: Span,
    random: &mut Random,
) -> Option<Vec<Span>> {
    let bounds = family.bounds;
    if let Some(shape) = family.shape.as_ref().filter(|_| !bounds.are_equal()) {
        return Some(shape.iter().map(|&size| Span::of(size, size)).collect());
    }
    let mut blocks = Span::of(bounds.fewest.max(fewest), bounds.most);
    let mut measures = family.contents.measures.iter().peekable();
    while let Some(measure) = measures.next() {
        let range = if measures.peek().is_some() { measure.range } else { window };
        blocks = blocks.and(measure.blocks_within(range));
    }
    let count = blocks.least + random.below(blocks.most.checked_sub(blocks.least)? + 1);
    Some(vec![Span::of(bounds.lo, bounds.hi); count as usize])
}
