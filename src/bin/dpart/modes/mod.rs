//! What dpart does with a request: list, count, sample, find, rank or unrank.

mod convert;
mod count;
mod find;
mod list;
mod sample;
mod table;

use anyhow::{Result, anyhow};
use dpart::BigUint;

use crate::cli::advice;
use crate::cli::request::{Mode, Request};
use crate::output::Output;
use crate::output::threads::{Source, Writer};

pub fn serve(request: &Request, output: &Output) -> Result<()> {
    match request.mode {
        Mode::List => list::list(request, output),
        Mode::Count => count::total(request, output),
        Mode::CountBy(key) => count::by_key(key, request, output),
        Mode::Sample(draws) => sample::sample(draws, request, output),
        Mode::Find(rounds) => find::find(rounds, request, output),
        Mode::Rank => convert::rank(request, output),
        Mode::Unrank => convert::unrank(request, output),
    }
}

/// That of `--seed`, or else a fresh one.
fn seed(request: &Request) -> Result<u64> {
    let fresh = || {
        getrandom::u64().map_err(|error| anyhow!("the system gave no seed ({error}); use --seed"))
    };
    request.args.seed.map_or_else(fresh, Ok)
}

/// Writes as many as `limit` lines.
fn write_lines(source: impl Source, limit: u64, request: &Request, output: &Output) -> Result<()> {
    let longest_line = request.style.longest_line(&request.family);
    Writer { output, longest_line, end: limit, threads: request.args.threads }.write(source)
}

fn explain_empty_output(request: &Request, output: &Output) {
    let args = request.args;
    let reason = if args.limit == Some(BigUint::ZERO) {
        "--limit is 0".into()
    } else if let Some(reason) = args.sample.is_none().then(|| request.family.why_empty()).flatten()
    {
        let advice = advice::on_sizes(args, request.elements.count).unwrap_or_default();
        reason.describe(|element| request.elements.mention(element)) + &advice
    } else if args.unrank {
        "there are no ranks on standard input".into()
    } else if args.sample == Some(0) {
        "--sample is 0".into()
    } else if args.skip.as_ref().is_some_and(|skip| *skip != BigUint::ZERO) {
        "--skip goes past the last line".into()
    } else {
        "there are more shards than lines, and this one is empty".into()
    };
    output.progress.note(&format!("nothing to list: {reason}"));
}
