//! `--sample`.

use anyhow::{Result, anyhow};

use super::explain_empty_output;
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
