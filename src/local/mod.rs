//! Local search: the one part of dpart that is not exact.
//!
//! It moves and swaps items until no restriction is broken. What it finds is a partition of the
//! family, but its failure proves nothing. The exact search uses it only as a shortcut to "yes".

mod arrangement;
mod tabu;

pub use tabu::Tabu;

use crate::family::{Family, Ranges, SizeSet, Span};
use crate::support::random::Random;

/// The sizes that each of some number of blocks may have. That number is drawn from those among
/// which each measure's total can be shared, and is at least `fewest` or else the most there can be.
pub fn block_sizes(
    family: &Family,
    fewest: usize,
    ranges: &Ranges,
    random: &mut Random,
) -> Option<Vec<Span>> {
    let mut blocks = Span::of(family.bounds.fewest, family.bounds.most);
    for (measure, &range) in family.tests.measures.0.iter().zip(ranges.of_any()) {
        blocks = blocks.and(measure.blocks_within(range));
    }
    if family.groups.is_none() {
        // No block is empty, and each needs an item of its own.
        blocks.most = blocks.most.min(family.items().len() as u64);
    }
    let Family { bounds, .. } = family;
    let occurs = |&count: &usize| {
        bounds.gaps.as_ref().is_none_or(|gaps| gaps.splits.has(bounds.n, count..=count))
    };
    let counts: Vec<usize> =
        (blocks.least..=blocks.most).map(|count| count as usize).filter(occurs).collect();
    let first = counts.partition_point(|&count| count < fewest).min(counts.len().checked_sub(1)?);
    let count = counts[first + random.index(counts.len() - first)];
    Some(sizes_of_blocks(family, count, random))
}

/// For a number of blocks that the family allows.
pub fn sizes_of_blocks(family: &Family, blocks: usize, random: &mut Random) -> Vec<Span> {
    if let Some(shape) = family.shape.as_ref().filter(|_| !family.bounds.are_equal()) {
        return shape.iter().map(|&size| Span::of(size, size)).collect();
    }
    let sizes = family.bounds.sizes();
    let sets = family
        .groups
        .as_ref()
        .map_or_else(|| vec![&sizes; blocks], |groups| groups.sizes.iter().collect());
    if sets.iter().all(|sizes| sizes.gaps.is_none()) {
        return sets.iter().map(|set| Span::of(set.lo, set.hi)).collect();
    }
    between_gaps(&sets, family.elements(), random)
}

/// A move cannot cross a gap, so each block is given one stretch of its sizes, such that together
/// they can hold all n. It is mostly the one next to the mean, as equal blocks make the fewest
/// meetings.
fn between_gaps(sets: &[&SizeSet], n: usize, random: &mut Random) -> Vec<Span> {
    let totals = SizeSet::totals_from_each(sets, n);
    let (mut spans, mut left) = (Vec::new(), n);
    for (block, set) in sets.iter().enumerate() {
        let mut options: Vec<usize> = set.iter().take_while(|&size| size <= left).collect();
        options.retain(|size| totals[block + 1].contains(left - size));
        options.sort_by_key(|size| size.abs_diff(left / (sets.len() - block)));
        let reach = if random.index(2 * sets.len()) == 0 { options.len() } else { 1 };
        let size = options[random.index(reach)];
        let ends = |sizes: &mut dyn Iterator<Item = usize>| {
            sizes.take_while(|&size| set.contains(size)).last().unwrap_or(size)
        };
        spans.push(Span::of(ends(&mut (0..size).rev()), ends(&mut (size..=n))));
        left -= size;
    }
    spans
}
