//! Short ways to make and count families.

use dpart::{BigUint, Builder, Family};

pub fn set(n: usize) -> Builder {
    Family::builder(n)
}

pub fn count(builder: Builder) -> BigUint {
    builder.build().unwrap().count().unwrap()
}

pub fn by_blocks(builder: Builder) -> impl Iterator<Item = BigUint> {
    builder.build().unwrap().count_by_blocks().unwrap().into_iter().map(|(_, count)| count)
}

pub fn apart_in_pairs(n: usize) -> Builder {
    (0..n / 2).fold(set(n), |builder, pair| builder.apart([2 * pair, 2 * pair + 1]))
}

pub fn neighbours_apart(n: usize) -> Builder {
    (1..n).fold(set(n), |builder, element| builder.apart([element - 1, element]))
}
