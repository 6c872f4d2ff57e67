//! Improves a few partitions, or schedules, side by side, in generations that grow longer.
//!
//! What a generation does is settled before it starts, so the threads have no say in the result.

use super::crossover::best_of_both;
use super::pacing::{Manner, Pacing, has_one_shape, is_worth_more_time, level_enough};
use crate::enumerate::Partition;
use crate::problem::{Family, Total, Witness};
use crate::solve::local::{Cooling, Ledger, LocalSearch, items_for, suits_weighting, uses_tables};
use crate::support::random::Random;
use crate::support::run::{Method, NotDone, Work};
use crate::support::threads;

/// What the runs at a time may take for their tables of gains.
const LEDGER_BYTES: usize = 140 << 20;
/// The partitions that are kept.
const MEMBERS: usize = 6;

/// It is better by its aim, or if the family has none, by fewer repeats.
pub struct Population {
    family: Family,
    /// An empty one, which each run copies. It is made when it is first needed.
    ledger: Option<Ledger>,
    /// The best first.
    members: Vec<(Total, Witness)>,
    ceiling: Total,
    is_at_ceiling: bool,
    random: Random,
    pacing: Pacing,
    budget: u64,
    spent: u64,
    /// What had been spent at the last gain that was worth more time.
    spent_at_best: u64,
}

/// One search of a generation.
struct Run {
    start: Witness,
    manner: Manner,
    steps: u64,
    /// It stops once the score has risen by so much.
    enough: f64,
    seed: u64,
}

impl Population {
    /// Nothing is better than the `ceiling`.
    pub fn new(
        family: &Family,
        start: Witness,
        ceiling: Total,
        budget: u64,
        random: Random,
    ) -> Self {
        let mut population = Self {
            ledger: None,
            members: Vec::new(),
            ceiling,
            is_at_ceiling: false,
            random,
            pacing: Pacing::new(family, start.len()),
            budget,
            spent: 0,
            spent_at_best: 0,
            family: family.clone(),
        };
        population.offer(start);
        population
    }

    pub fn family(&self) -> &Family {
        &self.family
    }

    pub fn new_random(&mut self) -> Random {
        Random::new(self.random.word(), 0)
    }

    fn total(&self, rounds: &[Partition]) -> Total {
        match self.family.terms() {
            Some(terms) => terms.total(&rounds[0]),
            None => Total {
                whole: -(self.family.past.repeats(self.family.elements(), rounds) as i64),
                squares: 0.0,
            },
        }
    }

    pub fn best(&self) -> &Witness {
        &self.members[0].1
    }

    pub fn ceiling(&self) -> Total {
        self.ceiling
    }

    /// Nothing is better than this either.
    pub fn lower_ceiling(&mut self, ceiling: Total) {
        self.ceiling = ceiling;
        self.is_at_ceiling |= !ceiling.beats(self.members[0].0);
    }

    /// Whether the ceiling proves the best to be the best.
    pub fn is_at_ceiling(&self) -> bool {
        self.is_at_ceiling
    }

    /// How far the best's whole score is below the ceiling.
    pub fn below_ceiling(&self) -> i64 {
        self.ceiling.whole - self.members[0].0.whole
    }

    /// What a member has still to gain before there is no point in going on.
    fn to_gain(&self, (total, witness): &(Total, Witness)) -> f64 {
        let enough = level_enough(&self.family, &witness[0]);
        (self.ceiling.whole - total.whole) as f64 - total.squares - enough
    }

    /// Whether it has long gone without a gain, for the size of its set.
    pub fn has_stalled(&self) -> bool {
        self.is_at_ceiling
            || self.to_gain(&self.members[0]) <= 0.0
            || self.spent > self.pacing.patience.max(3 * self.spent_at_best)
    }

    /// Returns whether it is the new best.
    pub fn offer(&mut self, witness: Witness) -> bool {
        let holds = |(_, best): &(Total, Witness)| self.family.holds(&witness[0], &best[0]);
        if self.is_at_ceiling || !self.members.first().is_none_or(holds) {
            return false;
        }
        let (total, before) = (self.total(&witness), self.members.first().map(|(best, _)| *best));
        self.is_at_ceiling = !self.ceiling.beats(total) || self.is_as_level_as_can_be(&witness[0]);
        let is_best = self.is_at_ceiling || before.is_none_or(|best| total.beats(best));
        if is_best && before.is_none_or(|best| is_worth_more_time(best, total)) {
            self.spent_at_best = self.spent;
        }
        // Of two that tie, the newer stays, which lets the search drift.
        self.members.retain(|(other, _)| other.beats(total) || total.beats(*other));
        self.members
            .insert(self.members.partition_point(|(other, _)| *other > total), (total, witness));
        self.members.truncate(MEMBERS);
        is_best
    }

