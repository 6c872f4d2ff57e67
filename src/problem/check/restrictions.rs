//! All the restrictions that a partition breaks.

use super::breach::Breach;
use super::faults::Faults;
use crate::enumerate::Partition;
use crate::problem::{Family, Restriction};
use crate::support::error::{Error, Reason, Result};

impl Family {
    /// Every restriction that a partition breaks, in order. Not being the best by an aim or a balance
    /// is no breach. It takes one pass over the partition for each restriction on its blocks' totals.
    ///
    /// ```
    /// use dpart::{Family, Restriction};
    ///
    /// let family = Family::builder(4).delta(1).apart([0, 3]).apart([0, 1]).build()?;
    /// let breaches = family.check(&"{1,2,3} {4}".parse()?)?;
    /// let broken: Vec<_> = breaches.iter().map(|breach| breach.restriction).collect();
    /// assert_eq!(broken, [Restriction::Sizes, Restriction::Apart(1)]);
    /// assert_eq!(breaches[1].elements, [0, 1]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if the partition is of another set, or into other groups.
    pub fn check(&self, partition: &Partition) -> Result<Vec<Breach>> {
        use Restriction::*;
        if let Some(reason) = self.misfit(partition) {
            return Err(Error::Invalid(reason));
        }
        let own_sizes = self.given.sizes.group_sizes.keys().map(|&group| GroupSize(group));
        let on_sizes = [Sizes].into_iter().chain(own_sizes).chain([Blocks, Shape, Equal]);
        let (all, faults) =
            (on_sizes.chain(self.given.on_contents()), Faults::new(self, partition));
        Ok(all.filter_map(|restriction| Breach::of(restriction, faults.of(restriction))).collect())
    }

    /// The first thing that is wrong with a partition that the family does not have.
    pub(crate) fn why_not_admitted(&self, partition: &Partition) -> Reason {
        if let Some(reason) = self.misfit(partition) {
            return reason;
        } else if let Some(breach) = self.check(partition).into_iter().flatten().next() {
            let mut reason = self.given.name_of(breach.restriction);
            reason.push(": ", breach.reason);
            return reason;
        }
        Reason::new(match self.has_least_gap(partition) {
            true => "its score is not the best",
            false => "the gap between its heaviest and lightest block is not the least",
        })
    }
}
