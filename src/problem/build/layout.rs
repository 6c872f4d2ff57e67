//! What the builder has been told about the sizes and the number of blocks, and what that allows.

use std::collections::{BTreeMap, HashMap};

use crate::enumerate::{AllowedSizes, Bounds, Fit, Groups, SizeSet, Span, span};
use crate::support::error::{Error, Reason, Result, several};
use crate::support::limits;

#[derive(Clone, Debug)]
pub struct WantedSizes {
    pub bounds: Bounds,
    /// By size, up to n.
    pub is_allowed: Option<Vec<bool>>,
    /// Largest first.
    pub shape: Option<Vec<usize>>,
    pub equal: bool,
    pub groups: Option<usize>,
    /// By group, for those that have their own.
    pub group_sizes: BTreeMap<usize, OwnSizes>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum OwnSizes {
    Range(Span),
    /// By size, from 0.
    Listed(Vec<bool>),
}

impl OwnSizes {
    /// `None` if there is no such size.
    fn of_set(&self, n: usize) -> Option<SizeSet> {
        let narrow = |size: u64| size.try_into().unwrap_or(usize::MAX);
        match self {
            Self::Range(own) => {
                Some(SizeSet { lo: narrow(own.least), hi: narrow(own.most), gaps: None })
            }
            Self::Listed(is_allowed) => {
                SizeSet::of(&Vec::from_iter((0..=n).filter(|&size| is_allowed[size])), n)
            }
        }
    }
}

impl WantedSizes {
    pub fn any(n: usize) -> Self {
        Self {
            bounds: Bounds { n, lo: 1, hi: usize::MAX, fewest: 0, most: usize::MAX, gaps: None },
            is_allowed: None,
            shape: None,
            equal: false,
            groups: None,
            group_sizes: BTreeMap::new(),
        }
    }

    /// Only the named groups stay, each with any size.
    pub fn freed(&self) -> Self {
        let any = (0..self.groups.unwrap_or(0)).map(|group| (group, OwnSizes::Range(Span::ANY)));
        Self { groups: self.groups, group_sizes: any.collect(), ..Self::any(self.bounds.n) }
    }

    pub fn validate(&self) -> Result<()> {
        self.groups.map(limits::check_groups).transpose()?;
        if self.group_sizes.values().any(|sizes| matches!(sizes, OwnSizes::Listed(_))) {
            limits::check_elements(
                "a list of a group's sizes",
                self.bounds.n,
                limits::GAP_ELEMENTS,
            )?;
        }
        match self.malformed_groups().or_else(|| self.malformed()) {
            Some(text) => Err(Error::invalid(text)),
            None => Ok(()),
        }
    }

    fn malformed_groups(&self) -> Option<String> {
        let count = self.groups.unwrap_or(0);
        Some(match self.group_sizes.last_key_value() {
            Some((group, _)) if *group >= count => {
                format!("there is no group {group} to give sizes to")
            }
            _ if self
                .group_sizes
                .values()
                .any(|own| matches!(own, OwnSizes::Range(sizes) if sizes.is_empty())) =>
            {
                "the range of a group's sizes is empty".into()
            }
            _ => return None,
        })
    }

    fn malformed(&self) -> Option<String> {
        let Bounds { n, fewest, most, .. } = self.bounds;
        if fewest > most {
            return Some("the range of block counts is empty".into());
        }
        let shape = self.shape.as_ref()?;
        if shape.contains(&0) {
            return Some("a shape cannot have a block of size 0".into());
        }
        let sum: u128 = shape.iter().map(|&size| size as u128).sum();
        (sum != n as u128)
            .then(|| format!("the shape sums to {sum}, but the set has {}", several(n, "element")))
    }

    /// The layout of a family that is empty.
    pub fn loosest(&self) -> AllowedSizes {
        match self.groups {
            Some(count) => {
                AllowedSizes::of_groups(self.bounds.n, Groups::any(self.bounds.n, count))
            }
            None => AllowedSizes::within(Bounds::any(self.bounds.n)),
        }
    }

