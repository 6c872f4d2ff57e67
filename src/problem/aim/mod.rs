//! What makes one partition better than another.

mod best;
mod column;
mod pair_table;
mod squares;
mod terms;
mod twins;
mod unit;
mod whole;

use std::fmt;
use std::num::NonZeroU64;
use std::sync::Arc;

pub(crate) use best::{Best, BestBlocks, BestOfSubsets, HeldScore, PricedBlock};
pub use column::Column;
pub(crate) use pair_table::{PairTable, Partial};
use squares::Squares;
pub(crate) use terms::{Terms, Total};
pub(crate) use unit::Unit;

use super::{BlockValues, Part, Relabelling};
use crate::enumerate::Partition;
use crate::support::error::{Error, Reason, Result, ordinal, several};
use crate::support::limits::{self, check_members};
use crate::support::lists::Lists;

/// A score for each partition of `0..n`, which is a sum over its blocks.
///
/// [`Family::best`](crate::Family::best) narrows a family to its best partitions exactly, and a
/// [`Search`](crate::Search) comes near them in a set of any size.
///
/// ```
/// use dpart::{Aim, Family, Score};
///
/// let aim = Aim::scores(4, [(0, 1, 5), (1, 2, 4), (0, 2, -7), (2, 3, 1)])?;
/// let best: Vec<_> = Family::builder(4).build()?.best(&aim)?.iter().collect();
/// assert_eq!(best[0].blocks(), [[0, 1], [2, 3]]);
/// assert_eq!(aim.score(&best[0])?, Score::Total(6));
/// # Ok::<(), dpart::Error>(())
/// ```
///
/// Each constructor gives [`Error::Limit`] past 1,000,000 elements, and [`Error::Invalid`] for an
/// element that is not in the set.
#[derive(Clone)]
pub struct Aim {
    pub(crate) terms: Arc<Terms>,
    kind: AimKind,
    places: u32,
    pub(crate) denominator: NonZeroU64,
}

#[derive(Clone, Copy, Debug)]
enum AimKind {
    Scores,
    Wishes,
    Choices,
    Squares,
}

/// How a partition or a block does by an [`Aim`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Score {
    /// Over the pairs that share a block, or over the blocks' values.
    Total(i64),
    /// Of wishes.
    Wishes {
        /// The elements that have one met.
        elements: usize,
        /// All that are met.
        wishes: usize,
    },
    /// Of choices.
    Choices {
        /// The elements in a group that they did not choose.
        unchosen: usize,
        /// The sum of the ranks that the others gave their groups.
        ranks: u64,
    },
    /// The sum of squares about the blocks' means, in variances of the whole set.
    Squares(f64),
}

fn check_size(n: usize) -> Result<()> {
    limits::check_elements("an aim", n, limits::ELEMENTS)
}

impl Aim {
    fn new(terms: Terms, kind: AimKind) -> Self {
        Self { terms: Arc::new(terms), kind, places: 0, denominator: NonZeroU64::MIN }
    }

    /// A [total](Score::Total) is in units of ten to the power of minus this. It is 0 unless the aim was
    /// made from [decimals](crate::decimals).
    pub fn places(&self) -> u32 {
        self.places
    }

    /// For scores or values that are fractions, and have been multiplied by their common `denominator`.
    /// [Weights](crate::Family::weighted) divide them again.
    pub fn with_denominator(self, denominator: NonZeroU64) -> Self {
        Self { denominator, ..self }
    }

    pub(super) fn with_places(self, places: u32) -> Self {
        Self { places, ..self }
    }

