//! The labels of the first few elements: the paper's Γ.

use super::states::{Edge, StateGraph, StateId};
use crate::exact::{Question, Solver, find_windows};
use crate::family::{Family, Kind};
use crate::schedule::{Method, NotDone, Verdict, Work};
use crate::state::Placement;
use crate::support::error::Reason;
use crate::support::{limits, tuning};

/// The steps that a question costs if the graph answers it, and at least if it does not.
const RECALL_STEPS: u64 = 20;
const TEST_STEPS: u64 = 60;

pub const ALWAYS_DECIDES: &str = "with no limit of steps, some method always finishes";

impl Family {
    /// Why the family has no partition, or `None` if it has one.
    ///
    /// This is instant if only sizes are restricted. With dense restrictions it is a search that
    /// may take long.
    pub fn why_empty(&self) -> Option<Reason> {
        let has_one = Prefix::new(self).can_complete().expect(ALWAYS_DECIDES);
        (!has_one).then(|| self.emptiness())
    }
}

/// A restricted growth string under construction.
///
/// Its questions are answered from the [`StateGraph`] where that can be done. The [`Placement`],
/// which works answers out, is brought up to date only when it is needed.
#[derive(Clone)]
pub struct Prefix {
    n: usize,
    labels: Vec<u32>,
    /// The state at each length from 0, where that is known.
    path: Vec<Option<StateId>>,
    graph: StateGraph,
    placement: Placement,
    /// The placement has this many of `labels`, and maybe others after them.
    shared: usize,
    family: Family,
    solver: Solver,
    work: Work,
    key: Vec<u32>,
    steps: u64,
}

impl Prefix {
    pub fn new(family: &Family) -> Self {
        let places_labels = matches!(family.kind, Kind::Noncrossing | Kind::Connected);
        Self::with_memory(
            family,
            if places_labels { tuning::PLACED_GRAPH_BYTES } else { tuning::GRAPH_BYTES },
        )
    }

    /// With no memory, every answer is worked out afresh.
    pub fn with_memory(family: &Family, bytes: usize) -> Self {
        // A listing has no way to give up, so the methods that always finish stay on.
        let mut family = family.clone();
        let decisive = if family.elements() > limits::RULED_ELEMENTS {
            Method::Seating
        } else {
            Method::Filling
        };
        for method in [decisive, Method::ExactCover, Method::Bisection] {
            family.switches = family.switches.with(method);
        }
        Self {
            n: family.elements(),
            labels: Vec::new(),
            path: vec![None],
            graph: StateGraph::new(bytes),
            placement: Placement::new(&family),
            shared: 0,
            solver: Solver::new(&family),
            work: family.work(f64::INFINITY),
            key: Vec::new(),
            steps: 0,
            family,
        }
    }

    pub fn labels(&self) -> &[u32] {
        &self.labels
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Elements without a label.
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
        self.catch_up();
        let (open, unplaced) = (self.placement.seating.sizes.open(), self.unplaced());
        self.steps += TEST_STEPS - RECALL_STEPS + open as u64;
        // The quick tests and the key both depend on the windows.
        let windows = find_windows(&self.family, &mut self.work)?;
        if windows.is_empty() || !self.placement.may_complete() {
            return Ok(Edge::DEAD);
        }
        let may_recur = unplaced <= tuning::LONGEST_TAIL && unplaced * open <= tuning::PATH_WORDS;
        if may_recur {
            self.placement.state(&mut self.key);
            if let Some(state) = self.graph.find(&self.key) {
                return Ok(Edge::to(state));
            }
        }
        if self.family.kind.is_constrained() {
            let (labels, seating) = (&self.labels, &mut self.placement.seating);
            let question = Question { labels, seating, windows, wants_witness: false };
            if self.solver.decide(question, &mut self.work)? == Verdict::Impossible {
                return Ok(Edge::DEAD);
            }
        }
        let labels = if unplaced == 0 { 0 } else { open + 1 };
        let added = if may_recur { self.graph.add(labels) } else { None };
        Ok(added.map_or(Edge::UNTRIED, Edge::to))
    }

    /// The first label from `from` on that is worth trying for the next element.
    #[inline]
    pub fn candidate(&mut self, from: usize) -> Option<usize> {
        let Some(state) = self.state().filter(|&state| !self.graph.edges(state).is_empty()) else {
            if self.unplaced() == 0 {
                return None;
            }
            self.catch_up();
            return self.placement.candidate(from);
        };
        let edges = self.graph.edges(state);
        let label = (from..edges.len()).find(|&label| edges[label] != Edge::DEAD)?;
        if edges[label] != Edge::UNTRIED {
            return Some(label);
        }
        self.catch_up();
        let candidate = self.placement.candidate(label);
        let edges = self.graph.edges(state);
        let passed = label..candidate.unwrap_or(edges.len());
        edges[passed].fill(Edge::DEAD);
        candidate
    }

    /// Gives the next element a label that [`Self::candidate`] offered.
    #[inline]
    pub fn place(&mut self, label: usize) {
        let next = self.state().and_then(|state| self.graph.edges(state).get(label)?.state());
        self.path.push(next);
        self.labels.push(label as u32);
    }

    /// Takes back the last label and returns it.
    #[inline]
    pub fn undo(&mut self) -> usize {
        let label = self.labels.pop().expect("only a placement is undone");
        self.path.pop();
        self.shared = self.shared.min(self.len());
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

    fn catch_up(&mut self) {
        self.placement.become_like(&self.labels, self.shared);
        self.shared = self.len();
    }
}
