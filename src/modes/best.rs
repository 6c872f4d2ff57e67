//! The best partitions by an aim: all that tie, or the first few in order. Both are exact.

use crate::enumerate::Partition;
use crate::problem::{Aim, Criterion, Family, Unit};
use crate::support::error::{Error, Result};
use crate::support::limits;

impl Family {
    /// The family of just those partitions that are best by an aim. It is listed, counted, ranked
    /// and sampled like any other.
    ///
    /// ```
    /// let aim = dpart::Aim::level([[70.0, 72.0, 75.0, 78.0, 80.0, 85.0, 90.0]])?;
    /// let fairest = dpart::Family::builder(7).shape([4, 3]).build()?.best(&aim)?;
    /// assert_eq!(fairest.count()?, 3u32.into());
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Limit`] if no proof fits the budget, which any 22 elements do if their sizes are
    /// free; then try a [`Search`](crate::Search). [`Error::Invalid`] with a multiset, if the aim does not
    /// fit the set, and with a balance or another aim, which need [`best_in_order`](Self::best_in_order).
    pub fn best(&self, aim: &Aim) -> Result<Self> {
        self.down_to_place(aim, 1)
    }

    /// As [`best`](Self::best), by several criteria. Each only breaks the ties of those before it.
    ///
    /// ```
    /// use dpart::{Aim, Criterion, Family};
    ///
    /// let halves = Family::builder(4).shape([2, 2]).weights([1, 2, 3, 5]).balance().build()?;
    /// let pairs = Aim::scores(4, [(0, 1, 1), (0, 2, 1)])?;
    /// let best = halves.best_in_order(&[pairs.into(), Criterion::Balance])?;
    /// assert_eq!(Vec::from_iter(best.iter().map(|one| one.to_string())), ["{1,3} {2,4}"]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for `best`. A later criterion must go through the ties of the earlier ones, and so is refused where
    /// those are too many to count.
    pub fn best_in_order(&self, objective: &[Criterion]) -> Result<Self> {
        if self.aim.is_some() {
            return Err(Error::invalid("this family has been narrowed by an aim already"));
        }
        self.narrowed_in_order(&self.whole_objective(objective)?)
    }

    /// For a family that [`best`](Self::best) has made: the partition that its proof came upon, or
    /// `None` if it has none. This takes no time, while the first in order can take a search.
    pub fn one_of_the_best(&self) -> Option<Partition> {
        match self.kind.best() {
            Some(best) => Some(best.example.clone()),
            None if self.elements() == 0 => self.iter().next(),
            None => None,
        }
    }

    /// The `k` best partitions by an aim, or all if there are fewer. The best comes first, and those
    /// that tie are in the family's order.
    ///
    /// ```
    /// let values = dpart::BlockValues::by_bits([0, 1, 1, 4, 1, 3, 3, 4])?;
    /// let top = dpart::Family::builder(3).build()?.top(&dpart::Aim::values(&values), 3)?;
    /// let lines: Vec<_> = top.iter().map(|partition| partition.to_string()).collect();
    /// assert_eq!(lines, ["{1,2} {3}", "{1,2,3}", "{1,3} {2}"]);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`best`](Self::best), and [`Error::Limit`] past 1,000,000 partitions, or 50,000,000
    /// elements times partitions.
    pub fn top(&self, aim: &Aim, k: usize) -> Result<Vec<Partition>> {
        let most = limits::TOP.min(limits::TOP_LABELS / self.elements().max(1));
        if k > most {
            let text = format!("a list of the best partitions of this set has a limit of {most}");
            return Err(Error::limit(text));
        } else if k == 0 {
            return self.with_exact_aim(aim).map(|_| Vec::new());
        }
        let all = self.down_to_place(aim, k as u64)?;
        let Some(best) = all.kind.best() else {
            return Ok(all.iter().take(k).collect());
        };
        // Those in the last place may be far too many to list, and the others are fewer than k.
        let ahead = all.with_best(best.without_last());
        let mut top = in_order(ahead.iter().take(k), aim);
        let last = all.iter().filter(|partition| !ahead.admits(partition));
        top.extend(last.take(k - top.len()));
        Ok(top)
    }
}

fn in_order(partitions: impl Iterator<Item = Partition>, aim: &Aim) -> Vec<Partition> {
    let terms = &aim.terms;
    let mut scored = Vec::from_iter(partitions.map(|one| (Unit::shortfall(terms, &one), one)));
    scored.sort_unstable();
    for ties in scored.chunk_by_mut(|(less, _), (more, _)| Unit::tie(terms, less, more)) {
        ties.sort_unstable_by(|(_, one), (_, other)| one.cmp(other));
    }
    scored.into_iter().map(|(_, partition)| partition).collect()
}
