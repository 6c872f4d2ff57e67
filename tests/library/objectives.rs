//! Aims in order, ranges by group and means with blanks, against a filter of the listing. Ties by lot.

use std::collections::BTreeMap;

use dpart::{Aim, BigUint, BlockValues, Builder, Column, Criterion, Family, Partition, Score};

struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    fn list(&mut self, length: usize, bound: usize) -> Vec<usize> {
        (0..length).map(|_| self.below(bound)).collect()
    }
}

struct Case {
    builder: Builder,
    /// Its partitions, found without the restrictions that are tested here.
    partitions: Vec<Partition>,
    weights: Vec<u64>,
    objective: Vec<Criterion>,
    /// The place of the aim of level blocks.
    level: Option<usize>,
}

fn restrictions(dice: &mut Dice, n: usize, groups: usize) -> (Builder, Vec<Partition>) {
    let mut builder = Family::builder(n);
    builder = match (groups, dice.below(3)) {
        (0, 0) => builder.blocks(2..=3),
        (0, 1) => builder.min_size(2),
        (0, _) => builder.max_size(3),
        (_, 0) => builder.groups(groups).group_size(0, 0..=n),
        _ => builder.groups(groups),
    };
    builder = match dice.below(6) {
        0 => builder.apart([0, n - 1]),
        1 => builder.together([0, 1]),
        2 => builder.connected((1..n).map(|element| [element / 2, element])),
        _ => builder,
    };
    let mut partitions = Vec::from_iter(&builder.clone().build().unwrap());
    if groups > 0 && dice.below(3) == 0 {
        let loads = Vec::from_iter(dice.list(n, 4).into_iter().map(|load| load as u64));
        let ranges = dice.list(groups, 4).into_iter().map(|least| least as u64..=least as u64 + 4);
        let ranges = Vec::from_iter(ranges);
        partitions.retain(|one| {
            sums(one, &loads).iter().zip(&ranges).all(|(sum, own)| own.contains(sum))
        });
        builder = builder.sums_by_group(loads, ranges);
    }
    if dice.below(4) == 0 {
        let marks = Vec::from_iter(
            dice.list(n, 6).into_iter().map(|mark| (mark > 0).then_some(mark as i64)),
        );
        let (least, most) = (dice.below(4) as i64, 3 + dice.below(4) as i64);
        let passes = |block: &Vec<usize>| {
            let own = Vec::from_iter(block.iter().filter_map(|&member| marks[member]));
            (least * own.len() as i64..=most * own.len() as i64).contains(&own.iter().sum())
        };
        partitions.retain(|one| one.blocks().iter().all(passes));
        builder = builder.mean_of_some(marks, least..=most);
    }
    (builder, partitions)
}

fn case(seed: u64) -> Case {
    let dice = &mut Dice(seed);
    let (n, groups) = (3 + dice.below(5), [0, 0, 2, 3][dice.below(4)]);
    let (mut builder, partitions) = restrictions(dice, n, groups);
    let weights = Vec::from_iter(dice.list(n, 5).into_iter().map(|weight| weight as u64));
    let (mut kinds, mut objective) = (Vec::from_iter(0..6 + usize::from(groups > 0)), Vec::new());
    let mut level = None;
    for _ in 0..1 + dice.below(3) {
        let column = Vec::from_iter(dice.list(n, 3).into_iter().map(|value| value as f64));
        let pairs = Vec::from_iter(
            (0..3).map(|_| (dice.below(n), dice.below(n), dice.below(4) as i64 - 1)),
        );
        let aim = match kinds.swap_remove(dice.below(kinds.len())) {
            0 => {
                builder = builder.weights(&weights).balance();
                objective.push(Criterion::Balance);
                continue;
            }
            1 => Aim::scores(n, pairs),
            2 => Aim::wishes(
                dice.list(n, 2 * n).into_iter().map(|one| Vec::from_iter((one < n).then_some(one))),
            ),
            3 => {
                level = Some(objective.len());
                Aim::level([column])
            }
            4 => Aim::similar([column]),
            5 => {
                let values =
                    Vec::from_iter(dice.list(1 << n, 2).into_iter().map(|value| value as i64));
                Ok(Aim::values(&BlockValues::by_bits(values).unwrap()))
            }
            _ => Aim::choices(
                dice.list(n, 2 * groups)
                    .into_iter()
                    .map(|one| Vec::from_iter((one < groups).then_some((one, 1)))),
            ),
        };
        objective.push(aim.unwrap().into());
    }
    Case { builder, partitions, weights, objective, level }
}

