//! Together and apart rules, as a graph of clusters.
//!
//! A cluster is a largest set of ruled elements that must share a block; an element that
//! is only kept apart is a cluster of one. Two clusters are rivals if they must not share one.
//!
//! A block fails by as many pairs of rivals as it holds. All that matters later of an open block is
//! which clusters it bars.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::Constraint;
use crate::enumerate::Bounds;
use crate::support::bits;
use crate::support::error::{Error, Reason, Result, several};
use crate::support::limits::{self, check_members};
use crate::support::lists::Lists;

#[derive(Debug, Default)]
pub struct Rules {
    /// In seating order, which seeded samples depend on.
    pub clusters: Vec<Cluster>,
    /// By element, up to the last ruled one.
    roles: Vec<Role>,
    /// A pair that is both together and apart.
    contradiction: Option<[usize; 2]>,
    /// The length and the first element of each apart rule that is longer than those before it.
    longest_apart: Vec<(usize, usize)>,
    /// For each element, its first category under `within`, from 1. Empty if there is no such rule.
    pub sections: Vec<usize>,
}

#[derive(Debug)]
pub struct Cluster {
    /// Ascending.
    pub members: Vec<usize>,
    /// A set of clusters.
    pub rivals: Vec<u32>,
}

/// What the rules make of an element.
#[derive(Clone, Copy, Debug)]
pub enum Role {
    Free,
    /// The first member of this cluster, who chooses the block for all.
    Leader(usize),
    /// A later member of this cluster.
    Follower(usize),
}

impl Rules {
    /// Each entry of `within` is a list of categories, and members of different ones are rivals.
    pub fn new(
        n: usize,
        together: &[Vec<usize>],
        apart: &Lists,
        within: &[Vec<Vec<usize>>],
    ) -> Result<Self> {
        let mut is_ruled = Vec::new();
        let mut mark = |members: &[usize]| {
            is_ruled.resize(n, false);
            members.iter().for_each(|&element| is_ruled[element] = true);
        };
        for rule in together.iter().map(Vec::as_slice).chain(apart.iter()) {
            check_members("a rule", n, rule)?;
            if rule.len() > 1 {
                mark(rule);
            }
        }
        within
            .iter()
            .filter(|categories| categories.len() > 1)
            .flatten()
            .for_each(|category| mark(category));
        let ruled = Vec::from_iter((0..is_ruled.len()).filter(|&element| is_ruled[element]));
        if ruled.len() > limits::RULED_ELEMENTS {
            let (limit, named) = (limits::RULED_ELEMENTS, ruled.len());
            let text = format!("rules have a limit of {limit} elements, and these name {named}");
            return Err(Error::limit(text));
        }
        let by_leader = Self::of_clusters(clusters(&ruled, together)).with_rivals(apart, within);
        let order = by_leader.seating_order().into_iter();
        let clusters = order.map(|cluster| by_leader.clusters[cluster].members.clone());
        let mut rules = Self::of_clusters(clusters.collect()).with_rivals(apart, within);
        for rule in apart.iter() {
            if rule.len() > rules.longest_apart.last().map_or(0, |&(length, _)| length) {
                rules.longest_apart.push((rule.len(), rule[0]));
            }
        }
        if let Some(categories) = within.first() {
            rules.sections = vec![0; n];
            for (section, category) in (1..).zip(categories) {
                category.iter().for_each(|&element| rules.sections[element] = section);
            }
        }
        Ok(rules)
    }

    /// For any number of elements. Its clusters have no sets of rivals, and are in no seating order.
    pub fn only_together(n: usize, together: &[Vec<usize>]) -> Result<Self> {
        together.iter().try_for_each(|rule| check_members("a rule", n, rule))?;
        let mut ruled =
            Vec::from_iter(together.iter().filter(|rule| rule.len() > 1).flatten().copied());
        ruled.sort_unstable();
        ruled.dedup();
        Ok(Self::of_clusters(clusters(&ruled, together)))
    }

    /// With one more together rule.
    pub fn joined(&self, n: usize, pair: [usize; 2]) -> Result<Self> {
        let clusters = self.clusters.iter().map(|cluster| cluster.members.clone());
        let mut apart = Lists::default();
        for (place, cluster) in self.clusters.iter().enumerate() {
            for rival in bits::iter(&cluster.rivals).take_while(|&rival| rival < place) {
                apart.push(&[self.clusters[rival].members[0], cluster.members[0]]);
            }
        }
        Self::new(n, &Vec::from_iter(clusters.chain([pair.to_vec()])), &apart, &[])
    }

    fn of_clusters(clusters: Vec<Vec<usize>>) -> Self {
        let last_ruled = clusters.iter().flatten().max();
        let mut roles = vec![Role::Free; last_ruled.map_or(0, |last| last + 1)];
        for (cluster, members) in clusters.iter().enumerate() {
            members.iter().for_each(|&member| roles[member] = Role::Follower(cluster));
            roles[members[0]] = Role::Leader(cluster);
        }
        let clusters = clusters.into_iter().map(|members| Cluster { members, rivals: Vec::new() });
        Self { clusters: clusters.collect(), roles, ..Self::default() }
    }

    fn with_rivals(mut self, apart: &Lists, within: &[Vec<Vec<usize>>]) -> Self {
        let none = bits::empty(self.clusters.len());
        self.clusters.iter_mut().for_each(|cluster| cluster.rivals.clone_from(&none));
        for rule in apart.iter() {
            for (i, &a) in rule.iter().enumerate() {
                rule[..i].iter().for_each(|&b| self.keep_apart(b, a));
            }
        }
        for categories in within {
            for (i, category) in categories.iter().enumerate() {
                for &b in categories[..i].iter().flatten() {
                    category.iter().for_each(|&a| self.keep_apart(b, a));
                }
            }
        }
        self
    }

