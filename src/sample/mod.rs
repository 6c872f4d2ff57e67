//! Exactly uniform random partitions.
//!
//! A draw seats the ruled groups, decides how many free elements each block gains, and
//! deals the free elements out at random. Every choice is weighted by its exact number
//! of completions.

mod gains;
mod random;

use std::borrow::Cow;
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
        let total =
            completions.as_mut().map(|completions| completions.of(&mut seating)).transpose()?;
        if total == Some(BigUint::ZERO) {
            return empty();
        }
        Ok(Sampler {
            family: self.clone(),
            seed,
            seating,
            completions,
            total: total.unwrap_or_default(),
            weights: Weights::default(),
            gains: Vec::new(),
            places: Vec::new(),
        })
    }
}

/// A numbered sequence of independent, exactly uniform draws from a family.
///
/// A draw depends on the family, the seed and its number only. It is the same on every
/// platform and in every release. A clone gives the same draws, in another thread if need be.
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
    seed: u64,
    /// Empty between draws.
    seating: Seating,
    completions: Option<Completions>,
    /// The number of partitions, if there are weights.
    total: BigUint,
    weights: Weights,
    /// Working space: the free elements that each block gains, and then the block of each.
    gains: Vec<usize>,
    places: Vec<u32>,
}

impl Sampler {
    /// The draw with this number.
    ///
    /// # Errors
    /// None at present: [`Family::sampler`] has done all the work that has a limit.
    pub fn draw(&mut self, number: u64) -> Result<Partition> {
        let mut random = Random::new(self.seed, number);
        self.draw_gains(&mut random)?;
        Ok(self.deal(&mut random))
    }

    /// Seats the groups, and decides how many free elements each block gains.
    fn draw_gains(&mut self, random: &mut Random) -> Result<()> {
        let Self { family, seating, completions, weights, gains, .. } = self;
        gains.clear();
        let Some(completions) = completions else {
            gains.extend(family.shape.as_deref().unwrap_or_default());
            return Ok(());
        };
        let mut total = Cow::Borrowed(&self.total);
        for group in 0..family.rules.groups.len() {
            total = Cow::Owned(seat_group(group, &total, random, completions, seating)?);
        }
        match &mut completions.free_elements {
            FreeElements::Shape(shape) => *gains = gains::into_shape(random, shape, &seating.sizes),
            FreeElements::Bounds(blocks) => {
                gains::within_bounds(random, blocks, weights, &seating.sizes, total, gains)
            }
        }
        Ok(())
    }

    /// Shuffles the free elements into the places that the blocks have gained.
    fn deal(&mut self, random: &mut Random) -> Partition {
        let Self { family, seating, gains, places, .. } = self;
        places.clear();
        for (block, &gain) in (0..).zip(gains.iter()) {
            places.resize(places.len() + gain, block);
        }
        random.shuffle(places);
        let mut blocks = Vec::with_capacity(family.elements());
        if family.rules.is_empty() {
            blocks.extend(places.iter().rev());
        } else {
            let block_of = |element| match family.rules.role(element) {
                Role::Free => places.pop(),
                Role::Leader(group) | Role::Follower(group) => {
                    seating.seat_of(group).map(|block| block as u32)
                }
            };
            blocks.extend((0..family.elements()).filter_map(block_of));
            for group in (0..family.rules.groups.len()).rev() {
                seating.unseat(group);
            }
        }
        Partition::renumbered(blocks, gains.len())
    }
}

/// Seats a group, given the number of completions before. Returns the number after.
fn seat_group(
    group: usize,
    total: &BigUint,
    random: &mut Random,
    completions: &mut Completions,
    seating: &mut Seating,
) -> Result<BigUint> {
    let mut ticket = random.below_any(total);
    let mut from = 0;
    loop {
        let block = seating.candidate(group, from).expect("the weights sum to the total");
        let weight = completions.with_seat(seating, group, block)?;
        if ticket < weight {
            seating.seat(group, block);
            return Ok(weight);
        }
        ticket -= weight;
        from = block + 1;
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
