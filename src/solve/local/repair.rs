//! Moves items until no restriction is broken. Tabu search does that alone where there are tables.
//! Otherwise each of its moves takes long, so min-conflicts search first mends all that is easy.

use super::LocalSearch;
use super::moves::{Move, MoveFilter, Spot};
use crate::support::run::{NotDone, Work};

/// After so many scans for each failing block without a gain, one move is made at random.
const SCANS_A_KICK: usize = 60;
/// Faults that are closer than this differ only by rounding.
const LEAST_FAULT: f64 = 1e-9;
/// The steps of the first turn of each search, for each item.
const FIRST_STEPS: u64 = 2_000;

impl LocalSearch {
    pub fn repair(&mut self, work: &mut Work) -> Result<(), NotDone> {
        if self.arrangement.items.has_tables {
            return self.tabu_search(work);
        }
        let mut steps = FIRST_STEPS * self.arrangement.items.len() as u64;
        while let faults @ 1.. = self.faults() {
            work.require(1)?;
            // Whether either has mended all shows in the faults.
            let _ = work.at_most(steps, |work| self.min_conflicts(work));
            if 2 * self.faults() > faults {
                let _ = work.at_most(steps, |work| self.tabu_search(work));
            }
            steps = steps.saturating_mul(2);
        }
        Ok(())
    }

    /// Takes any block that fails, and makes the best of a sample of moves for it, unless that adds
    /// faults (Minton and others, 1992).
    fn min_conflicts(&mut self, work: &mut Work) -> Result<(), NotDone> {
        let mut idle_scans = 0;
        while let Some(block) = self.random.choose(&self.arrangement.rounds[0].failing) {
            let kicks = idle_scans > SCANS_A_KICK * self.arrangement.faults();
            let wanted = MoveFilter {
                ceiling: f64::INFINITY,
                fault: 0.0,
                counts_score: true,
                has_swaps: true,
            };
            let (spot, mut best) = (Spot { round: 0, block, item: None }, None::<(Move, _)>);
            work.spend(self.moves.scan(&self.arrangement, spot, wanted, |one| {
                // Among moves that mend as much, it takes the one that does least harm to the score.
                let rank =
                    (if kicks { [0.0; 2] } else { [one.faults, one.cost] }, self.random.word());
                if best.is_none_or(|(_, least)| rank < least) {
                    best = Some((one, rank));
                }
                f64::INFINITY
            }))?;
            idle_scans += 1;
            if let Some((chosen, _)) =
                best.filter(|(chosen, _)| kicks || chosen.faults < LEAST_FAULT)
            {
                work.spend(self.arrangement.make(chosen))?;
                if kicks || chosen.faults < -LEAST_FAULT {
                    idle_scans = 0;
                }
            }
        }
        Ok(())
    }
}
