//! Sums, means and quotas with gaps are one test: each element has an amount of some *measure*, and
//! a block's total of it must lie in a range. The range of a mean grows with the block.
//!
//! A block fails by as much as its total [misses](Measure::miss) the range. All that matters later
//! of an open block is its total, and [often less](Measure::key).

use std::ops::Bound;
use std::sync::Arc;

use super::Constraint;
use crate::enumerate::{Bounds, SizeSet, Span, span};
use crate::support::error::Reason;
use crate::support::integers::gcd;

#[derive(Clone, Debug, Default)]
pub struct Measures(pub Vec<Measure>);

#[derive(Clone, Debug)]
pub struct Measure {
    /// By element.
    pub amounts: Arc<[u64]>,
    pub total: u64,
    /// The most that one element adds.
    pub largest: u64,
    /// It holds every total that passes, and its end is at most `total`.
    pub range: Span,
    /// Empty unless each group has a range of its own, within that.
    pub by_group: Arc<[Span]>,
    /// Only the partitions with the least gap between two blocks' totals are wanted.
    pub is_balanced: bool,
    kind: MeasureKind,
}

#[derive(Clone, Debug)]
enum MeasureKind {
    Quota,
    /// By total: how far it is from the nearest that is allowed.
    QuotaWithGaps(Vec<u64>),
    Sum,
    Mean(Mean),
}

/// Bounds on a block's total over its size.
#[derive(Clone, Copy, Debug)]
pub struct Mean([Bound<i128>; 2]);

impl Mean {
    /// The totals that pass in a block of this size. An empty block does.
    #[inline]
    pub fn totals(self, size: u64) -> Span {
        let least = match self.0[0] {
            Bound::Included(least) => least * i128::from(size),
            Bound::Excluded(least) => least * i128::from(size) + i128::from(size > 0),
            Bound::Unbounded => 0,
        };
        let most = match self.0[1] {
            Bound::Included(most) => most * i128::from(size),
            Bound::Excluded(most) => most * i128::from(size) - i128::from(size > 0),
            Bound::Unbounded => i128::MAX,
        };
        // No total comes near this, and a few such still add up.
        let narrow = |total: i128| total.clamp(0, 1 << 62) as u64;
        if most < 0 { Span::NONE } else { Span { least: narrow(least), most: narrow(most) } }
    }

    fn totals_between(self, lo: usize, hi: usize) -> Span {
        Span { least: self.totals(lo as u64).least, most: self.totals(hi as u64).most }
    }
}

impl Measure {
    fn new(amounts: Vec<u64>, range: Span, kind: MeasureKind) -> Self {
        let (total, largest) = (amounts.iter().sum(), amounts.iter().copied().max().unwrap_or(0));
        let range = range.and(Span { least: 0, most: total });
        let (amounts, by_group) = (amounts.into(), Arc::default());
        Self { amounts, total, largest, range, by_group, is_balanced: false, kind }
    }

    pub fn quota(n: usize, members: &[usize], range: Span) -> Self {
        let mut amounts = vec![0; n];
        for &member in members {
            amounts[member] = 1;
        }
        Self::new(amounts, range, MeasureKind::Quota)
    }

    /// `is_allowed` is by number of members, up to all of them.
    pub fn listed_quota(n: usize, members: &[usize], is_allowed: &[bool]) -> Self {
        let allowed = Vec::from_iter((0..is_allowed.len()).filter(|&count| is_allowed[count]));
        let (Some(&least), Some(&most)) = (allowed.first(), allowed.last()) else {
            return Self::quota(n, members, Span::NONE);
        };
        let quota = Self::quota(n, members, Span::of(least, most));
        if allowed.len() > most - least {
            return quota;
        }
        let miss = |count: usize| {
            let above = allowed.partition_point(|&other| other < count);
            let nearest = allowed[above.saturating_sub(1)..].iter().take(2);
            nearest.map(|other| other.abs_diff(count) as u64).min()
        };
        Self {
            kind: MeasureKind::QuotaWithGaps((0..=members.len()).filter_map(miss).collect()),
            ..quota
        }
    }

    /// The amounts are the values less the least of them, which moves every mean alike.
    pub fn mean(values: &[i64], range: [Bound<i64>; 2], bounds: &Bounds) -> Self {
        let least = values.iter().copied().min().unwrap_or(0);
        let mean = Mean(range.map(|end| end.map(|end| i128::from(end) - i128::from(least))));
        let amounts = values.iter().map(|value| value.abs_diff(least)).collect();
        Self::new(
            amounts,
            mean.totals_between(bounds.lo, bounds.largest()),
            MeasureKind::Mean(mean),
        )
    }

    /// In the coarsest unit that tells the same blocks apart, so that totals which no block can
    /// have are never searched for. Blocks of one size all carry the least weight alike.
    pub fn weight(weights: &[u64], range: Span, by_group: &[Span], bounds: &Bounds) -> Self {
        let has_one_size = bounds.lo == bounds.largest();
        let least = if has_one_size { weights.iter().copied().min().unwrap_or(0) } else { 0 };
        let unit = weights.iter().fold(0, |unit, weight| gcd(unit, weight - least)).max(1);
        let carried = least * bounds.lo as u64;
        let in_units = |&range: &Span| match range.most.checked_sub(carried) {
            Some(most) => Span {
                least: range.least.saturating_sub(carried).div_ceil(unit),
                most: most / unit,
            },
            None => Span::NONE,
        };
        let by_group: Arc<[Span]> = by_group.iter().map(in_units).collect();
        let range = by_group.iter().copied().reduce(Span::or).unwrap_or(in_units(&range));
        let amounts = weights.iter().map(|weight| (weight - least) / unit).collect();
        Self { by_group, ..Self::new(amounts, range, MeasureKind::Sum) }
    }

