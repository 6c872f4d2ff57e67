//! What is asked: which partitions are wanted, checked once, and what a partition breaks.

mod aim;
mod balance;
mod build;
mod check;
mod constraints;
#[doc(hidden)]
pub mod decimals;
mod definition;
mod kind;
mod past;
mod ranges;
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
pub(crate) use past::Past;
pub(crate) use ranges::Ranges;
pub(crate) use symmetry::{Copies, Items, classes_of};
pub(crate) use values::BlockList;
pub use values::BlockValues;
pub(crate) use witness::Witness;
