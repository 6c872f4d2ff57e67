//! Exactly uniform random partitions.
//!
//! A draw seats the ruled groups, decides how many free elements each block gains, and
//! deals the free elements out at random. Every choice is weighted by its exact number
//! of completions.

mod gains;
mod random;

use std::fmt;

use num_bigint::BigUint;

use crate::count::{Completions, FreeElements};
use crate::error::{Error, Result};
use crate::family::{Family, Role};
use crate::partition::Partition;
use crate::search::Seating;
use gains::Weights;
use random::Random;

impl Family {
    /// Prepares to draw the random partitions that `seed` determines.
    ///
    /// # Errors
    /// [`Error::EmptyFamily`], or [`Error::Limit`] if the tables would take too much
    /// work or memory.
    pub fn sampler(&self, seed: u64) -> Result<Sampler> {
        let empty = || Err(Error::EmptyFamily(self.emptiness()));
        if self.conflict.is_some() {
            return empty();
        }
        let mut seating = Seating::new(self);
        // A shape alone is dealt without weights, however large it is.
        let weighted = self.shape.is_none() || !self.rules.is_empty();
        let mut completions = weighted.then(|| Completions::new(self)).transpose()?;
        if let Some(completions) = &mut completions
            && completions.of(&mut seating)? == BigUint::ZERO
        {
            return empty();
        }
        Ok(Sampler {
            family: self.clone(),
            seed,
            seating,
            completions,
            weights: Weights::default(),
        })
    }
}

/// A numbered sequence of independent, exactly uniform draws from a family.
///
/// A draw depends on the family, the seed and its number only. It is the same on every
/// platform and in every release.
///
/// ```
/// let mut sampler = dpart::Family::builder(6).shape([3, 3]).build()?.sampler(7)?;
/// let teams = sampler.draw(0)?;
/// assert!(teams.blocks().iter().all(|team| team.len() == 3));
/// assert_eq!(sampler.draw(0)?, teams);
/// # Ok::<(), dpart::Error>(())
/// ```
pub struct Sampler {
    family: Family,
    seed: u64,
    /// Empty between draws.
    seating: Seating,
    completions: Option<Completions>,
    weights: Weights,
}

impl Sampler {
    /// The draw with this number.
    ///
    /// # Errors
    /// None at present: [`Family::sampler`] has done all the work that has a limit.
    pub fn draw(&mut self, number: u64) -> Result<Partition> {
        let mut random = Random::new(self.seed, number);
        let Self { family, seating, completions, weights, .. } = self;
        let gains = match completions {
            None => family.shape.as_deref().unwrap_or_default().to_vec(),
            Some(completions) => {
                let total = seat_groups(&mut random, completions, seating)?;
                match &mut completions.free_elements {
                    FreeElements::Shape(shape) => {
                        gains::into_shape(&mut random, shape, &seating.sizes)
                    }
                    FreeElements::Bounds(blocks) => {
                        gains::within_bounds(&mut random, blocks, weights, &seating.sizes, total)
                    }
                }
            }
        };

        let mut places = Vec::with_capacity(seating.sizes.remaining());
        (0..).zip(gains).for_each(|(block, gain)| places.extend(std::iter::repeat_n(block, gain)));
        random.shuffle(&mut places);
        let block_of = |element| match family.rules.role(element) {
            Role::Free => places.pop(),
            Role::Leader(group) | Role::Follower(group) => {
                seating.seat_of(group).map(|block| block as u32)
            }
        };
        let mut blocks = Vec::with_capacity(family.elements());
        blocks.extend((0..family.elements()).filter_map(block_of));
        (0..family.rules.groups.len()).rev().for_each(|group| seating.unseat(group));
        Ok(Partition::renumbered(blocks))
    }
}

/// Seats every group, and returns the number of completions of that seating.
fn seat_groups(
    random: &mut Random,
    completions: &mut Completions,
    seating: &mut Seating,
) -> Result<BigUint> {
    let mut total = completions.of(seating)?;
    for group in 0..seating.rules.groups.len() {
        let mut options = Vec::new();
        while let Some(block) =
            seating.candidate(group, options.last().map_or(0, |(block, _)| block + 1))
        {
            options.push((block, completions.with_seat(seating, group, block)?));
        }
        let (block, weight) = random.pick(&total, options);
        seating.seat(group, block);
        total = weight;
    }
    Ok(total)
}

impl fmt::Debug for Sampler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sampler")
            .field("family", &self.family)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
