//! Bounds on the sizes and the number of blocks.

use std::sync::Arc;

use super::size_set::{Gaps, SizeSet};
use crate::support::error::{Error, Reason, several};
use crate::support::limits;

/// The error is why the family is empty, which is no fault of the caller's.
pub type Fit<T> = Result<T, Reason>;

/// Partitions of `n` elements into `fewest..=most` blocks of `lo..=hi` elements each.
#[derive(Clone, Debug)]
pub struct Bounds {
    pub n: usize,
    pub lo: usize,
    pub hi: usize,
    pub fewest: usize,
    pub most: usize,
    /// Set if some sizes from `lo` to `hi` are not allowed.
    pub gaps: Option<Arc<Gaps>>,
}

impl Bounds {
    /// No restriction, already tightened.
    pub fn any(n: usize) -> Self {
        Self { n, lo: 1, hi: n.max(1), fewest: n.min(1), most: n, gaps: None }
    }

    /// Keeps only the sizes that are marked. Returns `None` if that leaves none that the set can
    /// fill. With gaps, the set may have no more than `limit` elements.
    pub fn with_sizes(self, is_allowed: &[bool], limit: usize) -> Result<Option<Self>, Error> {
        let sizes: Vec<usize> =
            (self.lo..=self.hi.min(self.n)).filter(|&size| is_allowed[size]).collect();
        let (Some(&lo), Some(&hi)) = (sizes.first(), sizes.last()) else {
            return Ok((self.n == 0).then_some(self));
        };
        let mut gaps = None;
        if sizes.len() <= hi - lo {
            limits::check_elements("a list of sizes with gaps", self.n, limit)?;
            gaps = Some(Arc::new(Gaps::new(&sizes, self.n)));
        }
        Ok(Some(Self { lo, hi, gaps, ..self }))
    }

    pub fn sizes(&self) -> SizeSet {
        SizeSet { lo: self.lo, hi: self.hi, gaps: self.gaps.clone() }
    }

    /// Bounds with the same partitions, in which `fewest` and `most` blocks both occur. Without
    /// gaps so does each number between, and a `hi` that excludes nothing is `n`. Fails if there
    /// are none.
    pub fn tightened(&self) -> Fit<Self> {
        if let Some(gaps) = &self.gaps {
            return self.tightened_with(gaps);
        }
        let Self { n, lo, hi, .. } = *self;
        let elements = several(n, "element");
        let conflict = |text| Err(Reason::new(text));
        let possible = if n == 0 {
            Self::any(0)
        } else if lo > n {
            return conflict(format!("a block needs at least {lo} elements, and the set has {n}"));
        } else if lo > hi {
            return conflict(format!("no block can have at least {lo} and at most {hi} elements"));
        } else {
            Self { fewest: n.div_ceil(hi), most: n / lo, ..self.clone() }
        };
        if possible.fewest > possible.most {
            return conflict(format!("{elements} cannot be split into blocks of {}", span(lo, hi)));
        }
        let (fewest, most) = (self.fewest.max(possible.fewest), self.most.min(possible.most));
        if fewest > most {
            let (can, asked) = (span(possible.fewest, possible.most), span(self.fewest, self.most));
            return conflict(format!(
                "with {elements} and these sizes the number of blocks is {can}, not {asked}"
            ));
        }
        let largest = n - fewest.saturating_sub(1) * possible.lo;
        let hi = if possible.hi < largest { possible.hi } else { n.max(1) };
        Ok(Self { hi, fewest, most, ..possible })
    }

    fn tightened_with(&self, gaps: &Gaps) -> Fit<Self> {
        let elements = several(self.n, "element");
        let Some((fewest, most)) = gaps.blocks else {
            return Err(Reason::new(format!(
                "{elements} cannot be split into blocks of these sizes"
            )));
        };
        let mut counts = (self.fewest.max(fewest)..=self.most.min(most))
            .filter(|&blocks| gaps.splits.has(self.n, blocks..=blocks));
        let Some(fewest) = counts.next() else {
            let asked = span(self.fewest, self.most);
            return Err(Reason::new(format!(
                "with {elements} and these sizes the number of blocks cannot be {asked}"
            )));
        };
        Ok(Self { fewest, most: counts.next_back().unwrap_or(fewest), ..self.clone() })
    }

    /// The tightened bounds of a shape that is given largest part first.
    pub fn of_shape(shape: &[usize]) -> Self {
        let (lo, hi) = (*shape.last().unwrap_or(&1), *shape.first().unwrap_or(&1));
        let blocks = shape.len();
        Self { n: shape.iter().sum(), lo, hi, fewest: blocks, most: blocks, gaps: None }
    }

    /// The size that a block can reach, given what the others need.
    pub fn largest(&self) -> usize {
        self.hi.min(self.n - self.fewest.saturating_sub(1) * self.lo)
    }

    /// The number of blocks, for something that `needs` it to be fixed.
    pub fn fixed_blocks(&self, needs: &str) -> Result<usize, Error> {
        if self.fewest != self.most {
            let text =
                format!("{needs} a fixed number of blocks, not {}", span(self.fewest, self.most));
            return Err(Error::invalid(text));
        }
        Ok(self.most)
    }

    /// With `most` blocks, as near to one size as can be.
    pub fn equal_shape(&self) -> Vec<usize> {
        (0..self.most)
            .map(|block| self.n / self.most + usize::from(block < self.n % self.most))
            .collect()
    }

    /// The shape, if the bounds plainly leave just one.
    pub fn only_shape(&self) -> Option<Vec<usize>> {
        (self.fewest == self.most && self.largest() <= self.lo + 1).then(|| self.equal_shape())
    }

    /// Whether sizes differ by one at most. With one number of blocks, that leaves one shape.
    pub fn are_equal(&self) -> bool {
        self.hi - self.lo <= 1
    }

    /// Whether `fewest` excludes a partition that the sizes allow.
    pub fn fewest_binds(&self) -> bool {
        self.fewest > self.possible_blocks().0
    }

    /// Whether `most` excludes a partition that the sizes allow.
    pub fn most_binds(&self) -> bool {
        self.most < self.possible_blocks().1
    }

    /// With no bound on the number of blocks but those that exclude a partition.
    pub fn loosened(&self) -> Self {
        let fewest = if self.fewest_binds() { self.fewest } else { 0 };
        let most = if self.most_binds() { self.most } else { self.n / self.lo };
        Self { fewest, most, ..self.clone() }
    }

    /// The fewest and the most blocks that the sizes allow.
    fn possible_blocks(&self) -> (usize, usize) {
        let with_gaps = self.gaps.as_ref().and_then(|gaps| gaps.blocks);
        with_gaps.unwrap_or((self.n.div_ceil(self.hi), self.n / self.lo))
    }
}

/// "3", "3 to 5", "3 or more".
pub fn span(least: usize, most: usize) -> String {
    match most {
        _ if most == least => least.to_string(),
        usize::MAX => format!("{least} or more"),
        _ => format!("{least} to {most}"),
    }
}
