//! A history of lines: one partition to each, or part of one.

use anyhow::{Context, Result, bail};

use super::Reader;
use crate::input::files::file::filled_lines;
use crate::input::partitions::{Notation, PartitionReader, notation};
use crate::input::syntax::{self, InGroups};
use crate::input::values::columns::same_values;

pub fn has_blocks(line: &str) -> bool {
    matches!(notation(line), Notation::Braces | Notation::Nested | Notation::Groups)
}

/// As against a table's header.
pub fn is_partition(line: &str) -> bool {
    has_blocks(line) || !line.contains(char::is_alphabetic)
}

/// Whether each line could be the labels of some set.
pub fn may_be_labels(text: &str, base: usize) -> bool {
    filled_lines(text).all(|(_, line)| {
        let label = |word: &str| word.parse::<u32>().ok()?.checked_sub(base as u32);
        let labels: Option<Vec<u32>> = line.split(' ').map(label).collect();
        labels.is_some_and(|labels| dpart::Partition::from_labels(labels).is_ok())
    })
}

impl Reader<'_> {
    pub(super) fn add_lines(&mut self, text: &str) -> Result<()> {
        let elements = self.elements;
        let mut reader = PartitionReader::new(elements, &[], None);
        for (number, line) in filled_lines(text) {
            let blocks =
                self.blocks_in(line, &mut reader).map_err(|error| elements.in_words(error));
            let place = || format!("line {number}");
            self.history.add_round(blocks.with_context(place)?, place);
        }
        Ok(())
    }

    fn blocks_in(&mut self, line: &str, reader: &mut PartitionReader) -> Result<Vec<Vec<usize>>> {
        let mut blocks: Vec<Vec<usize>> = Vec::new();
        let member = |block: usize, word: &str| {
            blocks.resize(block + 1, Vec::new());
            blocks[block].extend(self.element(word)?);
            Ok(())
        };
        match notation(line) {
            Notation::Braces => syntax::braces(line, member)?,
            Notation::Nested => syntax::nested(line, member)?,
            Notation::Groups => syntax::groups(line, |word| {
                match (word, blocks.last_mut()) {
                    (InGroups::Member(word), Some(block)) => block.extend(self.element(word)?),
                    _ => blocks.push(Vec::new()),
                }
                Ok(())
            })?,
            Notation::Labels => {
                blocks = self.blocks_of(&reader.labels(line)?)?;
                self.goes_by_place = true;
            }
            Notation::Bars => blocks = self.blocks_of(reader.read(line)?.labels())?,
        }
        Ok(blocks)
    }

    /// The labels of named groups come in any order. Labels go by place, so they cannot serve a set
    /// that has changed.
    fn blocks_of(&mut self, labels: &[u32]) -> Result<Vec<Vec<usize>>> {
        let (length, n) = (labels.len(), self.elements.count);
        if length != n {
            bail!(
                "it has {length} labels, and the set has {n} elements; keep a history with -f blocks"
            );
        }
        self.has_known = true;
        Ok(same_values(labels.iter().map(u32::to_string)))
    }
}