fn sums(partition: &Partition, weights: &[u64]) -> Vec<u64> {
    partition
        .blocks()
        .iter()
        .map(|block| block.iter().map(|&member| weights[member]).sum())
        .collect()
}

impl Case {
    /// More is better. The numbers are small, so any two that differ do so by far.
    fn merit(&self, place: usize, partition: &Partition) -> f64 {
        let Some(aim) = self.objective[place].aim() else {
            let sums = sums(partition, &self.weights);
            return -((sums.iter().max().unwrap() - sums.iter().min().unwrap()) as f64);
        };
        match aim.score(partition).unwrap() {
            Score::Total(total) => total as f64,
            Score::Wishes { elements, wishes } => (100 * elements + wishes) as f64,
            Score::Choices { unchosen, ranks } => -((100 * unchosen as u64 + ranks) as f64),
            Score::Squares(sum) if self.level == Some(place) => sum,
            Score::Squares(sum) => -sum,
            other => unreachable!("{other:?}"),
        }
    }

    /// After each criterion.
    fn best(&self) -> Vec<Vec<Partition>> {
        let mut left = self.partitions.clone();
        let narrowed = |place| {
            let merits = Vec::from_iter(left.iter().map(|one| self.merit(place, one)));
            let (most, mut merits) =
                (merits.iter().copied().fold(f64::MIN, f64::max), merits.iter());
            left.retain(|_| merits.next().is_some_and(|merit| most - merit < 1e-9));
            left.clone()
        };
        (0..self.objective.len()).map(narrowed).collect()
    }
}

fn tally<K: Ord>(keys: impl Iterator<Item = K>) -> Vec<(K, BigUint)> {
    let mut counts = BTreeMap::<K, BigUint>::new();
    keys.for_each(|key| *counts.entry(key).or_default() += 1u32);
    counts.into_iter().collect()
}

#[test]
fn every_exact_mode_takes_several_aims() {
    for seed in 0..700 {
        let case = case(seed);
        let (whole, expected) = (case.builder.clone().build().unwrap(), case.best().pop().unwrap());
        let best = whole.best_in_order(&case.objective).unwrap();
        assert_eq!(Vec::from_iter(&best), expected, "seed {seed}");
        assert_eq!(best.count().unwrap(), expected.len().into(), "seed {seed}");
        for one in &case.partitions {
            assert_eq!(best.contains(one).unwrap(), expected.contains(one), "seed {seed}");
        }
        let mut ranker = best.ranker().unwrap();
        for (rank, one) in expected.iter().enumerate().take(8) {
            assert_eq!(ranker.rank(one).unwrap(), rank.into(), "seed {seed}");
            assert_eq!(&ranker.unrank(&rank.into()).unwrap(), one, "seed {seed}");
            assert!(expected.contains(&best.sampler(seed).unwrap().draw(rank as u64).unwrap()));
        }
        for ([a, b], count) in best.count_by_pairs().unwrap() {
            let together = expected.iter().filter(|one| one.labels()[a] == one.labels()[b]);
            assert_eq!(count, together.count().into(), "seed {seed}");
        }
        if let Ok(rows) = best.count_by_blocks() {
            assert_eq!(rows, tally(expected.iter().map(Partition::block_count)), "seed {seed}");
        }
    }
}

#[test]
fn a_search_proves_each_aim_in_its_turn() {
    for seed in 1000..1300 {
        let case = case(seed);
        let search = case.builder.clone().effort(0.05).search().objective(case.objective.clone());
        let Ok(found) = search.seed(seed).run() else {
            assert!(case.partitions.is_empty(), "seed {seed}");
            continue;
        };
        for (standing, best) in found.standings.iter().zip(case.best()) {
            assert!(standing.is_proved && best.contains(&found.partitions[0]), "seed {seed}");
        }
    }
}

