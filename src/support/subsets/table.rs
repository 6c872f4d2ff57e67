//! The sum over the partitions of each subset.
//!
//! The highest member of a set is in some block, and the rest is a smaller set. So the sums of the
//! sets with one highest member are one subset convolution of the blocks with the earlier sums.

use super::convolution::{Convolver, Subsets};
use super::semiring::Semiring;

/// Which block may follow which. A partition starts at one of the first stages, makes a move for
/// each block, and stops at a stage that may end. The order of its moves must not matter.
#[derive(Clone, Debug, Default)]
pub struct Chart {
    /// By stage.
    pub moves: Vec<Vec<Transition>>,
    pub may_end: Vec<bool>,
    /// The stages that the whole set is asked about.
    pub starts: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Transition {
    /// The list of blocks that it takes one from.
    pub slot: usize,
    pub next: usize,
    /// The partitions that each such block stands for.
    pub ways: u64,
}

impl Chart {
    /// A stage without moves has only the empty set, and one that no move leads to only the whole.
    fn tabled(&self) -> Vec<usize> {
        let mut is_next = vec![false; self.moves.len()];
        self.moves.iter().flatten().for_each(|one| is_next[one.next] = true);
        (0..is_next.len()).filter(|&stage| is_next[stage] && !self.is_last(stage)).collect()
    }

    fn is_last(&self, stage: usize) -> bool {
        self.moves[stage].is_empty()
    }

    /// The sums that a table keeps, and the products that it takes, for the sets of so many bits.
    pub fn size(&self, bits: u32) -> (u64, u64) {
        let tabled = self.tabled();
        let moves = tabled.iter().flat_map(|&stage| &self.moves[stage]);
        let convolutions = moves.filter(|one| !self.is_last(one.next)).count() as u64;
        ((tabled.len() as u64) << bits, convolutions * (3u64.pow(bits) / 2))
    }
}

#[derive(Debug)]
pub struct SubsetTable<R> {
    pub chart: Chart,
    /// By slot and set.
    pub blocks: Vec<Vec<R>>,
    /// By stage and set. A set past the end has no partition, or is not tabled.
    sums: Vec<Vec<R>>,
    /// The sum of the whole set, for each start.
    pub totals: Vec<R>,
    pub whole: u32,
}

impl<R: Semiring> SubsetTable<R> {
    /// It tables the sets of so many `bits`. All but one of the whole set's are enough for its
    /// total. `report` gets the fraction that is done.
    pub fn new(
        chart: Chart,
        blocks: Vec<Vec<R>>,
        (whole, bits): (u32, u32),
        convolver: Convolver,
        report: impl Fn(f64),
    ) -> Self {
        let of_empty = |&may_end: &bool| vec![if may_end { R::ONE } else { R::ZERO }];
        let mut sums = Vec::from_iter(chart.may_end.iter().map(of_empty));
        let (tabled, (_, products), mut done) = (chart.tabled(), chart.size(bits), 0);
        let advance = &mut |more: u64| {
            done += more;
            report(done as f64 / products as f64);
        };
        tabled.iter().for_each(|&stage| sums[stage].resize(1 << bits, R::ZERO));
        for top in (0..bits).map(|bit| 1 << bit) {
            for &stage in &tabled {
                let mut own = std::mem::take(&mut sums[stage]);
                let (earlier, later) = own[..2 * top].split_at_mut(top);
                for &Transition { slot, next, ways } in &chart.moves[stage] {
                    let blocks = &blocks[slot][top..2 * top];
                    if !chart.is_last(next) {
                        let rests = if next == stage { &*earlier } else { &sums[next][..top] };
                        convolver.add([blocks, rests], ways, later, advance);
                        continue;
                    }
                    for (sum, block) in later.iter_mut().zip(blocks) {
                        *sum = sum.plus(block.times(sums[next][0]).repeated(ways));
                    }
                }
                sums[stage] = own;
            }
        }
        let mut table = Self { chart, blocks, sums, totals: Vec::new(), whole };
        table.totals = table.chart.starts.iter().map(|&stage| table.add_up(stage)).collect();
        table
    }

    fn add_up(&self, stage: usize) -> R {
        let top = 1 << self.whole.ilog2();
        let of_move = |one: &Transition| {
            let terms = Subsets::of(self.whole ^ top).map(|rest| self.term(one, self.whole, rest));
            terms.fold(R::ZERO, R::plus)
        };
        self.chart.moves[stage].iter().map(of_move).fold(R::ZERO, R::plus)
    }

    /// For the whole set at the first start, or for any set that is tabled.
    #[inline]
    pub fn sum(&self, stage: usize, set: u32) -> R {
        if set == self.whole { self.totals[0] } else { self.rest(stage, set) }
    }

    #[inline]
    fn rest(&self, stage: usize, set: u32) -> R {
        self.sums[stage].get(set as usize).copied().unwrap_or(R::ZERO)
    }

    /// The sum over the partitions of `set` that start with this move and leave `rest`.
    #[inline]
    pub fn term(&self, one: &Transition, set: u32, rest: u32) -> R {
        let block = self.blocks[one.slot][(set ^ rest) as usize];
        block.times(self.rest(one.next, rest)).repeated(one.ways)
    }

    /// By member and lower member, or by a member and itself: the sum over the partitions of the
    /// whole set in which they share a block. Every set must be tabled.
    pub fn pairs(&self) -> Vec<Vec<R>> {
        let moves = &self.chart.moves[self.chart.starts[0]];
        let with_block = |block: u32| {
            let terms = moves.iter().map(|one| self.term(one, self.whole, self.whole ^ block));
            terms.fold(R::ZERO, R::plus)
        };
        let mut shares = Vec::from_iter((0..self.whole + 1).map(with_block));
        by_member(&mut shares, |shares| {
            let mut shares = shares.to_vec();
            let add_up = |shares: &[R]| shares.iter().copied().fold(R::ZERO, R::plus);
            let mut with_lower = by_member(&mut shares, add_up);
            with_lower.push(shares[0]);
            with_lower
        })
    }
}

/// For each member, `take` gets the shares of the sets that have it, added up by their lower
/// members. The first share ends as the sum of all.
fn by_member<R: Semiring, T>(mut shares: &mut [R], take: impl Fn(&[R]) -> T) -> Vec<T> {
    let mut results = Vec::new();
    while shares.len() > 1 {
        let (without, with) = shares.split_at_mut(shares.len() / 2);
        results.push(take(with));
        without.iter_mut().zip(&*with).for_each(|(share, &other)| *share = share.plus(other));
        shares = without;
    }
    results.reverse();
    results
}
