//! The elements that an aim cannot tell apart.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::Terms;

impl Terms {
    /// For each element, the first that it can swap places with in any partition at no cost.
    pub fn twins(&self) -> Vec<usize> {
        let n = self.n;
        if self.values.is_some() {
            return (0..n).collect();
        }
        let mut wished_by = vec![Vec::new(); self.wishes.len()];
        for (element, wished) in self.wishes.iter().enumerate() {
            wished.iter().for_each(|&other| wished_by[other].push(element));
        }
        let entry = |a: usize, b: usize| self.pairs.get(a * n + b);
        // Twins have the same row but for their entries for each other. A sum can leave those out.
        let hash = |a: usize, b: usize| FxBuildHasher.hash_one((b, entry(a, b)));
        let row =
            |a: usize| (0..n).filter(|&b| b != a).map(|b| hash(a, b)).fold(0, u64::wrapping_add);
        let rows: Vec<u64> = (0..n).map(row).collect();
        let are_twins = |a: usize, b: usize| {
            self.squares.as_ref().is_none_or(|squares| squares.are_alike(a, b))
                && rows[a].wrapping_sub(hash(a, b)) == rows[b].wrapping_sub(hash(b, a))
                && self.in_groups.get(a) == self.in_groups.get(b)
                && self.wishes.get(a) == self.wishes.get(b)
                && wished_by.get(a) == wished_by.get(b)
                && (0..n)
                    .all(|other| other == a || other == b || entry(a, other) == entry(b, other))
        };
        let mut firsts: Vec<usize> = Vec::new();
        let first_twin = |element: usize| {
            let first = firsts.iter().copied().find(|&first| are_twins(first, element));
            if first.is_none() {
                firsts.push(element);
            }
            first.unwrap_or(element)
        };
        (0..n).map(first_twin).collect()
    }
}
