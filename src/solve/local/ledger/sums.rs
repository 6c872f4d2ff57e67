//! The accounts of an aim without a table of pairs. Squares need only each block's size and
//! sums, and an item's other terms are few enough to look up.

use std::sync::Arc;

use crate::problem::{Items, Terms};
use crate::solve::local::round::{NOWHERE, Round};
use crate::support::lists::Lists;
use crate::support::points::{Points, add_multiple, dot, sum_over};
use crate::support::random::Random;

/// With at most so many blocks, a scan tries them all, and needs no neighbours to lead it.
pub const FEW_BLOCKS: usize = 12;
/// The nearest items that each item knows, where like belongs with like.
const NEIGHBOURS: usize = 12;

/// An aim's terms by item.
struct SparseScoring {
    terms: Arc<Terms>,
    items: Arc<Items>,
    /// The other items that it has a score with.
    links: Lists<(usize, f64)>,
    /// Under squares: the sum of its members' coordinates.
    points: Points,
    origin: Vec<f64>,
    /// The squares between the blocks are what like with like gains, and what level blocks lose.
    sign: f64,
    /// The items whose blocks it may well gain by joining.
    friends: Lists<u32>,
}

#[derive(Clone)]
pub struct BlockSums {
    scoring: Arc<SparseScoring>,
    /// By block: the sum of its points, and the square of that over its size.
    sums: Points,
    squares: Vec<f64>,
}

impl BlockSums {
    pub fn new(terms: &Arc<Terms>, items: &Arc<Items>, blocks: usize) -> Self {
        let (mut links, mut own) = (Lists::default(), Vec::new());
        let has_links = !terms.links.is_empty();
        for (item, members) in items.members.iter().enumerate().take_while(|_| has_links) {
            let all = members.iter().flat_map(|&member| terms.links.get(member));
            own.clear();
            own.extend(all.map(|&(other, score)| (items.item_of[other], score as f64)));
            own.retain(|&(other, _)| other != item);
            links.push(&own);
        }
        let points = terms.squares.as_ref().map(|squares| squares.points(&items.members));
        let friends = match &points {
            Some(points) if has_neighbours(terms, blocks) => {
                points.neighbours(NEIGHBOURS, &mut Random::new(0, 0))
            }
            _ => {
                let gains = links.iter().enumerate().flat_map(|(item, own)| {
                    own.iter().filter(|link| link.1 > 0.0).map(move |link| (item, link.0 as u32))
                });
                Lists::gathered(links.len(), gains)
            }
        };
        let points = points.unwrap_or_default();
        let blocks = if points.width > 0 { blocks } else { 0 };
        let (sums, origin) = (Points::zeros(blocks, points.width), vec![0.0; points.width]);
        let (terms, items) = (Arc::clone(terms), Arc::clone(items));
        let sign = if terms.is_level() { -1.0 } else { 1.0 };
        let scoring = SparseScoring { terms, items, links, points, origin, sign, friends };
        Self { scoring: Arc::new(scoring), sums, squares: vec![0.0; blocks] }
    }

    pub fn setup_steps(terms: &Terms, blocks: usize) -> u64 {
        let width = terms.squares.as_ref().map_or(0, |squares| squares.width());
        let of_neighbours = Points::steps_of_neighbours(terms.n, width);
        (terms.n * (100 + 20 * width) + 50 * terms.links.entries().len()) as u64
            + if has_neighbours(terms, blocks) { of_neighbours } else { 0 }
    }

    /// With this to start from, the score of like with like is minus its squares within the blocks.
    pub fn first_score(&self) -> f64 {
        let SparseScoring { points, sign, .. } = &*self.scoring;
        if *sign > 0.0 { -dot(&points.coordinates, &points.coordinates) } else { 0.0 }
    }

    pub fn friends(&self, item: usize) -> &[u32] {
        self.scoring.friends.get(item)
    }

    /// The groups that an item has chosen.
    pub fn chosen(&self, item: usize) -> &[(usize, i64)] {
        let SparseScoring { terms, items, .. } = &*self.scoring;
        if terms.in_groups.is_empty() { &[] } else { terms.in_groups.get(items.members[item][0]) }
    }

    #[inline]
    pub fn steps_of_change(&self, item: usize) -> u64 {
        let SparseScoring { points, links, terms, .. } = &*self.scoring;
        let of_choices = if terms.in_groups.is_empty() { 0 } else { 30 };
        (25 + of_choices + points.width + 12 * links.get(item).len()) as u64
    }

    #[inline]
    pub fn change(
        &self,
        round: &Round,
        block: usize,
        out: Option<usize>,
        into: Option<usize>,
    ) -> f64 {
        let SparseScoring { points, origin, sign, items, .. } = &*self.scoring;
        if self.squares.is_empty() {
            let with =
                |item: Option<usize>| item.map_or(0.0, |item| self.gain(item, round, block, out));
            return with(into) - with(out);
        }
        let point = |item: Option<usize>| item.map_or(&origin[..], |item| points.get(item));
        let size = |item: Option<usize>| item.map_or(0, |item| items.amounts(item)[0]);
        let size = round.totals[block * items.dimensions] + size(into) - size(out);
        let three = [self.sums.get(block), point(out), point(into)];
        let square = sum_over(three, |sum, out, into| (sum - out + into) * (sum - out + into));
        sign * (square / size.max(1) as f64 - self.squares[block])
    }

    /// What an item has from its links and choices in a block that `gone` has left.
    #[inline]
    fn gain(&self, item: usize, round: &Round, block: usize, gone: Option<usize>) -> f64 {
        let SparseScoring { terms, items, links, .. } = &*self.scoring;
        if !terms.in_groups.is_empty() {
            return items.members[item].iter().map(|&one| terms.in_group(one, block) as f64).sum();
        }
        let is_there =
            |link: &&(usize, f64)| round.block_of[link.0] == block && Some(link.0) != gone;
        links.get(item).iter().filter(is_there).map(|link| link.1).sum()
    }

    /// Returns the change in the score.
    pub fn record(&mut self, item: usize, from: usize, to: usize, round: &Round) -> f64 {
        let mut change = 0.0;
        for (block, factor) in [(from, -1.0), (to, 1.0)].into_iter().filter(|end| end.0 != NOWHERE)
        {
            if self.squares.is_empty() {
                change += factor * self.gain(item, round, block, None);
                continue;
            }
            let SparseScoring { points, sign, items, .. } = &*self.scoring;
            let sum = self.sums.get_mut(block);
            add_multiple(sum, factor, points.get(item));
            let square = dot(sum, sum) / round.totals[block * items.dimensions].max(1) as f64;
            change += sign * (square - std::mem::replace(&mut self.squares[block], square));
        }
        change
    }
}

fn has_neighbours(terms: &Terms, blocks: usize) -> bool {
    terms.squares.is_some() && !terms.is_level() && blocks > FEW_BLOCKS
}
