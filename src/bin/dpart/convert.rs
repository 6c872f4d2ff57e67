//! `--rank` and `--unrank`: one answer for each line of standard input.

use std::io::{self, BufRead, Write};

use anyhow::{Context, Result, anyhow, bail};
use dpart::Partition;

use crate::args::Format;
use crate::elements::Elements;
use crate::failure::{Refusal, quoted, refuse};
use crate::output::Output;
use crate::request::Request;
use crate::window::at_most;
use crate::{items, syntax, values};

const LINE_BYTES: usize = 16 << 20;
/// Far above any total that can be ranked. A longer number would only be slow to read.
const RANK_DIGITS: usize = 10_000;

pub fn rank(request: &Request, output: &Output) -> Result<()> {
    let mut ranker = request.family.ranker()?;
    // The one partition of the empty set is written as an empty line.
    let blank_counts = request.elements.count == 0;
    answer_lines(request, output, blank_counts, |text, answer| {
        let partition = partition(text, request.args.format, request.elements)?;
        Ok(writeln!(answer, "{}", ranker.rank(&partition)?)?)
    })
}

pub fn unrank(request: &Request, output: &Output) -> Result<()> {
    let mut ranker = request.family.ranker()?;
    answer_lines(request, output, false, |text, answer| {
        if text.len() > RANK_DIGITS {
            bail!("{} is too long to be a rank", quoted(text));
        }
        let rank = values::big_number(text)
            .map_err(|why| anyhow!("{} is not a rank: {why}", quoted(text)))?;
        Ok(request.style.write(&ranker.unrank(&rank)?, answer)?)
    })
}

/// Reads a partition in the text format that it is in, which must be `declared` if given.
pub fn partition(text: &str, declared: Option<Format>, elements: &Elements) -> Result<Partition> {
    let (format, name) = match text.chars().next() {
        None => return Ok(Partition::from_labels([])?),
        Some('{') => (Format::Blocks, "blocks"),
        Some('[') => (Format::Json, "json"),
        Some(_) => (Format::Rgs, "rgs"),
    };
    if declared.is_some_and(|declared| declared != format) {
        bail!("this looks like the {name} format, which is not the one that --format names");
    }
    if format == Format::Rgs {
        let labels = text.split_whitespace().map(|word| label(word, elements));
        return Ok(Partition::from_labels(labels.collect::<Result<Vec<_>>>()?)?);
    }
    // One list for all the blocks: a list for each would take as long as the ranking.
    let (mut members, mut ends) =
        (Vec::with_capacity(elements.count), Vec::with_capacity(elements.count));
    let member = |block, word: &str| {
        members.push(elements.find(word)?);
        ends.truncate(block);
        ends.push(members.len());
        Ok(())
    };
    if format == Format::Blocks {
        syntax::braces(text, member)?
    } else {
        syntax::brackets(text, member)?
    }
    let blocks =
        ends.iter().scan(0, |start, &end| Some(&members[std::mem::replace(start, end)..end]));
    Ok(Partition::from_blocks(elements.count, blocks)?)
}

fn label(word: &str, elements: &Elements) -> Result<u32> {
    elements.number(word).and_then(|label| label.try_into().ok()).ok_or_else(|| match word {
        "0" => anyhow!("labels start at 1; for labels from 0, add --zero-based"),
        _ => anyhow!(
            "{} is not a label; expected a line like 1 2 1, {{1,3}} {{2}} or [[1,3],[2]]",
            quoted(word)
        ),
    })
}

fn answer_lines(
    request: &Request,
    output: &Output,
    blank_counts: bool,
    mut answer: impl FnMut(&str, &mut Vec<u8>) -> Result<()>,
) -> Result<()> {
    let mut wanted = at_most(request.args.limit.as_ref());
    let (mut input, mut number) = (Input::new(io::stdin().lock()), 0u64);
    output.line_by_line(|lines| {
        while wanted > 0
            && let Some(text) = input.whole_lines(number + 1)?
        {
            for line in text.lines().map(items::trim) {
                number += 1;
                if wanted > 0 && (blank_counts || !line.is_empty()) {
                    lines.push(|out| {
                        answer(line, out).map_err(|e| at_line(number, e, request.elements))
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

fn at_line(number: u64, error: anyhow::Error, elements: &Elements) -> anyhow::Error {
    let is_limit = matches!(error.downcast_ref(), Some(dpart::Error::Limit(_)));
    let text = format!("line {number}: {}", elements.explain(error));
    if is_limit { Refusal(text).into() } else { anyhow!(text) }
}

/// A stream of text in UTF-8, or in UTF-16 with a byte-order mark, with any line ends.
pub struct Input<R> {
    reader: R,
    /// `None` at the end.
    decoder: Option<encoding_rs::Decoder>,
    unfinished: String,
    after_carriage_return: bool,
}

impl<R: BufRead> Input<R> {
    pub fn new(reader: R) -> Self {
        let decoder = Some(encoding_rs::UTF_8.new_decoder());
        Self { reader, decoder, unfinished: String::new(), after_carriage_return: false }
    }

    /// The lines that have arrived in full, ending in `\n`, from line `number` on.
    pub fn whole_lines(&mut self, number: u64) -> Result<Option<String>> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = self.reader.fill_buf().context("cannot read standard input")?;
            let at_end = bytes.is_empty();
            let mut text = String::with_capacity(3 * bytes.len() + 16);
            let (_, read, _) = decoder.decode_to_string(bytes, &mut text, at_end);
            self.reader.consume(read);
            let text = self.with_line_feeds(&text);

            let first_line = self.unfinished.len() + text.find('\n').unwrap_or(text.len());
            if first_line > LINE_BYTES {
                refuse!("line {number} passes the limit of {} MiB for a line", LINE_BYTES >> 20);
            }
            let (whole, rest) = text.split_at(text.rfind('\n').map_or(0, |end| end + 1));
            if at_end {
                self.decoder = None;
                return Ok(Some(std::mem::take(&mut self.unfinished) + &text));
            } else if !whole.is_empty() {
                return Ok(Some(std::mem::replace(&mut self.unfinished, rest.into()) + whole));
            }
            self.unfinished += rest;
        }
        Ok(None)
    }

    /// Allows for a CRLF that is split between two reads.
    fn with_line_feeds(&mut self, text: &str) -> String {
        let rest = text.strip_prefix('\n').filter(|_| self.after_carriage_return).unwrap_or(text);
        if !text.is_empty() {
            self.after_carriage_return = text.ends_with('\r');
        }
        items::with_line_feeds(rest)
    }
}
