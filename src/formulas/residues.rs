//! Puts a large count together from its residues: the Chinese remainder theorem.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::thread;

use num_bigint::BigUint;

use super::field::{Field, Residue};
use crate::support::work::ProgressCallback;

/// The number of at most `bits` bits that has these residues. Each thread lends `residue` a
/// working space of its own. If the system refuses a thread, the rest do its share.
pub fn solve<S: Default>(
    bits: f64,
    threads: usize,
    progress: &ProgressCallback,
    residue: impl Fn(&Field, &mut S) -> Residue + Sync,
) -> BigUint {
    let primes = Primes::new(bits);
    let residues: Vec<AtomicU64> = primes.fields.iter().map(|_| AtomicU64::new(0)).collect();
    let next = AtomicUsize::new(0);
    let work = |progress: &ProgressCallback| {
        let mut space = S::default();
        while let index = next.fetch_add(1, Relaxed)
            && let Some(field) = primes.fields.get(index)
        {
            progress.report(Some(index as f64 / residues.len() as f64));
            residues[index].store(residue(field, &mut space), Relaxed);
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads.min(residues.len()) {
            let _ =
                thread::Builder::new().spawn_scoped(scope, || work(&ProgressCallback::default()));
        }
        work(progress);
    });
    primes.combine(residues.into_iter().map(AtomicU64::into_inner))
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
