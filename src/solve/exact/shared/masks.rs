//! The tests of one block as sets of items, so that one step rules out many candidates.

use std::sync::Arc;

use super::set::Set;
use crate::enumerate::{Classes, Span};
use crate::problem::{Constraint, Constraints, Family, Items};

pub struct Masks<const W: usize> {
    pub items: Arc<Items>,
    pub constraints: Arc<Constraints>,
    pub all: Set<W>,
    /// By dimension, over all items.
    pub whole: Vec<u64>,
    /// For each item, the others that may share its block.
    pub partners: Vec<Set<W>>,
    /// For each item, those next to it. Empty if blocks need not be connected.
    neighbours: Vec<Set<W>>,
    /// For each item, those of its profile.
    pub profile: Vec<Set<W>>,
    /// For each class of groups, the items that may be in them.
    pub of_class: Vec<Set<W>>,
    /// The items that have no choice, with their groups.
    pub fixed: Vec<(usize, usize)>,
    has_rivals: bool,
    profiles: usize,
    scales: Vec<Scale<W>>,
}

/// The items by their amounts in one dimension.
struct Scale<const W: usize> {
    /// The amounts that occur, ascending.
    amounts: Vec<u64>,
    /// For each of those, and then for none, the items with that amount or more.
    from: Vec<Set<W>>,
    /// Bounds on what one element adds.
    each: Span,
    /// The items that add anything, and the least that one of them adds.
    adding: Set<W>,
    least_added: u64,
}

impl<const W: usize> Masks<W> {
    /// Each item is held against each other, for its partners and in each dimension.
    pub fn setup_steps(family: &Family) -> u64 {
        let items = family.items();
        (items.len().pow(2) * (2 + items.dimensions)) as u64
    }

    pub fn new(family: &Family, classes: &Classes) -> Self {
        let (items, pins) = (family.items(), &family.constraints.pins);
        let (numbers, leader) = (0..items.len(), |item: usize| items.members[item][0]);
        let partners = |item| {
            let may_meet = |&other: &usize| {
                other != item
                    && !items.are_rivals(item, other)
                    && pins.may_meet(leader(item), leader(other))
            };
            numbers.clone().filter(may_meet).collect()
        };
        let of_class = |groups: &Vec<usize>| {
            let is_allowed = |&item: &usize| pins.is_empty() || pins.allow(leader(item), groups[0]);
            numbers.clone().filter(is_allowed).collect()
        };
        Self {
            all: Set::of_range(numbers.clone()),
            whole: (0..items.dimensions)
                .map(|dimension| numbers.clone().map(|item| items.amounts(item)[dimension]).sum())
                .collect(),
            partners: numbers.clone().map(partners).collect(),
            neighbours: items
                .neighbours
                .iter()
                .map(|list| list.iter().copied().collect())
                .collect(),
            profile: items.profile.iter().cloned().map(Set::of_range).collect(),
            of_class: classes.groups().iter().map(of_class).collect(),
            fixed: numbers
                .clone()
                .filter_map(|item| Some((item, pins.only_group(leader(item))?)))
                .collect(),
            constraints: Arc::clone(&family.constraints),
            has_rivals: items.has_rivals() || !pins.is_empty(),
            profiles: numbers.clone().filter(|&item| items.profile[item].start == item).count(),
            scales: (0..items.dimensions).map(|dimension| Scale::new(&items, dimension)).collect(),
            items,
        }
    }

    pub fn has_graph(&self) -> bool {
        !self.neighbours.is_empty()
    }

    /// Whether a block can fail by who its members are, though each two of them are partners.
    pub fn tests_members(&self) -> bool {
        self.has_graph() || !self.constraints.listed.is_empty()
    }

    #[inline]
    pub fn is_listed(&self, members: Set<W>) -> bool {
        self.constraints.listed.has(self.items.elements_of(members.iter()))
    }

    /// Whether a block with just these items is connected and listed.
    pub fn may_close(&self, members: Set<W>) -> bool {
        self.connects(members) && self.is_listed(members)
    }

    /// The items that could be the next to join these in a connected block.
    pub fn next_to(&self, members: Set<W>) -> Set<W> {
        if members.is_empty() || !self.has_graph() {
            return self.all;
        }
        members.iter().fold(Set::EMPTY, |next, item| next | self.neighbours[item])
    }

