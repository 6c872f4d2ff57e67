//! The factors that a caller gives, checked once and then shared.

use std::collections::hash_map::Entry;
use std::fmt;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Factor;
use crate::problem::{BlockValues, Part};
use crate::support::error::{Error, Result};
use crate::support::fractions::Fraction;
use crate::support::limits;

/// A factor for each block, or for each size of block. A partition's *weight* is the product of its blocks'
/// factors, and [`Family::total`](crate::Family::total) adds those up. Clones share one table.
#[derive(Clone)]
pub struct Factors(pub(crate) Arc<FactorTable>);

pub enum FactorTable {
    /// From size 1.
    BySize(Vec<Fraction>),
    ByBlock(BlockFactors),
}

pub struct BlockFactors {
    pub n: usize,
    /// The bits of each factor's block. `None` for a column, in which those are its place.
    blocks: Option<Vec<u32>>,
    factors: Vec<Factor>,
}

impl BlockFactors {
    /// Each that is not 0, after the bits of its block.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Factor)> {
        let bits =
            |place: usize| self.blocks.as_ref().map_or(place, |blocks| blocks[place] as usize);
        let all = self.factors.iter().enumerate().map(move |(place, factor)| (bits(place), factor));
        all.filter(|(bits, factor)| *bits != 0 && !factor.is_zero())
    }
}

impl Factors {
    /// Takes one for each size from 1. Later sizes have 0.
    ///
    /// ```
    /// use dpart::{Factors, Family};
    ///
    /// // A block of s elements can be put in a cycle in (s − 1)! ways.
    /// let permutations = Family::builder(4).build()?.total(&Factors::by_size([1, 1, 2, 6]))?;
    /// assert_eq!(permutations.to_string(), "24");
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn by_size(factors: impl IntoIterator<Item = impl Into<Factor>>) -> Self {
        let factors = factors.into_iter().take(limits::SIZE_FACTOR_ELEMENTS);
        Self(Arc::new(FactorTable::BySize(
            factors.map(|factor| factor.into().to_fraction()).collect(),
        )))
    }

    /// Takes 2ⁿ factors. Number m is for the block that has element i if m has bit i. The first is for the empty
    /// set, and is passed over.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless their number is a power of two, and [`Error::Limit`] past 26 elements.
    pub fn by_bits(factors: impl IntoIterator<Item = impl Into<Factor>>) -> Result<Self> {
        let factors = Vec::from_iter(factors.into_iter().map(Into::into));
        if !factors.len().is_power_of_two() {
            let text = format!("a column by bits has 2ⁿ factors, and this has {}", factors.len());
            return Err(Error::invalid(text));
        }
        let n = factors.len().ilog2() as usize;
        check_elements(n)?;
        Ok(Self(Arc::new(FactorTable::ByBlock(BlockFactors { n, blocks: None, factors }))))
    }

    /// Takes the members of each block, in any order, with its factor. Any other block has 0.
    ///
    /// # Errors
    /// As for [`BlockValues::list`], with a limit of 26 elements.
    pub fn list<B: AsRef<[usize]>>(
        n: usize,
        blocks: impl IntoIterator<Item = (B, impl Into<Factor>)>,
    ) -> Result<Self> {
        let mut list = FactorList::new(n)?;
        for (place, (members, factor)) in blocks.into_iter().enumerate() {
            if let Some(first) = list.push(members.as_ref(), factor.into())? {
                return Err(BlockValues::repeated([first, place]));
            }
        }
        Ok(list.finish())
    }

    pub(crate) fn part(&self) -> (Part, &'static str, bool) {
        match *self.0 {
            FactorTable::BySize(_) => (Part::SizeFactors, "a factor for each size", true),
            FactorTable::ByBlock(_) => (Part::Factors, "a factor for each block", true),
        }
    }

    pub(crate) fn check_fit(&self, n: usize) -> Result<()> {
        match &*self.0 {
            FactorTable::BySize(_) => {
                limits::check_elements(self.part().1, n, limits::SIZE_FACTOR_ELEMENTS)
            }
            FactorTable::ByBlock(own) if own.n == n => Ok(()),
            FactorTable::ByBlock(own) => Err(Error::invalid(format!(
                "the factors are for a set of {}, and this set has {n}",
                own.n
            ))),
        }
    }
}

fn check_elements(n: usize) -> Result<()> {
    limits::check_elements("a factor for each block", n, limits::SUBSET_ELEMENTS)
}

/// Blocks as they come, each with its factor.
pub struct FactorList {
    n: usize,
    /// By the bits of a block: how many came before it.
    places: FxHashMap<u32, usize>,
    blocks: Vec<u32>,
    factors: Vec<Factor>,
}

impl FactorList {
    /// For a set of n, up to the limit of 26.
    pub fn new(n: usize) -> Result<Self> {
        let (places, blocks, factors) = Default::default();
        check_elements(n).map(|()| Self { n, places, blocks, factors })
    }

    /// If the same block came before, nothing is added, and this returns how many came before that one.
    pub fn push(&mut self, members: &[usize], factor: Factor) -> Result<Option<usize>> {
        BlockValues::check_block(self.n, members, self.blocks.len())?;
        let bits = members.iter().map(|member| 1 << member).sum();
        match self.places.entry(bits) {
            Entry::Occupied(earlier) => return Ok(Some(*earlier.get())),
            Entry::Vacant(entry) => entry.insert(self.blocks.len()),
        };
        self.blocks.push(bits);
        self.factors.push(factor);
        Ok(None)
    }

    /// Any other block has 0.
    pub fn finish(self) -> Factors {
        let Self { n, blocks, factors, .. } = self;
        Factors(Arc::new(FactorTable::ByBlock(BlockFactors { n, blocks: Some(blocks), factors })))
    }
}

impl fmt::Debug for Factors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Factors").field(&self.part().1).finish()
    }
}
