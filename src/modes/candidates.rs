//! The blocks that a partition may have, for a caller who is to give each a value.

use num_bigint::BigUint;

use crate::problem::Family;
use crate::solve::exact::{candidate_blocks, count_candidates};
use crate::support::error::{Error, Result};
use crate::support::limits;

impl Family {
    /// The blocks that need a [value](crate::BlockValues), with their members ascending. It gives
    /// every block of every partition, and none whose size or members are ruled out. It does not ask
    /// whether the rest of the set could go with a block, nor whether that would be best.
    ///
    /// ```
    /// let family = dpart::Family::builder(4).delta(1).apart([0, 1]).build()?;
    /// let blocks: Vec<_> = family.candidates()?.collect();
    /// assert_eq!(blocks, [[0, 2], [0, 3], [1, 2], [1, 3], [2, 3]]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Limit`] past 2,000 elements, and [`Error::Invalid`] for a multiset.
    pub fn candidates(&self) -> Result<impl Iterator<Item = Vec<usize>> + Send + use<>> {
        self.check_has_candidates()?;
        Ok(candidate_blocks(self))
    }

    /// The number of [candidates](Self::candidates), or some number above `most` if they are more.
    /// Where many elements are alike, this is far quicker than to go through them.
    ///
    /// ```
    /// let family = dpart::Family::builder(40).build()?;
    /// assert_eq!(family.count_candidates(None)?, ((1u64 << 40) - 1).into());
    /// assert!(family.count_candidates(Some(1000))? > 1000u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `candidates`, and [`Error::Limit`] if it would take too much work.
    pub fn count_candidates(&self, most: Option<u64>) -> Result<BigUint> {
        self.check_has_candidates()?;
        count_candidates(self, most.map(BigUint::from).as_ref()).map_err(|_| {
            let budget = self.settings.budget;
            Error::over_budget(format!(
                "these blocks are too many to count within the limit of {budget}"
            ))
        })
    }

    fn check_has_candidates(&self) -> Result<()> {
        limits::check_elements("listing the blocks", self.elements(), limits::TABLED_ELEMENTS)?;
        match self.kind.copies() {
            Some(_) => Err(Error::invalid("the blocks of a multiset take no values")),
            None => Ok(()),
        }
    }
}
