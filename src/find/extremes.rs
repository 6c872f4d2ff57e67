//! Narrows a family to its fewest or its most blocks. This is exact.

use crate::exact::{Extreme, find_extreme, has_partition};
use crate::family::{Builder, Family};
use crate::support::error::{Error, Result};
use crate::support::work::Work;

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
    /// Those of [`build`](Self::build), [`Error::Invalid`] with named groups, and [`Error::Limit`]
    /// if no proof fits the budget.
    pub fn fewest_blocks(self) -> Result<Self> {
        self.with_extreme(Extreme::Fewest)
    }

    /// The same for the greatest number.
    ///
    /// # Errors
    /// As for [`fewest_blocks`](Self::fewest_blocks).
    pub fn most_blocks(self) -> Result<Self> {
        self.with_extreme(Extreme::Most)
    }

    fn with_extreme(self, extreme: Extreme) -> Result<Self> {
        let ask = |family: &Family, steps, work: &mut Work| {
            Ok(has_partition(family, steps, work)?.then_some(()))
        };
        let blocks = match find_extreme(&self, extreme, |family| family.budget.steps, ask) {
            Ok(Some(reached)) if reached.is_proved => reached.blocks,
            // Any number that is allowed gives an empty family, with its reason.
            Err(Error::Impossible(_)) => return self.with_some_count(),
            Err(error) => return Err(error),
            Ok(_) => {
                let text = "these restrictions are too dense to prove the best number of blocks within the budget";
                return Err(Error::over_budget(text));
            }
        };
        Ok(self.blocks(blocks..=blocks))
    }

    fn with_some_count(self) -> Result<Self> {
        let blocks = self.for_any_count()?.0.bounds.fewest;
        Ok(if self.clone().build().is_ok() { self } else { self.blocks(blocks..=blocks) })
    }
}
