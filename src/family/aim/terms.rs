//! The terms that every aim is made of. The searches know only these.

use crate::family::Partition;

/// A block's score is the sum of them all, and more is better. A list that an aim has no use for is
/// empty.
#[derive(Default)]
pub struct Terms {
    pub n: usize,
    /// By element and element: for each pair in the block.
    pub pairs: Vec<i64>,
    /// The same, but divided by the block's size. All have one sign.
    pub distances: Vec<f64>,
    /// By element and group: for each member. The last entry is for any later group.
    pub seats: Vec<Vec<i64>>,
    /// By element, ascending. Each member that is with one of these brings the `bonus`.
    pub wishes: Vec<Vec<usize>>,
    pub bonus: i64,
}

/// A score. An aim uses only one of the two parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Total {
    pub whole: i64,
    pub squares: f64,
}

/// The sums of a block that is still growing.
#[derive(Clone, Copy, Default)]
pub struct Partial {
    whole: i64,
    distances: f64,
}

impl Terms {
    #[inline]
    pub fn seat(&self, element: usize, group: usize) -> i64 {
        self.seats.get(element).map_or(0, |seats| seats[group.min(seats.len() - 1)])
    }

    /// What an element has with some others, by `pairs`.
    #[inline]
    pub fn link(&self, element: usize, others: &[usize]) -> i64 {
        let row = self.pairs.get(element * self.n..);
        row.filter(|row| !row.is_empty())
            .map_or(0, |row| others.iter().map(|&other| row[other]).sum())
    }

    /// With one more element beside its `members`.
    #[inline]
    pub fn with(
        &self,
        mut sums: Partial,
        members: &[usize],
        element: usize,
        group: usize,
    ) -> Partial {
        sums.whole += self.link(element, members) + self.seat(element, group);
        if !self.distances.is_empty() {
            let row = &self.distances[element * self.n..];
            sums.distances += members.iter().map(|&other| row[other]).sum::<f64>();
        }
        sums
    }

    #[inline]
    pub fn finish(&self, sums: Partial, members: &[usize]) -> Total {
        let is_content =
            |&&element: &&usize| self.wishes[element].iter().any(|other| members.contains(other));
        let content =
            if self.wishes.is_empty() { 0 } else { members.iter().filter(is_content).count() };
        Total {
            whole: sums.whole + self.bonus * content as i64,
            squares: sums.distances / members.len().max(1) as f64,
        }
    }

    pub fn of_block(&self, members: &[usize], group: usize) -> Total {
        let with = |sums, place: usize| self.with(sums, &members[..place], members[place], group);
        self.finish((0..members.len()).fold(Partial::default(), with), members)
    }

    pub fn totals(&self, blocks: &[Vec<usize>]) -> impl Iterator<Item = Total> {
        blocks.iter().enumerate().map(|(group, members)| self.of_block(members, group))
    }

    pub fn total(&self, partition: &Partition) -> Total {
        self.totals(&partition.blocks()).sum()
    }

    /// No partition scores more, as is plain without any search.
    pub fn ceiling(&self) -> Total {
        let pairs: i64 = self.pairs.iter().map(|&score| score.max(0)).sum();
        let seats: i64 = self.seats.iter().filter_map(|seats| seats.iter().max()).sum();
        let wishers = self.wishes.iter().filter(|wished| !wished.is_empty()).count() as i64;
        let row = |row: &[f64]| row.iter().sum::<f64>().max(0.0);
        let squares =
            self.distances.chunks(self.n.max(1)).map(row).sum::<f64>() / (2 * self.n.max(1)) as f64;
        Total { whole: pairs / 2 + seats + wishers * self.bonus, squares }
    }
}

impl Total {
    /// Whether it is better, and no tie.
    pub fn beats(self, other: Self) -> bool {
        self.whole > other.whole
            || self.squares > other.squares + other.squares.abs() / TOLERANCE as f64
    }
}

impl std::iter::Sum for Total {
    fn sum<I: Iterator<Item = Self>>(totals: I) -> Self {
        totals.fold(Self::default(), |all, one| Self {
            whole: all.whole + one.whole,
            squares: all.squares + one.squares,
        })
    }
}

/// Sums of squares within one part in this many tie.
const TOLERANCE: i128 = 1_000_000_000;

/// The exact method works in whole numbers of this.
#[derive(Clone, Copy, Debug)]
pub struct Unit {
    /// 0 unless the aim has squares.
    per_square: f64,
}

impl Unit {
    /// Prices are fractions of a whole score.
    pub const PER_WHOLE: i128 = 1 << 20;
    /// A sum of squares near the best is about so many units. Rounding a block's share then costs
    /// far less than the tolerance, and far more than the error of a float, so equal blocks stay
    /// equal.
    const IN_SQUARES: f64 = (1u64 << 46) as f64;
    /// Where blocks that are far worse are cut off.
    const LARGEST: f64 = (1u128 << 80) as f64;

    pub fn near(terms: &Terms, total: Total) -> Self {
        let least_block = || {
            let nonzero =
                terms.distances.iter().map(|distance| distance.abs()).filter(|&size| size > 0.0);
            nonzero.fold(1.0, f64::min) / terms.n as f64
        };
        let size = if total.squares == 0.0 { least_block() } else { total.squares.abs() };
        Self {
            per_square: if terms.distances.is_empty() {
                0.0
            } else {
                (Self::IN_SQUARES / size).min(f64::MAX)
            },
        }
    }

    /// Whether it is still fine enough for a partition with this score.
    pub fn suits(self, score: i128) -> bool {
        self.per_square == 0.0 || score.abs() as f64 >= Self::IN_SQUARES / 16.0
    }

    #[inline]
    pub fn of(self, Total { whole, squares }: Total) -> i128 {
        let units = squares * self.per_square;
        let rounded = match units.abs() {
            ..1e18 => i128::from((units + 0.5f64.copysign(units)) as i64),
            _ => units.clamp(-Self::LARGEST, Self::LARGEST) as i128,
        };
        i128::from(whole) * Self::PER_WHOLE + rounded
    }

    pub fn score(self, terms: &Terms, partition: &Partition) -> i128 {
        terms.totals(&partition.blocks()).map(|total| self.of(total)).sum()
    }

    /// A score that is at most so much below this one ties with it.
    pub fn tolerance(self, score: i128) -> i128 {
        if self.per_square == 0.0 { 0 } else { score.abs() / TOLERANCE }
    }

    /// Any two scores that differ do so by at least this.
    pub fn step(self) -> i128 {
        if self.per_square == 0.0 { Self::PER_WHOLE } else { 1 }
    }
}
