//! The one gate between a method that searches and everything that trusts its result.

use std::ops::Deref;

use super::{Family, Ranges};
use crate::enumerate::Partition;
use crate::support::run::NotDone;

/// Partitions, one for each round, that have passed their family's check. A search keeps accounts
/// of its own, so nothing that it finds is used or printed until it has become one of these.
#[derive(Clone, Debug)]
pub struct Witness(Vec<Partition>);

impl Deref for Witness {
    type Target = [Partition];

    fn deref(&self) -> &[Partition] {
        &self.0
    }
}

impl Family {
    /// Checks every restriction in every round, and that nobody meets twice unless that is allowed.
    /// It does not ask whether they are the best, by an aim or a balance.
    pub(crate) fn witness(&self, rounds: Vec<Partition>) -> Result<Witness, NotDone> {
        self.witness_within(&self.ranges, rounds)
    }

    /// As [`Self::witness`], and every block's totals must lie within `ranges`.
    pub(crate) fn witness_within(
        &self,
        ranges: &Ranges,
        rounds: Vec<Partition>,
    ) -> Result<Witness, NotDone> {
        let is_valid =
            |round: &Partition| self.keeps_restrictions(round) && self.lies_within(ranges, round);
        let may_meet_twice = rounds.len() < 2 || self.past.allows_repeats;
        if rounds.iter().all(is_valid) && (may_meet_twice || !self.has_repeat(&rounds)) {
            return Ok(Witness(rounds));
        }
        // A test must fail on this. In use, another method may still serve.
        debug_assert!(false, "a method has found {rounds:?}, which is not valid");
        Err(NotDone::Rejected)
    }

    fn lies_within(&self, ranges: &Ranges, partition: &Partition) -> bool {
        let measures = self.measures();
        if measures.is_empty() {
            return true;
        }
        let classes = self.classes();
        measures.iter().enumerate().all(|(index, measure)| {
            let totals = measure.totals(partition.labels(), partition.block_count());
            let mut blocks = totals.into_iter().enumerate();
            blocks.all(|(label, total)| ranges.of(classes.of(label))[index].contains(total))
        })
    }

    /// Whether two elements of different items share a block in two of the rounds.
    fn has_repeat(&self, rounds: &[Partition]) -> bool {
        let (n, items) = (self.elements(), self.items());
        let mut have_met = vec![false; n * n];
        for block in rounds.iter().flat_map(Partition::blocks) {
            for (&a, &b) in block.iter().flat_map(|a| block.iter().map(move |b| (a, b))) {
                if items.item_of[a] < items.item_of[b] {
                    if have_met[a * n + b] {
                        return true;
                    }
                    have_met[a * n + b] = true;
                }
            }
        }
        false
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind};

    use super::*;
    use crate::enumerate::Span;

    #[test]
    fn what_breaks_a_rule_a_range_or_the_rounds_is_no_witness() {
        let family = Family::builder(4).shape([2, 2]).apart([0, 1]);
        let family = family.weights([1, 2, 3, 5]).sum(..=9).build().unwrap();
        let narrow = family.ranges.narrowed(0, Span { least: 3, most: 4 });
        let passes = |ranges: &Ranges, rounds: &[[u32; 4]]| {
            let rounds = rounds.iter().map(|&labels| Partition::from_labels(labels).unwrap());
            let check = AssertUnwindSafe(|| family.witness_within(ranges, rounds.collect()));
            matches!(catch_unwind(check), Ok(Ok(_)))
        };
        assert!(passes(&family.ranges, &[[0, 1, 0, 1], [0, 1, 1, 0]]));
        assert!(!passes(&family.ranges, &[[0, 0, 1, 1]]));
        assert!(!passes(&family.ranges, &[[0, 1, 0, 1], [0, 1, 0, 1]]));
        assert!(passes(&narrow, &[[0, 1, 1, 0]]) && !passes(&narrow, &[[0, 1, 0, 1]]));
    }
}
