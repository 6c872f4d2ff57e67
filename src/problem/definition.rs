//! A validated family, and the related families that methods work on.

use std::sync::{Arc, OnceLock};

use super::constraints::WantedContents;
use super::{
    Aim, Balance, Best, Clusters, Constraint, Constraints, Given, Items, Kind, Listed, Measure,
    Part, Past, Ranges, Tables, Terms, classes_of,
};
use crate::enumerate::{AllowedSizes, Bounds, Classes, Partition, Span};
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
    /// The restrictions as they were given, which no method reads.
    pub(crate) given: Arc<Given>,
    pub(crate) sizes: AllowedSizes,
    pub(crate) kind: Kind,
    /// It holds for a kind that is listed or best, too.
    pub(crate) is_noncrossing: bool,
    pub(crate) constraints: Arc<Constraints>,
    pub(crate) tables: Arc<Tables>,
    /// The ranges that the measures of the tables set, whatever the balance is.
    pub(crate) ranges: Ranges,
    pub(crate) balance: Option<Arc<Balance>>,
    pub(crate) past: Past,
    /// An aim tells elements and groups apart, but only [`Kind::Best`] leaves any partition out.
    pub(crate) aim: Option<Aim>,
    /// Earlier aims, by which no partition may do worse. They tell elements and groups apart too.
    pub(crate) held: Arc<[Aim]>,
    pub(super) items: Arc<ItemOrders>,
    /// The restrictions without apart rules and weights, if some others then remain.
    pub(super) looser: Option<Arc<WantedContents>>,
    /// Set when the restrictions conflict in a way that needs no search to see.
    pub(crate) conflict: Option<Reason>,
    pub(crate) settings: Settings,
}

/// Each is made when it is first needed.
#[derive(Debug, Default)]
pub(super) struct ItemOrders {
    by_profile: OnceLock<Arc<Items>>,
    by_likeness: OnceLock<Arc<Items>>,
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

    /// Whether a table with an entry for every two elements can be afforded.
    pub(crate) fn affords_tables(&self) -> bool {
        self.elements() <= self.settings.budget.tabled_elements
    }

    /// With tables, if those can be afforded.
    pub(crate) fn items(&self) -> Arc<Items> {
        if !self.affords_tables() {
            return self.items_by_likeness();
        }
        let make = || {
            Items::by_profile(self.elements(), &self.constraints, &self.tables, &self.all_terms())
        };
        Arc::clone(self.items.by_profile.get_or_init(|| make().into()))
    }

    pub(crate) fn items_by_likeness(&self) -> Arc<Items> {
        let make = || Items::by_likeness(self.elements(), &self.constraints, &self.all_terms());
        Arc::clone(self.items.by_likeness.get_or_init(|| make().into()))
    }

    /// Those that the [ranges](Ranges) are for.
    #[inline]
    pub(crate) fn measures(&self) -> &[Measure] {
        &self.tables.measures
    }

    /// The numbers of blocks among which every category can be shared, and each total within `ranges`.
    pub(crate) fn block_counts(&self, ranges: &Ranges) -> Span {
        let allowed = Span::of(self.sizes.bounds.fewest, self.sizes.bounds.most);
        let shares = self.measures().iter().zip(ranges.of_any());
        let shares = shares.map(|(measure, &range)| measure.blocks_within(range));
        shares.fold(allowed.and(self.constraints.categories.blocks()), Span::and)
    }

    pub(crate) fn terms(&self) -> Option<&Terms> {
        self.aim.as_ref().map(|aim| &*aim.terms)
    }

    /// Checks that its parts go together with `more`.
    pub(crate) fn check_parts(&self, more: &[(Part, &'static str, bool)]) -> Result<()> {
        let multiset = (Part::Multiset, "a multiset", self.kind.copies().is_some());
        self.given.check_parts(&[&[multiset], more].concat())
    }

    /// Fails unless it has all the tables that it takes to list, count and draw.
    pub(crate) fn with_whole_tables(self) -> Result<Self> {
        self.tables.check_whole(self.elements(), &self.constraints).map(|()| self)
    }

    /// The family with an aim to score its partitions by.
    pub(crate) fn with_aim(&self, aim: &Aim) -> Result<Self> {
        self.check_parts(&[aim.part()])?;
        if self.aim.is_some() || self.balance.is_some() {
            let text =
                "this family has an aim or a balance already; give them all in one objective";
            return Err(Error::invalid(text));
        }
        aim.check_fit(self.elements(), self.group_count())?;
        let family =
            Self { aim: Some(aim.clone()), items: Arc::default(), ..self.among_values_of(aim)? };
        Ok(Self { ranges: Ranges::of_measures(&family.classes(), self.measures()), ..family })
    }

    /// As [`Self::with_aim`], for a mode that proves its answer.
    pub(crate) fn with_exact_aim(&self, aim: &Aim) -> Result<Self> {
        limits::check_elements(
            "an exact answer by an aim",
            self.elements(),
            limits::TABLED_ELEMENTS,
        )?;
        self.with_aim(aim)
    }

    /// The family without the blocks that an aim has no value for.
    pub(crate) fn among_values_of(&self, aim: &Aim) -> Result<Self> {
        let Some(values) = &aim.terms.values else { return Ok(self.clone()) };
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
    pub(crate) fn joined(&self, pair: [usize; 2]) -> Self {
        let clusters = Clusters::new(self.constraints.clusters.members.iter().chain([&pair[..]]));
        self.with_constraints(Constraints {
            clusters: clusters.into(),
            ..(*self.constraints).clone()
        })
    }

    /// The ranges stay as they are.
    pub(super) fn with_constraints(&self, constraints: Constraints) -> Self {
        let most = self.settings.budget.tabled_elements;
        Self {
            conflict: self.conflict.clone().or_else(|| constraints.conflict(&self.sizes.bounds)),
            kind: Kind::of(&constraints),
            tables: Arc::new(Tables::new(self.elements(), &constraints, most)),
            constraints: Arc::new(constraints),
            items: Arc::default(),
            looser: None,
            ..self.clone()
        }
    }

    /// The family with each item as a profile of its own, in order of their first elements.
    pub(crate) fn told_apart(&self) -> Self {
        let items = Arc::new(Items::each_alone(self.elements(), &self.constraints, &self.tables));
        let items = ItemOrders { by_profile: items.into(), by_likeness: OnceLock::new() };
        Self { items: items.into(), ..self.clone() }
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
        classes_of(&self.sizes, &self.constraints, &self.all_terms())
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
        let looser = Self { balance: None, ..self.with_constraints(constraints) };
        let classes = classes_of(&self.sizes, &looser.constraints, &[]);
        Some(Self { ranges: Ranges::of_measures(&classes, looser.measures()), ..looser })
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
        self.partition_of(&self.items(), blocks)
    }

    /// The same for items in any order.
    pub(crate) fn partition_of(&self, items: &Items, blocks: &[usize]) -> Partition {
        let labels = items.item_of.iter().map(|&item| blocks[item] as u32).collect();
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
