//! Decides whether a prefix can be completed under the tests of its blocks.
//!
//! The question is NP-hard, and no one method is quick on all that people ask. So several take
//! turns that grow longer, until one of them knows. Each answer is exact, whichever gives it.
//!
//! | Method | Is quick to show |
//! |---|---|
//! | Seating the ruled clusters | Either, where rules are few or blocks are large |
//! | Filling one block at a time | Either, where little is left or there are few kinds |
//! | Sweeping | Either, for connected blocks in a narrow graph |
//! | Matching | Either, for blocks of at most two |
//! | Local search | Yes, where completions abound |
//! | Prices | No, where that rests on counting |

use std::sync::Arc;

use super::fill::{Filler, can_fill};
use super::goal::Any;
use super::seating::SeatSearch;
use super::sweep::Sweeper;
use super::{BestCover, find_windows};
use crate::family::{BlockTest, Family, Partition, Ranges};
use crate::local::{LocalSearch, first_sizes};
use crate::state::{Placement, Seating};
use crate::support::random::Random;
use crate::support::tuning;
use crate::support::work::{OutOfSteps, Shares, Work};

#[derive(Clone)]
pub struct Solver {
    family: Arc<Family>,
    pub work: Work,
    /// Under an aim, this answers alone.
    best: Option<BestCover>,
    seats: SeatSearch,
    sweeper: Option<Sweeper<Any>>,
    /// Between sweeping and filling, for which goes first.
    shares: Shares,
    /// Each is made when it is first needed.
    filler: Option<Filler<Any>>,
    local: Option<LocalSearch>,
    witness: Option<Witness>,
    /// By item: its block in a completion.
    blocks: Vec<usize>,
    /// Seating leaves no witness, so it may say "yes" only where none is needed.
    needs_witness: bool,
    /// Seating has lost the last race, and now goes last.
    fills_first: bool,
    /// The work has run out, and some "no" was given for lack of it.
    pub has_given_up: bool,
}

/// The last completion that was found. It answers for each of its own prefixes, but only to a
/// question that allows the ranges that it was found within.
#[derive(Clone)]
struct Witness {
    partition: Partition,
    ranges: Ranges,
}

/// What is still undecided about one prefix.
struct Question<'a> {
    labels: &'a [u32],
    windows: Vec<Window<'a>>,
    /// The rules alone are known to allow a completion.
    is_seated: bool,
    /// The steps of a turn, and how many turns each method has had.
    steps: u64,
    turns: u64,
}

struct Window<'a> {
    ranges: &'a Ranges,
    is_priced: bool,
}

/// Any partition within `ranges`, or `None` if there is none. It takes a turn of at most `steps`.
pub fn some_partition(
    family: &Family,
    ranges: &Ranges,
    steps: u64,
    work: &mut Work,
) -> Result<Option<Partition>, OutOfSteps> {
    let mut solver = Solver::new(family);
    solver.work.renew(steps.min(work.left()));
    let found = solver.partition_within(ranges, &mut Seating::new(family));
    // What has been found counts, even with the last of the steps.
    let _ = work.spend(solver.work.spent());
    found
}

/// Whether the family has a partition. It takes a turn of at most `steps`.
pub fn has_partition(family: &Family, steps: u64, work: &mut Work) -> Result<bool, OutOfSteps> {
    let (mut solver, mut placement) = (Solver::new(family), Placement::new(family));
    solver.work.renew(steps.min(work.left()));
    let has_one = solver.has_windows()
        && placement.may_complete()
        && solver.can_complete(&[], &mut placement.seating);
    let _ = work.spend(solver.work.spent());
    if solver.has_given_up { Err(OutOfSteps) } else { Ok(has_one) }
}

impl Solver {
    pub fn new(family: &Family) -> Self {
        Self {
            family: Arc::new(family.clone()),
            work: Work::new(u64::MAX, &family.progress),
            best: BestCover::new(family),
            seats: SeatSearch::default(),
            sweeper: Sweeper::new(family, tuning::PROOF_BYTES),
            shares: Shares::default(),
            filler: None,
            local: None,
            witness: None,
            blocks: Vec::new(),
            needs_witness: !family.tests.are_only_rules(),
            fills_first: false,
            has_given_up: false,
        }
    }

