//! The one loop that gives methods their turns.
//!
//! In each *cycle* every method that is still in has a turn, twice as long as its last. So whichever
//! method suits a question, the whole costs a small multiple of what that one would alone.
//!
//! A *request*, such as one rank, has one budget and may ask many *questions*. The method that has
//! answered most for its steps so far has the first turn at the next question.

use super::{Plan, Row, Share, part_of_budget};
use crate::support::run::{Log, Method, NotDone, Outcome, Switches, Task, Work};

/// A method that learns goes first once the leader has spent this many times its steps.
const LEAD: u64 = 8;
/// A first turn is at most one part in this many of the budget, so that a small budget is still
/// shared.
const TURNS_A_BUDGET: u64 = 400;

#[derive(Clone)]
pub struct Scheduler {
    task: Task,
    first_turn: u64,
    entries: Vec<Contender>,
    log: Option<Log>,
}

#[derive(Clone)]
struct Contender {
    row: Row,
    /// Its steps for one request, and those of them that are left.
    budget: u64,
    left: u64,
    /// Over all questions.
    spent: u64,
    answers: u64,
    standing: Standing,
}

/// How far a method has got with the present question.
#[derive(Clone, Copy, Default)]
struct Standing {
    cycle: u32,
    spent: u64,
    /// Within a cycle, the least goes first, and otherwise the order is the plan's.
    order: u8,
    is_out: bool,
}

impl Scheduler {
    /// `budget` is the family's, in steps.
    pub fn new(task: Task, plan: Plan, budget: u64, switches: Switches, log: Option<Log>) -> Self {
        let entry = |&row: &Row| {
            let budget = part_of_budget(row.part, budget);
            Contender {
                row,
                budget,
                left: budget,
                spent: 0,
                answers: 0,
                standing: Standing::default(),
            }
        };
        let rows = plan.rows.iter().filter(|row| switches.allow(row.method));
        let first_turn = plan.first_turn.min(budget / TURNS_A_BUDGET + 1);
        Self { task, first_turn, entries: rows.map(entry).collect(), log }
    }

    /// The steps that a method may spend on one request.
    pub fn budget_of(&self, method: Method) -> u64 {
        let entry = self.entries.iter().find(|entry| entry.row.method == method);
        entry.map_or(0, |entry| entry.budget)
    }

    /// Gives each method its whole budget again.
    pub fn start_request(&mut self) {
        for entry in &mut self.entries {
            entry.left = entry.budget;
        }
    }

    /// Lets every method back in, at the first cycle.
    pub fn start_question(&mut self) {
        let leader = self.leader().map(|leader| (leader.row.method, leader.spent));
        for entry in &mut self.entries {
            let order = match leader {
                Some((_, spent)) if entry.row.learns && entry.spent < spent / LEAD => 0,
                Some((method, _)) if method == entry.row.method => 1,
                _ => 2,
            };
            entry.standing = Standing { order, ..Standing::default() };
        }
    }

    /// `None` until some method that shares has answered.
    fn leader(&self) -> Option<&Contender> {
        let rate = |entry: &Contender| entry.answers as f64 / (entry.spent + 1) as f64;
        let has_answered =
            |entry: &&Contender| entry.answers > 0 && entry.row.share != Share::First;
        self.entries.iter().filter(has_answered).max_by(|a, b| rate(a).total_cmp(&rate(b)))
    }

    /// Has `attempt` run one method after another on the present question, until one has a verdict.
    ///
    /// If `work` runs out first, the error is [`NotDone::OutOfSteps`], and another call goes on
    /// from there. If every method is out, it is [`NotDone::OverBudget`].
    pub fn run<T>(
        &mut self,
        work: &mut Work,
        mut attempt: impl FnMut(Method, &mut Work) -> Outcome<T>,
    ) -> Outcome<T> {
        // A bit for each method that has had all that is left of `work`.
        let mut has_had_all = 0u32;
        while let Some(place) = self.next(has_had_all)
            && !work.is_used_up()
        {
            let entry = &mut self.entries[place];
            let steps = entry.next_turn(self.first_turn);
            entry.standing.cycle += 1;
            let is_last = steps == entry.left;
            if steps == 0 && !is_last {
                continue;
            }
            if steps >= work.left() {
                has_had_all |= 1 << place;
            }
            let (spent_before, gains_before) = (work.spent(), work.gains());
            let has_whole_turn = steps <= work.left();
            let outcome = work.at_most(steps, |work| attempt(entry.row.method, work));
            let spent = work.spent() - spent_before;
            entry.charge(spent);
            if let Some(log) = &self.log {
                log.record(
                    self.task,
                    entry.row.method,
                    spent,
                    work.gains() - gains_before,
                    &outcome,
                );
            }
            match outcome {
                Ok(verdict) => {
                    entry.answers += 1;
                    return Ok(verdict);
                }
                Err(why) => entry.standing.is_out = !why.may_go_on() || is_last && has_whole_turn,
            }
        }
        let are_all_out = self.entries.iter().all(|entry| entry.standing.is_out);
        Err(if are_all_out { NotDone::OverBudget } else { NotDone::OutOfSteps })
    }

    /// The place of the method whose turn it is, of those that have no bit in `passed_over`.
    fn next(&self, passed_over: u32) -> Option<usize> {
        let is_in =
            |&place: &usize| !self.entries[place].standing.is_out && passed_over >> place & 1 == 0;
        (0..self.entries.len()).filter(is_in).min_by_key(|&place| {
            let Contender { row, standing, .. } = &self.entries[place];
            (row.share != Share::First, standing.cycle, standing.order)
        })
    }
}

impl Contender {
    /// What the cycles so far have allowed it, less what it has spent. So a method that has declined
    /// a short turn gets those steps later, and one that has run over makes up for it.
    fn next_turn(&self, first_turn: u64) -> u64 {
        let Share::Of(share) = self.row.share else {
            return self.left;
        };
        let turns = 2u128.pow(self.standing.cycle.min(64) + 1) - 1;
        let allowed = u128::from(first_turn * share) * turns;
        allowed.saturating_sub(self.standing.spent.into()).min(self.left.into()) as u64
    }

    fn charge(&mut self, steps: u64) {
        self.left = self.left.saturating_sub(steps);
        self.spent += steps;
        self.standing.spent += steps;
    }
}
