//! The constraints as dense tables, for the methods that are far quicker with them: a bit for each two
//! clusters, and an amount for each element in each quota. They add nothing to the constraints, and a
//! set that is too large goes without.

mod rules;

use std::sync::Arc;

pub use rules::{Role, Rules};

use super::{Constraints, Measure, Test};
use crate::support::error::{Error, Result};
use crate::support::limits::{self, TABLED_ELEMENTS};

#[derive(Debug)]
pub struct Tables {
    /// Empty if the rules name too many elements.
    pub rules: Arc<Rules>,
    /// One for each quota, unless the set is too large, and then those of the constraints.
    pub measures: Arc<[Measure]>,
    /// How many elements the rules name.
    ruled: usize,
}

impl Tables {
    /// No table is for more than the `most` elements.
    pub fn new(n: usize, constraints: &Constraints, most: usize) -> Self {
        // The last three are as quick to ask as a table would be.
        let Constraints { clusters, categories, measures, pins: _, graph: _, listed: _ } =
            constraints;
        let ruled = rules::ruled_elements(n, constraints);
        let rules = if ruled.len() <= most {
            Rules::new(clusters.as_items(ruled.iter().copied()), categories)
        } else {
            Rules::default()
        };
        let quotas = categories.iter().filter_map(|(members, test)| match test {
            Test::Quota(range) if n <= most => Some(Measure::quota(n, members, range)),
            _ => None,
        });
        let measures = quotas.chain(measures.0.iter().cloned()).collect();
        Self { rules: rules.into(), measures, ruled: ruled.len() }
    }

    /// Fails unless they have all that it takes to list, count and draw under these constraints.
    pub fn check_whole(&self, n: usize, constraints: &Constraints) -> Result<()> {
        if !constraints.are_only_rules() || constraints.categories.has_sections() {
            limits::check_elements("restricting what a block holds", n, TABLED_ELEMENTS)?;
        }
        if self.ruled > TABLED_ELEMENTS {
            return Err(Error::limit(format!(
                "rules have a limit of {TABLED_ELEMENTS} elements, and these name {}",
                self.ruled
            )));
        }
        Ok(())
    }
}
