//! Points with any number of coordinates, and trees that split them into parts that lie close.

use super::cancel;
use super::lists::Lists;
use super::random::Random;

/// A split is across the direction in which so many of its points vary most. Few are enough, and
/// make each tree different.
const SAMPLE: usize = 24;
const POWER_ITERATIONS: usize = 3;
/// Neighbours are sought in so many trees, within parts of at most so many points.
const TREES: usize = 4;
const LEAF: usize = 32;

#[derive(Clone, Default)]
pub struct Points {
    pub width: usize,
    /// Point after point.
    pub coordinates: Vec<f64>,
}

/// The sum of `term` over the coordinates of three points. It is added up in four strands, which the
/// processor works on side by side, and which are the same on every platform.
#[inline(always)]
pub fn sum_over(points: [&[f64]; 3], term: impl Fn(f64, f64, f64) -> f64) -> f64 {
    let (a, a_rest) = points[0].as_chunks::<4>();
    let (b, b_rest) = points[1].as_chunks::<4>();
    let (c, c_rest) = points[2].as_chunks::<4>();
    let mut sums = [0.0; 4];
    for ((a, b), c) in a.iter().zip(b).zip(c) {
        (0..4).for_each(|strand| sums[strand] += term(a[strand], b[strand], c[strand]));
    }
    let rest = a_rest.iter().zip(b_rest).zip(c_rest).map(|((&a, &b), &c)| term(a, b, c));
    rest.fold((sums[0] + sums[2]) + (sums[1] + sums[3]), |sum, term| sum + term)
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_over([a, b, b], |a, b, _| a * b)
}

#[inline]
pub fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    sum_over([a, b, b], |a, b, _| (a - b) * (a - b))
}

#[inline]
pub fn add_multiple(sum: &mut [f64], factor: f64, point: &[f64]) {
    sum.iter_mut().zip(point).for_each(|(sum, coordinate)| *sum += factor * coordinate);
}

impl Points {
    /// So many points at the origin. They have one coordinate at least.
    pub fn zeros(count: usize, width: usize) -> Self {
        Self { width: width.max(1), coordinates: vec![0.0; count * width.max(1)] }
    }

    pub fn len(&self) -> usize {
        self.coordinates.len() / self.width.max(1)
    }

    #[inline]
    pub fn get(&self, point: usize) -> &[f64] {
        &self.coordinates[point * self.width..][..self.width]
    }

    #[inline]
    pub fn get_mut(&mut self, point: usize) -> &mut [f64] {
        &mut self.coordinates[point * self.width..][..self.width]
    }

    /// About the steps of one [tree](Self::in_parts).
    pub fn steps_of_tree(count: usize, width: usize) -> u64 {
        (count * (count.max(2).ilog2() as usize + 8) * (20 + width)) as u64
    }

