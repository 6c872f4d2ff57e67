//! Exact counts, never by listing: each by the cheapest method that applies.

mod pairs;
mod shapes;

use num_bigint::BigUint;

use crate::enumerate::Bounds;
use crate::enumerate::formulas::{self, noncrossing, totals};
use crate::problem::{Family, Kind};
use crate::solve::exact::{Counter, find_windows_within_budget};
use crate::support::error::{Error, Result};
use crate::support::integers::factorial;
use crate::support::limits;
use crate::support::run::{Method, Task};
pub use shapes::{EachShape, ShapeCounts};

impl Family {
    /// The number of partitions.
    ///
    /// ```
    /// assert_eq!(dpart::Family::builder(26).build()?.count()?.to_string(), "49631246523618756274");
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Limit`] if it would take too much work or memory.
    pub fn count(&self) -> Result<BigUint> {
        if self.conflict.is_some() {
            return Ok(BigUint::ZERO);
        }
        if let Some(unnamed) = self.unnamed() {
            return Ok(unnamed.count()? * factorial(self.sizes.bounds.most));
        }
        match (&self.kind, self.sizes.only_sizes()) {
            (Kind::Sizes, Some(sizes)) if self.settings.switches.allow(Method::Multinomial) => {
                let count = if self.sizes.groups.is_some() {
                    formulas::shapes::count_named
                } else {
                    formulas::shapes::count
                };
                self.count_shape(Method::Multinomial, count, &sizes)
            }
            (Kind::Sizes, None) if self.sizes.groups.is_none() => {
                totals::count(&self.sizes, &self.settings)
            }
            (Kind::Noncrossing, Some(sizes)) => {
                self.count_shape(Method::LagrangeInversion, noncrossing::count_shape, &sizes)
            }
            (Kind::Noncrossing, None) => noncrossing::count(&self.sizes, &self.settings),
            _ => self.pruner().count(),
        }
    }

    fn count_shape(
        &self,
        method: Method,
        formula: fn(&[usize]) -> BigUint,
        sizes: &[usize],
    ) -> Result<BigUint> {
        let n = self.elements();
        limits::check_elements("counting a shape", n, limits::SHAPE_COUNT_ELEMENTS)?;
        // The products and the division are of numbers with a word for every few elements.
        self.settings.use_formula(Task::Count, method, (n * (10 + n / 32)) as f64)?;
        Ok(formula(sizes))
    }

    pub(crate) fn check_unnamed(&self) -> Result<()> {
        let text = "named groups are not counted by blocks or by shape";
        self.sizes.groups.as_ref().map_or(Ok(()), |_| Err(Error::invalid(text)))
    }

    /// The number of partitions for each number of blocks that occurs, ascending.
    ///
    /// ```
    /// let rows = dpart::Family::builder(6).delta(1).build()?.count_by_blocks()?;
    /// assert_eq!(rows, [(1, 1u32.into()), (2, 25u32.into()), (3, 15u32.into())]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`count`](Self::count), or [`Error::Invalid`] for named groups.
    pub fn count_by_blocks(&self) -> Result<Vec<(usize, BigUint)>> {
        self.check_unnamed()?;
        let Bounds { fewest, most, .. } = self.sizes.bounds;
        let mut rows = match self.kind {
            _ if self.conflict.is_some() || fewest == most => vec![(most, self.count()?)],
            Kind::Sizes => totals::by_blocks(&self.sizes, &self.settings)?,
            Kind::Noncrossing => noncrossing::by_blocks(&self.sizes, &self.settings)?,
            Kind::Multiset(_) => {
                let mut counter = Counter::new(self)?;
                (fewest..=most).map(|k| Ok((k, counter.with_blocks(k)?))).collect::<Result<_>>()?
            }
            Kind::Rules | Kind::Contents | Kind::Connected | Kind::Listed | Kind::Best(_) => {
                find_windows_within_budget(self)?;
                let row = |k| {
                    self.settings
                        .progress
                        .report(Some((k - fewest) as f64 / (most - fewest + 1) as f64));
                    let bounds = Bounds { fewest: k, most: k, ..self.sizes.bounds.clone() };
                    Ok((k, self.narrowed(bounds, None).count()?))
                };
                (fewest..=most).map(row).collect::<Result<_>>()?
            }
        };
        rows.retain(|(_, count)| *count != BigUint::ZERO);
        Ok(rows)
    }
}