    fn keep_apart(&mut self, a: usize, b: usize) {
        match (self.cluster_of(a), self.cluster_of(b)) {
            (Some(g), Some(h)) if g != h => {
                bits::insert(&mut self.clusters[g].rivals, h);
                bits::insert(&mut self.clusters[h].rivals, g);
            }
            _ => self.contradiction = self.contradiction.or(Some([a, b])),
        }
    }

    /// An order that finishes one neighbourhood of the graph before it starts the next,
    /// so that few rules are half applied at a time and a memo has few states.
    fn seating_order(&self) -> Vec<usize> {
        let count = self.clusters.len();
        let degrees: Vec<_> = self.clusters.iter().map(|g| bits::iter(&g.rivals).count()).collect();
        // For each cluster: how many of its rivals are in the order, and the place of the latest.
        let mut pull = vec![(0, 0); count];
        let mut left: Vec<usize> = (0..count).collect();
        let mut order = Vec::new();
        while let Some(&next) = left.iter().max_by_key(|&&g| (pull[g], Reverse((degrees[g], g)))) {
            left.retain(|&cluster| cluster != next);
            order.push(next);
            for rival in bits::iter(&self.clusters[next].rivals) {
                pull[rival] = (pull[rival].0 + 1, order.len());
            }
        }
        order
    }

    pub fn role(&self, element: usize) -> Role {
        *self.roles.get(element).unwrap_or(&Role::Free)
    }

    pub fn are_rivals(&self, a: usize, b: usize) -> bool {
        let clusters = self.cluster_of(a).zip(self.cluster_of(b));
        clusters.is_some_and(|(a, b)| bits::contains(&self.clusters[a].rivals, b))
    }

    pub fn has_rivals(&self, element: usize) -> bool {
        let rivals = self.cluster_of(element).map(|cluster| &self.clusters[cluster].rivals);
        rivals.is_some_and(|rivals| bits::iter(rivals).next().is_some())
    }

    fn cluster_of(&self, element: usize) -> Option<usize> {
        match self.role(element) {
            Role::Free => None,
            Role::Leader(cluster) | Role::Follower(cluster) => Some(cluster),
        }
    }

    /// Adds a block to `apart`, less any member whose cluster has come up before.
    pub fn add_one_of_each_cluster(&self, block: &[usize], apart: &mut Lists) {
        let mut kept = SmallVec::<[usize; 8]>::new();
        let mut clusters = FxHashSet::default();
        for &member in block {
            if self.cluster_of(member).is_none_or(|cluster| clusters.insert(cluster)) {
                kept.push(member);
            }
        }
        apart.push(&kept);
    }
}

/// The `ruled` elements, which ascend, in clusters and by their first members.
fn clusters(ruled: &[usize], together: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let place = |element: usize| ruled.partition_point(|&other| other < element);
    let mut joined = UnionFind::new(ruled.len());
    for pair in together.iter().flat_map(|rule| rule.windows(2)) {
        joined.union(place(pair[0]), place(pair[1]));
    }
    let mut clusters = BTreeMap::<usize, Vec<usize>>::new();
    for (&element, root) in ruled.iter().zip(joined.into_labeling()) {
        clusters.entry(root).or_default().push(element);
    }
    let mut clusters = Vec::from_iter(clusters.into_values());
    clusters.sort_unstable();
    clusters
}

pub fn together_and_apart(pair: [usize; 2]) -> Reason {
    Reason::about(&pair, "@ and @ must be both together and apart")
}

/// For an apart rule of this size, and its `first` element.
pub fn too_many_apart(size: usize, first: usize, bounds: &Bounds) -> Reason {
    let blocks = several(bounds.most, "block");
    Reason::about(
        &[first],
        format!("{size} elements, @ among them, must be apart in at most {blocks}"),
    )
}

impl Constraint for Rules {
    fn is_empty(&self) -> bool {
        self.clusters.is_empty()
    }

    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        if let Some(pair) = self.contradiction {
            return Some(together_and_apart(pair));
        }
        if let Some(cluster) =
            self.clusters.iter().find(|cluster| cluster.members.len() > bounds.hi)
        {
            let (size, hi) = (cluster.members.len(), bounds.hi);
            let text = format!("{size} elements, @ among them, must share a block of at most {hi}");
            return Some(Reason::about(&cluster.members[..1], text));
        }
        let &(size, first) = self.longest_apart.iter().find(|(size, _)| *size > bounds.most)?;
        Some(too_many_apart(size, first, bounds))
    }

    fn hold_in(&self, labels: &[u32], _: usize) -> bool {
        self.clusters.iter().all(|cluster| {
            let label = labels[cluster.members[0]];
            let label_of = |rival: usize| labels[self.clusters[rival].members[0]];
            cluster.members.iter().all(|&member| labels[member] == label)
                && bits::iter(&cluster.rivals).all(|rival| label_of(rival) != label)
        })
    }

    /// Rivals are a matter of pairs, which [`Items`](crate::problem::Items) compares itself.
    fn mark_item(&self, members: &[usize], marks: &mut Vec<u64>) {
        marks.push(members.len() as u64);
    }

    fn mark_group(&self, _: usize, _: &mut Vec<u64>) {}
}
