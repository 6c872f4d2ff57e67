//! What is asked: which partitions are wanted, checked once, and what a partition breaks.

mod aim;
mod balance;
mod build;
mod check;
mod constraints;
pub mod decimals;
mod definition;
mod factors;
mod kind;
mod lattice;
mod objective;
mod outline;
mod past;
mod ranges;
mod relabel;
mod symmetry;
mod tables;
mod values;
mod witness;

pub use aim::{Aim, Column, Score};
pub(crate) use aim::{
    Best, BestBlocks, BestOfSubsets, HeldScore, PairTable, Partial, PricedBlock, Terms, Total, Unit,
};
pub(crate) use balance::Balance;
pub(crate) use build::Given;
pub use build::{Builder, Restriction, Tag};
pub use check::Breach;
pub(crate) use constraints::{
    Categories, Clusters, Constraint, Constraints, Graph, Listed, Mean, Measure, Test,
};
pub use definition::Family;
pub(crate) use factors::{BlockFactors, FactorTable, FactorUnit, StoredFactor};
pub use factors::{Factor, FactorList, Factors};
pub(crate) use kind::Kind;
pub use lattice::Lattice;
pub use objective::Criterion;
pub use outline::{Outline, Part};
pub(crate) use past::Past;
pub(crate) use ranges::Ranges;
pub(crate) use relabel::Relabelling;
pub(crate) use symmetry::{Copies, Items, classes_of};
pub(crate) use tables::{Role, Rules, Tables};
pub(crate) use values::BlockList;
pub use values::BlockValues;
pub(crate) use witness::Witness;
