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
use crate::input::text::filled_lines;

impl HistoryReader<'_> {
    /// Whether the lines are partitions, as against pairs. Fails if they could be either.
    pub(super) fn has_partitions(self, text: &str) -> Result<bool> {
        let Self { elements, group_names, .. } = self;
        let Some((_, first)) = filled_lines(text).next() else {
            return Ok(true);
        };
        let mut parser = Parser::new(elements, None);
        let is_whole = |(_, line): (u32, &str)| match Parser::new(elements, None).parse(line) {
            Ok(Line::Blocks(blocks)) => blocks.partition(elements, &[]).is_ok(),
            other => other.is_ok(),
        };
        match notation(first) {
            // Bars may also separate the cells of pairs.
            Notation::Bars => return Ok(filled_lines(text).take(2).all(is_whole)),
            Notation::Labels if parser.parse(first).is_err() => return Ok(first.starts_with('[')),
            Notation::Labels => {}
            _ => return Ok(true),
        }
        let mut rows = Vec::new();
        for (_, line) in filled_lines(text) {
            match parser.parse(line) {
                Ok(Line::Labels(labels)) if labels.len() == elements.count => rows.push(labels),
                // After a line that can only be labels this is a fault, unless it is a matrix.
                Ok(Line::Labels(_)) | Err(_) => {
                    let is_begun = !rows.is_empty()
                        && elements.count > 3
                        && !(elements.count..=elements.count + 1)
                            .contains(&filled_lines(text).count());
                    return Ok(is_begun || are_stale_labels(text, elements));
                }
                Ok(Line::Blocks(_)) => return Ok(true),
            }
        }
        let n = elements.count;
        let is_own = |labels: &Vec<u32>| match group_names.len() {
            0 => Partition::from_labels(labels.clone()).is_ok(),
            groups => labels.iter().all(|&label| (label as usize) < groups),
        };
        let is_square = rows.len() == n && n > 1 && (0..n).all(|at| rows[at][at] == rows[0][0]);
        let is_mirrored = is_square && (0..n).all(|a| (0..a).all(|b| rows[a][b] == rows[b][a]));
        let is_hollow = is_square && elements.base == 0 && rows[0][0] == 0;
        let is_list = || {
            let (doubts, wanted) = (Doubts::default(), self.wanted());
            let file = PairFile::read(
                Content::Text(text.into()),
                "",
                wanted,
                &Report::new(&doubts, &|_| ()),
            );
            file.is_ok_and(|file| file.is_clean(wanted))
        };
        match rows.iter().all(is_own) {
            true if !(is_mirrored && is_hollow) => Ok(true),
            false if is_mirrored => Ok(false),
            false if !(is_hollow || n <= 3 && rows.len() > 1 && is_list()) => Ok(true),
            _ => bail!(
                "this reads both as past rounds, with a label for each element, and as pairs; keep a \
                 history with -f blocks, or put from,to above a list and labels around a matrix"
            ),
        }
    }

    pub(super) fn add_lines(
        self,
        text: &str,
        history: &mut History,
        strangers: &mut Strangers,
    ) -> Result<()> {
        let Self { elements, report, .. } = self;
        let mut parser = Parser::new(elements, None);
        for (number, line) in filled_lines(text) {
            let mut blocks = || match parser.parse(line)? {
                Line::Labels(labels) if labels.len() != elements.count => bail!(
                    "it has {} labels, and the set has {} elements; keep a history with -f blocks",
                    labels.len(),
                    elements.count
                ),
                Line::Labels(labels) => {
                    if elements.listed().count() > elements.count {
                        report.doubt(|| "labels go by place, so they fit only if the same people were left out then; keep a history with -f blocks".into());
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

/// Whether each line is what dpart would write for a set of another size. Of such lines, only `1 2`
/// is as likely a pair.
fn are_stale_labels(text: &str, elements: &Elements) -> bool {
    let is_stale = |line: &str| {
        let labels: Option<Vec<u32>> =
            line.split(' ').map(|word| elements.number(word)?.try_into().ok()).collect();
        labels.is_some_and(|labels| Partition::from_labels(labels).is_ok())
    };
    filled_lines(text).all(|(_, line)| is_stale(line))
        && filled_lines(text).any(|(_, line)| line.len() > 3 || line.get(..1) == line.get(2..))
}
