//! Exact sums, over the partitions, of a product with a factor for each block, and draws in proportion to
//! those products.

use num_traits::{One, Signed, Zero};

use super::Sampler;
use crate::enumerate::SizeDraws;
use crate::enumerate::formulas::SizeSums;
use crate::problem::{FactorTable, Factors, Family, Part};
use crate::solve::exact::totals_by_blocks;
use crate::solve::sample::DrawSource;
use crate::support::error::{Error, Result};
use crate::support::fractions::Fraction;

impl Family {
    /// The sum of the partitions' weights, each of which is the product of its blocks' `factors`.
    ///
    /// ```
    /// use dpart::{Factors, Family};
    ///
    /// // A hafnian: 2·3 + 5·7.
    /// let pairs = Factors::list(4, [([0, 1], 2), ([2, 3], 3), ([0, 2], 5), ([1, 3], 7)])?;
    /// assert_eq!(Family::builder(4).build()?.total(&pairs)?.to_string(), "41");
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] for factors of another set, and for named groups, a multiset, noncrossing blocks or an
    /// aim. Factors by size go only with restrictions on the sizes and the number of blocks. [`Error::Limit`]
    /// past 2,000 elements, or if it would take too much work or memory.
    pub fn total(&self, factors: &Factors) -> Result<Fraction> {
        self.check_factors(factors)?;
        match &*factors.0 {
            FactorTable::BySize(by_size)
                if self.conflict.is_none() && self.sizes.shape.is_none() =>
            {
                let sums =
                    SizeSums::new(&self.sizes.bounds.loosened(), self.elements(), Some(by_size))?;
                Ok(sums.totals(&self.settings)?.remove(0))
            }
            _ => {
                let totals = self.total_by_blocks(factors)?.into_iter().map(|(_, total)| total);
                Ok(totals.reduce(|sum, total| sum + total).unwrap_or_default())
            }
        }
    }

    /// The [total](Self::total) for each number of blocks, ascending, without those of 0.
    ///
    /// # Errors
    /// As for `total`.
    pub fn total_by_blocks(&self, factors: &Factors) -> Result<Vec<(usize, Fraction)>> {
        self.check_factors(factors)?;
        let (bounds, n) = (&self.sizes.bounds, self.elements());
        let totals = match &*factors.0 {
            _ if self.conflict.is_some() => Vec::new(),
            _ if n == 0 => vec![Fraction::one()],
            FactorTable::ByBlock(by_block) => totals_by_blocks(self, by_block)?,
            FactorTable::BySize(by_size) => match &self.sizes.shape {
                Some(shape) => vec![SizeSums::new(bounds, n, Some(by_size))?.of_shape(shape)],
                None => {
                    SizeSums::new(bounds, n, Some(by_size))?.by_blocks(&self.settings)?.remove(0)
                }
            },
        };
        Ok((bounds.fewest..).zip(totals).filter(|(_, total)| !total.is_zero()).collect())
    }

    /// As [`sampler`](Self::sampler), where a partition's chance is in exact proportion to its weight.
    ///
    /// # Errors
    /// As for that and for [`total`](Self::total). [`Error::Invalid`] unless the factors are by size, none is
    /// negative and some weight is not 0.
    pub fn sampler_by_weight(&self, factors: &Factors, seed: u64) -> Result<Sampler> {
        self.check_factors(factors)?;
        let FactorTable::BySize(by_size) = &*factors.0 else {
            return Err(Error::invalid("only a factor for each size gives draws"));
        };
        let (bounds, sizes) = (&self.sizes.bounds, self.sizes.bounds.sizes());
        let is_negative =
            |&(size, factor): &(usize, &Fraction)| sizes.contains(size) && factor.is_negative();
        if self.conflict.is_some() {
            return self.sampler(seed);
        } else if let Some((size, _)) = (1..=bounds.n).zip(by_size).find(is_negative) {
            return Err(Error::invalid(format!(
                "a draw takes no negative factor, and size {size} has one"
            )));
        }
        let sampler = if self.sizes.shape.is_some() {
            (!self.total(factors)?.is_zero()).then(|| self.sampler(seed)).transpose()?
        } else {
            let draws = SizeDraws::of_factors(bounds, by_size, &self.settings)?;
            draws.map(|draws| Sampler::new(self, seed, DrawSource::Sizes(draws.into())))
        };
        sampler.ok_or_else(|| Error::invalid("nothing to sample: every partition has the weight 0"))
    }

    pub(crate) fn check_factors(&self, factors: &Factors) -> Result<()> {
        self.check_parts(&[factors.part(), (Part::Scores, "an aim", self.aim.is_some())])?;
        factors.check_fit(self.elements())
    }
}
