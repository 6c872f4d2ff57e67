//! Puts a large count together from its residues: the Chinese remainder theorem.

use std::thread;

use num_bigint::BigUint;

use super::field::{Field, Residue};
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
    let (fields, caller) = (&primes.fields, thread::current().id());
    let residues = threads::map(fields.len(), threads, |index, space| {
        // From one thread, so that the fractions only rise.
        if thread::current().id() == caller {
            progress.report(Some(index as f64 / fields.len() as f64));
        }
        residue(&fields[index], space)
    });
    primes.combine(residues.into_iter())
}

/// Enough primes for counts up to some size.
#[derive(Clone)]
pub struct Primes {
    pub fields: Vec<Field>,
    /// In each field, the inverse of the product of the earlier primes.
    inverses: Vec<Residue>,
}

impl Primes {
    /// How many primes determine a count of this many bits.
    pub fn needed(bits: f64) -> usize {
        (bits / Field::BITS) as usize + 1
    }

    pub fn new(bits: f64) -> Self {
        let fields: Vec<Field> = Field::all().take(Self::needed(bits)).collect();
        let mut product = BigUint::from(1u32);
        let inverse = |field: &Field| {
            let inverse = field.inverse(field.residue_of(&product));
            product *= field.prime;
            inverse
        };
        Self { inverses: fields.iter().map(inverse).collect(), fields }
    }

    /// The least number with these residues in the first so many fields (Garner's method).
    pub fn combine(&self, residues: impl Iterator<Item = Residue>) -> BigUint {
        let (mut value, mut product) = (BigUint::ZERO, BigUint::from(1u32));
        for ((field, &inverse), residue) in self.fields.iter().zip(&self.inverses).zip(residues) {
            let missing = field.sub(residue, field.residue_of(&value));
            value += &product * field.value(field.mul(missing, inverse));
            product *= field.prime;
        }
        value
    }
}
