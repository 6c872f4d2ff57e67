//! The restrictions as the caller gave them, each with an identity. The methods work on what these
//! come to, in which many are merged.

use std::collections::BTreeMap;
use std::mem::discriminant;
use std::num::NonZeroU64;
use std::sync::Arc;

use super::layout::WantedSizes;
use crate::problem::constraints::WantedContents;
use crate::problem::{Clusters, Outline, Part};
use crate::support::error::{Mention, Reason, Result, ordinal};
use crate::support::lists::Lists;

/// One thing that a [`Builder`](crate::Builder) was told. A number counts the earlier calls of that
/// sort, so `Apart(2)` is the third call of [`apart`](crate::Builder::apart).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Restriction {
    /// From `delta`, `min_size`, `max_size` and `sizes` together.
    Sizes,
    /// The sizes of the group that has this number.
    GroupSize(usize),
    /// From `blocks`.
    Blocks,
    /// From `shape`.
    Shape,
    /// From `equal`.
    Equal,
    /// From `together`.
    Together(usize),
    /// From `apart`.
    Apart(usize),
    /// From `avoid`.
    Avoid(usize),
    /// From `in_groups` or `not_in_groups`.
    Pin(usize),
    /// From `quota` or `quota_where`.
    Quota(usize),
    /// From `spread`.
    Spread(usize),
    /// From `within`.
    Within(usize),
    /// From `sum`.
    Sum,
    /// From `sum_of`.
    SumOf(usize),
    /// From `mean_of`.
    MeanOf(usize),
    /// From `connected`.
    Connected,
    /// From `noncrossing`.
    Noncrossing,
    /// From `among`, or from an aim's values.
    Among,
    /// Nobody meets twice in the rounds of a schedule.
    Rounds,
}

/// What a program calls a restriction, for the messages of checks and clashes.
#[derive(Clone, Debug, Default)]
pub struct Tag {
    name: String,
    /// Its numbers are in units of ten to the power of minus this.
    pub(crate) places: u32,
    /// They have been multiplied by this too.
    pub(crate) denominator: Option<NonZeroU64>,
    pub(crate) categories: Vec<String>,
}

impl Tag {
    /// With a name such as `--apart Ann,Bob`.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    /// For a sum or a mean whose numbers are fractions, and have been multiplied by their common
    /// `denominator`. The messages divide them again.
    pub fn with_denominator(self, denominator: NonZeroU64) -> Self {
        Self { denominator: Some(denominator), ..self }
    }

    /// For a spread or a within rule: a phrase for each category, such as `with Club 'art'`.
    pub fn with_categories(self, categories: Vec<String>) -> Self {
        Self { categories, ..self }
    }
}

#[derive(Clone, Debug)]
pub struct Given {
    pub sizes: WantedSizes,
    pub copies: Option<Vec<usize>>,
    pub is_noncrossing: bool,
    pub contents: WantedContents,
    /// Each holds for the later restrictions of its sort too, up to the next.
    pub tags: Arc<BTreeMap<Restriction, Tag>>,
}

const NUMBERED: [fn(usize) -> Restriction; 9] = {
    use Restriction::*;
    [Together, Apart, Avoid, Pin, Quota, Spread, Within, SumOf, MeanOf]
};

impl Given {
    pub fn any(n: usize) -> Self {
        let (copies, is_noncrossing, contents, tags) = Default::default();
        Self { sizes: WantedSizes::any(n), copies, is_noncrossing, contents, tags }
    }

    /// How many there are of one sort.
    pub fn count(&self, sort: fn(usize) -> Restriction) -> usize {
        let contents = &self.contents;
        match sort(0) {
            Restriction::Together(_) => contents.together.len(),
            Restriction::Apart(_) => contents.apart.len(),
            Restriction::Avoid(_) => contents.have_met.len(),
            Restriction::Pin(_) => contents.pins.len(),
            Restriction::Quota(_) => contents.quotas.len(),
            Restriction::Spread(_) => contents.spreads.len(),
            Restriction::Within(_) => contents.withins.len(),
            Restriction::SumOf(_) => contents.numbers.sums.len(),
            Restriction::MeanOf(_) => contents.numbers.means.len(),
            _ => 0,
        }
    }

    /// All but those on the sizes and the number of blocks, in order.
    pub fn on_contents(&self) -> Vec<Restriction> {
        let numbered = NUMBERED.into_iter().flat_map(|sort| (0..self.count(sort)).map(sort));
        let holds =
            |one: &_| !(matches!(one, Restriction::Avoid(_)) && self.contents.allows_repeats);
        let single = [
            self.contents.numbers.sum.map(|_| Restriction::Sum),
            self.contents.edges.as_ref().map(|_| Restriction::Connected),
            self.is_noncrossing.then_some(Restriction::Noncrossing),
            self.contents.among.as_ref().map(|_| Restriction::Among),
        ];
        let mut all = Vec::from_iter(numbered.filter(holds).chain(single.into_iter().flatten()));
        all.sort();
        all
    }

    /// Those of one cluster may meet again and again.
    pub fn clusters(&self) -> Clusters {
        Clusters::new(self.contents.together.iter().map(Vec::as_slice))
    }

