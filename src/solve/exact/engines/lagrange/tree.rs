//! The branching. It looks first for a partition that meets the bound, as few choices survive so
//! high a demand, and lowers the bound if there is none (Posta, Ferland and Michelon, 2012).

use super::blocks::BlockSearch;
use super::node::{PARTS, Subproblem};
use crate::enumerate::Partition;
use crate::problem::{Constraint, Constraints, Family};
use crate::support::run::{NotDone, Work};

/// The root's prices move in runs of so many moves, and drop poor choices after each. They are
/// settled once a run lowers the bound by less than so many parts.
const ROOT_MOVES: usize = 150;
const LEAST_FALL: i64 = PARTS / 20;
/// The moves at any other node, which starts from its parent's prices.
const NODE_MOVES: usize = 80;

pub struct BranchAndBound {
    family: Family,
    search: BlockSearch,
    /// It has every partition that is better than the known one.
    root: Subproblem,
    /// The root's bound after its last run, in parts.
    root_bound: i64,
    is_root_settled: bool,
    /// No partition scores more, unless the known one does.
    bound: i64,
    /// The first asks for a score near the bound. That may be hard to rule out, so it takes turns
    /// with the second, which asks only for a better score than the known one.
    trees: [Tree; 2],
    turns: usize,
    /// How far below the bound the first tree will next ask. It doubles with each that fails.
    allowance: i64,
}

/// A depth-first search for partitions with some `least` score.
#[derive(Default)]
struct Tree {
    least: i64,
    nodes: Vec<Subproblem>,
}

impl BranchAndBound {
    pub fn new(family: &Family, work: &mut Work) -> Result<Self, NotDone> {
        let Constraints { clusters: _, categories: _, measures: _, pins: _, graph, listed } =
            &*family.constraints;
        let terms = family.terms().expect("there is an aim");
        if terms.in_groups.is_empty() || !graph.is_empty() || !listed.is_empty() {
            return Err(NotDone::Inapplicable);
        }
        work.pay_ahead(20 * (family.elements() * family.sizes.bounds.most) as u64)?;
        Ok(Self {
            family: family.clone(),
            search: BlockSearch::new(family),
            root: Subproblem::root(family),
            root_bound: i64::MAX,
            is_root_settled: false,
            bound: terms.ceiling().whole,
            trees: Default::default(),
            turns: 0,
            allowance: 0,
        })
    }

    /// No partition scores more than both this and the known one.
    pub fn bound(&self) -> i64 {
        self.bound
    }

    /// Goes on until it has a partition that beats the `known` score, or proves that none does.
    pub fn improve(&mut self, known: i64, work: &mut Work) -> Result<Option<Partition>, NotDone> {
        while self.bound > known {
            work.spend(1)?;
            if !self.is_root_settled {
                self.move_root(known, work)?;
            } else if let Some(better) = self.visit_node(known, work)? {
                return Ok(Some(better));
            }
        }
        Ok(None)
    }

    fn move_root(&mut self, known: i64, work: &mut Work) -> Result<(), NotDone> {
        self.root.move_prices(None, &mut self.search, work)?;
        self.bound = self.bound.min(self.root.bound.div_euclid(PARTS));
        if self.root.moves == ROOT_MOVES {
            self.is_root_settled = self.root.bound > self.root_bound.saturating_sub(LEAST_FALL);
            self.root_bound = self.root.bound;
            if !self.root.drop_poor_choices((known + 1) * PARTS, &mut self.search, work)? {
                self.bound = known;
            }
        }
        Ok(())
    }

    fn visit_node(&mut self, known: i64, work: &mut Work) -> Result<Option<Partition>, NotDone> {
        let demands = [(self.bound - self.allowance).max(known + 1), known + 1];
        let turn = if demands[0] > known + 1 { self.turns % 2 } else { 0 };
        self.turns += 1;
        let tree = &mut self.trees[turn];
        let is_root = tree.nodes.is_empty();
        if is_root {
            *tree = Tree { least: demands[turn], nodes: vec![self.root.clone()] };
        }
        tree.least = tree.least.max(known + 1);
        let (least, node) = (tree.least, tree.nodes.pop().expect("it has just been given one"));
        // A tree that has lost a node proves nothing, so it would have to start again.
        let (children, rounded) = self
            .expand(node, least, is_root, work)
            .inspect_err(|_| self.trees[turn].nodes.clear())?;
        let nodes = &mut self.trees[turn].nodes;
        nodes.extend(children);
        if nodes.len() * self.root.choices() * Subproblem::BYTES_A_CHOICE
            > self.family.settings.budget.bytes / 2
        {
            return Err(NotDone::OutOfMemory);
        }
        let terms = self.family.terms().expect("there is an aim");
        let scored = rounded.map(|partition| (terms.total(&partition).whole, partition));
        if nodes.is_empty() {
            let best = scored.as_ref().map_or(known, |(score, _)| *score);
            self.bound = self.bound.min(best.max(least - 1));
            self.allowance = 2 * self.allowance + 1;
        }
        Ok(scored.filter(|(score, _)| *score > known).map(|(_, partition)| partition))
    }

    /// The node's children, with the likelier last, and a partition if its shares round to one. Each
    /// other partition of the node that has the `least` score is in a child.
    fn expand(
        &mut self,
        mut node: Subproblem,
        least: i64,
        is_root: bool,
        work: &mut Work,
    ) -> Result<(Vec<Subproblem>, Option<Partition>), NotDone> {
        let least = least * PARTS;
        // The root has good prices already, and many choices that would only slow them down.
        while !is_root && node.moves < NODE_MOVES && node.bound >= least {
            node.move_prices(Some(least - PARTS / 2), &mut self.search, work)?;
        }
        if !node.drop_poor_choices(least, &mut self.search, work)? {
            return Ok((Vec::new(), None));
        }
        work.charge(200 * self.family.elements() as u64);
        let rounded = self.family.partition_of_items(&node.likeliest_groups());
        let children = node.branch().into_iter().flat_map(|branch| {
            [false, true]
                .into_iter()
                .filter_map(|is_in| node.with(branch, is_in))
                .collect::<Vec<_>>()
        });
        Ok((children.collect(), self.family.admits(&rounded).then_some(rounded)))
    }
}
