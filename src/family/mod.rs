//! Which partitions are wanted, validated once.

mod aim;
mod balance;
mod build;
mod check;
mod constraints;
mod definition;
mod kind;
mod partition;
mod past;
mod ranges;
mod sizes;
mod symmetry;
mod values;
mod witness;

pub use aim::{Aim, Column, Score};
pub(crate) use aim::{Best, BestBlocks, BestOfSubsets, Partial, PricedBlock, Terms, Total, Unit};
pub(crate) use balance::Balance;
pub(crate) use build::Given;
pub use build::{Builder, Label, Restriction};
pub use check::Breach;
pub(crate) use constraints::{
    Categories, Constraint, Constraints, Graph, Listed, Mean, Measure, Role, Rules, Test,
};
pub use definition::Family;
pub(crate) use kind::Kind;
pub use partition::Partition;
pub(crate) use partition::{INLINE_LABELS, Labels};
pub(crate) use past::Past;
pub(crate) use ranges::Ranges;
pub(crate) use sizes::{Bounds, Groups, Run, SizeSet, Span, Splits, Sums};
pub(crate) use symmetry::{Classes, Copies, Items};
pub(crate) use values::BlockList;
pub use values::BlockValues;
pub(crate) use witness::Witness;
