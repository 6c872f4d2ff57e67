//! The labels of the first few elements: the paper's Γ.

use super::Seating;
use super::solver::Solver;
use crate::error::Reason;
use crate::family::{Family, Role};

impl Family {
    /// Why the family has no partition, or `None` if it has one.
    ///
    /// This is instant without rules. With dense rules it is a search that may take long.
    pub fn why_empty(&self) -> Option<Reason> {
        (!Prefix::new(self).can_complete()).then(|| self.emptiness())
    }
}

/// A restricted growth string under construction, in Θ(n) space.
#[derive(Clone)]
pub struct Prefix {
    n: usize,
    labels: Vec<u32>,
    pub seating: Seating,
    solver: Solver,
    steps: u64,
}

impl Prefix {
    pub fn new(family: &Family) -> Self {
        Self {
            n: family.elements(),
            labels: Vec::new(),
            seating: Seating::new(family),
            solver: Solver::new(family.progress.clone()),
            steps: 0,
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
        self.steps + self.solver.steps
    }

    /// Whether some partition of the family starts with these labels.
    pub fn can_complete(&mut self) -> bool {
        self.steps += 60 + self.seating.sizes.open() as u64;
        self.seating.sizes.can_complete()
            && (self.seating.rules.is_empty() || self.solver.can_seat_all(&mut self.seating))
    }

    /// The first label from `from` on that is worth trying for the next element.
    pub fn candidate(&self, from: usize) -> Option<usize> {
        match self.next_role() {
            Role::Free => self.seating.sizes.candidate(from),
            Role::Leader(group) => self.seating.candidate(group, from),
            Role::Follower(group) => self.seating.seat_of(group).filter(|&block| block >= from),
        }
    }

    /// Gives the next element a label that [`Self::candidate`] offered.
    pub fn place(&mut self, block: usize) {
        match self.next_role() {
            Role::Free => self.seating.sizes.add(block),
            Role::Leader(group) => self.seating.seat(group, block),
            Role::Follower(_) => {}
        }
        self.labels.push(block as u32);
    }

    /// Takes back the last label and returns it.
    pub fn undo(&mut self) -> usize {
        let block = self.labels.pop().expect("only a placement is undone") as usize;
        match self.next_role() {
            Role::Free => self.seating.sizes.remove(block),
            Role::Leader(group) => self.seating.unseat(group),
            Role::Follower(_) => {}
        }
        block
    }

    pub fn clear(&mut self) {
        while self.len() > 0 {
            self.undo();
        }
    }

    fn next_role(&self) -> Role {
        self.seating.rules.role(self.len())
    }

    /// Writes a state that two prefixes share only if they have the same tails.
    pub fn state(&self, state: &mut Vec<u32>) {
        self.seating.state(state);
        for (group, seated) in self.seating.rules.groups.iter().enumerate() {
            if seated.members.last() >= Some(&self.len()) {
                state.extend(self.seating.seat_of(group).map(|block| block as u32));
            }
        }
        state.push(self.len() as u32);
    }
}
