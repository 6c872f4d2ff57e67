//! The scheduler, with made-up methods that need a known number of steps.

use super::*;
use crate::support::run::Method::{Filling, Seating, Sweep};
use crate::support::run::*;

const BUDGET: u64 = 1_000_000;

fn scheduler(rows: &'static [Row], switches: Switches) -> Scheduler {
    Scheduler::new(Task::Count, Plan { first_turn: 10, rows }, BUDGET, switches, None)
}

/// Spends its whole turn, and gives the turn's length.
fn spend_all(work: &mut Work) -> u64 {
    let steps = work.left();
    work.charge(steps);
    steps
}

const THREE: &[Row] = &[
    Row::sharing(Seating, 1).up_to(0.001),
    Row::sharing(Filling, 4).up_to(0.001),
    Row::first(Sweep).up_to(0.0001),
];

#[test]
fn turns_double_and_keep_to_the_shares_and_the_budgets() {
    let mut turns = Vec::new();
    let outcome: Outcome<()> =
        scheduler(THREE, Switches::default()).run(&mut Work::unlimited(), |method, work| {
            turns.push((method, spend_all(work)));
            Err(NotDone::OutOfSteps)
        });
    assert_eq!(outcome, Err(NotDone::OverBudget));
    assert_eq!(
        turns[..5],
        [(Sweep, 100), (Seating, 10), (Filling, 40), (Seating, 20), (Filling, 80)]
    );
    for method in [Seating, Filling] {
        let own = turns.iter().filter(|(other, _)| *other == method);
        assert_eq!(own.map(|(_, steps)| steps).sum::<u64>(), 1000);
    }
}

#[test]
fn a_method_that_gives_up_or_is_switched_off_has_no_more_turns() {
    let mut asked = Vec::new();
    let switches = Switches::default().without(Sweep);
    let outcome = scheduler(THREE, switches).run(&mut Work::unlimited(), |method, work| {
        asked.push(method);
        if method == Seating {
            return Err(NotDone::OutOfMemory);
        }
        work.pay_ahead(200)?;
        Ok(Verdict::Found(7))
    });
    assert_eq!((outcome, asked), (Ok(Verdict::Found(7)), vec![Seating, Filling, Filling, Filling]));
}

#[test]
fn methods_that_only_wait_come_to_an_end_even_without_a_budget() {
    const WAITING: &[Row] = &[Row::sharing(Seating, 1), Row::sharing(Filling, 3)];
    let outcome: Outcome<()> = scheduler(WAITING, Switches::default())
        .run(&mut Work::unlimited(), |_, _| Err(NotDone::Waiting));
    assert_eq!(outcome, Err(NotDone::OverBudget));
}

#[test]
fn a_question_goes_on_where_the_work_ran_out() {
    let (mut scheduler, mut needed, mut calls) = (scheduler(THREE, Switches::default()), 500u64, 0);
    let outcome = loop {
        calls += 1;
        let outcome = scheduler.run(&mut Work::new(300, &Default::default()), |method, work| {
            let steps = spend_all(work);
            if method == Filling {
                needed = needed.saturating_sub(steps);
            }
            if needed == 0 { Ok(Verdict::<()>::Impossible) } else { Err(NotDone::OutOfSteps) }
        });
        if outcome != Err(NotDone::OutOfSteps) {
            break outcome;
        }
    };
    assert!(outcome == Ok(Verdict::Impossible) && calls > 2, "{outcome:?} {calls}");
}

#[test]
fn the_method_that_answers_goes_first_and_one_that_learns_is_not_left_behind() {
    const ROWS: &[Row] =
        &[Row::sharing(Seating, 1), Row::sharing(Sweep, 1).learning(), Row::sharing(Filling, 1)];
    let (mut scheduler, mut turns) = (scheduler(ROWS, Switches::default()), Vec::new());
    for _ in 0..800 {
        scheduler.start_question();
        let outcome = scheduler.run(&mut Work::unlimited(), |method, work| {
            turns.push(method);
            spend_all(work);
            if method == Filling { Ok(Verdict::Found(())) } else { Err(NotDone::OutOfSteps) }
        });
        assert_eq!(outcome, Ok(Verdict::Found(())));
    }
    let turns_of = |method| turns.iter().filter(|&&other| other == method).count();
    assert_eq!(turns_of(Filling), 800);
    assert!((90..=110).contains(&turns_of(Sweep)), "{}", turns_of(Sweep));
    assert_eq!(turns_of(Seating), 1);
}
