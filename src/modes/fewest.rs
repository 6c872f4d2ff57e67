//! Narrows a family to its fewest or its most blocks. This is exact.

use crate::problem::{Builder, Family};
use crate::solve::exact::{ExactSearch, Extreme, Reached, find_extreme};
use crate::support::error::{Error, Result};
use crate::support::run::{Verdict, Work};

impl Builder {
    /// Fixes the number of blocks at the least that the other restrictions allow. That is settled
    /// before a [balance](Self::balance), and serves [`equal`](Self::equal) and
    /// [`spread`](Self::spread).
    ///
    /// ```
    /// let parcels = dpart::Family::builder(10).sum_of([44, 6, 24, 6, 24, 8, 22, 8, 17, 21], ..=60);
    /// let packings: Vec<_> = parcels.fewest_blocks()?.build()?.iter().collect();
    /// assert_eq!((packings.len(), packings[0].blocks().len()), (1, 3));
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// The errors of [`build`](Self::build), [`Error::Invalid`] with named groups, and
    /// [`Error::Limit`] if no proof fits the budget.
    pub fn fewest_blocks(self) -> Result<Self> {
        self.with_extreme(Extreme::Fewest)
    }

    /// Fixes the number of blocks at the greatest that the other restrictions allow.
    ///
    /// # Errors
    /// As for [`fewest_blocks`](Self::fewest_blocks).
    pub fn most_blocks(self) -> Result<Self> {
        self.with_extreme(Extreme::Most)
    }

    pub(super) fn with_extreme(self, extreme: Extreme) -> Result<Self> {
        self.for_any_count()?.with_whole_tables()?;
        let ask = |family: &Family, work: &mut Work| ExactSearch::new(family).exists(work);
        match find_extreme(&self, extreme, 1.0, ask)? {
            Ok(Verdict::Found(Reached { blocks, is_proved: true, .. })) => {
                Ok(self.blocks(blocks..=blocks))
            }
            // Any number that is allowed gives an empty family, with its reason.
            Ok(Verdict::Impossible) => self.with_some_count(),
            Ok(Verdict::Found(_)) | Err(_) => Err(Error::over_budget(
                "these restrictions leave too many cases to prove the best number of blocks within the \
                 budget",
            )),
        }
    }

    fn with_some_count(self) -> Result<Self> {
        let blocks = self.for_any_count()?.sizes.bounds.fewest;
        Ok(if self.clone().build().is_ok() { self } else { self.blocks(blocks..=blocks) })
    }
}
