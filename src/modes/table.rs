//! A count or a total for each size of set, under the same restrictions on the sizes.

use num_traits::Zero;

use crate::enumerate::Bounds;
use crate::enumerate::formulas::{CountTable, SizeSums};
use crate::problem::{Builder, FactorTable, Factors, Family, Relabelling};
use crate::support::error::{Error, Result};
use crate::support::fractions::{Fraction, whole};

/// How all the rows of a table are worked out.
enum Rows<'a> {
    Counts(CountTable),
    /// With the fewest blocks.
    Totals(SizeSums<'a>, usize),
    SetBySet,
}

impl Builder {
    /// For each set, from one of `first` elements to the builder's own: its [count](Family::count), or with
    /// `factors` by size its [total](Family::total). That mostly takes little longer than the last alone.
    ///
    /// ```
    /// let counts = dpart::Family::builder(6).delta(1).table(0, None)?;
    /// assert_eq!(Vec::from_iter(counts.iter().map(ToString::to_string)), ["1", "0", "1", "1", "4", "11", "41"]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`build`](Self::build) and for each row. [`Error::Invalid`] for a shape, a multiset, and anything
    /// that names an element.
    pub fn table(&self, first: usize, factors: Option<&Factors>) -> Result<Vec<Fraction>> {
        let (largest, rows) = self.rows(first, factors)?;
        match rows {
            Rows::Counts(table) => table.totals(&largest.settings),
            Rows::Totals(sums, _) => sums.totals(&largest.settings),
            Rows::SetBySet => self.set_by_set(&largest, first, |family| match factors {
                Some(factors) => family.total(factors),
                None => family.count().map(whole),
            }),
        }
    }

    /// The same for each number of blocks, ascending, without those of 0.
    ///
    /// # Errors
    /// As for [`table`](Self::table), and [`Error::Invalid`] for named groups.
    pub fn table_by_blocks(
        &self,
        first: usize,
        factors: Option<&Factors>,
    ) -> Result<Vec<Vec<(usize, Fraction)>>> {
        let (largest, rows) = self.rows(first, factors)?;
        match rows {
            Rows::Counts(table) => table.by_blocks(&largest.settings),
            Rows::Totals(sums, fewest) => {
                let keyed = |row| {
                    (fewest..)
                        .zip(row)
                        .filter(|(_, total): &(_, Fraction)| !total.is_zero())
                        .collect()
                };
                Ok(sums.by_blocks(&largest.settings)?.into_iter().map(keyed).collect())
            }
            Rows::SetBySet => self.set_by_set(&largest, first, |family| match factors {
                Some(factors) => family.total_by_blocks(factors),
                None => Ok(family
                    .count_by_blocks()?
                    .into_iter()
                    .map(|(k, count)| (k, whole(count)))
                    .collect()),
            }),
        }
    }

    /// It also gives the family of the largest set.
    fn rows<'a>(&self, first: usize, factors: Option<&'a Factors>) -> Result<(Family, Rows<'a>)> {
        let (family, given) = (self.clone().build()?, &self.given);
        factors.map(|factors| family.check_factors(factors)).transpose()?;
        let factors = factors.map(|factors| &*factors.0);
        let names_elements = given.contents.has_rules()
            || given.contents.among.is_some()
            || matches!(factors, Some(FactorTable::ByBlock(_)));
        if names_elements || given.copies.is_some() || given.sizes.shape.is_some() {
            return Err(Error::invalid("a table takes no shape, and may name no element"));
        }
        let is_plain = given.sizes.groups.is_none() && !given.sizes.equal && !given.is_noncrossing;
        let serves = |bounds: &Bounds| is_plain && first <= bounds.n;
        let rows = match (given.sizes.for_any_set()?.filter(serves), factors) {
            (Some(bounds), Some(FactorTable::BySize(by_size))) => {
                Rows::Totals(SizeSums::new(&bounds, first, Some(by_size))?, bounds.fewest)
            }
            (Some(bounds), _) => CountTable::new(&bounds, first, &family.settings)
                .map_or(Rows::SetBySet, Rows::Counts),
            (None, _) => Rows::SetBySet,
        };
        Ok((family, rows))
    }

    /// The largest set comes first, so that a refusal comes at once.
    fn set_by_set<T>(
        &self,
        largest: &Family,
        first: usize,
        row: impl Fn(&Family) -> Result<T>,
    ) -> Result<Vec<T>> {
        let (n, mut rows) = (largest.elements(), Vec::new());
        for set in (first..=n).rev() {
            largest.settings.progress.report(Some((n - set) as f64 / (n + 1 - first) as f64));
            let mut family =
                self.relabelled(&Relabelling::new(&self.given, (0..set).collect())).build()?;
            family.settings = family.settings.for_a_part();
            rows.push(row(&family)?);
        }
        rows.reverse();
        Ok(rows)
    }
}
