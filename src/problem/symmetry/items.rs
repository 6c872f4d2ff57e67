//! The set as the tests of one block see it.
//!
//! An *item* is a cluster of elements that must be together, or any other single element. Items
//! that no test or aim can tell apart are of one *profile*.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::problem::{Constraint, Constraints, Measure, Tables, Terms};
use crate::support::bits;
use crate::support::random::Random;

/// Items are numbered profile by profile, and within a profile by their first elements.
#[derive(Debug)]
pub struct Items {
    pub members: Vec<Vec<usize>>,
    /// By element.
    pub item_of: Vec<usize>,
    /// An item's size, and then its amount of each measure, are its *dimensions*.
    pub measures: Arc<[Measure]>,
    pub dimensions: usize,
    amounts: Vec<u64>,
    /// If set, the measures and the rivals say all that the categories do. Otherwise there are no
    /// rivals, and no measures for quotas.
    pub has_tables: bool,
    /// For each item, the set of those that it must be apart from.
    rivals: Vec<Vec<u32>>,
    /// For each item, the others that it has an edge to. Empty if blocks need not be connected.
    pub neighbours: Vec<Vec<usize>>,
    /// For each item, the items of its profile.
    pub profile: Vec<Range<usize>>,
}

impl Items {
    /// With tables, in the order in which the exact methods do best to place them.
    pub fn by_profile(
        n: usize,
        constraints: &Constraints,
        tables: &Tables,
        aims: &[&Terms],
    ) -> Self {
        let unsorted = Self::each_alone(n, constraints, tables);
        let mut profiles =
            unsorted.profiles(constraints, &Vec::from_iter(aims.iter().map(|terms| terms.twins())));
        // Blocks are made around the first item left. That finishes one section before it starts
        // the next, and places pinned, large and heavy items while there is still a choice of
        // partners.
        profiles.sort_by_key(|profile| {
            let first = unsorted.members[profile[0]][0];
            (
                constraints.pins.choices(first),
                Reverse(constraints.categories.section_of(first)),
                Reverse(unsorted.amounts(profile[0]).iter().rev().collect::<Vec<_>>()),
                profile[0],
            )
        });
        let sorted = profiles.iter().flatten().map(|&item| unsorted.members[item].clone());
        Self::tabled(n, constraints, tables, sorted.collect())
            .with_profiles(profiles.iter().map(Vec::len))
    }

    /// With tables, in order of their first elements, and with no two of one profile.
    pub fn each_alone(n: usize, constraints: &Constraints, tables: &Tables) -> Self {
        let items = Self::tabled(n, constraints, tables, constraints.clusters.as_items(0..n));
        let lengths = std::iter::repeat_n(1, items.len());
        items.with_profiles(lengths)
    }

    /// Without tables, for a set of any size. Items that are alike have numbers that are close, so a
    /// search finds among those the ones that can swap places without much harm.
    pub fn by_likeness(n: usize, constraints: &Constraints, aims: &[&Terms]) -> Self {
        let Constraints { clusters, categories, measures, pins, graph, listed } = constraints;
        let mut all = clusters.as_items(0..n);
        let mut order = Vec::from_iter(0..all.len());
        if let Some(squares) = aims.iter().find_map(|terms| terms.squares.as_ref()) {
            order = squares.points(&all).in_even_parts(8, &mut Random::new(0, 0)).0;
        } else if let Some(measure) = measures.0.first() {
            order.sort_by_cached_key(|&item| measure.amount_of(&all[item]));
        }
        let kind = |element: usize| (pins.set_of(element), categories.of_elements.get(element));
        if !pins.is_empty() || !categories.is_empty() {
            order.sort_by_cached_key(|&item| kind(all[item][0]));
        }
        let sorted = order.iter().map(|&item| std::mem::take(&mut all[item])).collect();
        let items = Self::untabled(n, constraints, measures.0.clone().into(), sorted);
        let may_be_alike = aims.is_empty() && graph.is_empty() && listed.is_empty();
        let are_alike =
            |&a: &usize, &b: &usize| match (&items.members[a][..], &items.members[b][..]) {
                ([one], [other]) if may_be_alike => {
                    kind(*one) == kind(*other) && items.amounts(a) == items.amounts(b)
                }
                _ => false,
            };
        let numbers = Vec::from_iter(0..items.len());
        let lengths = Vec::from_iter(numbers.chunk_by(are_alike).map(<[_]>::len));
        items.with_profiles(lengths.into_iter())
    }

