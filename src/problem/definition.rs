//! A validated family, and the related families that methods work on.

use std::sync::{Arc, OnceLock};

use super::constraints::Wanted;
use super::{
    Aim, Balance, Best, BlockValues, Constraint, Constraints, Given, Items, Kind, Listed, Past,
    Ranges, Terms, classes_of,
};
use crate::enumerate::{AllowedSizes, Bounds, Classes, Partition};
use crate::support::error::{Error, Reason, Result};
use crate::support::limits;
use crate::support::run::Settings;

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
    /// Only checks and clashes read this.
    pub(crate) given: Arc<Given>,
    pub(crate) sizes: AllowedSizes,
    pub(crate) kind: Kind,
    /// It holds for a kind that is listed or best, too.
    pub(crate) is_noncrossing: bool,
    pub(crate) constraints: Arc<Constraints>,
    /// The ranges that the measures set, whatever the balance is.
    pub(crate) ranges: Ranges,
    pub(crate) balance: Option<Arc<Balance>>,
    pub(crate) past: Past,
    /// An aim tells elements and groups apart, but only [`Kind::Best`] leaves any partition out.
    pub(crate) aim: Option<Aim>,
    pub(super) items: Arc<OnceLock<Arc<Items>>>,
    /// The restrictions without apart rules and weights, if some others then remain.
    pub(super) looser: Option<Arc<Wanted>>,
    /// Set when the restrictions conflict in a way that needs no search to see.
    pub(crate) conflict: Option<Reason>,
    pub(crate) settings: Settings,
}

impl Family {
    /// The size of the set, n.
    pub fn elements(&self) -> usize {
        self.sizes.bounds.n
    }

    /// No partition has more blocks than this, which is the most that the sizes allow.
    pub fn max_blocks(&self) -> usize {
        self.sizes.max_blocks()
    }

    pub(crate) fn items(&self) -> Arc<Items> {
        let new = if self.kind.is_large() { Items::of_large_set } else { Items::new };
        let make = || Arc::new(new(self.elements(), &self.constraints, self.terms()));
        Arc::clone(self.items.get_or_init(make))
    }

    pub(crate) fn terms(&self) -> Option<&Terms> {
        self.aim.as_ref().map(|aim| &*aim.terms)
    }

    /// The family with an aim to score its partitions by.
    pub(crate) fn with_aim(&self, aim: &Aim) -> Result<Self> {
        aim.check_fit(self.elements(), self.group_count())?;
        if !self.kind.is_large() {
            limits::check_elements(
                "an exact answer by an aim",
                self.elements(),
                limits::RULED_ELEMENTS,
            )?;
        }
        if self.aim.is_some() || self.balance.is_some() || self.kind.copies().is_some() {
            let text = "an aim cannot be used with another, with a balance, or with a multiset";
            return Err(Error::invalid(text));
        }
        let family = match &aim.terms.values {
            Some(values) => self.among(values)?,
            None if self.is_noncrossing => {
                return Err(Error::invalid("noncrossing partitions take no aim but values"));
            }
            None => self.clone(),
        };
        let family = Self { aim: Some(aim.clone()), items: Arc::default(), ..family };
        Ok(Self {
            ranges: Ranges::of_measures(&family.classes(), &self.constraints.measures.0),
            ..family
        })
    }

    /// The family without the blocks that have no value.
    fn among(&self, values: &BlockValues) -> Result<Self> {
        let listed = Listed::new(Some(values));
        match &self.constraints.listed.0 {
            _ if listed.is_empty() || self.elements() == 0 => Ok(self.clone()),
            Some(own) if own.is_same_as(values) => Ok(self.clone()),
            Some(_) => Err(Error::invalid("values cannot be used with another list of blocks")),
            None => {
                let mut family =
                    self.with_constraints(Constraints { listed, ..(*self.constraints).clone() });
                Arc::make_mut(&mut family.given).contents.among = Some(values.clone());
                Ok(family)
            }
        }
    }

    /// For a family of no more than sizes and rules: that in which two elements share a block.
    pub(crate) fn joined(&self, pair: [usize; 2]) -> Result<Self> {
        let rules = self.constraints.rules.joined(self.elements(), pair)?.into();
        Ok(self.with_constraints(Constraints { rules, ..Constraints::default() }))
    }

    /// They must have the family's own measures and pins, and imply the rest of its constraints.
    fn with_constraints(&self, constraints: Constraints) -> Self {
        Self {
            conflict: self.conflict.clone().or_else(|| constraints.conflict(&self.sizes.bounds)),
            kind: Kind::of(&constraints),
            constraints: Arc::new(constraints),
            items: Arc::default(),
            looser: None,
            ..self.clone()
        }
    }

