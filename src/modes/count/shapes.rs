//! The partitions of each shape.

use std::iter::{FusedIterator, successors};

use num_bigint::BigUint;

use crate::enumerate::Bounds;
use crate::enumerate::formulas::Shapes;
use crate::problem::Family;
use crate::solve::exact::find_windows_within_budget;
use crate::support::error::Result;
use crate::support::limits::{self, Budget};
use crate::support::tuning;

impl Family {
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
        ShapeCounts(EachShape::new(self))
    }

    /// Bounds with the same partitions. A span of sizes is left out if the count is the same without
    /// it, and otherwise its halves are tried. This ends at the first count that is not quick.
    fn without_idle_sizes(&self) -> Bounds {
        let count = |bounds: &Bounds| {
            let mut family = self.narrowed(bounds.clone(), None);
            family.settings.budget = family.settings.budget.at_most(Budget::QUICK);
            family.count().ok()
        };
        let (all, mut narrowest) = (&self.sizes.bounds, self.sizes.bounds.clone());
        let Some(total) = count(all) else { return narrowest };
        let mut is_kept = Vec::from_iter((0..=all.n).map(|size| all.sizes().contains(size)));
        let mut spans = vec![(all.lo, all.largest())];
        while let Some((least, most)) = spans.pop() {
            let mut is_tried = is_kept.clone();
            is_tried[least..=most].fill(false);
            let fewer = all.clone().with_sizes(&is_tried, limits::GAP_ELEMENTS).ok().flatten();
            let fewer = fewer.and_then(|fewer| fewer.tightened().ok());
            match fewer.map(|fewer| (count(&fewer), fewer)) {
                Some((None, _)) => break,
                Some((Some(count), fewer)) if count == total => {
                    (narrowest, is_kept) = (fewer, is_tried);
                }
                _ if least < most => {
                    let middle = least.midpoint(most);
                    spans.extend([(least, middle), (middle + 1, most)]);
                }
                _ => {}
            }
        }
        narrowest
    }
}

/// An iterator over shapes and their counts, from [`Family::count_by_shape`].
#[derive(Clone, Debug)]
pub struct ShapeCounts(EachShape);

impl ShapeCounts {
    fn next_row(&mut self) -> Result<Option<(Vec<usize>, BigUint)>> {
        if let ShapeCursor::Start = self.0.place {
            self.0.family.check_unnamed()?;
            find_windows_within_budget(&self.0.family)?;
        }
        self.0.next_row(|family| Ok(Some(family.count()?).filter(|count| *count != BigUint::ZERO)))
    }
}

impl Iterator for ShapeCounts {
    type Item = Result<(Vec<usize>, BigUint)>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_row().inspect_err(|_| self.0.place = ShapeCursor::End).transpose()
    }
}

impl FusedIterator for ShapeCounts {}

/// Goes through the shapes that the sizes allow.
#[derive(Clone, Debug)]
pub struct EachShape {
    family: Family,
    shapes: Shapes,
    place: ShapeCursor,
    /// The shapes so far that had no row.
    empty: usize,
}

#[derive(Clone, Debug)]
enum ShapeCursor {
    Start,
    After(Vec<usize>),
    End,
}

impl EachShape {
    /// The family must have no groups, and its windows must be found before the first shape.
    pub fn new(family: &Family) -> Self {
        Self {
            family: family.clone(),
            shapes: Shapes::new(&family.sizes.bounds),
            place: ShapeCursor::Start,
            empty: 0,
        }
    }

    /// The next shape for which `figure` gives something, from the family narrowed to that shape.
    pub fn next_row<T>(
        &mut self,
        figure: impl Fn(&Family) -> Result<Option<T>>,
    ) -> Result<Option<(Vec<usize>, T)>> {
        while let Some(shape) = self.next_shape() {
            let family = self.family.narrowed(Bounds::of_shape(&shape), Some(shape[..].into()));
            if let Some(figure) = figure(&family)? {
                return Ok(Some((shape, figure)));
            }
            family.settings.progress.report(None);
            self.empty += 1;
            if self.empty == tuning::EMPTY_SHAPES {
                self.pass_over_idle_sizes(&shape);
            }
        }
        Ok(None)
    }

    /// Goes on after `last`, but only through shapes whose sizes some partition has.
    fn pass_over_idle_sizes(&mut self, last: &[usize]) {
        let mut shapes = Shapes::new(&self.family.without_idle_sizes());
        let passed = successors(Some(shapes.first()), |shape| shapes.after(shape));
        let passed = passed.take_while(|shape| shape[..] >= *last).last();
        self.place = passed.map_or(ShapeCursor::Start, ShapeCursor::After);
        self.shapes = shapes;
    }

    fn next_shape(&mut self) -> Option<Vec<usize>> {
        let family = &self.family;
        let shape =
            match (std::mem::replace(&mut self.place, ShapeCursor::End), &family.sizes.shape) {
                (ShapeCursor::Start, _) if family.conflict.is_some() => return None,
                (ShapeCursor::Start, Some(shape)) => shape.to_vec(),
                (ShapeCursor::Start, None) => self.shapes.first(),
                (ShapeCursor::After(last), None) => self.shapes.after(&last)?,
                _ => return None,
            };
        self.place = ShapeCursor::After(shape.clone());
        Some(shape)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::oracle;

    proptest! {
        #![proptest_config(oracle::seeded(1500))]

        #[test]
        fn passing_over_idle_sizes_loses_no_row_and_repeats_none(
            spec in prop_oneof![oracle::all_specs(8), oracle::specs_on_graphs(8), oracle::specs_of_the_best(7)],
            after in 1..4usize,
        ) {
            let family = spec.family();
            let mut early = family.count_by_shape();
            early.0.empty = tuning::EMPTY_SHAPES - after;
            let rows = |counts: ShapeCounts| Vec::from_iter(counts.map(Result::ok));
            prop_assert_eq!(rows(early), rows(family.count_by_shape()));
        }
    }
}