    pub fn balanced(self) -> Self {
        Self { is_balanced: true, ..self }
    }

    pub fn passes_any_block(&self) -> bool {
        self.is_only_a_range() && self.range == Span { least: 0, most: self.total }
    }

    /// Whether every total within the range passes.
    pub fn is_only_a_range(&self) -> bool {
        matches!(self.kind, MeasureKind::Quota | MeasureKind::Sum)
    }

    pub fn as_mean(&self) -> Option<Mean> {
        if let MeasureKind::Mean(mean) = self.kind { Some(mean) } else { None }
    }

    /// The range for a group, or for any block if there are none.
    pub fn range_of(&self, group: usize) -> Span {
        self.by_group.get(group).map_or(self.range, |own| own.and(self.range))
    }

    /// The same, where the block has one of these sizes.
    pub fn range_in(&self, group: usize, sizes: &SizeSet) -> Span {
        let own = self.as_mean().map(|mean| mean.totals_between(sizes.lo, sizes.hi));
        self.range_of(group).and(own.unwrap_or(Span::ANY))
    }

    /// How far a block is from passing, and from lying within `range`.
    #[inline]
    pub fn miss(&self, total: u64, size: u64, range: Span) -> u64 {
        range.miss(total).max(match &self.kind {
            MeasureKind::Quota | MeasureKind::Sum => 0,
            MeasureKind::QuotaWithGaps(misses) => misses[total as usize],
            MeasureKind::Mean(mean) => mean.totals(size).miss(total),
        })
    }

    /// The numbers of blocks that can share the total, with each in `range`.
    pub fn blocks_within(&self, range: Span) -> Span {
        range.shares_of(Span { least: self.total, most: self.total })
    }

    pub fn amount_of(&self, members: &[usize]) -> u64 {
        members.iter().map(|&member| self.amounts[member]).sum()
    }

    /// By block.
    pub fn totals(&self, labels: &[u32], blocks: usize) -> Vec<u64> {
        let mut totals = vec![0; blocks];
        for (&label, amount) in labels.iter().zip(&*self.amounts) {
            totals[label as usize] += amount;
        }
        totals
    }

    /// What matters later of an open block's total, if it can gain so much more. A block that is
    /// within its range whatever it gains is like any other such block. Under a mean, the block's
    /// exact size matters too.
    #[inline]
    pub fn key(&self, total: u64, most_gained: u64, range: Span) -> u64 {
        let stays_within = range.contains(total) && range.contains(total + most_gained);
        let is_safe = match &self.kind {
            MeasureKind::QuotaWithGaps(misses) => misses
                [total as usize..=(total + most_gained) as usize]
                .iter()
                .all(|&miss| miss == 0),
            MeasureKind::Mean(_) => false,
            MeasureKind::Quota | MeasureKind::Sum => true,
        };
        if stays_within && is_safe { 0 } else { total + 1 }
    }

    fn holds_in(&self, labels: &[u32], blocks: usize) -> bool {
        let mut sizes = vec![0; blocks];
        labels.iter().for_each(|&label| sizes[label as usize] += 1);
        let mut each = self.totals(labels, blocks).into_iter().zip(sizes).enumerate();
        each.all(|(label, (total, size))| self.miss(total, size, self.range_of(label)) == 0)
    }

    /// A reason, if the total cannot be shared among any number of blocks that is allowed.
    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        if let MeasureKind::Mean(mean) = self.kind {
            let text = "the mean of the whole set is outside the range, so some block's is too";
            return (!mean.totals(bounds.n as u64).contains(self.total)).then(|| Reason::new(text));
        }
        let of_groups =
            |end: fn(&Span) -> u64| self.by_group.iter().map(end).fold(0, u64::saturating_add);
        let all = Span { least: of_groups(|own| own.least), most: of_groups(|own| own.most) };
        if !self.by_group.is_empty()
            && (!all.contains(self.total) || self.by_group.iter().any(|own| own.is_empty()))
        {
            return Some(Reason::new(
                "the weights cannot be shared so that each group has its sum",
            ));
        }
        if !self.blocks_within(self.range).and(Span::of(bounds.fewest, bounds.most)).is_empty() {
            return None;
        }
        if matches!(self.kind, MeasureKind::Sum) {
            let blocks = span(bounds.fewest, bounds.most);
            return Some(Reason::new(format!(
                "the weights cannot be shared among {blocks} blocks so that each has that sum"
            )));
        }
        Some(unshared_quota(self.total, self.amounts.iter().position(|&amount| amount > 0), bounds))
    }
}

/// Why a quota cannot hold that counts so many elements, of which this is the `first`.
pub fn unshared_quota(count: u64, first: Option<usize>, bounds: &Bounds) -> Reason {
    let Some(first) = first else {
        return Reason::new("a quota asks for elements, but names none");
    };
    let blocks = span(bounds.fewest, bounds.most);
    let text = format!(
        "the {count} whom the quota counts, @ among them, cannot be shared like that among {blocks} \
         blocks"
    );
    Reason::about(&[first], text)
}

impl Constraint for Measures {
    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        self.0.iter().find_map(|measure| measure.conflict(bounds))
    }

    fn hold_in(&self, labels: &[u32], blocks: usize) -> bool {
        self.0.iter().all(|measure| measure.holds_in(labels, blocks))
    }
}
