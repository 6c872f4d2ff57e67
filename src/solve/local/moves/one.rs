//! One move, and which moves are wanted.

use crate::solve::local::arrangement::Arrangement;

/// An item that may leave a block, or with `None` a block that may take one in.
#[derive(Clone, Copy)]
pub struct Spot {
    pub round: usize,
    pub block: usize,
    pub item: Option<usize>,
}

#[derive(Clone, Copy)]
pub struct Move {
    pub spot: Spot,
    pub other_block: usize,
    pub other_item: Option<usize>,
    pub cost: f64,
    /// The faults that it adds, which are part of the cost.
    pub faults: f64,
}

impl Move {
    /// One that is made whatever it costs.
    pub fn of(spot: Spot, other_block: usize) -> Self {
        Self { spot, other_block, other_item: None, cost: 0.0, faults: 0.0 }
    }
}

/// Which moves are wanted, and how their cost is made up.
#[derive(Clone, Copy)]
pub struct Wanted {
    /// Moves that cost more are passed over.
    pub ceiling: f64,
    /// The cost of a fault. A point of score costs 1, if it `counts_score` at all.
    pub fault: f64,
    pub counts_score: bool,
    pub has_swaps: bool,
}

impl Arrangement {
    /// Returns the steps.
    pub fn make(&mut self, Move { spot, other_block, other_item, .. }: Move) -> u64 {
        let mut steps = 0;
        for (item, to) in [(spot.item, other_block), (other_item, spot.block)] {
            if let Some(item) = item {
                self.put(spot.round, item, to);
                let size = self.rounds[spot.round].members[to].len();
                let of_ledger =
                    self.ledger.as_ref().map_or(0, |ledger| ledger.steps_to_record(item));
                let of_counts =
                    self.counts.as_ref().map_or(0, |counts| 4 * counts.steps_of_item(item));
                let rounds = if self.meetings.is_eager { self.rounds.len() } else { 4 };
                steps += 60
                    + 2 * self.steps_of_pieces(spot.round, to) as usize
                    + (of_ledger + of_counts) as usize
                    + 3 * size.min(100)
                    + if self.meetings.are_counted() { size * (4 + rounds) } else { 0 };
            }
        }
        steps as u64
    }
}
