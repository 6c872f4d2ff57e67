//! The sizes that a block may have: a range, which may have gaps, as in 3 or 5.

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::sums::{SumRun, Sums};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SizeSet {
    pub lo: usize,
    pub hi: usize,
    pub gaps: Option<Arc<Gaps>>,
}

impl SizeSet {
    /// Takes ascending sizes, up to n. `None` if there are none.
    pub fn of(sizes: &[usize], n: usize) -> Option<Self> {
        let (lo, hi) = (*sizes.first()?, *sizes.last()?);
        Some(Self { lo, hi, gaps: (sizes.len() <= hi - lo).then(|| Arc::new(Gaps::new(sizes, n))) })
    }

    #[inline]
    pub fn contains(&self, size: usize) -> bool {
        (self.lo..=self.hi).contains(&size)
            && self.gaps.as_ref().is_none_or(|gaps| gaps.next.get(size) == Some(&size))
    }

    pub fn iter(&self) -> impl Iterator<Item = usize> {
        (self.lo..=self.hi).filter(|&size| self.contains(size))
    }

    /// The fewest elements that bring a block of this size into the set. If none do, it is more
    /// than the set has.
    #[inline]
    pub fn need(&self, size: usize) -> usize {
        match &self.gaps {
            _ if size > self.hi => NEVER,
            None => self.lo.saturating_sub(size),
            Some(gaps) => gaps.next.get(size).map_or(NEVER, |next| next - size),
        }
    }

    /// How far a size is from the nearest in the set.
    #[inline]
    pub fn miss(&self, size: usize) -> usize {
        match &self.gaps {
            Some(_) if (self.lo..self.hi).contains(&size) => {
                let below = (0..self.need(size)).find(|&fewer| self.contains(size - fewer));
                below.unwrap_or(self.need(size))
            }
            _ => self.lo.saturating_sub(size) + size.saturating_sub(self.hi),
        }
    }

    /// How far above `size` the set's sizes lie.
    pub fn gains(&self, size: usize) -> impl Iterator<Item = SumRun> {
        let range = SumRun { first: self.lo, last: self.hi, step: 1 };
        let runs = self.gaps.iter().flat_map(|gaps| gaps.runs.iter().copied());
        runs.chain(self.gaps.is_none().then_some(range)).filter_map(move |run| run.above(size))
    }

    /// A size, small if it can be, that allows the same gains of up to `remaining` elements.
    /// Only 0 stands for 0, as the first member of a block is written with no comma.
    #[inline]
    pub fn stand_in(&self, size: usize, remaining: usize) -> usize {
        match &self.gaps {
            None if size + remaining <= self.hi => size.min(self.lo.max(1)),
            Some(gaps) if size > gaps.steady => gaps.steady + (size - gaps.steady) % 2,
            _ => size,
        }
    }

    /// The totals of the blocks after each one, and first that of all, up to `most`.
    pub fn totals_from_each(blocks: &[&Self], most: usize) -> Vec<Sums> {
        let mut totals = vec![Sums::zero(most)];
        for sizes in blocks.iter().rev() {
            totals.push(totals[totals.len() - 1].plus(sizes.gains(0)));
        }
        totals.reverse();
        totals
    }
}

/// More than any set has, but small enough to add up.
const NEVER: usize = 1 << 30;

/// What is worked out once about sizes that are no range, for a set of n.
#[derive(Debug)]
pub struct Gaps {
    /// For each size up to the largest: the least that is allowed and not below it.
    next: Vec<usize>,
    runs: Vec<SumRun>,
    /// How many are allowed.
    pub sizes: usize,
    /// From this size on, up to n, a size is allowed exactly if the one two above it is.
    steady: usize,
    /// Into blocks that are not empty.
    pub splits: Splits,
    /// The fewest and the most blocks that the whole set splits into, if it does.
    pub blocks: Option<(usize, usize)>,
}

impl PartialEq for Gaps {
    fn eq(&self, other: &Self) -> bool {
        self.next == other.next
    }
}

