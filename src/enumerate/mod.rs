//! The enumerator: the paper's recursion, and all that needs only the sizes of the blocks.
//!
//! Start at `recursion`, which goes through the prefixes of the partitions, and at `render`, which
//! turns them into lines. A [`Pruner`] says which prefixes can be completed. [`SizePruner`] is the
//! paper's own, and any other restriction comes in as another. `formulas` counts, `ranks` ranks and
//! `draws` samples.
//!
//! Nothing here knows of any solver: this folder uses only `support`.

mod draws;
pub mod formulas;
mod partition;
mod prefix;
mod prefixes;
mod pruner;
mod ranks;
mod recursion;
mod render;
mod size_pruner;
mod sizes;
mod states;

pub use draws::{Gains, NextSize, SizeDraws};
pub use partition::{INLINE_LABELS, Labels, Partition, Scratch};
pub use prefix::{ALWAYS_DECIDES, Prefix};
pub use prefixes::Prefixes;
pub use pruner::Pruner;
pub use ranks::Ranks;
pub use recursion::Visit;
pub use render::{Format, Lines, Listing, Partitions, Style, kernel};
pub use size_pruner::SizePruner;
pub use sizes::{
    AllowedSizes, BlockSizes, Bounds, Classes, Fit, Groups, SizeSet, Span, Splits, SumRun, span,
};

#[cfg(test)]
mod tests;
