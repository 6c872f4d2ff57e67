//! The set as the tests of one block see it.
//!
//! An *item* is a cluster of elements that must be together, or any other single element. Items
//! that no test or aim can tell apart are of one *profile*.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::problem::{Constraint, Constraints, Role, Terms};
use crate::support::bits;
use crate::support::random::Random;

/// Items are numbered profile by profile, and within a profile by their first elements.
#[derive(Debug)]
pub struct Items {
    pub members: Vec<Vec<usize>>,
    /// By element.
    pub item_of: Vec<usize>,
    /// An item's size, and then its amount of each measure, are its *dimensions*.
    pub dimensions: usize,
    amounts: Vec<u64>,
    /// For each item, the set of those that it must be apart from.
    rivals: Vec<Vec<u32>>,
    /// For each item, the others that it has an edge to. Empty if blocks need not be connected.
    pub neighbours: Vec<Vec<usize>>,
    /// For each item, the items of its profile.
    pub profile: Vec<Range<usize>>,
}

impl Items {
    pub fn new(n: usize, constraints: &Constraints, aim: Option<&Terms>) -> Self {
        let rules = &constraints.rules;
        let unsorted = Self::each_alone(n, constraints);
        let mut profiles =
            unsorted.profiles(constraints, &aim.map(Terms::twins).unwrap_or_default());
        // Blocks are made around the first item left. That finishes one section before it starts
        // the next, and places pinned, large and heavy items while there is still a choice of
        // partners.
        profiles.sort_by_key(|profile| {
            let section =
                rules.sections.get(unsorted.members[profile[0]][0]).filter(|&&section| section > 0);
            (
                constraints.pins.choices(unsorted.members[profile[0]][0]),
                Reverse(section),
                Reverse(unsorted.amounts(profile[0]).iter().rev().collect::<Vec<_>>()),
                profile[0],
            )
        });
        let sorted = profiles.iter().flatten().map(|&item| unsorted.members[item].clone());
        let mut items = Self::of_members(n, constraints, sorted.collect()).with_rivals(constraints);
        for profile in profiles {
            let start = items.profile.len();
            items.profile.resize(start + profile.len(), start..start + profile.len());
        }
        items
    }

    /// In order of their first elements, and with no two of one profile.
    pub fn each_alone(n: usize, constraints: &Constraints) -> Self {
        let items =
            Self::of_members(n, constraints, members(n, constraints)).with_rivals(constraints);
        Self { profile: (0..items.len()).map(|item| item..item + 1).collect(), ..items }
    }

    /// Without rivals and profiles. Items that are alike have numbers that are close, so a search finds
    /// among those the ones that can swap places without much harm.
    pub fn of_large_set(n: usize, constraints: &Constraints, aim: Option<&Terms>) -> Self {
        let Constraints { rules: _, measures, pins, graph: _, listed: _, categories } = constraints;
        let mut all = members(n, constraints);
        let mut order = Vec::from_iter(0..all.len());
        match (aim.and_then(|terms| terms.squares.as_ref()), measures.0.first()) {
            (Some(squares), _) => {
                order = squares.points(&all).in_even_parts(8, &mut Random::new(0, 0)).0
            }
            (_, Some(measure)) => order.sort_by_cached_key(|&item| measure.amount_of(&all[item])),
            _ => {}
        }
        if !pins.is_empty() || !categories.is_empty() {
            order.sort_by_cached_key(|&item| {
                (pins.set_of(all[item][0]), categories.of_elements.get(all[item][0]))
            });
        }
        Self::of_members(
            n,
            constraints,
            order.iter().map(|&item| std::mem::take(&mut all[item])).collect(),
        )
    }

    fn of_members(n: usize, constraints: &Constraints, members: Vec<Vec<usize>>) -> Self {
        // A cluster's members all have the same pins. A list tests a block by its elements.
        let Constraints { rules: _, measures, pins: _, graph, listed: _, categories: _ } =
            constraints;
        let mut item_of = vec![0; n];
        let mut amounts = Vec::new();
        for (item, members) in members.iter().enumerate() {
            for &member in members {
                item_of[member] = item;
            }
            amounts.push(members.len() as u64);
            amounts.extend(measures.0.iter().map(|measure| measure.amount_of(members)));
        }
        let mut neighbours = vec![Vec::new(); if graph.is_empty() { 0 } else { members.len() }];
        for (item, list) in neighbours.iter_mut().enumerate() {
            let next = members[item].iter().flat_map(|&member| &graph.neighbours[member]);
            list.extend(next.map(|&other| item_of[other]).filter(|&other| other != item));
        }
        let dimensions = 1 + measures.0.len();
        let (rivals, profile) = Default::default();
        Self { members, item_of, dimensions, amounts, rivals, neighbours, profile }
    }

    fn with_rivals(mut self, constraints: &Constraints) -> Self {
        let clusters = &constraints.rules.clusters;
        self.rivals = vec![bits::empty(self.len()); self.len()];
        for cluster in clusters {
            let own = &mut self.rivals[self.item_of[cluster.members[0]]];
            for rival in bits::iter(&cluster.rivals) {
                bits::insert(own, self.item_of[clusters[rival].members[0]]);
            }
        }
        self
    }

    /// Two items with the same marks are alike if they have the same rivals, or are rivals
    /// themselves and have the same others. No item is alike to some in each of the two ways.
    fn profiles(&self, constraints: &Constraints, twins: &[usize]) -> Vec<Vec<usize>> {
        let mut alike = FxHashMap::<_, Vec<usize>>::default();
        for item in 0..self.len() {
            let of_aim = self.members[item].iter().filter_map(|&member| twins.get(member));
            let mut marks = Vec::from_iter(of_aim.map(|&twin| twin as u64));
            marks.sort_unstable();
            constraints.mark_item(&self.members[item], &mut marks);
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

/// Those of each item, in order of their first.
fn members(n: usize, constraints: &Constraints) -> Vec<Vec<usize>> {
    let rules = &constraints.rules;
    let of_item = |element| match rules.role(element) {
        Role::Free => Some(vec![element]),
        Role::Leader(cluster) => Some(rules.clusters[cluster].members.clone()),
        Role::Follower(_) => None,
    };
    (0..n).filter_map(of_item).collect()
}
