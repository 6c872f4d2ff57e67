//! Exact counts, never by listing: each by the cheapest method that applies.

use std::iter::FusedIterator;

use num_bigint::BigUint;

use crate::exact::{Counter, MultisetCounter, find_windows_within_budget};
use crate::family::{Bounds, Family};
use crate::formulas::{Shapes, noncrossing, shapes, totals};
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
        if let Some(mut counter) = MultisetCounter::new(self) {
            return counter.total();
        }
        match self.only_sizes().filter(|_| !self.is_restricted()) {
            Some(sizes) => {
                let task = "counting a shape";
                limits::check_elements(task, self.elements(), limits::SHAPE_COUNT_ELEMENTS)?;
                Ok(if self.groups.is_some() {
                    shapes::count_named(&sizes)
                } else if self.is_noncrossing {
                    noncrossing::count_shape(&sizes)
                } else {
                    shapes::count(&sizes)
                })
            }
            None if self.is_restricted() || self.groups.is_some() => {
                Counter::new(self)?.of(&mut Placement::new(self))
            }
            None if self.is_noncrossing => noncrossing::count(self),
            None => totals::count(self),
        }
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
        let mut rows = if self.conflict.is_some() || fewest == most {
            vec![(most, self.count()?)]
        } else if let Some(mut counter) = MultisetCounter::new(self) {
            (fewest..=most).map(|k| Ok((k, counter.with_blocks(k)?))).collect::<Result<_>>()?
        } else if self.is_noncrossing {
            noncrossing::by_blocks(self)?
        } else if !self.is_restricted() {
            totals::by_blocks(self)?
        } else {
            find_windows_within_budget(self)?;
            let row = |k| {
                self.progress.report(Some((k - fewest) as f64 / (most - fewest + 1) as f64));
                Ok((
                    k,
                    self.narrowed(Bounds { fewest: k, most: k, ..self.bounds.clone() }, None)
                        .count()?,
                ))
            };
            (fewest..=most).map(row).collect::<Result<_>>()?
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
