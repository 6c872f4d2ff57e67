//! How long and how hot the runs of a population are, and when it has stalled.
//!
//! Lengths are in *sweeps*, in which each element has its moves tried once.

use crate::enumerate::{Bounds, Partition};
use crate::problem::{Constraint, Family, Total};
use crate::solve::local::uses_tables;
use crate::support::run::Method;

/// The steps of trying one element's moves: for each other element if there are tables, and otherwise
/// in all. A sweep counts as no less than the last.
const TABLED_STEPS: u64 = 5;
const SAMPLED_STEPS: u64 = 500;
const SHORTEST_SWEEP: u64 = 5_000;
/// The sweeps of the first annealings and of the longest. Many of middling length beat a few long ones.
const FIRST_SWEEPS: u64 = 8;
const LONGEST_SWEEPS: u64 = 600;
/// A search may be said to have stalled after so many sweeps, or so many steps if those are fewer.
const PATIENT_SWEEPS: u64 = 80_000;
const PATIENT_STEPS: u64 = 10_000_000_000;
/// A gain of less than this part of the squares does not renew the patience.
const SLIGHT_GAIN: f64 = 1e-4;

/// The first and last rates that annealings may have. Small blocks do best with the wide range, and
/// large ones with the narrow. The last two suit a score that most moves leave as it is, or that is
/// smooth, as that of a few level blocks is.
const RATES: [[f64; 2]; 4] = [[0.2, 0.003], [0.1, 0.01], [0.003, 0.000_03], [0.0, 0.0]];
/// Where an aim has no restriction at all, the blocks take shape while most scans still end in a move.
const FREE_RATES: [[f64; 2]; 4] = [[0.3, 0.009], [0.4, 0.024], RATES[2], RATES[3]];
/// Constraint weighting makes few moves for its steps, so its runs are so many times as long. They
/// take these shares of valid arrangements in turn.
const WEIGHTING_LENGTH: u64 = 4;
const VALID_SHARES: [f64; 2] = [0.0015, 0.005];

/// Blocks are level enough once the squares between them are so little for each element, and their sums
/// are within so many deviations of the best that whole numbers allow.
const LEAST_SQUARES: f64 = 1e-10;
const LEAST_EXCESS: f64 = 0.01;

/// What one run does.
#[derive(Clone, Copy)]
pub enum Manner {
    /// With the place of its rates in the list, and its first and last rate.
    Annealing(usize, [f64; 2]),
    /// With its share of valid arrangements.
    Weighting(f64),
}

pub struct Pacing {
    rates: [[f64; 2]; 4],
    /// The places of the rates that have last brought a gain, and of those to be tried beside them.
    champion: usize,
    challenger: usize,
    /// The runs of a generation.
    pub runs: u64,
    /// The steps of each annealing of the next generation, and the most that this can grow to.
    length: u64,
    longest: u64,
    /// A shorter run could not mend what its heat undoes, and so starts cooler in proportion.
    steps_to_cool: u64,
    pub patience: u64,
}

impl Pacing {
    pub fn new(family: &Family, rounds: usize) -> Self {
        let (n, has_tables) = (family.elements() as u64, uses_tables(family, rounds));
        let sweep = n * if has_tables { TABLED_STEPS * n * rounds as u64 } else { SAMPLED_STEPS };
        let patience = (PATIENT_SWEEPS * sweep).min(PATIENT_STEPS);
        let longest = LONGEST_SWEEPS * (sweep + SHORTEST_SWEEP);
        let Bounds { lo, hi, fewest, .. } = family.sizes.bounds;
        let has_any_sizes = lo == 1 && hi as u64 >= n && fewest == 1;
        let is_free =
            family.all_terms().len() == 1 && family.constraints.is_empty() && has_any_sizes;
        Self {
            rates: if is_free { FREE_RATES } else { RATES },
            champion: 1,
            challenger: RATES.len() - 1,
            runs: if n * n * rounds as u64 > 250_000 { 2 } else { 4 },
            length: (FIRST_SWEEPS * (sweep + SHORTEST_SWEEP))
                .min(family.settings.budget.steps / 100),
            longest,
            steps_to_cool: if has_tables { 1 } else { longest },
            patience: (patience as f64 * family.settings.budget.effort) as u64,
        }
    }

    /// Until its runs have their full length, a population has time to improve only its best.
    pub fn is_warming_up(&self) -> bool {
        self.length < self.longest
    }

    /// The steps of each run of the next generation, if each has `room` for at most so many.
    pub fn next_length(&mut self, method: Method, room: u64) -> u64 {
        let wanted = self.length * if method == Method::Annealing { 1 } else { WEIGHTING_LENGTH };
        self.length = (2 * self.length).min(self.longest);
        // A short last generation would find nothing, so the one before takes its share.
        if room < 3 * wanted { room } else { wanted }
    }

    /// For the run in this place of its generation.
    pub fn manner(&self, method: Method, place: usize, steps: u64) -> Manner {
        if method == Method::ConstraintWeighting {
            return Manner::Weighting(VALID_SHARES[place % 2]);
        }
        let chosen = [self.champion, self.challenger, 0, 1][place];
        let heat = (steps as f64 / self.steps_to_cool as f64).min(1.0);
        Manner::Annealing(chosen, self.rates[chosen].map(|rate| heat * rate))
    }

    /// After a generation, with the manner of its best run if that has brought a gain.
    pub fn learn(&mut self, winner: Option<Manner>) {
        if let Some(Manner::Annealing(place, _)) = winner {
            self.champion = place;
        }
        let later = (1..).map(|ahead| (self.challenger + ahead) % RATES.len());
        self.challenger = later.take(2).find(|&place| place != self.champion).unwrap_or(0);
    }
}

/// Whether a gain is enough to go on for longer.
pub fn is_worth_more_time(before: Total, after: Total) -> bool {
    after.whole > before.whole || after.squares > before.squares * (1.0 - SLIGHT_GAIN)
}

/// For level blocks: a sum between them so small that the search may as well stop.
pub fn level_enough(family: &Family, partition: &Partition) -> f64 {
    let squares = family.terms().and_then(|terms| terms.squares.as_ref());
    let Some(squares) = squares.filter(|squares| squares.is_level) else {
        return 0.0;
    };
    let mut sizes = vec![0; partition.block_count()];
    partition.labels().iter().for_each(|&label| sizes[label as usize] += 1);
    let excess = sizes.iter().map(|&size: &usize| LEAST_EXCESS * LEAST_EXCESS / size.max(1) as f64);
    let floor = if has_one_shape(family) { squares.least_between(&sizes) } else { 0.0 };
    floor + excess.sum::<f64>().min(LEAST_SQUARES * family.elements() as f64)
}

/// If not, the means might come closer still among other sizes.
pub fn has_one_shape(family: &Family) -> bool {
    match family.sizes.groups {
        Some(_) => family.unnamed().as_ref().unwrap_or(family).sizes.only_sizes().is_some(),
        None => family.sizes.shape.is_some() || family.sizes.bounds.only_shape().is_some(),
    }
}
