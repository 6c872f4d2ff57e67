//! Draws for families of sizes and rules.
//!
//! A draw seats the ruled clusters, decides how many free elements each block gains, and
//! deals the free elements out at random. Every choice is weighted by its exact number
//! of completions.

use num_bigint::BigUint;

use super::completions::SeatingCounts;
use crate::enumerate::{Gains, Partition};
use crate::problem::{Family, Role};
use crate::solve::state::Seating;
use crate::support::error::Result;
use crate::support::random::Random;
use crate::support::run::{Outcome, Verdict, Work};

#[derive(Clone)]
pub struct Seated {
    family: Family,
    /// Empty between draws.
    seating: Seating,
    completions: SeatingCounts,
    /// The number of partitions, once it is counted.
    total: BigUint,
    gains: Gains,
}

impl Seated {
    /// Makes the tables of the formulas. It can draw only once it has been [counted](Self::count).
    pub fn new(family: &Family) -> Result<Self> {
        Ok(Self {
            family: family.clone(),
            seating: Seating::new(family),
            completions: SeatingCounts::new(family)?,
            total: BigUint::ZERO,
            gains: Gains::default(),
        })
    }

    pub fn count(&mut self, work: &mut Work) -> Outcome<()> {
        self.total = self.completions.count(&mut self.seating, work)?;
        Ok(if self.total == BigUint::ZERO { Verdict::Impossible } else { Verdict::Found(()) })
    }

    pub fn draw(&mut self, random: &mut Random) -> Partition {
        let Self { family, seating, completions, gains, .. } = self;
        let (rules, mut total) = (&family.tables.rules, self.total.clone());
        for cluster in 0..rules.clusters.len() {
            total = seat_cluster(cluster, &total, random, completions, seating);
        }
        gains.draw(&mut completions.free_elements, &seating.sizes, &total, random);
        let (blocks, mut places) =
            (gains.by_block.len(), gains.shuffled_places(random).into_iter());
        let block_of = |element| match rules.role(element) {
            Role::Free => places.next(),
            Role::Leader(cluster) | Role::Follower(cluster) => {
                seating.seat_of(cluster).map(|block| block as u32)
            }
        };
        let mut labels = Vec::with_capacity(family.elements());
        labels.extend((0..family.elements()).filter_map(block_of));
        (0..rules.clusters.len()).rev().for_each(|cluster| seating.unseat(cluster));
        family.partition(labels, blocks)
    }
}

/// Seats a cluster, given the number of completions before. Returns the number after.
fn seat_cluster(
    cluster: usize,
    total: &BigUint,
    random: &mut Random,
    completions: &mut SeatingCounts,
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
