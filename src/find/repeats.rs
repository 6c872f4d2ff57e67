//! Rounds in which pairs meet again, as seldom as possible.

use super::Finder;
use super::counting::fewest_repeats;
use super::population::Population;
use super::symmetric::Symmetric;
use crate::family::{Aim, Family, Partition, Total};
use crate::local::LocalSearch;
use crate::support::error::{Error, Result};

/// Each of two other searches gets one step for so many of a generation.
const OTHER_SHARE: u64 = 8;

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

impl Finder {
    /// The best that it can reach from valid rounds, and whether that is proved best.
    pub(super) fn fewest_repeats(
        &mut self,
        start: Vec<Partition>,
        has_balance: bool,
    ) -> (Vec<Partition>, bool) {
        let (family, rounds) = (self.family.clone(), start.len());
        let floor = fewest_repeats(&family, rounds);
        let aimed = (rounds == 1 && !has_balance).then(|| with_past_as_aim(&family)).flatten();
        let mut symmetric = self.symmetric(rounds);
        let population = Population::new(
            &family,
            start,
            Total { whole: -(floor as i64), squares: 0.0 },
            self.new_random(),
        );
        self.improve(population, aimed.as_ref(), |finder, population, steps| {
            finder.work.renew(2 * steps / OTHER_SHARE);
            // A schedule in which all meet once is at its best when it is gone through again.
            let search = |symmetric: &mut Symmetric| {
                symmetric.search(steps / OTHER_SHARE, &mut finder.random, &mut finder.work)
            };
            if let Some(found) = symmetric.as_mut().and_then(search) {
                population.with(found.into_iter().cycle().take(rounds).collect());
                symmetric = None;
            }
            // Tabu search is the better one at closing the last of the gap.
            let excess = family.past.repeats(family.elements(), population.best()) - floor;
            if (1..=family.elements() as u64).contains(&excess) {
                let mut local =
                    LocalSearch::from(&family, population.best(), None, finder.new_random());
                local.allow_repeats(local.repeats().saturating_sub(excess));
                if let Some(found) = finder.go_on(&mut local, steps / OTHER_SHARE) {
                    population.with(found);
                }
            }
        })
    }
}

/// For one round, each pair's earlier meetings are a score against it. So the exact method applies.
fn with_past_as_aim(family: &Family) -> Option<Family> {
    let n = family.elements();
    let past = family.past.meetings(n, &[]);
    let pairs = (0..n).flat_map(|a| (0..a).map(move |b| (a, b)));
    let aim = Aim::scores(n, pairs.map(|(a, b)| (a, b, -i64::from(past[a * n + b])))).ok()?;
    family.with_aim(&aim).ok()
}