    /// All the points, in an order in which those up to each of the ascending `ends` lie close. The
    /// last end must be their number.
    pub fn in_parts(&self, ends: &[usize], random: &mut Random) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.len());
        let mut pending = vec![(0, ends)];
        while let Some((start, ends)) = pending.pop() {
            if let [_, .., end] = *ends {
                let (first, second) = ends.split_at(ends.len() / 2);
                let middle = first[first.len() - 1];
                if start < middle && middle < end {
                    self.split(&mut order[start..end], middle - start, random);
                }
                pending.extend([(middle, second), (start, first)]);
            }
        }
        order
    }

    /// As [`Self::in_parts`], with parts of at most `size` points. Also gives their ends.
    pub fn in_even_parts(&self, size: usize, random: &mut Random) -> (Vec<usize>, Vec<usize>) {
        let (count, parts) = (self.len(), self.len().div_ceil(size));
        let ends = Vec::from_iter((1..=parts).map(|part| part * count / parts));
        (self.in_parts(&ends, random), ends)
    }

    /// Brings to the front the `count` points that lie furthest to one side.
    fn split(&self, points: &mut [usize], count: usize, random: &mut Random) {
        cancel::check();
        let axis = self.principal_axis(points, random);
        let keys = Vec::from_iter(points.iter().map(|&point| (dot(self.get(point), &axis), point)));
        let order = |a: &(f64, usize), b: &(f64, usize)| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1));
        // How a selection shuffles the rest differs between compilers, so it works on a copy.
        let pivot = *keys.clone().select_nth_unstable_by(count, order).1;
        let mut next = [0, count];
        for key in keys {
            let side = usize::from(order(&key, &pivot).is_ge());
            points[next[side]] = key.1;
            next[side] += 1;
        }
    }

    /// Roughly, by power iteration on a sample.
    fn principal_axis(&self, points: &[usize], random: &mut Random) -> Vec<f64> {
        let mut sample = Vec::from(&points[..points.len().min(SAMPLE)]);
        if points.len() > SAMPLE {
            sample.fill_with(|| points[random.index(points.len())]);
        }
        let mut mean = vec![0.0; self.width];
        for &point in &sample {
            add_multiple(&mut mean, 1.0 / sample.len() as f64, self.get(point));
        }
        let mut axis = Vec::from_iter((0..self.width).map(|_| random.fraction() - 0.5));
        for _ in 0..POWER_ITERATIONS {
            let (mut next, offset) = (vec![0.0; self.width], dot(&mean, &axis));
            for &point in &sample {
                add_multiple(&mut next, dot(self.get(point), &axis) - offset, self.get(point));
            }
            let length = dot(&next, &next).sqrt();
            if length > 0.0 {
                axis = next.iter().map(|coordinate| coordinate / length).collect();
            }
        }
        axis
    }

    /// About the steps of finding the [neighbours](Self::neighbours).
    pub fn steps_of_neighbours(count: usize, width: usize) -> u64 {
        TREES as u64 * (Self::steps_of_tree(count, width) + (count * LEAF * (8 + width / 2)) as u64)
    }

    /// For each point, up to `most` others that are near it. Most of the nearest are among them.
    pub fn neighbours(&self, most: usize, random: &mut Random) -> Lists<u32> {
        const NONE: (f32, u32) = (f32::INFINITY, u32::MAX);
        // By point, the nearest first.
        let mut nearest = vec![NONE; self.len() * most];
        for _ in 0..TREES {
            let (order, ends) = self.in_even_parts(LEAF, random);
            for (&start, &end) in [0].iter().chain(&ends).zip(&ends) {
                for &point in &order[start..end] {
                    let own = &mut nearest[point * most..][..most];
                    for &other in order[start..end].iter().filter(|&&other| other != point) {
                        let distance = squared_distance(self.get(point), self.get(other));
                        let entry = (distance as f32, other as u32);
                        if entry.0 < own[most - 1].0 && !own.contains(&entry) {
                            let place = own.partition_point(|known| known.0 <= entry.0);
                            own.copy_within(place..most - 1, place + 1);
                            own[place] = entry;
                        }
                    }
                }
            }
        }
        let found = nearest.iter().enumerate().filter(|(_, entry)| **entry != NONE);
        Lists::gathered(self.len(), found.map(|(place, entry)| (place / most, entry.1)))
    }
}

#[test]
fn most_of_the_nearest_points_are_found() {
    let (mut random, count) = (Random::new(1, 0), 1500);
    let points =
        Points { width: 5, coordinates: (0..5 * count).map(|_| random.fraction()).collect() };
    let neighbours = points.neighbours(8, &mut random);
    let has_nearest = |&point: &usize| {
        let distance = |&other: &usize| squared_distance(points.get(point), points.get(other));
        let others = (0..count).filter(|&other| other != point);
        let nearest = others.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
        neighbours.get(point)[0] as usize == nearest
    };
    assert!((0..count).filter(has_nearest).count() > count * 8 / 10);
}
