//! What the builder has been told about the contents of blocks, and the tests that it comes to.

use std::ops::Bound;
use std::sync::Arc;

use super::{Categories, Constraints, Graph, Listed, Measure, Measures, Pin, Pins, Rules};
use crate::enumerate::{Bounds, Groups, Span};
use crate::problem::BlockValues;
use crate::support::error::{Error, Result, several};
use crate::support::limits::{self, check_members};
use crate::support::lists::Lists;

#[derive(Clone, Debug, Default)]
pub struct Wanted {
    pub together: Vec<Vec<usize>>,
    pub apart: Lists,
    /// Shared among clones, as it can be large.
    pub have_met: Arc<Lists>,
    /// If set, elements that have met are not kept apart.
    pub allows_repeats: bool,
    pub withins: Vec<Vec<Vec<usize>>>,
    pub pins: Vec<Pin>,
    pub quotas: Vec<(Vec<usize>, Counts)>,
    pub spreads: Vec<Vec<Vec<usize>>>,
    pub numbers: Numbers,
    /// The edges of the graph that blocks are connected in.
    pub edges: Option<Arc<[[usize; 2]]>>,
    /// The only blocks that are allowed.
    pub among: Option<BlockValues>,
}

/// How many of a quota's members a block may have.
#[derive(Clone, Debug)]
pub enum Counts {
    Range(Span),
    /// By count, up to all of them.
    Listed(Vec<bool>),
}

/// The restrictions that give each element a number.
#[derive(Clone, Debug, Default)]
pub struct Numbers {
    pub sums: Vec<(Vec<u64>, Span)>,
    pub means: Vec<(Vec<i64>, [Bound<i64>; 2])>,
    pub weights: Option<Vec<u64>>,
    pub sum: Option<Span>,
    pub balance: bool,
}

impl Numbers {
    fn is_empty(&self) -> bool {
        self.weights.is_none() && self.sums.is_empty() && self.means.is_empty()
    }

    fn validate(&self, n: usize) -> Result<()> {
        let weights = self.weights.iter().map(|weights| (weights, self.sum.unwrap_or(Span::ANY)));
        for (weights, range) in
            weights.chain(self.sums.iter().map(|(weights, range)| (weights, *range)))
        {
            check_amounts("weight", n, weights.iter().copied())?;
            if range.is_empty() {
                return Err(Error::invalid("the range of sums is empty"));
            }
        }
        for (values, range) in &self.means {
            let least = values.iter().copied().min().unwrap_or(0);
            check_amounts("value", n, values.iter().map(|value| value.abs_diff(least)))?;
            let is_empty = match *range {
                [Bound::Included(least), Bound::Included(most)] => least > most,
                [Bound::Unbounded, _] | [_, Bound::Unbounded] => false,
                [
                    Bound::Included(least) | Bound::Excluded(least),
                    Bound::Included(most) | Bound::Excluded(most),
                ] => least >= most,
            };
            if is_empty {
                return Err(Error::invalid("the range of means is empty"));
            }
        }
        match (&self.weights, self.sum.is_some() || self.balance) {
            (None, true) => Err(Error::invalid("a sum or a balance needs weights")),
            (Some(_), false) => Err(Error::invalid("weights need a sum or a balance")),
            _ => Ok(()),
        }
    }

    fn measures(&self, bounds: &Bounds) -> impl Iterator<Item = Measure> {
        let means = self.means.iter().map(|(values, range)| Measure::mean(values, *range, bounds));
        let sums =
            self.sums.iter().map(|(weights, range)| Measure::weight(weights, *range, bounds));
        let weight = self.weights.iter().map(|weights| {
            let weight = Measure::weight(weights, self.sum.unwrap_or(Span::ANY), bounds);
            if self.balance { weight.balanced() } else { weight }
        });
        means.chain(sums).chain(weight)
    }
}

