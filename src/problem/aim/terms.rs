//! The terms that every aim is made of. The searches know only these.

use super::Squares;
use crate::enumerate::Partition;
use crate::problem::BlockValues;
use crate::support::limits::RULED_ELEMENTS;
use crate::support::lists::Lists;

/// A block's score is the sum of them all, and more is better. A list that an aim has no use for is
/// empty.
#[derive(Default)]
pub struct Terms {
    pub n: usize,
    /// By element and element: for each pair in the block.
    pub pairs: Vec<i64>,
    /// What a large set has in place of `pairs`. By element: others, ascending, each with its score.
    pub links: Lists<(usize, i64)>,
    /// By element and element: for each pair in the block, divided by the block's size. They come
    /// from `squares`, and are negative if like belongs with like. A large set has none.
    pub distances: Vec<f64>,
    pub squares: Option<Squares>,
    /// By element: groups, ascending, each with what the element brings as its member. In any other
    /// group it brings `unchosen`, or nothing if its list is empty.
    pub in_groups: Lists<(usize, i64)>,
    pub unchosen: i64,
    /// By element, ascending. Each member that is with one of these brings the `bonus`.
    pub wishes: Vec<Vec<usize>>,
    pub bonus: i64,
    /// For the block as a whole. One that has none is ruled out by a constraint.
    pub values: Option<BlockValues>,
}

