//! What the builder has been told about the contents of blocks, and the tests that it comes to.

use super::block_tests::{BlockTests, Measure, Measures, Rules, check_members};
use super::{Bounds, Span};
use crate::support::error::{Error, Reason, Result, several};
use crate::support::limits;

#[derive(Clone, Debug, Default)]
pub struct Wanted {
    pub together: Vec<Vec<usize>>,
    pub apart: Vec<Vec<usize>>,
    pub have_met: Vec<Vec<usize>>,
    pub withins: Vec<Vec<Vec<usize>>>,
    pub quotas: Vec<(Vec<usize>, Span)>,
    pub spreads: Vec<Vec<Vec<usize>>>,
    pub weights: Option<Vec<u64>>,
    pub sum: Option<Span>,
    pub balance: bool,
}

impl Wanted {
    pub fn is_empty(&self) -> bool {
        self.has_only_rules() && self.together.len() + self.apart.len() + self.have_met.len() == 0
    }

    /// Rules name a few elements of what may be a very large set.
    fn has_only_rules(&self) -> bool {
        self.weights.is_none() && self.quotas.len() + self.spreads.len() + self.withins.len() == 0
    }

    pub fn validate(&self, n: usize) -> Result<()> {
        let invalid = |text: &str| Err(Error::Invalid(Reason::new(text)));
        if !self.has_only_rules() {
            limits::check_elements("restricting what a block holds", n, limits::RULED_ELEMENTS)?;
        }
        for (members, range) in &self.quotas {
            check_members("a quota", n, members)?;
            if range.is_empty() {
                return invalid("the range of a quota is empty");
            }
        }
        for classes in self.spreads.iter().chain(&self.withins) {
            check_members("a list of classes", n, &classes.concat())?;
        }
        let Some(weights) = &self.weights else {
            return if self.sum.is_some() || self.balance {
                invalid("a sum or a balance needs weights")
            } else {
                Ok(())
            };
        };
        if weights.len() != n {
            return invalid(&format!(
                "{} for {}",
                several(weights.len(), "weight"),
                several(n, "element")
            ));
        }
        if weights.iter().map(|&weight| u128::from(weight)).sum::<u128>()
            > limits::TOTAL_WEIGHT.into()
        {
            let text =
                format!("the weights pass the limit of {:e} for their total", limits::TOTAL_WEIGHT);
            return Err(Error::Limit(Reason::new(text)));
        }
        match self.sum {
            Some(range) if range.is_empty() => invalid("the range of sums is empty"),
            None if !self.balance => invalid("weights need a sum or a balance"),
            _ => Ok(()),
        }
    }

    /// Without apart rules and weights, which are what make each element a kind of its own. `None`
    /// if that is all or nothing.
    pub fn looser(&self) -> Option<Self> {
        let (apart, have_met) = Default::default();
        let looser =
            Self { apart, have_met, weights: None, sum: None, balance: false, ..self.clone() };
        let drops = self.weights.is_some() || self.apart.len() + self.have_met.len() > 0;
        (drops && !looser.is_empty()).then_some(looser)
    }

    /// Without `bounds` the family is empty anyway, and only the rules are looked at, for faults.
    pub fn tests(&self, n: usize, bounds: Option<&Bounds>) -> Result<BlockTests> {
        let mut apart = self.apart.clone();
        if !self.have_met.is_empty() {
            let joined = Rules::new(n, &self.together, &[], &[])?;
            for block in &self.have_met {
                apart.push(joined.one_of_each_cluster(n, block.clone())?);
            }
        }
        let measures = bounds.map(|bounds| self.measures(bounds, &mut apart)).transpose()?;
        Ok(BlockTests {
            rules: Rules::new(n, &self.together, &apart, &self.withins)?.into(),
            measures: measures.unwrap_or_default(),
        })
    }

    /// A class that a spread gives at most one place in each block is added to `apart`.
    fn measures(&self, bounds: &Bounds, apart: &mut Vec<Vec<usize>>) -> Result<Measures> {
        let quota = |members: &[usize], range| Measure::quota(bounds.n, members, range);
        let mut measures: Vec<Measure> =
            self.quotas.iter().map(|(members, range)| quota(members, *range)).collect();
        if !self.spreads.is_empty() {
            let blocks = bounds.fixed_blocks("a spread needs")?.max(1);
            for class in self.spreads.iter().flatten() {
                if class.len() < blocks {
                    apart.push(class.clone());
                } else {
                    let share = Span::of(class.len() / blocks, class.len().div_ceil(blocks));
                    measures.push(quota(class, share));
                }
            }
        }
        measures.retain(|measure| !measure.passes_any_block());
        if let Some(weights) = &self.weights {
            let weight = Measure::weight(weights, self.sum.unwrap_or(Span::ANY), bounds);
            measures.push(if self.balance { weight.balanced() } else { weight });
        }
        Ok(Measures(measures))
    }
}
