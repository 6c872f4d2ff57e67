//! A group that moves the elements in cycles, and so makes many rounds of one.
//!
//! The images of a pair are its *orbit*. If no orbit is met twice in some base rounds, then nobody
//! meets twice in all their images.

/// A product of cyclic groups. It moves each run of as many elements as its order, and fixes the
/// last few.
#[derive(Clone, Debug)]
pub struct Symmetry {
    pub factors: Vec<usize>,
    pub cycles: usize,
    pub fixed: usize,
}

impl Symmetry {
    /// Each abelian group of this order, as factors of which each divides the one before.
    pub fn groups(order: usize) -> Vec<Vec<usize>> {
        fn dividing(order: usize, last: usize) -> Vec<Vec<usize>> {
            let factors = (2..=order)
                .rev()
                .filter(|&factor| order.is_multiple_of(factor) && last.is_multiple_of(factor));
            let with = |factor| {
                dividing(order / factor, factor)
                    .into_iter()
                    .map(move |rest| [vec![factor], rest].concat())
            };
            if order == 1 { vec![Vec::new()] } else { factors.flat_map(with).collect() }
        }
        dividing(order, order)
    }

    pub fn order(&self) -> usize {
        self.factors.iter().product()
    }

    pub fn elements(&self) -> usize {
        self.cycles * self.order() + self.fixed
    }

    /// Where one of the group, which is below its order, takes each element.
    pub fn images(&self, shift: usize) -> Vec<usize> {
        let order = self.order();
        let shifted = |place: usize| {
            let (mut sum, mut unit) = (0, 1);
            for factor in &self.factors {
                sum += (place / unit + shift / unit) % factor * unit;
                unit *= factor;
            }
            sum
        };
        let moved = (0..self.cycles * order)
            .map(|element| element / order * order + shifted(element % order));
        moved.chain(self.cycles * order..self.elements()).collect()
    }

    /// The orbits that are as long as the group's order, among the elements that it moves. A pair
    /// that one of the group swaps has a shorter one, and would meet twice.
    pub fn long_orbits(&self) -> usize {
        let order = self.order();
        let own_inverses =
            1 << self.factors.iter().filter(|factor| factor.is_multiple_of(2)).count();
        self.cycles * (order - own_inverses) / 2 + self.cycles * (self.cycles - 1) / 2 * order
    }

    /// By element and element: the number of their orbit. Then by orbit: whether it is short.
    pub fn orbits(&self) -> (Vec<u32>, Vec<bool>) {
        let (n, images) =
            (self.elements(), Vec::from_iter((0..self.order()).map(|shift| self.images(shift))));
        let (mut orbits, mut is_short) = (vec![u32::MAX; n * n], Vec::new());
        for (a, b) in (0..n).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if orbits[a * n + b] == u32::MAX {
                let (orbit, mut recurs) = (is_short.len() as u32, false);
                for image in &images {
                    recurs |=
                        std::mem::replace(&mut orbits[image[a] * n + image[b]], orbit) == orbit;
                    orbits[image[b] * n + image[a]] = orbit;
                }
                is_short.push(recurs);
            }
        }
        (orbits, is_short)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_long_orbits_are_as_many_as_the_formula_says() {
        assert_eq!(Symmetry::groups(8), [vec![8], vec![4, 2], vec![2, 2, 2]]);
        for factors in (2..=18).flat_map(Symmetry::groups) {
            let symmetry = Symmetry { factors, cycles: 3, fixed: 2 };
            let long = symmetry.orbits().1.into_iter().filter(|is_short| !is_short).count();
            assert_eq!(long, symmetry.long_orbits() + 3 * 2, "{symmetry:?}");
        }
    }
}
