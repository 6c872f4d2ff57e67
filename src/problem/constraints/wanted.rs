//! What the builder has been told about the contents of blocks, and the tests that it comes to.

use std::ops::Bound;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Categories, Clusters, Constraints, Graph, Listed, Measure, Measures, Pin, Pins, Test};
use crate::enumerate::{Bounds, Groups, Span};
use crate::problem::BlockValues;
use crate::support::error::{Error, Result, several};
use crate::support::limits::{self, check_members};
use crate::support::lists::Lists;

#[derive(Clone, Debug, Default)]
pub struct WantedContents {
    pub together: Vec<Vec<usize>>,
    pub apart: Lists,
    /// Shared among clones, as it can be large.
    pub have_met: Arc<Lists>,
    /// If set, elements that have met are not kept apart.
    pub allows_repeats: bool,
    pub withins: Vec<Vec<Vec<usize>>>,
    pub pins: Vec<Pin>,
    pub quotas: Vec<(Vec<usize>, QuotaCounts)>,
    pub spreads: Vec<Vec<Vec<usize>>>,
    pub numbers: WantedNumbers,
    /// The edges of the graph that blocks are connected in.
    pub edges: Option<Arc<[[usize; 2]]>>,
    /// The only blocks that are allowed.
    pub among: Option<BlockValues>,
}

/// How many of a quota's members a block may have.
#[derive(Clone, Debug)]
pub enum QuotaCounts {
    Range(Span),
    /// By count, up to all of them.
    Listed(Vec<bool>),
}

/// The restrictions that give each element a number.
#[derive(Clone, Debug, Default)]
pub struct WantedNumbers {
    pub sums: Vec<WantedSum>,
    pub means: Vec<WantedMean>,
    pub weights: Option<Vec<u64>>,
    pub sum: Option<Span>,
    pub balance: bool,
}

#[derive(Clone, Debug)]
pub struct WantedSum {
    pub weights: Vec<u64>,
    pub range: Span,
    /// Empty unless each group has a range of its own.
    pub by_group: Vec<Span>,
}

#[derive(Clone, Debug)]
pub struct WantedMean {
    /// If some are missing, both ends are included.
    pub values: Vec<Option<i64>>,
    pub ends: [Bound<i64>; 2],
}

impl WantedMean {
    fn filled_with(&self, blank: i64) -> Vec<i64> {
        self.values.iter().map(|value| value.unwrap_or(blank)).collect()
    }

    /// The least and the greatest value.
    fn extremes(&self) -> [i64; 2] {
        let values = || self.values.iter().flatten().copied();
        [values().min().unwrap_or(0), values().max().unwrap_or(0)]
    }

    /// An element whose value is an end moves no block's mean past that end. So with blanks, each end is a
    /// test of its own.
    fn measures(&self, bounds: &Bounds) -> Vec<Measure> {
        let ([Bound::Included(least), Bound::Included(most)], true) =
            (self.ends, self.values.contains(&None))
        else {
            return vec![Measure::mean(&self.filled_with(0), self.ends, bounds)];
        };
        let ([lowest, highest], open) = (self.extremes(), Bound::Unbounded);
        // An end that lies beyond all values says no more than the next number does.
        let within = |end: i64| end.clamp(lowest.saturating_sub(1), highest.saturating_add(1));
        let (least, most) = (within(least), within(most));
        vec![
            Measure::mean(&self.filled_with(least), [Bound::Included(least), open], bounds),
            Measure::mean(&self.filled_with(most), [open, Bound::Included(most)], bounds),
        ]
    }
}

impl WantedNumbers {
    fn is_empty(&self) -> bool {
        self.weights.is_none() && self.sums.is_empty() && self.means.is_empty()
    }

