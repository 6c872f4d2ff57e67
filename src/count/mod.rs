//! Exact counts, never by listing: each by the cheapest method that applies.

use std::iter::FusedIterator;

use num_bigint::BigUint;

use crate::exact::{Counter, find_windows_within_budget};
use crate::family::{Bounds, Family, Kind};
use crate::formulas::{Shapes, noncrossing, shapes, totals};
use crate::schedule::{Method, Task};
use crate::state::Placement;
use crate::support::error::{Error, Result};
use crate::support::integers::factorial;
use crate::support::limits;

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
            return Ok(unnamed.count()? * factorial(self.bounds.most));
        }
        match (&self.kind, self.only_sizes()) {
            (Kind::Sizes, Some(sizes)) if self.switches.allow(Method::Multinomial) => {
                let count = if self.groups.is_some() { shapes::count_named } else { shapes::count };
                self.count_shape(Method::Multinomial, count, &sizes)
            }
            (Kind::Sizes, None) if self.groups.is_none() => totals::count(self),
            (Kind::Noncrossing, Some(sizes)) => {
                self.count_shape(Method::LagrangeInversion, noncrossing::count_shape, &sizes)
            }
            (Kind::Noncrossing, None) => noncrossing::count(self),
            _ => Counter::new(self)?.of(&mut Placement::new(self)),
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
        self.use_formula(Task::Count, method, (n * (10 + n / 32)) as f64)?;
        Ok(formula(sizes))
    }

    fn check_unnamed(&self) -> Result<()> {
        let text = "named groups are not counted by blocks or by shape";
        self.groups.as_ref().map_or(Ok(()), |_| Err(Error::invalid(text)))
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
        let Bounds { fewest, most, .. } = self.bounds;
        let mut rows = match self.kind {
            _ if self.conflict.is_some() || fewest == most => vec![(most, self.count()?)],
            Kind::Sizes => totals::by_blocks(self)?,
            Kind::Noncrossing => noncrossing::by_blocks(self)?,
            Kind::Multiset(_) => {
                let mut counter = Counter::new(self)?;
                (fewest..=most).map(|k| Ok((k, counter.with_blocks(k)?))).collect::<Result<_>>()?
            }
            Kind::Rules | Kind::Contents | Kind::Connected | Kind::Best(_) => {
                find_windows_within_budget(self)?;
                let row = |k| {
                    self.progress.report(Some((k - fewest) as f64 / (most - fewest + 1) as f64));
                    let bounds = Bounds { fewest: k, most: k, ..self.bounds.clone() };
                    Ok((k, self.narrowed(bounds, None).count()?))
                };
                (fewest..=most).map(row).collect::<Result<_>>()?
            }
        };
        rows.retain(|(_, count)| *count != BigUint::ZERO);
        Ok(rows)
    }

    /// The number of partitions for each shape that occurs. A shape is its block sizes,
    /// largest first, and shapes come in reverse lexicographic order, one at a time.
    ///
    /// ```
    /// let family = dpart::Family::builder(4).delta(1).build()?;
    /// let rows = family.count_by_shape().collect::<Result<Vec<_>, _>>()?;
    /// assert_eq!(rows, [(vec![4], 1u32.into()), (vec![2, 2], 3u32.into())]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`count_by_blocks`](Self::count_by_blocks). An error is the last item.
    pub fn count_by_shape(&self) -> ShapeCounts {
        ShapeCounts { family: self.clone(), shapes: Shapes::new(&self.bounds), place: Place::Start }
    }
}

/// An iterator over shapes and their counts, from [`Family::count_by_shape`].
#[derive(Clone, Debug)]
pub struct ShapeCounts {
    family: Family,
    shapes: Shapes,
    place: Place,
}

#[derive(Clone, Debug)]
enum Place {
    Start,
    After(Vec<usize>),
    End,
}

impl ShapeCounts {
    /// After an error, the place is the end.
    fn next_row(&mut self) -> Result<Option<(Vec<usize>, BigUint)>> {
        let family = &self.family;
        loop {
            let shape = match std::mem::replace(&mut self.place, Place::End) {
                Place::Start => {
                    family.check_unnamed()?;
                    find_windows_within_budget(family)?;
                    let only_shape = family.shape.as_deref().map(<[usize]>::to_vec);
                    family
                        .conflict
                        .is_none()
                        .then(|| only_shape.unwrap_or_else(|| self.shapes.first()))
                }
                Place::After(last) if family.shape.is_none() => self.shapes.after(&last),
                _ => None,
            };
            let Some(shape) = shape else {
                return Ok(None);
            };
            let count =
                family.narrowed(Bounds::of_shape(&shape), Some(shape[..].into())).count()?;
            self.place = Place::After(shape.clone());
            if count != BigUint::ZERO {
                return Ok(Some((shape, count)));
            }
            family.progress.report(None);
        }
    }
}

impl Iterator for ShapeCounts {
    type Item = Result<(Vec<usize>, BigUint)>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_row().transpose()
    }
}

impl FusedIterator for ShapeCounts {}
