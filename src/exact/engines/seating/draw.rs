//! Draws for families of sizes and rules.
//!
//! A draw seats the ruled clusters, decides how many free elements each block gains, and
//! deals the free elements out at random. Every choice is weighted by its exact number
//! of completions.

use std::borrow::Cow;

use num_bigint::BigUint;

use super::completions::{Completions, FreeElements};
use super::gains::{self, Weights};
use crate::family::{Family, Partition, Role};
use crate::schedule::{Outcome, Verdict, Work};
use crate::state::Seating;
use crate::support::error::Result;
use crate::support::random::Random;

#[derive(Clone)]
pub struct Seated {
    family: Family,
    /// Empty between draws.
    seating: Seating,
    /// Fixed sizes alone are dealt without weights, however large they are.
    completions: Option<Completions>,
    /// The number of partitions, if there are weights.
    total: Option<BigUint>,
    weights: Weights,
    /// Working space: the free elements that each block gains, and then the block of each.
    pub gains: Vec<usize>,
    places: Vec<u32>,
}

impl Seated {
    /// Makes the tables of the formulas. It can draw only once it has been [counted](Self::count).
    pub fn new(family: &Family) -> Result<Self> {
        let only_sizes = if family.kind.is_constrained() { None } else { family.only_sizes() };
        let completions = only_sizes.is_none().then(|| Completions::new(family)).transpose()?;
        let (total, weights, places) = Default::default();
        Ok(Self {
            family: family.clone(),
            seating: Seating::new(family),
            completions,
            total,
            weights,
            gains: only_sizes.unwrap_or_default(),
            places,
        })
    }

    pub fn count(&mut self, work: &mut Work) -> Outcome<()> {
        if let Some(completions) = &mut self.completions {
            self.total = Some(completions.count(&mut self.seating, work)?);
        }
        Ok(if self.total == Some(BigUint::ZERO) { Verdict::Impossible } else { Verdict::Found(()) })
    }

    pub fn draw(&mut self, random: &mut Random) -> Partition {
        self.draw_gains(random);
        self.deal(random)
    }

    /// Seats the clusters, and decides how many free elements each block gains.
    pub fn draw_gains(&mut self, random: &mut Random) {
        let Self { family, seating, completions, weights, gains, .. } = self;
        let (Some(completions), Some(total)) = (completions, &self.total) else {
            return;
        };
        gains.clear();
        let mut total = Cow::Borrowed(total);
        for cluster in 0..family.constraints.rules.clusters.len() {
            total = Cow::Owned(seat_cluster(cluster, &total, random, completions, seating));
        }
        match &mut completions.free_elements {
            FreeElements::Shape(shape) => *gains = gains::into_shape(random, shape, &seating.sizes),
            FreeElements::Bounds(blocks) => {
                gains::within_bounds(random, blocks, weights, &seating.sizes, total, gains)
            }
        }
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
        if !family.kind.is_constrained() {
            blocks.extend(places.iter().rev());
        } else {
            let block_of = |element| match family.constraints.rules.role(element) {
                Role::Free => places.pop(),
                Role::Leader(cluster) | Role::Follower(cluster) => {
                    seating.seat_of(cluster).map(|block| block as u32)
                }
            };
            blocks.extend((0..family.elements()).filter_map(block_of));
            for cluster in (0..family.constraints.rules.clusters.len()).rev() {
                seating.unseat(cluster);
            }
        }
        family.partition(blocks, gains.len())
    }
}

/// Seats a cluster, given the number of completions before. Returns the number after.
fn seat_cluster(
    cluster: usize,
    total: &BigUint,
    random: &mut Random,
    completions: &mut Completions,
    seating: &mut Seating,
) -> BigUint {
    let mut ticket = random.below_any(total);
    let mut from = 0;
    loop {
        let block = seating.candidate(cluster, from).expect("the weights sum to the total");
        let weight =
            completions.with_seat(seating, cluster, block).expect("the total has counted it");
        if ticket < weight {
            seating.seat(cluster, block);
            return weight;
        }
        ticket -= weight;
        from = block + 1;
    }
}
