//! The flags for the sizes and the number of blocks.

use dpart::{Builder, Extreme, Family, Restriction, Tag};

use crate::cli::syntax::args::Args;
use crate::cli::syntax::ranges::as_typed;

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
    let tag = |family: Builder, (restriction, flags)| family.tag(restriction, Tag::new(flags));
    // Groups are not empty unless their own sizes say so.
    let of_groups = args.groups.as_ref().map(|_| (Restriction::Sizes, args.groups_flag().into()));
    let of_extreme = args.extreme().map(|extreme| match extreme {
        Extreme::Fewest => (Restriction::Blocks, "-k fewest".into()),
        Extreme::Most => (Restriction::Blocks, "-k most".into()),
    });
    of_groups.into_iter().chain(of_extreme).chain(by_restriction(args)).fold(family, tag)
}

/// The flags as they might have been typed.
fn by_restriction(args: &Args) -> impl Iterator<Item = (Restriction, String)> {
    let sizes = [
        args.delta().map(|delta| format!("-d {delta}")),
        args.min_size.map(|size| format!("--min-size {size}")),
        args.max_size.map(|size| format!("--max-size {size}")),
        args.sizes.as_ref().map(|list| format!("--sizes {list}")),
    ];
    let sizes = Vec::from_iter(sizes.into_iter().flatten()).join(" ");
    let shape =
        args.shape.as_ref().map(|shape| Vec::from_iter(shape.0.iter().map(usize::to_string)));
    let all = [
        (Restriction::Sizes, Some(sizes).filter(|flags| !flags.is_empty())),
        (Restriction::Blocks, args.block_range().map(|range| format!("-k {}", as_typed(&range)))),
        (Restriction::Shape, shape.map(|sizes| format!("--shape {}", sizes.join(",")))),
        (Restriction::GroupSize(0), args.groups.as_ref().map(|_| args.groups_flag().into())),
        (Restriction::Equal, args.equal.then(|| "--equal".into())),
    ];
    all.into_iter().filter_map(|(restriction, flags)| Some((restriction, flags?)))
}

/// All that say something about the sizes or the number of blocks.
pub fn flags(args: &Args) -> String {
    let in_words = |(restriction, flags)| match restriction {
        Restriction::GroupSize(_) => format!("the groups of {flags}"),
        _ => flags,
    };
    Vec::from_iter(by_restriction(args).map(in_words)).join(" and ")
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
