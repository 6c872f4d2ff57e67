//! For every two elements, the partitions in which they share a block.

use num_bigint::BigUint;

use crate::enumerate::formulas::noncrossing;
use crate::problem::{Family, Kind};
use crate::solve::exact::{Counter, PairAmounts};
use crate::solve::plans::PAIRS_PART;
use crate::solve::state::Placement;
use crate::support::error::{Error, Result};
use crate::support::integers::factorial;
use crate::support::limits;

impl Family {
    /// For every two elements, the number of partitions in which they share a block, even if that
    /// is 0. The pairs are in lexicographic order, each with the smaller element first.
    ///
    /// ```
    /// let family = dpart::Family::builder(3).apart([0, 1]).build()?;
    /// let rows: Vec<_> = family.count_by_pairs()?.collect();
    /// assert_eq!(rows, [([0, 1], 0u32.into()), ([0, 2], 1u32.into()), ([1, 2], 1u32.into())]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`count`](Self::count), [`Error::Limit`] past 2,000 elements, and [`Error::Invalid`] for a
    /// multiset.
    pub fn count_by_pairs(
        &self,
    ) -> Result<impl Iterator<Item = ([usize; 2], BigUint)> + Send + use<>> {
        limits::check_elements("counting by pairs", self.elements(), limits::TABLED_ELEMENTS)?;
        Ok(self.pairs()?.into_rows())
    }

    fn pairs(&self) -> Result<PairAmounts<BigUint>> {
        let n = self.elements();
        match &self.kind {
            Kind::Multiset(_) => Err(Error::invalid("a multiset is not counted by pairs")),
            _ if self.conflict.is_some() || n < 2 => Ok(PairAmounts::zero(n)),
            _ if let Some(unnamed) = self.unnamed() => {
                let orders = factorial(self.sizes.bounds.most);
                Ok(unnamed.pairs()?.map(|count| count * &orders))
            }
            Kind::Sizes => self.pair_by_pair(),
            Kind::Noncrossing => {
                // Turning the circle of the elements keeps every partition noncrossing.
                let by_distance = noncrossing::by_distance(&self.sizes, &self.settings)?;
                let distance = |[a, b]: [usize; 2]| (b - a).min(n - (b - a));
                PairAmounts::by_key(n, distance, |pair| Ok(by_distance[distance(pair) - 1].clone()))
            }
            _ => {
                let mut counter = Counter::new(self)?;
                if counter.of(&mut Placement::new(self))? == BigUint::ZERO {
                    Ok(PairAmounts::zero(n))
                } else if counter.seated_in().is_some_and(|steps| self.affords_each_pair(steps)) {
                    self.pair_by_pair()
                } else {
                    counter.pairs()
                }
            }
        }
    }

    /// For a family of no more than sizes and rules: one count with a further rule for each two
    /// profiles.
    fn pair_by_pair(&self) -> Result<PairAmounts<BigUint>> {
        PairAmounts::by_profiles(self, |pair| self.joined(pair).count())
    }

    /// Takes the steps of one count.
    fn affords_each_pair(&self, steps: u64) -> bool {
        let (items, clusters) = (self.items(), self.tables.rules.clusters.len() as f64);
        let profiles = (0..items.len()).filter(|&item| items.profile[item].start == item).count();
        let of_each = steps as f64 + 10.0 * clusters * clusters;
        (profiles * (profiles + 1) / 2) as f64 * of_each
            <= PAIRS_PART * self.settings.budget.steps as f64
    }
}
