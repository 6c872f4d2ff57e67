//! Min-cost flow by successive shortest paths.
//!
//! Where a score depends only on who is in which group, and only ranges of sizes and pins restrict
//! that, it is a transportation problem. Its solution is then best, and its dual prices prove so.
//! Under other restrictions they are still good prices to start from.

use crate::family::{Family, Partition, Unit};
use crate::schedule::{NotDone, Work};

const FAR: i64 = i64::MAX / 4;

/// The partition, which may break other restrictions, and a price for each element.
pub fn solve(family: &Family, work: &mut Work) -> Result<(Partition, Vec<i128>), NotDone> {
    let (Some(groups), Some(terms)) = (&family.groups, family.terms()) else {
        return Err(NotDone::Inapplicable);
    };
    if terms.in_groups.is_empty() {
        return Err(NotDone::Inapplicable);
    }
    let (n, k) = (family.elements(), groups.len());
    let cost = |element, group| {
        if family.constraints.pins.allow(element, group) {
            -terms.in_group(element, group)
        } else {
            FAR
        }
    };
    // A place that must be filled is worth more than any choice of the others.
    let must = (n as i64 + 1) * (1 - terms.in_groups.iter().flatten().min().unwrap_or(&0));
    let exit = |group: usize, size: usize| match &groups.sizes[group] {
        sizes if size < sizes.lo => 0,
        sizes if size < sizes.hi => must,
        _ => FAR,
    };
    // Each element sits where its cost and the group's toll are least. The last toll is the exit's.
    let (mut members, mut tolls) = (vec![Vec::<usize>::new(); k], vec![0; k + 1]);
    for new in 0..n {
        // Dijkstra's shortest chain of moves that ends in a free place: how each group is reached,
        // from which group and by which element.
        let mut reach =
            Vec::from_iter((0..k).map(|group| (cost(new, group) + tolls[group], usize::MAX, new)));
        reach.push((FAR, usize::MAX, new));
        let mut is_settled = vec![false; k + 1];
        while let Some(from) =
            (0..=k).rev().filter(|&group| !is_settled[group]).min_by_key(|&group| reach[group].0)
            && from != k
        {
            is_settled[from] = true;
            work.spend(((members[from].len() + 2) * k * 3) as u64)?;
            let start = reach[from].0 - tolls[from];
            reach[k] =
                reach[k].min((start + exit(from, members[from].len()) + tolls[k], from, new));
            for &element in &members[from] {
                let without = start - cost(element, from);
                for to in (0..k).filter(|&to| !is_settled[to]) {
                    reach[to] =
                        reach[to].min((without + cost(element, to) + tolls[to], from, element));
                }
            }
        }
        let (length, mut group, _) = reach[k];
        if length > FAR / 2 {
            return Err(NotDone::Inconclusive);
        }
        for group in (0..k).filter(|&group| is_settled[group]) {
            tolls[group] += length - reach[group].0;
        }
        while let Some(&(_, from, element)) = reach.get(group) {
            members[group].push(element);
            if let Some(earlier) = members.get_mut(from) {
                earlier.retain(|&other| other != element);
            }
            group = from;
        }
    }
    let (mut labels, mut prices) = (vec![0; n], vec![0; n]);
    let least_toll = tolls[..k].iter().min().copied().unwrap_or(0);
    for (group, members) in members.iter().enumerate() {
        for &element in members {
            labels[element] = group as u32;
            prices[element] =
                -i128::from(cost(element, group) + tolls[group] - least_toll) * Unit::PER_WHOLE;
        }
    }
    Ok((family.with_labels(labels), prices))
}
