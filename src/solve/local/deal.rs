//! Where a search starts: how many blocks, of what sizes, and who is in them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::round::NOWHERE;
use crate::enumerate::SizeSet;
use crate::problem::{Family, Items, Ranges, Test};
use crate::support::lists::Lists;
use crate::support::random::Random;

/// The least size of each block of a first deal. Their number is drawn from those among which each
/// measure's total can be shared, and is at least `fewest` or else the most there can be.
pub fn first_sizes(
    family: &Family,
    fewest: usize,
    ranges: &Ranges,
    random: &mut Random,
) -> Option<Vec<usize>> {
    let mut blocks = family.block_counts(ranges);
    if family.sizes.groups.is_none() {
        // No block is empty, and each needs an item of its own.
        let clusters = &family.constraints.clusters.members;
        let items = family.elements() - clusters.entries().len() + clusters.len();
        blocks.most = blocks.most.min(items as u64);
    }
    let bounds = &family.sizes.bounds;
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
pub fn sizes_of_blocks(family: &Family, blocks: usize, random: &mut Random) -> Vec<usize> {
    if let Some(shape) = &family.sizes.shape
        && !family.sizes.bounds.are_equal()
    {
        return shape.to_vec();
    }
    let sizes = family.sizes.bounds.sizes();
    let sets = family
        .sizes
        .groups
        .as_ref()
        .map_or_else(|| vec![&sizes; blocks], |groups| groups.sizes.iter().collect());
    if sets.iter().all(|sizes| sizes.gaps.is_none()) {
        return sets.iter().map(|set| set.lo).collect();
    }
    between_gaps(&sets, &family.constraints.pins.fixed(sets.len()), family.elements(), random)
}

/// Gaps are hard to cross, so the sizes must add up to n from the start, and have room for those who
/// are `fixed`. Each is mostly the one next to the mean, as equal blocks make the fewest meetings.
fn between_gaps(sets: &[&SizeSet], fixed: &Lists, n: usize, random: &mut Random) -> Vec<usize> {
    let mut order = Vec::from_iter(0..sets.len());
    order.sort_by_key(|&block| Reverse(fixed.get(block).len()));
    let totals = SizeSet::totals_from_each(&Vec::from_iter(order.iter().map(|&at| sets[at])), n);
    let (mut sizes, mut left) = (vec![0; sets.len()], n);
    for (done, block) in order.into_iter().enumerate() {
        let mut options: Vec<usize> = sets[block].iter().take_while(|&size| size <= left).collect();
        options.retain(|size| totals[done + 1].contains(left - size));
        let mean = left / (sets.len() - done);
        options.sort_by_key(|&size| (size < fixed.get(block).len(), size.abs_diff(mean)));
        let reach = if random.index(2 * sets.len()) == 0 { options.len() } else { 1 };
        sizes[block] = options[random.index(reach)];
        left -= sizes[block];
    }
    sizes
}

/// Sizes that add up to n, from the least of each block. What is left over is shared as evenly as the
/// blocks have room for.
pub fn filled_sizes(family: &Family, least: &[usize]) -> Vec<usize> {
    let most = |block: usize| {
        family.sizes.groups.as_ref().map_or(family.sizes.bounds.hi, |all| all.sizes[block].hi)
    };
    let (mut sizes, mut left) = (least.to_vec(), family.elements() - least.iter().sum::<usize>());
    let mut tightest_first = Vec::from_iter(0..sizes.len());
    tightest_first.sort_by_key(|&block| most(block) - least[block]);
    for (done, block) in tightest_first.into_iter().enumerate() {
        let more = left.div_ceil(least.len() - done).min(most(block) - least[block]);
        sizes[block] += more;
        left -= more;
    }
    sizes
}

/// This block if an element's pins allow it, and otherwise any that they do.
pub fn allowed_block(family: &Family, element: usize, block: usize, random: &mut Random) -> usize {
    let pins = &family.constraints.pins;
    if pins.allow(element, block) {
        return block;
    }
    pins.groups_of(element).nth(random.index(pins.choices(element))).expect("it has so many")
}

/// By item: its block, where the blocks are to have these sizes at `least`.
pub fn deal(family: &Family, items: &Items, least: &[usize], random: &mut Random) -> Vec<usize> {
    let (categories, pins) = (&family.constraints.categories, &family.constraints.pins);
    let mut ranks = Vec::from_iter(0..categories.tests.len());
    let mut order = Vec::from_iter(0..items.len());
    random.shuffle(&mut ranks);
    random.shuffle(&mut order);
    // Those with the least choice go first, and those of no section last, to fill what is left. The
    // members of a category follow each other, by all their quotas and then by one apart rule.
    order.sort_by_cached_key(|&item| {
        let first = items.members[item][0];
        let own = categories.of_elements.get(first);
        let is_quota = |&category: &usize| matches!(categories.tests[category], Test::Quota(_));
        let (quotas, others) =
            own.split_at(own.iter().rposition(is_quota).map_or(0, |last| last + 1));
        (
            categories.section_of(first).unwrap_or(usize::MAX),
            pins.choices(first),
            Reverse(items.amounts(item)[0]),
            quotas,
            others.first().map(|&category| ranks[category]),
        )
    });
    if items.neighbours.is_empty() {
        return in_turns(family, items, &order, least, random);
    }
    // No block may grow over an item that is fixed in another.
    order.sort_by_key(|&item| pins.choices(items.members[item][0]) != 1);
    along_edges(family, items, &order, least, random)
}

/// Once each block has begun, the one that lacks the most takes an item next to it, while any can.
fn along_edges(
    family: &Family,
    items: &Items,
    order: &[usize],
    least: &[usize],
    random: &mut Random,
) -> Vec<usize> {
    let (mut blocks, mut filled) = (vec![NOWHERE; items.len()], vec![0; least.len()]);
    // By block: the items next to it, some of which may have gone elsewhere since.
    let mut borders = vec![Vec::new(); least.len()];
    for &first in order {
        let fixed = family.constraints.pins.only_group(items.members[first][0]);
        while blocks[first] == NOWHERE {
            let need = |&block: &usize| {
                let lack = least[block] as i64 - filled[block];
                (filled[block] == 0, !borders[block].is_empty(), lack)
            };
            let block = fixed.or_else(|| (0..least.len()).max_by_key(need)).expect("there is one");
            let item = match borders[block].len() {
                count @ 1.. if fixed.is_none() => borders[block].swap_remove(random.index(count)),
                _ => first,
            };
            if blocks[item] == NOWHERE {
                blocks[item] = block;
                filled[block] += items.amounts(item)[0] as i64;
                borders[block].extend(&items.neighbours[item]);
            }
        }
    }
    blocks
}

/// The items go round the blocks in proportion to their sizes, so each block gets nearly its share of
/// each category. Under a within rule, each section has blocks of its own.
fn in_turns(
    family: &Family,
    items: &Items,
    order: &[usize],
    least: &[usize],
    random: &mut Random,
) -> Vec<usize> {
    let section = |item: usize| family.constraints.categories.section_of(items.members[item][0]);
    let sizes = filled_sizes(family, least);
    let mut turns = Vec::from_iter(0..sizes.len());
    random.shuffle(&mut turns);
    let (mut filled, mut blocks) = (vec![0; sizes.len()], vec![0; items.len()]);
    // The first turn that no section has taken, and the room up to there that none has used.
    let (mut next, mut room) = (0, 0);
    for run in order.chunk_by(|&a, &b| section(a) == section(b)) {
        let mut own_turns = 0..turns.len();
        if section(run[0]).is_some() {
            room -= run.iter().map(|&item| items.amounts(item)[0] as i64).sum::<i64>();
            let first = next.min(turns.len() - 1);
            while next < turns.len()
                && (next == first || 2 * room + (sizes[turns[next]] as i64) < 0)
            {
                room += sizes[turns[next]] as i64;
                next += 1;
            }
            own_turns = first..next;
        }
        let fullness = |turn: usize, filled: &[usize]| {
            let (filled, size) = (filled[turns[turn]] as u64, sizes[turns[turn]] as u64);
            Reverse((((2 * filled + 1) << 32).checked_div(size).unwrap_or(u64::MAX), turn))
        };
        let mut emptiest = BinaryHeap::from_iter(own_turns.map(|turn| fullness(turn, &filled)));
        for &item in run {
            let mut top = emptiest.peek_mut().expect("there is a block");
            // Pinned items have filled some blocks out of turn.
            while *top != fullness(top.0.1, &filled) {
                *top = fullness(top.0.1, &filled);
                drop(top);
                top = emptiest.peek_mut().expect("there is a block");
            }
            blocks[item] = allowed_block(family, items.members[item][0], turns[top.0.1], random);
            filled[blocks[item]] += items.amounts(item)[0] as usize;
        }
    }
    blocks
}
