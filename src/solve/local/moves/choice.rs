//! Which moves a look goes through: all of them, or in a large set a sample.

use super::all::AllMoves;
use super::one::{Move, Spot, Wanted};
use super::sample::SampledMoves;
use crate::solve::local::arrangement::Arrangement;
use crate::support::random::Random;

#[derive(Clone)]
pub struct Moves {
    /// By item: it may not move.
    pub is_held: Vec<bool>,
    neighbourhood: Neighbourhood,
}

#[derive(Clone)]
enum Neighbourhood {
    All(AllMoves),
    Sampled(Box<SampledMoves>),
}

impl Moves {
    pub fn all(arrangement: &Arrangement) -> Self {
        Self::new(arrangement, Neighbourhood::All(AllMoves::new(arrangement)))
    }

    pub fn sampled(arrangement: &Arrangement, random: Random) -> Self {
        Self::new(arrangement, Neighbourhood::Sampled(Box::new(SampledMoves::new(random))))
    }

    fn new(arrangement: &Arrangement, neighbourhood: Neighbourhood) -> Self {
        Self { is_held: arrangement.fixed.iter().map(Option::is_some).collect(), neighbourhood }
    }

    /// Offers moves from `spot` that are wanted. `offer` returns the new ceiling. The round must be
    /// fresh. Returns the steps.
    #[inline]
    pub fn look(
        &mut self,
        arrangement: &Arrangement,
        spot: Spot,
        wanted: Wanted,
        offer: impl FnMut(Move) -> f64,
    ) -> u64 {
        match &mut self.neighbourhood {
            Neighbourhood::All(moves) => {
                moves.look(arrangement, &self.is_held, spot, wanted, offer)
            }
            Neighbourhood::Sampled(moves) => {
                moves.look(arrangement, &self.is_held, spot, wanted, offer)
            }
        }
    }
}
