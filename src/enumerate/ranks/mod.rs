//! From the labels of a partition to its place in the listing, and back.

mod branches;

use num_bigint::BigUint;

use super::AllowedSizes;
use super::pruner::{LazyPruner, Pruner};
use crate::support::error::{Error, Result};
use branches::{Branches, Count, Prefixes};

pub struct Ranks {
    prefixes: Prefixes,
    total: BigUint,
    branches: AnyBranches,
}

/// Where the total fits a machine word, so does every count below it.
enum AnyBranches {
    Small(Branches<u64>),
    Large(Branches<BigUint>),
}

impl Ranks {
    pub fn new(sizes: &AllowedSizes, mut pruner: Box<dyn Pruner>) -> Result<Self> {
        let total = pruner.count()?;
        let branches = match u64::try_from(&total) {
            Ok(_) => AnyBranches::Small(Branches::default()),
            Err(_) => AnyBranches::Large(Branches::default()),
        };
        let (n, first_labels) = (sizes.bounds.n, sizes.group_count().unwrap_or(1));
        let prefixes = Prefixes { n, first_labels, pruner: LazyPruner::new(pruner) };
        Ok(Self { prefixes, total, branches })
    }

    /// The rank, if every step to it has been taken before. That also proves that the labels, of
    /// which there must be n, are those of a partition in the family.
    pub fn known_rank(&self, labels: &[u32]) -> Option<BigUint> {
        match &self.branches {
            AnyBranches::Small(branches) => branches.known_rank(labels).map(BigUint::from),
            AnyBranches::Large(branches) => branches.known_rank(labels),
        }
    }

    /// The labels must be those of a partition in the family.
    pub fn rank(&mut self, labels: &[u32]) -> Result<BigUint> {
        match &mut self.branches {
            AnyBranches::Small(branches) => Ok(branches.rank(labels, &mut self.prefixes)?.into()),
            AnyBranches::Large(branches) => branches.rank(labels, &mut self.prefixes),
        }
    }

    pub fn unrank(&mut self, rank: &BigUint) -> Result<Vec<u32>> {
        if *rank >= self.total {
            return Err(Error::RankOutOfRange { total: self.total.clone() });
        }
        match &mut self.branches {
            AnyBranches::Small(branches) => {
                branches.unrank(Count::from_big(rank), &mut self.prefixes)
            }
            AnyBranches::Large(branches) => branches.unrank(rank.clone(), &mut self.prefixes),
        }
    }
}
