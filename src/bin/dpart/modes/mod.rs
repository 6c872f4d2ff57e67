//! What dpart does with a request: list, count, sample, find, rank or unrank.

mod convert;
mod count;
mod document;
mod find;
mod list;
mod sample;
mod standing;
mod summary;

use std::sync::Arc;

use anyhow::{Result, anyhow};
use dpart::{BigUint, Builder, Family};

use crate::output::Output;
use crate::output::threads::{Source, Writer};
use crate::request::{Extreme, Mode, Request};
use crate::system::cores;

pub fn serve(request: &Request, output: &Output) -> Result<()> {
    in_its_mode(request, output).map_err(|error| {
        output.progress.start("seeing what else would work");
        request.explain(error)
    })
}

fn in_its_mode(request: &Request, output: &Output) -> Result<()> {
    let family = || family(request, output);
    match request.mode {
        Mode::List => list::list(request, &family()?, output),
        Mode::Count { draws } => count::total(draws, request, &family()?, output),
        Mode::CountBy(key) => count::by_key(key, request, &family()?, output),
        Mode::Sample { draws, seed } => sample::sample(draws, seed, request, &family()?, output),
        Mode::Find { rounds, repeats, seed } => find::find(rounds, repeats, seed, request, output),
        Mode::Rank { format } => convert::rank(format, request, &family()?, output),
        Mode::Unrank => convert::unrank(request, &family()?, output),
    }
}

/// With their progress shown, and on as many threads as can help.
fn restrictions(request: &Request, output: &Output) -> Builder {
    // Asking for the cores reads several files, which a short listing should not wait for.
    let is_long = matches!(request.mode, Mode::Count { .. } | Mode::Find { .. })
        || request.window.needs_total()
        || request.goal.is_some();
    let threads = request.threads.unwrap_or_else(|| if is_long { cores() } else { 1 });
    let progress = Arc::clone(&output.progress);
    request
        .restrictions
        .clone()
        .effort(request.effort)
        .threads(threads)
        .on_progress(move |done| progress.work(done))
}

/// Narrowed exactly to its fewest or most blocks and to its best, with a note on what those are.
fn family(request: &Request, output: &Output) -> Result<Family> {
    let restrictions = restrictions(request, output);
    let task = request.extreme.map_or("preparing", |_| "settling the number of blocks");
    output.progress.start(task);
    let mut family = match request.extreme {
        Some(Extreme::Fewest) => restrictions.fewest_blocks()?.build()?,
        Some(Extreme::Most) => restrictions.most_blocks()?.build()?,
        None => restrictions.build()?,
    };
    request.style.check(&family)?;
    if let Some(goal) = &request.goal {
        output.progress.start("proving the best score");
        family = family.best(&goal.aim)?;
        if let Some(first) = family.iter().next() {
            output
                .progress
                .note(&format!("{}, which is proved best", goal.sentence(goal.aim.score(&first)?)));
        }
    }
    Ok(family)
}

fn seed_or_fresh(seed: Option<u64>) -> Result<u64> {
    let fresh = || {
        getrandom::u64().map_err(|error| anyhow!("the system gave no seed ({error}); use --seed"))
    };
    seed.map_or_else(fresh, Ok)
}

/// Writes as many as `limit` lines.
fn write_lines(
    source: impl Source,
    limit: u64,
    request: &Request,
    family: &Family,
    output: &Output,
) -> Result<()> {
    let longest_line = request.style.longest_line(family);
    Writer { output, longest_line, end: limit, threads: request.threads }.write(source)
}

fn explain_empty_output(request: &Request, family: &Family, output: &Output) {
    let Request { window, mode, .. } = request;
    let reason = if window.limit == Some(BigUint::ZERO) {
        "--limit is 0".into()
    } else if let Some(reason) = mode.draws().is_none().then(|| family.why_empty()).flatten() {
        let advice =
            request.advice.on_emptiness().map_or(String::new(), |advice| format!("; {advice}"));
        reason.describe(|element| request.elements.mention(element)) + &advice
    } else if matches!(mode, Mode::Unrank) {
        "there are no ranks on standard input".into()
    } else if mode.draws() == Some(0) {
        "--sample is 0".into()
    } else if window.skip != BigUint::ZERO {
        "--skip goes past the last line".into()
    } else {
        "there are more shards than lines, and this one is empty".into()
    };
    output.progress.note(&format!("nothing to list: {reason}"));
}
