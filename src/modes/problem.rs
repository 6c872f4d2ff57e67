//! A whole problem, as a program takes it from its user, and the family or the search for each mode.

use super::{Clash, Sampler, Search, Weighted};
use crate::enumerate::Partition;
use crate::problem::{
    Aim, Breach, Builder, Criterion, Factors, Family, Outline, Part, Restriction,
};
use crate::solve::exact::Extreme;
use crate::support::error::{Error, Reason, Result};

/// All that is asked: the restrictions, and which of their partitions are best. The `dpart` command makes
/// one from its flags, and the Python package from its keywords.
///
/// ```
/// use dpart::{Extreme, Family, Problem};
///
/// let mut problem = Problem::new(Family::builder(4).apart([0, 1]).apart([1, 2]).equal());
/// problem.extreme = Some(Extreme::Fewest);
/// assert_eq!(problem.family()?.count()?, 1u32.into());
/// assert_eq!(problem.search().run()?.partitions[0].to_string(), "{1,3} {2,4}");
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Problem {
    /// What every partition must keep.
    pub restrictions: Builder,
    /// Set if the blocks are to be as few or as many as they can be. That comes before the objective.
    pub extreme: Option<Extreme>,
    /// What makes one partition better than another, with the first what matters most.
    pub objective: Vec<Criterion>,
    /// The one aim leaves out no partition, and gives each a weight.
    pub is_weighted: bool,
    /// They give each partition an exact weight.
    pub factors: Option<Factors>,
    /// In a search, pairs may [meet again](Search::repeats).
    pub allows_repeats: bool,
}

impl Problem {
    /// With no aim.
    pub fn new(restrictions: Builder) -> Self {
        Self {
            restrictions,
            extreme: None,
            objective: Vec::new(),
            is_weighted: false,
            factors: None,
            allows_repeats: false,
        }
    }

    /// Refuses an aim that would choose the sizes too, unless the `outline` says that they are meant to
    /// be free. It would make one block of nearly all, or leave each element alone.
    ///
    /// # Errors
    /// [`Error::Invalid`], which says what would come of it.
    pub fn check_sizes(&self, outline: &Outline) -> Result<()> {
        use Part::*;
        let sizes = &self.restrictions.given.sizes;
        if outline.has(&[Delta, MinSize, Sizes, Shape, Spread, Sum, List, Values])
            || !sizes.group_sizes.is_empty()
            || (sizes.bounds.fewest, sizes.bounds.most) == (1, 1)
        {
            return Ok(());
        }
        let is_free = !outline.has(&[Blocks, Groups]);
        let outcomes = [
            (&[Wishes, Level][..], true, "nearly all in one block"),
            (&[Similar], is_free, "each element alone"),
            (&[Balance], is_free, "all in one block"),
        ];
        let mut outcomes = outcomes.into_iter().filter(|&(_, is_likely, _)| is_likely);
        match outcomes.find_map(|(aims, _, outcome)| Some((outline.asked(aims).next()?, outcome))) {
            Some((aim, outcome)) => Err(Error::invalid(format!("{aim} would put {outcome}"))),
            None => Ok(()),
        }
    }

    /// Checks all that can be checked at once, for a set of any size.
    ///
    /// # Errors
    /// As for [`Builder::build`], but for the limits that a search does not have.
    pub fn validate(&self) -> Result<()> {
        let family = match self.extreme {
            Some(_) => self.of_any_size()?,
            None => self.to_search().build_for_draws()?,
        };
        self.factors.as_ref().map_or(Ok(()), |factors| family.check_factors(factors))
    }

    /// With the fewest or the most blocks if that is asked, and not yet narrowed by the aim.
    ///
    /// # Errors
    /// As for [`Builder::fewest_blocks`] and [`Builder::build`].
    pub fn family(&self) -> Result<Family> {
        let restrictions = self.restrictions.clone();
        self.extreme.into_iter().try_fold(restrictions, Builder::with_extreme)?.build()
    }

    /// As [`family`](Self::family), for a caller who will only draw from it. If nothing but sizes and the number
    /// of blocks is asked, the sizes may then have gaps in a set of any size.
    ///
    /// # Errors
    /// As for `family`.
    pub fn for_draws(&self) -> Result<Family> {
        match self.extreme {
            None if self.objective.is_empty() => {
                self.restrictions.clone().build_for_draws()?.with_whole_tables()
            }
            _ => self.family(),
        }
    }

