//! What dpart does with a request: list, count, sample, find, rank or unrank.

mod convert;
mod count;
mod find;
mod list;
mod sample;
mod table;

use anyhow::{Result, anyhow};
use dpart::BigUint;

use crate::output::Output;
use crate::output::threads::{Source, Writer};
use crate::request::{Mode, Request};

pub fn serve(request: &Request, output: &Output) -> Result<()> {
    match request.mode {
        Mode::List => list::list(request, output),
        Mode::Count { draws } => count::total(draws, request, output),
        Mode::CountBy(key) => count::by_key(key, request, output),
        Mode::Sample { draws, seed } => sample::sample(draws, seed, request, output),
        Mode::Find { rounds, seed } => find::find(rounds, seed, request, output),
        Mode::Rank { format } => convert::rank(format, request, output),
        Mode::Unrank => convert::unrank(request, output),
    }
}

fn seed_or_fresh(seed: Option<u64>) -> Result<u64> {
    let fresh = || {
        getrandom::u64().map_err(|error| anyhow!("the system gave no seed ({error}); use --seed"))
    };
    seed.map_or_else(fresh, Ok)
}

/// Writes as many as `limit` lines.
fn write_lines(source: impl Source, limit: u64, request: &Request, output: &Output) -> Result<()> {
    let longest_line = request.style.longest_line(&request.family);
    Writer { output, longest_line, end: limit, threads: request.threads }.write(source)
}

fn explain_empty_output(request: &Request, output: &Output) {
    let Request { window, mode, .. } = request;
    let reason = if window.limit == Some(BigUint::ZERO) {
        "--limit is 0".into()
    } else if let Some(reason) =
        mode.draws().is_none().then(|| request.family.why_empty()).flatten()
    {
        let advice = request.advice.on_emptiness().unwrap_or_default();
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
