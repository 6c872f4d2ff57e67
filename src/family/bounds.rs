//! Bounds on the sizes and the number of blocks.

use crate::error::{Error, Reason, several};

/// Partitions of `n` elements into `fewest..=most` blocks of `lo..=hi` elements each.
#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub n: usize,
    pub lo: usize,
    pub hi: usize,
    pub fewest: usize,
    pub most: usize,
}

impl Bounds {
    /// No restriction, already tightened.
    pub fn any(n: usize) -> Self {
        Self { n, lo: 1, hi: n.max(1), fewest: n.min(1), most: n }
    }

    /// The same partitions, described so that each block count in `fewest..=most`
    /// occurs and a `hi` that excludes nothing is `n`. Fails if there are none.
    pub fn tightened(self) -> Result<Self, Reason> {
        let Self { n, lo, hi, .. } = self;
        let elements = several(n, "element");
        let conflict = |text| Err(Reason::new(text));
        let possible = if n == 0 {
            Self::any(0)
        } else if lo > n {
            return conflict(format!("a block needs at least {lo} elements, and the set has {n}"));
        } else if lo > hi {
            return conflict(format!("no block can have at least {lo} and at most {hi} elements"));
        } else {
            Self { fewest: n.div_ceil(hi), most: n / lo, ..self }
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

    /// The tightened bounds of a shape that is given largest part first.
    pub fn of_shape(shape: &[usize]) -> Self {
        let (lo, hi) = (*shape.last().unwrap_or(&1), *shape.first().unwrap_or(&1));
        Self { n: shape.iter().sum(), lo, hi, fewest: shape.len(), most: shape.len() }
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
            return Err(Error::Invalid(Reason::new(text)));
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
        self.fewest > self.n.div_ceil(self.hi)
    }

    /// Whether `most` excludes a partition that the sizes allow.
    pub fn most_binds(&self) -> bool {
        self.most < self.n / self.lo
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
