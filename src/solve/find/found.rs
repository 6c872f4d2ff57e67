//! What a search gives back.

use crate::enumerate::Partition;
use crate::problem::Score;

/// The result of a [`Search`](crate::Search), or of [`Family::find`](crate::Family::find).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Found {
    /// One for each round.
    pub partitions: Vec<Partition>,
    /// False if the family has a [balance](crate::Builder::balance), and some partition may have
    /// a smaller gap than the widest of these.
    pub is_gap_least: bool,
    /// False if some partition may do better by the search's [aims](crate::Search::objective), or some
    /// rounds may have fewer [repeats](crate::Search::repeats).
    pub is_best: bool,
    /// The score by the search's first [aim](crate::Search::aim), if it has one.
    pub score: Option<Score>,
    /// No partition has a better score than this. It is the score itself if that is proved best.
    /// `None` without an aim, and in a result [on the way](crate::Search::on_better).
    pub bound: Option<Score>,
    /// With repeats: how many pairs meet never, once, twice and so on, the past included. Otherwise
    /// empty.
    pub meetings: Vec<usize>,
    /// False if the search was for the [fewest](crate::Search::fewest_blocks) or the most blocks,
    /// and a partition may have fewer or more.
    pub is_block_count_best: bool,
    /// False if some rounds may have fewer repeats. Those come before every aim and a balance.
    pub are_repeats_least: bool,
    /// One for each criterion of the [objective](crate::Search::objective), with a balance in its place.
    pub standings: Vec<Standing>,
}

/// How a result does by one [`Criterion`](crate::Criterion).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Standing {
    /// `None` for a balance.
    pub score: Option<Score>,
    /// No partition that is best by the earlier criteria has a better score. `None` if that is not known.
    pub bound: Option<Score>,
    /// The result is proved best by this criterion, by all before it, and by its number of blocks.
    pub is_proved: bool,
}

impl Standing {
    pub(crate) const PROVED: Self = Self { score: None, bound: None, is_proved: true };
    pub(crate) const UNPROVED: Self = Self { is_proved: false, ..Self::PROVED };
}
