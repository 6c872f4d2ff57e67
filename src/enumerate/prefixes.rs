//! The prefixes of a family, for a caller who prunes by a test of their own.

use std::fmt;
use std::ops::ControlFlow;

use super::recursion::{FRAMES, Stop, Visit, search};
use super::states::{Edge, StateGraph};
use super::{ALWAYS_DECIDES, Prefix};
use crate::support::cancel;

/// The prefixes that are visited between two checks for a cancellation.
const PREFIXES_A_CHECK: u32 = 1 << 12;

/// A position among the prefixes that a family can complete. Make one with
/// [`Family::prefixes`](crate::Family::prefixes).
#[derive(Clone)]
pub struct Prefixes {
    prefix: Prefix,
    has_ended: bool,
}

impl Prefixes {
    /// `prefix` must be empty.
    pub(crate) fn new(prefix: Prefix) -> Self {
        Self { prefix, has_ended: false }
    }

    /// Calls `visitor` with the [labels](crate::Partition::labels) of each prefix, from length 1 to n, in
    /// the order of the listing. It breaks if the visitor stops, and the next call starts with that prefix.
    pub fn visit(&mut self, mut visitor: impl FnMut(&[u32]) -> Visit) -> ControlFlow<()> {
        let (mut halt, mut visited) = (Halt::Unknown, 0u32);
        let mut visitor = |labels: &[u32]| {
            visited = visited.wrapping_add(1);
            if visited.is_multiple_of(PREFIXES_A_CHECK) {
                cancel::check();
            }
            visitor(labels)
        };
        while !self.has_ended {
            if halt == Halt::Stopped {
                return ControlFlow::Break(());
            }
            let outcome = search(&mut self.prefix, 0, |prefix| {
                let answer =
                    if prefix.len() == 0 { Visit::Descend } else { visitor(prefix.labels()) };
                halt = Halt::Stopped;
                if prefix.state().is_none() {
                    prefix.make_room();
                }
                let left = prefix.unplaced();
                if answer != Visit::Descend || left > FRAMES {
                    return answer;
                }
                match prefix.along_graph(|graph, edges, labels| {
                    walk(graph, edges, labels, left, &mut visitor)
                }) {
                    None => Visit::Descend,
                    Some(ControlFlow::Continue(())) => Visit::Pass,
                    Some(ControlFlow::Break(why)) => {
                        halt = why;
                        Visit::Stop
                    }
                }
            });
            assert!(outcome != ControlFlow::Break(Stop::Undecided), "{ALWAYS_DECIDES}");
            self.has_ended = outcome.is_continue();
        }
        ControlFlow::Continue(())
    }
}

/// Why a walk has left a prefix standing.
#[derive(Clone, Copy, PartialEq)]
enum Halt {
    Stopped,
    /// The search must go on from this prefix, which has not been visited.
    Unknown,
}

/// Visits the prefixes below one that has these `edges`, and so many elements `left`.
fn walk(
    graph: &StateGraph,
    edges: &[Edge],
    labels: &mut Vec<u32>,
    left: usize,
    visitor: &mut impl FnMut(&[u32]) -> Visit,
) -> ControlFlow<Halt> {
    let place = labels.len();
    labels.push(0);
    for (label, &edge) in (0..).zip(edges).filter(|(_, edge)| **edge != Edge::DEAD) {
        labels[place] = label;
        let below = if left == 1 {
            Some(&[][..])
        } else {
            edge.state().and_then(|state| graph.known_edges(state))
        };
        let Some(below) = below else { return ControlFlow::Break(Halt::Unknown) };
        match visitor(labels) {
            Visit::Descend if left > 1 => walk(graph, below, labels, left - 1, visitor)?,
            Visit::Stop => return ControlFlow::Break(Halt::Stopped),
            _ => {}
        }
    }
    labels.pop();
    ControlFlow::Continue(())
}

impl fmt::Debug for Prefixes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prefixes").field("labels", &self.prefix.labels()).finish_non_exhaustive()
    }
}
