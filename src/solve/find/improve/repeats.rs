//! Rounds in which pairs meet again, as seldom as possible.

use super::aim::Optimiser;
use super::population::Population;
use crate::problem::{Aim, Family, Total, Witness};
use crate::solve::exact::Proof;
use crate::solve::find::finder::Finder;
use crate::solve::find::rounds::{OrbitSearch, fewest_repeats};
use crate::solve::local::LocalSearch;
use crate::support::error::{Error, Result};
use crate::support::run::{Method, NotDone, Task, Verdict, Work};

/// The repeats of one item must fit the search's tables.
pub fn check_repeats(family: &Family, rounds: usize) -> Result<()> {
    let n = family.elements();
    let most = family.past.meetings(n, &[]).into_iter().max().unwrap_or(0) as u64 + rounds as u64;
    let largest = family.items().members.iter().map(Vec::len).max().unwrap_or(0);
    if 4 * most * (largest * n) as u64 > i32::MAX as u64 {
        let text = format!(
            "the search cannot count up to {most} meetings for so many elements that are together"
        );
        return Err(Error::limit(text));
    }
    Ok(())
}

/// The best that it can reach from valid rounds, and whether that is proved best.
pub fn reduce_repeats(finder: &mut Finder, start: Witness) -> (Witness, bool) {
    let (family, rounds) = (finder.family.clone(), start.len());
    let mut scheduler = family.scheduler(Task::FewestRepeats);
    let aimed = (rounds == 1).then(|| family.with_aim(&past_as_aim(&family)?).ok()).flatten();
    let proof = aimed.map(|aimed| Proof::new(&aimed, &start, None, &scheduler));
    let ceiling = Total { whole: -(fewest_repeats(&family, rounds) as i64), squares: 0.0 };
    let budget = scheduler.budget_of(Method::Annealing);
    let population = Population::new(&family, start, ceiling, budget, finder.new_random());
    if population.is_at_ceiling() {
        return (population.best().clone(), true);
    }
    let mut optimiser = Optimiser::new(population, proof);
    let mut orbits = OrbitSearch::new(rounds);
    let outcome = scheduler.run(&mut family.work(f64::INFINITY), |method, work| {
        let population = &mut optimiser.population;
        let found = match method {
            Method::OrbitSearch | Method::TabuSearch if population.has_stalled() => {
                Err(NotDone::Stalled)
            }
            Method::OrbitSearch => orbits.attempt(finder, work),
            Method::TabuSearch => close_last_gap(finder, population, work),
            _ => return optimiser.attempt(method, finder, work),
        };
        if population.offer(found?) {
            work.record_gain();
            finder.report(population.best());
        }
        if population.is_at_ceiling() {
            Ok(Verdict::Found(None))
        } else {
            Err(NotDone::Inconclusive)
        }
    });
    (optimiser.into_best(), outcome.is_ok())
}

/// Tabu search is better than annealing at the last few repeats above the bound.
fn close_last_gap(
    finder: &mut Finder,
    population: &Population,
    work: &mut Work,
) -> Result<Witness, NotDone> {
    let excess = population.below_ceiling() as u64;
    if excess > finder.family.elements() as u64 {
        return Err(NotDone::Waiting);
    }
    let (best, random) = (population.best(), finder.new_random());
    work.pay_ahead(LocalSearch::steps_to_start_from(&finder.family, best))?;
    let mut local = LocalSearch::from(&finder.family, best, None, random);
    local.allow_repeats(local.repeats().saturating_sub(excess));
    finder.repair(&mut local, work)
}

/// For one round, each pair's earlier meetings are a score against it. So the exact method applies.
pub fn past_as_aim(family: &Family) -> Option<Aim> {
    let n = family.elements();
    let past = family.past.meetings(n, &[]);
    let pairs = (0..n).flat_map(|a| (0..a).map(move |b| (a, b)));
    Aim::scores(n, pairs.map(|(a, b)| (a, b, -i64::from(past[a * n + b])))).ok()
}
