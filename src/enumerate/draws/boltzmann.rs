//! Draws the sizes of the blocks of a large set without a table of counts: a Boltzmann sampler (Duchon,
//! Flajolet, Louchard and Schaeffer, 2004).
//!
//! A shape with mₛ blocks of each size s has partitions in proportion to its *weight*, Π 1/(s!^mₛ·mₛ!). An
//! attempt picks a number of blocks k. It picks how many of them are *free*, and for each of those a size, with
//! a chance near to xˢ/s!. The two commonest sizes then get the only counts that make k blocks of n elements
//! (Arratia and DeSalvo, 2016).
//!
//! The exact chance of each proposal is known, and one last test keeps it in proportion to its weight over
//! that chance. So x and all other floats decide only how many attempts a draw takes.

use std::f64::consts::LN_2;

use super::chance::{Chance, ln_of_fraction};
use super::lottery::{self, Lottery};
use crate::enumerate::Bounds;
use crate::support::cancel;
use crate::support::integers::ln_factorial;
use crate::support::random::Random;

/// Every bound is raised by this logarithm, and by so much of its largest term. Both are far more than
/// rounding can take away.
const MARGIN: f64 = 1e-3;
const RELATIVE_MARGIN: f64 = 1e-13;
/// A further tilt is made only if it lowers a bound by this logarithm.
const LEAST_GAIN: f64 = 0.3;
/// The numbers of blocks whose bounds are within this logarithm of the highest get most of the attempts.
const MOST_ATTEMPTS: f64 = 2.0;
/// With gaps, a draw may pick so many sizes, and so many more for each element.
const PICKS: usize = 1_000_000;
const PICKS_AN_ELEMENT: usize = 200;

pub struct Boltzmann {
    n: usize,
    /// The sizes and the numbers of blocks that can occur, ascending.
    sizes: Vec<usize>,
    block_counts: Vec<usize>,
    tilts: Vec<Tilt>,
    /// Among the numbers of blocks, by the least bound that any tilt has for each.
    blocks: Lottery,
}

/// The proposals for one x, which suit the numbers of blocks near to some k. A block of size s has the rate
/// u·xˢ/s!, and the rates add up to k.
struct Tilt {
    ln_x: f64,
    ln_u: f64,
    /// The two commonest sizes, ascending. They are never free.
    solved: [usize; 2],
    sizes: Lottery,
    free_blocks: Lottery,
    /// What [`Self::ln_bound`] would be for no blocks.
    ln_base: f64,
}

impl Boltzmann {
    /// The bounds must be tightened, and allow two sizes at least. `None` if they have such gaps that attempts
    /// seldom succeed, as where n is odd and the only odd size is far larger than the others.
    pub fn new(bounds: &Bounds) -> Option<Self> {
        let (n, allowed) = (bounds.n, bounds.sizes());
        let sizes = Vec::from_iter(allowed.iter().take_while(|&size| size <= n));
        let fits = |&k: &usize| bounds.gaps.as_ref().is_none_or(|gaps| gaps.splits.has(n, k..=k));
        let block_counts = Vec::from_iter((bounds.fewest..=bounds.most).filter(fits));
        let tilts = tilts(n, &sizes, &block_counts);
        let ln_bound = |place: usize| least_bound(&tilts, block_counts[place]).1;
        let blocks = Lottery::new(block_counts.len(), ln_bound, &[]);
        let sampler = Self { n, sizes, block_counts, tilts, blocks };
        (bounds.gaps.is_none() || sampler.succeeds_soon()).then_some(sampler)
    }

    fn succeeds_soon(&self) -> bool {
        let (mut random, mut free, mut picks) = (Random::new(0, 0), Vec::new(), 0);
        while picks < PICKS + PICKS_AN_ELEMENT * self.n {
            if self.attempt(&mut random, &mut free).is_some() {
                return true;
            }
            picks += 10 + free.len();
        }
        false
    }

