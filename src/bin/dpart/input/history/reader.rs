//! A history, and which of its three forms a file has.

use anyhow::{Result, anyhow, bail};
use dpart::decimals::Pairs;

use super::saved::Columns;
use super::strangers::Strangers;
use crate::failure::{is_refusal, quoted};
use crate::input::doubts::Report;
use crate::input::files::file::Content;
use crate::input::pairs::{Meaning, PairFile, PairRequest};
use crate::input::people::elements::{Elements, Member};

/// Less anyone who is not in the set.
#[derive(Default)]
pub struct History {
    pub rounds: Vec<PastRound>,
    pub pairs: Pairs,
    /// The size of the largest block, and where it stands.
    pub largest: (usize, String),
}

pub struct PastRound {
    /// Only the blocks of two or more.
    pub blocks: Vec<Vec<usize>>,
    /// The heading of its column, if it is one.
    pub heading: Option<String>,
    /// A later column follows it, so it may have come along from an earlier table.
    pub may_be_copy: bool,
}

impl History {
    pub(super) fn add_round(
        &mut self,
        mut blocks: Vec<Vec<usize>>,
        place: impl FnOnce() -> String,
    ) -> &mut PastRound {
        for block in &mut blocks {
            block.sort_unstable();
            block.dedup();
        }
        blocks.retain(|block| block.len() > 1);
        let largest = blocks.iter().map(Vec::len).max().unwrap_or(0);
        if largest > self.largest.0 {
            self.largest = (largest, place());
        }
        self.rounds.push_mut(PastRound { blocks, heading: None, may_be_copy: false })
    }
}

/// What a history is read against.
#[derive(Clone, Copy)]
pub struct HistoryReader<'a> {
    pub elements: &'a Elements,
    /// Empty unless the blocks have names.
    pub group_names: &'a [String],
    pub columns: Columns<'a>,
    pub report: &'a Report<'a>,
}

impl HistoryReader<'_> {
    /// `ending` is that of the file's name.
    pub fn read(self, content: Content, ending: &str) -> Result<History> {
        let (mut history, mut strangers) = (History::default(), Strangers::new(self.elements));
        match self.columns.tables(content, self.report)? {
            Ok(tables) => {
                for table in &tables {
                    self.add_table(table, &mut history, &mut strangers)?;
                }
            }
            Err(Content::Text(text)) if self.has_partitions(&text)? => {
                self.add_lines(&text, &mut history, &mut strangers)?;
            }
            Err(content) => history.pairs = self.pairs(content, ending, &mut strangers)?,
        }
        strangers.finish(self.report)?;
        Ok(history)
    }

    pub(super) fn wanted(&self) -> PairRequest<'_> {
        PairRequest::against(self.elements, Meaning::Links)
    }

    fn pairs(self, content: Content, ending: &str, strangers: &mut Strangers) -> Result<Pairs> {
        let (has_names, mut has_strangers) = (self.columns.has_names_in(&content), false);
        let mut named = |word: &str, line, member: Option<Member>| {
            has_strangers |= member.is_none();
            strangers.mention(word, line, member)
        };
        let pairs = PairFile::read(content, ending, self.wanted(), self.report)
            .and_then(|file| file.into_pairs(self.elements, &mut named, self.report));
        let wanted = self.columns.rounds.first().map_or("Group".into(), |word| quoted(word));
        // A column of teams would pass for one of partners who have all left.
        let cause = match pairs {
            Ok(pairs) if pairs.pairs.is_empty() && has_strangers => {
                anyhow!("no line names two of the set, so it is probably the wrong file")
            }
            Err(error) if !is_refusal(&error) => error,
            outcome => return outcome,
        };
        match has_names {
            true => bail!(
                "this table has no {wanted} column; name each past round with --avoid-column; \
                 as pairs, {cause:#}"
            ),
            false => bail!(
                "{cause:#}; a history has partitions, pairs, or a table with the names' columns \
                 and Group"
            ),
        }
    }
}
