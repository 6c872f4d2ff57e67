//! Uniform noncrossing partitions, by Dvoretzky and Motzkin's cycle lemma.
//!
//! Write each block's size at its first element, and 0 at the other elements and at one more place.
//! Of any n + 1 numbers that add up to n, exactly one rotation is such a word. So it is enough to
//! draw the sizes, and to shuffle them among zeros.

use std::sync::Arc;

use num_bigint::BigUint;

use super::series::{compositions, cost};
use crate::enumerate::AllowedSizes;
use crate::enumerate::formulas::cost::afford;
use crate::enumerate::{Bounds, Partition};
use crate::support::error::Result;
use crate::support::integers::Binomial;
use crate::support::random::Random;
use crate::support::run::Settings;

#[derive(Clone)]
pub struct Draws {
    bounds: Bounds,
    sizes: Sizes,
}

#[derive(Clone)]
enum Sizes {
    Fixed(Vec<usize>),
    Weighed(Arc<SizeWeights>),
}

struct SizeWeights {
    /// Both by number of blocks: the compositions of each number of elements, and the words.
    compositions: Vec<Vec<BigUint>>,
    words: Vec<BigUint>,
    total: BigUint,
}

impl Draws {
    /// The family must have a partition.
    pub fn new(allowed: &AllowedSizes, settings: &Settings) -> Result<Self> {
        let bounds = allowed.bounds.clone();
        if let Some(shape) = allowed.only_sizes().or_else(|| bounds.only_shape()) {
            return Ok(Self { bounds, sizes: Sizes::Fixed(shape) });
        }
        afford("preparing the counts", &cost(&bounds, bounds.most, bounds.most), settings.budget)?;
        let compositions = Vec::from_iter(compositions(&bounds, &settings.progress));
        let (mut words, mut places) =
            (vec![BigUint::ZERO; bounds.fewest], Binomial::new(bounds.n + 1, 0));
        for (blocks, row) in compositions.iter().enumerate().skip(bounds.fewest) {
            places.raise_bottom_to(blocks);
            words.push(&places.value * &row[bounds.n]);
        }
        let weights = SizeWeights { total: words.iter().sum(), compositions, words };
        Ok(Self { bounds, sizes: Sizes::Weighed(Arc::new(weights)) })
    }

    pub fn draw(&self, random: &mut Random) -> Partition {
        let n = self.bounds.n;
        let mut word = self.draw_sizes(random);
        word.resize(n + 1, 0);
        random.shuffle(&mut word);
        // It starts after the first place at which the most elements have had no block.
        let heights = word.iter().scan(0, |height, &size| {
            *height += size as isize - 1;
            Some(*height)
        });
        let lowest = heights.zip(1..).min().map_or(0, |(_, place)| place);
        word.rotate_left(lowest);

        // A label for each element that the blocks so far still lack, the next one last.
        let (mut labels, mut lacking, mut blocks) = (Vec::with_capacity(n), Vec::new(), 0);
        for &size in &word[..n] {
            lacking.resize(lacking.len() + size, blocks);
            blocks += u32::from(size > 0);
            labels.push(lacking.pop().expect("the rotation sees to that"));
        }
        Partition { labels: labels.into(), groups: None }
    }

    fn draw_sizes(&self, random: &mut Random) -> Vec<usize> {
        let SizeWeights { compositions, words, total } = match &self.sizes {
            Sizes::Fixed(shape) => return shape.clone(),
            Sizes::Weighed(weights) => &**weights,
        };
        let (blocks, _) = random.pick(total, words.iter().enumerate());
        let (allowed, mut left) = (self.bounds.sizes(), self.bounds.n);
        let next_size = |later: usize| {
            let sizes = allowed.iter().map(|size| (size, &compositions[later][left - size]));
            let (size, _) = random.pick(&compositions[later + 1][left], sizes);
            left -= size;
            size
        };
        (0..blocks).rev().map(next_size).collect()
    }
}
