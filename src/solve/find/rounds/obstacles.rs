//! What counting alone shows about rounds in which nobody meets twice.

use super::bounds::pairs_among;
use crate::problem::Family;
use crate::support::error::{Reason, several};

/// A reason, if one is plain to see, why there are not so many rounds.
pub fn obstacle(family: &Family, rounds: usize) -> Option<Reason> {
    if rounds < 2 || family.elements() == 0 || family.past.allows_repeats {
        return None;
    }
    pinned_together(family)
        .or_else(|| too_few_partners(family, rounds))
        .or_else(|| too_few_blocks(family))
        .or_else(|| too_few_pairs(family, rounds))
}

fn pinned_together(family: &Family) -> Option<Reason> {
    let mut first_in = vec![None; family.group_count()?];
    family.items().members.iter().find_map(|members| {
        let first =
            first_in[family.constraints.pins.only_group(members[0])?].replace(members[0])?;
        Some(Reason::about(&[first, members[0]], "@ and @ are in the same group in every round"))
    })
}

/// What an item's block needs besides it must come from different items in each round.
fn too_few_partners(family: &Family, rounds: usize) -> Option<Reason> {
    let items = family.items();
    let leasts = family.ranges.of_any().iter().map(|range| range.least);
    for (dimension, least) in [family.sizes.bounds.lo as u64].into_iter().chain(leasts).enumerate()
    {
        for item in 0..items.len() {
            let partners =
                (0..items.len()).filter(|&other| other != item && !items.are_rivals(item, other));
            let available: u64 = partners.map(|other| items.amounts(other)[dimension]).sum();
            let needed = least.saturating_sub(items.amounts(item)[dimension]);
            let most = available.checked_div(needed).unwrap_or(u64::MAX);
            if most < rounds as u64 {
                let cause = match dimension {
                    0 => format!(
                        "@ meets at least {needed} in each round and has {available} to meet"
                    ),
                    _ => "@ runs out of partners who make up a quota or a sum".into(),
                };
                let text =
                    format!("{cause}, which allows {} at most", several(most as usize, "round"));
                return Some(Reason::about(&items.members[item][..1], text));
            }
        }
    }
    None
}

fn too_few_blocks(family: &Family) -> Option<Reason> {
    let blocks = family.sizes.bounds.most;
    let items = family.items();
    let size = match (&family.sizes.shape, &family.sizes.groups) {
        (Some(shape), _) => shape[0],
        (_, Some(groups)) => groups.sizes.iter().map(|sizes| sizes.lo).max().unwrap_or(0),
        _ => family.sizes.bounds.lo,
    };
    // Some block has at least so many items.
    let largest_item = items.members.iter().map(Vec::len).max().unwrap_or(1);
    let largest = items.len().div_ceil(blocks).max(size.div_ceil(largest_item));
    (largest > blocks).then(|| {
        let next = several(blocks, "block");
        Reason::new(format!("some {largest} who share a block must all part in the next round, which has only {next}"))
    })
}

fn too_few_pairs(family: &Family, rounds: usize) -> Option<Reason> {
    let items = family.items();
    let joined: usize = items.members.iter().map(|members| pairs_among(members.len())).sum();
    let needed =
        family.evenest_sizes().into_iter().map(pairs_among).sum::<usize>().saturating_sub(joined);
    let mut available = 0;
    for a in 0..items.len() {
        let partners = (0..a).filter(|&b| !items.are_rivals(a, b));
        available +=
            items.members[a].len() * partners.map(|b| items.members[b].len()).sum::<usize>();
    }
    (needed * rounds > available).then(|| {
        let most = several(available / needed, "round");
        Reason::new(format!("a round takes {needed} of the {available} pairs who may meet, which allows {most} at most"))
    })
}