impl Eq for Gaps {}

impl Gaps {
    /// Takes two sizes at least, ascending, up to n. Only a named group may have 0.
    pub fn new(sizes: &[usize], n: usize) -> Self {
        let mut next = Vec::new();
        for &size in sizes {
            next.resize(size + 1, size);
        }
        let allows = |size: usize| next.get(size) == Some(&size);
        let last_change = (1..n - 1).rfind(|&size| allows(size) != allows(size + 2));
        let splits = Splits::new(sizes.strip_prefix(&[0]).unwrap_or(sizes), n);
        let mut counts = (1..=n).filter(|&blocks| splits.has(n, blocks..=blocks));
        Self {
            runs: SumRun::cover(sizes.iter().copied()),
            sizes: sizes.len(),
            steady: last_change.map_or(1, |size| size + 1),
            blocks: counts.next().map(|fewest| (fewest, counts.next_back().unwrap_or(fewest))),
            next,
            splits,
        }
    }
}

/// Which numbers of elements split into which numbers of blocks.
///
/// Take the least size from each block, and what is left is a sum of the excesses of some of them.
/// So k blocks can hold it exactly if k are as many as the shortest such sum has terms.
#[derive(Clone, Debug)]
pub struct Splits {
    lo: usize,
    hi: usize,
    /// By total of the excesses, or `u32::MAX` if none makes it.
    fewest_terms: Vec<u32>,
}

impl Splits {
    /// For these ascending sizes, at least one, and up to n elements.
    pub fn new(sizes: &[usize], n: usize) -> Self {
        let (lo, hi) = (sizes[0], sizes[sizes.len() - 1]);
        let excesses = Vec::from_iter(sizes.iter().map(|size| size - lo));
        // Few sizes make long sums, and many sizes short ones.
        let has_few = excesses.len() <= 2 * n.isqrt();
        let fewest_terms = if has_few { by_total(&excesses, n) } else { by_length(&excesses, n) };
        Self { lo, hi, fewest_terms }
    }

    /// Whether so many elements split into some number of blocks in this range.
    pub fn has(&self, elements: usize, blocks: RangeInclusive<usize>) -> bool {
        let fewest = elements.div_ceil(self.hi).max(*blocks.start());
        let most = (elements / self.lo).min(*blocks.end());
        (fewest..=most).any(|k| self.fewest_terms[elements - k * self.lo] as usize <= k)
    }
}

/// For each total up to n, the fewest terms that make it. This takes a pass for each term.
fn by_total(terms: &[usize], n: usize) -> Vec<u32> {
    let mut fewest = vec![u32::MAX; n + 1];
    fewest[0] = 0;
    for &term in terms.iter().filter(|&&term| term > 0) {
        for start in (term..=n).step_by(term) {
            let (earlier, later) = fewest.split_at_mut(start);
            for (own, without) in later.iter_mut().zip(&earlier[start - term..]) {
                *own = without.saturating_add(1).min(*own);
            }
        }
    }
    fewest
}

/// As [`by_total`], with a pass for each length of sum. The terms start with 0.
fn by_length(terms: &[usize], n: usize) -> Vec<u32> {
    let runs = SumRun::cover(terms.iter().copied());
    let (mut fewest, mut totals) = (vec![u32::MAX; n + 1], Sums::zero(n));
    fewest[0] = 0;
    for length in 1.. {
        let more = totals.plus(runs.iter().copied());
        if more == totals {
            break;
        }
        more.since(&totals).for_each(|total| fewest[total] = length);
        totals = more;
    }
    fewest
}

#[test]
fn both_ways_find_the_same_shortest_sums() {
    for mask in 0..1usize << 9 {
        let terms = Vec::from_iter(
            (0..10).filter(|bit| (2 * mask + 1) >> bit & 1 == 1).map(|bit| bit * bit / 2 + bit),
        );
        assert_eq!(by_total(&terms, 150), by_length(&terms, 150), "{terms:?}");
    }
}
