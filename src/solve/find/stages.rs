//! A search goes through its objective in order: any valid result, the fewest repeats, each aim and the least
//! gap as they are listed, and last a fair share of the odd size. Each stage holds what the earlier ones
//! have reached.

use super::feasible::{fault, find_any};
use super::finder::{Finder, Options};
use super::improve::{by_aim, check_repeats, narrow_gap, past_as_aim, reduce_repeats};
use super::rounds::{obstacle, share_odd_turns};
use super::{Found, Standing};
use crate::problem::{Criterion, Family, Part, Witness};
use crate::support::error::{Error, Result};
use crate::support::limits;

/// An exact answer for a later criterion has one part in so many of the budget for each of its steps.
const PROOF_PARTS: u64 = 32;

/// Goes on from the partition that is `known`, should a search not find another. That one is of the
/// relabelled set.
pub fn find(
    family: &Family,
    options: &Options,
    known: Option<Witness>,
    is_block_count_best: bool,
) -> Result<Found> {
    let (objective, rounds) = (family.whole_objective(&options.objective)?, options.rounds);
    check(family, options)?;
    if let Some(reason) = family.conflict.clone().or_else(|| obstacle(family, rounds)) {
        return Err(Error::Impossible(reason));
    }
    let options = Options { objective, ..options.clone() };
    let (mut start, objective) = options.relabelled(family)?;
    for aim in objective.iter().filter_map(Criterion::aim) {
        start = start.among_values_of(aim)?;
    }
    let mut finder = Finder::new(&start, &options, is_block_count_best);
    if family.elements() == 0 || rounds == 0 {
        let empty = start.witness(vec![start.with_labels(Vec::new()); rounds]).map_err(fault)?;
        return Ok(finder.found(&empty, &vec![Standing::PROVED; objective.len()], true));
    }
    let mut best = find_any(&mut finder, rounds, known)?;
    finder.report(&best);
    let (mut settled, mut are_repeats_least) = (Vec::new(), true);
    if start.past.allows_repeats {
        (best, are_repeats_least) = reduce_repeats(&mut finder, best);
        settled.extend((rounds == 1).then(|| past_as_aim(&start)).flatten().map(Criterion::Aim));
    }
    let (mut standings, mut is_proved) = (Vec::new(), are_repeats_least);
    for criterion in objective {
        finder.family = holding(&start, &settled, &best)?;
        let is_first = settled.is_empty() && (rounds == 1 || !start.past.allows_repeats);
        let mut standing;
        (best, standing) = match &criterion {
            Criterion::Aim(aim) => by_aim(&mut finder, aim, best, is_first)?,
            Criterion::Balance => narrow_gap(&mut finder, best),
        };
        settled.push(criterion);
        if is_proved && !is_first && !standing.is_proved && rounds == 1 {
            (best, standing) = exactly(&start, &settled)
                .map_or((best, standing), |exact| (exact, Standing::PROVED));
        }
        standings.push(if is_proved { standing } else { Standing::UNPROVED });
        is_proved &= standing.is_proved;
    }
    finder.family = holding(&start, &settled, &best)?;
    best = share_odd_turns(&mut finder, best);
    Ok(finder.found(&best, &standings, are_repeats_least))
}

/// The family in which a search keeps what the `best` has reached by these criteria.
fn holding(family: &Family, settled: &[Criterion], best: &Witness) -> Result<Family> {
    settled.iter().try_fold(family.with_any_gap(), |family, criterion| match criterion {
        Criterion::Aim(aim) => Ok(family.with_aim(aim)?.holding_its_aim()),
        Criterion::Balance => {
            let measure = family.balanced_measure().expect("there is a balance");
            Ok(family.in_window(family.span_of(measure, &best[0])))
        }
    })
}

/// A search that holds earlier criteria sees only some of their ties, so only this can prove a later one.
fn exactly(family: &Family, objective: &[Criterion]) -> Option<Witness> {
    let mut hurried = family.affords_tables().then(|| family.clone())?;
    hurried.settings.budget.steps /= PROOF_PARTS;
    let narrowed = hurried.narrowed_in_order(objective).ok()?;
    family.witness(vec![narrowed.kind.best()?.example.clone()]).ok()
}

fn check(family: &Family, options: &Options) -> Result<()> {
    if options.rounds > limits::ROUNDS {
        return Err(Error::limit(format!("a search has a limit of {} rounds", limits::ROUNDS)));
    }
    let (has_rounds, allows_repeats) = (options.rounds > 1, family.past.allows_repeats);
    let needing_tables = [
        (has_rounds || allows_repeats, "for rounds"),
        (family.is_noncrossing, "without crossings"),
        (family.kind.copies().is_some(), "in a multiset"),
    ];
    if let Some((_, what)) = needing_tables.iter().find(|(is_asked, _)| *is_asked) {
        let task = format!("a search {what}");
        limits::check_elements(&task, family.elements(), limits::TABLED_ELEMENTS)?;
    }
    let aims = options.objective.iter().filter_map(|one| Some(one.aim()?.part()));
    let rounds = [(Part::Rounds, "rounds", has_rounds), (Part::Repeats, "repeats", allows_repeats)];
    family.check_parts(&Vec::from_iter(aims.chain(rounds)))?;
    if family.kind.best().is_some() {
        return Err(Error::invalid("a family of the best is drawn from, not searched"));
    }
    if allows_repeats { check_repeats(family, options.rounds) } else { Ok(()) }
}