    fn with_gaps(&self, limit: usize) -> Result<Option<Bounds>> {
        match &self.is_allowed {
            Some(is_allowed) => self.bounds.clone().with_sizes(is_allowed, limit),
            None => Ok(Some(self.bounds.clone())),
        }
    }

    /// Bounds that hold for the smaller sets too, and that reach no further than n. `None` if no block fits.
    pub fn for_any_set(&self) -> Result<Option<Bounds>> {
        let within_set = |bounds: Bounds| {
            let (hi, most) = (bounds.hi.min(bounds.n), bounds.most.min(bounds.n / bounds.lo));
            (bounds.lo <= hi && bounds.fewest <= most).then_some(Bounds { hi, most, ..bounds })
        };
        Ok(self.with_gaps(limits::GAP_ELEMENTS)?.and_then(within_set))
    }

    /// Equal sizes become a shape. If the sizes have gaps, the set may have `gap_limit` elements.
    pub fn layout(&self, gap_limit: usize) -> Result<Fit<AllowedSizes>> {
        if let Some(shape) = &self.shape {
            return Ok(self.of_shape(shape.clone()));
        }
        let allowed = self.with_gaps(gap_limit)?;
        if let Some(count) = self.groups {
            return Ok(self.of_groups(count, allowed.map(|bounds| bounds.sizes())));
        }
        let none = || Reason::new(format!("no size from 1 to {} is allowed", self.bounds.n));
        match allowed.ok_or_else(none).and_then(|bounds| bounds.tightened()) {
            Ok(bounds) if self.equal => {
                bounds.fixed_blocks("equal sizes need")?;
                Ok(self.of_shape(bounds.equal_shape()))
            }
            bounds => Ok(bounds.map(AllowedSizes::within)),
        }
    }

    fn of_groups(&self, count: usize, common: Option<SizeSet>) -> Fit<AllowedSizes> {
        // Gaps take a while to work out, and many groups have the same.
        let mut known = HashMap::new();
        let sizes = (0..count).map(|group| match self.group_sizes.get(&group) {
            Some(own) => known.entry(own).or_insert_with(|| own.of_set(self.bounds.n)).clone(),
            None => common.clone(),
        });
        let groups = Groups::new(self.bounds.n, sizes.collect(), self.equal)?;
        Ok(AllowedSizes::of_groups(self.bounds.n, groups))
    }

    fn of_shape(&self, shape: Vec<usize>) -> Fit<AllowedSizes> {
        let Bounds { lo, hi, fewest, most, .. } = self.bounds;
        if let Some(size) = shape.iter().find(|size| !(lo..=hi).contains(size)) {
            let text =
                format!("the shape has a block of {size}, and sizes must be {}", span(lo, hi));
            return Err(Reason::new(text));
        }
        let is_allowed = |size: usize| self.is_allowed.as_ref().is_none_or(|sizes| sizes[size]);
        if let Some(size) = shape.iter().find(|&&size| !is_allowed(size)) {
            let cause = if self.shape.is_none() { "equal sizes need" } else { "the shape has" };
            return Err(Reason::new(format!(
                "{cause} a block of {size}, which is not one of the sizes"
            )));
        }
        if !(fewest..=most).contains(&shape.len()) {
            let blocks = several(shape.len(), "block");
            return Err(Reason::new(format!("the shape has {blocks}, not {}", span(fewest, most))));
        }
        let bounds = Bounds::of_shape(&shape);
        if self.equal && !bounds.are_equal() {
            let text = format!(
                "the shape has blocks of {} and {}, which is not equal",
                bounds.lo, bounds.hi
            );
            return Err(Reason::new(text));
        }
        Ok(AllowedSizes::of_shape(&shape))
    }
}
