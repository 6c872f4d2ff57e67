//! What dpart does with a request: list, count or sample. `convert` ranks and unranks.

use std::io::Write;

use anyhow::{Result, anyhow};
use dpart::BigUint;

use crate::args::By;
use crate::output::Output;
use crate::request::{Mode, Request};
use crate::window::at_most;
use crate::{convert, threads};

/// For a larger set, the total is not worth its time and memory just to draw a bar.
const PROGRESS_TOTAL_ELEMENTS: usize = 2_000;

pub fn serve(request: &Request, output: &Output) -> Result<()> {
    match request.mode {
        Mode::List => list(request, output),
        Mode::Count => count(request, output),
        Mode::CountBy(key) => count_by(key, request, output),
        Mode::Sample(draws) => sample(draws, request, output),
        Mode::Rank => convert::rank(request, output),
        Mode::Unrank => convert::unrank(request, output),
    }
}

fn list(request: &Request, output: &Output) -> Result<()> {
    let Request { family, window, .. } = request;
    output.resumes_with(window.clone(), String::new());
    let total = window.needs_total().then(|| family.count()).transpose()?;
    let (start, lines) = window.select(total.as_ref());
    let limit = at_most(lines.as_ref());
    if limit > 0 {
        let is_small = family.elements() <= PROGRESS_TOTAL_ELEMENTS;
        let (restrictions, window) =
            (is_small.then(|| request.restrictions.clone()), window.clone());
        output.progress.expect(move || {
            let total = total.or_else(|| restrictions?.build().ok()?.count().ok());
            window.select(total.as_ref()).1
        });
        let mut listing = family.listing(&request.style)?;
        listing.seek(&start)?;
        threads::write(listing, limit, request.args.threads, output)?;
    }
    if output.lines() == 0 {
        explain_empty_output(request, output);
    }
    Ok(())
}

fn explain_empty_output(request: &Request, output: &Output) {
    let args = request.args;
    let reason = if args.limit == Some(BigUint::ZERO) {
        "--limit is 0".into()
    } else if let Some(reason) = args.sample.is_none().then(|| request.family.why_empty()).flatten()
    {
        reason.describe(|element| request.elements.mention(element))
    } else if args.sample == Some(0) {
        "--sample is 0".into()
    } else if args.skip.as_ref().is_some_and(|skip| *skip != BigUint::ZERO) {
        "--skip goes past the last line".into()
    } else {
        "there are more shards than lines, and this one is empty".into()
    };
    output.progress.note(&format!("nothing to list: {reason}"));
}

fn count(request: &Request, output: &Output) -> Result<()> {
    let total = match request.args.sample {
        Some(draws) => request.family.sampler(0).map(|_| draws.into())?,
        None => request.family.count()?,
    };
    let lines = request.window.select(Some(&total)).1.unwrap_or_default();
    output.write(format!("{lines}\n").as_bytes(), 0)
}

fn count_by(key: By, request: &Request, output: &Output) -> Result<()> {
    output.line_by_line(|lines| match key {
        By::Blocks => request.family.count_by_blocks()?.iter().try_for_each(|(blocks, count)| {
            lines.push(|line| Ok(writeln!(line, "{blocks}\t{count}")?))
        }),
        By::Shape => request.family.count_by_shape().try_for_each(|row| {
            let (shape, count) = row?;
            let shape: Vec<_> = shape.iter().map(usize::to_string).collect();
            lines.push(|line| Ok(writeln!(line, "{}\t{count}", shape.join(","))?))
        }),
    })
}

fn sample(draws: u64, request: &Request, output: &Output) -> Result<()> {
    let seed = match request.args.seed {
        Some(seed) => seed,
        None => getrandom::u64()
            .map_err(|error| anyhow!("the system gave no seed ({error}); use --seed"))?,
    };
    let seed_flag =
        if request.args.seed.is_none() { format!(" --seed {seed}") } else { String::new() };
    output.resumes_with(request.window.clone(), seed_flag);
    let (start, count) = request.window.select(Some(&draws.into()));
    let (first, draws) = (at_most(Some(&start)), at_most(count.as_ref()));
    let mut sampler = request.family.sampler(seed)?;
    if draws == 0 {
        explain_empty_output(request, output);
    }
    output.progress.expect(move || count);
    output.line_by_line(|lines| {
        (first..first + draws).try_for_each(|number| {
            lines.push(|line| Ok(request.style.write(&sampler.draw(number)?, line)?))
        })
    })
}
