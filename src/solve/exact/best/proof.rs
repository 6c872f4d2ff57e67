//! A proof under way, which gives each method its turn.

use super::by_prices::{self, ByPrices};
use super::by_subsets;
use super::incumbent::Incumbent;
use crate::problem::{Best, Family, Total, Unit, Witness};
use crate::solve::exact::engines::dense::Dense;
use crate::solve::exact::engines::flow;
use crate::solve::exact::engines::lagrange::BranchAndBound;
use crate::solve::exact::engines::neighbourhoods::Neighbourhoods;
use crate::solve::schedule::Scheduler;
use crate::support::run::{Method, NotDone, Outcome, Verdict, Work};

/// Each method is set up when it first has a turn, and keeps what it has from turn to turn.
pub struct Proof {
    incumbent: Incumbent,
    relaxation: Option<Relaxation>,
    dense: Option<Dense>,
    branching: Option<BranchAndBound>,
    neighbourhoods: Option<Neighbourhoods>,
    by_prices: Box<dyn ByPrices>,
}

/// What is left of the problem if all but sizes and pins are dropped.
struct Relaxation {
    /// No partition scores more.
    ceiling: i128,
    /// By element.
    prices: Vec<i128>,
}

impl Proof {
    /// The family must have an aim. A `place` of 1 asks for all that tie for the best, and `None`
    /// for any one of them. Each method keeps to its budget in `scheduler`.
    pub fn new(
        family: &Family,
        known: &Witness,
        place: Option<u64>,
        scheduler: &Scheduler,
    ) -> Self {
        Self {
            incumbent: Incumbent::new(family, known, place),
            relaxation: None,
            dense: None,
            branching: None,
            neighbourhoods: None,
            by_prices: by_prices::start(family, scheduler),
        }
    }

    /// Takes a partition from another method, if it is better.
    pub fn offer(&mut self, witness: &Witness) {
        self.incumbent.offer(witness);
    }

    /// The best partition that it has been offered or has found.
    pub fn known(&self) -> &Witness {
        &self.incumbent.known
    }

    /// No partition has a greater total, if the proof has come so far.
    pub fn bound(&self) -> Option<Total> {
        let Incumbent { unit, score, .. } = self.incumbent;
        let by_branching = |search: &BranchAndBound| i128::from(search.bound()) * Unit::PER_WHOLE;
        let bounds = [
            self.relaxation.as_ref().map(|relaxation| relaxation.ceiling),
            self.branching.as_ref().map(|search| by_branching(search).max(score)),
            self.by_prices.bound(unit),
        ];
        bounds.into_iter().flatten().min().map(|bound| unit.total_up_to(bound))
    }

    /// Ends once the known partition is proved best. If a place was wanted, gives what the
    /// partitions down to that place are made of.
    pub fn attempt(&mut self, method: Method, work: &mut Work) -> Outcome<Option<Best>> {
        if self.is_at_ceiling() {
            return Ok(Verdict::Found(None));
        }
        let incumbent = &mut self.incumbent;
        match method {
            Method::MinCostFlow => self.relax(work),
            Method::LagrangianRelaxation => self.branch(work),
            Method::NeighbourhoodSearch => loop {
                let new = || Neighbourhoods::new(&incumbent.family, incumbent.unit, work);
                let search = made(&mut self.neighbourhoods, new)?;
                incumbent
                    .improve(search.improve((&incumbent.known[0], incumbent.score), work)?, work)?;
            },
            Method::SubsetConvolution => {
                let dense = made(&mut self.dense, || Dense::new(&incumbent.family, None))?;
                by_subsets::prove(dense, incumbent, work)
            }
            Method::ColumnGeneration => {
                let prices = self.relaxation.as_ref().map(|relaxation| &relaxation.prices[..]);
                self.by_prices.price(incumbent, prices, work)
            }
            Method::ExactCover => self.by_prices.cover(incumbent, work),
            _ => unreachable!("{method:?} is no part of a proof"),
        }
    }

    fn is_at_ceiling(&self) -> bool {
        self.relaxation.as_ref().is_some_and(|all| self.incumbent.is_settled_by(all.ceiling))
    }

    fn relax(&mut self, work: &mut Work) -> Outcome<Option<Best>> {
        let incumbent = &mut self.incumbent;
        let (relaxed, prices) = flow::solve(&incumbent.family, work)?;
        let ceiling = incumbent.unit.score(incumbent.terms(), &relaxed);
        if ceiling > incumbent.score && incumbent.family.admits(&relaxed) {
            incumbent.improve(relaxed, work)?;
        }
        self.relaxation = Some(Relaxation { ceiling, prices });
        if self.is_at_ceiling() { Ok(Verdict::Found(None)) } else { Err(NotDone::Inconclusive) }
    }

    fn branch(&mut self, work: &mut Work) -> Outcome<Option<Best>> {
        let incumbent = &mut self.incumbent;
        let search = made(&mut self.branching, || BranchAndBound::new(&incumbent.family, work))?;
        while let Some(better) = search.improve((incumbent.score / Unit::PER_WHOLE) as i64, work)? {
            incumbent.improve(better, work)?;
        }
        Ok(Verdict::Found(None))
    }
}

fn made<T>(
    slot: &mut Option<T>,
    new: impl FnOnce() -> Result<T, NotDone>,
) -> Result<&mut T, NotDone> {
    match slot {
        Some(engine) => Ok(engine),
        None => Ok(slot.insert(new()?)),
    }
}
