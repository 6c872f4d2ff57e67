//! Min-conflicts search, which mends a large set: take any block that fails, and make the best of a few
//! moves for it, unless that adds faults (Minton and others, 1992).

use super::LocalSearch;
use super::moves::{Move, Spot, Wanted};
use crate::support::run::{NotDone, Work};

/// After so many looks for each failing block without a gain, one move is made at random.
const LOOKS_A_KICK: usize = 60;
/// Faults that are closer than this differ only by rounding.
const LEAST_FAULT: f64 = 1e-9;

impl LocalSearch {
    pub(super) fn min_conflicts(&mut self, work: &mut Work) -> Result<(), NotDone> {
        let mut idle_looks = 0;
        while let Some(block) = self.random.choose(&self.arrangement.rounds[0].failing) {
            let kicks = idle_looks > LOOKS_A_KICK * self.arrangement.faults();
            let wanted =
                Wanted { ceiling: f64::INFINITY, fault: 0.0, counts_score: true, has_swaps: true };
            let (spot, mut best) = (Spot { round: 0, block, item: None }, None::<(Move, _)>);
            work.spend(self.moves.look(&self.arrangement, spot, wanted, |one| {
                // Among moves that mend as much, it takes the one that does least harm to the score.
                let rank =
                    (if kicks { [0.0; 2] } else { [one.faults, one.cost] }, self.random.word());
                if best.is_none_or(|(_, least)| rank < least) {
                    best = Some((one, rank));
                }
                f64::INFINITY
            }))?;
            idle_looks += 1;
            if let Some((chosen, _)) =
                best.filter(|(chosen, _)| kicks || chosen.faults < LEAST_FAULT)
            {
                work.spend(self.arrangement.make(chosen))?;
                if kicks || chosen.faults < -LEAST_FAULT {
                    idle_looks = 0;
                }
            }
        }
        Ok(())
    }
}
