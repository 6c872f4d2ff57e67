//! The partitions of each shape.

use std::iter::FusedIterator;

use num_bigint::BigUint;

use crate::enumerate::Bounds;
use crate::enumerate::formulas::Shapes;
use crate::problem::Family;
use crate::solve::exact::find_windows_within_budget;
use crate::support::error::Result;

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
        for (shape, family) in &mut self.0 {
            let count = family.count()?;
            if count != BigUint::ZERO {
                return Ok(Some((shape, count)));
            }
            family.settings.progress.report(None);
        }
        Ok(None)
    }
}

impl Iterator for ShapeCounts {
    type Item = Result<(Vec<usize>, BigUint)>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_row().inspect_err(|_| self.0.place = ShapeCursor::End).transpose()
    }
}

impl FusedIterator for ShapeCounts {}

/// Each shape that the sizes allow, with the family narrowed to it.
#[derive(Clone, Debug)]
pub struct EachShape {
    family: Family,
    shapes: Shapes,
    place: ShapeCursor,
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
        }
    }
}

impl Iterator for EachShape {
    type Item = (Vec<usize>, Family);

    fn next(&mut self) -> Option<Self::Item> {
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
        let narrowed = family.narrowed(Bounds::of_shape(&shape), Some(shape[..].into()));
        Some((shape, narrowed))
    }
}
