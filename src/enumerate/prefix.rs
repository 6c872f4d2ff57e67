//! The labels of the first few elements: the paper's Γ.

use super::pruner::{LazyPruner, Pruner};
use super::states::{Edge, StateGraph, StateId};
use crate::support::run::{NotDone, ProgressCallback, Work};
use crate::support::tuning;

/// The steps that a question costs if the graph answers it, and at least if it does not.
const RECALL_STEPS: u64 = 20;
const TEST_STEPS: u64 = 60;

pub const ALWAYS_DECIDES: &str = "with no limit of steps, some method always finishes";

/// A restricted growth string under construction.
///
/// Its questions are answered from the [`StateGraph`] where that can be done, and otherwise by the
/// [`Pruner`].
#[derive(Clone)]
pub struct Prefix {
    n: usize,
    labels: Vec<u32>,
    /// The state at each length from 0, where that is known.
    path: Vec<Option<StateId>>,
    graph: StateGraph,
    pruner: LazyPruner,
    work: Work,
    key: Vec<u32>,
    steps: u64,
}

impl Prefix {
    /// The empty prefix. With no bytes for its graph, every answer is worked out afresh.
    pub fn new(
        n: usize,
        pruner: Box<dyn Pruner>,
        graph_bytes: usize,
        progress: &ProgressCallback,
    ) -> Self {
        Self {
            n,
            labels: Vec::new(),
            path: vec![None],
            graph: StateGraph::new(graph_bytes),
            pruner: LazyPruner::new(pruner),
            work: Work::new(u64::MAX, progress),
            key: Vec::new(),
            steps: 0,
        }
    }

    #[inline]
    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Elements without a label.
    #[inline]
    pub fn unplaced(&self) -> usize {
        self.n - self.len()
    }

    /// The work spent on [`Self::can_complete`] and on visiting the answers.
    pub fn steps(&self) -> u64 {
        self.steps + self.work.spent()
    }

    /// Lets hard questions take only so many more steps in all. At first there is no limit.
    pub fn limit_steps(&mut self, steps: u64) {
        self.work.renew(steps);
    }

    /// The state, if [`Self::can_complete`] has found it and it is remembered.
    #[inline]
    pub fn state(&self) -> Option<StateId> {
        self.path[self.len()]
    }

    /// Whether some partition of the family starts with these labels.
    #[inline]
    pub fn can_complete(&mut self) -> Result<bool, NotDone> {
        self.steps += RECALL_STEPS;
        if self.state().is_some() { Ok(true) } else { self.work_out_and_remember() }
    }

    fn work_out_and_remember(&mut self) -> Result<bool, NotDone> {
        let edge = self.work_out()?;
        let length = self.len();
        self.path[length] = edge.state();
        if let Some(&label) = self.labels.last()
            && let Some(parent) = self.path[length - 1]
            && let Some(known) = self.graph.edges(parent).get_mut(label as usize)
        {
            *known = edge;
        }
        Ok(edge != Edge::DEAD)
    }

    /// [`Edge::UNTRIED`] stands for a state that can be completed, but is not remembered.
    fn work_out(&mut self) -> Result<Edge, NotDone> {
        let (unplaced, pruner) = (self.unplaced(), self.pruner.at(&self.labels));
        let open = pruner.open_blocks();
        self.steps += TEST_STEPS - RECALL_STEPS + open as u64;
        if !pruner.may_complete(&mut self.work)? {
            return Ok(Edge::DEAD);
        }
        let may_recur = unplaced <= tuning::LONGEST_TAIL
            && unplaced * open <= tuning::PATH_WORDS
            && pruner.state(&mut self.key);
        if may_recur && let Some(state) = self.graph.find(&self.key) {
            return Ok(Edge::to(state));
        }
        if !pruner.can_complete(&mut self.work)? {
            return Ok(Edge::DEAD);
        }
        let labels = if unplaced == 0 { 0 } else { open + 1 };
        let added = if may_recur { self.graph.add(labels) } else { None };
        Ok(added.map_or(Edge::UNTRIED, Edge::to))
    }

    /// The first label from `from` on that is worth trying for the next element.
    #[inline]
    pub fn candidate(&mut self, from: usize) -> Option<usize> {
        let edges = self.edges();
        if edges.is_empty() {
            return if self.unplaced() == 0 { None } else { self.untried_candidate(from) };
        }
        let label = (from..edges.len()).find(|&label| edges[label] != Edge::DEAD)?;
        if edges[label] == Edge::UNTRIED { self.untried_candidate(label) } else { Some(label) }
    }

    /// By label. There are none if the state is not remembered.
    #[inline]
    fn edges(&mut self) -> &mut [Edge] {
        self.state().map_or(&mut [], |state| self.graph.edges(state))
    }

    fn untried_candidate(&mut self, from: usize) -> Option<usize> {
        let candidate = self.pruner.at(&self.labels).candidate(from);
        let edges = self.edges();
        let passed = from..candidate.unwrap_or(edges.len());
        edges.get_mut(passed).unwrap_or_default().fill(Edge::DEAD);
        candidate
    }

    /// Has `walk` go down the graph from the present state, which is far quicker than a search. Any labels
    /// that it leaves are placed. `None` if the graph does not know every way on from here.
    #[inline]
    pub fn along_graph<T>(
        &mut self,
        walk: impl FnOnce(&StateGraph, &[Edge], &mut Vec<u32>) -> T,
    ) -> Option<T> {
        let (length, edges) = (self.len(), self.graph.known_edges(self.state()?)?);
        let outcome = walk(&self.graph, edges, &mut self.labels);
        if self.len() > length {
            self.labels.split_off(length).into_iter().for_each(|label| self.place(label as usize));
        }
        Some(outcome)
    }

    /// Gives the next element a label that [`Self::candidate`] offered.
    #[inline]
    pub fn place(&mut self, label: usize) {
        let next = self.edges().get(label).and_then(|edge| edge.state());
        self.path.push(next);
        self.labels.push(label as u32);
    }

    /// Takes back the last label and returns it.
    #[inline]
    pub fn undo(&mut self) -> usize {
        let label = self.labels.pop().expect("only a placement is undone");
        self.path.pop();
        self.pruner.keep(self.labels.len());
        label as usize
    }

    pub fn clear(&mut self) {
        while self.len() > 0 {
            self.undo();
        }
    }

    /// If the graph is full, empties it of all but the present state, and returns true.
    /// Earlier ids then mean nothing. The prefix must be one that can be completed.
    pub fn make_room(&mut self) -> bool {
        let is_full = self.graph.is_full();
        if is_full {
            self.graph.clear();
            self.path.fill(None);
            // If the steps have run out, the state is only not remembered.
            let _ = self.can_complete();
        }
        is_full
    }
}
