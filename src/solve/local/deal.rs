//! Where a search starts: how many blocks, of what sizes, and who is in them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::arrangement::Arrangement;
use super::round::{NOWHERE, Round};
use crate::enumerate::{SizeSet, Span};
use crate::problem::{Family, Ranges, Test};
use crate::support::random::Random;

/// The least size of each block of a first deal. Their number is drawn from those among which each
/// measure's total can be shared, and is at least `fewest` or else the most there can be.
pub fn first_sizes(
    family: &Family,
    fewest: usize,
    ranges: &Ranges,
    random: &mut Random,
) -> Option<Vec<usize>> {
    let mut blocks = Span::of(family.sizes.bounds.fewest, family.sizes.bounds.most);
    for (measure, &range) in family.constraints.measures.0.iter().zip(ranges.of_any()) {
        blocks = blocks.and(measure.blocks_within(range));
    }
    blocks = blocks.and(family.constraints.categories.blocks());
    if family.sizes.groups.is_none() {
        // No block is empty, and each needs an item of its own.
        blocks.most = blocks.most.min(family.items().len() as u64);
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
    between_gaps(&sets, family.elements(), random)
}

/// Gaps are hard to cross, so the sizes must add up to n from the start. Each is mostly the one
/// next to the mean, as equal blocks make the fewest meetings.
fn between_gaps(sets: &[&SizeSet], n: usize, random: &mut Random) -> Vec<usize> {
    let totals = SizeSet::totals_from_each(sets, n);
    let (mut sizes, mut left) = (Vec::new(), n);
    for (block, set) in sets.iter().enumerate() {
        let mut options: Vec<usize> = set.iter().take_while(|&size| size <= left).collect();
        options.retain(|size| totals[block + 1].contains(left - size));
        options.sort_by_key(|size| size.abs_diff(left / (sets.len() - block)));
        let reach = if random.index(2 * sets.len()) == 0 { options.len() } else { 1 };
        let size = options[random.index(reach)];
        sizes.push(size);
        left -= size;
    }
    sizes
}

/// The fixed items, and then the largest first, each to the block that lacks the most or is the
/// least over its share.
pub fn deal(arrangement: &mut Arrangement, round: usize, sizes: &[usize], random: &mut Random) {
    let items = arrangement.items.clone();
    let mut order: Vec<usize> = (0..items.len()).collect();
    random.shuffle(&mut order);
    order.sort_by_key(|&item| (arrangement.fixed[item].is_none(), !items.amounts(item)[0]));
    let mut lacks: Vec<i64> = sizes.iter().map(|&size| size as i64).collect();
    // By block: the items next to it, some of which may have gone elsewhere since.
    let mut borders = vec![Vec::new(); sizes.len()];
    for first in order {
        while arrangement.rounds[round].block_of[first] == NOWHERE {
            let Round { block_of, members, .. } = &arrangement.rounds[round];
            let neediest = |block: &usize| lacks[*block];
            let mut item = first;
            let mut block = arrangement.fixed[item]
                .or_else(|| (0..lacks.len()).max_by_key(neediest))
                .expect("there is a block");
            // Once each block has begun, they grow along the graph as far as they can.
            if arrangement.has_graph() && arrangement.fixed[item].is_none() {
                let can_grow =
                    |&block: &usize| members[block].is_empty() || !borders[block].is_empty();
                block = (0..lacks.len())
                    .filter(can_grow)
                    .max_by_key(|block| (members[*block].is_empty(), neediest(block)))
                    .unwrap_or(block);
                if let border @ [_, ..] = &borders[block][..] {
                    let place = random.index(border.len());
                    item = borders[block].swap_remove(place);
                }
            }
            if block_of[item] == NOWHERE {
                lacks[block] -= items.amounts(item)[0] as i64;
                borders[block].extend(items.neighbours.get(item).into_iter().flatten());
                arrangement.put(round, item, block);
            }
        }
    }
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

/// For a large set: by item, its block. The items come category by category, and go round the blocks in
/// proportion to their sizes, so each block gets nearly its share of each category. Under a within rule,
/// each section has blocks of its own.
pub fn deal_evenly(family: &Family, least: &[usize], random: &mut Random) -> Vec<usize> {
    let (items, categories) = (family.items(), &family.constraints.categories);
    let own = |item: usize| categories.of_elements.get(items.members[item][0]);
    let section = |item: usize| {
        own(item)
            .first()
            .copied()
            .filter(|&first| matches!(categories.tests[first], Test::Section(_)))
    };
    let mut order = Vec::from_iter(0..items.len());
    order.chunk_by_mut(|&a, &b| own(a) == own(b)).for_each(|alike| random.shuffle(alike));
    // Those with the least choice go first, and those of no section last, to fill what is left.
    order.sort_by_cached_key(|&item| {
        let choices = family.constraints.pins.choices(items.members[item][0]);
        (section(item).unwrap_or(usize::MAX), choices, Reverse(items.amounts(item)[0]))
    });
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
