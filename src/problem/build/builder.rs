//! Collects restrictions and turns them into a [`Family`].

use std::ops::{Bound, RangeBounds, RangeInclusive};
use std::sync::Arc;

use super::given::{Given, Restriction, Tag};
use super::layout::OwnSizes;
use crate::enumerate::Span;
use crate::problem::constraints::{Pin, QuotaCounts, WantedMean, WantedSum};
use crate::problem::{
    Aim, Balance, BlockValues, Constraint, Constraints, Copies, Family, Kind, Part, Past, Ranges,
    Relabelling, Tables, classes_of,
};
use crate::support::error::{Error, Result, several};
use crate::support::limits::{self, Budget};
use crate::support::run::{Log, ProgressCallback, Settings, Switches};

/// Restrictions on the partitions of a set. Start one with [`Family::builder`].
///
/// Each call of a method that takes elements, categories or values adds a restriction. Any other
/// call, and one of [`weights`](Self::weights), [`connected`](Self::connected) or
/// [`among`](Self::among), replaces the earlier value of its kind.
#[derive(Clone, Debug)]
#[must_use]
pub struct Builder {
    pub(crate) given: Given,
    settings: Settings,
    effort: f64,
    /// Until a family has been built with them, the switches are those of the environment.
    has_switches: bool,
}

impl Family {
    /// Starts from all partitions of `0..n`.
    pub fn builder(n: usize) -> Builder {
        Builder::new(n)
    }
}

impl Family {
    /// Other restrictions, under the same budget. Nothing is logged.
    pub(crate) fn with_given(&self, given: Given) -> Result<Self> {
        Self::of_given(given, Settings { threads: 1, log: None, ..self.settings.for_a_part() })
    }

    pub(crate) fn of_given(given: Given, settings: Settings) -> Result<Self> {
        Builder { given, settings, has_switches: true, ..Builder::new(0) }.build_for_search()
    }
}

impl Builder {
    fn new(n: usize) -> Self {
        Self {
            given: Given::any(n),
            settings: Settings::default(),
            effort: 1.0,
            has_switches: false,
        }
    }

    /// Every block has more than `delta` elements: the same as `min_size(delta + 1)`.
    pub fn delta(self, delta: usize) -> Self {
        self.min_size(delta.saturating_add(1))
    }

    /// Every block has at least `size` elements.
    pub fn min_size(mut self, size: usize) -> Self {
        self.given.sizes.bounds.lo = size.max(1);
        self
    }

    /// No block has more than `size` elements.
    pub fn max_size(mut self, size: usize) -> Self {
        self.given.sizes.bounds.hi = size;
        self
    }

