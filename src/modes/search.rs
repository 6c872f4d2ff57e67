//! How a caller asks for a search.

use std::fmt;
use std::sync::Arc;

use crate::problem::{Aim, Builder, Criterion, Family, Relabelling};
use crate::solve::exact::{ExactSearch, Extreme, find_extreme};
use crate::solve::find::{Found, Options, find};
use crate::solve::plans::SEARCH_PART;
use crate::support::error::{Error, Result};
use crate::support::limits::ELEMENTS_A_BUDGET;
use crate::support::run::{Verdict, Work};

impl Family {
    /// Finds so many partitions in which no two elements share a block twice, unless a
    /// [`together`](crate::Builder::together) rule joins them.
    ///
    /// This is a random search. It reaches far past [`sampler`](Self::sampler), but it is **not
    /// uniform**, and it may fail where there is something to find. Elements that are alike have the same
    /// chances, and so have groups. A seed gives one result on
    /// every platform, though a later release may give another.
    ///
    /// ```
    /// // Kirkman's fifteen schoolgirls walk in threes for a week.
    /// let week = dpart::Family::builder(15).shape([3; 5]).build()?.find(7, 1)?;
    /// assert_eq!(week.partitions.len(), 7);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Impossible`] if that is proved. [`Error::Limit`] past 1,000 rounds, or 2,000 elements
    /// for several rounds or noncrossing blocks, or when the budget of about half a minute
    /// runs out. [`Error::Invalid`] for several
    /// rounds of a multiset.
    pub fn find(&self, rounds: usize, seed: u64) -> Result<Found> {
        let lot = Some(Arc::new(Relabelling::by_lot(&self.given, seed)));
        find(&self.for_search(), &Options { rounds, seed, lot, ..Options::default() }, None, true)
    }

    /// A very large set has a budget in proportion to its size.
    fn for_search(&self) -> Self {
        let (mut family, n) = (self.clone(), self.elements());
        if n > ELEMENTS_A_BUDGET {
            let steps = &mut family.settings.budget.steps;
            *steps = *steps / ELEMENTS_A_BUDGET as u64 * n as u64;
        }
        family
    }
}

/// A random search for a good partition. Start one with [`Builder::search`].
///
/// It takes up to a million elements, far too many for [`Family::best`], and says whether its result is proved
/// best. As with [`Family::find`], a seed gives one result, for any number of threads.
///
/// ```
/// let heights: Vec<f64> = (0..60).map(|pupil| f64::from(150 + pupil * pupil % 37)).collect();
/// let teams = dpart::Family::builder(60).shape([10; 6]).quick();
/// let found = teams.search().aim(&dpart::Aim::level([heights])?).seed(1).run()?;
/// assert_eq!(found.partitions[0].blocks().len(), 6);
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Search {
    restrictions: Builder,
    extreme: Option<Extreme>,
    options: Options,
}

impl Builder {
    /// Goes on to a search among the partitions that meet these restrictions.
    pub fn search(self) -> Search {
        Search::new(self, None, Vec::new())
    }
}

impl Search {
    pub(super) fn new(
        restrictions: Builder,
        extreme: Option<Extreme>,
        objective: Vec<Criterion>,
    ) -> Self {
        Self {
            restrictions,
            extreme,
            options: Options { rounds: 1, objective, ..Options::default() },
        }
    }

    /// The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Finds so many partitions in which nobody meets twice, as [`Family::find`] does.
    pub fn rounds(mut self, rounds: usize) -> Self {
        self.options.rounds = rounds;
        self
    }

