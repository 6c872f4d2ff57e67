//! The one search: Algorithm 1 of Samer Nofal's "A Smart Backtracking Algorithm for
//! Computing Set Partitions with Parts of Certain Sizes". See `docs/methods/algorithm.md`.
//!
//! The paper's mapping Γ is a [`Prefix`]. Every restriction enters through its one
//! question, [`Prefix::can_complete`], whose answer is exact: no dead end is entered.

use std::ops::ControlFlow::{self, Break, Continue};

use super::Prefix;
use crate::support::run::NotDone;

/// A visitor's answer to a prefix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Visit {
    /// Go on to its completions.
    Descend,
    /// Pass over its completions.
    Pass,
    /// Stop here. The next search starts with this prefix.
    Stop,
}

/// Why a search has stopped short, and left its placements standing.
#[derive(Debug, PartialEq)]
pub enum Stop {
    Paused,
    /// The prefix had a limit of steps, and it is not known whether it can be completed.
    Undecided,
}

/// Why the recursion unwound.
enum Unwind {
    Stopped(Stop),
    TooDeep,
}

/// Unwinds the recursion if its one question has no answer.
#[inline]
fn decided(answer: Result<bool, NotDone>) -> ControlFlow<Unwind, bool> {
    answer.map_or(Break(Unwind::Stopped(Stop::Undecided)), Continue)
}

/// Frames on the stack at a time. All state is in the prefix, so a deeper search
/// drops its frames and carries on from there.
pub(super) const FRAMES: usize = 256;

/// Algorithm 1: visits `gamma` and, in order, every extension that can be completed.
fn partition(
    gamma: &mut Prefix,
    frames: usize,
    visit: &mut impl FnMut(&mut Prefix) -> Visit,
) -> ControlFlow<Unwind> {
    if frames == 0 {
        return Break(Unwind::TooDeep);
    }
    // Lines 2 to 6, Proposition 2: too few elements are left for the deficient blocks.
    if !decided(gamma.can_complete())? {
        return Continue(());
    }
    // Lines 11 to 13: report.
    match visit(gamma) {
        Visit::Descend => {}
        Visit::Pass => return Continue(()),
        Visit::Stop => return Break(Unwind::Stopped(Stop::Paused)),
    }
    // Lines 7 to 9, Proposition 3: with no element to spare, only the deficient blocks.
    // Lines 14 to 16, Proposition 1: otherwise the open blocks and one new block.
    let mut from = 0;
    while let Some(k) = gamma.candidate(from) {
        gamma.place(k); // Line 1.
        partition(gamma, frames - 1, visit)?;
        gamma.undo();
        from = k + 1;
    }
    Continue(())
}

/// Visits `gamma`, then every later prefix that shares its first `fixed` labels.
/// Breaks if it stops short; otherwise leaves `gamma` with just those labels.
pub fn search(
    gamma: &mut Prefix,
    fixed: usize,
    mut visit: impl FnMut(&mut Prefix) -> Visit,
) -> ControlFlow<Stop> {
    loop {
        match partition(gamma, FRAMES, &mut visit) {
            Break(Unwind::Stopped(stop)) => return Break(stop),
            Break(Unwind::TooDeep) => {}
            Continue(()) if backtrack(gamma, fixed) => {}
            Continue(()) => return Continue(()),
        }
    }
}

/// Does what the dropped frames would have done next. False when nothing is left.
fn backtrack(gamma: &mut Prefix, fixed: usize) -> bool {
    while gamma.len() > fixed {
        let from = gamma.undo() + 1;
        if let Some(k) = gamma.candidate(from) {
            gamma.place(k);
            return true;
        }
    }
    false
}
