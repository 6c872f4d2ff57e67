//! From a partition to its place in the listing, and back.

use std::fmt;

use num_bigint::BigUint;

use crate::count::Completions;
use crate::error::{Error, Result};
use crate::family::Family;
use crate::limits;
use crate::memo::Memo;
use crate::partition::Partition;
use crate::search::Prefix;

impl Family {
    /// Prepares to rank and unrank.
    ///
    /// # Errors
    /// [`Error::Limit`] past 500 elements, or 200 with an unequal shape, or if the rules are too dense.
    pub fn ranker(&self) -> Result<Ranker> {
        // Bounds say all that an equal shape does, and rank larger sets.
        if self.shape.is_some() && self.bounds.are_equal() {
            return Self { shape: None, ..self.clone() }.ranker();
        }
        let (task, limit) = match self.shape {
            Some(_) => ("ranking or jumping with a shape", limits::SHAPE_RANK_ELEMENTS),
            None => ("ranking or jumping", limits::RANK_ELEMENTS),
        };
        limits::check_elements(task, self.elements(), limit)?;
        let (mut completions, mut prefix) = (Completions::new(self)?, Prefix::new(self));
        let total = completions.of(&mut prefix.seating)?;
        Ok(Ranker {
            family: self.clone(),
            completions,
            prefix,
            total,
            branches: Memo::default(),
            state: Vec::new(),
        })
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
    /// For a search state, its first labels with their completions: one lookup an element.
    branches: Memo<Vec<(usize, BigUint)>>,
    state: Vec<u32>,
}

const BRANCH_BYTES: usize = 32 << 20;

impl Ranker {
    /// The number of partitions before this one.
    ///
    /// # Errors
    /// [`Error::NotInFamily`], or [`Error::Limit`] if the rules are too dense.
    pub fn rank(&mut self, partition: &Partition) -> Result<BigUint> {
        self.family.check(partition)?;
        let mut rank = BigUint::ZERO;
        self.descend(|element, label, below| {
            let is_taken = label == partition.labels()[element] as usize;
            if !is_taken {
                rank += below;
            }
            is_taken
        })?;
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
        let mut rest = rank.clone();
        self.descend(|_, _, below| {
            let is_taken = rest < *below;
            if !is_taken {
                rest -= below;
            }
            is_taken
        })?;
        Ok(Partition { labels: self.prefix.labels().to_vec() })
    }

    /// Builds a partition. Each element is offered its labels in order, with the number of
    /// completions that each has, until `take(element, label, completions)` accepts one.
    fn descend(&mut self, mut take: impl FnMut(usize, usize, &BigUint) -> bool) -> Result<()> {
        let Self { family, completions, prefix, branches, state, .. } = self;
        prefix.clear();
        completions.renew_budget();
        branches.keep_under(BRANCH_BYTES);
        for element in 0..family.elements() {
            prefix.state(state);
            let known = branches.get(state).map_or(&[][..], Vec::as_slice);
            if let Some(&(label, _)) =
                known.iter().find(|(label, below)| take(element, *label, below))
            {
                prefix.place(label);
                continue;
            }
            let mut known = known.to_vec();
            loop {
                let from = known.last().map_or(0, |(label, _)| label + 1);
                let label = prefix.candidate(from).expect("one label leads to the partition");
                prefix.place(label);
                let below = completions.of(&mut prefix.seating)?;
                let is_taken = take(element, label, &below);
                known.push((label, below));
                if is_taken {
                    break;
                }
                prefix.undo();
            }
            let bytes = known.iter().map(|(_, below)| 64 + below.bits() as usize / 8).sum();
            branches.insert(state.as_slice().into(), known, bytes);
        }
        Ok(())
    }
}

impl fmt::Debug for Ranker {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ranker").field("family", &self.family).finish_non_exhaustive()
    }
}