    pub fn connects(&self, members: Set<W>) -> bool {
        if !self.has_graph() || self.items.has_clusters() {
            return self.constraints.graph.connects(self.items.elements_of(members.iter()));
        }
        let mut pending = Set::from_iter(members.first());
        let mut unseen = members - pending;
        while let Some(item) = pending.first() {
            pending.remove(item);
            (pending, unseen) =
                (pending | unseen & self.neighbours[item], unseen - self.neighbours[item]);
        }
        unseen.is_empty()
    }

    pub fn largest_item(&self) -> u64 {
        self.scales[0].largest()
    }

    /// One item for each profile in `set`: the first.
    pub fn profiles_in(&self, mut set: Set<W>) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || set.first().inspect(|&item| set = set - self.profile[item]))
    }

    /// The first item with the fewest partners in `set`.
    pub fn most_constrained(&self, set: Set<W>) -> Option<usize> {
        if !self.has_rivals {
            return set.first();
        }
        self.profiles_in(set).min_by_key(|&item| (self.partners[item] & set).len())
    }

    /// What [`Self::most_constrained`] takes for the words past the first, which in a large set is
    /// far more than all else that a block takes.
    pub fn steps_to_choose_in(&self, set: Set<W>) -> u64 {
        if self.has_rivals { ((W - 1) * self.profiles.min(set.len())) as u64 } else { 0 }
    }

    /// The `options` that could be among the further members of a block with these totals,
    /// if it is to end within `wanted`. None of them if they are too few to get it there.
    #[inline]
    pub fn narrow(&self, mut options: Set<W>, totals: &[u64], wanted: &[Span]) -> Set<W> {
        let Some(others_at_most) = wanted[0].most.checked_sub(totals[0] + 1) else {
            return Set::EMPTY;
        };
        let others_at_least = wanted[0].least.saturating_sub(totals[0] + self.largest_item());
        let dimensions = self.scales.iter().zip(totals).zip(wanted).enumerate();
        for (dimension, ((scale, &total), wanted)) in dimensions {
            let Some(most) = wanted.most.checked_sub(total + others_at_least * scale.each.least)
            else {
                return Set::EMPTY;
            };
            if most < scale.largest() {
                options = options - scale.at_least(most + 1);
            }
            let lack = wanted.least.saturating_sub(total);
            let least = lack.saturating_sub(others_at_most.saturating_mul(scale.each.most));
            if least > scale.amounts[0] {
                options = options & scale.at_least(least);
            }
            if lack > scale.least_added && !self.add_up_to(options, dimension, lack) {
                return Set::EMPTY;
            }
        }
        options
    }

    /// Whether all these items together have so much in a dimension. Their number mostly decides.
    #[inline]
    fn add_up_to(&self, items: Set<W>, dimension: usize, amount: u64) -> bool {
        let scale = &self.scales[dimension];
        let (adding, mut sum) = (items & scale.adding, 0);
        let count = adding.len() as u64;
        count.saturating_mul(scale.least_added) >= amount
            || count.saturating_mul(scale.largest()) >= amount
                && adding.iter().any(|item| {
                    sum += self.items.amounts(item)[dimension];
                    sum >= amount
                })
    }
}

impl<const W: usize> Scale<W> {
    fn new(items: &Items, dimension: usize) -> Self {
        let amount = |item| items.amounts(item)[dimension];
        let size = |item| items.amounts(item)[0];
        let mut amounts: Vec<u64> = (0..items.len()).map(amount).collect();
        amounts.sort_unstable();
        amounts.dedup();
        let at_least =
            |least: u64| (0..items.len()).filter(|&item| amount(item) >= least).collect();
        let each = Span {
            least: (0..items.len()).map(|item| amount(item) / size(item)).min().unwrap_or(0),
            most: (0..items.len()).map(|item| amount(item).div_ceil(size(item))).max().unwrap_or(0),
        };
        let from = amounts.iter().map(|&least| at_least(least)).chain([Set::EMPTY]).collect();
        let least_added = amounts.iter().copied().find(|&amount| amount > 0).unwrap_or(0);
        Self { amounts, from, each, adding: at_least(1), least_added }
    }

    fn largest(&self) -> u64 {
        self.amounts[self.amounts.len() - 1]
    }

    fn at_least(&self, least: u64) -> Set<W> {
        self.from[self.amounts.partition_point(|&amount| amount < least)]
    }
}
