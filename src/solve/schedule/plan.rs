//! The form of a plan: the methods for one task, with their shares of the steps.

use crate::support::run::Method;

#[derive(Clone, Copy)]
pub struct Plan {
    /// The steps that one share is worth in the first cycle.
    pub first_turn: u64,
    /// In the order in which they take their turns.
    pub rows: &'static [Row],
}

#[derive(Clone, Copy)]
pub struct Row {
    pub method: Method,
    pub share: Share,
    /// The part of the family's budget of steps that it may spend on one request.
    pub part: f64,
    /// It fills a table that makes its later questions cheap. So it gets some steps even while
    /// another method answers every question.
    pub learns: bool,
}

/// The steps in a part of a budget. An infinite part gives the largest number, even of an empty
/// budget.
pub fn part_of_budget(part: f64, budget: u64) -> u64 {
    (part * budget.max(1) as f64) as u64
}

#[derive(Clone, Copy, PartialEq)]
pub enum Share {
    /// It has one turn with all its steps, before any method that shares.
    First,
    /// Its turns are so many times as long as those of a method with 1.
    Of(u64),
}

impl Row {
    pub const fn first(method: Method) -> Self {
        Self { method, share: Share::First, part: f64::INFINITY, learns: false }
    }

    pub const fn sharing(method: Method, share: u64) -> Self {
        Self { share: Share::Of(share), ..Self::first(method) }
    }

    pub const fn up_to(self, part: f64) -> Self {
        Self { part, ..self }
    }

    pub const fn learning(self) -> Self {
        Self { learns: true, ..self }
    }
}
