//! Where the draws of a sampler come from, once a method has been chosen.

use super::dealer::{DEAL_STEPS, Dealer};
use super::odds::Odds;
use crate::enumerate::formulas::noncrossing::Draws;
use crate::enumerate::{Partition, SizeDraws};
use crate::problem::Family;
use crate::solve::exact::{BlockCounter, MultisetCounter, Seated, Weights};
use crate::support::error;
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};

/// The steps of a whole draw and its check, for each element.
const DRAW_STEPS: u64 = 300;
/// The proposals that the odds of rejection are judged by.
const PROBES: usize = 200;

/// Each has done all the work that has a limit.
#[derive(Clone)]
pub enum DrawSource {
    Sizes(Box<SizeDraws>),
    Seated(Box<Seated>),
    Counted(Box<BlockCounter>),
    Rejection(Box<Rejection>),
    Multiset(Box<MultisetCounter>),
    Noncrossing(Draws),
    Weighted(Box<Weights>),
}

impl DrawSource {
    pub fn draw(&mut self, random: &mut Random) -> Partition {
        match self {
            Self::Sizes(draws) => draws.draw(random),
            Self::Seated(seated) => seated.draw(random),
            Self::Weighted(weights) => weights.draw(random),
            Self::Multiset(counter) => {
                Partition { labels: counter.draw(random).into(), groups: None }
            }
            Self::Noncrossing(draws) => draws.draw(random),
            Self::Counted(counter) => counter.draw(random),
            Self::Rejection(rejection) => {
                let work = &mut rejection.family.work(f64::INFINITY);
                rejection.draw(random, work).expect("the work has no limit")
            }
        }
    }
}

/// Draws from a looser family until one keeps every restriction. Each partition is as likely as any
/// other to be that one, so this too is exactly uniform.
#[derive(Clone)]
pub struct Rejection {
    family: Family,
    proposals: Proposals,
}

#[derive(Clone)]
enum Proposals {
    Dealt(Box<Dealer>),
    /// From a family that keeps more than the sizes.
    Drawn(DrawSource),
}

impl Rejection {
    /// From all partitions with the family's sizes.
    pub fn of_sizes(family: &Family) -> error::Result<Self> {
        let proposals = Proposals::Dealt(Box::new(Dealer::new(family)?));
        Ok(Self { family: family.clone(), proposals })
    }

    pub fn of_draws(family: &Family, looser: DrawSource) -> Self {
        Self { family: family.clone(), proposals: Proposals::Drawn(looser) }
    }

    /// The draws that so many steps would give, or more.
    pub fn most_draws_in(&mut self, steps: u64) -> f64 {
        let (mut odds, mut random) = (Odds::new(&self.family), Random::new(0, 0));
        for _ in 0..PROBES {
            odds.add(&match &mut self.proposals {
                Proposals::Dealt(dealer) => dealer.deal_any(&self.family, &mut random),
                Proposals::Drawn(source) => source.draw(&mut random),
            });
        }
        let least_steps = match self.proposals {
            Proposals::Dealt(_) => 4 * DEAL_STEPS,
            Proposals::Drawn(_) => DRAW_STEPS * self.family.elements() as u64,
        };
        odds.at_best() * (steps / least_steps) as f64
    }

    pub fn draw(&mut self, random: &mut Random, work: &mut Work) -> Result<Partition, NotDone> {
        match &mut self.proposals {
            Proposals::Dealt(dealer) => dealer.draw(&self.family, random, work),
            Proposals::Drawn(source) => loop {
                work.spend(DRAW_STEPS * self.family.elements() as u64)?;
                let partition = source.draw(random);
                if self.family.admits(&partition) {
                    return Ok(partition);
                }
            },
        }
    }
}
