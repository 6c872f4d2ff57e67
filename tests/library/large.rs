//! Sets of more than 2,000 elements, which only a search and a check take with any restriction.

use dpart::{Aim, Builder, Column, Error, Family, Found, Score};

use crate::oracle::Spec;
use crate::oracle::aims::Goal;
use crate::oracle::contents::Contents;

const N: usize = 2400;

/// A number below `values` that looks random.
fn scrambled(seed: usize, values: usize) -> usize {
    let mixed = (seed as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as usize % values
}

fn column(number: usize, values: usize) -> Vec<usize> {
    (0..N).map(|row| scrambled(number * N + row, values)).collect()
}

fn numbers(number: usize) -> Vec<f64> {
    column(number, 1000).into_iter().map(|value| value as f64).collect()
}

fn found(builder: Builder, aim: &Aim) -> Found {
    builder.quick().effort(0.5).search().aim(aim).seed(1).run().unwrap()
}

fn goals() -> [Goal; 5] {
    let near = |row: usize, number: usize| (row + 1 + scrambled(3 * row + number, 20)) % N;
    let categories = column(3, 5).into_iter().map(|value| value.checked_sub(1)).collect();
    [
        Goal::Scores(
            (0..3 * N)
                .map(|at| (at / 3, near(at / 3, at % 3), scrambled(at, 9) as i64 - 2))
                .collect(),
        ),
        Goal::Wishes(
            (0..N).map(|row| (0..row % 3).map(|number| near(row, number)).collect()).collect(),
        ),
        Goal::Choices(
            (0..N)
                .map(|row| {
                    (0..row % 4).map(|at| (scrambled(4 * row + at, 40), at as u16 + 1)).collect()
                })
                .collect(),
        ),
        Goal::Similar(vec![numbers(1), numbers(2)]),
        Goal::Mixed { is_level: true, numbers: numbers(1), categories },
    ]
}

#[test]
fn every_aim_gains_under_every_restriction_and_is_scored_rightly() {
    let weights = Vec::from_iter(column(4, 50).into_iter().map(|weight| weight as u64));
    let contents = Contents {
        quotas: vec![((0..N).step_by(7).collect(), (5, 12))],
        spreads: vec![column(5, 4), column(6, 300)],
        sums: vec![(weights, (1300, 1650))],
        pins: vec![(vec![0, 9], vec![3], true), ((100..900).collect(), vec![0, 1], false)],
        ..Contents::default()
    };
    // The rules name more than the exact methods take.
    let apart = Vec::from_iter((0..1100).map(|pair| vec![2 * pair, 2 * pair + 1]));
    let together = Vec::from_iter((2300..2340).step_by(2).map(|first| vec![first, first + 51]));
    let spec =
        Spec { groups: vec![Some((55, 65)); 40], apart, together, contents, ..Spec::delta(N, 0) };
    let any = spec.builder().quick().search().run().unwrap().partitions.remove(0);
    for goal in goals() {
        let found = found(spec.builder(), &goal.aim(N));
        let partition = &found.partitions[0];
        assert!(spec.allows(partition.labels()));
        let merit = goal.merit(&partition.blocks());
        assert!(merit > goal.merit(&any.blocks()));
        match found.score.unwrap() {
            Score::Total(total) => assert_eq!(merit.0, total),
            Score::Wishes { elements, wishes } => {
                assert_eq!(merit, (elements as i64, wishes as f64))
            }
            Score::Choices { unchosen, ranks } => {
                assert_eq!(merit, (-(unchosen as i64), -(ranks as f64)))
            }
            Score::Squares(sum) => assert!((merit.1.abs() - sum).abs() < 1e-9 * sum),
            other => panic!("{other:?}"),
        }
    }
}

#[test]
fn small_blocks_keep_within_their_sections() {
    let contents = Contents { withins: vec![column(1, 30)], ..Contents::default() };
    let spec = Spec { sizes: (3, 5), contents, ..Spec::delta(N, 0) };
    let found = found(spec.builder(), &Aim::similar([numbers(2)]).unwrap());
    assert!(spec.allows(found.partitions[0].labels()));
}

#[test]
fn a_seed_gives_one_result_for_any_threads() {
    let aim = Aim::similar([numbers(1), numbers(2)]).unwrap();
    for builder in
        [Family::builder(N).min_size(3).max_size(5), Family::builder(N).blocks(6..=6).equal()]
    {
        let [one, two] = [1, 2].map(|threads| found(builder.clone().threads(threads), &aim));
        assert_eq!(one.partitions, two.partitions);
    }
    let family = Family::builder(N).blocks(5..=5).apart([0, 1]).build().unwrap();
    assert_ne!(family.find(1, 1).unwrap().partitions, family.find(1, 2).unwrap().partitions);
}

#[test]
fn planted_optima_are_reached() {
    // Threes of equal values, far apart in the order.
    let threes = Aim::similar([Vec::from_iter((0..N).map(|row| (row % 800) as f64))]).unwrap();
    let equal = found(Family::builder(N).delta(2), &threes);
    assert!(equal.is_best && equal.score == Some(Score::Squares(0.0)));

    // Everyone wants the first group, and then one of two others.
    let choices = Aim::choices((0..N).map(|row| [(0, 1), (1 + row % 2, 2)])).unwrap();
    let placed = found(Family::builder(N).groups(4).min_size(100).max_size(1000), &choices);
    assert!(placed.is_best);
    assert_eq!(placed.score, Some(Score::Choices { unchosen: 100, ranks: 1000 + 2 * 1300 }));

    let level = Aim::level([numbers(1).into(), Column::deviations(numbers(1))]).unwrap();
    let halves = found(Family::builder(N).blocks(2..=2).equal(), &level).partitions[0].blocks();
    let sums = Vec::from_iter(
        halves.iter().map(|half| half.iter().map(|&row| column(1, 1000)[row]).sum::<usize>()),
    );
    assert!(sums[0].abs_diff(sums[1]) <= 7, "{sums:?}");
}

#[test]
fn what_needs_all_pairs_is_refused() {
    let (any, aim) = (Family::builder(N), Aim::similar([numbers(1)]).unwrap());
    let searches = [
        any.clone().search().rounds(2),
        any.clone().search().repeats(),
        any.clone().connected([[0, 1]]).search(),
        any.clone().noncrossing().search(),
    ];
    let errors = searches.map(|search| search.run().unwrap_err());
    let exact = [any.clone().build().unwrap().best(&aim), any.quota([0, 1], 0..=1).build()];
    for error in errors.into_iter().chain(exact.map(Result::unwrap_err)) {
        assert!(
            matches!(&error, Error::Limit(_)) && error.to_string().contains("2000 elements"),
            "{error}"
        );
    }
    let too_wide = Aim::level([Column::categories((0..20_000).map(|row| Some(row / 2)))]);
    assert!(too_wide.unwrap_err().to_string().contains("limit of 7500 columns"));
}

#[test]
fn plain_conflicts_are_named() {
    let pairs = Family::builder(N).groups(2);
    for (builder, words) in [
        (pairs.clone().apart([0, 1, 2]), "must be apart in at most 2 blocks"),
        (pairs.clone().apart([0, 1]).together([0, 5]).together([5, 1]), "both together and apart"),
        (
            pairs.clone().within([[0], [1]]).in_groups([0, 1], [1]),
            "together and apart, as both are in the 2nd group",
        ),
        (pairs.clone().quota([0, 1, 2], 2..), "cannot be shared like that"),
        (pairs.quota([0, 1, 2], ..=2).together([0, 1, 2]), "a block that may have 2"),
    ] {
        let error = builder.search().run().unwrap_err();
        assert!(
            matches!(&error, Error::Impossible(_)) && error.to_string().contains(words),
            "{error}"
        );
    }
}
