//! The stated limits. `docs/limits.md` is their page for users.
//!
//! Sizes have fixed limits. Work and memory have budgets, which the caller's *effort* multiplies.

use std::fmt;
use std::ops::RangeInclusive;

use smallvec::SmallVec;

use super::error::{Error, Reason, Result};

/// Elements of a set.
pub const ELEMENTS: usize = 1_000_000;
/// Elements of a table that has an entry for every two. The methods that list, count and draw need one
/// for the elements that rules name, and for all of them under an aim or any other constraint. It also
/// bounds the depth of the recursions over clusters, and the width of a set of items.
pub const TABLED_ELEMENTS: usize = 2_000;
/// Elements times columns under a sum of squares, where each category counts as a column.
pub const COORDINATES: usize = 150_000_000;
/// The search of a set with more elements has as much more of a budget.
pub const ELEMENTS_A_BUDGET: usize = 200_000;
/// Elements of a set whose allowed sizes have gaps. The size test is then a subset sum, which only draws do
/// without.
pub const GAP_ELEMENTS: usize = 25_000;
/// Elements of a multiset.
pub const MULTISET_ELEMENTS: usize = 2_000;
/// Items of a set that has a number for each of its subsets.
pub const SUBSET_ELEMENTS: usize = 26;
/// Blocks of a list.
pub const LISTED_BLOCKS: usize = 10_000_000;
/// The best partitions that are put in order, and those times their elements.
pub const TOP: usize = 1_000_000;
pub const TOP_LABELS: usize = 50_000_000;
/// The size of the score of a block that is weighted. Past it, a weight would lose digits.
pub const LOG_WEIGHT: f64 = 1e9;
/// Elements under a factor for each size of block.
pub const SIZE_FACTOR_ELEMENTS: usize = 2_000;
/// Of an exact total, once it has been multiplied by a denominator that would suit any partition.
pub const TOTAL_BITS: u64 = 1_000_000;
/// The characters of one factor's text.
pub const FACTOR_DIGITS: usize = 300_000;
/// Up to so many elements, seeded draws by sizes are the same in every release.
pub const PROMISED_DRAW_ELEMENTS: usize = 2_000;
/// Named groups.
pub const GROUPS: usize = 2_000;
/// Rounds of one search.
pub const ROUNDS: usize = 1_000;
/// The sum of all weights. A few such sums must fit a word.
pub const TOTAL_WEIGHT: u64 = 4_000_000_000_000_000_000;
/// Elements when counting with a shape, or by shape.
pub const SHAPE_COUNT_ELEMENTS: usize = 100_000;
/// Elements when counting or sampling under rules.
pub const RULE_COUNT_ELEMENTS: usize = 2_000;
/// Elements when ranking.
pub const RANK_ELEMENTS: usize = 500;
/// Elements when ranking with a shape.
pub const SHAPE_RANK_ELEMENTS: usize = 200;

pub const EFFORTS: RangeInclusive<f64> = 0.01..=1000.0;

/// What one count, rank, sampler or search may take.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    /// For the searches: filling, sweeping, proving and finding.
    pub steps: u64,
    pub bytes: usize,
    /// For seating clusters. The draws that this serves are promised, so it must never fall.
    pub seating_steps: u64,
    /// What each table may take while a prefix is decided. A full one starts afresh, which costs
    /// only time, so the effort leaves this as it is.
    pub deciding_bytes: usize,
    /// It is [`TABLED_ELEMENTS`], but for tests that hold a search without tables against brute force.
    pub tabled_elements: usize,
    /// The factor that the steps and the other bytes have been multiplied by.
    pub effort: f64,
    /// No budget of bytes is more than this, whatever the effort.
    pub most_bytes: usize,
}

impl Budget {
    pub const FULL: Self = Self {
        steps: 40_000_000_000,
        bytes: 1 << 30,
        seating_steps: 2_000_000_000,
        deciding_bytes: 256 << 20,
        tabled_elements: TABLED_ELEMENTS,
        effort: 1.0,
        most_bytes: usize::MAX,
    };
    pub const QUICK: Self =
        Self { steps: 400_000_000, bytes: 64 << 20, seating_steps: 300_000_000, ..Self::FULL };

    pub fn times(self, factor: f64) -> Self {
        Self {
            steps: (self.steps as f64 * factor) as u64,
            bytes: ((self.bytes as f64 * factor) as usize).min(self.most_bytes),
            deciding_bytes: self.deciding_bytes.min(self.most_bytes / 4),
            seating_steps: (self.seating_steps as f64 * factor) as u64,
            effort: self.effort * factor,
            ..self
        }
    }

    pub fn at_most(self, other: Self) -> Self {
        let seating_steps = self.seating_steps.min(other.seating_steps);
        Self {
            steps: self.steps.min(other.steps),
            bytes: self.bytes.min(other.bytes),
            seating_steps,
            ..self
        }
    }

    /// A method that has spent this much estimates whether it can finish at all. Sooner would tax
    /// the many requests that are nearly done, and later would keep a hopeless one waiting.
    pub fn estimate_after(self) -> u64 {
        self.steps.min(Self::FULL.steps) / 128
    }

    /// For a count by formula, or the tables behind a sample, as they are estimated beforehand.
    pub fn formula_steps(self) -> f64 {
        1e11 * self.effort
    }

    pub fn formula_bytes(self) -> f64 {
        (f64::from(1 << 30) * self.effort).min(self.most_bytes as f64)
    }

    pub fn seating_bytes(self) -> usize {
        ((f64::from(128 << 20) * self.effort) as usize).min(self.most_bytes)
    }

    /// For naming the restrictions that clash, which should not hold up the answer for long.
    pub fn clash_steps(self) -> u64 {
        self.steps.min((1e9 * self.effort) as u64)
    }

    /// For reaching a rank by stepping over lines, where ranking is refused.
    pub fn walk_steps(self) -> u64 {
        (1e9 * self.effort) as u64
    }
}

impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} and {} MiB", in_steps(self.steps as f64), self.bytes >> 20)
    }
}

/// "4e10 steps", "1.2e9 steps".
pub fn in_steps(steps: f64) -> String {
    format!("{steps:.1e} steps").replace(".0e", "e")
}

/// Refuses `task` on a set of more than `limit` elements.
pub fn check_elements(task: &str, n: usize, limit: usize) -> Result<()> {
    if n <= limit {
        return Ok(());
    }
    let text = format!("{task} has a limit of {limit} elements, and this set has {n}");
    Err(Error::limit(text))
}

/// Refuses no named groups at all, and too many.
pub fn check_groups(groups: usize) -> Result<()> {
    match groups {
        0 => Err(Error::invalid("there must be at least one group")),
        1..=GROUPS => Ok(()),
        _ => Err(Error::limit(format!(
            "there is a limit of {GROUPS} groups, and these are {groups}"
        ))),
    }
}

/// Refuses a list that repeats an element, or has one outside the set.
pub fn check_members(what: &str, n: usize, members: &[usize]) -> Result<()> {
    let invalid = |element, text| {
        Err(Error::Invalid(Reason::about(&[element], format!("{what} names @{text}"))))
    };
    let mut sorted = SmallVec::<[usize; 8]>::from_slice(members);
    sorted.sort_unstable();
    match (sorted.last(), sorted.windows(2).find(|pair| pair[0] == pair[1])) {
        (Some(&last), _) if last >= n => invalid(last, ", which is not in the set"),
        (_, Some(pair)) => invalid(pair[0], " twice"),
        _ => Ok(()),
    }
}
