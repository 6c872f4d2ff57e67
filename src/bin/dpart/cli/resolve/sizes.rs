//! The flags for the sizes and the number of blocks.

use dpart::{Builder, Family};

use crate::cli::syntax::args::Args;

pub fn builder(args: &Args, n: usize) -> Builder {
    let (least, most) = args.size_bounds();
    let mut family =
        Family::builder(n).min_size(least.unwrap_or(1)).max_size(most.unwrap_or(usize::MAX));
    if let Some(list) = args.sizes.as_ref().filter(|list| list.as_range().is_none()) {
        family = family.sizes(|size| list.contains(size));
    }
    if let Some(range) = args.block_range() {
        family = family.blocks(range);
    }
    if let Some(shape) = &args.shape {
        family = family.shape(&shape.0);
    }
    if let Some(groups) = &args.groups {
        family = family.groups(groups.count());
        for (group, list) in groups.own_sizes() {
            family = match list.as_range() {
                Some(range) => family.group_size(group, range),
                None => family.group_size_where(group, |size| list.contains(size)),
            };
        }
    }
    family
}

/// Flags for blocks that fit a set of n, and are near to those asked for.
pub fn equal_instead(args: &Args, n: usize) -> Option<String> {
    let (least, most) = args.size_bounds();
    let blocks = match (&args.shape, args.block_range(), least, most) {
        _ if args.groups.is_some() => return None,
        (Some(shape), ..) if shape.sum() != n => shape.0.len(),
        (Some(_), ..) => return None,
        (_, Some(blocks), ..) if blocks.start() == blocks.end() => *blocks.start(),
        (_, None, Some(least), Some(most)) if (1..=n.min(most)).contains(&least) => {
            // The number of blocks whose mean size is nearest to those asked for.
            let (fewer, more) = (n / least, n / least + 1);
            if n.saturating_sub(fewer.saturating_mul(most)) <= more * least - n {
                fewer
            } else {
                more
            }
        }
        _ => return None,
    };
    let (small, large) = (n.checked_div(blocks).filter(|&size| size > 0)?, n.div_ceil(blocks));
    let sizes = if small == large { small.to_string() } else { format!("{small} or {large}") };
    Some(format!("-k {blocks} --equal gives blocks of {sizes}"))
}

/// Whether the flags allow so many blocks that all have one size.
pub fn allows_equal(args: &Args, n: usize, blocks: usize) -> bool {
    let size = n / blocks;
    let has_count = match (&args.groups, &args.shape) {
        (Some(groups), _) => {
            let own = groups.own_sizes();
            return groups.count() == blocks
                && n.is_multiple_of(blocks)
                && own.iter().all(|(_, sizes)| sizes.contains(size))
                && (own.len() == blocks || args.allows_size(size));
        }
        (_, Some(shape)) => shape.0.iter().all(|&other| other == size),
        _ => args.block_range().is_none_or(|range| range.contains(&blocks)),
    };
    has_count && n.is_multiple_of(blocks) && args.allows_size(size)
}
