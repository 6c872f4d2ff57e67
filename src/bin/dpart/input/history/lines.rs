//! A history of lines: one partition to each, or part of one.

use anyhow::{Context, Result, bail};
use dpart::Partition;

use super::reader::{History, HistoryReader};
use super::strangers::Strangers;
use crate::input::doubts::{Doubts, Report};
use crate::input::files::file::Content;
use crate::input::pairs::PairFile;
use crate::input::partitions::{Line, Notation, Parser, blocks_of, notation};
use crate::input::people::elements::Elements;
use crate::input::text::{filled_lines, is_fence};

impl HistoryReader<'_> {
    /// Whether the lines are partitions, as against pairs. Fails if they could be either.
    pub(super) fn has_partitions(self, text: &str) -> Result<bool> {
        let elements = self.elements;
        let Some((_, first)) = rounds_in(text).next() else {
            return Ok(true);
        };
        let is_partition = |(_, line): (u32, &str)| match Parser::new(elements, None).parse(line) {
            Ok(Line::Blocks(blocks)) => blocks.partition(elements, &[]).is_ok(),
            other => other.is_ok(),
        };
        match notation(first) {
            // Bars may also separate the cells of pairs.
            Notation::Bars => Ok(rounds_in(text).take(2).all(is_partition)),
            Notation::Labels if Parser::new(elements, None).parse(first).is_ok() => {
                self.has_labels(text)
            }
            // The first line is at fault, and a line of blocks shows which error it should get.
            Notation::Labels => {
                Ok(rounds_in(text).take(3).any(|(_, line)| line.starts_with(['[', '{'])))
            }
            _ => Ok(true),
        }
    }

    /// Whether lines that start with numbers are labels, as against a list of pairs or a matrix.
    fn has_labels(self, text: &str) -> Result<bool> {
        let (n, mut rows) = (self.elements.count, Vec::new());
        let mut parser = Parser::new(self.elements, None);
        for (_, line) in rounds_in(text) {
            match parser.parse(line) {
                Ok(Line::Blocks(_)) => return Ok(true),
                Ok(Line::Labels(labels)) if labels.len() == n => rows.push(labels),
                // After a line that can only be labels this is a fault, unless it is a matrix.
                Ok(Line::Labels(_)) | Err(_) => {
                    let may_be_matrix = (n..=n + 1).contains(&rounds_in(text).count());
                    let has_begun = !rows.is_empty() && n > 3 && !may_be_matrix;
                    return Ok(has_begun || are_stale_labels(text, self.elements));
                }
            }
        }
        let is_as_written = |labels: &Vec<u32>| match self.group_names.len() {
            0 => Partition::from_labels(labels.clone()).is_ok(),
            groups => labels.iter().all(|&label| (label as usize) < groups),
        };
        let is_square = rows.len() == n && n > 1 && (0..n).all(|at| rows[at][at] == rows[0][0]);
        let is_symmetric = is_square && (0..n).all(|a| (0..a).all(|b| rows[a][b] == rows[b][a]));
        let has_zero_diagonal = is_square && self.elements.base == 0 && rows[0][0] == 0;
        let is_ambiguous = if rows.iter().all(is_as_written) {
            is_symmetric && has_zero_diagonal
        } else if is_symmetric {
            return Ok(false);
        } else {
            has_zero_diagonal || n <= 3 && rows.len() > 1 && self.is_list_of_pairs(text)
        };
        if is_ambiguous {
            bail!(
                "this reads both as past rounds, with a label for each element, and as pairs; \
                 keep a history with -f blocks, or put from,to above a list and labels around a \
                 matrix"
            );
        }
        Ok(true)
    }

    fn is_list_of_pairs(self, text: &str) -> bool {
        let (doubts, wanted) = (Doubts::default(), self.wanted());
        let unheard = Report::new(&doubts, &|_| ());
        let file = PairFile::read(Content::Text(text.into()), "", wanted, &unheard);
        file.is_ok_and(|file| file.is_clean(wanted))
    }

    pub(super) fn add_lines(
        self,
        text: &str,
        history: &mut History,
        strangers: &mut Strangers,
    ) -> Result<()> {
        let Self { elements, report, .. } = self;
        let mut parser = Parser::new(elements, None);
        for (number, line) in rounds_in(text) {
            let mut blocks = || match parser.parse(line)? {
                Line::Labels(labels) if labels.len() != elements.count => bail!(
                    "it has {} labels, and the set has {} elements; keep a history with -f blocks",
                    labels.len(),
                    elements.count
                ),
                Line::Labels(labels) => {
                    if elements.listed().count() > elements.count {
                        report.doubt(|| {
                            "labels go by place, so they fit only if the same people were left \
                             out then; keep a history with -f blocks"
                                .into()
                        });
                    }
                    (0..labels.len()).for_each(|element| strangers.know(Some(element)));
                    Ok(blocks_of(&labels))
                }
                Line::Blocks(blocks) => {
                    blocks
                        .unknown
                        .iter()
                        .try_for_each(|word| strangers.mention(word, number, None))?;
                    blocks.excluded.iter().for_each(|_| strangers.know(None));
                    blocks.iter().flatten().for_each(|&element| strangers.know(Some(element)));
                    Ok(blocks.iter().map(Vec::from).collect())
                }
            };
            let place = || format!("line {number}");
            history.add_round(blocks().with_context(place)?, place);
        }
        Ok(())
    }
}

/// The lines, each with its number, but for comments and the fences of Markdown.
fn rounds_in(text: &str) -> impl Iterator<Item = (u32, &str)> {
    filled_lines(text).filter(|(_, line)| !line.starts_with("# ") && !is_fence(line))
}

/// Whether each line is what dpart would write for a set of another size. Of such lines, only `1 2`
/// is as likely a pair.
fn are_stale_labels(text: &str, elements: &Elements) -> bool {
    let is_stale = |line: &str| {
        let labels: Option<Vec<u32>> =
            line.split(' ').map(|word| elements.number(word)?.try_into().ok()).collect();
        labels.is_some_and(|labels| Partition::from_labels(labels).is_ok())
    };
    rounds_in(text).all(|(_, line)| is_stale(line))
        && rounds_in(text).any(|(_, line)| line.len() > 3 || line.get(..1) == line.get(2..))
}
