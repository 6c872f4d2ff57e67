//! Makes one partition of two, that is at least as good as either.

use petgraph::unionfind::UnionFind;

use crate::enumerate::Partition;
use crate::problem::{Family, Total, Witness};

/// Partition crossover: where two partitions split some part of the set in different ways, each
/// such part can be taken from the one that does better on it.
pub fn best_of_both(family: &Family, one: &Partition, other: &Partition) -> Option<Witness> {
    let terms = family.terms()?;
    let (both, n) = ([one, other].map(Partition::blocks), family.elements());
    let offset = if family.sizes.groups.is_some() { 0 } else { both[0].len() };
    let mut parts = UnionFind::<usize>::new(offset + both[1].len());
    for (&own, &others) in one.labels().iter().zip(other.labels()) {
        parts.union(own as usize, offset + others as usize);
    }
    let mut totals = vec![[Total::default(); 2]; offset + both[1].len()];
    for (side, blocks) in both.iter().enumerate() {
        for (block, total) in terms.totals(blocks).enumerate() {
            let sum = &mut totals[parts.find(side * offset + block)][side];
            *sum = [*sum, total].into_iter().sum();
        }
    }
    let label = |element: usize| match totals[parts.find(one.labels()[element] as usize)] {
        [own, others] if own >= others => one.labels()[element],
        _ => offset as u32 + other.labels()[element],
    };
    let joined = family.partition((0..n).map(label).collect(), totals.len());
    // It may have a number of blocks, or a shape, that is not allowed.
    if !family.admits(&joined) {
        return None;
    }
    family.witness(vec![joined]).ok()
}