    /// The greatest total over the pairs that share a block. Scores for one pair add up, and an
    /// element with itself is passed over. Memory grows with the pairs that are given.
    ///
    /// ```
    /// let neighbours = (1..50_000).map(|element| (element - 1, element, 1));
    /// let aim = dpart::Aim::scores(50_000, neighbours)?;
    /// let whole = dpart::Family::builder(50_000).build()?.iter().next().unwrap();
    /// assert_eq!(aim.score(&whole)?, dpart::Score::Total(49_999));
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also [`Error::Limit`] if the scores, without their signs, add up to more than 4·10¹⁸.
    pub fn scores(n: usize, pairs: impl IntoIterator<Item = (usize, usize, i64)>) -> Result<Self> {
        check_size(n)?;
        let (mut all, mut outcome) = (0u64, Ok(()));
        let mut check = |&(a, b, score): &(usize, usize, i64)| {
            check_members("a score", n, &[a.max(b)])?;
            all = all.saturating_add(score.unsigned_abs());
            if all > limits::TOTAL_WEIGHT {
                let text = format!(
                    "the scores pass the limit of {:e} for their total",
                    limits::TOTAL_WEIGHT
                );
                return Err(Error::limit(text));
            }
            Ok(())
        };
        let valid = pairs.into_iter().take_while(|pair| {
            outcome = check(pair);
            outcome.is_ok()
        });
        let terms = Terms::of_pairs(n, valid.filter(|(a, b, _)| a != b));
        outcome.map(|()| Self::new(terms, AimKind::Scores))
    }

    /// The greatest total of the blocks' values. Blocks without a value are ruled out, as by
    /// [`Builder::among`](crate::Builder::among), and an empty group counts 0.
    ///
    /// ```
    /// let values = dpart::BlockValues::by_bits([0, 1, 1, 4, 1, 3, 3, 4])?;
    /// let best = dpart::Family::builder(3).build()?.best(&dpart::Aim::values(&values))?;
    /// assert_eq!(best.iter().next().unwrap().to_string(), "{1,2} {3}");
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn values(values: &BlockValues) -> Self {
        let terms =
            Terms { n: values.elements(), values: Some(values.clone()), ..Terms::default() };
        Self::new(terms, AimKind::Scores)
    }

