//! Restrictions on what a block holds. Quotas, spreads and weights are one thing: each element
//! has an amount of some *measure*, and a block's total of it must lie in a range.

use std::sync::OnceLock;

use super::Bounds;
use super::bounds::span;
use crate::error::{Error, Reason, Result, several};
use crate::limits;

/// The totals from `least` to `most`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    pub least: u64,
    pub most: u64,
}

impl Span {
    pub const ANY: Self = Self { least: 0, most: u64::MAX };
    pub const NONE: Self = Self { least: 1, most: 0 };

    /// From the least to the most of some totals.
    pub fn around(totals: &[u64]) -> Self {
        let all = || totals.iter().copied();
        Self { least: all().min().unwrap_or(0), most: all().max().unwrap_or(0) }
    }

    /// The numbers of blocks, each within this range, that can hold some amount in `whole`.
    #[inline]
    pub fn shares_of(self, whole: Self) -> Self {
        if self.is_empty() || self.most == 0 && whole.least > 0 {
            return Self::NONE;
        }
        Self {
            least: whole.least.div_ceil(self.most.max(1)),
            most: whole.most.checked_div(self.least).unwrap_or(u64::MAX),
        }
    }

    pub fn of(least: usize, most: usize) -> Self {
        Self { least: least as u64, most: most as u64 }
    }

    pub fn contains(self, total: u64) -> bool {
        self.least <= total && total <= self.most
    }

    pub fn is_empty(self) -> bool {
        self.least > self.most
    }

    pub fn and(self, other: Self) -> Self {
        Self { least: self.least.max(other.least), most: self.most.min(other.most) }
    }
}

#[derive(Clone, Debug)]
pub struct Measure {
    /// By element.
    pub amounts: Vec<u64>,
    pub total: u64,
    /// Its end is at most `total`.
    pub range: Span,
    is_weight: bool,
}

/// The restrictions as the builder collects them.
#[derive(Clone, Debug, Default)]
pub struct Wanted {
    pub quotas: Vec<(Vec<usize>, Span)>,
    pub spreads: Vec<Vec<Vec<usize>>>,
    pub withins: Vec<Vec<Vec<usize>>>,
    pub weights: Option<Vec<u64>>,
    pub sum: Option<Span>,
    pub balance: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Contents {
    /// The weights, if there are any, come last.
    pub measures: Vec<Measure>,
    /// For each element, its first class under `within`, if there are any.
    pub sections: Vec<usize>,
    pub is_balanced: bool,
    /// Under `balance`, once a search has found them: the ranges of weight, each as wide as the
    /// least gap, that hold all blocks of some partition. No partition fits two.
    pub windows: OnceLock<Vec<Span>>,
}

impl Wanted {
    pub fn is_empty(&self) -> bool {
        self.weights.is_none() && self.quotas.len() + self.spreads.len() + self.withins.len() == 0
    }

