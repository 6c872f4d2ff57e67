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
        // Twins have the same links but for that to each other. A sum can leave that one out.
        let hash = |link: &(usize, i64)| FxBuildHasher.hash_one(link);
        let sum = |element| self.links.get(element).iter().map(hash).fold(0, u64::wrapping_add);
        let sums: Vec<u64> = (0..n).map(sum).collect();
        let sum_without = |element: usize, other: usize| {
            let links = self.links.get(element);
            let place = links.binary_search_by_key(&other, |link| link.0);
            sums[element].wrapping_sub(place.map_or(0, |place| hash(&links[place])))
        };
        let links_without = |element, other: usize| {
            self.links.get(element).iter().filter(move |link| link.0 != other)
        };
        let are_twins = |a: usize, b: usize| {
            self.squares.as_ref().is_none_or(|squares| squares.are_alike(a, b))
                && self.in_groups.get(a) == self.in_groups.get(b)
                && self.wishes.get(a) == self.wishes.get(b)
                && wished_by.get(a) == wished_by.get(b)
                && sum_without(a, b) == sum_without(b, a)
                && links_without(a, b).eq(links_without(b, a))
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