    fn untabled(
        n: usize,
        constraints: &Constraints,
        measures: Arc<[Measure]>,
        members: Vec<Vec<usize>>,
    ) -> Self {
        // A cluster's members all have the same pins. A list tests a block by its elements.
        let Constraints { clusters: _, categories: _, measures: _, pins: _, graph, listed: _ } =
            constraints;
        let mut item_of = vec![0; n];
        let mut amounts = Vec::new();
        for (item, members) in members.iter().enumerate() {
            for &member in members {
                item_of[member] = item;
            }
            amounts.push(members.len() as u64);
            amounts.extend(measures.iter().map(|measure| measure.amount_of(members)));
        }
        let mut neighbours = vec![Vec::new(); if graph.is_empty() { 0 } else { members.len() }];
        for (item, list) in neighbours.iter_mut().enumerate() {
            let next = members[item].iter().flat_map(|&member| &graph.neighbours[member]);
            list.extend(next.map(|&other| item_of[other]).filter(|&other| other != item));
        }
        let dimensions = 1 + measures.len();
        let (has_tables, rivals, profile) = Default::default();
        Self {
            members,
            item_of,
            measures,
            dimensions,
            amounts,
            has_tables,
            rivals,
            neighbours,
            profile,
        }
    }

    fn tabled(
        n: usize,
        constraints: &Constraints,
        tables: &Tables,
        members: Vec<Vec<usize>>,
    ) -> Self {
        let items = Self::untabled(n, constraints, Arc::clone(&tables.measures), members);
        let clusters = &tables.rules.clusters;
        let mut rivals = vec![bits::empty(items.len()); items.len()];
        for cluster in clusters {
            let own = &mut rivals[items.item_of[cluster.members[0]]];
            for rival in bits::iter(&cluster.rivals) {
                bits::insert(own, items.item_of[clusters[rival].members[0]]);
            }
        }
        Self { has_tables: true, rivals, ..items }
    }

    /// Takes the number of items in each.
    fn with_profiles(mut self, lengths: impl Iterator<Item = usize>) -> Self {
        for length in lengths {
            let start = self.profile.len();
            self.profile.resize(start + length, start..start + length);
        }
        self
    }

    /// Two items with the same marks are alike if they have the same rivals, or are rivals
    /// themselves and have the same others. No item is alike to some in each of the two ways.
    fn profiles(&self, constraints: &Constraints, twins: &[Vec<usize>]) -> Vec<Vec<usize>> {
        let Constraints { clusters: _, categories: _, measures: _, pins, graph, listed } =
            constraints;
        let are_all_different = !graph.is_empty() || !listed.is_empty();
        let mut alike = FxHashMap::<_, Vec<usize>>::default();
        for item in (0..self.len()).filter(|_| !are_all_different) {
            let members = &self.members[item];
            let mut of_aim = Vec::from_iter(
                members.iter().map(|&one| Vec::from_iter(twins.iter().map(|twins| twins[one]))),
            );
            of_aim.retain(|twins| !twins.is_empty());
            of_aim.sort_unstable();
            let marks = (of_aim, self.amounts(item), pins.set_of(members[0]));
            let mut with_itself = self.rivals[item].clone();
            bits::insert(&mut with_itself, item);
            for rivals in [self.rivals[item].clone(), with_itself] {
                alike.entry((marks.clone(), rivals)).or_default().push(item);
            }
        }
        let mut profiles: Vec<Vec<usize>> =
            alike.into_values().filter(|profile| profile.len() > 1).collect();
        let mut has_profile = vec![false; self.len()];
        for &item in profiles.iter().flatten() {
            has_profile[item] = true;
        }
        profiles.extend((0..self.len()).filter(|&item| !has_profile[item]).map(|item| vec![item]));
        profiles
    }

    pub fn len(&self) -> usize {
        self.members.len()
    }

    /// By dimension.
    #[inline]
    pub fn amounts(&self, item: usize) -> &[u64] {
        &self.amounts[item * self.dimensions..][..self.dimensions]
    }

    /// The elements of some items.
    pub fn elements_of(
        &self,
        items: impl Iterator<Item = usize> + Clone,
    ) -> impl Iterator<Item = usize> + Clone {
        items.flat_map(|item| self.members[item].iter().copied())
    }

    pub fn has_clusters(&self) -> bool {
        self.len() < self.item_of.len()
    }

    pub fn has_rivals(&self) -> bool {
        self.rivals.iter().flatten().any(|&word| word != 0)
    }

    pub fn rivals_of(&self, item: usize) -> impl Iterator<Item = usize> + Clone {
        bits::iter(&self.rivals[item])
    }

    pub fn are_rivals(&self, a: usize, b: usize) -> bool {
        bits::contains(&self.rivals[a], b)
    }

    /// The items that a prefix has placed, with their labels.
    pub fn placed(&self, labels: &[u32]) -> impl Iterator<Item = (usize, usize)> {
        let leads =
            |&(element, _): &(usize, &u32)| self.members[self.item_of[element]][0] == element;
        labels
            .iter()
            .enumerate()
            .filter(leads)
            .map(|(element, &label)| (self.item_of[element], label as usize))
    }
}
