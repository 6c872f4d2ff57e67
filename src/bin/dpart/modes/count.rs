//! `--count` and `--by`.

use std::io::Write;

use anyhow::Result;
use dpart::{BigUint, Error, Family};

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
        Some(draws) if request.problem.factors.is_some() => {
            request.problem.sampler(family, 0).map(|_| draws.into())?
        }
        Some(draws) => family.sampler(0).map(|_| draws.into())?,
        None => family.count()?,
    };
    if total == BigUint::ZERO {
        explain_no_count(draws.is_none(), request, output);
    }
    output.progress.start("working out the digits");
    let lines = request.window.select(Some(&total)).1.unwrap_or_default();
    output.write(format!("{lines}\n").as_bytes(), 0)
}

/// Sizes that do not fit need no words.
pub fn explain_no_count(is_known_empty: bool, request: &Request, output: &Output) {
    if let Some(clash) = super::lines::clash(is_known_empty, request, output) {
        let advice = request.advice.on_past().map_or(String::new(), |advice| format!("; {advice}"));
        output.progress.note(&(clash + &advice));
    }
}

pub fn by_key(key: By, request: &Request, family: &Family, output: &Output) -> Result<()> {
    output.progress.start("counting");
    let rows: Box<dyn Iterator<Item = Result<_, Error>>> = match key {
        By::Blocks => Box::new(
            family
                .count_by_blocks()?
                .into_iter()
                .map(|(blocks, count)| Ok((Key::Blocks(blocks), count))),
        ),
        By::Shape => Box::new(
            family.count_by_shape().map(|row| row.map(|(shape, count)| (Key::Shape(shape), count))),
        ),
        By::Pairs => {
            Box::new(family.count_by_pairs()?.map(|(pair, count)| Ok((Key::Pair(pair), count))))
        }
    };
    write_rows(rows, BigUint::to_string, request, output)
}

/// What a row of `--by` is about.
pub enum Key {
    Blocks(usize),
    Shape(Vec<usize>),
    Pair([usize; 2]),
}

pub fn write_rows<T: PartialEq>(
    mut rows: impl Iterator<Item = Result<(Key, T), Error>>,
    as_text: impl Fn(&T) -> String,
    request: &Request,
    output: &Output,
) -> Result<()> {
    // Many pairs in a row have one count, whose digits are slow to work out.
    let mut last: Option<(T, String)> = None;
    output.line_by_line(|lines| {
        rows.try_for_each(|row| {
            let (key, figure) = row?;
            last.take_if(|(known, _)| *known != figure);
            let (_, text) = last.get_or_insert_with(|| {
                let text = as_text(&figure);
                (figure, text)
            });
            let key = key_text(&key, request)?;
            lines.push(|line| Ok(writeln!(line, "{key}\t{text}")?))
        })
    })?;
    if output.lines() == 0 {
        explain_no_count(false, request, output);
    }
    Ok(())
}

fn key_text(key: &Key, request: &Request) -> Result<String> {
    // A name is written as it is in a block, so that one with a tab stays in its cell.
    let name = |element: usize| {
        let mut block = Vec::new();
        request.style.write_block(&[element], &mut block)?;
        anyhow::Ok(
            String::from_utf8_lossy(&block["{".len()..block.len() - "}\n".len()]).into_owned(),
        )
    };
    Ok(match key {
        Key::Blocks(blocks) => blocks.to_string(),
        Key::Shape(shape) => Vec::from_iter(shape.iter().map(usize::to_string)).join(","),
        Key::Pair([one, other]) => format!("{}\t{}", name(*one)?, name(*other)?),
    })
}
