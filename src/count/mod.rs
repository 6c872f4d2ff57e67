//! Exact counts, never by listing. `docs/counting.md` explains the methods.
//!
//! `totals` counts a whole family by the cheapest method that applies. `completions`
//! counts what can follow a prefix, which ranks, jumps and samples rest on.

mod completions;
mod counter;
mod field;
mod integers;
mod new_blocks;
mod open_blocks;
mod powers;
mod residues;
mod series;
mod shape_order;
mod shapes;
mod stirling;
mod totals;

use std::iter::FusedIterator;

use num_bigint::BigUint;

pub(crate) use completions::{Completions, FreeElements};
pub(crate) use counter::{BlockCounter, Counter, too_dense};
pub(crate) use integers::{Binomial, Binomials};
pub(crate) use new_blocks::NewBlockCounts;
pub(crate) use open_blocks::OpenBlocks;
pub(crate) use shapes::ShapeCompletions;

use crate::error::{Error, Reason, Result};
use crate::family::{Bounds, Family};
use crate::limits;
use crate::multiset::MultisetCounter;
use crate::search::Placement;
use integers::factorial;
use shape_order::Shapes;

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
                } else {
                    shapes::count(&sizes)
                })
            }
            None if self.is_restricted() || self.groups.is_some() => {
                Counter::new(self)?.of(&mut Placement::new(self))
            }
            None => totals::count(&self.bounds, self.threads, &self.progress),
        }
    }

    fn check_unnamed(&self) -> Result<()> {
        let text = "named groups are not counted by blocks or by shape";
        self.groups.as_ref().map_or(Ok(()), |_| Err(Error::Invalid(Reason::new(text))))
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
        } else if !self.is_restricted() {
            totals::by_blocks(&self.bounds, &self.progress)?
        } else {
            self.windows_within_budget()?;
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
        let mut shapes = Shapes::new(&self.bounds);
        let first = || self.shape.as_ref().map_or_else(|| shapes.first(), |s| s.to_vec());
        let next = match self.groups {
            // Any shape will do, as the first item is an error.
            Some(_) => Some(Vec::new()),
            None => self.conflict.is_none().then(first),
        };
        ShapeCounts { family: self.clone(), shapes, next }
    }
}

/// An iterator over shapes and their counts, from [`Family::count_by_shape`].
#[derive(Clone, Debug)]
pub struct ShapeCounts {
    family: Family,
    shapes: Shapes,
    next: Option<Vec<usize>>,
}

impl Iterator for ShapeCounts {
    type Item = Result<(Vec<usize>, BigUint)>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let (family, shape) = (&self.family, self.next.take()?);
            let narrowed = family.narrowed(Bounds::of_shape(&shape), Some(shape.as_slice().into()));
            let count = family
                .check_unnamed()
                .and_then(|()| family.windows_within_budget())
                .and_then(|()| narrowed.count());
            if count.is_ok() && family.shape.is_none() {
                self.next = self.shapes.after(&shape);
            }
            match count {
                Ok(count) if count == BigUint::ZERO => family.progress.report(None),
                count => return Some(count.map(|count| (shape, count))),
            }
        }
    }
}

impl FusedIterator for ShapeCounts {}

#[cfg(test)]
mod tests;
