//! Collects restrictions and turns them into a [`Family`].

use std::ops::{Bound, RangeBounds};
use std::sync::Arc;

use super::bounds::span;
use super::{Bounds, Family, ProgressCallback, Rules};
use crate::error::{Error, Reason, Result, several};
use crate::limits;

/// Restrictions on the partitions of a set. Start one with [`Family::builder`].
///
/// Each call of [`together`](Self::together) or [`apart`](Self::apart) adds a rule.
/// Any other call replaces the earlier value of its kind.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    bounds: Bounds,
    shape: Option<Vec<usize>>,
    equal: bool,
    together: Vec<Vec<usize>>,
    apart: Vec<Vec<usize>>,
    threads: usize,
    progress: ProgressCallback,
}

impl Builder {
    pub(super) fn new(n: usize) -> Self {
        Self {
            bounds: Bounds { n, lo: 1, hi: usize::MAX, fewest: 0, most: usize::MAX },
            shape: None,
            equal: false,
            together: Vec::new(),
            apart: Vec::new(),
            threads: 1,
            progress: ProgressCallback::default(),
        }
    }

    /// Every block has more than `delta` elements: the same as `min_size(delta + 1)`.
    pub fn delta(self, delta: usize) -> Self {
        self.min_size(delta.saturating_add(1))
    }

    /// Every block has at least `size` elements.
    pub fn min_size(mut self, size: usize) -> Self {
        self.bounds.lo = size.max(1);
        self
    }

    /// No block has more than `size` elements.
    pub fn max_size(mut self, size: usize) -> Self {
        self.bounds.hi = size;
        self
    }

    /// The number of blocks lies in `range`, such as `3..=3`, `2..=4` or `2..`.
    pub fn blocks(mut self, range: impl RangeBounds<usize>) -> Self {
        let fewest = match range.start_bound() {
            Bound::Included(&k) => k,
            Bound::Excluded(&k) => k.saturating_add(1),
            Bound::Unbounded => 0,
        };
        (self.bounds.fewest, self.bounds.most) = match range.end_bound() {
            Bound::Included(&k) => (fewest, k),
            Bound::Excluded(&k) => k.checked_sub(1).map_or((1, 0), |most| (fewest, most)),
            Bound::Unbounded => (fewest, usize::MAX),
        };
        self
    }

    /// The blocks have exactly these sizes, in any order.
    pub fn shape(mut self, sizes: impl AsRef<[usize]>) -> Self {
        let mut shape = sizes.as_ref().to_vec();
        shape.sort_unstable_by(|a, b| b.cmp(a));
        self.shape = Some(shape);
        self
    }

    /// Block sizes differ by one at most. The other restrictions on sizes and blocks must
    /// leave one number of blocks.
    ///
    /// ```
    /// let teams = dpart::Family::builder(13).blocks(4..=4).equal().build()?;
    /// assert_eq!(teams.count()?, 200200u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn equal(mut self) -> Self {
        self.equal = true;
        self
    }

    /// These elements share a block.
    pub fn together(mut self, elements: impl AsRef<[usize]>) -> Self {
        self.together.push(elements.as_ref().to_vec());
        self
    }

    /// No two of these elements share a block.
    pub fn apart(mut self, elements: impl AsRef<[usize]>) -> Self {
        self.apart.push(elements.as_ref().to_vec());
        self
    }

    /// Lets a large count use as many as `threads` threads. The default is 1.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads.max(1);
        self
    }

    /// Has long computations call `callback` as they advance, at times very often.
    /// It gets the fraction done, where that is known.
    pub fn on_progress(mut self, callback: impl Fn(Option<f64>) + Send + Sync + 'static) -> Self {
        self.progress = ProgressCallback(Some(Arc::new(callback)));
        self
    }

    /// Validates the restrictions. Those that nothing satisfies give an empty family.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an empty range of block counts, a shape with a zero or
    /// with a sum other than n, `equal` with no fixed number of blocks, and a rule that repeats an element or names one outside
    /// the set. [`Error::Limit`] past 1,000,000 elements, or 2,000 named in rules.
    pub fn build(mut self) -> Result<Family> {
        let n = self.bounds.n;
        limits::check_elements("partitioning", n, limits::ELEMENTS)?;
        if let Some(text) = self.malformed() {
            return Err(Error::Invalid(Reason::new(text)));
        }
        let rules = Rules::new(n, &self.together, &self.apart)?;
        if self.equal && self.shape.is_none() {
            self.shape = self.equal_shape()?;
        }
        let (bounds, conflict) = match self.tight_bounds() {
            Ok(bounds) => (bounds, rules.conflict(&bounds, &self.apart)),
            Err(reason) => (Bounds::any(n), Some(reason)),
        };
        let shape = self.shape.map(Arc::from);
        Ok(Family {
            bounds,
            shape,
            rules: Arc::new(rules),
            conflict,
            threads: self.threads,
            progress: self.progress,
        })
    }

    fn malformed(&self) -> Option<String> {
        let Bounds { n, fewest, most, .. } = self.bounds;
        if fewest > most {
            return Some("the range of block counts is empty".into());
        }
        let shape = self.shape.as_ref()?;
        if shape.contains(&0) {
            return Some("a shape cannot have a block of size 0".into());
        }
        let sum: u128 = shape.iter().map(|&size| size as u128).sum();
        (sum != n as u128)
            .then(|| format!("the shape sums to {sum}, but the set has {}", several(n, "element")))
    }

    /// `None` if the bounds allow no partition at all. Otherwise they allow this shape.
    fn equal_shape(&self) -> Result<Option<Vec<usize>>> {
        let Ok(Bounds { n, fewest, most, .. }) = self.bounds.tightened() else {
            return Ok(None);
        };
        if fewest != most {
            let text =
                format!("equal sizes need a fixed number of blocks, not {}", span(fewest, most));
            return Err(Error::Invalid(Reason::new(text)));
        }
        Ok(Some((0..most).map(|block| n / most + usize::from(block < n % most)).collect()))
    }

    fn tight_bounds(&self) -> std::result::Result<Bounds, Reason> {
        let Some(shape) = &self.shape else {
            return self.bounds.tightened();
        };
        let Bounds { lo, hi, fewest, most, .. } = self.bounds;
        if let Some(size) = shape.iter().find(|size| !(lo..=hi).contains(size)) {
            let text =
                format!("the shape has a block of {size}, and sizes must be {}", span(lo, hi));
            return Err(Reason::new(text));
        }
        if !(fewest..=most).contains(&shape.len()) {
            let blocks = several(shape.len(), "block");
            return Err(Reason::new(format!("the shape has {blocks}, not {}", span(fewest, most))));
        }
        let bounds = Bounds::of_shape(shape);
        if self.equal && !bounds.are_equal() {
            let text = format!(
                "the shape has blocks of {} and {}, which is not equal",
                bounds.lo, bounds.hi
            );
            return Err(Reason::new(text));
        }
        Ok(bounds)
    }
}