fn check_amounts(noun: &str, n: usize, amounts: impl ExactSizeIterator<Item = u64>) -> Result<()> {
    if amounts.len() != n {
        return Err(Error::invalid(format!(
            "{} for {}",
            several(amounts.len(), noun),
            several(n, "element")
        )));
    }
    if amounts.map(u128::from).sum::<u128>() > limits::TOTAL_WEIGHT.into() {
        let text =
            format!("the {noun}s pass the limit of {:e} for their total", limits::TOTAL_WEIGHT);
        return Err(Error::limit(text));
    }
    Ok(())
}

impl Wanted {
    pub fn is_empty(&self) -> bool {
        self.has_only_rules() && self.together.is_empty() && !self.keeps_apart()
    }

    /// Whether nothing is asked but that each block has a value.
    pub fn has_only_values(&self) -> bool {
        Self { among: None, ..self.clone() }.is_empty()
    }

    fn keeps_apart(&self) -> bool {
        !self.apart.is_empty() || !self.have_met.is_empty()
    }

    /// Rules name a few elements of what may be a very large set.
    fn has_only_rules(&self) -> bool {
        let Self { withins, pins, quotas, spreads, numbers, edges, among, .. } = self;
        numbers.is_empty()
            && edges.is_none()
            && among.is_none()
            && withins.len() + pins.len() + quotas.len() + spreads.len() == 0
    }

    /// A set that `is_large` is only searched or checked.
    pub fn validate(&self, n: usize, groups: Option<usize>, is_large: bool) -> Result<()> {
        if self.edges.is_some() {
            limits::check_elements("keeping blocks connected", n, limits::RULED_ELEMENTS)?;
        } else if !is_large && !self.has_only_rules() {
            limits::check_elements("restricting what a block holds", n, limits::RULED_ELEMENTS)?;
        }
        for (members, counts) in &self.quotas {
            check_members("a quota", n, members)?;
            if matches!(counts, Counts::Range(range) if range.is_empty()) {
                return Err(Error::invalid("the range of a quota is empty"));
            }
        }
        for categories in self.spreads.iter().chain(&self.withins) {
            check_members("a list of categories", n, &categories.concat())?;
        }
        for pin in &self.pins {
            check_members("a pin", n, &pin.elements)?;
            let Some(groups) = groups else {
                return Err(Error::invalid("a pin needs named groups"));
            };
            if let Some(group) = pin.groups.iter().find(|&&group| group >= groups) {
                return Err(Error::invalid(format!("there is no group {group} for a pin to name")));
            }
        }
        if let Some(values) = self.among.as_ref().filter(|values| values.elements() != n) {
            let elements = several(values.elements(), "element");
            return Err(Error::invalid(format!("the values are for {elements}, not {n}")));
        }
        self.numbers.validate(n)
    }

    /// Without apart rules and numbers, which are what make each element a profile of its own.
    /// `None` if that is all or nothing.
    pub fn looser(&self) -> Option<Self> {
        let (apart, have_met, numbers) = Default::default();
        let looser = Self { apart, have_met, numbers, ..self.clone() };
        let drops = !self.numbers.is_empty() || self.keeps_apart();
        (drops && !looser.is_empty()).then_some(looser)
    }

    /// Without a `layout` the family is empty anyway, and only the rules are looked at, for faults.
    pub fn constraints(
        &self,
        n: usize,
        layout: Option<(&Bounds, Option<&Groups>)>,
    ) -> Result<Constraints> {
        let mut apart = self.all_apart(n)?;
        let measures = layout.map(|(bounds, _)| self.measures(bounds, &mut apart)).transpose()?;
        let rules = Rules::new(n, &self.together, &apart, &self.withins)?;
        let groups = layout.and_then(|(_, groups)| groups);
        let graph = self.edges.as_ref().map(|edges| Graph::new(n, edges)).transpose()?;
        Ok(Constraints {
            pins: groups.map(|groups| Pins::new(n, &self.pins, groups, &rules)).unwrap_or_default(),
            rules: rules.into(),
            measures: measures.unwrap_or_default(),
            graph: graph.unwrap_or_default(),
            listed: Listed::new(self.among.as_ref()),
            categories: Arc::default(),
        })
    }

