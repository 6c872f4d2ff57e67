//! Named groups: a fixed number of blocks that are told apart, each with its own sizes.

use super::bounds::{Bounds, Fit};
use super::size_set::SizeSet;
use crate::support::error::{Mention, Reason, several};

#[derive(Debug)]
pub struct Groups {
    /// By group.
    pub sizes: Vec<SizeSet>,
}

impl Groups {
    /// Takes the sizes of each group, or `None` where there are none.
    pub fn new(n: usize, wanted: Vec<Option<SizeSet>>, equal: bool) -> Fit<Self> {
        let count = wanted.len();
        let mut sets = Vec::new();
        for (group, sizes) in wanted.into_iter().enumerate() {
            let sizes = sizes.map(|sizes| SizeSet { hi: sizes.hi.min(n), ..sizes });
            let Some(sizes) = sizes.filter(|sizes| sizes.lo <= sizes.hi) else {
                let text = format!("@ allows no size that {} can fill", several(n, "element"));
                return Err(Reason::of(text, vec![Mention::group(group)]));
            };
            sets.push(if equal { equal_share(&sizes, n, group, count)? } else { sizes });
        }
        let most = capacity(n, &sets)?;
        for sizes in sets.iter_mut().filter(|sizes| sizes.gaps.is_none()) {
            // It must take what the others cannot.
            sizes.lo = sizes.lo.max(n.saturating_sub(most - sizes.hi));
        }
        Ok(Self { sizes: sets })
    }

    /// So many groups of any size.
    pub fn any(n: usize, count: usize) -> Self {
        Self { sizes: vec![SizeSet { lo: 0, hi: n, gaps: None }; count] }
    }

    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    /// Bounds that hold for every group. Unlike any others, their `lo` may be 0.
    pub fn bounds(&self, n: usize) -> Bounds {
        let lo = self.sizes.iter().map(|sizes| sizes.lo).min().unwrap_or(0);
        let hi = self.sizes.iter().map(|sizes| sizes.hi).max().unwrap_or(0);
        Bounds { n, lo, hi, fewest: self.len(), most: self.len(), gaps: None }
    }

    /// The size of each group, if each plainly can have just one.
    pub fn only_sizes(&self, n: usize) -> Option<Vec<usize>> {
        let sizes: Vec<usize> = self.sizes.iter().map(|sizes| sizes.lo).collect();
        (sizes.iter().sum::<usize>() == n).then_some(sizes)
    }
}

/// The sizes of a group that differ from the mean by less than one.
fn equal_share(sizes: &SizeSet, n: usize, group: usize, count: usize) -> Fit<SizeSet> {
    let (small, large) = (n / count, n.div_ceil(count));
    let mut allowed = (small..=large).filter(|&size| sizes.contains(size));
    let Some(lo) = allowed.next() else {
        let sizes = if small == large { small.to_string() } else { format!("{small} or {large}") };
        let text = format!("equal sizes are {sizes}, which @ does not allow");
        return Err(Reason::of(text, vec![Mention::group(group)]));
    };
    Ok(SizeSet { lo, hi: allowed.next().unwrap_or(lo), gaps: None })
}

/// The most elements that the groups hold, if they can hold exactly n.
fn capacity(n: usize, sets: &[SizeSet]) -> Fit<usize> {
    let least: usize = sets.iter().map(|sizes| sizes.lo).sum();
    let most: usize = sets.iter().map(|sizes| sizes.hi).sum();
    let has_gaps = sets.iter().any(|sizes| sizes.gaps.is_some());
    let text = if least > n {
        format!("the groups need at least {least} elements, and the set has {n}")
    } else if most < n {
        format!("the groups hold at most {}, and the set has {n}", several(most, "element"))
    } else if has_gaps && !SizeSet::totals_from_each(&Vec::from_iter(sets), n)[0].contains(n) {
        format!("{} cannot be split into groups of these sizes", several(n, "element"))
    } else {
        return Ok(most);
    };
    Err(Reason::new(text))
}
