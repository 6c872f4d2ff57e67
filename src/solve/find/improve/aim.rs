//! Local search and the proof, side by side. Each hands the other the best partition that it has.

use super::population::Population;
use crate::enumerate::Partition;
use crate::problem::{Aim, Best, Family, Total, Witness};
use crate::solve::exact::{Proof, flow};
use crate::solve::find::Standing;
use crate::solve::find::finder::Finder;
use crate::solve::local::Clustering;
use crate::solve::schedule::Scheduler;
use crate::support::error;
use crate::support::run::{Method, NotDone, Outcome, Task, Verdict, Work};

/// The best partition that it can reach. Unless the aim `is_first`, the search sees only a part of the family,
/// and only a bound that holds for all partitions counts.
pub fn by_aim(
    finder: &mut Finder,
    aim: &Aim,
    start: Witness,
    is_first: bool,
) -> error::Result<(Witness, Standing)> {
    let aimed = &finder.family.with_aim(aim)?;
    let mut scheduler = aimed.scheduler(Task::Improve);
    let mut optimiser = Optimiser::by_aim(finder, aimed, start, None, &scheduler);
    let is_settled = optimiser.population.is_at_ceiling() || {
        let work = &mut aimed.work(f64::INFINITY);
        scheduler.run(work, |method, work| optimiser.attempt(method, finder, work)).is_ok()
    };
    let (is_proved, total) = match is_first {
        true => (is_settled || optimiser.has_least_ranks(), optimiser.bound()),
        false => (optimiser.population.is_at_ceiling(), Some(optimiser.population.ceiling())),
    };
    let best = optimiser.into_best();
    let bound = (!is_proved).then(|| aim.bound(total, &best[0]));
    Ok((best, Standing { score: None, bound, is_proved }))
}

pub struct Optimiser {
    pub population: Population,
    /// `None` for several rounds, while earlier aims are held, or if the exact methods cannot afford their
    /// tables.
    proof: Option<Proof>,
    /// Then it is not enough to have one of the best.
    wants_ties: bool,
    clustering: Option<Clustering>,
    k_means_budget: u64,
}

impl Optimiser {
    pub fn new(population: Population, proof: Option<Proof>) -> Self {
        Self { population, proof, wants_ties: false, clustering: None, k_means_budget: 0 }
    }

    pub fn by_aim(
        finder: &mut Finder,
        aimed: &Family,
        start: Witness,
        place: Option<u64>,
        scheduler: &Scheduler,
    ) -> Self {
        let proof = (aimed.affords_tables() && aimed.held.is_empty())
            .then(|| Proof::new(aimed, &start, place, scheduler));
        let ceiling = aimed.terms().expect("there is an aim").ceiling();
        let budget = scheduler
            .budget_of(Method::Annealing)
            .max(scheduler.budget_of(Method::ConstraintWeighting));
        let population = Population::new(aimed, start, ceiling, budget, finder.new_random());
        let k_means_budget = scheduler.budget_of(Method::KMeans);
        Self { wants_ties: place.is_some(), k_means_budget, ..Self::new(population, proof) }
    }

    /// Ends once the best so far is proved best. If the ties were wanted, gives what they are made
    /// of.
    pub fn attempt(
        &mut self,
        method: Method,
        finder: &Finder,
        work: &mut Work,
    ) -> Outcome<Option<Best>> {
        let report = |best: &Witness| finder.report(best);
        let stop = match (method, &mut self.proof) {
            (Method::Annealing | Method::ConstraintWeighting, _) => {
                self.population.improve(method, work, report)
            }
            (Method::TreeOfSplits | Method::KMeans, _) | (Method::MinCostFlow, None) => loop {
                match self.new_start(method, work) {
                    Ok(start) => self.population.offer_mended(start, work, report),
                    Err(why) => break why,
                }
                if method != Method::KMeans || self.population.is_at_ceiling() {
                    break NotDone::Inconclusive;
                }
            },
            (_, Some(proof)) => {
                proof.offer(self.population.best());
                let outcome = proof.attempt(method, work);
                if self.population.offer(proof.known().clone()) {
                    report(self.population.best());
                }
                match outcome {
                    Ok(verdict) => return Ok(verdict),
                    Err(why) => why,
                }
            }
            (_, None) => NotDone::Inapplicable,
        };
        if self.population.is_at_ceiling() && !self.wants_ties {
            Ok(Verdict::Found(None))
        } else {
            Err(stop)
        }
    }

    /// Under choices, a bound may settle how many get one, and leave their ranks no room either.
    fn has_least_ranks(&self) -> bool {
        let Some(terms) = self.population.family().terms().filter(|terms| terms.unchosen != 0)
        else {
            return false;
        };
        let score = terms.total(&self.population.best()[0]).whole;
        self.bound().is_some_and(|bound| terms.tightened(bound.whole) <= score)
    }

    /// A good partition by the aim and the sizes, which may break the other restrictions.
    fn new_start(&mut self, method: Method, work: &mut Work) -> Result<Partition, NotDone> {
        let family = self.population.family().clone();
        if method == Method::MinCostFlow {
            let (relaxed, _) = flow::solve(&family, work)?;
            self.population.lower_ceiling(family.terms().expect("there is an aim").total(&relaxed));
            return Ok(relaxed);
        } else if !family.held.is_empty()
            || method == Method::KMeans && !Clustering::suits_k_means(&family)
        {
            return Err(NotDone::Inapplicable);
        }
        let clustering = match &mut self.clustering {
            Some(clustering) => clustering,
            None => self.clustering.insert(Clustering::new(
                &family,
                self.population.new_random(),
                work,
            )?),
        };
        match method {
            Method::KMeans => clustering.by_k_means(self.k_means_budget, work),
            _ => clustering.by_splits(work),
        }
    }

    /// No partition has a greater total.
    fn bound(&self) -> Option<Total> {
        self.proof.as_ref().map_or(Some(self.population.ceiling()), |proof| proof.bound())
    }

    /// The population compares scores in floats, so the proof has the last word.
    pub fn into_best(self) -> Witness {
        let Some(mut proof) = self.proof else {
            return self.population.best().clone();
        };
        proof.offer(self.population.best());
        proof.known().clone()
    }
}
