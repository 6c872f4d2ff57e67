//! Which partitions are wanted, validated once.

mod aim;
mod balance;
mod block_tests;
mod bounds;
mod builder;
mod check;
mod classes;
mod copies;
mod groups;
mod items;
mod layout;
mod partition;
mod past;
mod ranges;
mod size_set;
mod span;
mod sums;
mod wanted;

use std::sync::{Arc, OnceLock};

pub use aim::{Aim, Score};
pub(crate) use aim::{Best, Partial, PricedBlock, Terms, Total, Unit};
pub(crate) use balance::Balance;
pub(crate) use block_tests::{BlockTest, BlockTests, Graph, Mean, Measure, Role, Rules};
pub(crate) use bounds::Bounds;
pub use builder::Builder;
pub(crate) use classes::Classes;
pub(crate) use copies::Copies;
pub(crate) use groups::Groups;
pub(crate) use items::Items;
pub use partition::Partition;
pub(crate) use past::Past;
pub(crate) use ranges::Ranges;
pub(crate) use size_set::{SizeSet, Splits};
pub(crate) use span::Span;
pub(crate) use sums::{Run, Sums};

use crate::support::error::{Error, Reason, Result};
use crate::support::limits::Budget;
use crate::support::work::ProgressCallback;

/// The partitions of `0..n` that meet some restrictions.
///
/// They have one order: lexicographic by [labels](Partition::labels).
///
/// ```
/// // Six people in teams of two or three, with the first two kept apart.
/// let teams = dpart::Family::builder(6).min_size(2).max_size(3).apart([0, 1]).build()?;
/// assert_eq!(teams.count()?, 18u32.into());
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Family {
    pub(crate) bounds: Bounds,
    /// Block sizes, largest first.
    pub(crate) shape: Option<Arc<[usize]>>,
    pub(crate) groups: Option<Arc<Groups>>,
    /// Set if some value has several.
    pub(crate) copies: Option<Arc<Copies>>,
    /// Then only sizes and the number of blocks are restricted besides.
    pub(crate) is_noncrossing: bool,
    pub(crate) tests: Arc<BlockTests>,
    /// Those that the measures set, whatever the balance is.
    pub(crate) ranges: Ranges,
    pub(crate) balance: Option<Arc<Balance>>,
    pub(crate) past: Past,
    /// It tells elements and groups apart, but only `best` leaves any partition out.
    pub(crate) aim: Option<Aim>,
    pub(crate) best: Option<Arc<Best>>,
    items: Arc<OnceLock<Arc<Items>>>,
    /// The restrictions without apart rules and weights, if some others then remain.
    looser: Option<Arc<Builder>>,
    /// Set when the restrictions conflict in a way that needs no search to see.
    pub(crate) conflict: Option<Reason>,
    pub(crate) budget: Budget,
    pub(crate) threads: usize,
    pub(crate) progress: ProgressCallback,
}

impl Family {
    /// Starts from all partitions of `0..n`.
    pub fn builder(n: usize) -> Builder {
        Builder::new(n)
    }

    /// The size of the set, n.
    pub fn elements(&self) -> usize {
        self.bounds.n
    }

    /// Whether a block must pass some test besides that of its size.
    pub(crate) fn is_restricted(&self) -> bool {
        !self.tests.is_empty() || self.best.is_some()
    }

    pub(crate) fn items(&self) -> Arc<Items> {
        Arc::clone(
            self.items
                .get_or_init(|| Arc::new(Items::new(self.elements(), &self.tests, self.terms()))),
        )
    }

    pub(crate) fn terms(&self) -> Option<&Terms> {
        self.aim.as_ref().map(|aim| &*aim.terms)
    }

    /// The same partitions, ready to be scored.
    pub(crate) fn with_aim(&self, aim: &Aim) -> Result<Self> {
        aim.check_fit(self.elements(), self.group_count())?;
        if self.aim.is_some() || self.balance.is_some() || self.copies.is_some() {
            let text = "an aim cannot be used with another, with a balance, or with a multiset";
            return Err(Error::invalid(text));
        }
        if self.is_noncrossing {
            return Err(Error::invalid("noncrossing partitions take no aim"));
        }
        let family = Self { aim: Some(aim.clone()), items: Arc::default(), ..self.clone() };
        Ok(Self {
            ranges: Ranges::of_measures(&family.classes(), &self.tests.measures.0),
            ..family
        })
    }

    /// The same, for a search that keeps within narrower ranges.
    pub(crate) fn within(&self, ranges: Ranges) -> Self {
        Self { ranges, ..self.clone() }
    }

    /// An empty family.
    pub(crate) fn with_conflict(&self, reason: Reason) -> Self {
        Self { conflict: Some(reason), ..self.clone() }
    }

    /// It must have the aim that `best` was found for.
    pub(crate) fn with_best(&self, best: Best) -> Self {
        Self { best: Some(Arc::new(best)), ..self.clone() }
    }

    pub(crate) fn classes(&self) -> Classes {
        Classes::new(&self.bounds, self.groups.as_deref(), &self.tests, self.terms())
    }

