//! How long and how hot the runs of a population are, and when it has stalled.

use crate::enumerate::{Bounds, Partition};
use crate::problem::{Constraint, Family, Total};
use crate::support::run::Method;

/// For each pair of elements: the steps of the first annealings and of the longest, and those after
/// which a search may be said to have stalled. Many of middling length beat a few long ones.
const FIRST_STEPS: u64 = 40;
const LONGEST_STEPS: u64 = 3_000;
const PATIENCE: u64 = 600_000;
/// The rates of the annealings, which take these in turn. Small blocks do best with the wide range,
/// and large ones with the narrow.
const RATES: [[f64; 2]; 2] = [[0.2, 0.003], [0.1, 0.01]];
/// Where an aim has no restriction at all, the blocks take shape while most looks still end in a move.
const FREE_RATES: [[f64; 2]; 2] = [[0.3, 0.009], [0.4, 0.024]];
const LARGE_RATES: [f64; 2] = [0.1, 0.012];
/// Constraint weighting makes few moves for its steps, so its runs are so many times as long. They
/// take these shares of valid arrangements in turn.
const WEIGHTING_LENGTH: u64 = 4;
const VALID_SHARES: [f64; 2] = [0.0015, 0.005];

/// For each element of a large set: the steps of the first annealings, and of its patience. No run is
/// too long there, as the budget ends far sooner than the gains do.
const LARGE_FIRST_STEPS: u64 = 4_000;
const LARGE_PATIENCE: u64 = 20_000;
/// The patience of any large set is at least this.
const LEAST_LARGE_PATIENCE: u64 = 1_000_000_000;
/// In a large set, a gain of less than this part of the squares does not renew the patience.
const SLIGHT_GAIN: f64 = 1e-4;
/// A run with fewer steps for each element has no time to cool, and starts so much less hot.
const STEPS_TO_COOL: f64 = 250_000.0;

/// With a table of pairs, annealing cannot see a sum between blocks of less than this for each element.
const LEAST_SQUARES: f64 = 1e-12;
/// A large set is level enough once its blocks' sums are within so many deviations of the best that
/// whole numbers allow.
const LEAST_EXCESS: f64 = 0.01;

/// What one run does.
#[derive(Clone, Copy)]
pub enum Manner {
    /// With its first and last rate.
    Annealing([f64; 2]),
    /// With its share of valid arrangements.
    Weighting(f64),
}

pub struct Pacing {
    is_large: bool,
    elements: u64,
    rates: [[f64; 2]; 2],
    /// The runs of a generation.
    pub runs: u64,
    /// The steps of each annealing of the next generation, and the most that this can grow to.
    length: u64,
    longest: u64,
    pub patience: u64,
}

impl Pacing {
    pub fn new(family: &Family, rounds: usize) -> Self {
        let (n, is_large) = (family.elements() as u64, family.kind.is_large());
        let pairs = n * n * rounds as u64;
        let (length, longest, patience) = if is_large {
            (LARGE_FIRST_STEPS * n, u64::MAX, LEAST_LARGE_PATIENCE + LARGE_PATIENCE * n)
        } else {
            (FIRST_STEPS * (pairs + 1000), LONGEST_STEPS * (pairs + 1000), PATIENCE * pairs)
        };
        let Bounds { lo, hi, .. } = family.sizes.bounds;
        let is_free =
            family.aim.is_some() && family.constraints.is_empty() && lo == 1 && hi as u64 >= n;
        Self {
            is_large,
            elements: n,
            rates: if is_free && family.sizes.bounds.fewest == 1 { FREE_RATES } else { RATES },
            runs: if pairs > 250_000 { 2 } else { 4 },
            length: length.min(family.settings.budget.steps / 100),
            longest,
            patience: (patience as f64 * family.settings.budget.effort) as u64,
        }
    }

    /// The steps of each run of the next generation, if each has `room` for at most so many.
    pub fn next_length(&mut self, method: Method, room: u64) -> u64 {
        let wanted = self.length * if method == Method::Annealing { 1 } else { WEIGHTING_LENGTH };
        self.length = (if self.is_large { 3 } else { 2 } * self.length).min(self.longest);
        // A short last generation would find nothing, so the one before takes its share.
        if room < 3 * wanted { room } else { wanted }
    }

    /// For the run in this place of its generation.
    pub fn manner(&self, method: Method, place: usize, steps: u64) -> Manner {
        if method == Method::ConstraintWeighting {
            return Manner::Weighting(VALID_SHARES[place % 2]);
        } else if !self.is_large {
            return Manner::Annealing(self.rates[place % 2]);
        }
        let heat = (steps as f64 / self.elements as f64 / STEPS_TO_COOL).min(1.0);
        // Where the score is smooth, as that of a few level blocks is, to descend is best.
        Manner::Annealing([LARGE_RATES.map(|rate| heat * rate), [0.0; 2]][place % 2])
    }

    /// Whether a gain is enough to go on for longer.
    pub fn is_worth_more_time(&self, before: Total, after: Total) -> bool {
        !self.is_large
            || after.whole > before.whole
            || after.squares > before.squares * (1.0 - SLIGHT_GAIN)
    }

    /// For level blocks of these sizes: a sum between them so small that the search may as well stop.
    pub fn level_enough(&self, family: &Family, partition: &Partition) -> f64 {
        let squares = family.terms().and_then(|terms| terms.squares.as_ref());
        match squares.filter(|squares| squares.is_level) {
            None => 0.0,
            Some(_) if !self.is_large => LEAST_SQUARES * self.elements as f64,
            Some(squares) => {
                let mut sizes = vec![0; partition.block_count()];
                partition.labels().iter().for_each(|&label| sizes[label as usize] += 1);
                let slack = |&size: &usize| LEAST_EXCESS * LEAST_EXCESS / size.max(1) as f64;
                squares.least_between(&sizes) + sizes.iter().map(slack).sum::<f64>()
            }
        }
    }
}
