//! Whether one partition belongs to a family. Every method's result has to pass this.

use super::crossing::crossing;
use crate::enumerate::{Partition, Scratch};
use crate::problem::{Constraint, Family, Ranges};
use crate::support::error::{Reason, several};

impl Family {
    /// The partition must [fit](Self::misfit), and the windows of a balance must have been found.
    pub(crate) fn admits(&self, partition: &Partition) -> bool {
        self.keeps_restrictions(partition)
            && self.has_least_gap(partition)
            && self.has_best_score(partition)
    }

    /// Leaves out a balance and an aim, which depend on the other partitions.
    pub(crate) fn keeps_restrictions(&self, partition: &Partition) -> bool {
        let (labels, blocks) = (partition.labels(), partition.block_count());
        self.misfit(partition).is_none()
            && self.conflict.is_none()
            && self.has_allowed_sizes(labels, blocks)
            && !(self.is_noncrossing && crossing(labels, blocks).is_some())
            && self.constraints.hold_in(labels, blocks)
    }

    /// A reason, if the partition is of another set or into other groups.
    pub(crate) fn misfit(&self, partition: &Partition) -> Option<Reason> {
        let (length, n) = (partition.labels().len(), self.elements());
        if length != n {
            return Some(Reason::new(format!("it has {}, not {n}", several(length, "element"))));
        }
        (partition.groups != self.group_count()).then(|| {
            let (has, wanted) = (partition.groups.unwrap_or(0), self.group_count().unwrap_or(0));
            Reason::new(format!("it has {}, not {wanted}", several(has, "named group")))
        })
    }

    pub(super) fn has_least_gap(&self, partition: &Partition) -> bool {
        let Some(balance) = &self.balance else { return true };
        let measure = &self.measures()[balance.measure];
        let totals = measure.totals(partition.labels(), partition.block_count());
        let holds_all = |window: &Ranges| {
            totals.iter().all(|&total| window.of_any()[balance.measure].contains(total))
        };
        self.windows().iter().any(holds_all)
    }

    fn has_best_score(&self, partition: &Partition) -> bool {
        let best = self.kind.best().zip(self.terms());
        best.is_none_or(|(best, terms)| {
            let mut held = best.held.iter().zip(&*self.held);
            best.unit.score(terms, partition) >= best.least_score
                && held
                    .all(|(held, aim)| held.unit.score(&aim.terms, partition) >= held.least_score)
        })
    }

    fn has_allowed_sizes(&self, labels: &[u32], blocks: usize) -> bool {
        let mut sizes = Scratch::from_elem(0, blocks);
        labels.iter().for_each(|&label| sizes[label as usize] += 1);
        if let Some(groups) = &self.sizes.groups {
            return groups.sizes.iter().zip(sizes).all(|(own, size)| own.contains(size as usize));
        }
        let allowed = self.sizes.bounds.sizes();
        sizes.iter().all(|&size| allowed.contains(size as usize))
            && (self.sizes.bounds.fewest..=self.sizes.bounds.most).contains(&blocks)
            && self.sizes.shape.as_ref().is_none_or(|shape| {
                sizes.sort_unstable();
                sizes.reverse();
                sizes.iter().map(|&size| size as usize).eq(shape.iter().copied())
            })
    }
}
