//! What is to be done, with every flag checked, every file read and every name resolved.

mod advice;
mod window;

use dpart::{Builder, Family, Format, Style};

pub use advice::{Advice, LargestBlock};
pub use window::{Shard, Window, at_most};

use crate::input::elements::Elements;
use crate::input::numbers::Numbers;

pub struct Request {
    pub elements: Elements,
    /// Empty unless the blocks have names.
    pub group_names: Vec<String>,
    /// Reports its progress.
    pub family: Family,
    /// For the same family, without progress and on one thread.
    pub restrictions: Builder,
    /// The weights, if they are to be balanced.
    pub balanced: Option<Numbers>,
    pub mode: Mode,
    pub window: Window,
    pub style: Style,
    /// The partitions are the columns of one table, rather than lines in the `style`.
    pub is_csv: bool,
    /// The most that may be used, if the user has said.
    pub threads: Option<usize>,
    pub advice: Advice,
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
        let advice = self.advice.on_limit(&error, self.mode, &self.restrictions);
        self.advice.explain(error, advice, &self.elements)
    }
}
