//! A family in which each partition has a weight, and so a probability.

use std::fmt;

use super::Sampler;
use super::count::EachShape;
use crate::enumerate::Bounds;
use crate::problem::{Aim, Family, Part};
use crate::solve::exact::{Extent, Weighing, Weights};
use crate::support::error::{Error, Result};
use crate::support::integers::factorial;
use crate::support::limits;
use crate::support::run::Verdict;
use crate::support::weight::{Exponential, Weight};

impl Family {
    /// Gives each partition the weight e to the power of its score, and leaves none out. The aim's
    /// scores are decimals with so many `places`, so that 25 with one place means 2.5.
    ///
    /// ```
    /// let values = dpart::BlockValues::by_bits([0; 32])?;
    /// let weighted = dpart::Family::builder(5).build()?.weighted(&dpart::Aim::values(&values), 0)?;
    /// assert!((weighted.log_weight()? - 52f64.ln()).abs() < 1e-9);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Invalid`] unless the aim is of [values](Aim::values) or [scores](Aim::scores), and as
    /// for [`best`](Self::best). [`Error::Limit`] if a block could score more than 10⁹ either way.
    pub fn weighted(&self, aim: &Aim, places: u32) -> Result<Weighted> {
        self.check_parts(&[aim.part(), (Part::Weighted, "a weight for each partition", true)])?;
        let family = self.with_exact_aim(aim)?;
        let exponential = Exponential::new(places, aim.denominator.get());
        if aim.terms.largest_whole() as f64 * exponential.unit > limits::LOG_WEIGHT {
            let limit = limits::LOG_WEIGHT;
            return Err(Error::limit(format!(
                "to give weights, the score of a block has a limit of {limit:e} either way"
            )));
        }
        Ok(Weighted { family, exponential })
    }
}

/// A probability for each partition of a family, in proportion to its weight. Make one with
/// [`Family::weighted`].
///
/// Weights and probabilities come as natural logarithms, as they may be far beyond a float. They are
/// right to one part in 10⁹. Each method gives [`Error::Limit`] if it would take too much work or
/// memory. A family without partitions has no rows.
#[derive(Clone)]
pub struct Weighted {
    family: Family,
    exponential: Exponential,
}

impl Weighted {
    /// The logarithm of the total weight. It is −∞ if there is no partition.
    pub fn log_weight(&self) -> Result<f64> {
        let family = &self.family;
        let orders = family
            .unnamed()
            .map_or(Weight::ONE, |_| Weight::of_count(&factorial(family.sizes.bounds.most)));
        Ok((self.total(&self.unnamed())? * orders).ln_over(Weight::ONE))
    }

    /// The logarithm of the probability of each number of blocks that occurs, ascending.
    ///
    /// # Errors
    /// Also [`Error::Invalid`] for named groups.
    pub fn by_blocks(&self) -> Result<Vec<(usize, f64)>> {
        self.family.check_unnamed()?;
        let Bounds { fewest, most, .. } = self.family.sizes.bounds;
        let counts = Vec::from_iter(fewest..=most);
        let weights = match counts[..] {
            [] | [_] => vec![self.total(&self.family)?],
            _ => self
                .weigh(&self.family, Some(&counts), Extent::Totals)?
                .map_or(Vec::new(), |all| all.totals),
        };
        let total = weights.iter().fold(Weight::ZERO, |total, &weight| total + weight);
        let rows = counts.into_iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
        Ok(rows.map(|(blocks, weight)| (blocks, weight.ln_over(total).min(0.0))).collect())
    }

    /// The logarithm of the probability of each shape that occurs, in the order of
    /// [`Family::count_by_shape`]. Each shape is weighed by itself, when its turn comes.
    ///
    /// # Errors
    /// Also [`Error::Invalid`] for named groups.
    pub fn by_shape(
        &self,
    ) -> Result<impl Iterator<Item = Result<(Vec<usize>, f64)>> + Send + use<>> {
        self.family.check_unnamed()?;
        let (weighted, total) = (self.clone(), self.total(&self.family)?);
        let share = move |family: &Family| {
            let weight = weighted.total(family)?;
            Ok((!weight.is_zero()).then(|| weight.ln_over(total).min(0.0)))
        };
        let mut shapes = (!total.is_zero()).then(|| EachShape::new(&self.family));
        Ok(std::iter::from_fn(move || shapes.as_mut()?.next_row(&share).transpose()))
    }

    /// For every two elements, the logarithm of the probability that they share a block, in the
    /// order of [`Family::count_by_pairs`]. It is −∞ if they never do.
    ///
    /// ```
    /// let aim = dpart::Aim::scores(2, [(0, 1, 0)])?;
    /// let weighted = dpart::Family::builder(2).build()?.weighted(&aim, 0)?;
    /// let (pair, log) = weighted.by_pairs()?.next().unwrap();
    /// assert!(pair == [0, 1] && (log.exp() - 0.5).abs() < 1e-9);
    /// # Ok::<(), dpart::Error>(())
    /// ```
    pub fn by_pairs(&self) -> Result<impl Iterator<Item = ([usize; 2], f64)> + Send + use<>> {
        let family = self.unnamed();
        let of_pairs = |mut weights: Weights| {
            let (total, pairs) = (weights.totals[0], weights.pairs(&family));
            let pairs = pairs.map_err(|_| too_hard(&family))?;
            Ok::<_, Error>(pairs.map(|weight| weight.ln_over(total).min(0.0)).into_rows())
        };
        let rows = self.weigh(&family, None, Extent::Pairs)?.map(of_pairs).transpose()?;
        Ok(rows.into_iter().flatten())
    }

    /// Prepares to draw the partitions that `seed` determines, each with its probability.
    ///
    /// # Errors
    /// Also [`Error::EmptyFamily`].
    pub fn sampler(&self, seed: u64) -> Result<Sampler> {
        match self.weigh(&self.unnamed(), None, Extent::Totals)? {
            Some(weights) => Ok(Sampler::of_weights(&self.family, seed, weights)),
            // Its one partition needs no weights.
            None if self.family.elements() == 0 => self.family.sampler(seed),
            None => Err(Error::EmptyFamily(self.family.emptiness())),
        }
    }

    /// Groups that are alike have no say in a weight.
    fn unnamed(&self) -> Family {
        self.family.unnamed().unwrap_or_else(|| self.family.clone())
    }

    fn total(&self, family: &Family) -> Result<Weight> {
        if family.elements() == 0 {
            return Ok(Weight::of_count(&family.count()?));
        }
        Ok(self.weigh(family, None, Extent::Totals)?.map_or(Weight::ZERO, |all| all.totals[0]))
    }

    /// `None` if there is no partition with a block.
    fn weigh(
        &self,
        family: &Family,
        counts: Option<&[usize]>,
        extent: Extent,
    ) -> Result<Option<Weights>> {
        if family.conflict.is_some() || family.elements() == 0 {
            return Ok(None);
        }
        match (Weighing { family, exponential: self.exponential, counts, extent }).run() {
            Ok(Verdict::Found(weights)) => Ok(Some(weights)),
            Ok(Verdict::Impossible) => Ok(None),
            Err(_) => Err(too_hard(family)),
        }
    }
}

fn too_hard(family: &Family) -> Error {
    let budget = family.settings.budget;
    Error::over_budget(format!("these weights cannot be added up within the limit of {budget}"))
}

impl fmt::Debug for Weighted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Weighted").field("family", &self.family).finish_non_exhaustive()
    }
}
