//! What a mode starts from: its problem or its family, and its seed.

use std::sync::Arc;

use anyhow::{Result, anyhow};
use dpart::{Builder, Family, Problem};

use super::standing;
use crate::output::Output;
use crate::request::{Mode, Request};
use crate::system::cores;

/// With its progress shown, and on as many threads as can help.
pub fn problem(request: &Request, output: &Output) -> Problem {
    // Asking for the cores reads several files, which a short listing should not wait for.
    let is_long = matches!(request.mode, Mode::Count { .. } | Mode::Table(_) | Mode::Find { .. })
        || request.problem.factors.is_some()
        || request.window.needs_total()
        || !request.goals.is_empty()
        || request.advice.has_values;
    let threads = request.threads.unwrap_or_else(|| if is_long { cores() } else { 1 });
    let progress = Arc::clone(&output.progress);
    let mut problem = request.problem.clone();
    let restrictions =
        progress.log.iter().fold(problem.restrictions, Builder::log).threads(threads);
    problem.restrictions = restrictions.on_progress(move |done| progress.work(done));
    problem
}

/// Narrowed exactly to its fewest or most blocks and to its best, with a note on what those are.
/// Under `--weighted` and `--top`, the one aim narrows nothing.
pub fn family(request: &Request, output: &Output) -> Result<Family> {
    let problem = problem(request, output);
    output.progress.start(problem.extreme.map_or("preparing", |_| "settling the number of blocks"));
    let mut family =
        if request.mode.draws().is_some() { problem.for_draws()? } else { problem.family()? };
    request.style.check(&family)?;
    if !request.goals.is_empty()
        && !problem.is_weighted
        && !matches!(request.mode, Mode::Top { .. })
    {
        output.progress.start("proving the best score");
        family = problem.narrowed(&family)?;
        // Ties can differ in their figures, so a listing has those of its first line.
        let is_from_start = matches!(request.mode, Mode::List) && request.window.is_from_start();
        let example = if is_from_start { family.iter().next() } else { family.one_of_the_best() };
        if let Some(first) = example {
            standing::of_best(&first, request).iter().for_each(|note| output.progress.note(note));
            standing::summarise_best(&first, request);
        }
    }
    Ok(family)
}

/// The one that was given, or else a fresh one. That has 53 bits, which any reader of JSON keeps.
pub fn seed(given: Option<u64>, request: &Request) -> Result<u64> {
    let fresh = || match getrandom::u64() {
        Ok(bits) => Ok(bits >> 11),
        Err(error) => Err(anyhow!("the system gave no seed ({error}); use --seed")),
    };
    let seed = given.map_or_else(fresh, Ok)?;
    request.summarise("seed", || seed.to_string());
    Ok(seed)
}
