//! A report on each block of one partition: its name, size and members, and what it has of each
//! column that a flag names. It makes `-f table`, a terminal's small table, and a summary's `blocks`.

use anyhow::Result;
use dpart::{Partition, Score};

use crate::input::splits::Split;
use crate::output::columns::{self, AlignedColumn};
use crate::output::{Output, json};
use crate::request::{Figure, FigureKind, Request, Tally};

/// So that the table for a terminal stays small.
const MOST_ROWS: usize = 40;
const MOST_FIGURES: usize = 4;

pub struct Teams<'a> {
    request: &'a Request,
    /// By block. If there are none, the blocks go by their labels.
    names: &'a [String],
    blocks: Vec<Vec<usize>>,
    /// By aim and block. An aim has none if some block has no value.
    scores: Vec<Vec<Score>>,
}

impl<'a> Teams<'a> {
    pub fn new(partition: &Partition, request: &'a Request) -> Self {
        Self::named(partition, &request.group_names, request)
    }

    pub fn named(partition: &Partition, names: &'a [String], request: &'a Request) -> Self {
        let scores = request.goals.iter().map(|goal| goal.aim.scores_of_blocks(partition));
        let scores = scores.map(Result::unwrap_or_default).collect();
        Self { request, names, blocks: partition.blocks(), scores }
    }

    pub fn of_split(split: &'a Split, request: &'a Request) -> Self {
        Self { blocks: split.blocks(), ..Self::named(&split.partition, &split.names, request) }
    }

    fn name(&self, block: usize) -> String {
        let label = || (block + self.request.elements.base).to_string();
        self.names.get(block).cloned().unwrap_or_else(label)
    }

    fn column(
        &self,
        heading: &str,
        has_numbers: bool,
        cell: impl Fn(usize) -> String,
    ) -> AlignedColumn {
        AlignedColumn {
            heading: heading.into(),
            cells: (0..self.blocks.len()).map(cell).collect(),
            has_numbers,
        }
    }

    /// All but the members, with at most so many for the flags' columns.
    fn columns(&self, most: usize) -> Vec<AlignedColumn> {
        let Request { tallies, figures, goals, .. } = self.request;
        let of_tally = |tally: &Tally| {
            self.column(&tally.name, tally.values.is_empty(), |block| {
                tally.in_words(&self.blocks[block])
            })
        };
        let of_figure = |figure: &Figure| {
            self.column(
                format!("{} {}", figure.kind.word(), figure.name).trim_end(),
                true,
                |block| figure.of(&self.blocks[block]).unwrap_or_else(|| "-".into()),
            )
        };
        let mut columns = vec![
            self.column("block", self.names.is_empty(), |block| self.name(block)),
            self.column("size", true, |block| self.blocks[block].len().to_string()),
        ];
        columns
            .extend(figures.iter().map(of_figure).chain(tallies.iter().map(of_tally)).take(most));
        for (goal, scores) in goals.iter().zip(&self.scores).filter(|(_, all)| !all.is_empty()) {
            let heading = if goals.len() == 1 { "score" } else { &goal.name };
            columns.push(self.column(heading, true, |block| goal.in_short(scores[block])));
        }
        columns
    }

    pub fn table(&self) -> String {
        // A name that could be taken for two is a JSON string.
        let member = |&element: &usize| match self.request.elements.name(element) {
            Some(name) if name.contains([',', '"']) => json::string(name),
            Some(name) => name.into(),
            None => (element + self.request.elements.base).to_string(),
        };
        let mut columns = self.columns(usize::MAX);
        columns.push(self.column("members", false, |block| {
            Vec::from_iter(self.blocks[block].iter().map(member)).join(", ")
        }));
        columns::lined_up(&columns, "")
    }

    pub fn small_table(mut self) -> String {
        let more = self.blocks.len().saturating_sub(MOST_ROWS);
        self.blocks.truncate(MOST_ROWS);
        let text = columns::lined_up(&self.columns(MOST_FIGURES), "  ");
        if more > 0 { format!("{text}  and {more} more\n") } else { text }
    }

    pub fn json(&self) -> String {
        json::array((0..self.blocks.len()).map(|block| self.json_of(block)))
    }

    fn json_of(&self, block: usize) -> String {
        let (Request { tallies, figures, goals, .. }, members) =
            (self.request, &self.blocks[block]);
        let of_kind = |word: &str| {
            let own = figures.iter().filter(|figure| figure.kind.word() == word);
            json::object(
                own.map(|figure| (&figure.name, figure.of(members).unwrap_or("null".into()))),
            )
        };
        let mut entries = vec![
            ("name", json::string(&self.name(block))),
            ("size", members.len().to_string()),
            ("members", self.request.json_of_elements(members)),
            (
                "tallies",
                json::object(tallies.iter().map(|tally| (&tally.name, tally.json(members)))),
            ),
            ("sums", of_kind("sum")),
            ("means", of_kind("mean")),
        ];
        if figures.iter().any(|figure| figure.kind == FigureKind::Deviation) {
            entries.push(("deviations", of_kind("sd")));
        }
        if let Some((goal, scores)) = goals.first().zip(self.scores.first()) {
            entries.extend(scores.get(block).map(|&score| ("score", goal.json(score))));
        }
        json::object(entries)
    }
}

/// One table after the other, with a blank line between.
pub fn write_tables<'a>(all: impl Iterator<Item = Teams<'a>>, output: &Output) -> Result<()> {
    let tables = Vec::from_iter(all.map(|teams| teams.table()));
    output.write(tables.join("\n").as_bytes(), 0)
}