#[test]
fn a_later_aim_costs_an_earlier_one_nothing_in_a_large_set() {
    for n in [90, 3000] {
        let dice = &mut Dice(n as u64);
        let choices = dice.list(n, 3).into_iter().map(|group| [(group.min(1), 1), (2, 2)]);
        let (choices, ages) = (Aim::choices(choices).unwrap(), (0..n).map(|age| age as f64));
        let level = Aim::level([Vec::from_iter(ages)]).unwrap();
        let search = Family::builder(n).groups(3).equal().effort(0.02).search();
        let alone = search.clone().aim(&choices).run().unwrap();
        let both = search.objective([choices.into(), level.clone().into()]).run().unwrap();
        assert!(both.standings[0].is_proved && both.score == alone.score);
        let [Score::Squares(before), Score::Squares(after)] =
            [&alone, &both].map(|found| level.score(&found.partitions[0]).unwrap())
        else {
            unreachable!("it is a sum of squares");
        };
        assert!(after > before && n as f64 - after < 0.05);
    }
}

#[test]
fn a_blank_counts_as_the_mean_of_its_column() {
    let best = |column: Column| {
        Vec::from_iter(
            &Family::builder(6)
                .shape([2, 2, 2])
                .build()
                .unwrap()
                .best(&Aim::level([column]).unwrap())
                .unwrap(),
        )
    };
    let with_blanks = || Column::from([1.0, f64::NAN, 2.0, 4.0, 9.0, 0.0]).with_blanks([5, 1]);
    assert_eq!(best(with_blanks()), best([1.0, 4.0, 2.0, 4.0, 9.0, 4.0].into()));
    assert!(Aim::similar([with_blanks()]).is_err());
}

/// Each of so many outcomes must come, and as often as the others but for chance.
fn assert_even<K: Ord>(outcomes: usize, outcome: impl Fn(u64) -> K) {
    const EACH: usize = 60;
    let counts = tally((0..(EACH * outcomes) as u64).map(outcome));
    let excess = |(_, count): &(K, BigUint)| u32::try_from(count).unwrap() as f64 - EACH as f64;
    let chi_square: f64 = counts.iter().map(|count| excess(count).powi(2) / EACH as f64).sum();
    let freedom = (outcomes - 1) as f64;
    assert_eq!(counts.len(), outcomes);
    assert!(chi_square < freedom + 5.0 * (2.0 * freedom).sqrt() + 4.0, "{chi_square}");
}

#[test]
fn those_who_are_alike_have_the_same_chances() {
    let first = |builder: &Builder, aim: &Aim, seed| {
        builder.clone().search().aim(aim).seed(seed).run().unwrap().partitions.remove(0)
    };
    // By min-cost flow, with tables and without.
    for n in [4, 2100] {
        let places = Family::builder(n).groups(2).group_size(0, 0..=2).group_size(1, 0..);
        let choices = (0..n).map(|one| if one < 4 { vec![(0, 1), (1, 2)] } else { vec![(1, 1)] });
        let choices = Aim::choices(choices).unwrap();
        assert_even(6, |seed| first(&places, &choices, seed).labels()[..4].to_vec());
    }
    // By subset convolution, or by annealing.
    let ages = Aim::level([[31.0, 44.0, 52.0, 67.0, 29.0, 70.0, 58.0, 36.0]]).unwrap();
    let trial = Family::builder(8).groups(2).equal();
    assert_even(2, |seed| first(&trial, &ages, seed).labels()[0]);
    // By exact cover.
    let ring = BlockValues::list(6, (0..6).map(|one| ([one, (one + 1) % 6], 1))).unwrap();
    assert_even(2, |seed| first(&Family::builder(6), &Aim::values(&ring), seed));
    // By bisection, and by the search for the fewest blocks.
    let loads = Family::builder(4).shape([2, 2]).weights([2, 1, 1, 1]).balance();
    assert_even(3, |seed| loads.clone().search().seed(seed).run().unwrap().partitions);
    let cycle = (0..5).fold(Family::builder(5), |all, one| all.apart([one, (one + 1) % 5]));
    assert_even(5, |seed| {
        cycle.clone().search().fewest_blocks().seed(seed).run().unwrap().partitions
    });
    // In rounds: who sits out first, and who meets again.
    let pairs = Family::builder(5).shape([2, 2, 1]).build().unwrap();
    assert_even(15, |seed| pairs.find(5, seed).unwrap().partitions.remove(0));
    let again = Family::builder(4).shape([2, 2]).search().rounds(4).repeats();
    assert_even(3, |seed| {
        let rounds = again.clone().seed(seed).run().unwrap().partitions;
        tally(rounds.into_iter()).into_iter().max_by_key(|(_, count)| count.clone()).unwrap().0
    });
}