    /// Finds the family's windows if need be. False if there are none.
    #[inline]
    pub fn has_windows(&mut self) -> bool {
        if self.family.balance.is_none() {
            return true;
        }
        let windows = find_windows(&self.family, self.work.left());
        self.has_given_up |= windows.is_err();
        windows.is_ok_and(|windows| !windows.is_empty())
    }

    /// For a prefix that passes the quick tests.
    #[inline]
    pub fn can_complete(&mut self, labels: &[u32], seating: &mut Seating) -> bool {
        if !self.family.is_restricted() {
            return true;
        }
        let family = Arc::clone(&self.family);
        let verdict = match &mut self.best {
            Some(best) => best.can_complete(labels, &mut self.work),
            None => self.decide(labels, seating, family.windows()),
        };
        self.has_given_up |= verdict.is_err();
        verdict.unwrap_or(false)
    }

    /// Any partition within `ranges`. The seating must be empty, and is left so.
    pub fn partition_within(
        &mut self,
        ranges: &Ranges,
        seating: &mut Seating,
    ) -> Result<Option<Partition>, OutOfSteps> {
        self.needs_witness = true;
        let has_one = self.decide(&[], seating, std::slice::from_ref(ranges))?;
        Ok(self.witness.as_ref().filter(|_| has_one).map(|witness| witness.partition.clone()))
    }

    /// Whether `labels`, which `seating` holds, have a completion that lies within one of
    /// `windows`. Leaves the seating as it was.
    fn decide(
        &mut self,
        labels: &[u32],
        seating: &mut Seating,
        windows: &[Ranges],
    ) -> Result<bool, OutOfSteps> {
        if let Some(Witness { partition, ranges }) = &self.witness
            && partition.labels.starts_with(labels)
            && windows.contains(ranges)
        {
            return Ok(true);
        }
        if !self.needs_witness && self.seats.first_fit(seating, &mut self.work)? {
            return Ok(true);
        }
        if !can_fill(&self.family) {
            return self.seats.exhaust(seating, &mut self.work);
        }
        let mut question = Question {
            labels,
            windows: windows.iter().map(|ranges| Window { ranges, is_priced: false }).collect(),
            is_seated: seating.rules.is_empty(),
            steps: tuning::FIRST_TURN_STEPS,
            turns: 0,
        };
        let verdict = loop {
            if let Some(verdict) = self.take_turns(&mut question, seating) {
                break Ok(verdict);
            }
            if self.work.is_used_up() {
                break Err(OutOfSteps);
            }
            question.steps = question.steps.saturating_mul(3);
            question.turns += 1;
        };
        if let Some(filler) = &mut self.filler {
            filler.keep_under(tuning::VERDICT_BYTES);
        }
        if let Some(sweeper) = &mut self.sweeper {
            sweeper.keep_under(tuning::SWEEP_VERDICT_BYTES);
        }
        verdict
    }

    fn take_turns(&mut self, question: &mut Question, seating: &mut Seating) -> Option<bool> {
        let seats_first = !self.fills_first && !self.needs_witness;
        if seats_first && let Some(verdict) = self.seat(question, seating) {
            return Some(verdict);
        }
        let verdict = self
            .sweep_and_fill(question)
            .or_else(|| self.match_pairs(question))
            .or_else(|| self.search_locally(question));
        self.fills_first = verdict.is_some();
        if verdict.is_some() {
            return verdict;
        }
        if !seats_first && let Some(verdict) = self.seat(question, seating) {
            return Some(verdict);
        }
        self.price(question)
    }

    fn seat(&mut self, question: &mut Question, seating: &mut Seating) -> Option<bool> {
        if question.is_seated {
            return None;
        }
        let verdict = self.work.turn(question.steps, |work| self.seats.exhaust(seating, work))?;
        question.is_seated = verdict;
        (!verdict || !self.needs_witness).then_some(verdict)
    }

    fn sweep_and_fill(&mut self, question: &mut Question) -> Option<bool> {
        if self.sweeper.is_none() {
            return self.fill(question);
        }
        let first = self.shares.due();
        [first, 1 - first].into_iter().find_map(|method| {
            let before = self.work.spent();
            let verdict = if method == 0 { self.sweep(question) } else { self.fill(question) };
            self.shares.record(method, self.work.spent() - before, verdict.is_some());
            verdict
        })
    }