    pub fn validate(&self, n: usize) -> Result<()> {
        let invalid = |text: &str| Err(Error::Invalid(Reason::new(text)));
        if !self.is_empty() {
            limits::check_elements("restricting what a block holds", n, limits::RULED_ELEMENTS)?;
        }
        for (members, range) in &self.quotas {
            super::rules::check_members("a quota", n, members)?;
            if range.is_empty() {
                return invalid("the range of a quota is empty");
            }
        }
        for classes in self.spreads.iter().chain(&self.withins) {
            super::rules::check_members("a list of classes", n, &classes.concat())?;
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

    /// A class that a spread gives at most one place in each block is added to `apart`.
    pub fn contents(&self, bounds: &Bounds, apart: &mut Vec<Vec<usize>>) -> Result<Contents> {
        let mut measures: Vec<Measure> = self
            .quotas
            .iter()
            .map(|(members, range)| Measure::quota(bounds.n, members, *range))
            .collect();
        if !self.spreads.is_empty() {
            let blocks = bounds.fixed_blocks("a spread needs")?.max(1);
            for class in self.spreads.iter().flatten() {
                if class.len() < blocks {
                    apart.push(class.clone());
                } else {
                    let (least, most) =
                        ((class.len() / blocks) as u64, class.len().div_ceil(blocks) as u64);
                    measures.push(Measure::quota(bounds.n, class, Span { least, most }));
                }
            }
        }
        // These hold for any block.
        measures.retain(|measure| measure.range != Span { least: 0, most: measure.total });
        if let Some(weights) = &self.weights {
            measures.push(Measure::weight(weights, self.sum.unwrap_or(Span::ANY), bounds));
        }
        if bounds.most == 0 {
            // The one partition has no block to test.
            measures.clear();
        }
        let mut sections = vec![0; if self.withins.is_empty() { 0 } else { bounds.n }];
        for (section, class) in (1..).zip(self.withins.first().into_iter().flatten()) {
            for &element in class {
                sections[element] = section;
            }
        }
        Ok(Contents {
            measures,
            sections,
            is_balanced: self.balance && bounds.n > 0,
            windows: OnceLock::new(),
        })
    }
}

impl Measure {
    fn new(amounts: Vec<u64>, range: Span, is_weight: bool) -> Self {
        let total = amounts.iter().sum();
        Self { amounts, total, range: range.and(Span { least: 0, most: total }), is_weight }
    }

    fn quota(n: usize, members: &[usize], range: Span) -> Self {
        let mut amounts = vec![0; n];
        for &member in members {
            amounts[member] = 1;
        }
        Self::new(amounts, range, false)
    }

    /// In the coarsest unit that tells the same blocks apart, so that totals which no block can
    /// have are never searched for. Blocks of one size all carry the least weight alike.
    fn weight(weights: &[u64], range: Span, bounds: &Bounds) -> Self {
        let has_one_size = bounds.lo == bounds.largest();
        let least = weights.iter().copied().min().filter(|_| has_one_size).unwrap_or(0);
        let unit = weights.iter().fold(0, |unit, weight| gcd(unit, weight - least)).max(1);
        let carried = least * bounds.lo as u64;
        let range = match range.most.checked_sub(carried) {
            Some(most) => Span {
                least: range.least.saturating_sub(carried).div_ceil(unit),
                most: most / unit,
            },
            None => Span::NONE,
        };
        Self::new(weights.iter().map(|weight| (weight - least) / unit).collect(), range, true)
    }

    /// A reason, if the total cannot be shared among any number of blocks that is allowed.
    fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        if !self.blocks_within(self.range).and(Span::of(bounds.fewest, bounds.most)).is_empty() {
            return None;
        }
        let blocks = span(bounds.fewest, bounds.most);
        Some(match self.amounts.iter().position(|&amount| amount > 0) {
            _ if self.is_weight => Reason::new(format!(
                "the weights cannot be shared among {blocks} blocks so that each has that sum"
            )),
            Some(member) => {
                let members = several(self.total as usize, "element");
                Reason::about(
                    &[member],
                    format!(
                        "a quota on {members}, @ among them, cannot hold in each of {blocks} blocks"
                    ),
                )
            }
            None => Reason::new("a quota asks for elements, but names none"),
        })
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}

impl Contents {
    pub fn is_empty(&self) -> bool {
        self.measures.is_empty()
    }

    pub fn conflict(&self, bounds: &Bounds) -> Option<Reason> {
        self.measures.iter().find_map(|measure| measure.conflict(bounds))
    }

    /// The ranges that the last measure may lie in, ascending. Until a balance has been searched
    /// for, and if there is no measure, that is one which holds them all.
    pub fn windows(&self) -> &[Span] {
        let widest = self.measures.last().map_or(&Span::ANY, |measure| &measure.range);
        self.windows.get().map_or(std::slice::from_ref(widest), Vec::as_slice)
    }

    /// The range of a measure, around all the windows if it is the last.
    pub fn range(&self, index: usize) -> Span {
        match self.windows() {
            _ if index + 1 < self.measures.len() => self.measures[index].range,
            [] => Span::NONE,
            windows => Span { least: windows[0].least, most: windows[windows.len() - 1].most },
        }
    }

    /// The range of the last measure, or any if there is none.
    pub fn last_range(&self) -> Span {
        self.measures.last().map_or(Span::ANY, |measure| measure.range)
    }

    /// The first restriction that a partition breaks. The windows must have been found.
    pub fn broken_by(&self, labels: &[u32], blocks: usize) -> Option<Reason> {
        for measure in &self.measures {
            let totals = measure.totals(labels, blocks);
            let total_at = |element: usize| totals[labels[element] as usize];
            if let Some(element) =
                (0..labels.len()).find(|&element| !measure.range.contains(total_at(element)))
            {
                let (total, Span { least, most }) = (total_at(element), measure.range);
                let text = match (measure.is_weight, total < least) {
                    (true, true) => "the block of @ weighs too little".into(),
                    (true, false) => "the block of @ weighs too much".into(),
                    (false, true) => {
                        format!("the block of @ has {total} of a quota, and the least is {least}")
                    }
                    (false, false) => {
                        format!("the block of @ has {total} of a quota, and the most is {most}")
                    }
                };
                return Some(Reason::about(&[element], text));
            }
            if !totals.iter().all(|&total| measure.range.contains(total)) {
                let what = if measure.is_weight { "the sum" } else { "a quota" };
                return Some(Reason::new(format!("a group is empty, and so misses {what}")));
            }
            let holds_all = |window: &Span| totals.iter().all(|&total| window.contains(total));
            if measure.is_weight && !self.windows().iter().any(holds_all) {
                return Some(Reason::new(
                    "the gap between its heaviest and lightest block is not the least",
                ));
            }
        }
        None
    }
}

impl Measure {
    /// The numbers of blocks that can share the total, with each in `range`.
    pub fn blocks_within(&self, range: Span) -> Span {
        range.shares_of(Span { least: self.total, most: self.total })
    }

    /// By block.
    pub fn totals(&self, labels: &[u32], blocks: usize) -> Vec<u64> {
        let mut totals = vec![0; blocks];
        for (&label, amount) in labels.iter().zip(&self.amounts) {
            totals[label as usize] += amount;
        }
        totals
    }
}
