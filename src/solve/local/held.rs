//! The earlier aims of an objective, while a search works on a later one. To fall below the score that
//! they had at the start is a fault.

use super::ledger::Ledger;
use super::round::{Round, Spot};
use crate::support::random::Random;

/// So many random swaps show how much a move usually changes a score.
const SAMPLE: usize = 64;
/// The steps of weighing one move for one aim, apart from those that depend on the items.
const WEIGHING_STEPS: u64 = 60;

#[derive(Clone)]
pub struct HeldAim {
    pub ledger: Ledger,
    floor: f64,
    usual_change: f64,
}

impl HeldAim {
    /// Until it is [set](Self::hold), it asks for nothing.
    pub fn new(ledger: Ledger) -> Self {
        Self { ledger, floor: f64::NEG_INFINITY, usual_change: 1.0 }
    }

    /// From now on the aim must keep its present score.
    pub fn hold(&mut self, round: &Round, random: &mut Random) {
        let n = round.block_of.len();
        let swaps = (0..SAMPLE).map(|_| [random.index(n), random.index(n)]);
        let apart = swaps.filter(|&[one, other]| round.block_of[one] != round.block_of[other]);
        let change = |[one, other]: [usize; 2]| {
            let spot = Spot { round: 0, block: round.block_of[one], item: Some(one) };
            self.ledger.gain(round, spot, round.block_of[other], Some(other)).abs()
        };
        // The running score has been rounded many times.
        let rounding = 1e-11 * (self.ledger.score.abs() + n as f64);
        let changes = Vec::from_iter(apart.map(change).filter(|&change| change > rounding));
        if !changes.is_empty() {
            self.usual_change = changes.iter().sum::<f64>() / changes.len() as f64;
        }
        self.floor = self.ledger.score - rounding;
    }

    /// After a move that gains so much. A usual move for the worse is one fault, and the root keeps a small
    /// loss from seeming next to nothing.
    pub fn penalty(&self, gain: f64) -> f64 {
        ((self.floor - self.ledger.score - gain).max(0.0) / self.usual_change).sqrt()
    }

    /// The steps of weighing a move of these items.
    pub fn steps_to_weigh(&self, items: [Option<usize>; 2]) -> u64 {
        let of_item = |item| self.ledger.sums().map_or(0, |sums| 2 * sums.steps_of_change(item));
        WEIGHING_STEPS + items.into_iter().flatten().map(of_item).sum::<u64>()
    }
}
