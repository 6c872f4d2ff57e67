//! Narrows the gap between the heaviest and the lightest block. Tabu search tries ever narrower
//! windows, and bisection raises the floor below which there is none.

use crate::enumerate::Span;
use crate::problem::Witness;
use crate::solve::exact::Bisection;
use crate::solve::find::Standing;
use crate::solve::find::finder::Finder;
use crate::solve::local::{LocalSearch, sizes_of_blocks};
use crate::support::run::{Method, NotDone, Outcome, Task, Verdict, Work};

/// The steps of tabu search in one window. Each failure adds a quarter.
const FIRST_WINDOW_STEPS: u64 = 4_000_000;

/// It keeps the repeats and the aims that are held as they are. The floor knows nothing of those.
pub fn narrow_gap(finder: &mut Finder, start: Witness) -> (Witness, Standing) {
    let family = finder.family.clone();
    let measure = family.balanced_measure().expect("there is a balance");
    let (bounds, total) = (&family.sizes.bounds, family.measures()[measure].total);
    let mut bisection = Bisection::new(&family, measure);
    bisection.floor =
        u64::from(bounds.fewest == bounds.most && !total.is_multiple_of(bounds.most as u64));
    let mut search = Narrowing {
        finder,
        measure,
        bisection,
        best: start,
        tabu: None,
        window_steps: FIRST_WINDOW_STEPS,
        failures: 0,
    };
    let is_least = search.is_at_floor() || {
        let work = &mut family.work(f64::INFINITY);
        let outcome = family.scheduler(Task::NarrowGap).run(work, |method, work| match method {
            Method::TabuSearch => search.narrow(work),
            _ => search.bisect(work),
        });
        outcome.is_ok()
    };
    (search.best, if is_least { Standing::PROVED } else { Standing::UNPROVED })
}

struct Narrowing<'a> {
    finder: &'a mut Finder,
    /// The number of the measure that is balanced.
    measure: usize,
    bisection: Bisection,
    best: Witness,
    tabu: Option<LocalSearch>,
    window_steps: u64,
    /// The windows that have failed, less those that have succeeded since.
    failures: u32,
}

impl Narrowing<'_> {
    /// The widest of any round.
    fn gap(&self, witness: &Witness) -> u64 {
        witness.iter().map(|round| self.bisection.span_of(round).width()).max().unwrap_or(0)
    }

    fn is_at_floor(&self) -> bool {
        self.gap(&self.best) <= self.bisection.floor
    }

    /// Returns whether it is the new best.
    fn offer(&mut self, witness: Witness, work: &mut Work) -> bool {
        let is_better = witness.len() == self.best.len()
            && self.gap(&witness) < self.gap(&self.best)
            && self.finder.family.holds(&witness[0], &self.best[0]);
        if is_better {
            work.record_gain();
            self.finder.report(&witness);
            self.best = witness;
        }
        is_better
    }

    /// It knows only of one partition, so for rounds it gives only the floor.
    fn bisect(&mut self, work: &mut Work) -> Outcome<()> {
        self.bisection.offer(&self.best);
        let outcome = self.bisection.least_gap(work);
        if let Some((witness, _)) = self.bisection.best.clone()
            && self.best.len() == 1
        {
            let shuffled = self.finder.shuffled_copies(&witness[0], 1)?;
            self.offer(shuffled, work);
        }
        if self.is_at_floor() {
            Ok(Verdict::Found(()))
        } else {
            outcome.and(Err(NotDone::Inconclusive))
        }
    }

    fn narrow(&mut self, work: &mut Work) -> Outcome<()> {
        let mut tabu = match self.tabu.take() {
            Some(tabu) => tabu,
            None => self.new_tabu(work)?,
        };
        // Even a window that fails at once must bring the end nearer.
        let overhead = 100 * (self.finder.family.elements() * self.best.len()) as u64 + 10_000;
        while !self.is_at_floor() && work.spend(overhead).is_ok() {
            let window = self.next_window();
            tabu.set_ranges(&self.finder.family.ranges.narrowed(self.measure, window));
            let found = work.at_most(self.window_steps, |work| self.finder.repair(&mut tabu, work));
            if found.is_ok_and(|found| self.offer(found, work)) {
                self.failures = self.failures.saturating_sub(1);
            } else {
                self.failures += 1;
                self.window_steps = self.window_steps.saturating_add(self.window_steps / 4);
            }
        }
        self.tabu = Some(tabu);
        if self.is_at_floor() { Ok(Verdict::Found(())) } else { Err(NotDone::OutOfSteps) }
    }

    fn new_tabu(&mut self, work: &mut Work) -> Result<LocalSearch, NotDone> {
        let (random, rounds) = (self.finder.new_random(), self.best.len());
        let family = &self.finder.family;
        work.pay_ahead(LocalSearch::setup_steps(family, rounds, self.best[0].block_count()))?;
        if family.past.allows_repeats || !family.held.is_empty() {
            let mut tabu = LocalSearch::from(family, &self.best, None, random);
            tabu.allow_repeats(tabu.repeats());
            return Ok(tabu);
        }
        let sizes = sizes_of_blocks(family, self.best[0].block_count(), &mut self.finder.random);
        Ok(LocalSearch::new(family, &sizes, rounds, random))
    }

    /// Half of the way to the floor at first, and after each failure a smaller part of it.
    fn next_window(&mut self) -> Span {
        let gap = self.gap(&self.best);
        let width = gap - (gap - self.bisection.floor).div_ceil(2 << self.failures.min(60));
        let total = self.finder.family.measures()[self.measure].total;
        let blocks = self.best[0].block_count() as u64;
        let mean = Span { least: total / blocks, most: total.div_ceil(blocks) };
        let random = &mut self.finder.random;
        let was = self.bisection.span_of(&self.best[random.index(self.best.len())]);
        // Either end of the present span may be one that cannot move.
        let starts =
            [was.least, was.most.saturating_sub(width), mean.least.saturating_sub(width / 2)];
        let lightest = starts[random.index(3)].max(mean.most.saturating_sub(width)).min(mean.least);
        Span { least: lightest, most: lightest + width }
    }
}
