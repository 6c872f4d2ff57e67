//! What is to be done, with every flag checked, every file read and every name resolved.

mod advice;
mod goal;
mod window;

use dpart::{Builder, Format, Style};

pub use advice::{Advice, LargestBlock};
pub use goal::{Extreme, Figure, FigureKind, Goal, rounded};
pub use window::{Shard, Window, at_most};

use crate::failure::Refusal;
use crate::input::elements::Elements;
use crate::output::svg::Grid;

pub struct Request {
    pub elements: Elements,
    /// Empty unless the blocks have names.
    pub group_names: Vec<String>,
    /// Without progress, and on one thread.
    pub restrictions: Builder,
    /// These two narrow the family further, exactly or by a search.
    pub extreme: Option<Extreme>,
    pub goal: Option<Goal>,
    pub figures: Vec<Figure>,
    pub mode: Mode,
    pub window: Window,
    pub style: Style,
    /// Set if the partitions make one document, rather than lines in the `style`.
    pub document: Option<Document>,
    /// The most that may be used, if the user has said.
    pub threads: Option<usize>,
    pub advice: Advice,
}

pub enum Document {
    /// With a column for each partition.
    Table,
    /// Of the cells of a grid, or else of a row with arcs.
    Picture(Option<Grid>),
}

#[derive(Clone, Copy)]
pub enum Mode {
    List,
    /// The lines of a listing, or of so many draws.
    Count {
        draws: Option<u64>,
    },
    CountBy(By),
    Sample {
        draws: u64,
        seed: Option<u64>,
    },
    Find {
        rounds: usize,
        repeats: bool,
        seed: Option<u64>,
    },
    /// From the one format that is accepted, if there is such.
    Rank {
        format: Option<Format>,
    },
    Unrank,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum By {
    Blocks,
    Shape,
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
        matches!(self, Self::List | Self::Sample { .. } | Self::Find { .. } | Self::Unrank)
    }
}

impl Request {
    /// Puts an error of the library in the user's terms.
    pub fn explain(&self, error: anyhow::Error) -> anyhow::Error {
        // What works for the restrictions alone says nothing of their best partitions.
        let is_narrowed = self.goal.is_some() || self.extreme.is_some();
        let advice = if is_narrowed {
            None
        } else {
            self.advice.on_limit(&error, self.mode, &self.restrictions)
        };
        let on_repeats = self
            .goal
            .is_none()
            .then(|| self.advice.on_repeats(&error, self.mode, &self.restrictions))
            .flatten();
        let error = self.advice.explain(error, advice, &self.elements);
        match on_repeats {
            Some(advice) => Refusal(format!("{error}{advice}")).into(),
            None => error,
        }
    }
}