    /// Checks that its parts go together, and with `more`.
    pub fn check_parts(&self, more: &[(Part, &'static str, bool)]) -> Result<()> {
        let Self { sizes, contents, .. } = self;
        let numbers = &contents.numbers;
        let parts = [
            (
                Part::Blocks,
                "a number of blocks",
                (sizes.bounds.fewest, sizes.bounds.most) != (0, usize::MAX),
            ),
            (Part::Shape, "a shape", sizes.shape.is_some()),
            (Part::Groups, "named groups", sizes.groups.is_some()),
            (Part::Noncrossing, "the ban on crossings", self.is_noncrossing),
            (Part::Pin, "a pin", !contents.pins.is_empty()),
            (Part::Weights, "a list of weights", numbers.weights.is_some()),
            (Part::Range, "a sum", numbers.sum.is_some()),
            (Part::Balance, "a balance", numbers.balance),
            (Part::Rule, "a restriction on what a block holds", contents.has_rules()),
            (Part::List, "a list of blocks", contents.among.is_some()),
        ];
        Outline::new(parts.iter().chain(more).copied()).map(drop)
    }

    /// The sizes and just these others. Two of one of the `clusters` may meet again even if their
    /// rule is left out, so that leaving a restriction out never loses a partition.
    pub fn only(&self, kept: &[Restriction], clusters: &Clusters) -> Self {
        let (all, mut some) = (&self.contents, WantedContents::default());
        for &restriction in kept {
            match restriction {
                Restriction::Together(at) => some.together.push(all.together[at].clone()),
                Restriction::Apart(at) => some.apart.push(all.apart.get(at)),
                Restriction::Avoid(at) => {
                    keep_apart(all.have_met.get(at), clusters, &mut some.apart)
                }
                Restriction::Pin(at) => some.pins.push(all.pins[at].clone()),
                Restriction::Quota(at) => some.quotas.push(all.quotas[at].clone()),
                Restriction::Spread(at) => some.spreads.push(all.spreads[at].clone()),
                Restriction::Within(at) => some.withins.push(all.withins[at].clone()),
                Restriction::SumOf(at) => some.numbers.sums.push(all.numbers.sums[at].clone()),
                Restriction::MeanOf(at) => some.numbers.means.push(all.numbers.means[at].clone()),
                Restriction::Sum => {
                    some.numbers.sum = all.numbers.sum;
                    some.numbers.weights.clone_from(&all.numbers.weights);
                }
                Restriction::Connected => some.edges.clone_from(&all.edges),
                Restriction::Among => some.among.clone_from(&all.among),
                _ => {}
            }
        }
        Self {
            sizes: self.sizes.clone(),
            copies: self.copies.clone(),
            is_noncrossing: kept.contains(&Restriction::Noncrossing),
            contents: some,
            tags: Arc::default(),
        }
    }

    /// With any sizes and any number of blocks. Named groups stay, and may be empty.
    pub fn with_any_sizes(self) -> Self {
        Self { sizes: self.sizes.freed(), ..self }
    }

    pub fn tag(&self, restriction: Restriction) -> Option<&Tag> {
        let (first, tag) = self.tags.range(..=restriction).next_back()?;
        (discriminant(first) == discriminant(&restriction)).then_some(tag)
    }

    /// A name for a restriction. That of an earlier block says who was in it.
    pub fn name_of(&self, restriction: Restriction) -> Reason {
        let name = match self.tag(restriction) {
            Some(tag) if !tag.name.is_empty() => tag.name.clone(),
            _ => plain_name(restriction),
        };
        match restriction {
            Restriction::Avoid(at) => {
                let members = Mention::Elements(self.contents.have_met.get(at).to_vec());
                Reason::of("@ (@)", vec![Mention::Text(name), members])
            }
            _ => Reason::of("@", vec![Mention::Text(name)]),
        }
    }
}

fn keep_apart(block: &[usize], clusters: &Clusters, apart: &mut Lists) {
    let mut own = Vec::from_iter(block.iter().map(|&member| clusters.leader(member)));
    own.sort_unstable();
    if own.windows(2).all(|pair| pair[0] != pair[1]) {
        return apart.push(block);
    }
    for (place, &a) in block.iter().enumerate() {
        for &b in block[..place].iter().filter(|&&b| clusters.leader(b) != clusters.leader(a)) {
            apart.push(&[b, a]);
        }
    }
}

fn plain_name(restriction: Restriction) -> String {
    let nth = |at: usize, sort: &str| format!("the {} {sort}", ordinal(at + 1));
    match restriction {
        Restriction::Sizes | Restriction::GroupSize(_) => "the sizes".into(),
        Restriction::Blocks => "the number of blocks".into(),
        Restriction::Shape => "the shape".into(),
        Restriction::Equal => "equal sizes".into(),
        Restriction::Together(at) => nth(at, "together rule"),
        Restriction::Apart(at) => nth(at, "apart rule"),
        Restriction::Avoid(at) => nth(at, "earlier block"),
        Restriction::Pin(at) => nth(at, "pin"),
        Restriction::Quota(at) => nth(at, "quota"),
        Restriction::Spread(at) => nth(at, "spread"),
        Restriction::Within(at) => nth(at, "within rule"),
        Restriction::Sum => "the sum of the weights".into(),
        Restriction::SumOf(at) => nth(at, "sum"),
        Restriction::MeanOf(at) => nth(at, "mean"),
        Restriction::Connected => "the graph".into(),
        Restriction::Noncrossing => "no crossing".into(),
        Restriction::Among => "the list of blocks".into(),
        Restriction::Rounds => "the rounds".into(),
    }
}
