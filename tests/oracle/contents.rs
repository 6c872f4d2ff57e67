//! What a block may hold, tested in the most direct way.

use dpart::Builder;
use proptest::collection::vec;
use proptest::option::weighted;
use proptest::prelude::*;

/// A value for each element, where 0 is none.
pub type Column = Vec<usize>;

#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub quotas: Vec<(Vec<usize>, (usize, usize))>,
    pub spreads: Vec<Column>,
    pub withins: Vec<Column>,
    pub weights: Option<Vec<u64>>,
    pub sum: Option<(u64, u64)>,
    pub balance: bool,
}

fn classes(column: &Column) -> Vec<Vec<usize>> {
    let class = |value| (0..column.len()).filter(|&element| column[element] == value).collect();
    (1..=column.iter().copied().max().unwrap_or(0)).map(class).collect()
}

fn among(members: &[usize], block: &[usize]) -> usize {
    block.iter().filter(|element| members.contains(element)).count()
}

fn sums(weights: &[u64], blocks: &[Vec<usize>]) -> Vec<u64> {
    blocks.iter().map(|block| block.iter().map(|&element| weights[element]).sum()).collect()
}

impl Contents {
    pub fn add_to(&self, mut builder: Builder) -> Builder {
        for (members, (least, most)) in &self.quotas {
            builder = builder.quota(members, least..=most);
        }
        builder =
            self.spreads.iter().fold(builder, |builder, column| builder.spread(classes(column)));
        builder =
            self.withins.iter().fold(builder, |builder, column| builder.within(classes(column)));
        builder = self.weights.iter().fold(builder, Builder::weights);
        builder = self.sum.iter().fold(builder, |builder, (least, most)| builder.sum(least..=most));
        if self.balance { builder.balance() } else { builder }
    }

    pub fn allow(&self, blocks: &[Vec<usize>]) -> bool {
        let is_allowed = |block: &Vec<usize>| {
            let is_even = |class: Vec<usize>| {
                (class.len() / blocks.len()..=class.len().div_ceil(blocks.len()))
                    .contains(&among(&class, block))
            };
            let values =
                |column| classes(column).iter().filter(|class| among(class, block) > 0).count();
            self.quotas
                .iter()
                .all(|(members, (least, most))| (least..=most).contains(&&among(members, block)))
                && self.spreads.iter().flat_map(classes).all(is_even)
                && self.withins.iter().all(|column| values(column) <= 1)
        };
        let sums = self.weights.iter().flat_map(|weights| sums(weights, blocks));
        blocks.iter().all(is_allowed)
            && self.sum.is_none_or(|(least, most)| {
                sums.into_iter().all(|sum| (least..=most).contains(&sum))
            })
    }

    pub fn gap(&self, blocks: &[Vec<usize>]) -> u64 {
        let sums = self.weights.as_ref().map(|weights| sums(weights, blocks)).unwrap_or_default();
        sums.iter().max().unwrap_or(&0) - sums.iter().min().unwrap_or(&0)
    }
}

/// Restrictions whose ranges lie at or near what these blocks have.
pub fn around(n: usize, blocks: Vec<Vec<usize>>) -> impl Strategy<Value = Contents> {
    // Each end of a range is moved out by so much, less 1.
    let ends = || prop::sample::select(vec![0u64, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 99]);
    let widened = |totals: Vec<u64>, (down, up): (u64, u64), unit: u64| {
        let least = (totals.iter().min().unwrap_or(&0) + unit).saturating_sub(down * unit);
        let most = (totals.iter().max().unwrap_or(&0) + up * unit).saturating_sub(unit);
        (least, most.max(least))
    };
    let quotas = vec((vec(any::<bool>(), n), (ends(), ends())), 0..3);
    let column =
        |chance| weighted(chance, vec(prop::sample::select(vec![0, 0, 1, 1, 1, 2, 2, 3]), n));
    let scale = prop::sample::select(vec![(0, 1, 4), (0, 1, 30), (7, 5, 6), (0, 1, 1u64 << 50)]);
    let weights = scale.prop_flat_map(move |(base, step, values)| {
        vec((0..values).prop_map(move |value| base + step * value), n)
    });
    let weights = weighted(0.5, (weights, weighted(0.6, (ends(), ends())), any::<bool>()));
    (quotas, [column(0.25), column(0.1), column(0.15), column(0.05)], weights).prop_map(
        move |(quotas, [a, b, c, d], weights)| {
            let quota = |(is_member, ends): (Vec<bool>, _)| {
                let members: Vec<usize> = (0..n).filter(|&element| is_member[element]).collect();
                let (least, most) = widened(
                    blocks.iter().map(|block| among(&members, block) as u64).collect(),
                    ends,
                    1,
                );
                (members, (least as usize, most as usize))
            };
            let mut contents = Contents {
                quotas: quotas.into_iter().map(quota).collect(),
                spreads: a.into_iter().chain(b).collect(),
                withins: c.into_iter().chain(d).collect(),
                ..Contents::default()
            };
            if let Some((weights, ends, balance)) = weights {
                let unit = 1 + weights.iter().max().unwrap_or(&0) / 8;
                contents.sum = ends.map(|ends| widened(sums(&weights, &blocks), ends, unit));
                contents.balance = balance || ends.is_none();
                contents.weights = Some(weights);
            }
            contents
        },
    )
}