    /// Makes `sizes` those of the blocks of a uniformly random partition.
    pub fn draw(&self, random: &mut Random, sizes: &mut Vec<usize>) {
        let solved = loop {
            if let Some(solved) = self.attempt(random, sizes) {
                break solved;
            }
        };
        sizes.iter_mut().for_each(|place| *place = self.sizes[*place]);
        for (size, count) in solved {
            sizes.resize(sizes.len() + count, size);
        }
    }

    /// Gives the two solved sizes with their counts. `free` gets the places of the others among the sizes.
    fn attempt(&self, random: &mut Random, free: &mut Vec<usize>) -> Option<[(usize, usize); 2]> {
        cancel::check();
        free.clear();
        let place = self.blocks.draw(random);
        let (tilt, _) = least_bound(&self.tilts, self.block_counts[place]);
        let ([small, large], free_blocks) = (tilt.solved, tilt.free_blocks.draw(random));
        let solved_blocks = self.block_counts[place].checked_sub(free_blocks)?;
        let mut spare = self.n.checked_sub(solved_blocks * small)?;
        for _ in 0..free_blocks {
            let place = tilt.sizes.draw(random);
            let size = Some(self.sizes[place]).filter(|size| !tilt.solved.contains(size))?;
            spare = spare.checked_sub(size)?;
            free.push(place);
        }
        let larger = spare.is_multiple_of(large - small).then(|| spare / (large - small))?;
        let solved = [(small, solved_blocks.checked_sub(larger)?), (large, larger)];
        // The chance is never above this share, which spares most attempts the full test.
        let ln_share =
            solved.map(|(size, count)| tilt.ln_term(size, count) - tilt.ln_greatest_term(size));
        let word = random.word();
        let may_pass = ln_of_fraction(word as f64) <= ln_share[0] + ln_share[1];
        (may_pass && self.chance(place, tilt, free, solved).covers(word, random)).then_some(solved)
    }

    /// The proposal's weight, over its chance and over a constant that keeps every such quotient below 1. The
    /// free sizes have come in an order, so their weight has the factorial of their number.
    fn chance(
        &self,
        place: usize,
        tilt: &Tilt,
        free: &mut [usize],
        solved: [(usize, usize); 2],
    ) -> Chance {
        let shift = (self.blocks.ln_mass / LN_2).floor() - 20.0;
        let constant = libm::exp(self.blocks.ln_mass - shift * LN_2).ceil();
        let mut powers = vec![(constant as u64, -1), (2, -shift as i64)];
        let mut factorials = vec![(free.len(), -1)];
        for (lottery, place) in [(&self.blocks, place), (&tilt.free_blocks, free.len())] {
            powers.extend([(lottery.total(), 1), (lottery.tickets(place), -1)]);
        }
        powers.push((tilt.sizes.total(), free.len() as i64));
        free.sort_unstable();
        for same in free.chunk_by(|a, b| a == b) {
            powers.push((tilt.sizes.tickets(same[0]), -(same.len() as i64)));
            factorials.push((self.sizes[same[0]], -(same.len() as i64)));
        }
        for (size, count) in solved {
            factorials.extend([(size, -(count as i64)), (count, -1)]);
        }
        Chance { powers, factorials }
    }
}

/// The logarithm of a tilt's bound is a line in k, and the lowest of those lines lies above the true weights.
/// As in adaptive rejection sampling (Gilks and Wild, 1992), lines are added where they are still far above.
fn tilts(n: usize, sizes: &[usize], block_counts: &[usize]) -> Vec<Tilt> {
    let (places, mut tried) = (block_counts.len(), vec![block_counts.len() / 2]);
    let mut tilts = vec![Tilt::new(n, sizes, block_counts[tried[0]])];
    loop {
        let ln_bound = |place: usize| least_bound(&tilts, block_counts[place]).1;
        let high = lottery::near_peak(places, ln_bound, MOST_ATTEMPTS);
        let mut better = Vec::new();
        for place in [lottery::peak(places, ln_bound), high.start, high.end - 1] {
            if !tried.contains(&place) {
                tried.push(place);
                let tilt = Tilt::new(n, sizes, block_counts[place]);
                let gain = ln_bound(place) - tilt.ln_bound(block_counts[place]);
                better.extend((gain > LEAST_GAIN).then_some(tilt));
            }
        }
        if better.is_empty() {
            return tilts;
        }
        tilts.append(&mut better);
    }
}

