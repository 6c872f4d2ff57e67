//! `--rank` and `--unrank`: one answer for each line of standard input.

use std::io::BufReader;

use anyhow::{Result, anyhow, bail};
use dpart::{BigUint, Family, Format, Partition};

use super::document::Gathered;
use super::report;
use crate::failure::{Refusal, quoted};
use crate::input::files::stream::LineStream;
use crate::input::partitions::{Line, Parser, blocks_of};
use crate::input::text;
use crate::output::Output;
use crate::request::{Request, at_most};
use crate::system;

const READ_BYTES: usize = 64 << 10;
/// Far above any total that can be ranked. A longer number would only be slow to read.
const RANK_DIGITS: usize = 10_000;

pub fn rank(
    declared: Option<Format>,
    request: &Request,
    family: &Family,
    output: &Output,
) -> Result<()> {
    output.progress.start("counting for the ranks");
    let mut ranker = family.ranker()?;
    // The one partition of the empty set is written as an empty line.
    let blank_counts = request.elements.count == 0;
    let mut parser = Parser::new(&request.elements, declared);
    answer_lines(request, output, blank_counts, |text, answer| {
        let rank = ranker.rank(&partition(text, &mut parser, request)?)?;
        // A machine word is printed several times as fast.
        match u64::try_from(&rank) {
            Ok(word) => answer.extend(itoa::Buffer::new().format(word).as_bytes()),
            Err(_) => answer.extend(rank.to_string().as_bytes()),
        }
        answer.push(b'\n');
        Ok(())
    })
}

/// A line to rank is a partition of the whole set, whose blocks have names only under `--groups`.
fn partition(text: &str, parser: &mut Parser, request: &Request) -> Result<Partition> {
    let Request { elements, group_names, .. } = request;
    match parser.parse(text)? {
        Line::Labels(labels) if !group_names.is_empty() => {
            Ok(Partition::in_groups(group_names.len(), labels)?)
        }
        Line::Labels(labels) => Partition::from_labels(labels).or_else(|_| {
            // To parse a faulty line again is cheaper than to copy the labels of every line.
            let labels = parser.labels(text)?;
            let mut in_order = vec![String::new(); labels.len()];
            for (label, block) in (elements.base..).zip(blocks_of(&labels)) {
                block.into_iter().for_each(|element| in_order[element] = label.to_string());
            }
            bail!(
                "number the blocks in order of their first members, so write it as {}; for blocks \
                 that keep their numbers, add --groups",
                quoted(&in_order.join(" "))
            )
        }),
        Line::Blocks(blocks) if group_names.is_empty() && !blocks.names.is_empty() => {
            bail!("its blocks have names; give them with --groups")
        }
        Line::Blocks(blocks) => blocks.partition(elements, group_names),
    }
}

pub fn unrank(request: &Request, family: &Family, output: &Output) -> Result<()> {
    output.progress.start("counting for the ranks");
    let mut ranker = family.ranker()?;
    let mut document = request.document.is_some().then(|| Gathered::new(request));
    let mut first = None;
    answer_lines(request, output, false, |text, answer| {
        let partition = ranker.unrank(&parse_rank(text)?)?;
        first.get_or_insert_with(|| partition.clone());
        match &mut document {
            Some(document) => document.push(partition),
            None => Ok(request.style.write(&partition, answer)?),
        }
    })?;
    match document {
        Some(document) => document.write(family, output),
        None => report::of_lines(request, output, || Ok(first)),
    }
}

fn parse_rank(text: &str) -> Result<BigUint> {
    if text.len() > RANK_DIGITS {
        bail!("{} is too long to be a rank", quoted(text));
    }
    text::big_number(text).map_err(|why| anyhow!("{} is not a rank: {why}", quoted(text)))
}

fn answer_lines(
    request: &Request,
    output: &Output,
    blank_counts: bool,
    mut answer: impl FnMut(&str, &mut Vec<u8>) -> Result<()>,
) -> Result<()> {
    let mut wanted = at_most(request.window.limit.as_ref());
    let (mut input, mut number) =
        (LineStream::new(BufReader::with_capacity(READ_BYTES, system::stdin())), 0u64);
    output.progress.wait_for_input();
    output.line_by_line(|lines| {
        while wanted > 0
            && let Some(text) = input.whole_lines(number + 1)?
        {
            for line in text::lines(&text).map(text::trim) {
                number += 1;
                if wanted > 0 && (blank_counts || !line.is_empty()) {
                    lines.push(|out| {
                        answer(line, out).map_err(|e| at_line(number, line, e, request))
                    })?;
                    wanted -= 1;
                }
            }
            // The other end may be waiting for these answers before it asks for more.
            lines.flush()?;
        }
        Ok(())
    })
}

fn at_line(number: u64, line: &str, error: anyhow::Error, request: &Request) -> anyhow::Error {
    let is_limit =
        error.is::<Refusal>() || matches!(error.downcast_ref(), Some(dpart::Error::Limit(_)));
    let is_garbled = line.contains(char::REPLACEMENT_CHARACTER);
    let advice =
        if is_garbled { "; the line is not valid UTF-8, so convert the input" } else { "" };
    let error = match error.downcast_ref() {
        _ if is_limit => request.explain(error),
        Some(cause) => anyhow!(request.error_in_words(cause)),
        None => error,
    };
    let text = format!("line {number}: {error}{advice}");
    if is_limit { Refusal(text).into() } else { anyhow!(text) }
}
