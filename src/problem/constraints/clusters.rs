//! A *cluster* is a largest set of elements that together rules join.
//!
//! Every method places a cluster as one item, so no block ever fails by splitting one.

use petgraph::unionfind::UnionFind;

use super::Constraint;
use crate::enumerate::Bounds;
use crate::support::error::Reason;
use crate::support::lists::Lists;

#[derive(Debug, Default)]
pub struct Clusters {
    /// Each has two elements or more, ascending. They are in order of their first.
    pub members: Lists,
    /// By element, up to the last that is in one.
    of_elements: Vec<Option<u32>>,
}

impl Clusters {
    pub fn new<'a>(together: impl Iterator<Item = &'a [usize]> + Clone) -> Self {
        let count = together.clone().flatten().max().map_or(0, |last| last + 1);
        let mut joined = UnionFind::new(count);
        for pair in together.flat_map(|rule| rule.windows(2)) {
            joined.union(pair[0], pair[1]);
        }
        let roots = joined.into_labeling();
        let by_root = Lists::gathered(count, roots.iter().copied().zip(0..));
        let mut all = Self { members: Lists::default(), of_elements: vec![None; count] };
        for (element, &root) in roots.iter().enumerate() {
            let members = by_root.get(root);
            if members.len() > 1 && members[0] == element {
                let number = Some(all.members.len() as u32);
                members.iter().for_each(|&member| all.of_elements[member] = number);
                all.members.push(members);
            }
        }
        all
    }

    /// The members of an element's cluster, or none if it is in no cluster.
    pub fn around(&self, element: usize) -> &[usize] {
        let cluster = self.of_elements.get(element).copied().flatten();
        cluster.map_or(&[], |cluster| self.members.get(cluster as usize))
    }

    /// The first member of an element's cluster, or else the element itself.
    pub fn leader(&self, element: usize) -> usize {
        *self.around(element).first().unwrap_or(&element)
    }

    /// Those of the `elements` that lead, each with its cluster or alone.
    pub fn as_items(&self, elements: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
        let item = |element: usize| match self.around(element) {
            [] => Some(vec![element]),
            members => (members[0] == element).then(|| members.to_vec()),
        };
        elements.filter_map(item).collect()
    }
}

impl Constraint for Clusters {
    fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        let most = bounds.largest();
        let members = self.members.iter().find(|members| members.len() > most)?;
        let size = members.len();
        let text = format!("{size} elements, @ among them, must share a block of at most {most}");
        Some(Reason::about(&members[..1], text))
    }

    fn hold_in(&self, labels: &[u32], _: usize) -> bool {
        let is_whole = |all: &[usize]| all.iter().all(|&member| labels[member] == labels[all[0]]);
        self.members.iter().all(is_whole)
    }
}
