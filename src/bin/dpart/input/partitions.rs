//! Partitions as text.

use anyhow::{Result, anyhow, bail};
use dpart::Partition;

use super::elements::Elements;
use super::syntax;
use crate::cli::args::Format;
use crate::failure::quoted;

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
