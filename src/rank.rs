//! From a partition to its place in the listing, and back.

use std::fmt;

use num_bigint::BigUint;

use crate::count::Completions;
use crate::error::{Error, Result};
use crate::family::Family;
use crate::limits;
use crate::partition::Partition;
use crate::search::Prefix;

impl Family {
    /// Prepares to rank and unrank.
    ///
    /// # Errors
    /// [`Error::Limit`] past 500 elements, or 200 with a shape, or if the rules are too dense.
    pub fn ranker(&self) -> Result<Ranker> {
        let (task, limit) = match self.shape {
            Some(_) => ("ranking or jumping with a shape", limits::SHAPE_RANK_ELEMENTS),
            None => ("ranking or jumping", limits::RANK_ELEMENTS),
        };
        limits::check_elements(task, self.elements(), limit)?;
        let (mut completions, mut prefix) = (Completions::new(self)?, Prefix::new(self));
        let total = completions.of(&mut prefix.seating)?;
        Ok(Ranker { family: self.clone(), completions, prefix, total })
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
    completions: Completions,
    prefix: Prefix,
    total: BigUint,
}

impl Ranker {
    /// The number of partitions before this one.
    ///
    /// # Errors
    /// [`Error::NotInFamily`], or [`Error::Limit`] if the rules are too dense.
    pub fn rank(&mut self, partition: &Partition) -> Result<BigUint> {
        self.family.check(partition)?;
        self.restart();
        let mut rank = BigUint::ZERO;
        for &label in partition.labels() {
            let mut from = 0;
            while let Some(earlier) = self.prefix.candidate(from).filter(|&k| k < label as usize) {
                rank += self.completions_with(earlier)?;
                from = earlier + 1;
            }
            self.prefix.place(label as usize);
        }
        Ok(rank)
    }

    /// The partition with `rank` partitions before it.
    ///
    /// # Errors
    /// [`Error::RankOutOfRange`], or [`Error::Limit`] if the rules are too dense.
    pub fn unrank(&mut self, rank: &BigUint) -> Result<Partition> {
        if *rank >= self.total {
            return Err(Error::RankOutOfRange { total: self.total.clone() });
        }
        self.restart();
        let (mut rest, mut from) = (rank.clone(), 0);
        // `rest` stays below the completions from `from` on, so labels never run out early.
        while let Some(label) = self.prefix.candidate(from) {
            let below = self.completions_with(label)?;
            if rest < below {
                self.prefix.place(label);
                from = 0;
            } else {
                rest -= below;
                from = label + 1;
            }
        }
        Ok(Partition { labels: self.prefix.labels().to_vec() })
    }

    fn restart(&mut self) {
        self.prefix.clear();
        self.completions.renew_budget();
    }

    fn completions_with(&mut self, label: usize) -> Result<BigUint> {
        self.prefix.place(label);
        let count = self.completions.of(&mut self.prefix.seating);
        self.prefix.undo();
        count
    }
}

impl fmt::Debug for Ranker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ranker").field("family", &self.family).finish_non_exhaustive()
    }
}
