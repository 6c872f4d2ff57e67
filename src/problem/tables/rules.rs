//! Together, apart and within rules, as a graph of clusters.
//!
//! Here an element that is only kept apart is a cluster of one. Two clusters are *rivals* if they must
//! not share a block. All that matters later of an open block is which clusters it bars.

use std::cmp::Reverse;

use crate::problem::{Categories, Constraint, Constraints, Test};
use crate::support::bits;

#[derive(Debug, Default)]
pub struct Rules {
    /// In seating order, which seeded samples depend on.
    pub clusters: Vec<Cluster>,
    /// By element, up to the last ruled one.
    roles: Vec<Role>,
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

/// The elements that some rule names, ascending.
pub fn ruled_elements(n: usize, constraints: &Constraints) -> Vec<usize> {
    let (clusters, categories) = (&constraints.clusters, &constraints.categories);
    let is_rule = |&category: &usize| !matches!(categories.tests[category], Test::Quota(_));
    let is_ruled = |&element: &usize| {
        !clusters.around(element).is_empty()
            || categories.of_elements.get(element).iter().any(is_rule)
    };
    if clusters.is_empty() && categories.is_empty() {
        return Vec::new();
    }
    (0..n).filter(is_ruled).collect()
}

impl Rules {
    /// Takes the clusters in order of their first members.
    pub fn new(clusters: Vec<Vec<usize>>, categories: &Categories) -> Self {
        let unordered = Self::in_order(clusters, categories);
        let order = unordered.seating_order().into_iter();
        Self::in_order(order.map(|at| unordered.clusters[at].members.clone()).collect(), categories)
    }

    fn in_order(clusters: Vec<Vec<usize>>, categories: &Categories) -> Self {
        let last_ruled = clusters.iter().flatten().max();
        let mut roles = vec![Role::Free; last_ruled.map_or(0, |last| last + 1)];
        for (cluster, members) in clusters.iter().enumerate() {
            members.iter().for_each(|&member| roles[member] = Role::Follower(cluster));
            roles[members[0]] = Role::Leader(cluster);
        }
        let none = bits::empty(clusters.len());
        let clusters =
            clusters.into_iter().map(|members| Cluster { members, rivals: none.clone() });
        let mut rules = Self { clusters: clusters.collect(), roles };
        for (category, (members, test)) in categories.iter().enumerate() {
            for (place, &one) in members.iter().enumerate() {
                match test {
                    Test::Apart => rules.keep_apart(one, &members[..place]),
                    Test::Section(end) => (category + 1..end)
                        .for_each(|later| rules.keep_apart(one, categories.members.get(later))),
                    Test::Quota(_) | Test::Sections => {}
                }
            }
        }
        rules
    }

    /// Two who must also be together have already given their family its conflict.
    fn keep_apart(&mut self, one: usize, others: &[usize]) {
        for &other in others {
            if let (Some(a), Some(b)) = (self.cluster_of(one), self.cluster_of(other))
                && a != b
            {
                bits::insert(&mut self.clusters[a].rivals, b);
                bits::insert(&mut self.clusters[b].rivals, a);
            }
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

    fn cluster_of(&self, element: usize) -> Option<usize> {
        match self.role(element) {
            Role::Free => None,
            Role::Leader(cluster) | Role::Follower(cluster) => Some(cluster),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.clusters.is_empty()
    }
}
