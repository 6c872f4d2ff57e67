//! The fewest or the most blocks that the restrictions allow.

use crate::family::{BlockTest, Bounds, Builder, Family};
use crate::support::error::{Error, Result};
use crate::support::tuning;
use crate::support::work::{OutOfSteps, Work};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Extreme {
    Fewest,
    Most,
}

/// The best number of blocks that has been shown to occur.
pub struct Reached<T> {
    pub blocks: usize,
    pub witness: T,
    pub is_proved: bool,
}

/// Asks about one number of blocks after another, in turns that grow longer. `ask` gives `None` if
/// there is no partition. The result is `None` if nothing is known when the work runs out.
///
/// # Errors
/// [`Error::Impossible`] if no number of blocks has a partition.
pub fn find_extreme<T>(
    restrictions: &Builder,
    extreme: Extreme,
    steps: impl FnOnce(&Family) -> u64,
    mut ask: impl FnMut(&Family, u64, &mut Work) -> std::result::Result<Option<T>, OutOfSteps>,
) -> Result<Option<Reached<T>>> {
    let (open, needs_count) = restrictions.for_any_count()?;
    if open.groups.is_some() {
        return Err(Error::invalid("named groups fix the number of blocks"));
    }
    let mut work = Work::new(steps(&open), &open.progress);
    // Those that are not ruled out, the best first.
    let mut counts =
        Vec::from_iter((open.bounds.fewest..=open.bounds.most).filter(|_| open.conflict.is_none()));
    if extreme == Extreme::Most {
        counts.reverse();
    }
    let with_count = |blocks: usize| {
        let bounds =
            Bounds { fewest: blocks, most: blocks, ..open.bounds.clone() }.tightened().ok();
        match bounds.filter(|bounds| blocks == 0 || open.tests.conflict(bounds).is_none()) {
            Some(_) if needs_count => {
                Ok(Some(restrictions.clone().blocks(blocks..=blocks).build()?.with_any_gap()))
            }
            bounds => {
                Ok::<_, Error>(bounds.map(|bounds| open.narrowed(bounds, open.shape.clone())))
            }
        }
    };
    let (mut reached, mut steps) = (None, tuning::FIRST_COUNT_STEPS);
    // Those before `first` have been ruled out since.
    let mut first = 0;
    while first < counts.len() && !work.is_used_up() {
        // Past a count that is too hard, ever further ones are tried, as a partition is likelier
        // there.
        let (mut place, mut stride) = (first, 1);
        while place < counts.len() && !work.is_used_up() {
            let family = with_count(counts[place])?.filter(|family| family.conflict.is_none());
            let _ = work.spend(if needs_count {
                open.elements().min(2_000).pow(2) as u64
            } else {
                100
            });
            match family.map_or(Ok(None), |family| ask(&family, steps, &mut work)) {
                Ok(Some(witness)) => {
                    reached = Some((counts[place], witness));
                    counts.truncate(place);
                    // Back to halfway between the last two that were tried.
                    (place, stride) = (place.saturating_sub(stride / 4).max(first), stride / 4);
                }
                Ok(None) if place == first => (first, place) = (first + 1, place + 1),
                Ok(None) => _ = counts.remove(place),
                Err(OutOfSteps) if place + 1 == counts.len() => break,
                Err(OutOfSteps) => {
                    (place, stride) =
                        ((place + stride.max(1)).min(counts.len() - 1), 2 * stride.max(1))
                }
            }
        }
        steps = steps.saturating_mul(3);
    }
    let is_proved = first >= counts.len();
    match reached {
        None if is_proved => Err(Error::Impossible(open.emptiness())),
        reached => Ok(reached.map(|(blocks, witness)| Reached { blocks, witness, is_proved })),
    }
}
