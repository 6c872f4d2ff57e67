//! From a partition to its place in the listing, and back.

use std::fmt;

use num_bigint::BigUint;

use crate::enumerate::{Partition, Ranks};
use crate::problem::Family;
use crate::solve::exact::find_windows_within_budget;
use crate::support::error::{Error, Result};
use crate::support::limits;

impl Family {
    /// Whether the family has this partition. Unlike a rank, this takes a set of any size.
    ///
    /// ```
    /// let family = dpart::Family::builder(4).delta(1).build()?;
    /// assert!(family.contains(&"{1,3} {2,4}".parse()?)?);
    /// assert!(!family.contains(&"{1} {2,3,4}".parse()?)?);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Limit`] if the least gap of a balance is too hard to find.
    pub fn contains(&self, partition: &Partition) -> Result<bool> {
        find_windows_within_budget(self)?;
        Ok(self.admits(partition))
    }

    /// Prepares to rank and unrank.
    ///
    /// # Errors
    /// [`Error::Limit`] past 500 elements, or 200 with an unequal shape, or if the restrictions are
    /// too dense.
    pub fn ranker(&self) -> Result<Ranker> {
        // Bounds say all that an equal shape does, and rank larger sets.
        if self.sizes.shape.is_some() && self.sizes.bounds.are_equal() {
            return self.without_shape().ranker();
        }
        let (task, limit) = match self.sizes.shape {
            Some(_) => ("ranking or jumping with a shape", limits::SHAPE_RANK_ELEMENTS),
            None => ("ranking or jumping", limits::RANK_ELEMENTS),
        };
        limits::check_elements(task, self.elements(), limit)?;
        Ok(Ranker { family: self.clone(), ranks: Ranks::new(&self.sizes, self.pruner())? })
    }
}

/// Converts between partitions and their ranks, keeping its tables between calls.
/// A rank is a position in the family's order, from 0.
///
/// ```
/// let mut ranker = dpart::Family::builder(5).build()?.ranker()?;
/// let partition = ranker.unrank(&42u32.into())?;
/// assert_eq!(partition.labels(), [0, 1, 2, 1, 3]);
/// assert_eq!(ranker.rank(&partition)?, 42u32.into());
/// # Ok::<(), dpart::Error>(())
/// ```
pub struct Ranker {
    family: Family,
    ranks: Ranks,
}

impl Ranker {
    /// The number of partitions before this one. A partition of a multiset may have any labels that
    /// spell it.
    ///
    /// # Errors
    /// [`Error::NotInFamily`], or [`Error::Limit`] if the restrictions are too dense.
    pub fn rank(&mut self, partition: &Partition) -> Result<BigUint> {
        if let Some(reason) = self.family.misfit(partition) {
            return Err(Error::NotInFamily(reason));
        }
        if let Some(rank) = self.ranks.known_rank(partition.labels()) {
            return Ok(rank);
        }
        if !self.family.admits(partition) {
            return Err(Error::NotInFamily(self.family.why_not_admitted(partition)));
        }
        let partition = self.family.partition(partition.labels.to_vec(), partition.block_count());
        self.ranks.rank(partition.labels())
    }

    /// The partition with `rank` partitions before it.
    ///
    /// # Errors
    /// [`Error::RankOutOfRange`], or [`Error::Limit`] if the restrictions are too dense.
    pub fn unrank(&mut self, rank: &BigUint) -> Result<Partition> {
        Ok(self.family.with_labels(self.ranks.unrank(rank)?))
    }
}

impl fmt::Debug for Ranker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ranker").field("family", &self.family).finish_non_exhaustive()
    }
}
