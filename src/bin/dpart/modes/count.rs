//! `--count` and `--by`.

use std::io::Write;

use anyhow::Result;
use dpart::{BigUint, Family};

use crate::output::Output;
use crate::request::{By, Request};

pub fn total(
    draws: Option<u64>,
    request: &Request,
    family: &Family,
    output: &Output,
) -> Result<()> {
    output.progress.start("counting");
    let total = match draws {
        Some(draws) => family.sampler(0).map(|_| draws.into())?,
        None => family.count()?,
    };
    if total == BigUint::ZERO {
        explain_no_count(request, output);
    }
    output.progress.start("working out the digits");
    let lines = request.window.select(Some(&total)).1.unwrap_or_default();
    output.write(format!("{lines}\n").as_bytes(), 0)
}

fn explain_no_count(request: &Request, output: &Output) {
    if let Some(advice) = request.on_no_count() {
        output.progress.note(&advice);
    }
}

pub fn by_key(key: By, request: &Request, family: &Family, output: &Output) -> Result<()> {
    output.progress.start("counting");
    output.line_by_line(|lines| match key {
        By::Blocks => family.count_by_blocks()?.iter().try_for_each(|(blocks, count)| {
            lines.push(|line| Ok(writeln!(line, "{blocks}\t{count}")?))
        }),
        By::Shape => family.count_by_shape().try_for_each(|row| {
            let (shape, count) = row?;
            let shape: Vec<_> = shape.iter().map(usize::to_string).collect();
            lines.push(|line| Ok(writeln!(line, "{}\t{count}", shape.join(","))?))
        }),
    })?;
    if output.lines() == 0 {
        explain_no_count(request, output);
    }
    Ok(())
}
