//! Doubts: input that can be read as it stands, but is probably not meant so.
//!
//! A reader that raises a doubt goes on, and takes the input as it stands. So all the doubts of a
//! run come at once, and no reader needs to know of `--force`.

use std::cell::{Cell, RefCell};

use anyhow::Result;

use crate::failure::Doubted;

const MOST_SHOWN: usize = 20;

#[derive(Default)]
pub struct Doubts {
    shown: RefCell<Vec<String>>,
    unshown: Cell<usize>,
}

impl Doubts {
    /// Turns what came of reading the input into a failure, if there are doubts and they count.
    pub fn settle<T>(&self, outcome: Result<T>, is_forced: bool) -> Result<T> {
        let (mut lines, unshown) = (self.shown.take(), self.unshown.get());
        if is_forced || lines.is_empty() {
            return outcome;
        }
        match (&mut lines[..], unshown) {
            ([only], _) if outcome.is_ok() => *only += "; --force takes the input as it stands",
            (_, 0) if outcome.is_err() => {}
            (_, 0) => lines.push("settle these doubts, or add --force to go on regardless".into()),
            _ => lines.push(format!("there are {unshown} more doubts; --force goes on regardless")),
        }
        Err(Doubted { lines, error: outcome.err() }.into())
    }
}

/// Where a reader sends its notes and doubts. Each gets the name of its file or flag before it.
#[derive(Clone)]
pub struct Report<'a> {
    prefix: String,
    doubts: &'a Doubts,
    note: &'a dyn Fn(&str),
}

impl<'a> Report<'a> {
    pub fn new(doubts: &'a Doubts, note: &'a dyn Fn(&str)) -> Self {
        Self { prefix: String::new(), doubts, note }
    }

    pub fn about(&self, subject: &str) -> Self {
        Self { prefix: format!("{}{subject}: ", self.prefix), ..*self }
    }

    /// A note says how something was read. It never says that the result may be wrong.
    pub fn note(&self, text: &str) {
        (self.note)(&format!("{}{text}", self.prefix));
    }

    /// The text names the line or the word, and what settles the doubt. It is made only if it will
    /// be shown, as a suggestion takes a pass over all the names.
    pub fn doubt(&self, text: impl FnOnce() -> String) {
        let mut shown = self.doubts.shown.borrow_mut();
        if shown.len() == MOST_SHOWN {
            return self.doubts.unshown.update(|count| count + 1);
        }
        let line = format!("{}{}", self.prefix, text());
        if !shown.contains(&line) {
            shown.push(line);
        }
    }
}
