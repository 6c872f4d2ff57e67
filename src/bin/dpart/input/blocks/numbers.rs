//! The numbers of a column, kept as their flag needs them.

use anyhow::Result;
use dpart::Factor;
use dpart::decimals::{ValueColumn, Values};

use super::value;
use crate::failure::Refusal;

/// The flag that a file is read for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    Values,
    Factors,
    SizeFactors,
}

/// Values are added, and share one unit that fits a word. Factors keep every digit.
pub enum Numbers {
    Values(Box<ValueColumn>),
    Factors(Vec<Factor>),
}

impl Numbers {
    pub fn new(purpose: Purpose) -> Self {
        match purpose {
            Purpose::Values => Self::Values(Box::default()),
            Purpose::Factors | Purpose::SizeFactors => Self::Factors(Vec::new()),
        }
    }

    /// What one is called, and the one that rules a block out.
    pub fn words(&self) -> (&'static str, &'static str) {
        match self {
            Self::Values(_) => ("value", "-inf"),
            Self::Factors(_) => ("factor", "0"),
        }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Values(values) => values.len(),
            Self::Factors(factors) => factors.len(),
        }
    }

    #[inline]
    pub fn push(&mut self, text: &str, point: char) -> Result<()> {
        match self {
            Self::Values(values) => values
                .push(value::parse(text, point)?)
                .map_err(|error| Refusal(error.to_string()))?,
            Self::Factors(factors) => factors.push(value::factor(text, point)?),
        }
        Ok(())
    }

    /// Keeps those whose places pass a test.
    pub fn retain(&mut self, passes: impl Fn(usize) -> bool) {
        let mut places = 0..;
        match self {
            Self::Values(values) => values.retain(passes),
            Self::Factors(factors) => factors.retain(|_| places.next().is_some_and(&passes)),
        }
    }

    pub fn into_values(self) -> Result<Values> {
        let Self::Values(values) = self else { unreachable!("the file was read for its values") };
        Ok(values.finish()?)
    }

    pub fn into_factors(self) -> Vec<Factor> {
        let Self::Factors(factors) = self else {
            unreachable!("the file was read for its factors")
        };
        factors
    }
}
