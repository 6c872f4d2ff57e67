//! A factor for each block or for each size, whose product is a partition's weight.

mod factor;
mod table;

pub use factor::Factor;
pub(crate) use factor::{FactorUnit, StoredFactor};
pub(crate) use table::{BlockFactors, FactorTable};
pub use table::{FactorList, Factors};
