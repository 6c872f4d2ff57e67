//! What to add to the library's refusals: the flags that would mend them, and what still works.

use dpart::{Builder, Error};

use super::args::Args;
use super::restrictions::sizes;
use crate::failure::Refusal;
use crate::input::elements::Elements;

/// The library's limit for `Family::find`.
const SEARCH_ELEMENTS: usize = 2_000;

/// Puts an error of the library in the user's terms. `restrictions` are there if they were built.
pub fn explain(
    error: anyhow::Error,
    args: &Args,
    elements: &Elements,
    restrictions: Option<&Builder>,
) -> anyhow::Error {
    let advice = match error.downcast_ref() {
        Some(Error::Invalid(_)) if lacks_fixed_blocks(args, elements.count) => {
            Some("; give one with -k".into())
        }
        Some(Error::Invalid(_) | Error::EmptyFamily(_) | Error::Impossible(_)) => {
            on_sizes(args, elements.count)
        }
        Some(Error::Limit(_)) if args.find || args.rounds.is_some() => None,
        Some(Error::Limit(_)) if args.first_rule().is_some() || args.multiset => {
            restrictions.and_then(|restrictions| what_works(restrictions, args))
        }
        _ => None,
    };
    match advice {
        Some(advice) => Refusal(format!("{}{advice}", elements.explain(error))).into(),
        None => elements.explain(error),
    }
}

fn lacks_fixed_blocks(args: &Args, n: usize) -> bool {
    let sizes = sizes(args, n);
    (args.equal || !args.spread.is_empty())
        && sizes.clone().build().is_ok()
        && sizes.equal().build().is_err()
}

/// Each is tried for a moment, so that the advice is true.
fn what_works(restrictions: &Builder, args: &Args) -> Option<String> {
    let family = restrictions.clone().quick().build().ok()?;
    let lists = family.iter().seek(&1u32.into()).is_ok();
    let samples = args.sample.is_none() && family.sampler(0).is_ok();
    let working = match (lists, samples) {
        (true, true) => "listing from the start and --sample still work",
        (true, false) => "listing from the start still works",
        (false, true) => "--sample still works",
        (false, false) => "",
    };
    let may_find = args.sample.is_some() && family.elements() <= SEARCH_ELEMENTS;
    let parts = [working, if may_find { "--find may find one, though not uniformly" } else { "" }];
    Some(parts.iter().filter(|part| !part.is_empty()).map(|part| format!("; {part}")).collect())
}

/// What to add to the reason if the sizes do not fit a set of n, as with 29 people in fours.
pub fn on_sizes(args: &Args, n: usize) -> Option<String> {
    let fits = |family: dpart::Family| family.why_empty().is_none();
    if args.groups.is_some() || sizes(args, n).build().is_ok_and(fits) {
        return None;
    }
    let (least, most) = args.size_bounds();
    let blocks = match (&args.shape, &args.blocks, least, most) {
        (Some(shape), ..) if shape.sum() != n => shape.0.len(),
        (Some(_), ..) => return None,
        (_, Some(blocks), ..) if blocks.start() == blocks.end() => *blocks.start(),
        (_, None, Some(least), Some(most)) if (1..=n.min(most)).contains(&least) => {
            // The number of blocks whose mean size is nearest to those asked for.
            let (fewer, more) = (n / least, n / least + 1);
            if n - fewer * most <= more * least - n { fewer } else { more }
        }
        _ => return None,
    };
    let (small, large) = (n.checked_div(blocks).filter(|&size| size > 0)?, n.div_ceil(blocks));
    let sizes = if small == large { small.to_string() } else { format!("{small} or {large}") };
    Some(format!("; in place of the sizes, -k {blocks} --equal gives blocks of {sizes}"))
}
