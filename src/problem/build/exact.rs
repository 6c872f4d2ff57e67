//! Restrictions on totals, from exact decimals. A check gives its figures in their unit.

use std::sync::Arc;

use super::{Builder, Restriction};
use crate::problem::decimals::{Decimal, Ends, Numbers, Unfit, scaled_with_means};
use crate::support::error::{Error, Result};

impl Builder {
    /// As [`sum_of`](Self::sum_of), for decimals.
    ///
    /// ```
    /// use dpart::decimals::{Decimal, Numbers};
    ///
    /// let [a, b, c] = ["0.1", "0.2", "0.3"].map(|text| Decimal::parse(text, '.').unwrap());
    /// let values = Numbers::scaled(&[a, b, c])?;
    /// let family = dpart::Family::builder(3).exact_sum_of(&values, [Some(c), Some(c)])?.build()?;
    /// assert_eq!(family.iter().next().unwrap().to_string(), "{1,2} {3}");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] if a value is negative.
    pub fn exact_sum_of(self, values: &Numbers, range: Ends) -> Result<Self> {
        let sum = Restriction::SumOf(self.given.count(Restriction::SumOf));
        Ok(self.in_unit(sum, values).sum_of(unsigned(values)?, values.sum_range(range)))
    }

    /// As [`sums_by_group`](Self::sums_by_group), for decimals.
    ///
    /// # Errors
    /// [`Error::Invalid`] if a value is negative.
    pub fn exact_sums_by_group(self, values: &Numbers, ranges: &[Ends]) -> Result<Self> {
        let sum = Restriction::SumOf(self.given.count(Restriction::SumOf));
        let ranges = ranges.iter().map(|&range| values.sum_range(range));
        Ok(self.in_unit(sum, values).sums_by_group(unsigned(values)?, ranges))
    }

    /// As [`weights`](Self::weights), for decimals, and with a range as [`sum`](Self::sum).
    ///
    /// # Errors
    /// [`Error::Invalid`] if a weight is negative.
    pub fn exact_weights(self, weights: &Numbers, range: Option<Ends>) -> Result<Self> {
        let builder = self.in_unit(Restriction::Sum, weights).weights(unsigned(weights)?);
        Ok(range.into_iter().fold(builder, |builder, range| builder.sum(weights.sum_range(range))))
    }

    /// As [`mean_of_some`](Self::mean_of_some), for decimals. It also gives them in the unit that the range
    /// needs, with some other's value in each blank.
    ///
    /// # Errors
    /// If they are too large for that unit.
    pub fn exact_mean_of(
        self,
        values: &[Option<Decimal>],
        range: Ends,
    ) -> Result<(Self, Numbers), Unfit> {
        // A blank may come to stand for the greatest value, and so must have room for it.
        let greatest =
            values.iter().flatten().copied().reduce(|a, b| if a.is_below(b) { b } else { a });
        let filled =
            Vec::from_iter(values.iter().map(|value| value.or(greatest).unwrap_or(Decimal::ONE)));
        let (numbers, range) = scaled_with_means(&filled, range)?;
        let units = Vec::from_iter(
            values.iter().zip(&numbers.units).map(|(value, &units)| value.and(Some(units))),
        );
        let mean = Restriction::MeanOf(self.given.count(Restriction::MeanOf));
        Ok((self.in_unit(mean, &numbers).mean_of_some(units, range), numbers))
    }

    fn in_unit(mut self, restriction: Restriction, numbers: &Numbers) -> Self {
        Arc::make_mut(&mut self.given.tags).entry(restriction).or_default().places = numbers.places;
        self
    }
}

fn unsigned(numbers: &Numbers) -> Result<Vec<u64>> {
    let units: Result<_, _> = numbers.units.iter().map(|&units| u64::try_from(units)).collect();
    units.map_err(|_| Error::invalid("a sum or a balance takes no negative numbers"))
}
