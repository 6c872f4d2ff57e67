//! The stages of a search, in order: any valid result, then the least gap, then the best score or
//! the fewest repeats, and last a fair share of the odd size.

use super::Found;
use super::feasible::{fault, find_any};
use super::finder::{Finder, Options};
use super::improve::{by_aim, check_repeats, narrow_gap, reduce_repeats};
use super::rounds::{obstacle, share_stints};
use crate::problem::{Family, Kind, Witness};
use crate::support::error::{Error, Result};
use crate::support::limits;

/// For what a search of a large set cannot do.
pub fn check_size(what: &str, n: usize) -> Result<()> {
    limits::check_elements(&format!("a search {what}"), n, limits::RULED_ELEMENTS)
}

/// Goes on from the partition that is `known`, should a search not find another.
pub fn find(
    family: &Family,
    options: &Options,
    known: Option<Witness>,
    is_block_count_best: bool,
) -> Result<Found> {
    let (rounds, allows_repeats) = (options.rounds, family.past.allows_repeats);
    check(family, options)?;
    let aimed = options.aim.as_ref().map(|aim| family.with_aim(aim)).transpose()?;
    if let Some(reason) = family.conflict.clone().or_else(|| obstacle(family, rounds)) {
        return Err(Error::Impossible(reason));
    }
    let mut finder = Finder::new(family, options, is_block_count_best);
    if family.elements() == 0 || rounds == 0 {
        let empty = family.witness(vec![family.with_labels(Vec::new()); rounds]).map_err(fault)?;
        return Ok(finder.found(&empty));
    }
    // The least gap is that of one partition. With repeats, every round can then have it.
    let first_rounds = if allows_repeats && family.balance.is_some() { 1 } else { rounds };
    let mut best = find_any(&mut finder, first_rounds, known)?;
    let (mut is_gap_least, mut is_best, mut bound) = (true, true, None);
    if let Some(balance) = &family.balance {
        (best, is_gap_least) = narrow_gap(&mut finder, best, balance.measure);
        if first_rounds < rounds {
            best = finder.shuffled_copies(&best[0], rounds).map_err(fault)?;
        }
    }
    if let Some(aimed) = &aimed {
        (best, bound) = by_aim(&mut finder, aimed, best);
        is_best = bound.is_none();
    } else {
        if allows_repeats {
            (best, is_best) = reduce_repeats(&mut finder, best, family.balance.is_some());
        } else {
            finder.report(&best);
        }
        if !family.kind.is_large() {
            best = share_stints(&mut finder, best);
        }
    }
    let found = finder.found(&best);
    Ok(Found { is_gap_least, is_best, bound: bound.or(found.score), ..found })
}

fn check(family: &Family, options: &Options) -> Result<()> {
    if options.rounds > limits::ROUNDS {
        return Err(Error::limit(format!("a search has a limit of {} rounds", limits::ROUNDS)));
    }
    let has_rounds = options.rounds > 1 || family.past.allows_repeats;
    let only_for_small_sets = [
        (has_rounds, "for rounds"),
        (family.balance.is_some(), "for a balance"),
        (family.is_noncrossing, "without crossings"),
        (family.kind.copies().is_some(), "in a multiset"),
    ];
    if let Some((_, what)) = only_for_small_sets.iter().find(|(is_asked, _)| *is_asked) {
        check_size(what, family.elements())?;
    }
    let fault = match family.kind {
        Kind::Best(_) => "a family of the best is drawn from, not searched",
        Kind::Multiset(_) if has_rounds => "a multiset has no rounds, as they tell copies apart",
        _ if family.is_noncrossing && has_rounds => "noncrossing partitions have no rounds",
        _ if has_rounds && options.aim.is_some() => "an aim is for one partition, not for rounds",
        _ if family.past.allows_repeats => return check_repeats(family, options.rounds),
        _ => return Ok(()),
    };
    Err(Error::invalid(fault))
}
