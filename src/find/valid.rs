//! The first task of every search: partitions that keep the restrictions, in which nobody meets
//! twice.

use super::Finder;
use super::symmetric::Symmetric;
use crate::exact::some_partition;
use crate::family::Partition;
use crate::local::{LocalSearch, first_sizes};
use crate::support::error::{Error, Result, several};
use crate::support::limits::in_steps;

/// The first try, and how each longer one compares with the one before. Each starts afresh.
pub const FIRST_TRY_STEPS: u64 = 4_000_000;
const TRY_GROWTH: u64 = 2;
/// The exact search gets one step for so many of a try.
const EXACT_SHARE: u64 = 4;
/// A try is far from success if it ends with a fault for so many elements of each round, though it
/// has had so many steps for each pair of each round.
const ELEMENTS_A_FAULT: usize = 16;
const STEPS_TO_SETTLE: u64 = 1_000;
/// The share of the budget for each smaller number of rounds, to tell how far a failure got.
const REPORT_SHARE: u64 = 256;

impl Finder {
    /// One partition may be `known` already, though not by chance of the seed.
    pub(super) fn any(
        &mut self,
        rounds: usize,
        known: Option<Partition>,
    ) -> Result<Vec<Partition>> {
        let (mut steps, mut faults) = (FIRST_TRY_STEPS, None);
        let (mut has_one, mut symmetric, mut is_far) = (known.is_some(), None, false);
        let places = self.family.elements() * rounds;
        for attempt in 0.. {
            // A symmetry has a third of the steps, or most of them once nothing else has any hope.
            let (plain_steps, symmetric_steps) =
                if is_far { (steps / 4, steps / 4 * 5) } else { (steps, steps / 2) };
            // Small blocks make the fewest meetings, but are not all that was allowed.
            if let Some(mut local) = self.start(rounds, attempt % 2 == 1) {
                if let Some(partitions) = self.go_on(&mut local, plain_steps) {
                    return Ok(partitions);
                }
                faults = faults.into_iter().chain([local.faults()]).min();
            }
            if attempt == 0 {
                symmetric = self.symmetric(rounds);
            }
            is_far = symmetric.is_some()
                && faults > Some(places / ELEMENTS_A_FAULT)
                && steps > STEPS_TO_SETTLE * (places * self.family.elements()) as u64;
            if let Some(partitions) = self.with_symmetry(&mut symmetric, rounds, symmetric_steps) {
                return Ok(partitions);
            }
            if let Some(known) = known.as_ref().filter(|_| rounds == 1) {
                return Ok(self.checked(vec![known.clone()]));
            }
            if !has_one
                && let Ok(found) = some_partition(
                    &self.family,
                    &self.family.ranges,
                    steps / EXACT_SHARE,
                    &mut self.work,
                )
            {
                let found = found.ok_or_else(|| Error::Impossible(self.family.emptiness()))?;
                has_one = true;
                if rounds == 1 || self.family.past.allows_repeats {
                    return Ok(self.checked(vec![found; rounds]));
                }
            }
            if self.work.is_used_up() {
                break;
            }
            steps = steps.saturating_mul(TRY_GROWTH);
        }
        Err(self.failure(rounds, faults, has_one))
    }

    pub(super) fn start(&mut self, rounds: usize, with_most_blocks: bool) -> Option<LocalSearch> {
        let family = &self.family;
        let fewest = if with_most_blocks { usize::MAX } else { 0 };
        let setup_steps =
            (family.elements().pow(2) + family.elements() * family.bounds.most * rounds) as u64;
        self.work.spend(setup_steps).ok()?;
        let sizes = first_sizes(family, fewest, &family.ranges, &mut self.random)?;
        let random = self.new_random();
        Some(LocalSearch::new(&self.family, &sizes, rounds, random))
    }

    fn with_symmetry(
        &mut self,
        symmetric: &mut Option<Symmetric>,
        rounds: usize,
        steps: u64,
    ) -> Option<Vec<Partition>> {
        let symmetric = symmetric.as_mut().filter(|symmetric| symmetric.rounds == rounds)?;
        let found = symmetric.search(steps, &mut self.random, &mut self.work)?;
        Some(self.checked(found))
    }

    pub(super) fn go_on(&mut self, local: &mut LocalSearch, steps: u64) -> Option<Vec<Partition>> {
        self.work.turn(steps, |work| local.repair(work))?;
        Some(self.checked(local.partitions()))
    }

    /// The search keeps its own accounts, so the family's test has the last word.
    pub(super) fn checked(&self, rounds: Vec<Partition>) -> Vec<Partition> {
        for partition in &rounds {
            self.family.check(partition).expect("the search has kept every restriction");
        }
        let may_meet_twice = rounds.len() < 2 || self.family.past.allows_repeats;
        assert!(
            may_meet_twice || !meet_twice(&rounds, &self.family.items().item_of),
            "the search counts every meeting"
        );
        rounds
    }

    fn failure(&mut self, rounds: usize, faults: Option<usize>, has_one: bool) -> Error {
        let budget = self.family.budget.steps / 2;
        let (mut found, mut failed, steps) = (usize::from(has_one), rounds, budget / REPORT_SHARE);
        while has_one && found + 1 < failed {
            let fewer = found.midpoint(failed);
            self.work.renew(4 * steps);
            let mut symmetric = self.symmetric(fewer);
            let plain = self.start(fewer, true).and_then(|mut local| self.go_on(&mut local, steps));
            match plain.or_else(|| self.with_symmetry(&mut symmetric, fewer, 2 * steps)) {
                Some(_) => found = fewer,
                None => failed = fewer,
            }
        }
        let reach = match (found, faults) {
            (0, Some(faults)) => {
                format!("its best try still broke {}", several(faults, "restriction"))
            }
            _ => format!("it got as far as {} of {rounds}", several(found, "round")),
        };
        Error::over_budget(format!(
            "the search ran out of its budget of {}, and {reach}; that does not show it to be \
             impossible, and another seed may do better",
            in_steps(budget as f64)
        ))
    }
}

/// Whether two elements of different items share a block in two of the partitions.
fn meet_twice(partitions: &[Partition], item_of: &[usize]) -> bool {
    let n = item_of.len();
    let mut have_met = vec![false; n * n];
    partitions.iter().flat_map(Partition::blocks).any(|block| {
        let pairs = block.iter().flat_map(|&a| block.iter().map(move |&b| (a, b)));
        pairs
            .filter(|&(a, b)| item_of[a] < item_of[b])
            .any(|(a, b)| std::mem::replace(&mut have_met[a * n + b], true))
    })
}
