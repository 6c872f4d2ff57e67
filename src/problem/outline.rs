//! Which sorts of things a problem can ask for together. These rules stand only here.

use Part::*;

use crate::support::error::{Error, Mention, Reason, Result};

/// A sort of thing that a problem asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Part {
    /// A size that each block must exceed.
    Delta,
    /// A least size.
    MinSize,
    /// Any other restriction on the sizes, but for a shape.
    Sizes,
    /// A number of blocks, or the fewest or the most.
    Blocks,
    /// A size for each block.
    Shape,
    /// Named groups.
    Groups,
    /// Elements that are copies of each other.
    Multiset,
    /// Blocks that do not cross.
    Noncrossing,
    /// Any restriction on who is in a block that has no part of its own.
    Rule,
    /// The groups that someone may be in.
    Pin,
    /// Categories that are shared evenly.
    Spread,
    /// A range for each block's sum.
    Sum,
    /// A weight for each element.
    Weights,
    /// A range for the sum or the mean of those weights.
    Range,
    /// The least gap between the sums of those weights.
    Balance,
    /// The only blocks that are allowed.
    List,
    /// The aim of [values](crate::Aim::values).
    Values,
    /// The aim of [scores](crate::Aim::scores).
    Scores,
    /// The aim of [wishes](crate::Aim::wishes).
    Wishes,
    /// The aim of [choices](crate::Aim::choices).
    Choices,
    /// The aim of [like with like](crate::Aim::similar).
    Similar,
    /// The aim of [level blocks](crate::Aim::level).
    Level,
    /// The aim gives each partition a weight.
    Weighted,
    /// A [factor](crate::Factors) for each block.
    Factors,
    /// A factor for each size of block.
    SizeFactors,
    /// The best few, in order.
    Top,
    /// Several rounds.
    Rounds,
    /// Pairs may meet again.
    Repeats,
}

const AIMS: &[Part] = &[Scores, Wishes, Choices, Similar, Level, Values];
const OTHER_AIMS: &[Part] = &[Scores, Wishes, Choices, Similar, Level];
const RULES: &[Part] = &[Rule, Pin, Spread, Weights, Sum, Range, Balance];

/// No part of the first list goes with another from any of the others, for this reason.
type Conflict = (&'static [Part], &'static [&'static [Part]], &'static str);

const CONFLICTS: &[Conflict] = &[
    (&[Delta], &[&[MinSize]], "a delta of D is a least size of D+1, so give one"),
    (
        &[Top, Weighted],
        &[&[Balance]],
        "only a score that is a sum over the blocks puts them in order, or weighs them",
    ),
    (&[Weighted], &[&[Wishes, Choices, Similar, Level]], "only values and scores give weights"),
    (
        &[Values],
        &[&[Rounds]],
        "an aim is for one partition; rounds take a list of blocks without values",
    ),
    (AIMS, &[&[Rounds]], "an aim is for one partition, not for rounds"),
    (
        &[Multiset],
        &[RULES, AIMS, &[List, Weighted, Top, Rounds, Repeats]],
        "that tells elements apart, and copies are alike",
    ),
    (&[Multiset], &[&[Groups]], "the blocks of a multiset have no names"),
    (
        &[Noncrossing],
        &[RULES, OTHER_AIMS, &[Rounds, Repeats, Groups, Multiset]],
        "it combines only with sizes, a number of blocks and values",
    ),
    (
        &[Factors, SizeFactors],
        &[AIMS, &[Balance, Weighted, Top, Rounds, Repeats]],
        "factors give every partition a weight, and make none the best",
    ),
    (
        &[Factors, SizeFactors],
        &[&[Groups, Multiset, Noncrossing]],
        "factors are for the partitions of a set into blocks that have no names, and may cross",
    ),
    (
        &[SizeFactors],
        &[RULES, &[List, Factors]],
        "it combines only with sizes and a number of blocks",
    ),
    (&[Groups], &[&[Blocks]], "the groups are the blocks"),
    (&[Groups], &[&[Shape]], "give each group its own size"),
];

/// The first part does nothing without one of the others.
const NEEDS: &[(Part, &[Part])] = &[
    (Weights, &[Range, Balance]),
    (Range, &[Weights]),
    (Balance, &[Weights]),
    (Top, AIMS),
    (Weighted, &[Values, Scores]),
    (Choices, &[Groups]),
    (Pin, &[Groups]),
];

/// The parts of a problem, under the names that its user has for them. A program can check one before it
/// reads any data.
///
/// ```
/// use dpart::{Outline, Part};
///
/// let parts = [(Part::Groups, "--groups", false), (Part::Pin, "--in", true)];
/// assert_eq!(Outline::new(parts).unwrap_err().to_string(), "--in does nothing without --groups");
/// ```
#[derive(Clone, Debug)]
pub struct Outline {
    parts: Vec<(Part, &'static str, bool)>,
}

impl Outline {
    /// Takes each part that the user could ask for, with its name and whether it is asked for.
    ///
    /// # Errors
    /// [`Error::Invalid`] for two that do not go together, and for one that does nothing without another.
    pub fn new(parts: impl IntoIterator<Item = (Part, &'static str, bool)>) -> Result<Self> {
        let outline = Self { parts: parts.into_iter().collect() };
        let fault = outline.conflict().or_else(|| outline.second_aim()).or_else(|| outline.lack());
        // A name may hold an `@`.
        let error = |text| Error::Invalid(Reason::of("@", vec![Mention::Text(text)]));
        fault.map(error).map_or(Ok(outline), Err)
    }

    /// The names of those among some parts that are asked for.
    pub(crate) fn asked(&self, among: &[Part]) -> impl Iterator<Item = &'static str> {
        let is_asked = |&&(part, _, is_asked): &&(Part, _, bool)| is_asked && among.contains(&part);
        self.parts.iter().filter(is_asked).map(|&(_, name, _)| name)
    }

    pub(crate) fn has(&self, among: &[Part]) -> bool {
        self.asked(among).next().is_some()
    }

    /// Whether anything is asked of who is in a block.
    pub fn has_rules(&self) -> bool {
        self.has(RULES) || self.has(&[List, Values])
    }

    fn conflict(&self) -> Option<String> {
        CONFLICTS.iter().find_map(|(ones, others, reason)| {
            let one = self.asked(ones).next()?;
            let other = self.asked(&others.concat()).find(|&other| other != one)?;
            Some(format!("{one} cannot be used with {other}: {reason}"))
        })
    }

    fn second_aim(&self) -> Option<String> {
        let (mode, mut aims) = (self.asked(&[Top, Weighted]).next()?, self.asked(AIMS));
        Some(format!(
            "{mode} cannot be used with both {} and {}: it takes one aim",
            aims.next()?,
            aims.next()?
        ))
    }

    fn lack(&self) -> Option<String> {
        NEEDS.iter().filter(|(_, needed)| !self.has(needed)).find_map(|(part, needed)| {
            let one = self.asked(&[*part]).next()?;
            let names = self.parts.iter().filter(|(part, ..)| needed.contains(part));
            let names = Vec::from_iter(names.map(|&(_, name, _)| name)).join(", ");
            Some(match names.rsplit_once(", ") {
                Some((others, last)) => format!("{one} does nothing without {others} or {last}"),
                None => format!("{one} does nothing without {names}"),
            })
        })
    }
}
