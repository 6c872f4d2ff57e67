//! Which moves a scan goes through: all of them if there are tables, and otherwise a sample.

use super::all::AllMoves;
use super::one::{Move, MoveFilter, Spot};
use super::sample::SampledMoves;
use crate::solve::local::arrangement::Arrangement;
use crate::support::random::Random;

#[derive(Clone)]
pub struct Moves {
    /// By item: it may not move.
    pub is_held: Vec<bool>,
    /// It is made when it is first needed.
    all: Option<AllMoves>,
    sampled: Box<SampledMoves>,
}

impl Moves {
    pub fn new(arrangement: &Arrangement, random: Random) -> Self {
        let is_held = arrangement.fixed.iter().map(Option::is_some).collect();
        Self { is_held, all: None, sampled: Box::new(SampledMoves::new(random)) }
    }

    /// Offers moves from `spot` that are wanted. `offer` returns the new ceiling. The round must be
    /// fresh. The result is the work done, in steps.
    #[inline]
    pub fn scan(
        &mut self,
        arrangement: &Arrangement,
        spot: Spot,
        wanted: MoveFilter,
        offer: impl FnMut(Move) -> f64,
    ) -> u64 {
        if arrangement.items.has_tables {
            self.scan_all(arrangement, spot, wanted, offer)
        } else {
            self.sampled.scan(arrangement, &self.is_held, spot, wanted, offer)
        }
    }

    /// As [`Self::scan`], and never by a sample. Without tables, the score must not count.
    #[inline]
    pub fn scan_all(
        &mut self,
        arrangement: &Arrangement,
        spot: Spot,
        wanted: MoveFilter,
        offer: impl FnMut(Move) -> f64,
    ) -> u64 {
        let all = self.all.get_or_insert_with(|| AllMoves::new(arrangement));
        all.scan(arrangement, &self.is_held, spot, wanted, offer)
    }
}
