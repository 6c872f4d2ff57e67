//! `Display` and `FromStr` for a partition.

use std::fmt;
use std::str::FromStr;

use super::{Format, Style};
use crate::enumerate::Partition;
use crate::support::error::{Error, Result};
use crate::support::limits;

/// The line that `dpart -f blocks` writes, with elements and named groups numbered from 1.
///
/// ```
/// let partition = dpart::Partition::from_labels([0, 1, 0, 1])?;
/// assert_eq!(partition.to_string(), "{1,3} {2,4}");
/// assert_eq!(dpart::Partition::in_groups(2, [1, 1])?.to_string(), "1={} 2={1,2}");
/// # Ok::<(), dpart::Error>(())
/// ```
impl fmt::Display for Partition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut line = Vec::new();
        Style::new(Format::Blocks).write(self, &mut line).map_err(|_| fmt::Error)?;
        f.pad(String::from_utf8_lossy(&line).trim_end())
    }
}

/// Reads what `Display` writes, with blocks and members in any order, or a line of `rgs`.
///
/// ```
/// let partition: dpart::Partition = "{4,2} {1,3}".parse()?;
/// assert_eq!(partition, "1 2 1 2".parse()?);
/// # Ok::<(), dpart::Error>(())
/// ```
impl FromStr for Partition {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if !text.contains(['{', '}']) {
            let labels = text.split_whitespace().map(|word| Ok(from_one(word)? as u32));
            return Self::from_labels(labels.collect::<Result<Vec<_>>>()?);
        }
        let (names, blocks): (Vec<&str>, Vec<Vec<usize>>) = blocks_in(text)?.into_iter().unzip();
        let n = blocks.iter().map(Vec::len).sum();
        if names.iter().all(|name| name.is_empty()) {
            return Self::from_blocks(n, blocks);
        }
        let mut groups = vec![None; names.len()];
        for (name, members) in names.iter().zip(blocks) {
            let group = from_one(name.strip_suffix('=').ok_or_else(malformed)?)?;
            if groups.get_mut(group).is_none_or(|place| place.replace(members).is_some()) {
                return Err(Error::invalid("the groups must be numbered from 1, each once"));
            }
        }
        Self::from_groups(n, &Vec::from_iter(groups.into_iter().flatten()))
    }
}

/// What stands before each pair of braces, and the elements between them.
fn blocks_in(text: &str) -> Result<Vec<(&str, Vec<usize>)>> {
    let mut blocks = Vec::new();
    for block in text.trim().strip_suffix('}').ok_or_else(malformed)?.split('}') {
        let (name, members) = block.split_once('{').ok_or_else(malformed)?;
        let members = match members.trim() {
            "" => Vec::new(),
            members => members.split(',').map(from_one).collect::<Result<_>>()?,
        };
        blocks.push((name.trim(), members));
    }
    Ok(blocks)
}

/// The place from 0 of a number from 1.
fn from_one(word: &str) -> Result<usize> {
    match word.trim().parse::<usize>() {
        Ok(number @ 1..=limits::ELEMENTS) => Ok(number - 1),
        _ => Err(malformed()),
    }
}

fn malformed() -> Error {
    Error::invalid("expected a partition such as {1,3} {2} or 1 2 1, with numbers from 1")
}
