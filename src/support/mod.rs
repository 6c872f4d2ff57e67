//! Parts that know nothing of partitions: numbers, tables, errors, and the settings of a run.

pub mod bits;
pub mod cancel;
pub mod error;
pub mod fractions;
pub mod integers;
pub mod limits;
pub mod lists;
pub mod memo;
pub mod panics;
pub mod points;
pub mod random;
pub mod run;
pub mod subsets;
pub mod threads;
pub mod tuning;
pub mod vectors;
pub mod weight;