/// A score. An aim uses only one of the two parts. A sum of squares counts against it, so that part
/// is never above 0.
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
    /// With scores for pairs of different elements. Those for one pair add up.
    pub fn of_pairs(n: usize, pairs: impl Iterator<Item = (usize, usize, i64)>) -> Self {
        let mut terms = Self { n, ..Self::default() };
        let both_ways = pairs.flat_map(|(a, b, score)| [(a, b, score), (b, a, score)]);
        if !terms.is_large() {
            terms.pairs = vec![0; n * n];
            both_ways.for_each(|(a, b, score)| terms.pairs[a * n + b] += score);
            return terms;
        }
        let mut all = Vec::from_iter(both_ways.map(|(a, b, score)| ([a as u32, b as u32], score)));
        all.sort_unstable();
        let link = |run: &[([u32; 2], i64)]| {
            let [a, b] = run[0].0.map(|end| end as usize);
            (a, (b, run.iter().map(|(_, score)| score).sum()))
        };
        terms.links = Lists::gathered(n, all.chunk_by(|a, b| a.0 == b.0).map(link));
        terms
    }

    /// Whether the set is too large for tables of all pairs.
    pub fn is_large(&self) -> bool {
        self.n > RULED_ELEMENTS
    }

    /// The others that an element has a score with, in a set of any size.
    pub fn links_of(&self, element: usize) -> impl Iterator<Item = (usize, i64)> {
        let row = self.pairs.iter().skip(element * self.n).take(self.n).copied().enumerate();
        row.chain(self.links.get(element).iter().copied()).filter(|&(_, score)| score != 0)
    }

    #[inline]
    pub fn in_group(&self, element: usize, group: usize) -> i64 {
        let chosen = self.in_groups.get(element);
        match chosen.binary_search_by_key(&group, |&(group, _)| group) {
            Ok(place) => chosen[place].1,
            Err(_) if chosen.is_empty() => 0,
            Err(_) => self.unchosen,
        }
    }

    /// What an element has with some others, by `pairs`.
    #[inline]
    pub fn link(&self, element: usize, others: &[usize]) -> i64 {
        if self.pairs.is_empty() {
            return 0;
        }
        let row = &self.pairs[element * self.n..];
        others.iter().map(|&other| row[other]).sum()
    }

    /// Adds one more element to the sums of a block that has these `members`.
    #[inline]
    pub fn with(
        &self,
        mut sums: Partial,
        members: &[usize],
        element: usize,
        group: usize,
    ) -> Partial {
        sums.whole += self.link(element, members) + self.in_group(element, group);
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
        let squares = match &self.squares {
            Some(squares) if squares.is_level => -squares.between(members),
            _ => sums.distances / members.len().max(1) as f64,
        };
        let value = self.values.as_ref().and_then(|values| values.get(members.iter().copied()));
        Total { whole: sums.whole + self.bonus * content as i64 + value.unwrap_or(0), squares }
    }

    fn sums_of(&self, members: &[usize], group: usize) -> Partial {
        let with = |sums, place: usize| self.with(sums, &members[..place], members[place], group);
        (0..members.len()).fold(Partial::default(), with)
    }

    /// In a large set, the members must ascend.
    pub fn of_block(&self, members: &[usize], group: usize) -> Total {
        if self.is_large() {
            return self.of_block_in_large_set(members, group);
        }
        self.finish(self.sums_of(members, group), members)
    }

    fn of_block_in_large_set(&self, members: &[usize], group: usize) -> Total {
        if let Some(squares) = &self.squares {
            let sum =
                if squares.is_level { squares.between(members) } else { squares.within(members) };
            return Total { whole: 0, squares: -sum };
        }
        let is_member = |other: &usize| members.binary_search(other).is_ok();
        let of_member = |&member: &usize| {
            let links = self.links.get(member).iter();
            let linked = links.filter(|(other, _)| *other < member && is_member(other));
            let is_content = self.wishes.get(member).is_some_and(|all| all.iter().any(is_member));
            linked.map(|(_, score)| score).sum::<i64>()
                + self.in_group(member, group)
                + self.bonus * i64::from(is_content)
        };
        Total { whole: members.iter().map(of_member).sum(), squares: 0.0 }
    }

    /// A block's sum of squares about its own mean, whichever sum the aim makes least.
    pub fn squares_within(&self, members: &[usize]) -> f64 {
        match &self.squares {
            Some(squares) if self.is_large() => squares.within(members),
            _ => self.sums_of(members, 0).distances.abs() / members.len().max(1) as f64,
        }
    }

    pub fn is_level(&self) -> bool {
        self.squares.as_ref().is_some_and(|squares| squares.is_level)
    }

    pub fn totals(&self, blocks: &[Vec<usize>]) -> impl Iterator<Item = Total> {
        blocks.iter().enumerate().map(|(group, members)| self.of_block(members, group))
    }

    pub fn total(&self, partition: &Partition) -> Total {
        self.totals(&partition.blocks()).sum()
    }

    /// No partition scores more, as is plain without any search.
    pub fn ceiling(&self) -> Total {
        let linked = self.links.entries().iter().map(|(_, score)| score);
        let pairs: i64 = self.pairs.iter().chain(linked).map(|&score| score.max(0)).sum();
        let in_groups: i64 = self.best_choices().sum();
        let wishers = self.wishes.iter().filter(|wished| !wished.is_empty()).count() as i64;
        let values = self.values.as_ref().map_or(0, BlockValues::ceiling);
        Total { whole: pairs / 2 + in_groups + wishers * self.bonus + values, squares: 0.0 }
    }

    /// For each element that has chosen, its score in the group that it likes best.
    fn best_choices(&self) -> impl Iterator<Item = i64> {
        self.in_groups.iter().filter_map(|chosen| chosen.iter().map(|&(_, score)| score).max())
    }

    /// A bound on the whole score that is as low as `bound` or lower. Under choices it says how many
    /// at most get one, and their ranks add up to no less than the best that so many have given.
    pub fn tightened(&self, bound: i64) -> i64 {
        if self.unchosen == 0 {
            return bound;
        }
        let mut scores = Vec::from_iter(self.best_choices());
        scores.sort_unstable();
        let unchosen = (bound / self.unchosen).clamp(0, scores.len() as i64);
        bound.min(unchosen * self.unchosen + scores[unchosen as usize..].iter().sum::<i64>())
    }

    /// No block's score by pairs or by values is further from 0.
    pub fn largest_whole(&self) -> u64 {
        let pairs = self.pairs.iter().map(|score| score.unsigned_abs()).sum::<u64>() / 2;
        let values = self.values.iter().flat_map(BlockValues::range).map(i64::unsigned_abs);
        pairs + values.max().unwrap_or(0)
    }

    /// Whether nothing is known of a block's score until the block is whole.
    pub fn is_erratic(&self) -> bool {
        self.is_level() || self.values.is_some()
    }
}

impl Total {
    /// Whether it is better by more than the error of a float's sum. That is enough to guide a
    /// search. Only the exact methods say what ties.
    pub fn beats(self, other: Self) -> bool {
        self.whole > other.whole || self.squares > other.squares * (1.0 - 1e-12)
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

#[cfg(test)]
mod tests {
    use crate::{Aim, Family};

    #[test]
    fn a_bound_on_choices_counts_the_best_rank_of_each_who_gets_one() {
        let aim = Aim::choices([vec![(0, 1)], vec![(0, 3), (1, 2)], vec![], vec![(1, 4)]]).unwrap();
        let (terms, cost) = (&aim.terms, -aim.terms.unchosen);
        assert_eq!(terms.tightened(-cost - 1), -cost - 3);
        assert_eq!(terms.tightened(-cost - 5), -cost - 5);
        for partition in &Family::builder(4).groups(3).build().unwrap() {
            let score = terms.total(&partition).whole;
            assert!((score..=0).all(|bound| (score..=bound).contains(&terms.tightened(bound))));
        }
    }
}
