//! Searches for seats for all the pending clusters. With no other test that completes a prefix,
//! as the size test is exact for the elements that no rule names.

use crate::solve::state::Seating;
use crate::support::memo::Memo;
use crate::support::run::{NotDone, Outcome, Verdict, Work};
use crate::support::tuning;

/// The steps of seating a cluster, and of looking up a state besides those for each of its words.
const SEAT_STEPS: u64 = 40;
const STATE_STEPS: u64 = 100;
const WORD_STEPS: u64 = 20;
/// The steps of asking whether a block can take a cluster.
const BLOCK_STEPS: usize = 6;

/// Its searches leave the seating as it was.
#[derive(Clone, Default)]
pub struct SeatSearch {
    verdicts: Memo<bool>,
    state: Vec<u32>,
}

impl SeatSearch {
    /// It can only ever say yes.
    pub fn first_fit(&self, seating: &mut Seating, work: &mut Work) -> Outcome<()> {
        work.spend((SEAT_STEPS + seating.sizes.open() as u64) * seating.pending().count() as u64)?;
        if first_fit(seating) { Ok(Verdict::Found(())) } else { Err(NotDone::Inconclusive) }
    }

    pub fn exhaust(&mut self, seating: &mut Seating, work: &mut Work) -> Result<bool, NotDone> {
        if !seating.sizes.can_complete() {
            return Ok(false);
        }
        seating.unordered_state(&mut self.state);
        work.spend(STATE_STEPS + WORD_STEPS * self.state.len() as u64)?;
        if let Some(&verdict) = self.verdicts.get(&self.state) {
            return Ok(verdict);
        }
        // Choosing the cluster looks at each block for each cluster, and counts its rivals.
        let each = BLOCK_STEPS * (1 + seating.sizes.open()) + seating.rules.clusters.len() / 32;
        work.spend((seating.pending().count() * each) as u64)?;
        let Some(cluster) = most_constrained(seating) else {
            return Ok(true);
        };
        let state = self.state.clone();
        let (mut verdict, mut from) = (false, 0);
        while !verdict && let Some(block) = seating.candidate(cluster, from) {
            seating.seat(cluster, block);
            let outcome = self.exhaust(seating, work);
            seating.unseat(cluster);
            verdict = outcome?;
            from = block + 1;
        }
        self.verdicts.keep_under(tuning::VERDICT_BYTES);
        self.verdicts.insert(&state, verdict, 0);
        Ok(verdict)
    }
}

/// Whether it works to give each cluster in turn the first block that takes it. The block
/// that it had last time is tried first, since one answer mostly holds for the next prefix.
fn first_fit(seating: &mut Seating) -> bool {
    let Some(cluster) = seating.pending().next() else {
        return true;
    };
    for mut from in [seating.last_seat(cluster), 0] {
        while let Some(block) = seating.candidate(cluster, from) {
            seating.seat(cluster, block);
            let verdict = seating.sizes.can_complete().then(|| first_fit(seating));
            seating.unseat(cluster);
            if let Some(verdict) = verdict {
                return verdict;
            }
            from = block + 1;
        }
    }
    false
}

/// The cluster most likely to fail, so that a failure is found before the easy clusters
/// are tried in every way: fewest choices, then most members, then most rivals.
fn most_constrained(seating: &Seating) -> Option<usize> {
    seating.pending().min_by_key(|&cluster| {
        let next = |&block: &usize| seating.candidate(cluster, block + 1);
        let choices = std::iter::successors(seating.candidate(cluster, 0), next).count();
        let cluster = &seating.rules.clusters[cluster];
        let rivals: u32 = cluster.rivals.iter().map(|word| word.count_ones()).sum();
        (choices, std::cmp::Reverse((cluster.members.len(), rivals)))
    })
}