    fn validate(&self, n: usize, groups: usize) -> Result<()> {
        let weights = self.weights.iter().map(|weights| (weights, self.sum.unwrap_or(Span::ANY)));
        for (weights, range) in weights.chain(self.sums.iter().map(|sum| (&sum.weights, sum.range)))
        {
            check_amounts("weight", n, weights.iter().copied())?;
            if range.is_empty() {
                return Err(Error::invalid("the range of sums is empty"));
            }
        }
        for ranges in self.sums.iter().map(|sum| &sum.by_group).filter(|all| !all.is_empty()) {
            if ranges.len() != groups {
                let (ranges, groups) = (several(ranges.len(), "range"), several(groups, "group"));
                return Err(Error::invalid(format!("{ranges} of sums for {groups}")));
            } else if ranges.iter().any(|range| range.is_empty()) {
                return Err(Error::invalid("the range of a group's sums is empty"));
            }
        }
        for mean in &self.means {
            let [least, most] = mean.extremes();
            let distance = |value: &Option<i64>| value.unwrap_or(most).abs_diff(least);
            check_amounts("value", n, mean.values.iter().map(distance))?;
            let is_empty = match mean.ends {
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
        Ok(())
    }

    fn measures(&self, bounds: &Bounds) -> impl Iterator<Item = Measure> {
        let means = self.means.iter().flat_map(|mean| mean.measures(bounds));
        let sums = self
            .sums
            .iter()
            .map(|sum| Measure::weight(&sum.weights, sum.range, &sum.by_group, bounds));
        let weight = self.weights.iter().map(|weights| {
            let weight = Measure::weight(weights, self.sum.unwrap_or(Span::ANY), &[], bounds);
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

impl WantedContents {
    /// Whether anything is asked of who is in a block, but that it has a value.
    pub fn has_rules(&self) -> bool {
        let Self { together, withins, pins, quotas, spreads, numbers, edges, .. } = self;
        self.keeps_apart()
            || !numbers.is_empty()
            || edges.is_some()
            || together.len() + withins.len() + pins.len() + quotas.len() + spreads.len() > 0
    }

    fn keeps_apart(&self) -> bool {
        !self.apart.is_empty() || !self.have_met.is_empty()
    }

    pub fn validate(&self, n: usize, groups: usize) -> Result<()> {
        if self.edges.is_some() {
            limits::check_elements("keeping blocks connected", n, limits::TABLED_ELEMENTS)?;
        }
        self.have_met.iter().try_for_each(|block| check_members("an earlier block", n, block))?;
        let mut rules = self.together.iter().map(Vec::as_slice).chain(self.apart.iter());
        rules.try_for_each(|rule| check_members("a rule", n, rule))?;
        for (members, counts) in &self.quotas {
            check_members("a quota", n, members)?;
            if matches!(counts, QuotaCounts::Range(range) if range.is_empty()) {
                return Err(Error::invalid("the range of a quota is empty"));
            }
        }
        for categories in self.spreads.iter().chain(&self.withins) {
            check_members("a list of categories", n, &categories.concat())?;
        }
        for pin in &self.pins {
            check_members("a pin", n, &pin.elements)?;
            if let Some(group) = pin.groups.iter().find(|&&group| group >= groups) {
                return Err(Error::invalid(format!("there is no group {group} for a pin to name")));
            }
        }
        if let Some(values) = self.among.as_ref().filter(|values| values.elements() != n) {
            let elements = several(values.elements(), "element");
            return Err(Error::invalid(format!("the values are for {elements}, not {n}")));
        }
        self.numbers.validate(n, groups)
    }

    /// Without apart rules and numbers, which are what make each element a profile of its own.
    /// `None` if that is all or nothing.
    pub fn looser(&self) -> Option<Self> {
        let (apart, have_met, numbers) = Default::default();
        let looser = Self { apart, have_met, numbers, ..self.clone() };
        let drops = !self.numbers.is_empty() || self.keeps_apart();
        (drops && (looser.has_rules() || looser.among.is_some())).then_some(looser)
    }

    /// Without a `layout` the family is empty anyway, and has only what a check looks blocks up in.
    pub fn constraints(
        &self,
        n: usize,
        layout: Option<(&Bounds, Option<&Groups>)>,
    ) -> Result<Constraints> {
        let graph = self.edges.as_ref().map(|edges| Graph::new(n, edges)).transpose()?;
        let (graph, listed) = (graph.unwrap_or_default(), Listed::new(self.among.as_ref()));
        let Some((bounds, groups)) = layout else {
            return Ok(Constraints { graph, listed, ..Constraints::default() });
        };
        let clusters = Clusters::new(self.together.iter().map(Vec::as_slice));
        let (mut tested, mut measures) = (Vec::new(), Vec::new());
        for (members, counts) in &self.quotas {
            match counts {
                QuotaCounts::Range(range) => tested.push((&members[..], Test::Quota(*range))),
                QuotaCounts::Listed(listed) => {
                    measures.push(Measure::listed_quota(n, members, listed))
                }
            }
        }
        measures.retain(|measure| !measure.passes_any_block());
        measures.extend(self.numbers.measures(bounds));
        tested.extend(self.shares(bounds)?);
        let have_met = self.kept_apart_by_the_past(&clusters);
        let apart = self.apart.iter().chain(have_met.iter()).map(|rule| (rule, Test::Apart));
        let categories = Categories::new(n, &self.withins, tested.into_iter().chain(apart));
        let pins = groups.map(|groups| Pins::new(n, &self.pins, groups, &clusters, &categories));
        Ok(Constraints {
            clusters: clusters.into(),
            categories: categories.into(),
            measures: Measures(measures),
            pins: pins.unwrap_or_default(),
            graph,
            listed,
        })
    }

    /// Those of one cluster may meet again, so an earlier block keeps only one of each.
    fn kept_apart_by_the_past(&self, clusters: &Clusters) -> Lists {
        let (mut all, mut kept, mut leaders) = (Lists::default(), Vec::new(), FxHashSet::default());
        for block in self.have_met.iter().filter(|_| !self.allows_repeats) {
            kept.clear();
            leaders.clear();
            kept.extend(block.iter().filter(|&&member| leaders.insert(clusters.leader(member))));
            all.push(&kept);
        }
        all
    }

    /// Each category of each spread, with how many of its members a block may have.
    fn shares(&self, bounds: &Bounds) -> Result<Vec<(&[usize], Test)>> {
        if self.spreads.is_empty() {
            return Ok(Vec::new());
        }
        let blocks = bounds.fixed_blocks("a spread needs")?.max(1);
        let share = |count: usize| match count / blocks {
            0 => Test::Apart,
            least => Test::Quota(Span::of(least, count.div_ceil(blocks))),
        };
        Ok(self.spreads.iter().flatten().map(|all| (&all[..], share(all.len()))).collect())
    }
}
