//! What is to be done, with every flag checked, every file read and every name resolved.

mod advice;
mod clash;
mod figures;
mod goal;
mod window;

use dpart::{Builder, Error, Format, Problem, Reason, Style};

pub use figures::{Figure, FigureKind, Tally};
pub use goal::Goal;
pub use window::{Shard, Window, at_most};

use crate::failure::quoted;
use crate::input::people::elements::Elements;
use crate::input::splits::Split;
use crate::output::json;
use crate::output::summary::Summary;
use crate::output::svg::Board;

/// The library's limit on the elements of a graph, an aim or a search. A far larger set should not
/// be read or made before it meets that.
pub const MOST_RESTRICTED: usize = 2_000;

pub struct Request {
    pub elements: Elements,
    /// Empty unless the blocks have names.
    pub group_names: Vec<String>,
    /// Without progress, and on one thread.
    pub problem: Problem,
    /// The problem's aims, with what it takes to put a score in words.
    pub goals: Vec<Goal>,
    pub figures: Vec<Figure>,
    pub tallies: Vec<Tally>,
    pub mode: Mode,
    /// Those of `--check`.
    pub splits: Vec<Split>,
    pub summary: Option<Summary>,
    pub window: Window,
    pub style: Style,
    /// Set if the partitions make one document, rather than lines in the `style`.
    pub document: Option<Document>,
    pub effort: f64,
    /// The most that may be used, if the user has said.
    pub threads: Option<usize>,
    pub advice: Advice,
}

impl Request {
    /// `json` is worked out only if there is a summary.
    pub fn summarise(&self, key: &'static str, json: impl FnOnce() -> String) {
        if let Some(summary) = &self.summary {
            summary.set(key, json());
        }
    }

    pub fn json_of_elements(&self, members: &[usize]) -> String {
        let number = |element: usize| (element + self.elements.base).to_string();
        let one = |&element: &usize| {
            self.elements.name(element).map_or_else(|| number(element), json::string)
        };
        json::array(members.iter().map(one))
    }

    pub fn in_words(&self, reason: &Reason) -> String {
        self.in_words_with(reason, &self.group_names)
    }

    /// For blocks that have these names.
    pub fn in_words_with(&self, reason: &Reason, names: &[String]) -> String {
        reason
            .describe_with(&|element| self.elements.mention(element), &|label| group(names, label))
    }

    pub fn error_in_words(&self, error: &Error) -> String {
        let names = &self.group_names;
        error.describe_with(&|element| self.elements.mention(element), &|label| group(names, label))
    }
}

fn group(names: &[String], label: usize) -> Option<String> {
    Some(format!("group {}", quoted(names.get(label)?)))
}

/// What it takes to tell why a request failed. None of it is worked out until one does.
pub struct Advice {
    /// Only the sizes and the number of blocks.
    pub sizes: Builder,
    /// Flags that would serve, should those sizes not fit the set.
    pub other_sizes: Option<String>,
    /// Those that were given for the sizes and the number of blocks.
    pub size_flags: String,
    pub needs_fixed_blocks: bool,
    /// Some limit may be passed in one mode and not in another.
    pub may_be_hard: bool,
    pub has_graph: bool,
    pub has_values: bool,
    pub has_past: bool,
    pub largest_past: Option<LargestBlock>,
}

/// The largest block of all the histories.
pub struct LargestBlock {
    pub size: usize,
    /// Its file, and its line or column.
    pub place: String,
}

pub enum Document {
    /// With a column for each partition.
    Table,
    /// With a row for each block.
    Teams,
    /// Of the cells of a grid, or else of a row with arcs.
    Picture(Option<Board>),
}

#[derive(Clone, Copy)]
pub enum Mode {
    List,
    /// The lines of a listing, or of so many draws.
    Count {
        draws: Option<u64>,
    },
    CountBy(By),
    Table(CountRanges),
    /// Each of these two may only count its lines.
    Candidates {
        counts: bool,
    },
    Top {
        places: usize,
        counts: bool,
    },
    Sample {
        draws: u64,
        seed: Option<u64>,
    },
    Find {
        rounds: usize,
        seed: Option<u64>,
    },
    /// From the one format that is accepted, if there is such.
    Rank {
        format: Option<Format>,
    },
    Unrank,
    Check {
        rounds: Option<usize>,
    },
}

/// The rows of a table of counts.
#[derive(Clone, Copy)]
pub struct CountRanges {
    /// If `-n` is a range. The request's own set is its last.
    pub first_set: Option<usize>,
    /// The first and the last, if `-d` is a range.
    pub deltas: Option<[usize; 2]>,
    /// What the flags allow under the first δ.
    pub least_size: usize,
    pub is_by_blocks: bool,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum By {
    Blocks,
    Shape,
    Pairs,
}

impl Mode {
    pub fn draws(self) -> Option<u64> {
        match self {
            Self::Count { draws } => draws,
            Self::Sample { draws, .. } => Some(draws),
            _ => None,
        }
    }

    pub fn prints_partitions(self) -> bool {
        matches!(
            self,
            Self::List
                | Self::Sample { .. }
                | Self::Find { .. }
                | Self::Unrank
                | Self::Top { counts: false, .. }
        )
    }
}
