//! Good partitions to start from, where like belongs with like. They heed only the sizes of the blocks.
//!
//! Many small blocks come from a tree of splits. A few large ones come from k-means, with a
//! transportation problem in place of the nearest centre (Bradley, Bennett and Demiriz, 2000).

use std::ops::RangeInclusive;
use std::sync::Arc;

use super::deal::{filled_sizes, first_sizes};
use super::search::items_for;
use crate::enumerate::Partition;
use crate::problem::{Family, Items};
use crate::solve::transport::{self, Route};
use crate::support::lists::Lists;
use crate::support::points::{Points, add_multiple, squared_distance};
use crate::support::random::Random;
use crate::support::run::{NotDone, Work};
use crate::support::threads;

/// In smaller blocks than this, annealing does better than k-means.
const LEAST_MEAN_SIZE: usize = 20;
/// An item may go to so many of the nearest centres, or stay where it is.
const NEAREST: usize = 4;
/// Costs are whole numbers, in so many parts of a variance.
const PARTS: f64 = (1 << 24) as f64;
/// A run ends after so many iterations, or one that gains less than this part of the squares.
const MOST_ITERATIONS: usize = 100;
const LEAST_GAIN: f64 = 1e-5;
/// So many runs are made side by side, and it gives up after so many such cycles without a gain.
const RUNS: usize = 2;
const PATIENCE: usize = 20;

pub struct Clustering {
    family: Family,
    items: Arc<Items>,
    /// By item: the mean of its members.
    points: Points,
    /// By block, counted in items: what it may hold, and one way to fill them all.
    ranges: Vec<RangeInclusive<usize>>,
    sizes: Vec<usize>,
    random: Random,
    best: Option<Assignment>,
    idle_cycles: usize,
}

struct Assignment {
    /// By item.
    blocks: Vec<usize>,
    centres: Points,
    squares: f64,
}

impl Clustering {
    pub fn suits_k_means(family: &Family) -> bool {
        items_for(family, 1).len() >= LEAST_MEAN_SIZE * family.sizes.bounds.most
    }

    /// It makes as many blocks as there can be, since to split a block never adds to its squares.
    pub fn new(family: &Family, mut random: Random, work: &mut Work) -> Result<Self, NotDone> {
        let squares = family.terms().and_then(|terms| terms.squares.as_ref());
        let squares = squares.filter(|squares| !squares.is_level).ok_or(NotDone::Inapplicable)?;
        work.pay_ahead((family.elements() * (100 + 20 * squares.width())) as u64)?;
        let least = first_sizes(family, usize::MAX, &family.ranges, &mut random)
            .ok_or(NotDone::Inapplicable)?;
        let (items, n) = (items_for(family, 1), family.elements());
        let mut points = squares.points(&items.members);
        for (item, members) in items.members.iter().enumerate().filter(|(_, all)| all.len() > 1) {
            points.get_mut(item).iter_mut().for_each(|sum| *sum /= members.len() as f64);
        }
        let (mut sizes, mut ranges, mut elements) = (Vec::new(), Vec::new(), 0);
        for (block, size) in filled_sizes(family, &least).into_iter().enumerate() {
            let allowed = family
                .sizes
                .groups
                .as_ref()
                .map_or(family.sizes.bounds.sizes(), |all| all.sizes[block].clone());
            let is_free = allowed.gaps.is_none() && family.sizes.shape.is_none();
            // Where items are clusters, each block has as many fewer as the whole set has.
            let in_items = |elements: usize| elements.min(n) * items.len() / n;
            let own = in_items(elements + size) - in_items(elements);
            let [lo, hi] = if is_free { [allowed.lo, allowed.hi].map(in_items) } else { [own; 2] };
            ranges.push(lo.min(own)..=hi.max(own));
            sizes.push(own);
            elements += size;
        }
        Ok(Self {
            family: family.clone(),
            items,
            points,
            ranges,
            sizes,
            random,
            best: None,
            idle_cycles: 0,
        })
    }

    pub fn by_splits(&mut self, work: &mut Work) -> Result<Partition, NotDone> {
        work.pay_ahead(Points::steps_of_tree(self.points.len(), self.points.width))?;
        let mut random = Random::new(self.random.word(), 0);
        Ok(self.family.partition_of(&self.items, &self.split(&mut random)))
    }

    /// By item: its block.
    fn split(&self, random: &mut Random) -> Vec<usize> {
        let ends = self.sizes.iter().scan(0, |end, size| {
            *end += size;
            Some(*end)
        });
        let order = self.points.in_parts(&Vec::from_iter(ends), random);
        let places = self
            .sizes
            .iter()
            .enumerate()
            .flat_map(|(block, &size)| std::iter::repeat_n(block, size));
        let mut blocks = vec![0; order.len()];
        order.into_iter().zip(places).for_each(|(item, block)| blocks[item] = block);
        blocks
    }

