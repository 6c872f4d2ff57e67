//! Puts a large count together from its residues: the Chinese remainder theorem.

use num_bigint::{BigInt, BigUint};

use super::field::{Field, Residue, Width};
use crate::support::run::ProgressCallback;
use crate::support::threads;

/// The number of at most `bits` bits that has these residues. Each thread lends `residue` a
/// working space of its own.
pub fn solve<S: Default>(
    bits: f64,
    threads: usize,
    progress: &ProgressCallback,
    residue: impl Fn(&Field, &mut S) -> Residue + Sync,
) -> BigUint {
    let primes = Primes::new(bits);
    primes.combine(primes.in_each_field(threads, progress, residue).into_iter())
}

/// Enough primes for numbers up to some size.
#[derive(Clone)]
pub struct Primes {
    pub fields: Vec<Field>,
    /// In each field, the inverse of the product of the earlier primes.
    inverses: Vec<Residue>,
}

impl Primes {
    /// How many primes of a word's width determine a count of this many bits.
    pub fn needed(bits: f64) -> usize {
        Width::Word.needed(bits)
    }

    pub fn new(bits: f64) -> Self {
        Self::of(Width::Word.fields().take(Self::needed(bits)).collect())
    }

    pub fn of(fields: Vec<Field>) -> Self {
        let mut product = BigUint::from(1u32);
        let inverse = |field: &Field| {
            let inverse = field.inverse(field.residue_of(&product));
            product *= field.prime;
            inverse
        };
        Self { inverses: fields.iter().map(inverse).collect(), fields }
    }

    /// What `work` gives in each field. Each thread lends it a working space of its own.
    pub fn in_each_field<S: Default, T: Send + Sync>(
        &self,
        threads: usize,
        progress: &ProgressCallback,
        work: impl Fn(&Field, &mut S) -> T + Sync,
    ) -> Vec<T> {
        let report = |done| progress.report(Some(done));
        threads::map_with_progress(self.fields.len(), threads, report, |index, space| {
            work(&self.fields[index], space)
        })
    }

    /// The least number with these residues in the first so many fields.
    pub fn combine(&self, residues: impl Iterator<Item = Residue>) -> BigUint {
        self.garner(residues).0
    }

    /// The number with these residues that is nearest to 0.
    pub fn combine_signed(&self, residues: impl Iterator<Item = Residue>) -> BigInt {
        let (value, modulus) = self.garner(residues);
        if value > &modulus >> 1 { -BigInt::from(modulus - value) } else { value.into() }
    }

    /// Garner's method. It also gives the product of the primes that it has used.
    fn garner(&self, residues: impl Iterator<Item = Residue>) -> (BigUint, BigUint) {
        let (mut value, mut product) = (BigUint::ZERO, BigUint::from(1u32));
        for ((field, &inverse), residue) in self.fields.iter().zip(&self.inverses).zip(residues) {
            let missing = field.sub(residue, field.residue_of(&value));
            value += &product * field.value(field.mul(missing, inverse));
            product *= field.prime;
        }
        (value, product)
    }
}
