//! Names the restrictions that leave a family without a partition, by Junker's QuickXplain (2004).

use crate::problem::{Clusters, Family, Given, Restriction};
use crate::solve::exact::{ExactSearch, too_hard};
use crate::support::error::{Reason, Result};
use crate::support::run::{Verdict, Work};

/// One trial may have one part in so many of the steps that are left.
const TRIAL_PARTS: u64 = 4;
/// The steps of making a family: for any, for each restriction, and for each pair of elements.
const FAMILY_STEPS: u64 = 20_000;
const RESTRICTION_STEPS: u64 = 200;
const PAIR_STEPS: u64 = 4;

/// Restrictions that cannot all hold. It comes from [`Family::clash`].
///
/// The sizes and the number of blocks count as given. So it has no restriction if those alone allow
/// no partition.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Clash {
    /// In order.
    pub restrictions: Vec<Restriction>,
    /// It is proved that the others can hold, whichever one is dropped. This is false only if the
    /// budget has ended first.
    pub is_least: bool,
    /// False if they are proved not to hold with any sizes and any number of blocks either.
    pub rests_on_sizes: bool,
    /// Why they cannot hold, if that is plain to see.
    pub reason: Option<Reason>,
}

impl Clash {
    /// For restrictions that are known not to hold, though it is not known which are to blame.
    pub(super) fn of_all(given: &Given) -> Self {
        Self {
            restrictions: given.on_contents(),
            is_least: false,
            rests_on_sizes: true,
            reason: None,
        }
    }
}

impl Family {
    /// The restrictions that clash, or `None` if the family has a partition. Once it is known to have
    /// none, this takes about a second more at most.
    ///
    /// ```
    /// use dpart::{Family, Restriction::Apart};
    ///
    /// let rules = [[0, 1], [3, 4], [1, 2], [0, 2]];
    /// let teams = rules.iter().fold(Family::builder(5).blocks(2..=2), |teams, rule| teams.apart(rule));
    /// assert_eq!(teams.build()?.clash()?.unwrap().restrictions, [Apart(0), Apart(2), Apart(3)]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Limit`](crate::Error::Limit) if the budget does not settle whether it has one.
    pub fn clash(&self) -> Result<Option<Clash>> {
        match is_empty(self, &mut self.work(1.0)) {
            Some(is_empty) => Ok(is_empty.then(|| self.clash_of_empty())),
            None => Err(too_hard(self, "settle")),
        }
    }

    /// For a family that is known to have no partition.
    pub(super) fn clash_of_empty(&self) -> Clash {
        let work = Work::new(self.settings.budget.clash_steps(), &self.settings.progress);
        let mut trials =
            Trials { family: self, clusters: self.given.clusters(), work, are_settled: true };
        let mut restrictions = trials.needed(&mut Vec::new(), true, &self.given.on_contents());
        restrictions.sort();
        let (is_least, given) = (trials.are_settled, trials.given(&restrictions));
        let reason = self.with_given(given.clone()).ok().and_then(|family| family.conflict);
        let rests_on_sizes = !trials.is_proved_empty(given.with_any_sizes(), restrictions.len());
        Clash { restrictions, is_least, rests_on_sizes, reason }
    }
}

/// `None` if the work does not settle it.
fn is_empty(family: &Family, work: &mut Work) -> Option<bool> {
    if family.conflict.is_some() || family.elements() == 0 {
        return Some(family.conflict.is_some());
    }
    ExactSearch::new(family).exists(work).ok().map(|verdict| verdict == Verdict::Impossible)
}

struct Trials<'a> {
    family: &'a Family,
    clusters: Clusters,
    work: Work,
    /// Every trial so far has had a verdict.
    are_settled: bool,
}

impl Trials<'_> {
    /// Those of the `others` that it takes to clash with the `kept` ones. All of them must do so. A
    /// restriction goes only if a trial proves that the rest still clash, so the result always does.
    fn needed(
        &mut self,
        kept: &mut Vec<Restriction>,
        has_kept_more: bool,
        others: &[Restriction],
    ) -> Vec<Restriction> {
        if self.work.is_used_up() {
            self.are_settled = false;
            return others.to_vec();
        } else if has_kept_more && self.is_proved_empty(self.given(kept), kept.len()) {
            return Vec::new();
        } else if others.len() <= 1 {
            return others.to_vec();
        }
        let ((first, second), before) = (others.split_at(others.len() / 2), kept.len());
        kept.extend(first);
        let of_second = self.needed(kept, true, second);
        kept.truncate(before);
        kept.extend(&of_second);
        let of_first = self.needed(kept, !of_second.is_empty(), first);
        kept.truncate(before);
        [of_first, of_second].concat()
    }

    fn given(&self, kept: &[Restriction]) -> Given {
        self.family.given.only(kept, &self.clusters)
    }

    fn is_proved_empty(&mut self, given: Given, restrictions: usize) -> bool {
        let family = self.family.with_given(given).ok();
        // Rules may name only a few elements of a large set.
        let told_apart = family.as_ref().map_or(0, |family| {
            let tables_all = family.affords_tables() && !family.constraints.are_only_rules();
            if tables_all { family.elements() } else { family.tables.rules.clusters.len() }
        }) as u64;
        let linear = RESTRICTION_STEPS * restrictions as u64 + self.family.elements() as u64;
        self.work.charge(FAMILY_STEPS + linear + PAIR_STEPS * told_apart.pow(2));
        let steps = self.work.left() / TRIAL_PARTS;
        let verdict =
            family.and_then(|family| self.work.at_most(steps, |work| is_empty(&family, work)));
        self.are_settled &= verdict.is_some();
        verdict == Some(true)
    }
}
