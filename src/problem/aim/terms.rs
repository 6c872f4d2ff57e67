//! The terms that every aim is made of. The searches know only these.

use smallvec::SmallVec;

use super::Squares;
use crate::enumerate::Partition;
use crate::problem::{BlockValues, Relabelling};
use crate::support::lists::Lists;

/// A block's score is the sum of them all, and more is better. A list that an aim has no use for is
/// empty.
#[derive(Default)]
pub struct Terms {
    pub n: usize,
    /// By element: others, ascending, each with the score of the pair. None has the score 0.
    pub links: Lists<(usize, i64)>,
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

impl Terms {
    /// With scores for pairs of different elements. Those for one pair add up.
    pub fn of_pairs(n: usize, pairs: impl Iterator<Item = (usize, usize, i64)>) -> Self {
        let pairs = Vec::from_iter(pairs.map(|(a, b, score)| (a as u32, b as u32, score)));
        let both_ways = pairs.iter().flat_map(|&(a, b, score)| {
            [(a as usize, (b as usize, score)), (b as usize, (a as usize, score))]
        });
        let (mut links, mut own) = (Lists::default(), Vec::new());
        for entries in Lists::gathered(n, both_ways).iter() {
            entries.clone_into(&mut own);
            own.sort_unstable();
            own.dedup_by(|later, first| {
                first.1 += if later.0 == first.0 { later.1 } else { 0 };
                later.0 == first.0
            });
            own.retain(|&(_, score)| score != 0);
            links.push(&own);
        }
        Self { n, links, ..Self::default() }
    }

    pub fn relabelled(&self, to: &Relabelling) -> Self {
        let lists = |old: &Lists<(usize, i64)>, renumber: &dyn Fn(usize) -> usize| {
            let (mut new, mut own) = (Lists::default(), Vec::new());
            for &element in to.old.iter().filter(|_| !old.is_empty()) {
                own.clear();
                own.extend(old.get(element).iter().map(|&(other, score)| (renumber(other), score)));
                own.sort_unstable();
                new.push(&own);
            }
            new
        };
        let wishers = to.old.iter().filter(|_| !self.wishes.is_empty());
        Self {
            links: lists(&self.links, &|element| to.element(element)),
            squares: self.squares.as_ref().map(|squares| squares.relabelled(to)),
            in_groups: lists(&self.in_groups, &|group| to.groups[group]),
            wishes: wishers.map(|&wisher| to.elements(&self.wishes[wisher])).collect(),
            values: self.values.as_ref().map(|values| to.values(values)),
            ..*self
        }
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

    /// What a block has from wishes and values, which are not known until it is whole.
    #[inline]
    pub(super) fn once_whole(&self, members: &[usize], is_member: impl Fn(&usize) -> bool) -> i64 {
        let is_content = |&&element: &&usize| self.wishes[element].iter().any(&is_member);
        let content =
            if self.wishes.is_empty() { 0 } else { members.iter().filter(is_content).count() };
        let value = self.values.as_ref().and_then(|values| values.get(members.iter().copied()));
        self.bonus * content as i64 + value.unwrap_or(0)
    }

    pub fn of_block(&self, members: &[usize], group: usize) -> Total {
        if let Some(squares) = &self.squares {
            let sum =
                if squares.is_level { squares.between(members) } else { squares.within(members) };
            return Total { whole: 0, squares: -sum };
        }
        let mut sorted = SmallVec::<[usize; 16]>::from_slice(members);
        sorted.sort_unstable();
        let is_member = |other: &usize| sorted.binary_search(other).is_ok();
        let of_member = |&member: &usize| {
            let earlier = self.links.get(member).iter().take_while(|(other, _)| *other < member);
            let linked = earlier.filter(|(other, _)| is_member(other)).map(|(_, score)| score);
            linked.sum::<i64>() + self.in_group(member, group)
        };
        let whole =
            members.iter().map(of_member).sum::<i64>() + self.once_whole(members, is_member);
        Total { whole, squares: 0.0 }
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
        let pairs: i64 = self.links.entries().iter().map(|&(_, score)| score.max(0)).sum();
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
        let pairs =
            self.links.entries().iter().map(|(_, score)| score.unsigned_abs()).sum::<u64>() / 2;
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
