//! What a method may be asked for.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    List,
    /// Whether a prefix can be completed.
    Decide,
    Count,
    Sample,
    /// The total weight, and the tables for weighted draws.
    Weigh,
    /// The exact total of the products of factors.
    Total,
    /// Any partition, or rounds in which nobody meets twice.
    Find,
    /// All the best partitions by an aim.
    Prove,
    /// One partition that is as good by an aim as can be found.
    Improve,
    FewestRepeats,
    FairOddTurns,
    /// The least gap of a balance, for certain.
    ProveGap,
    /// As small a gap as can be found.
    NarrowGap,
    /// The fewest or the most blocks.
    BlockCount,
}

impl Task {
    /// As the docs and the log have it.
    pub fn name(self) -> &'static str {
        match self {
            Self::List => "list",
            Self::Decide => "decide",
            Self::Count => "count",
            Self::Sample => "sample",
            Self::Weigh => "weigh",
            Self::Total => "total",
            Self::Find => "find",
            Self::Prove => "prove the best",
            Self::Improve => "improve",
            Self::FewestRepeats => "reduce repeats",
            Self::FairOddTurns => "share the odd size",
            Self::ProveGap => "prove the gap",
            Self::NarrowGap => "narrow the gap",
            Self::BlockCount => "settle -k",
        }
    }
}