fn least_bound(tilts: &[Tilt], blocks: usize) -> (&Tilt, f64) {
    let bounds = tilts.iter().map(|tilt| (tilt, tilt.ln_bound(blocks)));
    bounds.min_by(|a, b| a.1.total_cmp(&b.1)).expect("there is a first tilt")
}

impl Tilt {
    fn new(n: usize, sizes: &[usize], blocks: usize) -> Self {
        let (ln_x, ln_sum) = for_mean_size(sizes, n as f64 / blocks as f64);
        let ln_u = libm::log(blocks as f64) - ln_sum;
        let ln_rate = |place: usize| ln_u + ln_power(sizes[place], ln_x);
        let first = lottery::peak(sizes.len() - 1, |place| ln_rate(place).min(ln_rate(place + 1)));
        let free_sizes = Lottery::new(sizes.len(), ln_rate, &[first, first + 1]);
        let free_blocks = Lottery::new(n + 1, |count| ln_power(count, free_sizes.ln_mass), &[]);
        let solved = [sizes[first], sizes[first + 1]];
        let tilt = Self { ln_x, ln_u, solved, sizes: free_sizes, free_blocks, ln_base: 0.0 };
        let ln_solved: f64 = solved.iter().map(|&size| tilt.ln_greatest_term(size)).sum();
        Self { ln_base: tilt.free_blocks.ln_mass + ln_solved - n as f64 * ln_x + MARGIN, ..tilt }
    }

    /// No proposal for so many blocks has a greater weight over its chance.
    fn ln_bound(&self, blocks: usize) -> f64 {
        self.ln_base + blocks as f64 * (RELATIVE_MARGIN * self.ln_u.abs() - self.ln_u)
    }

    /// What so many blocks of one size add to a weight times uᵏ·xⁿ.
    fn ln_term(&self, size: usize, count: usize) -> f64 {
        ln_power(count, self.ln_u + ln_power(size, self.ln_x))
    }

    fn ln_greatest_term(&self, size: usize) -> f64 {
        self.ln_term(size, libm::exp(self.ln_u + ln_power(size, self.ln_x)) as usize)
    }
}

/// The logarithm of xˢ/s!.
fn ln_power(s: usize, ln_x: f64) -> f64 {
    s as f64 * ln_x - ln_factorial(s)
}

/// The logarithms of the x for which sizes in proportion to xˢ/s! have this mean, and of the sum of those terms.
fn for_mean_size(sizes: &[usize], mean: f64) -> (f64, f64) {
    let at = |ln_x: f64| {
        let ln_term = |place: usize| ln_power(sizes[place], ln_x);
        let top = ln_term(lottery::peak(sizes.len(), ln_term));
        let (mut sum, mut elements) = (0.0, 0.0);
        for place in lottery::likely(sizes.len(), ln_term) {
            let term = libm::exp(ln_term(place) - top);
            (sum, elements) = (sum + term, elements + term * sizes[place] as f64);
        }
        (top + libm::log(sum), elements / sum)
    };
    // At these ends, the least or the greatest size has all but a trace of the sum.
    let (mut low, mut high) = (-40.0f64, 40.0);
    for _ in 0..40 {
        let middle = low.midpoint(high);
        if at(middle).1 < mean { low = middle } else { high = middle }
    }
    (low, at(low).0)
}
