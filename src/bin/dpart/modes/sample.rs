//! `--sample`.

use std::ops::Range;

use anyhow::Result;
use dpart::{Sampler, Style};

use super::explain_empty_output;
use super::table::Gathered;
use crate::output::forecast::Forecast;
use crate::output::threads::Source;
use crate::output::{Filled, Output};
use crate::request::{Request, at_most};

pub fn sample(draws: u64, given: Option<u64>, request: &Request, output: &Output) -> Result<()> {
    let seed = super::seed_or_fresh(given)?;
    let seed_flag = if given.is_none() { format!(" --seed {seed}") } else { String::new() };
    let (start, count) = request.window.select(Some(&draws.into()));
    let (first, draws) = (at_most(Some(&start)), at_most(count.as_ref()));
    if request.is_csv {
        return as_table(request, seed, first..first + draws, output);
    }
    let resumed = request.window.clone();
    output.resumes_with(move |lines| resumed.after(lines) + &seed_flag);
    let sampler = request.family.sampler(seed)?;
    if draws == 0 {
        explain_empty_output(request, output);
    }
    output.expect(Forecast::exactly(draws));
    super::write_lines(Draws { sampler, style: &request.style, first }, draws, request, output)
}

#[derive(Clone)]
struct Draws<'a> {
    sampler: Sampler,
    style: &'a Style,
    /// The number of the draw that makes line 0.
    first: u64,
}

impl Source for Draws<'_> {
    const JUMPS: bool = true;

    fn read(&mut self, start: u64, count: usize, mut space: &mut [u8]) -> Result<Filled> {
        let room = space.len();
        for line in start..start + count as u64 {
            self.style.write(&self.sampler.draw(self.first + line)?, &mut space)?;
        }
        Ok(Filled { lines: count, bytes: room - space.len() })
    }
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
