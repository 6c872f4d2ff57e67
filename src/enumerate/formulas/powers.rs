//! The partitions into `fewest..=most` blocks of any size, as a sum of powers modulo a prime.
//!
//! S(n, k) is Σⱼ jⁿ/j! · (−1)ᵏ⁻ʲ/(k−j)!. Summed over k up to m, that is Σⱼ jⁿ/j! times the sum
//! of (−1)ⁱ/i! over i up to m − j.

use super::field::{Field, Residue};
use crate::enumerate::Bounds;

/// Powers that are raised side by side, so that no product waits for the one before.
const LANES: usize = 8;

pub struct PowerSum {
    bounds: Bounds,
    primes: Vec<u32>,
    /// The other numbers from 4 to `most`, ascending, each as a product of two.
    composites: Vec<[u32; 2]>,
}

impl PowerSum {
    pub fn new(bounds: &Bounds) -> Self {
        let most = bounds.most as u32;
        let mut factors = vec![None; bounds.most + 1];
        for a in 2..=most.isqrt() {
            for b in a..=most / a {
                factors[(a * b) as usize] = Some([a, b]);
            }
        }
        let primes = (2..=most).filter(|&j| factors[j as usize].is_none()).collect();
        Self { bounds: bounds.clone(), primes, composites: factors.into_iter().flatten().collect() }
    }

    /// `space` is only worked in.
    pub fn residue(&self, field: &Field, space: &mut (Vec<Residue>, Vec<Residue>)) -> Residue {
        let (powers, factorials) = space;
        self.raise(field, powers);
        let all = up_to(self.bounds.most, field, powers, factorials);
        match self.bounds.fewest {
            // A set that needs a block has no partition with fewer.
            0 | 1 => all,
            fewest => field.sub(all, up_to(fewest - 1, field, powers, factorials)),
        }
    }

    /// Makes `powers[j]` jⁿ.
    fn raise(&self, field: &Field, powers: &mut Vec<Residue>) {
        let n = self.bounds.n;
        powers.resize(self.bounds.most + 2, 0);
        powers[0] = if n == 0 { field.one } else { 0 };
        powers[1] = field.one;
        for primes in self.primes.chunks(LANES) {
            let bases: [Residue; LANES] =
                std::array::from_fn(|lane| field.residue(primes[lane % primes.len()].into()));
            let mut raised = bases;
            for bit in (0..n.ilog2()).rev() {
                raised = raised.map(|power| field.mul(power, power));
                if n >> bit & 1 == 1 {
                    raised = std::array::from_fn(|lane| field.mul(raised[lane], bases[lane]));
                }
            }
            for (&prime, power) in primes.iter().zip(raised) {
                powers[prime as usize] = power;
            }
        }
        for &[a, b] in &self.composites {
            powers[(a * b) as usize] = field.mul(powers[a as usize], powers[b as usize]);
        }
    }
}

/// The partitions into at most m blocks. Both 1/j! and 1/i! are scaled by m!, which is divided
/// out at the end.
fn up_to(m: usize, field: &Field, powers: &[Residue], scaled: &mut Vec<Residue>) -> Residue {
    field.falling_factorials(m, scaled);
    let (mut signed, mut sum) = (0, 0);
    for (i, &term) in scaled.iter().enumerate() {
        signed = if i % 2 == 0 { field.add(signed, term) } else { field.sub(signed, term) };
        sum = field.add(sum, field.mul(field.mul(powers[m - i], scaled[m - i]), signed));
    }
    field.mul(sum, field.inverse(field.mul(scaled[0], scaled[0])))
}
