//! Rounds of pairs by the circle method, which has everyone meet everyone else once.

use crate::problem::{Kind, Witness};
use crate::solve::find::finder::Finder;
use crate::support::run::{NotDone, Work};

/// The steps of placing one element in one round, and checking it.
const PLACE_STEPS: u64 = 30;

/// One element sits in the middle of a circle of the others. In each round it meets one of them,
/// and the rest pair off across the line between those two. In an odd set the middle is empty.
pub fn round_robin(
    finder: &mut Finder,
    rounds: usize,
    work: &mut Work,
) -> Result<Witness, NotDone> {
    let (family, random) = (&finder.family, &mut finder.random);
    let (n, has_past) = (family.elements(), !family.past.blocks.is_empty());
    let circle = n - usize::from(n.is_multiple_of(2));
    let has_too_few = rounds > circle && !family.past.allows_repeats;
    if !matches!(family.kind, Kind::Sizes)
        || family.sizes.bounds.largest() != 2
        || has_past
        || has_too_few
    {
        return Err(NotDone::Inapplicable);
    }
    work.pay_ahead(PLACE_STEPS * (n * rounds) as u64)?;
    let (mut places, mut lines) = (Vec::from_iter(0..n), Vec::from_iter(0..circle));
    random.shuffle(&mut places);
    random.shuffle(&mut lines);
    let round = |&line: &usize| {
        // A pair is numbered by how far its two are from the line, and the middle's by 0.
        let pair = |&place: &usize| {
            let distance = if place == circle { 0 } else { place.abs_diff(line) };
            distance.min(circle - distance) as u32
        };
        family.partition(places.iter().map(pair).collect(), n.div_ceil(2))
    };
    let schedule = Vec::from_iter(lines.iter().cycle().take(rounds).map(round));
    // The sizes may ask for more to be alone than this leaves.
    if !family.admits(&schedule[0]) {
        return Err(NotDone::Inapplicable);
    }
    family.witness(schedule)
}
