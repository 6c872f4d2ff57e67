//! Who has met before: as dpart has printed it in lines or tables, or as a file of pairs.

mod lines;
mod table;

use std::cell::RefCell;
use std::collections::BTreeSet;

use anyhow::{Result, anyhow, bail};

use super::Note;
use super::elements::Elements;
use super::file::{Text, filled_lines};
use super::pairs::{self, Meaning, Pairs};
use super::table::Table;
use crate::failure::{listed, quoted};

/// Less anyone who is not in the set.
#[derive(Default)]
pub struct History {
    pub rounds: Vec<Round>,
    pub pairs: Pairs,
    /// The size of the largest block, and where it stands.
    pub largest: (usize, String),
}

pub struct Round {
    /// Of two or more.
    pub blocks: Vec<Vec<usize>>,
    /// That of its column, if it is one.
    pub heading: Option<String>,
    /// A later column follows it, so it may have come along from an earlier table.
    pub may_be_copy: bool,
}

/// The values of `--column` and `--avoid-column`.
#[derive(Clone, Copy, Default)]
pub struct Columns<'a> {
    pub names: &'a [String],
    pub rounds: &'a [String],
}

/// One attempt to read a file. Its notes are held back until it has worked.
struct Reader<'a> {
    elements: &'a Elements,
    columns: Columns<'a>,
    history: History,
    unknown: BTreeSet<String>,
    has_known: bool,
    goes_by_place: bool,
    notes: RefCell<Vec<String>>,
}

/// A file is read as pairs only if it is no history of dpart's own.
pub fn read(file: &Text, columns: Columns, elements: &Elements, note: Note) -> Result<History> {
    let text = &file.text;
    let attempt = |read: &dyn Fn(&mut Reader) -> Result<()>| {
        let mut reader = Reader::new(columns, elements);
        read(&mut reader).and_then(|()| reader.finish(note))
    };
    let Some((number, first)) = filled_lines(text).next() else {
        return Ok(History::default());
    };
    let as_lines =
        match lines::is_partition(first).then(|| attempt(&|reader| reader.add_lines(text))) {
            Some(Ok(history)) => return Ok(history),
            failure => failure.and_then(Result::err),
        };
    if let Some((names, starts)) = columns.tables_in(text) {
        return attempt(&|reader| reader.add_tables(text, &names, &starts));
    }
    if lines::has_blocks(first)
        && let Some(error) = as_lines
    {
        return Err(error);
    }
    let is_stale = lines::may_be_labels(text, elements.base);
    let as_pairs = match attempt(&|reader| reader.add_pairs(file, is_stale)) {
        Ok(history) => return Ok(history),
        Err(error) => error,
    };
    Err(match as_lines {
        Some(error) if is_stale || first.contains(['[', '(']) => error,
        Some(error) => anyhow!("as partitions, {error:#}; as pairs, {as_pairs:#}"),
        None if columns.choices().any(|names| Table::has(text, &names)) => {
            let wanted = columns.rounds.first().map_or("Group".into(), |word| quoted(word));
            anyhow!(
                "line {number}: this table has no {wanted} column; name each past round with --avoid-column"
            )
        }
        None => anyhow!(
            "{as_pairs:#}; a history has partitions, pairs, or a table with the names' columns and Group"
        ),
    })
}

/// For `--avoid-column` with no `--avoid`.
pub fn of_own_table(
    table: &Table,
    columns: Columns,
    elements: &Elements,
    note: Note,
) -> Result<History> {
    let mut reader = Reader::new(columns, elements);
    reader.add_own_table(table)?;
    reader.finish(note)
}

impl History {
    fn add_round(
        &mut self,
        mut blocks: Vec<Vec<usize>>,
        place: impl FnOnce() -> String,
    ) -> &mut Round {
        for block in &mut blocks {
            block.sort_unstable();
            block.dedup();
        }
        blocks.retain(|block| block.len() > 1);
        let largest = blocks.iter().map(Vec::len).max().unwrap_or(0);
        if largest > self.largest.0 {
            self.largest = (largest, place());
        }
        self.rounds.push_mut(Round { blocks, heading: None, may_be_copy: false })
    }
}

impl<'a> Reader<'a> {
    fn new(columns: Columns<'a>, elements: &'a Elements) -> Self {
        let (history, unknown, notes) = Default::default();
        Self { elements, columns, history, unknown, has_known: false, goes_by_place: false, notes }
    }

    fn note(&self, text: &str) {
        let mut notes = self.notes.borrow_mut();
        // Each of many tables may give cause for the same.
        if !notes.iter().any(|earlier| earlier == text) {
            notes.push(text.into());
        }
    }

    fn element(&mut self, word: &str) -> Result<Option<usize>> {
        let member = self.elements.lookup(word)?;
        self.has_known |= member.is_some();
        if member.is_none() {
            self.unknown.insert(word.into());
        }
        Ok(member.and_then(|member| member.element()))
    }

    /// `is_stale` if each line would also be the labels of some other set.
    fn add_pairs(&mut self, file: &Text, is_stale: bool) -> Result<()> {
        let notes = RefCell::new(Vec::new());
        let note = |text: &str| notes.borrow_mut().push(text.to_owned());
        self.history.pairs = pairs::read(
            file,
            Meaning::Links,
            self.elements,
            &mut |word| self.element(word),
            &note,
        )?;
        self.notes = notes;
        if self.history.pairs.pairs.is_empty() && !self.unknown.is_empty() && self.has_known {
            bail!(
                "no line names two of the set: it has {}",
                listed(self.unknown.iter().map(|name| quoted(name)))
            );
        }
        if is_stale {
            if filled_lines(&file.text)
                .any(|(_, line)| line.len() > 3 || line.get(..1) == line.get(2..))
            {
                bail!("these are the labels of another set");
            }
            self.note("read as pairs; if these are the labels of a smaller set, keep a history with -f blocks");
        }
        Ok(())
    }

    fn finish(self, note: Note) -> Result<History> {
        let Self { elements, history, unknown, .. } = self;
        let names = listed(unknown.iter().map(|name| quoted(name)));
        if !unknown.is_empty() && !self.has_known {
            bail!(
                "none of its names is in the set, so it is probably the wrong file: it has {names}"
            );
        }
        let notes = self.notes.into_inner();
        notes.iter().for_each(|text| note(text));
        if !unknown.is_empty() {
            note(&format!("passed over {names}, not in the set"));
        }
        if self.goes_by_place
            && elements.roster.as_ref().is_some_and(|all| all.names.len() > elements.count)
        {
            note(
                "labels go by place, so they fit only if the same people were left out then; keep a history with -f blocks",
            );
        }
        if history.rounds.iter().all(|round| round.blocks.is_empty())
            && history.pairs.pairs.is_empty()
            && notes.is_empty()
            && unknown.is_empty()
        {
            note("no two of the set have met in it, so it keeps nobody apart");
        }
        Ok(history)
    }
}