    /// The family with each item as a profile of its own, in order of their first elements.
    pub(crate) fn told_apart(&self) -> Self {
        let items = Arc::new(Items::each_alone(self.elements(), &self.constraints));
        Self { items: Arc::new(OnceLock::from(items)), ..self.clone() }
    }

    /// The family for a search that keeps within narrower ranges.
    pub(crate) fn within(&self, ranges: Ranges) -> Self {
        Self { ranges, ..self.clone() }
    }

    /// An empty family.
    pub(crate) fn with_conflict(&self, reason: Reason) -> Self {
        Self { conflict: Some(reason), ..self.clone() }
    }

    /// It must have the aim that `best` was found for.
    pub(crate) fn with_best(&self, best: Best) -> Self {
        Self { kind: Kind::Best(Arc::new(best)), ..self.clone() }
    }

    pub(crate) fn classes(&self) -> Classes {
        classes_of(&self.sizes, &self.constraints, self.terms())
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

    pub(crate) fn has_looser(&self) -> bool {
        self.looser.is_some()
    }

    /// The family without its apart rules and weights, if it has some and others remain.
    pub(crate) fn looser(&self) -> Option<Self> {
        let layout = (&self.sizes.bounds, self.sizes.groups.as_deref());
        let constraints = self.looser.as_ref()?.constraints(self.elements(), Some(layout)).ok()?;
        let classes = classes_of(&self.sizes, &constraints, None);
        Some(Self {
            ranges: Ranges::of_measures(&classes, &constraints.measures.0),
            kind: Kind::of(&constraints),
            constraints: Arc::new(constraints),
            balance: None,
            items: Arc::default(),
            looser: None,
            ..self.clone()
        })
    }

    /// If any group could take any other's place: the same blocks without their names.
    pub(crate) fn unnamed(&self) -> Option<Self> {
        self.sizes.groups.as_ref()?;
        let bounds = match &self.classes().sizes[..] {
            [sizes] if sizes.lo > 0 => {
                Bounds { gaps: sizes.gaps.clone(), ..self.sizes.bounds.clone() }
            }
            _ => return None,
        };
        let bounds = bounds.tightened().ok()?;
        let sizes = match bounds.only_shape() {
            Some(shape) => AllowedSizes::of_shape(&shape),
            None => AllowedSizes::within(bounds),
        };
        Some(Self { sizes, ..self.clone() })
    }

    /// Sizes in which the fewest pairs meet, or fewer.
    pub(crate) fn evenest_sizes(&self) -> Vec<usize> {
        self.sizes.only_sizes().unwrap_or_else(|| self.sizes.bounds.equal_shape())
    }

    /// The partition whose blocks have these numbers, which are below `blocks`.
    pub(crate) fn partition(&self, labels: Vec<u32>, blocks: usize) -> Partition {
        match (&self.sizes.groups, self.kind.copies()) {
            (Some(_), _) => self.with_labels(labels),
            (_, Some(copies)) => self.with_labels(copies.least_labels(&labels, blocks)),
            _ => Partition::renumbered(labels, blocks),
        }
    }

    /// The partition in which each item is in the block of this number.
    pub(crate) fn partition_of_items(&self, blocks: &[usize]) -> Partition {
        let labels = self.items().item_of.iter().map(|&item| blocks[item] as u32).collect();
        self.partition(labels, blocks.iter().max().map_or(0, |last| last + 1))
    }

    /// For labels that are those of the listing.
    pub(crate) fn with_labels(&self, labels: Vec<u32>) -> Partition {
        Partition { labels: labels.into(), groups: self.group_count() }
    }

    pub(crate) fn group_count(&self) -> Option<usize> {
        self.sizes.group_count()
    }

    /// The family without its balance. The weights stay a measure.
    pub(crate) fn with_any_gap(&self) -> Self {
        Self { balance: None, ..self.clone() }
    }

    /// For a family whose bounds say all that its shape does.
    pub(crate) fn without_shape(&self) -> Self {
        Self { sizes: AllowedSizes::within(self.sizes.bounds.clone()), ..self.clone() }
    }

    /// The reason to give for a family that is known to be empty.
    pub(crate) fn emptiness(&self) -> Reason {
        if self.conflict.is_none() && !self.constraints.listed.is_empty() {
            return Reason::new("no partition is made of just the blocks that are allowed");
        }
        let what = if self.constraints.are_only_rules() {
            "together and apart rules"
        } else {
            "restrictions"
        };
        let reason = || Reason::new(format!("the {what} cannot all hold in the blocks allowed"));
        self.conflict.clone().unwrap_or_else(reason)
    }

    /// The family within narrower, satisfiable bounds. The windows must have been found.
    pub(crate) fn narrowed(&self, bounds: Bounds, shape: Option<Arc<[usize]>>) -> Self {
        let sizes = AllowedSizes { bounds, shape, groups: self.sizes.groups.clone() };
        Self { sizes, settings: self.settings.for_a_part(), ..self.clone() }
    }
}
