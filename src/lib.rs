//! Lists, counts, ranks and samples the partitions of a set whose blocks meet some
//! restrictions, such as the δ-partitions: those with more than δ elements in each block.
//!
//! Start from a [`Family`], whose [`Builder`] has the restrictions: sizes, named groups, repeated
//! elements, rules, quotas, weights, and connected or noncrossing blocks. Elements are `0..n`, and
//! blocks are labelled from 0.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use dpart::{Family, Format, Style};
//!
//! let family = Family::builder(12).delta(2).build()?;
//! assert_eq!(family.count()?, 60105u32.into());
//!
//! let mut with_four_blocks = 0;
//! let _: ControlFlow<()> = family.visit(|labels| {
//!     with_four_blocks += u32::from(labels.contains(&3));
//!     ControlFlow::Continue(())
//! });
//! assert_eq!(with_four_blocks, 15400);
//!
//! let partition = family.ranker()?.unrank(&30000u32.into())?;
//! let mut line = Vec::new();
//! Style::new(Format::Blocks).write(&partition, &mut line)?;
//! assert_eq!(line, b"{1,4,7,8,9,12} {2,3,5,6,10,11}\n");
//! # Ok::<(), dpart::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | go through the partitions | [`Family::iter`], or for speed [`Family::visit`] and [`Family::visit_masks`] |
//! | prune by a test of your own | [`Family::prefixes`] |
//! | count them | [`Family::count`], [`Family::count_by_blocks`], [`Family::count_by_shape`], [`Family::count_by_pairs`] |
//! | count them for each n | [`Builder::table`] |
//! | add up a product of factors, exactly | [`Factors`], [`Family::total`], [`Family::total_by_blocks`] |
//! | rank and unrank | [`Family::ranker`] |
//! | draw at random | [`Family::sampler`] |
//! | keep only the best | an [`Aim`] and [`Family::best`] or [`Family::top`]; [`Family::best_in_order`] for several; [`Builder::fewest_blocks`] |
//! | score them by a value for each block | [`Family::candidates`], [`BlockValues`], [`Aim::values`] |
//! | give each a probability | [`Family::weighted`] |
//! | search for one, a good one, or rounds | [`Family::find`], [`Builder::search`] |
//! | take a whole problem from a user | [`Outline`], [`Problem`], [`decimals`], [`Builder::tag`] |
//! | stop a long call | [`cancellable`] |
//! | see which methods ran | [`Builder::log`] |
//! | write text | [`Family::write`], [`Family::listing`] for a part, [`Style::write`] for one |
//!
//! The default feature `cli` builds the `dpart` command. A library user turns it off with
//! `default-features = false`.

// Each part uses only those above it.
mod support;

mod enumerate;

mod problem;

mod solve;

mod modes;

pub use enumerate::{
    Format, Lines, Listing, Partition, Partitions, Prefixes, Style, Visit, kernel,
};
pub use modes::{Clash, Problem, Ranker, Sampler, Search, ShapeCounts, Weighted};
/// The parts of a [`Fraction`], from the same crate.
pub use num_bigint::BigInt;
/// The type of counts and ranks, from the `num-bigint` crate.
pub use num_bigint::BigUint;
pub use problem::{
    Aim, BlockValues, Breach, Builder, Column, Criterion, Factor, FactorList, Factors, Family,
    Lattice, Outline, Part, Restriction, Score, Tag, decimals,
};
pub use solve::exact::Extreme;
pub use solve::find::{Found, Standing};
pub use support::cancel::cancellable;
pub use support::error::{Error, Reason};
pub use support::fractions::Fraction;
pub use support::panics;
pub use support::run::Log;

#[cfg(test)]
extern crate self as dpart;
#[cfg(test)]
#[path = "../tests/oracle/mod.rs"]
mod oracle;
#[cfg(test)]
mod tests;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