    fn sweep(&mut self, question: &mut Question) -> Option<bool> {
        let (sweeper, mut place) = (self.sweeper.as_mut()?, 0);
        while let Some(&Window { ranges, .. }) = question.windows.get(place) {
            match sweeper.find(question.labels, ranges, question.steps, &mut self.work) {
                Some(Some(partition)) => {
                    self.witness = Some(Witness { partition, ranges: ranges.clone() });
                    return Some(true);
                }
                Some(None) => _ = question.windows.remove(place),
                None => place += 1,
            }
        }
        question.windows.is_empty().then_some(false)
    }

    fn fill(&mut self, question: &mut Question) -> Option<bool> {
        let (labels, steps) = (question.labels, question.steps);
        self.in_each_window(question, |filler, window, blocks, work| {
            work.turn(steps, |work| filler.find(labels, window.ranges, blocks, work))
        })
    }

    fn match_pairs(&mut self, question: &mut Question) -> Option<bool> {
        // A matching costs about a step for each two elements. Until then local search may be
        // quicker.
        let (labels, left) = (question.labels, self.family.elements() - question.labels.len());
        if question.steps < (left * left) as u64 {
            return None;
        }
        self.in_each_window(question, |filler, window, blocks, _| {
            filler.match_pairs(labels, window.ranges, blocks)
        })
    }

    fn price(&mut self, question: &mut Question) -> Option<bool> {
        let (labels, steps) = (question.labels, question.steps);
        self.in_each_window(question, |filler, window, _, work| {
            if window.is_priced {
                return None;
            }
            if work.turn(steps, |work| filler.is_refuted_again(labels, window.ranges, work))? {
                return Some(false);
            }
            let is_refuted =
                work.turn(steps, |work| filler.is_refuted(labels, window.ranges, work))?;
            window.is_priced = true;
            is_refuted.then_some(false)
        })
    }

    /// Drops each window that `method` rules out. Its "yes" must leave the blocks of a completion.
    fn in_each_window(
        &mut self,
        question: &mut Question,
        mut method: impl FnMut(&mut Filler<Any>, &mut Window, &mut [usize], &mut Work) -> Option<bool>,
    ) -> Option<bool> {
        let filler =
            self.filler.get_or_insert_with(|| Filler::new(&self.family, tuning::PROOF_BYTES));
        self.blocks.resize(self.family.items().len(), 0);
        let mut place = 0;
        while let Some(window) = question.windows.get_mut(place) {
            match method(filler, window, &mut self.blocks, &mut self.work) {
                Some(true) => {
                    let items = self.family.items();
                    for (item, label) in items.placed(question.labels) {
                        self.blocks[item] = label;
                    }
                    let partition = self.family.partition_of_items(&self.blocks);
                    self.witness = Some(Witness { partition, ranges: window.ranges.clone() });
                    return Some(true);
                }
                Some(false) => _ = question.windows.remove(place),
                None => place += 1,
            }
        }
        question.windows.is_empty().then_some(false)
    }

    /// Goes on from the last arrangement, which mostly needs only a few moves, and now and then
    /// starts afresh with another number of blocks.
    fn search_locally(&mut self, question: &Question) -> Option<bool> {
        let Question { labels, steps, turns, .. } = *question;
        let ranges = question.windows[turns as usize % question.windows.len()].ranges;
        let open = labels.iter().max().map_or(0, |&last| last as usize + 1);
        let mut kept = self.local.take().filter(|_| turns % 3 != 2);
        if !kept.as_mut().is_some_and(|local| local.hold(labels)) {
            let mut random = Random::new(self.work.spent(), 0);
            let sizes = first_sizes(&self.family, open, ranges, &mut random)?;
            self.work.spend((self.family.elements() * sizes.len()) as u64).ok()?;
            kept = Some(LocalSearch::new(&self.family, &sizes, 1, random));
            kept.as_mut()?.hold(labels).then_some(())?;
        }
        let local = self.local.insert(kept?);
        local.set_ranges(ranges);
        self.work.turn(steps, |work| local.repair(work))?;
        let partition = local.partitions().remove(0);
        self.witness = Some(Witness { partition, ranges: ranges.clone() });
        Some(true)
    }
}