    fn steps_of_an_iteration(&self) -> u64 {
        (self.points.len() * (self.sizes.len() + 2) * (8 + self.points.width / 2)) as u64
    }

    /// Goes on until it has better clusters than before. No run takes more than `budget`.
    pub fn by_k_means(&mut self, budget: u64, work: &mut Work) -> Result<Partition, NotDone> {
        if self.sizes.len() < 2 || 20 * self.steps_of_an_iteration() > budget {
            return Err(NotDone::Inapplicable);
        }
        while self.idle_cycles < PATIENCE {
            work.require(1)?;
            let seed = self.random.word();
            let runs = threads::map(RUNS, self.family.settings.threads, |run, (): &mut ()| {
                let mut work = Work::new(budget / RUNS as u64, &self.family.settings.progress);
                (self.run(&mut Random::new(seed, run as u64), &mut work), work.spent())
            });
            let (before, mut has_gained) = (self.best.as_ref().map(|best| best.squares), false);
            for (clusters, steps) in runs {
                work.charge(steps);
                if self.best.as_ref().is_none_or(|best| clusters.squares < best.squares) {
                    (self.best, has_gained) = (Some(clusters), true);
                }
            }
            let best = self.best.as_ref().expect("there has been a run");
            let is_idle =
                before.is_some_and(|before| best.squares >= before * (1.0 - 10.0 * LEAST_GAIN));
            self.idle_cycles = if is_idle { self.idle_cycles + 1 } else { 0 };
            if has_gained {
                return Ok(self.family.partition_of(&self.items, &best.blocks));
            }
        }
        Err(NotDone::Stalled)
    }

    /// Lloyd's iterations. The first run starts from a tree of splits, and the later ones from the best
    /// so far with a centre or two moved to a random item (Fränti's random swap, 2018).
    fn run(&self, random: &mut Random, work: &mut Work) -> Assignment {
        let mut clusters = self.around_means(match &self.best {
            Some(best) => best.blocks.clone(),
            None => self.split(random),
        });
        let (mut centres, mut duals) = (clusters.centres.clone(), vec![0; self.sizes.len()]);
        for _ in 0..if self.best.is_some() { 1 + random.index(2) } else { 0 } {
            let item = self.points.get(random.index(self.points.len()));
            centres.get_mut(random.index(self.sizes.len())).copy_from_slice(item);
        }
        for iteration in 0..MOST_ITERATIONS {
            let routes = self.routes(&centres, &clusters.blocks, &duals);
            work.charge(self.steps_of_an_iteration());
            let Ok(blocks) = transport::solve(&routes, &self.ranges, &mut duals, work) else {
                break;
            };
            let before = std::mem::replace(&mut clusters, self.around_means(blocks)).squares;
            if iteration > 0 && clusters.squares >= before * (1.0 - LEAST_GAIN) {
                break;
            }
            centres.clone_from(&clusters.centres);
        }
        clusters
    }

    /// Each item may stay in its block, so there is always a way to fill them all.
    fn routes(&self, centres: &Points, blocks: &[usize], duals: &[i64]) -> Lists<Route> {
        let (mut routes, mut nearest) = (Lists::default(), Vec::<Route>::new());
        for (item, &own) in blocks.iter().enumerate() {
            let point = self.points.get(item);
            let route =
                |block| (block, (PARTS * squared_distance(point, centres.get(block))) as i64);
            let with_dual = |&(block, cost): &Route| cost + duals[block];
            nearest.clear();
            for route in (0..duals.len()).filter(|&block| block != own).map(route) {
                let place =
                    nearest.iter().filter(|known| with_dual(known) <= with_dual(&route)).count();
                if place < NEAREST {
                    nearest.truncate(NEAREST - 1);
                    nearest.insert(place, route);
                }
            }
            nearest.push(route(own));
            routes.push(&nearest);
        }
        routes
    }

    fn around_means(&self, blocks: Vec<usize>) -> Assignment {
        let mut sizes = vec![0.0; self.sizes.len()];
        blocks.iter().for_each(|&block| sizes[block] += 1.0);
        let mut centres = Points::zeros(sizes.len(), self.points.width);
        for (item, &block) in blocks.iter().enumerate() {
            add_multiple(centres.get_mut(block), 1.0 / sizes[block], self.points.get(item));
        }
        let distance = |(item, &block): (usize, &usize)| {
            squared_distance(self.points.get(item), centres.get(block))
        };
        Assignment { squares: blocks.iter().enumerate().map(distance).sum(), blocks, centres }
    }
}
