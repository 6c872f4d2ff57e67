//! What dpart does with a request: list, count, sample, find, rank, unrank or check, or give the best few
//! or the blocks that need a value.

mod candidates;
mod check;
mod convert;
mod count;
mod document;
mod find;
mod lines;
mod list;
mod prepare;
mod report;
mod sample;
mod standing;
mod table;
mod teams;
mod top;
mod total;
mod weighted;

use anyhow::Result;

use crate::failure::Broken;
use crate::output::{Output, json};
use crate::request::{Mode, Request};

pub fn serve(request: &Request, output: &Output) -> Result<()> {
    let outcome = in_its_mode(request, output).map_err(|error| {
        output.progress.start("seeing what else would work");
        request.explain(error)
    });
    // A breach and a clash are answers too, whatever the exit status.
    if let Some(summary) = &request.summary
        && (summary.has("clash") || outcome.as_ref().err().is_none_or(|error| error.is::<Broken>()))
    {
        summary.set(
            "notes",
            json::array(output.progress.notes().iter().map(|note| json::string(note))),
        );
        summary.write()?;
    }
    outcome
}

fn in_its_mode(request: &Request, output: &Output) -> Result<()> {
    let family = || prepare::family(request, output);
    match request.mode {
        Mode::List => list::list(request, &family()?, output),
        Mode::Table(ranges) => table::table(ranges, request, output),
        Mode::Count { draws: None } if let Some(factors) = &request.problem.factors => {
            total::total(factors, &family()?, output)
        }
        Mode::CountBy(_) if let Some(factors) = &request.problem.factors => {
            total::by_blocks(factors, request, &family()?, output)
        }
        Mode::Count { draws } => {
            let family = family()?;
            match request.problem.weights(&family)? {
                Some(weights) if draws.is_none() => weighted::total(&weights, request, output),
                _ => count::total(draws, request, &family, output),
            }
        }
        Mode::CountBy(key) => {
            let family = family()?;
            match request.problem.weights(&family)? {
                Some(weights) => weighted::by_key(key, &weights, request, output),
                None => count::by_key(key, request, &family, output),
            }
        }
        Mode::Candidates { counts } => candidates::candidates(counts, request, output),
        Mode::Top { places, counts } => top::top(places, counts, request, &family()?, output),
        Mode::Sample { draws, seed } => sample::sample(draws, seed, request, &family()?, output),
        Mode::Find { rounds, seed } => find::find(rounds, seed, request, output),
        Mode::Rank { format } => convert::rank(format, request, &family()?, output),
        Mode::Check { rounds } => check::check(rounds, request, output),
        Mode::Unrank => convert::unrank(request, &family()?, output),
    }
}