    /// Takes, for each element, those whom it wishes to be with. Best is first the most elements
    /// with a wish met, and then the most wishes met.
    ///
    /// ```
    /// let aim = dpart::Aim::wishes([vec![2], vec![2, 3], vec![0], vec![]])?;
    /// let best = dpart::Family::builder(4).shape([2, 2]).build()?.best(&aim)?;
    /// assert_eq!(best.iter().next().unwrap().blocks(), [[0, 2], [1, 3]]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn wishes<W: AsRef<[usize]>>(wishes: impl IntoIterator<Item = W>) -> Result<Self> {
        let mut wishes = Vec::from_iter(wishes.into_iter().map(|wished| wished.as_ref().to_vec()));
        let n = wishes.len();
        check_size(n)?;
        for (element, wished) in wishes.iter_mut().enumerate() {
            wished.retain(|&other| other != element);
            wished.sort_unstable();
            wished.dedup();
            check_members("a wish", n, wished)?;
        }
        let pairs = (0..n).flat_map(|own| wishes[own].iter().map(move |&other| (own, other, 1)));
        let terms = Terms::of_pairs(n, pairs);
        let bonus = 1 + wishes.iter().map(Vec::len).sum::<usize>() as i64;
        Ok(Self::new(Terms { wishes, bonus, ..terms }, AimKind::Wishes))
    }

    /// Takes, for each element, the [named groups](crate::Builder::groups) that it has chosen, each
    /// with its rank. Best is first the fewest elements in a group that they did not choose, and
    /// then the least sum of the others' ranks. An element with no choice is free.
    ///
    /// ```
    /// let aim = dpart::Aim::choices([vec![(0, 1), (1, 2)], vec![(0, 1)]])?;
    /// let best = dpart::Family::builder(2).groups(2).build()?.best(&aim)?;
    /// assert_eq!(best.iter().next().unwrap().labels(), [1, 0]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn choices<C: AsRef<[(usize, u16)]>>(choices: impl IntoIterator<Item = C>) -> Result<Self> {
        let choices = Vec::from_iter(choices.into_iter().map(|chosen| chosen.as_ref().to_vec()));
        check_size(choices.len())?;
        let groups =
            choices.iter().flatten().map(|(group, _)| group.saturating_add(1)).max().unwrap_or(0);
        limits::check_groups(groups.max(1))?;
        let worst =
            |chosen: &Vec<(usize, u16)>| chosen.iter().map(|&(_, rank)| i64::from(rank)).max();
        let unchosen = 1 + choices.iter().filter_map(worst).sum::<i64>();
        let (n, mut in_groups) = (choices.len(), Lists::default());
        for mut chosen in choices {
            // Of two ranks for one group, the better counts.
            chosen.sort_unstable();
            chosen.dedup_by_key(|(group, _)| *group);
            let scores = chosen.iter().map(|&(group, rank)| (group, -i64::from(rank)));
            in_groups.push(&Vec::from_iter(scores));
        }
        let terms = Terms { n, in_groups, unchosen: -unchosen, ..Terms::default() };
        Ok(Self::new(terms, AimKind::Choices))
    }

    /// Like with like: the least sum of squares about the blocks' means. Each [`Column`] has a value
    /// for each element, and is divided by its standard deviation. A value counts as the shortest
    /// decimal that gives it, and totals tie if they agree to 21 digits.
    ///
    /// ```
    /// let aim = dpart::Aim::similar([[1.0, 10.0, 2.0, 12.0]])?;
    /// let best = dpart::Family::builder(4).delta(1).build()?.best(&aim)?;
    /// assert_eq!(best.iter().next().unwrap().blocks(), [[0, 2], [1, 3]]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// Also [`Error::Invalid`] for no column, columns of different lengths, or a value that is not
    /// finite. A column that is constant counts for nothing. [`Error::Limit`] if the elements times
    /// the columns are more than 150,000,000, where each category counts as a column.
    pub fn similar<C: Into<Column>>(columns: impl IntoIterator<Item = C>) -> Result<Self> {
        Self::squares(columns.into_iter().map(Into::into), false)
    }

    /// Blocks alike: the greatest such sum as [`similar`](Self::similar) makes least, so that their
    /// means are as close as they can be. Ties are judged by how far apart the means are.
    ///
    /// # Errors
    /// As for `similar`.
    pub fn level<C: Into<Column>>(columns: impl IntoIterator<Item = C>) -> Result<Self> {
        Self::squares(columns.into_iter().map(Into::into), true)
    }

    fn squares(columns: impl Iterator<Item = Column>, is_level: bool) -> Result<Self> {
        let mut columns = columns.peekable();
        let Some(n) = columns.peek().map(Column::len) else {
            return Err(Error::invalid("an aim needs at least one column"));
        };
        check_size(n)?;
        let mut squares = Squares::new(is_level);
        for (place, column) in (1..).zip(columns) {
            if let Some(fault) = column.fault(n) {
                return Err(Error::invalid(format!("the {} column {fault}", ordinal(place))));
            }
            if !is_level && column.has_blanks() {
                let text = format!(
                    "the {} column has blanks, which only level blocks take",
                    ordinal(place)
                );
                return Err(Error::invalid(text));
            }
            squares.add(column);
            if n * squares.width() > limits::COORDINATES {
                return Err(Error::limit(format!(
                    "an aim on {n} elements has a limit of {} columns, where each category counts \
                     as one, and its {} brings them to {}",
                    limits::COORDINATES / n,
                    ordinal(place),
                    squares.width()
                )));
            }
        }
        Ok(Self::new(Terms { n, squares: Some(squares), ..Terms::default() }, AimKind::Squares))
    }

    /// The score of a whole partition.
    ///
    /// # Errors
    /// [`Error::Invalid`] if it is of another set, has no groups to choose among, or has a block
    /// without a value.
    pub fn score(&self, partition: &Partition) -> Result<Score> {
        Ok(self.in_words(self.shown_totals(&self.blocks_of(partition)?).sum()))
    }

    /// The score of each of [its blocks](Partition::blocks).
    ///
    /// # Errors
    /// As for [`score`](Self::score).
    pub fn scores_of_blocks(&self, partition: &Partition) -> Result<Vec<Score>> {
        let blocks = self.blocks_of(partition)?;
        Ok(self.shown_totals(&blocks).map(|total| self.in_words(total)).collect())
    }

    fn blocks_of(&self, partition: &Partition) -> Result<Vec<Vec<usize>>> {
        self.check_fit(partition.labels().len(), partition.groups)?;
        let (blocks, values) = (partition.blocks(), self.terms.values.as_ref());
        let lacks_value = |block: &&Vec<usize>| {
            values.is_some_and(|all| all.get(block.iter().copied()).is_none())
        };
        match blocks.iter().find(lacks_value) {
            Some(block) => {
                Err(Error::Invalid(Reason::about(&block[..1], "the block of @ has no value")))
            }
            None => Ok(blocks),
        }
    }

    /// No element may be left out.
    pub(crate) fn relabelled(&self, to: &Relabelling) -> Self {
        Self { terms: Arc::new(self.terms.relabelled(to)), ..*self }
    }

    /// Its entry in an outline.
    pub(crate) fn part(&self) -> (Part, &'static str, bool) {
        let (part, name) = match self.kind {
            AimKind::Scores if self.terms.values.is_some() => (Part::Values, "the aim of values"),
            AimKind::Scores => (Part::Scores, "the aim of scores"),
            AimKind::Wishes => (Part::Wishes, "the aim of wishes"),
            AimKind::Choices => (Part::Choices, "the aim of choices"),
            AimKind::Squares if self.terms.is_level() => (Part::Level, "the aim of level blocks"),
            AimKind::Squares => (Part::Similar, "the aim of like with like"),
        };
        (part, name, true)
    }

    /// A score that no partition betters. `total` is a bound from a proof, if there is one.
    pub(crate) fn bound(&self, total: Option<Total>, known: &Partition) -> Score {
        let ceiling = self.terms.ceiling();
        let Total { whole, squares } = total.unwrap_or(ceiling);
        // Of level blocks, the total has the squares between them, and a score has the rest.
        let squares = -squares.min(0.0);
        let within = if self.terms.is_level() {
            let shown: Total = self.shown_totals(&known.blocks()).sum();
            shown.squares - self.terms.total(known).squares - squares
        } else {
            squares.abs()
        };
        self.in_words(Total {
            whole: self.terms.tightened(whole.min(ceiling.whole)),
            squares: within,
        })
    }

    /// A [`Score`] has the squares within the blocks, for level blocks too.
    fn shown_totals(&self, blocks: &[Vec<usize>]) -> impl Iterator<Item = Total> {
        blocks.iter().enumerate().map(|(group, members)| match &self.terms.squares {
            Some(squares) => Total { whole: 0, squares: squares.within(members) },
            None => self.terms.of_block(members, group),
        })
    }

    pub(crate) fn check_fit(&self, n: usize, groups: Option<usize>) -> Result<()> {
        let in_groups = &self.terms.in_groups;
        let last = in_groups.entries().iter().map(|(group, _)| group + 1).max();
        let chosen = (!in_groups.is_empty()).then(|| last.unwrap_or(0));
        match (chosen, groups) {
            _ if n != self.terms.n => Err(Error::invalid(format!(
                "the aim is for {}, not {n}",
                several(self.terms.n, "element")
            ))),
            (Some(_), None) => Err(Error::invalid("choices need named groups")),
            (Some(chosen), Some(groups)) if chosen > groups => {
                Err(Error::invalid(format!("there is no group {} to choose", chosen - 1)))
            }
            _ => Ok(()),
        }
    }

    fn in_words(&self, Total { whole, squares }: Total) -> Score {
        match (self.kind, self.terms.bonus) {
            (AimKind::Scores, _) => Score::Total(whole),
            (AimKind::Wishes, bonus) => Score::Wishes {
                elements: (whole / bonus) as usize,
                wishes: (whole % bonus) as usize,
            },
            (AimKind::Choices, _) => {
                let cost = -self.terms.unchosen;
                Score::Choices { unchosen: (-whole / cost) as usize, ranks: (-whole % cost) as u64 }
            }
            (AimKind::Squares, _) => Score::Squares(squares),
        }
    }
}

impl fmt::Debug for Aim {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Aim")
            .field("of", &self.kind)
            .field("elements", &self.terms.n)
            .finish_non_exhaustive()
    }
}