    /// Every block has a size that passes this test. It is asked about each size from 1 to n.
    ///
    /// ```
    /// let even = dpart::Family::builder(6).sizes(|size| size % 2 == 0).build()?;
    /// assert_eq!(even.count()?, 31u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn sizes(mut self, mut is_allowed: impl FnMut(usize) -> bool) -> Self {
        let sizes = 0..=self.given.sizes.bounds.n.min(limits::ELEMENTS);
        self.given.sizes.is_allowed =
            Some(sizes.map(|size| size > 0 && is_allowed(size)).collect());
        self
    }

    /// The number of blocks lies in `range`, such as `3..=3`, `2..=4` or `2..`.
    pub fn blocks(mut self, range: impl RangeBounds<usize>) -> Self {
        let Span { least, most } = span_of(range, |&blocks| blocks as u64);
        let narrow = |blocks: u64| blocks.try_into().unwrap_or(usize::MAX);
        (self.given.sizes.bounds.fewest, self.given.sizes.bounds.most) =
            (narrow(least), narrow(most));
        self
    }

    /// The blocks have exactly these sizes, in any order.
    pub fn shape(mut self, sizes: impl AsRef<[usize]>) -> Self {
        let mut shape = sizes.as_ref().to_vec();
        shape.sort_unstable();
        shape.reverse();
        self.given.sizes.shape = Some(shape);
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
        self.given.sizes.equal = true;
        self
    }

    /// The blocks are so many groups that are told apart, so that swapping two gives another
    /// partition. An element's label is the number of its group, and the order is lexicographic by
    /// labels. A group is not empty and obeys the restrictions on sizes, unless it has
    /// [its own](Self::group_size). Groups go with neither a [`shape`](Self::shape) nor
    /// [`blocks`](Self::blocks).
    ///
    /// ```
    /// let rides = dpart::Family::builder(3).groups(2).group_size(1, 0..=1).build()?;
    /// let labels: Vec<_> = rides.iter().map(|ride| ride.labels().to_vec()).collect();
    /// assert_eq!(labels, [[0, 0, 0], [0, 0, 1], [0, 1, 0], [1, 0, 0]]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn groups(mut self, count: usize) -> Self {
        self.given.sizes.groups = Some(count);
        self
    }

    /// The size of this one of the [`groups`](Self::groups) lies in `range`, which may start at 0.
    /// An empty group must keep the quotas and sums too, and weighs 0 in a balance.
    pub fn group_size(mut self, group: usize, range: impl RangeBounds<usize>) -> Self {
        self.given
            .sizes
            .group_sizes
            .insert(group, OwnSizes::Range(span_of(range, |&size| size as u64)));
        self
    }

    /// As [`group_size`](Self::group_size), for the sizes from 0 to n that pass a test. The set may
    /// have 25,000 elements.
    ///
    /// ```
    /// let mut tables = dpart::Family::builder(7).groups(3);
    /// for table in 0..3 {
    ///     tables = tables.group_size_where(table, |size| matches!(size, 0 | 3 | 4));
    /// }
    /// assert_eq!(tables.build()?.count()?, 210u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn group_size_where(mut self, group: usize, is_allowed: impl FnMut(usize) -> bool) -> Self {
        let sizes = 0..=self.given.sizes.bounds.n.min(limits::GAP_ELEMENTS);
        self.given
            .sizes
            .group_sizes
            .insert(group, OwnSizes::Listed(sizes.map(is_allowed).collect()));
        self
    }

    /// Each of these elements is in one of these [`groups`](Self::groups).
    ///
    /// ```
    /// let shifts = dpart::Family::builder(6).groups(3).equal();
    /// assert_eq!(shifts.in_groups([0], [0]).in_groups([5], [2]).build()?.count()?, 12u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn in_groups(self, elements: impl AsRef<[usize]>, groups: impl AsRef<[usize]>) -> Self {
        self.pin(elements.as_ref(), groups.as_ref(), true)
    }

    /// None of these elements is in any of these [`groups`](Self::groups).
    pub fn not_in_groups(self, elements: impl AsRef<[usize]>, groups: impl AsRef<[usize]>) -> Self {
        self.pin(elements.as_ref(), groups.as_ref(), false)
    }

    fn pin(mut self, elements: &[usize], groups: &[usize], is_in: bool) -> Self {
        self.given.contents.pins.push(Pin {
            elements: elements.into(),
            groups: groups.into(),
            is_in,
        });
        self
    }

    /// The set is a multiset. Its first so many elements are copies of one value, the next so many
    /// of another, and so on. Partitions that differ only by swapping copies are one, and it has
    /// the least of their labels. This goes only with restrictions on sizes and the number of
    /// blocks, and not with named groups.
    ///
    /// ```
    /// // 12 = 2·2·3 is also 4·3 and 6·2.
    /// let factorisations = dpart::Family::builder(3).multiset([2, 1]).build()?;
    /// let labels: Vec<_> = factorisations.iter().map(|factors| factors.labels().to_vec()).collect();
    /// assert_eq!(labels, [[0, 0, 0], [0, 0, 1], [0, 1, 0], [0, 1, 2]]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn multiset(mut self, copies: impl AsRef<[usize]>) -> Self {
        self.given.copies =
            Some(copies.as_ref().iter().copied().filter(|&count| count > 0).collect());
        self
    }

    /// These elements share a block.
    pub fn together(mut self, elements: impl AsRef<[usize]>) -> Self {
        self.given.contents.together.push(elements.as_ref().to_vec());
        self
    }

    /// No two of these elements share a block.
    pub fn apart(mut self, elements: impl AsRef<[usize]>) -> Self {
        self.given.contents.apart.push(elements.as_ref());
        self
    }

    /// These elements have shared a block before. Any two of them are kept apart, unless
    /// [`together`](Self::together) rules join them.
    ///
    /// ```
    /// let pairs = dpart::Family::builder(6).shape([2; 3]);
    /// let next_week = pairs.avoid([0, 1]).avoid([2, 3]).avoid([4, 5]).build()?;
    /// assert_eq!(next_week.count()?, 8u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn avoid(mut self, elements: impl AsRef<[usize]>) -> Self {
        Arc::make_mut(&mut self.given.contents.have_met).push(elements.as_ref());
        self
    }

    /// Each block has a number of these elements that lies in `range`.
    ///
    /// ```
    /// let mixed = dpart::Family::builder(6).shape([3, 3]).quota([0, 1, 2], 1..=2).build()?;
    /// assert_eq!(mixed.count()?, 9u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn quota(mut self, elements: impl AsRef<[usize]>, range: impl RangeBounds<usize>) -> Self {
        let counts = QuotaCounts::Range(span_of(range, |&count| count as u64));
        self.given.contents.quotas.push((elements.as_ref().to_vec(), counts));
        self
    }

    /// Each block has a number of these elements that passes a test.
    ///
    /// ```
    /// // Nobody is the only one of their kind.
    /// let teams = dpart::Family::builder(12).shape([4; 3]).quota_where([0, 1, 2, 3], |count| count != 1);
    /// assert_eq!(teams.build()?.count()?, 1295u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn quota_where(
        mut self,
        elements: impl AsRef<[usize]>,
        is_allowed: impl FnMut(usize) -> bool,
    ) -> Self {
        let counts = QuotaCounts::Listed((0..=elements.as_ref().len()).map(is_allowed).collect());
        self.given.contents.quotas.push((elements.as_ref().to_vec(), counts));
        self
    }

    /// Each category is shared among the blocks as evenly as can be: of m members, each of the k
    /// blocks gets ⌊m/k⌋ or ⌈m/k⌉. The number of blocks must be fixed, as for
    /// [`equal`](Self::equal).
    pub fn spread<C: AsRef<[usize]>>(mut self, categories: impl IntoIterator<Item = C>) -> Self {
        self.given.contents.spreads.push(categories_of(categories));
        self
    }

    /// No block has members of two of these categories. An element in none may go anywhere.
    pub fn within<C: AsRef<[usize]>>(mut self, categories: impl IntoIterator<Item = C>) -> Self {
        self.given.contents.withins.push(categories_of(categories));
        self
    }

    /// A weight for each element, for [`sum`](Self::sum) and [`balance`](Self::balance).
    /// Give decimals in their smallest unit, such as tenths.
    pub fn weights(mut self, weights: impl AsRef<[u64]>) -> Self {
        self.given.contents.numbers.weights = Some(weights.as_ref().to_vec());
        self
    }

    /// The weights of each block add up to something in `range`.
    pub fn sum(mut self, range: impl RangeBounds<u64>) -> Self {
        self.given.contents.numbers.sum = Some(span_of(range, |&sum| sum));
        self
    }

    /// As [`sum`](Self::sum), with values of its own in place of the weights.
    ///
    /// ```
    /// let jobs = dpart::Family::builder(5);
    /// let machines = jobs.sum_of([1, 4, 8, 16, 12], ..=16).sum_of([16, 8, 8, 28, 16], ..=28);
    /// assert_eq!(machines.build()?.count()?, 6u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn sum_of(mut self, values: impl AsRef<[u64]>, range: impl RangeBounds<u64>) -> Self {
        let (weights, range) = (values.as_ref().to_vec(), span_of(range, |&sum| sum));
        self.given.contents.numbers.sums.push(WantedSum { weights, range, by_group: Vec::new() });
        self
    }

    /// As [`sum_of`](Self::sum_of), with a range of its own for each of the [groups](Self::groups).
    ///
    /// ```
    /// let loads = dpart::Family::builder(3).groups(2).sums_by_group([4, 1, 1], [4..=4, 0..=9]);
    /// assert_eq!(loads.build()?.iter().next().unwrap().labels(), [0, 1, 1]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn sums_by_group<R: RangeBounds<u64>>(
        mut self,
        values: impl AsRef<[u64]>,
        ranges: impl IntoIterator<Item = R>,
    ) -> Self {
        let by_group = ranges.into_iter().map(|range| span_of(range, |&sum| sum)).collect();
        let weights = values.as_ref().to_vec();
        self.given.contents.numbers.sums.push(WantedSum { weights, range: Span::ANY, by_group });
        self
    }

    /// Each block's exact mean of these values, one for each element, lies in `range`. An empty
    /// group passes.
    ///
    /// ```
    /// let teams = dpart::Family::builder(7).shape([4, 3]).mean_of([70, 72, 75, 78, 80, 85, 90], 78..=79);
    /// assert_eq!(teams.build()?.count()?, 5u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn mean_of(mut self, values: impl AsRef<[i64]>, range: impl RangeBounds<i64>) -> Self {
        let ends = [range.start_bound().cloned(), range.end_bound().cloned()];
        let values = values.as_ref().iter().copied().map(Some).collect();
        self.given.contents.numbers.means.push(WantedMean { values, ends });
        self
    }

    /// As [`mean_of`](Self::mean_of), where some elements have no value. A block's mean is that of its other
    /// members, and a block without any passes.
    pub fn mean_of_some(
        mut self,
        values: impl AsRef<[Option<i64>]>,
        range: RangeInclusive<i64>,
    ) -> Self {
        let ends = [Bound::Included(*range.start()), Bound::Included(*range.end())];
        self.given
            .contents
            .numbers
            .means
            .push(WantedMean { values: values.as_ref().to_vec(), ends });
        self
    }

    /// Of the partitions that meet all else, keeps those with the least gap between the heaviest
    /// and the lightest block. That gap is searched for when the family is first used.
    ///
    /// ```
    /// let set = dpart::Family::builder(4).weights([1, 2, 4, 8]);
    /// let best: Vec<_> = set.blocks(2..=2).balance().build()?.iter().map(|p| p.blocks()).collect();
    /// assert_eq!(best, [[vec![0, 1, 2], vec![3]]]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn balance(mut self) -> Self {
        self.given.contents.numbers.balance = true;
        self
    }

    /// Each block is connected in the graph that has these edges.
    ///
    /// ```
    /// // Six seats around a table, in runs of neighbours.
    /// let ring = (0..6).map(|seat| [seat, (seat + 1) % 6]);
    /// assert_eq!(dpart::Family::builder(6).connected(ring).build()?.count()?, 58u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn connected(mut self, edges: impl IntoIterator<Item = [usize; 2]>) -> Self {
        self.given.contents.edges = Some(edges.into_iter().collect());
        self
    }

    /// Each block is one of those that have a value, whatever that is. So the partitions are the
    /// *exact covers* of the set by those blocks.
    ///
    /// ```
    /// let blocks = [[0, 1], [2, 3], [0, 2], [1, 3], [0, 3]].map(|block| (block, 0));
    /// let covers = dpart::Family::builder(4).among(&dpart::BlockValues::list(4, blocks)?);
    /// assert_eq!(covers.build()?.count()?, 2u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn among(mut self, blocks: &BlockValues) -> Self {
        self.given.contents.among = Some(blocks.clone());
        self
    }

    /// No a < b < c < d has a and c in one block, and b and d in another. This goes only with
    /// restrictions on sizes and the number of blocks and with [`among`](Self::among), and not with
    /// named groups.
    ///
    /// ```
    /// let arches = dpart::Family::builder(8).shape([2; 4]).noncrossing().build()?;
    /// assert_eq!(arches.count()?, 14u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn noncrossing(mut self) -> Self {
        self.given.is_noncrossing = true;
        self
    }

    /// Says what a restriction is called in the messages of checks and clashes. The tag holds for the later
    /// ones of its sort too, up to the next that has its own.
    ///
    /// ```
    /// use dpart::{Family, Problem, Restriction, Tag};
    ///
    /// let rules = Family::builder(3).apart([0, 1]).tag(Restriction::Apart(0), Tag::new("the twins"));
    /// assert_eq!(Problem::new(rules).name_of(Restriction::Apart(0)).to_string(), "the twins");
    /// ```
    pub fn tag(mut self, restriction: Restriction, tag: Tag) -> Self {
        Arc::make_mut(&mut self.given.tags).insert(restriction, tag);
        self
    }

    /// As [`tag`](Self::tag), for the next restriction of a sort such as `Restriction::Apart`.
    pub fn tag_next(self, sort: fn(usize) -> Restriction, tag: Tag) -> Self {
        let next = sort(self.given.count(sort));
        self.tag(next, tag)
    }

    /// Where restrictions make a task hard, gives up after about a second and not a minute.
    pub fn quick(mut self) -> Self {
        let most_bytes = self.settings.budget.most_bytes;
        self.settings.budget = Budget { most_bytes, ..Budget::QUICK };
        self
    }

    /// Multiplies every budget of work and memory by a factor from 0.01 to 1,000. Work is counted
    /// in steps, so a result never depends on the clock.
    ///
    /// ```
    /// let family = dpart::Family::builder(25_000).delta(2).effort(0.01).build()?;
    /// assert!(family.count().unwrap_err().is_over_budget());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn effort(mut self, factor: f64) -> Self {
        self.effort = factor;
        self
    }

    /// Holds every budget of memory to so many `bytes`, for a program that may not take more.
    pub fn memory(mut self, bytes: usize) -> Self {
        self.settings.budget.most_bytes = bytes;
        self
    }

    /// Lets a large count or a search use as many as `threads` threads. The default is 1.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = threads.max(1);
        self
    }

    /// Has long computations call `callback` as they advance, at times very often.
    /// It gets the fraction done, where that is known.
    pub fn on_progress(mut self, callback: impl Fn(Option<f64>) + Send + Sync + 'static) -> Self {
        self.settings.progress = ProgressCallback::new(callback);
        self
    }

    /// Has each method that works on the family record its steps and its results in `log`.
    pub fn log(mut self, log: &Log) -> Self {
        self.settings.log = Some(log.clone());
        self
    }

    /// Validates the restrictions. Restrictions that nothing satisfies give an empty family.
    ///
    /// # Errors
    /// [`Error::Invalid`] for an empty range, a shape with a zero or with a sum other than n,
    /// `equal` or `spread` with no fixed number of blocks, a list that repeats an element or names
    /// one outside the set, weights that are not one for each element or have no use, a pin without
    /// its groups, an effort out of range, and restrictions that are said not to go together.
    /// [`Error::Limit`] past 2,000 groups, 1,000,000 elements, 25,000 if the sizes have gaps, 2,000
    /// named in rules, 2,000 in a multiset or if what a block holds is restricted, or a total
    /// weight of 4·10¹⁸. A [`search`](Self::search) takes rules and contents on any set.
    pub fn build(self) -> Result<Family> {
        self.build_for_search()?.with_whole_tables()
    }

    /// A family of any size, which may be too large to list, count or draw from.
    pub(crate) fn build_for_search(self) -> Result<Family> {
        self.build_within(limits::GAP_ELEMENTS)
    }

    /// A family of any size, whose sizes may have gaps if nothing else is restricted. Draws need no size test.
    pub(crate) fn build_for_draws(self) -> Result<Family> {
        let Given { sizes, copies, .. } = &self.given;
        let has_only_sizes =
            self.given.on_contents().is_empty() && sizes.groups.is_none() && copies.is_none();
        self.build_within(if has_only_sizes { limits::ELEMENTS } else { limits::GAP_ELEMENTS })
    }

    fn build_within(self, gap_limit: usize) -> Result<Family> {
        let n = self.given.sizes.bounds.n;
        limits::check_elements("partitioning", n, limits::ELEMENTS)?;
        if !limits::EFFORTS.contains(&self.effort) {
            let (least, most) = limits::EFFORTS.into_inner();
            return Err(Error::invalid(format!("the effort must be from {least} to {most}")));
        }
        self.validate()?;
        let copies = self.copies()?;
        let layout = self.given.sizes.layout(gap_limit)?;
        let fit = layout.as_ref().ok().map(|fit| (&fit.bounds, fit.groups.as_deref()));
        let mut constraints = self.given.contents.constraints(n, fit)?;
        let conflict = match &layout {
            // The one partition has no block to test.
            Ok(layout) if layout.bounds.most == 0 => None,
            Ok(layout) => constraints.conflict(&layout.bounds),
            Err(reason) => Some(reason.clone()),
        };
        if n == 0 {
            // All that the empty set's one partition can break has just been tested.
            constraints = Constraints::default();
        }
        let sizes = layout.unwrap_or_else(|_| self.given.sizes.loosest());
        let classes = classes_of(&sizes, &constraints, &[]);
        let tables = Tables::new(n, &constraints, self.settings.budget.tabled_elements);
        let balanced = tables.measures.iter().position(|measure| measure.is_balanced);
        let looser = self.given.contents.looser();
        let budget = self.settings.budget.times(self.effort);
        let switches =
            if self.has_switches { self.settings.switches } else { Switches::from_environment()? };
        let kind = match copies {
            Some(copies) => Kind::Multiset(Arc::new(copies)),
            None if self.given.is_noncrossing && constraints.is_empty() => Kind::Noncrossing,
            None => Kind::of(&constraints),
        };
        Ok(Family {
            sizes,
            kind,
            is_noncrossing: self.given.is_noncrossing,
            ranges: Ranges::of_measures(&classes, &tables.measures),
            tables: Arc::new(tables),
            balance: balanced.map(|measure| Arc::new(Balance::new(measure))),
            constraints: Arc::new(constraints),
            past: Past {
                blocks: Arc::clone(&self.given.contents.have_met),
                allows_repeats: self.given.contents.allows_repeats,
            },
            aim: None,
            held: Arc::default(),
            items: Arc::default(),
            looser: looser.map(Arc::new),
            conflict,
            settings: Settings { budget, switches, ..self.settings },
            given: Arc::new(self.given),
        })
    }

    /// So that a search without tables can be held against brute force.
    #[cfg(test)]
    pub(crate) fn with_tables_up_to(mut self, elements: usize) -> Self {
        self.settings.budget.tabled_elements = elements;
        self
    }

    #[cfg(test)]
    pub(crate) fn handicapped(self, budget: Budget, switches: Switches) -> Self {
        Self {
            settings: Settings { budget, switches, ..self.settings },
            has_switches: true,
            ..self
        }
    }

    /// They must have been checked.
    pub(crate) fn relabelled(&self, to: &Relabelling) -> Self {
        Self { given: to.given(&self.given), settings: self.settings.clone(), ..*self }
    }

    pub(crate) fn allow_repeats(mut self) -> Self {
        self.given.contents.allows_repeats = true;
        self
    }

    /// Keeps to the blocks that an aim has values for, unless there is a list already.
    pub(crate) fn for_aim(mut self, aim: &Aim) -> Self {
        if self.given.contents.among.is_none() {
            self.given.contents.among.clone_from(&aim.terms.values);
        }
        self
    }

    fn elements(&self) -> usize {
        self.given.sizes.bounds.n
    }

    /// A family that is only for checks, and so needs no fixed number of blocks.
    pub(crate) fn for_checks(&self) -> Result<Family> {
        self.validate()?;
        Ok(Family { given: Arc::new(self.given.clone()), ..self.for_any_count()? })
    }

    pub(crate) fn needs_block_count(&self) -> bool {
        self.given.sizes.equal || !self.given.contents.spreads.is_empty()
    }

    /// A family of any size, without a balance and without what [needs](Self::needs_block_count) a fixed
    /// number of blocks.
    pub(crate) fn for_any_count(&self) -> Result<Family> {
        let mut open = self.clone();
        open.given.sizes.equal = false;
        open.given.contents.spreads.clear();
        Ok(open.build_for_search()?.with_any_gap())
    }

    fn validate(&self) -> Result<()> {
        self.given.check_parts(&[(Part::Multiset, "a multiset", self.given.copies.is_some())])?;
        self.given.sizes.validate()?;
        self.given.contents.validate(self.elements(), self.given.sizes.groups.unwrap_or(0))
    }

    /// `None` if no element has a copy.
    fn copies(&self) -> Result<Option<Copies>> {
        let Some(counts) = &self.given.copies else {
            return Ok(None);
        };
        let n = self.given.sizes.bounds.n;
        let sum: u128 = counts.iter().map(|&count| count as u128).sum();
        if sum != n as u128 {
            let elements = several(n, "element");
            return Err(Error::invalid(format!(
                "the copies sum to {sum}, but the set has {elements}"
            )));
        } else if counts.len() == n {
            return Ok(None);
        }
        limits::check_elements("a multiset", n, limits::MULTISET_ELEMENTS)?;
        Ok(Some(Copies::new(counts)))
    }
}

fn span_of<T>(range: impl RangeBounds<T>, widen: impl Fn(&T) -> u64) -> Span {
    let least = match range.start_bound() {
        Bound::Included(start) => widen(start),
        Bound::Excluded(start) => widen(start).saturating_add(1),
        Bound::Unbounded => 0,
    };
    match range.end_bound() {
        Bound::Included(end) => Span { least, most: widen(end) },
        Bound::Excluded(end) => {
            widen(end).checked_sub(1).map_or(Span::NONE, |most| Span { least, most })
        }
        Bound::Unbounded => Span { least, most: u64::MAX },
    }
}

fn categories_of<C: AsRef<[usize]>>(categories: impl IntoIterator<Item = C>) -> Vec<Vec<usize>> {
    categories
        .into_iter()
        .map(|category| category.as_ref().to_vec())
        .filter(|category| !category.is_empty())
        .collect()
}