    /// As [`Self::constraints`], in memory that is in proportion to what was given. There must be no
    /// graph and no list.
    pub fn constraints_of_large_set(
        &self,
        n: usize,
        layout: Option<(&Bounds, Option<&Groups>)>,
    ) -> Result<Constraints> {
        let (rules, apart) = (Rules::only_together(n, &self.together)?, self.all_apart(n)?);
        apart.iter().try_for_each(|rule| check_members("a rule", n, rule))?;
        let Some((bounds, groups)) = layout else {
            return Ok(Constraints::default());
        };
        let (mut counted, mut measures) = (Vec::new(), Vec::new());
        for (members, counts) in &self.quotas {
            match counts {
                Counts::Range(range) => counted.push((&members[..], *range)),
                Counts::Listed(listed) => measures.push(Measure::listed_quota(n, members, listed)),
            }
        }
        measures.extend(self.numbers.measures(bounds));
        counted.extend(self.shares(bounds)?);
        counted.extend(apart.iter().map(|rule| (rule, Span::of(0, 1))));
        let mut categories = Categories::new(n, &self.withins, counted.into_iter());
        let pins =
            groups.map(|groups| Pins::new(n, &self.pins, groups, &rules)).unwrap_or_default();
        let clusters = rules.clusters.iter().map(|cluster| &cluster.members[..]);
        categories.check_joined(clusters.chain(pins.fixed(groups.map_or(0, Groups::len)).iter()));
        let (rules, categories, measures) = (rules.into(), categories.into(), Measures(measures));
        Ok(Constraints { rules, measures, pins, categories, ..Constraints::default() })
    }

    /// The apart rules, with the earlier blocks if those may not meet again.
    fn all_apart(&self, n: usize) -> Result<Lists> {
        let mut apart = self.apart.clone();
        self.have_met.iter().try_for_each(|block| check_members("an earlier block", n, block))?;
        if !self.have_met.is_empty() && !self.allows_repeats {
            let joined = Rules::only_together(n, &self.together)?;
            self.have_met
                .iter()
                .for_each(|block| joined.add_one_of_each_cluster(block, &mut apart));
        }
        Ok(apart)
    }

    /// Each category of each spread, with how many of its members a block may have.
    fn shares(&self, bounds: &Bounds) -> Result<Vec<(&[usize], Span)>> {
        if self.spreads.is_empty() {
            return Ok(Vec::new());
        }
        let blocks = bounds.fixed_blocks("a spread needs")?.max(1);
        let share = |count: usize| Span::of(count / blocks, count.div_ceil(blocks));
        Ok(self
            .spreads
            .iter()
            .flatten()
            .map(|members| (&members[..], share(members.len())))
            .collect())
    }

    /// A category that a spread gives at most one place in each block is added to `apart`.
    fn measures(&self, bounds: &Bounds, apart: &mut Lists) -> Result<Measures> {
        let quota = |members: &[usize], range| Measure::quota(bounds.n, members, range);
        let quotas = self.quotas.iter().map(|(members, counts)| match counts {
            Counts::Range(range) => quota(members, *range),
            Counts::Listed(is_allowed) => Measure::listed_quota(bounds.n, members, is_allowed),
        });
        let mut measures: Vec<Measure> = quotas.collect();
        for (category, share) in self.shares(bounds)? {
            if share.least == 0 {
                apart.push(category);
            } else {
                measures.push(quota(category, share));
            }
        }
        measures.retain(|measure| !measure.passes_any_block());
        measures.extend(self.numbers.measures(bounds));
        Ok(Measures(measures))
    }
}
