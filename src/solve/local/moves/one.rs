//! One move, and which moves are wanted.

use crate::solve::local::arrangement::Arrangement;
pub use crate::solve::local::round::Spot;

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

    /// The move that undoes it.
    pub fn reversed(self) -> Self {
        let spot = Spot { block: self.other_block, ..self.spot };
        Self { spot, other_block: self.spot.block, ..self }
    }
}

/// Which moves are wanted, and how their cost is made up.
#[derive(Clone, Copy)]
pub struct MoveFilter {
    /// Moves that cost more are passed over.
    pub ceiling: f64,
    /// The cost of a fault. A point of score costs 1, if it `counts_score` at all.
    pub fault: f64,
    pub counts_score: bool,
    pub has_swaps: bool,
}

impl Arrangement {
    /// Makes a move, and returns the steps that this took.
    pub fn make(&mut self, Move { spot, other_block, other_item, .. }: Move) -> u64 {
        let mut steps = 0;
        for (item, to) in [(spot.item, other_block), (other_item, spot.block)] {
            if let Some(item) = item {
                self.put(spot.round, item, to);
                steps += self.steps_of_putting(spot.round, item, to);
            }
        }
        steps
    }

    /// Each account that the arrangement keeps has had to follow the item to its block.
    fn steps_of_putting(&self, round: usize, item: usize, block: usize) -> u64 {
        let size = self.rounds[round].members[block].len() as u64;
        let of_members = 60 + 3 * size.min(100);
        let of_graph = 2 * self.steps_of_pieces(round, block);
        let ledgers = self.ledger.iter().chain(self.held.iter().map(|held| &held.ledger));
        let of_ledger = ledgers.map(|ledger| ledger.steps_to_record(item)).sum::<u64>();
        let of_counts = self.counts.as_ref().map_or(0, |counts| 4 * counts.steps_of_item(item));
        let rounds = if self.meetings.is_eager { self.rounds.len() as u64 } else { 4 };
        let of_meetings = if self.meetings.are_counted() { size * (4 + rounds) } else { 0 };
        of_members + of_graph + of_ledger + of_counts + of_meetings
    }
}