    /// Draws from its [narrowed](Self::narrowed) family: by weight if it has weights or factors, and otherwise
    /// uniformly.
    ///
    /// # Errors
    /// As for [`Family::sampler`], [`Family::sampler_by_weight`] and [`Family::weighted`].
    pub fn sampler(&self, family: &Family, seed: u64) -> Result<Sampler> {
        match (&self.factors, self.weights(family)?) {
            (Some(factors), _) => family.sampler_by_weight(factors, seed),
            (None, Some(weights)) => weights.sampler(seed),
            (None, None) => family.sampler(seed),
        }
    }

    /// The aims of its objective, in order.
    pub fn aims(&self) -> impl Iterator<Item = &Aim> {
        self.objective.iter().filter_map(Criterion::aim)
    }

    /// Its [family](Self::family), narrowed to the best unless it is weighted.
    ///
    /// # Errors
    /// As for [`Family::best_in_order`].
    pub fn narrowed(&self, family: &Family) -> Result<Family> {
        match self.aims().next().filter(|_| !self.is_weighted) {
            Some(_) => family.best_in_order(&self.objective),
            None => Ok(family.clone()),
        }
    }

    /// The weights of its [family](Self::family), or `None` unless it is weighted.
    ///
    /// # Errors
    /// As for [`Family::weighted`].
    pub fn weights(&self, family: &Family) -> Result<Option<Weighted>> {
        let aim = self.aims().next().filter(|_| self.is_weighted);
        aim.map(|aim| family.weighted(aim, aim.places())).transpose()
    }

    /// The family whose [candidates](Family::candidates) need a value. Values may rule blocks out, and so
    /// change the fewest or the most that will do. So it has every number of blocks in that case.
    ///
    /// # Errors
    /// As for [`Builder::build`].
    pub fn for_candidates(&self) -> Result<Family> {
        self.of_any_size()?.with_whole_tables()
    }

    /// A search with its number of blocks, its repeats and its objective.
    pub fn search(&self) -> Search {
        Search::new(self.to_search(), self.extreme, self.objective.clone())
    }

    /// What [`Family::check`] gives for each partition, whose place is the `round` of its breaches. The set
    /// may have any size, and equal sizes and spreads need no fixed number of blocks.
    ///
    /// # Errors
    /// As for that.
    pub fn check(&self, partitions: &[Partition]) -> Result<Vec<Breach>> {
        self.restrictions.for_checks()?.check_each(partitions)
    }

    /// As [`Family::check_rounds`], where elements may be absent from a round. Each round comes with its
    /// absentees, ascending, and is a partition of the others. Those are held to the restrictions as if they
    /// were the whole set.
    ///
    /// # Errors
    /// As for that, and [`Error::Invalid`] for a shape that does not fit those who are there.
    pub fn check_attended(&self, rounds: &[(Partition, Vec<usize>)]) -> Result<Vec<Breach>> {
        self.restrictions.check_attended(rounds)
    }

    /// As [`Family::clash`], for a set of any size, and for every number of blocks if the fewest or the most
    /// are asked for. A caller who knows that it `is_empty` spares the proof of that.
    ///
    /// # Errors
    /// As for that, and for [`family`](Self::family).
    pub fn clash(&self, is_empty: bool) -> Result<Option<Clash>> {
        let family = self.of_any_size()?;
        if self.extreme.is_none() || !self.restrictions.needs_block_count() {
            return if is_empty { Ok(Some(family.clash_of_empty())) } else { family.clash() };
        }
        // The family lacks what needs a fixed number of blocks, and so may have a partition.
        match family.clash()? {
            None if is_empty || self.family()?.clash()?.is_some() => {
                Ok(Some(Clash::of_all(&self.restrictions.given)))
            }
            clash => Ok(clash),
        }
    }

    /// What a restriction is called: the name on its [tag](Builder::tag), or else one such as "the 2nd
    /// apart rule". That of an earlier block says who was in it.
    pub fn name_of(&self, restriction: Restriction) -> Reason {
        self.restrictions.given.name_of(restriction)
    }

    fn of_any_size(&self) -> Result<Family> {
        match self.extreme {
            Some(_) => self.to_search().for_any_count(),
            None => self.to_search().build_for_search(),
        }
    }

    fn to_search(&self) -> Builder {
        let restrictions = self.restrictions.clone();
        if self.allows_repeats { restrictions.allow_repeats() } else { restrictions }
    }
}