    /// Each partition lies within exactly one of these. Without a balance, and until its search
    /// has ended, that is the family's own ranges.
    pub(crate) fn windows(&self) -> &[Ranges] {
        let found = self.balance.as_ref().and_then(|balance| balance.windows.get());
        found.map_or(std::slice::from_ref(&self.ranges), |windows| &windows.each)
    }

    /// Ranges that hold all the [windows](Self::windows).
    pub(crate) fn around_windows(&self) -> &Ranges {
        let found = self.balance.as_ref().and_then(|balance| balance.windows.get());
        found.map_or(&self.ranges, |windows| &windows.around)
    }

    pub(crate) fn looser(&self) -> Option<Self> {
        let looser = Builder::clone(self.looser.as_ref()?).build().ok()?;
        if looser.groups.is_some() && self.groups.is_none() {
            looser.unnamed()
        } else {
            Some(looser)
        }
    }

    /// If any group could take any other's place: the same blocks without their names.
    pub(crate) fn unnamed(&self) -> Option<Self> {
        self.groups.as_ref()?;
        let bounds = match &self.classes().sizes[..] {
            [sizes] if sizes.lo > 0 => Bounds { gaps: sizes.gaps.clone(), ..self.bounds.clone() },
            _ => return None,
        };
        let bounds = bounds.tightened().ok()?;
        let shape = bounds.only_shape();
        Some(Self {
            bounds: shape.as_deref().map_or(bounds, Bounds::of_shape),
            shape: shape.map(Arc::from),
            groups: None,
            ..self.clone()
        })
    }

    /// The size of each block, if that is fixed.
    pub(crate) fn only_sizes(&self) -> Option<Vec<usize>> {
        match &self.groups {
            Some(groups) => groups.only_sizes(self.elements()),
            None => self.shape.as_deref().map(<[usize]>::to_vec),
        }
    }

    /// Sizes in which the fewest pairs meet, or fewer.
    pub(crate) fn evenest_sizes(&self) -> Vec<usize> {
        self.only_sizes().unwrap_or_else(|| self.bounds.equal_shape())
    }

    /// The partition whose blocks have these numbers, which are below `blocks`.
    pub(crate) fn partition(&self, labels: Vec<u32>, blocks: usize) -> Partition {
        match (&self.groups, &self.copies) {
            (Some(_), _) => self.with_labels(labels),
            (_, Some(copies)) => self.with_labels(copies.least_labels(&labels, blocks)),
            _ => Partition::renumbered(labels, blocks),
        }
    }

    /// The same, given the block of each item.
    pub(crate) fn partition_of_items(&self, blocks: &[usize]) -> Partition {
        let labels = self.items().item_of.iter().map(|&item| blocks[item] as u32).collect();
        self.partition(labels, blocks.iter().max().map_or(0, |last| last + 1))
    }

    /// For labels that are those of the listing.
    pub(crate) fn with_labels(&self, labels: Vec<u32>) -> Partition {
        Partition { labels, groups: self.group_count() }
    }

    pub(crate) fn group_count(&self) -> Option<usize> {
        self.groups.as_ref().map(|groups| groups.len())
    }

    /// The same without a balance. Its weights stay a measure.
    pub(crate) fn with_any_gap(&self) -> Self {
        Self { balance: None, ..self.clone() }
    }

    /// The same, as it was before any search for its balance. What a bounded search finds then
    /// does not depend on how the family was used before.
    pub(crate) fn with_no_windows(&self) -> Self {
        let balance = self.balance.as_ref().map(|old| Arc::new(Balance::new(old.measure)));
        Self { balance, ..self.clone() }
    }

    /// The same family, if its bounds say all that its shape does.
    pub(crate) fn without_shape(&self) -> Self {
        Self { shape: None, ..self.clone() }
    }

    /// With a shape wherever the bounds leave only one, as that is dealt without weights.
    pub(crate) fn with_sizes_only(&self) -> Self {
        let only_shape = self.bounds.only_shape().filter(|_| self.groups.is_none());
        Self {
            shape: self.shape.clone().or(only_shape.map(Arc::from)),
            tests: Arc::default(),
            ranges: Ranges::of_measures(&self.classes(), &[]),
            balance: None,
            items: Arc::default(),
            looser: None,
            ..self.clone()
        }
    }

    /// The reason to give for a family that is known to be empty.
    pub(crate) fn emptiness(&self) -> Reason {
        let what =
            if self.tests.are_only_rules() { "together and apart rules" } else { "restrictions" };
        let reason = || Reason::new(format!("the {what} cannot all hold in the blocks allowed"));
        self.conflict.clone().unwrap_or_else(reason)
    }

    /// The same rules within narrower, satisfiable bounds. The windows must have been found.
    pub(crate) fn narrowed(&self, bounds: Bounds, shape: Option<Arc<[usize]>>) -> Self {
        Self { bounds, shape, progress: self.progress.without_fractions(), ..self.clone() }
    }
}
