//! The blocks that a prefix has filled so far, and what they leave open to later elements.

use std::sync::Arc;

use super::closing::Closing;
use super::loads::Loads;
use super::overflow::OverflowTest;
use super::{Bundles, Seating};
use crate::problem::{Constraint, Constraints, Family, Role};

/// The first few elements, each in its block, in Θ(n) space.
#[derive(Clone)]
pub struct Placement {
    labels: Vec<u32>,
    constraints: Arc<Constraints>,
    pub seating: Seating,
    loads: Option<Loads>,
    closing: Option<Closing>,
    /// Under a list, by label: the first member of that block.
    founders: Option<Vec<Option<usize>>>,
    /// Under an aim or a list of blocks, it matters who is in which block.
    keeps_labels: bool,
    /// For a multiset, which has neither rules nor measures.
    multiset: Option<(Bundles, OverflowTest)>,
}

impl Placement {
    pub fn new(family: &Family) -> Self {
        // The seating keeps the rules, the loads the quotas and measures, and the closing the graph. Pins leave nothing to remember,
        // and only bar candidates. A list needs all the labels.
        let Constraints { clusters: _, categories: _, measures: _, pins: _, graph: _, listed } =
            &*family.constraints;
        Self {
            labels: Vec::new(),
            constraints: Arc::clone(&family.constraints),
            seating: Seating::new(family),
            loads: (!family.measures().is_empty()).then(|| Loads::new(family)),
            closing: Closing::new(family),
            founders: listed.list().map(|_| vec![None; family.max_blocks()]),
            keeps_labels: family.kind.best().is_some() || !listed.is_empty(),
            multiset: family
                .kind
                .copies()
                .cloned()
                .map(|copies| (Bundles::new(copies), OverflowTest::new(family))),
        }
    }

    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    pub fn labels_and_seating(&mut self) -> (&[u32], &mut Seating) {
        (&self.labels, &mut self.seating)
    }

    pub fn bundles(&self) -> Option<&Bundles> {
        self.multiset.as_ref().map(|(bundles, _)| bundles)
    }

    /// The quick tests. They are exact if only sizes and the number of blocks are restricted.
    pub fn may_complete(&mut self) -> bool {
        let sizes = &self.seating.sizes;
        sizes.can_complete()
            && !self.closing.as_ref().is_some_and(Closing::is_broken)
            && match &mut self.multiset {
                Some((bundles, overflow)) => {
                    bundles.run().is_none_or(|run| overflow.passes(sizes, run))
                }
                None => self.loads.as_ref().is_none_or(|loads| loads.may_complete(sizes)),
            }
    }

    fn len(&self) -> usize {
        self.labels.len()
    }

    /// The first label from `from` on that is worth trying for the next element.
    pub fn candidate(&self, from: usize) -> Option<usize> {
        let mut block = self.unpinned_candidate(from)?;
        while !self.constraints.pins.allow(self.len(), block) || !self.may_be_listed(block) {
            block = self.unpinned_candidate(block + 1)?;
        }
        Some(block)
    }

    /// A long list mostly gives an element few partners, and this spares a search for each other block.
    fn may_be_listed(&self, block: usize) -> bool {
        let founder = self.founders.as_ref().and_then(|founders| *founders.get(block)?);
        let values = &self.constraints.listed.0;
        founder.is_none_or(|founder| values.iter().all(|all| all.may_meet(founder, self.len())))
    }

    fn unpinned_candidate(&self, from: usize) -> Option<usize> {
        if let Some(bundles) = self.bundles() {
            return bundles.candidate(&self.seating.sizes, from);
        }
        match self.next_role() {
            Role::Free => self.seating.sizes.candidate(from),
            Role::Leader(cluster) => self.seating.candidate(cluster, from),
            Role::Follower(cluster) => self.seating.seat_of(cluster).filter(|&block| block >= from),
        }
    }

    /// Gives the next element a label that [`Self::candidate`] offered.
    pub fn place(&mut self, block: usize) {
        match self.next_role() {
            Role::Free => self.seating.sizes.add(block),
            Role::Leader(cluster) => self.seating.seat(cluster, block),
            Role::Follower(_) => {}
        }
        self.change_loads(block, Loads::add);
        if let Some((bundles, _)) = &mut self.multiset {
            bundles.add(block);
        }
        if let Some(closing) = &mut self.closing {
            closing.add(self.labels.len(), block, &mut self.seating.sizes);
        }
        if let Some(founder) = self.founders.as_mut().and_then(|all| all.get_mut(block)) {
            founder.get_or_insert(self.labels.len());
        }
        self.labels.push(block as u32);
    }

    /// Takes back the last label.
    pub fn undo(&mut self) {
        let block = self.labels.pop().expect("only a placement is undone") as usize;
        if let Some(founder) = self.founders.as_mut().and_then(|all| all.get_mut(block)) {
            founder.take_if(|founder| *founder == self.labels.len());
        }
        if let Some(closing) = &mut self.closing {
            closing.remove(self.labels.len(), &mut self.seating.sizes);
        }
        self.change_loads(block, Loads::remove);
        if let Some((bundles, _)) = &mut self.multiset {
            bundles.remove(block);
        }
        match self.next_role() {
            Role::Free => self.seating.sizes.remove(block),
            Role::Leader(cluster) => self.seating.unseat(cluster),
            Role::Follower(_) => {}
        }
    }

    /// For each element that takes its place when the next one does.
    fn change_loads(&mut self, block: usize, change: fn(&mut Loads, usize, usize)) {
        let Some(loads) = &mut self.loads else {
            return;
        };
        match self.seating.rules.role(self.labels.len()) {
            Role::Free => change(loads, self.labels.len(), block),
            Role::Leader(cluster) => {
                for &member in &self.seating.rules.clusters[cluster].members {
                    change(loads, member, block);
                }
            }
            Role::Follower(_) => {}
        }
    }

    fn next_role(&self) -> Role {
        self.seating.rules.role(self.len())
    }

    /// Writes a state that two prefixes share only if they have the same tails.
    pub fn state(&self, state: &mut Vec<u32>) {
        if let Some(bundles) = self.bundles() {
            return bundles.state(&self.seating.sizes, state);
        }
        self.seating.state(state);
        for (cluster, seated) in self.seating.rules.clusters.iter().enumerate() {
            if seated.members.last() >= Some(&self.len()) {
                state.extend(self.seating.seat_of(cluster).map(|block| block as u32));
            }
        }
        if let Some(loads) = &self.loads {
            loads.state(&self.seating.sizes, state);
        }
        if let Some(closing) = &self.closing {
            closing.state(self.len(), state);
        }
        if self.keeps_labels {
            state.extend(&self.labels);
        }
        state.push(self.len() as u32);
    }
}
