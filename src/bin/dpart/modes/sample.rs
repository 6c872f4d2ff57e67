//! `--sample`.

use std::ops::Range;

use anyhow::{Result, anyhow};

use super::explain_empty_output;
use super::table::Gathered;
use crate::cli::request::Request;
use crate::cli::window::at_most;
use crate::output::Output;

pub fn sample(draws: u64, request: &Request, output: &Output) -> Result<()> {
    let seed = match request.args.seed {
        Some(seed) => seed,
        None => getrandom::u64()
            .map_err(|error| anyhow!("the system gave no seed ({error}); use --seed"))?,
    };
    let seed_flag =
        if request.args.seed.is_none() { format!(" --seed {seed}") } else { String::new() };
    let (start, count) = request.window.select(Some(&draws.into()));
    let (first, draws) = (at_most(Some(&start)), at_most(count.as_ref()));
    if request.is_csv() {
        return as_table(request, seed, first..first + draws, output);
    }
    output.resumes_with(request.window.clone(), seed_flag);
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

fn as_table(request: &Request, seed: u64, draws: Range<u64>, output: &Output) -> Result<()> {
    let mut table = Gathered::new(request);
    table.check_room(draws.end - draws.start)?;
    let mut sampler = request.family.sampler(seed)?;
    for number in draws {
        table.push(sampler.draw(number)?)?;
    }
    table.write(output)
}
