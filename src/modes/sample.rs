//! Exactly uniform random partitions, by whichever method reaches them.

use std::fmt;

use crate::enumerate::{Classes, Partition};
use crate::problem::Family;
use crate::solve::exact::{Weights, too_hard};
use crate::solve::sample::{Chooser, DrawSource};
use crate::support::error::{Error, Result};
use crate::support::random::Random;
use crate::support::run::Verdict;

impl Family {
    /// Prepares to draw the random partitions that `seed` determines.
    ///
    /// # Errors
    /// [`Error::EmptyFamily`], or [`Error::Limit`] if the tables would take too much work or
    /// memory and partitions are too rare to come upon by chance.
    pub fn sampler(&self, seed: u64) -> Result<Sampler> {
        if self.conflict.is_some() {
            return Err(Error::EmptyFamily(self.emptiness()));
        }
        let family = self.unnamed().unwrap_or_else(|| self.clone());
        match Chooser::new(&family)?.choose(&mut family.work(f64::INFINITY)) {
            Ok(Verdict::Found(source)) => Ok(Sampler::new(self, seed, source)),
            Ok(Verdict::Impossible) => Err(Error::EmptyFamily(self.emptiness())),
            Err(_) => Err(too_hard(&family, "sample")),
        }
    }
}

/// A numbered sequence of independent, exactly uniform draws from a family. Those from
/// [`Weighted::sampler`](crate::Weighted::sampler) are in proportion to their weights.
///
/// A draw depends on the family, the seed and its number only, and is the same on every platform.
/// A clone gives the same draws, in another thread if need be. Draws also stay the same in every
/// release, if the family has up to 2,000 elements, and only a range of sizes, a number of blocks, a
/// shape, and rules that are not dense.
///
/// ```
/// let mut sampler = dpart::Family::builder(6).shape([3, 3]).build()?.sampler(7)?;
/// let teams = sampler.draw(0)?;
/// assert!(teams.blocks().iter().all(|team| team.len() == 3));
/// assert_eq!(sampler.draw(0)?, teams);
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone)]
pub struct Sampler {
    family: Family,
    classes: Classes,
    seed: u64,
    source: DrawSource,
}

impl Sampler {
    pub(crate) fn new(family: &Family, seed: u64, source: DrawSource) -> Self {
        Self { family: family.clone(), classes: family.classes(), seed, source }
    }

    pub(crate) fn of_weights(family: &Family, seed: u64, weights: Weights) -> Self {
        Self::new(family, seed, DrawSource::Weighted(Box::new(weights)))
    }

    /// The draw with this number.
    ///
    /// # Errors
    /// None at present: [`Family::sampler`] has done all the work that has a limit.
    pub fn draw(&mut self, number: u64) -> Result<Partition> {
        let mut random = Random::new(self.seed, number);
        let mut partition = self.source.draw(&mut random);
        if let Some(groups) = &self.family.sizes.groups {
            shuffle_alike(&self.classes, &mut partition.labels, &mut random);
            partition.groups = Some(groups.len());
        }
        Ok(partition)
    }
}

/// The methods need not be fair about which of several alike groups a block goes to.
fn shuffle_alike(classes: &Classes, labels: &mut [u32], random: &mut Random) {
    let mut alike = classes.groups();
    for groups in &mut alike {
        random.shuffle(groups);
    }
    let new_labels: Vec<usize> =
        classes.of_groups.iter().filter_map(|&class| alike[class].pop()).collect();
    for label in labels {
        *label = new_labels[*label as usize] as u32;
    }
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler")
            .field("family", &self.family)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
