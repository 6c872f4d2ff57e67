//! The exponential and the logarithm of power series modulo a prime.
//!
//! Both rest on f = exp(g) ⇔ i·fᵢ = Σⱼ dⱼ·fᵢ₋ⱼ, where dⱼ = j·gⱼ. Here d is the *slope* of g.

use super::field::{Factorials, Field, Residue};

/// Terms within a block are summed one by one, and those between blocks by transforms.
const BLOCK: usize = 64;

type Spectrum = [Residue; 2 * BLOCK];

/// The slope of log f, to as many terms as f has. f must start with 1.
pub fn log_slope(field: &Field, f: &[Residue]) -> Vec<Residue> {
    let mut slope = vec![0; f.len()];
    let degree = f.iter().rposition(|&term| term != 0).unwrap_or(0);
    for i in 1..f.len() {
        let terms = i.min(degree);
        let known = field.convolve(&slope[i - terms..i], &f[1..=terms]);
        slope[i] = field.sub(field.mul(field.residue(i as u64), f[i]), known);
    }
    slope
}

/// The steps of an exponential of so many terms, whose slope spans so many.
pub fn steps(terms: usize, span: usize) -> f64 {
    terms as f64 * (100.0 + span as f64 / BLOCK as f64)
}

/// Working space for exponentials, in any field.
#[derive(Clone, Default)]
pub struct ExponentialSeries {
    f: Vec<Residue>,
    /// The finished blocks of f, transformed once each.
    blocks: Vec<Spectrum>,
    /// Each pair of neighbouring blocks of the slope, transformed, unless it is all zero.
    lags: Vec<Option<Spectrum>>,
}

impl ExponentialSeries {
    /// exp g, to as many terms as the slope of g has.
    pub fn of(&mut self, field: &Field, factorials: &Factorials, slope: &[Residue]) -> &[Residue] {
        self.f.clear();
        self.f.push(field.one);
        self.blocks.clear();
        self.lags.clear();
        let mut transform = None;
        let mut carried = [0; BLOCK];
        for start in (0..slope.len()).step_by(BLOCK) {
            if start > 0 {
                carried = self.carry(transform.get_or_insert_with(|| Transform::new(field)), slope);
            }
            for i in start.max(1)..slope.len().min(start + BLOCK) {
                let sum = field.add(
                    carried[i - start],
                    field.convolve(&slope[1..=i - start], &self.f[start..]),
                );
                self.f.push(field.mul(sum, field.mul(factorials.inverse[i], factorials.of[i - 1])));
            }
        }
        &self.f
    }

    /// What f, now a block longer than in the last call, adds to the next block's sums.
    fn carry(&mut self, transform: &Transform, slope: &[Residue]) -> [Residue; BLOCK] {
        // So many sums stay in registers.
        const LANES: usize = 4;
        let (field, start) = (transform.field, self.f.len() - BLOCK);
        let lag = &slope[start..slope.len().min(start + 2 * BLOCK)];
        self.blocks.push(transform.forward(&self.f[start..]));
        self.lags.push(lag.iter().any(|&term| term != 0).then(|| transform.forward(lag)));

        let pairs = self.blocks.iter().rev().zip(&self.lags);
        let pairs: Vec<_> = pairs.filter_map(|(block, lag)| Some((block, lag.as_ref()?))).collect();
        let mut spectrum = [0; 2 * BLOCK];
        for first in (0..2 * BLOCK).step_by(LANES) {
            let mut sums = [0u128; LANES];
            for (block, lag) in &pairs {
                for lane in 0..LANES {
                    sums[lane] += u128::from(block[first + lane]) * u128::from(lag[first + lane]);
                }
            }
            spectrum[first..first + LANES].copy_from_slice(&sums.map(|sum| field.settle(sum)));
        }
        // The product is cyclic, and its upper half is untouched by the wrap.
        let product = transform.back(spectrum);
        std::array::from_fn(|i| field.mul(product[BLOCK + i], transform.scale))
    }
}

struct Transform<'a> {
    field: &'a Field,
    /// The powers of a root of unity, once round the circle.
    roots: Spectrum,
    /// 1/(2·BLOCK), which a transform and its inverse leave out.
    scale: Residue,
}

impl<'a> Transform<'a> {
    fn new(field: &'a Field) -> Self {
        let root = field.root_of_unity(2 * BLOCK);
        let mut roots = [field.one; 2 * BLOCK];
        for i in 1..roots.len() {
            roots[i] = field.mul(roots[i - 1], root);
        }
        Self { field, roots, scale: field.inverse(field.residue(2 * BLOCK as u64)) }
    }

    /// The number-theoretic transform, with its output in bit-reversed order.
    fn forward(&self, terms: &[Residue]) -> Spectrum {
        let mut values = [0; 2 * BLOCK];
        values[..terms.len()].copy_from_slice(terms);
        for level in (0..=BLOCK.ilog2()).rev() {
            butterflies(&mut values, 1 << level, |a, b, turn| {
                (self.field.add(a, b), self.field.mul(self.field.sub(a, b), self.roots[turn]))
            });
        }
        values
    }

    fn back(&self, mut values: Spectrum) -> Spectrum {
        for level in 0..=BLOCK.ilog2() {
            butterflies(&mut values, 1 << level, |a, b, turn| {
                let b = self.field.mul(b, self.roots[turn.wrapping_neg() % (2 * BLOCK)]);
                (self.field.add(a, b), self.field.sub(a, b))
            });
        }
        values
    }
}

/// Combines the values that lie `half` apart, given the index of their root of unity.
fn butterflies(
    values: &mut Spectrum,
    half: usize,
    combine: impl Fn(Residue, Residue, usize) -> (Residue, Residue),
) {
    let stride = BLOCK / half;
    for run in values.chunks_mut(2 * half) {
        let (low, high) = run.split_at_mut(half);
        for (i, (a, b)) in low.iter_mut().zip(high).enumerate() {
            (*a, *b) = combine(*a, *b, i * stride);
        }
    }
}
