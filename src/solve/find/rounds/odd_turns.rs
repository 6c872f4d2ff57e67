//! Where sizes differ by one, a round in a block of the rarer size is an *odd turn*. This shares the
//! odd turns evenly among the elements.

use super::bounds::least_repeats;
use crate::enumerate::{Bounds, Partition};
use crate::problem::Witness;
use crate::solve::find::finder::Finder;
use crate::solve::local::LocalSearch;
use crate::support::run::{NotDone, Outcome, Task, Verdict, Work};

/// It may take half as many steps as the search before it, or else so many, and so many more for
/// each pair of each round.
const LEAST_STEPS: u64 = 30_000_000;
const STEPS_A_PAIR: u64 = 20;
/// A search for the fewest repeats is a long one anyway.
const WITH_REPEATS: u64 = 20;
/// The steps of checking one meeting of a result.
const CHECK_STEPS: u64 = 10;

/// The rarer and the commoner size, if every round has the same numbers of two that differ by one.
fn two_sizes(rounds: &[Partition]) -> Option<(usize, usize)> {
    let sizes = Vec::from_iter(rounds.iter().flat_map(Partition::blocks).map(|block| block.len()));
    let (small, large) = (*sizes.iter().min()?, *sizes.iter().max()?);
    let is_alike = rounds.iter().all(|round| round.block_count() == rounds[0].block_count());
    let is_small_rare = 2 * sizes.iter().filter(|&&size| size == small).count() <= sizes.len();
    (is_alike && large == small + 1).then_some(if is_small_rare {
        (small, large)
    } else {
        (large, small)
    })
}

/// Only ever gives valid rounds, with no more repeats, and as good by each aim that is held.
pub fn share_odd_turns(finder: &mut Finder, mut best: Witness) -> Witness {
    let family = &finder.family;
    let has_several = best.len() > 1 || !family.past.blocks.is_empty();
    let Some(sizes) = has_several.then(|| two_sizes(&best)).flatten() else {
        return best;
    };
    let least = LEAST_STEPS * if family.past.allows_repeats { WITH_REPEATS } else { 1 };
    let steps = least + STEPS_A_PAIR * (family.elements().pow(2) * best.len()) as u64;
    let steps = (finder.first_steps / 2).max((steps as f64 * family.settings.budget.effort) as u64);
    let (mut scheduler, mut work) =
        (family.scheduler(Task::FairOddTurns), Work::new(steps, &family.settings.progress));
    // Fairness is never claimed, so it does not matter whether this is done.
    let _ = scheduler.run(&mut work, |_, work| even_out(finder, &mut best, sizes, work));
    best
}

fn even_out(
    finder: &mut Finder,
    best: &mut Witness,
    (rare, common): (usize, usize),
    work: &mut Work,
) -> Outcome<()> {
    let (n, rounds, blocks) = (finder.family.elements(), best.len(), best[0].block_count());
    work.pay_ahead(LocalSearch::steps_to_start_from(&finder.family, best))?;
    let before = finder.family.past.odd_turns(n, rare, &[]);
    let odd_turns =
        best[0].blocks().iter().filter(|block| block.len() == rare).count() * rare * rounds;
    let floor = least_repeats(before.iter().copied(), odd_turns as u64, rounds)
        - least_repeats(before.into_iter(), 0, 0);
    let bounds = Bounds { fewest: blocks, most: blocks, ..finder.family.sizes.bounds.clone() };
    let mut local =
        LocalSearch::from(&finder.family.narrowed(bounds, None), best, None, finder.new_random());
    local.allow_repeats(local.repeats());
    local.share_odd_turns(rare, common);
    while let excess @ 1.. = local.repeated_odd_turns() - floor {
        local.allow_repeated_odd_turns(floor + excess - excess.div_ceil(32));
        let fairer = finder.repair(&mut local, work)?;
        if !finder.family.holds(&fairer[0], &best[0]) {
            return Err(NotDone::Inconclusive);
        }
        *best = fairer;
        work.record_gain();
        work.spend(CHECK_STEPS * (n * (rounds * common + n / 32)) as u64)?;
    }
    Ok(Verdict::Found(()))
}
