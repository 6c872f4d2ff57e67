//! Improves a few partitions side by side, in generations that grow longer.
//!
//! What a generation does is settled before it starts, so the threads have no say in the result.

use std::sync::Arc;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::thread;

use petgraph::unionfind::UnionFind;

use crate::family::{Family, Partition, Terms, Total};
use crate::local::{Cooling, LocalSearch, Scoring};
use crate::support::random::Random;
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
/// The rates of the annealings, which take these in turn. Small blocks do best with the wide range, and
/// large ones with the narrow.
const RATES: [[f64; 2]; 2] = [[0.2, 0.003], [0.1, 0.01]];

pub struct Population {
    family: Family,
    scoring: Arc<Scoring>,
    /// The best first.
    members: Vec<(Total, Partition)>,
    ceiling: Total,
    random: Random,
    /// The steps of each annealing of the next generation.
    length: u64,
    pub spent: u64,
    /// What had been spent when the best was found.
    spent_at_best: u64,
}

struct Task {
    start: Partition,
    cooling: Cooling,
    seed: u64,
}

impl Population {
    pub fn new(family: &Family, start: Partition, random: Random) -> Self {
        let terms = family.terms().expect("there is an aim");
        Self {
            scoring: Arc::new(Scoring::new(family).expect("there is an aim")),
            members: vec![(terms.total(&start), start)],
            ceiling: terms.ceiling(),
            random,
            length: FIRST_STEPS * (family.elements().pow(2) as u64 + 1000),
            spent: 0,
            spent_at_best: 0,
            family: family.clone(),
        }
    }

    fn terms(&self) -> &Terms {
        self.family.terms().expect("there is an aim")
    }

    pub fn best(&self) -> &Partition {
        &self.members[0].1
    }

    pub fn is_at_ceiling(&self) -> bool {
        !self.ceiling.beats(self.members[0].0)
    }

    /// Whether it has long gone without a gain, for the size of its set.
    pub fn has_stalled(&self) -> bool {
        let least = PATIENCE * self.family.elements().pow(2) as u64;
        self.spent > least.max(3 * self.spent_at_best)
    }

    /// Takes in a partition from elsewhere. Returns the best.
    pub fn with(&mut self, partition: Partition) -> &Partition {
        let total = self.terms().total(&partition);
        if total.beats(self.members[0].0) {
            self.spent_at_best = self.spent;
        }
        // Of two that tie, the newer stays, which lets the search drift.
        self.members.retain(|(other, _)| other.beats(total) || total.beats(*other));
        self.members
            .insert(self.members.partition_point(|(other, _)| *other > total), (total, partition));
        self.members.truncate(MEMBERS);
        self.best()
    }

    /// One generation, of about `most_steps` at most unless it is the first. Returns whether it has
    /// found a better partition.
    pub fn breed(&mut self, most_steps: u64) -> bool {
        let n = self.family.elements() as u64;
        let count = if n > 500 { 2 } else { 4 };
        // A short last generation would find nothing, so the one before takes its share.
        let length = match most_steps / count {
            _ if self.spent == 0 => self.length,
            room if room < 3 * self.length => room,
            _ => self.length,
        };
        let tasks = Vec::from_iter((0..count).map(|place| self.task(place, length)));
        let before = self.members[0].0;
        self.spent += count * length.max(1);
        for found in self.run(&tasks) {
            let joined = self.best_of_both(&found, self.best());
            self.with(found);
            self.with(joined);
        }
        self.length = (2 * length).min(LONGEST_STEPS * (n * n + 1000));
        self.members[0].0.beats(before)
    }

    fn task(&mut self, place: u64, steps: u64) -> Task {
        let [first_rate, last_rate] = RATES[place as usize % RATES.len()];
        let start = self.members[self.random.index(self.members.len())].1.clone();
        Task { start, cooling: Cooling { first_rate, last_rate, steps }, seed: self.random.word() }
    }

    fn run(&self, tasks: &[Task]) -> Vec<Partition> {
        let family = &self.family;
        let results = Vec::from_iter(tasks.iter().map(|_| OnceLock::new()));
        let next = AtomicUsize::new(0);
        let work = || {
            while let place = next.fetch_add(1, Relaxed)
                && let Some(task) = tasks.get(place)
            {
                let (start, scoring) =
                    (std::slice::from_ref(&task.start), Some(Arc::clone(&self.scoring)));
                let mut search =
                    LocalSearch::from(family, start, scoring, Random::new(task.seed, 0));
                results[place].get_or_init(|| {
                    search.anneal(task.cooling, &mut Work::new(u64::MAX, &family.progress))
                });
            }
        };
        let table_bytes = family.elements()
            * (10 * family.elements().min(family.bounds.most) + 2 * family.elements());
        let threads = family.threads.min(tasks.len()).min(LEDGER_BYTES / table_bytes);
        thread::scope(|scope| {
            for _ in 1..threads {
                // If the system refuses a thread, the rest do its share.
                let _ = thread::Builder::new().spawn_scoped(scope, work);
            }
            work();
        });
        results.into_iter().filter_map(OnceLock::into_inner).collect()
    }

    /// Where two partitions split some part of the set in different ways, each such part can be taken
    /// from the one that does better on it.
    fn best_of_both(&self, one: &Partition, other: &Partition) -> Partition {
        let (both, n) = ([one, other].map(Partition::blocks), self.family.elements());
        let offset = if self.family.groups.is_some() { 0 } else { both[0].len() };
        let mut parts = UnionFind::<usize>::new(offset + both[1].len());
        (0..n).for_each(|element| {
            _ = parts
                .union(one.labels()[element] as usize, offset + other.labels()[element] as usize)
        });
        let mut totals = vec![[Total::default(); 2]; offset + both[1].len()];
        for (side, blocks) in both.iter().enumerate() {
            for (block, total) in self.terms().totals(blocks).enumerate() {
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
