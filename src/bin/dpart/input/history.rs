//! The file of `--avoid`: blocks that have met, as dpart has printed them.

use std::collections::BTreeSet;

use anyhow::{Context, Result, bail};

use super::Note;
use super::columns::same_values;
use super::elements::{Elements, Member};
use super::file::{Source, filled_lines};
use super::partitions::{Notation, PartitionReader, notation};
use super::syntax::{self, InGroups};
use super::table::{NameColumns, Table};
use super::text::{is_number, trim};
use crate::failure::{listed, quoted};

/// Returns the blocks, less anyone who is not in the set. `columns` are the values of `--column`.
pub fn read(
    source: &Source,
    columns: &[String],
    elements: &Elements,
    note: Note,
) -> Result<Vec<Vec<usize>>> {
    let text = source.text(note)?;
    parse(text, columns, elements, note).with_context(|| source.name())
}

pub(super) fn parse(
    text: String,
    columns: &[String],
    elements: &Elements,
    note: Note,
) -> Result<Vec<Vec<usize>>> {
    let mut history =
        History { elements, blocks: BTreeSet::new(), unknown: BTreeSet::new(), has_known: false };
    let first = filled_lines(&text).next();
    match first {
        Some((number, line)) if !is_partition(line) => {
            history.add_table(&text, number, columns, note)?
        }
        _ => {
            let mut reader = PartitionReader::new(elements, &[], None);
            for (number, line) in filled_lines(&text) {
                history
                    .add_line(line, &mut reader)
                    .map_err(|error| elements.in_words(error))
                    .with_context(|| format!("line {number}"))?;
            }
        }
    }
    let History { blocks, unknown, has_known, .. } = history;
    if !unknown.is_empty() {
        let names = listed(unknown.iter().map(|name| quoted(name)));
        if !has_known {
            bail!(
                "none of its names is in the set, so it is probably the wrong file: it has {names}"
            );
        }
        note(&format!("passed over {names}, not in the set"));
    }
    Ok(blocks.into_iter().collect())
}

/// As against a table's header.
fn is_partition(line: &str) -> bool {
    matches!(notation(line), Notation::Braces | Notation::Nested | Notation::Groups)
        || !line.contains(char::is_alphabetic)
}

struct History<'a> {
    elements: &'a Elements,
    blocks: BTreeSet<Vec<usize>>,
    unknown: BTreeSet<String>,
    has_known: bool,
}

impl History<'_> {
    fn add_line(&mut self, line: &str, reader: &mut PartitionReader) -> Result<()> {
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
            Notation::Labels => blocks = self.blocks_of(&reader.labels(line)?)?,
            Notation::Bars => blocks = self.blocks_of(reader.read(line)?.labels())?,
        }
        self.add_blocks(blocks);
        Ok(())
    }

    /// Those of named groups come in any order. Labels go by place, so they cannot serve a set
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

    /// Each `Group` column is a round. The names are in the columns that `-f csv` gives them.
    fn add_table(
        &mut self,
        text: &str,
        first_line: u32,
        columns: &[String],
        note: Note,
    ) -> Result<()> {
        let has_header =
            !columns.iter().flat_map(|value| value.split(',')).all(|part| is_number(part.trim()));
        let made_up = columns
            .iter()
            .flat_map(|value| value.split(','))
            .map(|number| format!("Column {}", number.trim()));
        let own: Vec<String> = if has_header { columns.to_vec() } else { made_up.collect() };
        let choices = [own, vec!["Name".into()], vec!["Element".into()]];
        let mut choices = choices
            .iter()
            .filter(|headers| !headers.is_empty())
            .map(|headers| NameColumns::new(headers));
        let Some(columns) = choices.find(|columns| Table::has(text, columns)) else {
            bail!(
                "line {first_line} is neither a partition nor the header of a table with these names' columns"
            );
        };
        let roster = Table::roster(text.into(), &columns, None, note)?;
        let table = roster.table.as_ref().expect("it was read as one");
        let mut elements = Vec::new();
        for (entry, name) in roster.names.iter().enumerate() {
            elements.push(
                self.element(name).with_context(|| format!("line {}", table.row(entry).line))?,
            );
        }
        let mut groups = table.group_columns().peekable();
        if groups.peek().is_none() {
            bail!("line {first_line}: this table has no Group column");
        }
        for column in groups {
            let cells: Vec<String> =
                table.cells(column).map(|cell| trim(&cell).to_owned()).collect();
            let groups = same_values(cells.iter());
            for rows in &groups {
                if let Some(&other) = rows.iter().find(|&&row| cells[row] != cells[rows[0]]) {
                    let (first, other) = (quoted(&cells[rows[0]]), quoted(&cells[other]));
                    note(&format!(
                        "{first} and {other} are read as one group; if they are two, rename one"
                    ));
                }
            }
            let blocks = groups
                .into_iter()
                .map(|rows| rows.into_iter().filter_map(|row| elements[row]).collect());
            self.add_blocks(blocks);
        }
        Ok(())
    }

    fn element(&mut self, word: &str) -> Result<Option<usize>> {
        let member = self.elements.lookup(word)?;
        self.has_known |= member.is_some();
        match member {
            Some(Member::Element(element)) => return Ok(Some(element)),
            Some(Member::Excluded(_)) => {}
            None => _ = self.unknown.insert(word.into()),
        }
        Ok(None)
    }

    fn add_blocks(&mut self, blocks: impl IntoIterator<Item = Vec<usize>>) {
        for mut block in blocks {
            block.sort_unstable();
            block.dedup();
            if block.len() > 1 {
                self.blocks.insert(block);
            }
        }
    }
}