    /// Takes a partition that may break some restrictions, if it is promising and they can be mended.
    pub fn offer_mended(&mut self, start: Partition, work: &mut Work, report: impl Fn(&Witness)) {
        let mut rounds = vec![start];
        let setup_steps = LocalSearch::steps_to_start_from(&self.family, &rounds);
        work.charge(setup_steps);
        if !self.total(&rounds).beats(self.members[0].0)
            || !self.family.holds(&rounds[0], &self.best()[0])
        {
            return;
        }
        if !self.family.admits(&rounds[0]) {
            let (ledger, random) = (self.ledger(work), self.new_random());
            let mut search = LocalSearch::from(&self.family, &rounds, ledger, random);
            work.charge(setup_steps);
            if work.exactly(self.budget / 4, |work| search.repair(work)).is_err() {
                return;
            }
            rounds = search.partitions();
        }
        if self.family.witness(rounds).is_ok_and(|witness| self.offer(witness)) {
            work.record_gain();
            report(self.best());
        }
    }

    fn ledger(&mut self, work: &mut Work) -> Option<Ledger> {
        if self.ledger.is_none() {
            let items = items_for(&self.family, 1);
            work.charge(Ledger::setup_steps(&self.family, &items));
            self.ledger = Ledger::new(&self.family, items);
        }
        self.ledger.clone()
    }

    fn is_as_level_as_can_be(&self, partition: &Partition) -> bool {
        let family = &self.family;
        let squares = family.terms().and_then(|terms| terms.squares.as_ref());
        let Some(squares) = squares.filter(|squares| squares.is_level) else {
            return false;
        };
        has_one_shape(family) && squares.is_as_level_as_can_be(partition)
    }

    /// Breeds one generation after another, by annealing or by constraint weighting, and says why it has
    /// stopped. A generation is never cut short by the end of a turn.
    pub fn improve(
        &mut self,
        method: Method,
        work: &mut Work,
        report: impl Fn(&Witness),
    ) -> NotDone {
        // No move keeps blocks from crossing.
        if self.family.is_noncrossing
            || method != Method::Annealing && !suits_weighting(&self.family)
        {
            return NotDone::Inapplicable;
        }
        let count = self.pacing.runs;
        // Each run has to be set up, and its result checked and scored.
        let overhead = 2 * LocalSearch::steps_to_start_from(&self.family, self.best());
        while !work.is_used_up() {
            let room = (self.budget.saturating_sub(self.spent) / count).saturating_sub(overhead);
            if self.has_stalled() {
                return NotDone::Stalled;
            } else if room == 0 || self.spent >= self.budget - self.budget / 8 {
                return NotDone::OverBudget;
            }
            let (length, ledger) = (self.pacing.next_length(method, room), self.ledger(work));
            self.spent += count * (length + overhead);
            work.charge(count * (length + overhead));
            let runs = Vec::from_iter(
                (0..count as usize).map(|place| self.next_run(method, place, length)),
            );
            if self.breed(&runs, ledger) {
                work.record_gain();
                report(self.best());
            }
        }
        NotDone::OutOfSteps
    }

    fn next_run(&mut self, method: Method, place: usize, steps: u64) -> Run {
        let among = if self.pacing.is_warming_up() { 1 } else { self.members.len() };
        let member = self.members[self.random.index(among)].clone();
        let (manner, enough) = (self.pacing.manner(method, place, steps), self.to_gain(&member));
        Run { start: member.1, manner, steps, enough, seed: self.random.word() }
    }

    /// One generation. Returns whether it has brought a new best.
    fn breed(&mut self, runs: &[Run], ledger: Option<Ledger>) -> bool {
        let (family, n) = (&self.family, self.family.elements());
        let table_bytes = if uses_tables(family, self.best().len()) {
            n * (10 * n.min(family.sizes.bounds.most) + 4 * n)
        } else {
            1
        };
        let threads = family.settings.threads.min(LEDGER_BYTES / table_bytes);
        let results = threads::map(runs.len(), threads, |place, (): &mut ()| {
            runs[place].make(family, ledger.clone())
        });
        let mut winner = None::<(Total, Manner)>;
        for (run, found) in runs.iter().zip(results) {
            let Ok(found) = found else { continue };
            let (total, joined) =
                (self.total(&found), best_of_both(&self.family, &found[0], &self.best()[0]));
            let gains = [found].into_iter().chain(joined).filter(|one| self.offer(one.clone()));
            if gains.count() > 0 && winner.is_none_or(|(best, _)| total.beats(best)) {
                winner = Some((total, run.manner));
            }
        }
        self.pacing.learn(winner.map(|(_, manner)| manner));
        winner.is_some()
    }
}

impl Run {
    fn make(&self, family: &Family, ledger: Option<Ledger>) -> Result<Witness, NotDone> {
        let Self { steps, enough, .. } = *self;
        let mut search = LocalSearch::from(family, &self.start, ledger, Random::new(self.seed, 0));
        let work = &mut family.work(f64::INFINITY);
        family.witness(match self.manner {
            Manner::Annealing(_, [first_rate, last_rate]) => {
                search.anneal(Cooling { first_rate, last_rate, steps, enough }, work)
            }
            Manner::Weighting(share) => {
                work.at_most(steps, |work| search.weigh_constraints(share, enough, work))
            }
        })
    }
}
