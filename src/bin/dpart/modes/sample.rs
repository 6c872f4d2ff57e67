//! `--sample`.

use std::ops::Range;

use anyhow::Result;
use dpart::{Family, Sampler, Style};

use super::document::Gathered;
use super::lines::{explain_empty_output, write_lines};
use super::report;
use crate::output::forecast::Forecast;
use crate::output::threads::LineSource;
use crate::output::{Filled, Output};
use crate::request::{Request, at_most};

pub fn sample(
    draws: u64,
    given: Option<u64>,
    request: &Request,
    family: &Family,
    output: &Output,
) -> Result<()> {
    let seed = super::prepare::seed(given, request)?;
    let seed_flag = if given.is_none() { format!(" --seed {seed}") } else { String::new() };
    let (start, count) = request.window.select(Some(&draws.into()));
    let (first, draws) = (at_most(Some(&start)), at_most(count.as_ref()));
    output.progress.start("preparing to sample");
    if request.document.is_some() {
        return as_document(request, family, seed, first..first + draws, output);
    }
    let resumed = request.window.clone();
    output.resumes_with(move |lines| resumed.after(lines) + &seed_flag);
    let mut sampler = request.problem.sampler(family, seed)?;
    output.progress.start("drawing");
    if draws == 0 {
        explain_empty_output(request, family, output);
    }
    output.expect(Forecast::exactly(draws));
    let lines = DrawnLines { sampler: sampler.clone(), style: &request.style, first };
    write_lines(lines, draws, request, family, output)?;
    report::of_lines(request, output, || Ok(Some(sampler.draw(first)?)))
}

#[derive(Clone)]
struct DrawnLines<'a> {
    sampler: Sampler,
    style: &'a Style,
    /// The number of the draw that makes line 0.
    first: u64,
}

impl LineSource for DrawnLines<'_> {
    const JUMPS: bool = true;

    fn read(&mut self, start: u64, count: usize, mut space: &mut [u8]) -> Result<Filled> {
        let room = space.len();
        for line in start..start + count as u64 {
            self.style.write(&self.sampler.draw(self.first + line)?, &mut space)?;
        }
        Ok(Filled { lines: count, bytes: room - space.len() })
    }
}

fn as_document(
    request: &Request,
    family: &Family,
    seed: u64,
    draws: Range<u64>,
    output: &Output,
) -> Result<()> {
    let mut document = Gathered::new(request);
    document.check_room(draws.end - draws.start)?;
    let mut sampler = request.problem.sampler(family, seed)?;
    output.progress.start("drawing");
    for number in draws {
        document.push(sampler.draw(number)?)?;
    }
    document.write(family, output)
}
