//! Decides whether the pending groups can all be seated.
//!
//! The question is NP-hard, as it includes graph colouring and bin packing. The rules
//! that people bring are mostly settled by first fit; the rest by a memoised search.

use super::Seating;
use crate::family::ProgressCallback;
use crate::memo::Memo;
use crate::tuning;

#[derive(Clone)]
pub struct Solver {
    verdicts: Memo<bool>,
    state: Vec<u32>,
    progress: ProgressCallback,
    /// The work done so far.
    pub steps: u64,
}

impl Solver {
    pub fn new(progress: ProgressCallback) -> Self {
        Self { verdicts: Memo::default(), state: Vec::new(), progress, steps: 0 }
    }

    /// Leaves the seating as it was.
    pub fn can_seat_all(&mut self, seating: &mut Seating) -> bool {
        self.steps += 40 * seating.pending().count() as u64;
        first_fit(seating) || self.exhaust(seating)
    }

    fn exhaust(&mut self, seating: &mut Seating) -> bool {
        if !seating.sizes.can_complete() {
            return false;
        }
        seating.unordered_state(&mut self.state);
        self.steps += 100 + 20 * self.state.len() as u64;
        if let Some(&verdict) = self.verdicts.get(&self.state) {
            return verdict;
        }
        let Some(group) = most_constrained(seating) else {
            return true;
        };
        let state = self.state.clone();
        let (mut verdict, mut from) = (false, 0);
        while !verdict && let Some(block) = seating.candidate(group, from) {
            seating.seat(group, block);
            verdict = self.exhaust(seating);
            seating.unseat(group);
            from = block + 1;
        }
        self.verdicts.keep_under(tuning::VERDICT_BYTES);
        self.verdicts.insert(&state, verdict, 0);
        self.progress.report(None);
        verdict
    }
}

/// Whether it works to give each group in turn the first block that takes it. The block
/// that it had last time is tried first, since one answer mostly holds for the next prefix.
fn first_fit(seating: &mut Seating) -> bool {
    let Some(group) = seating.pending().next() else {
        return true;
    };
    for mut from in [seating.last_seat(group), 0] {
        while let Some(block) = seating.candidate(group, from) {
            seating.seat(group, block);
            let verdict = seating.sizes.can_complete().then(|| first_fit(seating));
            seating.unseat(group);
            if let Some(verdict) = verdict {
                return verdict;
            }
            from = block + 1;
        }
    }
    false
}

/// The group most likely to fail, so that a failure is found before the easy groups
/// are tried in every way: fewest choices, then most members, then most rivals.
fn most_constrained(seating: &Seating) -> Option<usize> {
    seating.pending().min_by_key(|&group| {
        let next = |&block: &usize| seating.candidate(group, block + 1);
        let choices = std::iter::successors(seating.candidate(group, 0), next).count();
        let group = &seating.rules.groups[group];
        let rivals: u32 = group.rivals.iter().map(|word| word.count_ones()).sum();
        (choices, std::cmp::Reverse((group.members.len(), rivals)))
    })
}
