//! Improves a few partitions, or schedules, side by side, in generations that grow longer.
//!
//! What a generation does is settled before it starts, so the threads have no say in the result.

use std::sync::Arc;

use petgraph::unionfind::UnionFind;

use crate::family::{Family, Partition, Terms, Total};
use crate::local::{Cooling, LocalSearch, Scoring};
use crate::support::random::Random;
use crate::support::threads;
use crate::support::work::Work;

/// What the annealings that run at a time may take for their tables.
const LEDGER_BYTES: usize = 140 << 20;
/// The partitions that are kept.
const MEMBERS: usize = 6;
/// For each pair of elements: the steps of the first annealings and of the longest, and those after
/// which a search may be said to have stalled. Many of middling length beat a few long ones.
const FIRST_STEPS: u64 = 40;
const LONGEST_STEPS: u64 = 3_000;
const PATIENCE: u64 = 600_000;
/// The rates of the annealings, which take these in turn. Small blocks do best with the wide range,
/// and large ones with the narrow.
const RATES: [[f64; 2]; 2] = [[0.2, 0.003], [0.1, 0.01]];

/// It is better by its aim, or if the family has none, by fewer repeats.
pub struct Population {
    family: Family,
    scoring: Option<Arc<Scoring>>,
    /// The best first. Each has a partition for each round.
    members: Vec<(Total, Vec<Partition>)>,
    ceiling: Total,
    random: Random,
    /// The pairs of elements, over all rounds.
    pairs: u64,
    /// The steps of each annealing of the next generation.
    length: u64,
    pub spent: u64,
    /// What had been spent when the best was found.
    spent_at_best: u64,
}

struct Task {
    start: Vec<Partition>,
    cooling: Cooling,
    seed: u64,
}

impl Population {
    /// Nothing is better than the `ceiling`.
    pub fn new(family: &Family, start: Vec<Partition>, ceiling: Total, random: Random) -> Self {
        let pairs = (family.elements().pow(2) * start.len()) as u64;
        let mut population = Self {
            scoring: Scoring::new(family).map(Arc::new),
            members: Vec::new(),
            ceiling,
            random,
            pairs,
            length: (FIRST_STEPS * (pairs + 1000)).min(family.budget.steps / 100),
            spent: 0,
            spent_at_best: 0,
            family: family.clone(),
        };
        population.members.push((population.total(&start), start));
        population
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

    pub fn best(&self) -> &[Partition] {
        &self.members[0].1
    }

    pub fn best_total(&self) -> Total {
        self.members[0].0
    }

    pub fn is_at_ceiling(&self) -> bool {
        !self.ceiling.beats(self.best_total())
    }

    /// Whether it has long gone without a gain, for the size of its set.
    pub fn has_stalled(&self) -> bool {
        let patience = (PATIENCE * self.pairs) as f64 * self.family.budget.effort;
        self.spent > (patience as u64).max(3 * self.spent_at_best)
    }

    /// Takes in rounds from elsewhere.
    pub fn with(&mut self, rounds: Vec<Partition>) {
        let total = self.total(&rounds);
        if total.beats(self.best_total()) {
            self.spent_at_best = self.spent;
        }
        // Of two that tie, the newer stays, which lets the search drift.
        self.members.retain(|(other, _)| other.beats(total) || total.beats(*other));
        self.members
            .insert(self.members.partition_point(|(other, _)| *other > total), (total, rounds));
        self.members.truncate(MEMBERS);
    }

    /// One generation, of about `most_steps` at most unless it is the first. Returns its steps.
    pub fn breed(&mut self, most_steps: u64) -> u64 {
        let count = if self.pairs > 250_000 { 2 } else { 4 };
        // A short last generation would find nothing, so the one before takes its share.
        let length = match most_steps / count {
            _ if self.spent == 0 => self.length,
            room if room < 3 * self.length => room,
            _ => self.length,
        };
        let tasks = Vec::from_iter((0..count).map(|place| self.task(place, length)));
        // Each annealing has to be set up, and its result scored.
        let meetings: usize =
            self.best().iter().flat_map(Partition::blocks).map(|block| block.len().pow(2)).sum();
        let steps = count * (length + 5 * meetings as u64);
        self.spent += steps;
        for found in self.run(&tasks) {
            let joined = self
                .family
                .terms()
                .map(|terms| self.best_of_both(terms, &found[0], &self.best()[0]));
            self.with(found);
            joined.into_iter().for_each(|joined| self.with(vec![joined]));
        }
        self.length = (2 * length).min(LONGEST_STEPS * (self.pairs + 1000));
        steps
    }

    fn task(&mut self, place: u64, steps: u64) -> Task {
        let [first_rate, last_rate] = RATES[place as usize % RATES.len()];
        let (total, start) = self.members[self.random.index(self.members.len())].clone();
        let enough =
            (self.ceiling.whole - total.whole) as f64 + self.ceiling.squares - total.squares;
        Task {
            start,
            cooling: Cooling { first_rate, last_rate, steps, enough },
            seed: self.random.word(),
        }
    }

    fn run(&self, tasks: &[Task]) -> Vec<Vec<Partition>> {
        let family = &self.family;
        let table_bytes = family.elements()
            * (10 * family.elements().min(family.bounds.most) + 4 * family.elements());
        let threads = family.threads.min(LEDGER_BYTES / table_bytes);
        threads::map(tasks.len(), threads, |place, (): &mut ()| {
            let Task { start, cooling, seed } = &tasks[place];
            let (scoring, random) = (self.scoring.clone(), Random::new(*seed, 0));
            LocalSearch::from(family, start, scoring, random)
                .anneal(*cooling, &mut Work::new(u64::MAX, &family.progress))
        })
    }

    /// Where two partitions split some part of the set in different ways, each such part can be
    /// taken from the one that does better on it.
    fn best_of_both(&self, terms: &Terms, one: &Partition, other: &Partition) -> Partition {
        let (both, n) = ([one, other].map(Partition::blocks), self.family.elements());
        let offset = if self.family.groups.is_some() { 0 } else { both[0].len() };
        let mut parts = UnionFind::<usize>::new(offset + both[1].len());
        (0..n).for_each(|element| {
            _ = parts
                .union(one.labels()[element] as usize, offset + other.labels()[element] as usize)
        });
        let mut totals = vec![[Total::default(); 2]; offset + both[1].len()];
        for (side, blocks) in both.iter().enumerate() {
            for (block, total) in terms.totals(blocks).enumerate() {
                let sum = &mut totals[parts.find(side * offset + block)][side];
                *sum = [*sum, total].into_iter().sum();
            }
        }
        let label = |element: usize| match totals[parts.find(one.labels()[element] as usize)] {
            [own, others] if own >= others => one.labels()[element],
            _ => offset as u32 + other.labels()[element],
        };
        let joined = self.family.partition((0..n).map(label).collect(), totals.len());
        // It may have a number of blocks, or a shape, that is not allowed.
        if self.family.check(&joined).is_ok() { joined } else { one.clone() }
    }
}
