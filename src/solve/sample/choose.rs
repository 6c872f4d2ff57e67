//! Chooses the method that a family is drawn from. The choice depends on the family alone.

use num_bigint::BigUint;

use super::source::{DrawSource, Rejection};
use super::trial::Trial;
use crate::enumerate::SizeDraws;
use crate::enumerate::formulas::noncrossing::Draws;
use crate::problem::{Family, Kind};
use crate::solve::exact::{BlockCounter, MultisetCounter, Seated};
use crate::solve::schedule::Scheduler;
use crate::support::error::Result;
use crate::support::limits::Budget;
use crate::support::run::{Method, NotDone, Outcome, Task, Verdict, Work};

pub struct Chooser {
    scheduler: Scheduler,
    methods: Samplers,
}

struct Samplers {
    family: Family,
    /// The source of a family that has only one, or that of seating, before it has been counted.
    uncounted: Option<DrawSource>,
    blocks: Option<Box<BlockCounter>>,
    /// Each trial, and the chooser for the looser family, is made when it first has a turn.
    trial: Option<Trial>,
    looser: Option<Box<Chooser>>,
    looser_trial: Option<Trial>,
    looser_steps: u64,
}

impl Chooser {
    /// The family must have no conflict.
    pub fn new(family: &Family) -> Result<Self> {
        let fills = BlockCounter::applies_to(family);
        let seated = || Seated::new(family).map(|seated| DrawSource::Seated(Box::new(seated)));
        let uncounted = match &family.kind {
            // `within` makes dense rules, and its draws are not promised.
            Kind::Rules if family.constraints.categories.has_sections() => None,
            // If its tables would be too large, filling does without seating.
            Kind::Rules if fills => seated().ok(),
            Kind::Rules => Some(seated()?),
            Kind::Sizes => Some(DrawSource::Sizes(
                SizeDraws::by_best_method(&family.sizes, &family.settings)?.into(),
            )),
            Kind::Contents | Kind::Connected | Kind::Listed | Kind::Best(_) => None,
            Kind::Multiset(copies) => {
                Some(DrawSource::Multiset(MultisetCounter::new(family, copies).into()))
            }
            Kind::Noncrossing => {
                Some(DrawSource::Noncrossing(Draws::new(&family.sizes, &family.settings)?))
            }
        };
        let blocks = if fills { Some(Box::new(BlockCounter::new(family)?)) } else { None };
        let (trial, looser, looser_trial, looser_steps) = Default::default();
        let methods = Samplers {
            family: family.clone(),
            uncounted,
            blocks,
            trial,
            looser,
            looser_trial,
            looser_steps,
        };
        Ok(Self { scheduler: family.scheduler(Task::Sample), methods })
    }

    /// If its work runs out, another call goes on from there.
    pub fn choose(&mut self, work: &mut Work) -> Outcome<DrawSource> {
        self.scheduler.run(work, |method, work| self.methods.attempt(method, work))
    }
}

impl Samplers {
    fn attempt(&mut self, method: Method, work: &mut Work) -> Outcome<DrawSource> {
        match method {
            _ if matches!(&self.uncounted, Some(DrawSource::Sizes(draws)) if draws.method != method) => {
                Err(NotDone::Inapplicable)
            }
            Method::Recursive
            | Method::Boltzmann
            | Method::Seating
            | Method::MultisetRecurrence
            | Method::LagrangeInversion => self.count_source(work),
            Method::Rejection => self.reject(work),
            Method::RelaxedRejection => self.reject_from_looser(work),
            _ => {
                let blocks = self.blocks.as_mut().ok_or(NotDone::Inapplicable)?;
                let Verdict::Found(count) = blocks.attempt(method, &[], work)? else {
                    return Ok(Verdict::Impossible);
                };
                let blocks = self.blocks.take().expect("it has just counted");
                Ok(verdict_of_count(count).map(|()| DrawSource::Counted(blocks)))
            }
        }
    }

    /// For the methods that count and draw with one and the same table.
    fn count_source(&mut self, work: &mut Work) -> Outcome<DrawSource> {
        let mut source = self.uncounted.take().ok_or(NotDone::Inapplicable)?;
        let outcome = match &mut source {
            DrawSource::Multiset(counter) => counter.total(work).map(verdict_of_count),
            DrawSource::Seated(seated) => seated.count(work),
            _ => Ok(Verdict::Found(())),
        };
        if outcome == Err(NotDone::OutOfSteps) {
            self.uncounted = Some(source);
            return Err(NotDone::OutOfSteps);
        }
        Ok(outcome?.map(|()| source))
    }

    fn reject(&mut self, work: &mut Work) -> Outcome<DrawSource> {
        let trial = match &mut self.trial {
            Some(trial) => trial,
            _ if self.blocks.is_none() => return Err(NotDone::Inapplicable),
            None => {
                let rejection =
                    Rejection::of_sizes(&self.family).map_err(|_| NotDone::OverBudget)?;
                self.trial.insert(Trial::new(&self.family, rejection))
            }
        };
        trial.attempt(work)
    }

    /// Rejection from the family without its apart rules and weights, which must first be counted.
    fn reject_from_looser(&mut self, work: &mut Work) -> Outcome<DrawSource> {
        if let Some(trial) = &mut self.looser_trial {
            return trial.attempt(work);
        }
        // Two sweeps do not fit the memory at once.
        let is_sweeping = self.blocks.as_ref().ok_or(NotDone::Inapplicable)?.is_sweeping();
        if is_sweeping && self.looser_steps > self.family.settings.budget.estimate_after() {
            return Err(NotDone::Waiting);
        }
        let looser = match &mut self.looser {
            Some(looser) => looser,
            None if !self.family.has_looser() => return Err(NotDone::Inapplicable),
            None => {
                work.pay_ahead(20 * (self.family.elements() as u64).pow(2))?;
                self.looser.insert(Box::new(chooser_of_looser(&self.family)?))
            }
        };
        let before = work.spent();
        let outcome = looser.choose(work);
        self.looser_steps += work.spent() - before;
        let Verdict::Found(source) = outcome? else {
            return Ok(Verdict::Impossible);
        };
        let rejection = Rejection::of_draws(&self.family, source);
        self.looser_trial.insert(Trial::new(&self.family, rejection)).attempt(work)
    }
}

/// Whether there is anything to draw.
fn verdict_of_count(count: BigUint) -> Verdict<()> {
    if count == BigUint::ZERO { Verdict::Impossible } else { Verdict::Found(()) }
}

/// Without a graph, a looser family that is of any use is counted in a moment.
fn chooser_of_looser(family: &Family) -> Result<Chooser, NotDone> {
    let mut looser = family.looser().ok_or(NotDone::Inapplicable)?;
    if !matches!(looser.kind, Kind::Connected) {
        looser.settings.budget =
            family.settings.budget.at_most(Budget::QUICK.times(family.settings.budget.effort));
    }
    looser.settings.switches =
        looser.settings.switches.without(Method::Rejection).without(Method::ExactSearch);
    Chooser::new(&looser).map_err(|_| NotDone::OverBudget)
}
