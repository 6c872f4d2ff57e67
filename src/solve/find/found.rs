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
    /// False if some partition may do better by the search's [aim](crate::Search::aim), or some
    /// rounds may have fewer [repeats](crate::Search::repeats).
    pub is_best: bool,
    /// The score by the search's [aim](crate::Search::aim), if it has one.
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
}