    /// Lets pairs meet again, as seldom as possible. It minimises the sum of m(m − 1)/2 over all
    /// pairs, where m counts their meetings in the rounds and in the blocks that were given to
    /// [`Builder::avoid`].
    ///
    /// ```
    /// let golf = dpart::Family::builder(8).shape([4, 4]).search().rounds(4).repeats().run()?;
    /// assert!(golf.is_best && golf.meetings.iter().sum::<usize>() == 28);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn repeats(self) -> Self {
        Self { restrictions: self.restrictions.allow_repeats(), ..self }
    }

    /// Finds as good a partition by this aim as it can. It stops once it has a proof, or no longer
    /// gets further.
    pub fn aim(self, aim: &Aim) -> Self {
        self.objective([aim.clone().into()])
    }

    /// As [`aim`](Self::aim), for several in order. Each holds its best score while the search works on the
    /// next.
    ///
    /// ```
    /// use dpart::{Aim, Family};
    ///
    /// let friends = Aim::wishes([vec![1], vec![], vec![], vec![], vec![], vec![]])?;
    /// let level = Aim::level([[1.0, 2.0, 3.0, 4.0, 5.0, 9.0]])?;
    /// let halves = Family::builder(6).shape([3, 3]).search();
    /// let found = halves.objective([friends.into(), level.into()]).run()?;
    /// assert_eq!(found.partitions[0].to_string(), "{1,2,6} {3,4,5}");
    /// assert!(found.standings.iter().all(|standing| standing.is_proved));
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn objective(mut self, criteria: impl IntoIterator<Item = Criterion>) -> Self {
        self.options.objective = criteria.into_iter().collect();
        self
    }

    /// First makes the blocks as few as it can. Their number then counts as fixed.
    pub fn fewest_blocks(self) -> Self {
        Self { extreme: Some(Extreme::Fewest), ..self }
    }

    /// First makes the blocks as many as it can.
    pub fn most_blocks(self) -> Self {
        Self { extreme: Some(Extreme::Most), ..self }
    }

    /// Has the search call `callback` with each valid result that is better than those before it.
    ///
    /// ```
    /// let (sender, results) = std::sync::mpsc::channel();
    /// let golf = dpart::Family::builder(8).shape([4, 4]).search().rounds(4).repeats();
    /// golf.on_better(move |found| _ = sender.send(found.clone())).run()?;
    /// assert_eq!(results.try_recv().unwrap().partitions.len(), 4);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn on_better(mut self, callback: impl Fn(&Found) + Send + Sync + 'static) -> Self {
        self.options.on_better = Some(Arc::new(callback));
        self
    }

    /// Builds the family, and searches it.
    ///
    /// # Errors
    /// The errors of [`Builder::build`] and [`Family::find`]. [`Error::Invalid`] for an aim with
    /// several rounds or a multiset, or one that does not fit the set.
    pub fn run(&self) -> Result<Found> {
        let aims = self.options.objective.iter().filter_map(Criterion::aim);
        let restrictions = aims.fold(self.restrictions.clone(), Builder::for_aim);
        let open = match self.extreme {
            Some(_) => restrictions.for_any_count()?,
            None => restrictions.clone().build_for_search()?,
        };
        let lot = Arc::new(Relabelling::by_lot(&open.given, self.options.seed));
        let objective = open.whole_objective(&self.options.objective)?;
        let options = Options { objective, lot: Some(Arc::clone(&lot)), ..self.options.clone() };
        let Some(extreme) = self.extreme else {
            return find(&open.for_search(), &options, None, true);
        };
        let ask = |family: &Family, work: &mut Work| {
            let mut search = ExactSearch::new(family);
            if family.elements() == 0 || !family.kind.is_constrained() {
                return Ok(search.exists(work)?.map(|()| None));
            }
            Ok(search.find(&family.ranges, work)?.map(|witness| {
                options.report(&witness, Vec::new, false);
                Some(witness)
            }))
        };
        let reached = match find_extreme(&restrictions.relabelled(&lot), extreme, SEARCH_PART, ask)?
        {
            Ok(Verdict::Found(reached)) => reached,
            Ok(Verdict::Impossible) => {
                return Err(Error::Impossible(open.emptiness()));
            }
            Err(_) => {
                return Err(Error::over_budget(
                    "the search ran out of its budget before it found any partition; that does \
                     not show there to be none",
                ));
            }
        };
        let family =
            restrictions.blocks(reached.blocks..=reached.blocks).build_for_search()?.for_search();
        find(&family, &options, reached.witness, reached.is_proved)
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search").field("restrictions", &self.restrictions).finish_non_exhaustive()
    }
}
