//! Searches for the best, and what an aim refuses. The exact modes are in `brute_force`.

use std::cmp::Ordering;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex};

use dpart::{Aim, Error, Family, Score};
use proptest::prelude::*;

use crate::oracle::aims::Goal;
use crate::oracle::{Spec, assert_fits, seeded, specs_of_the_best};

/// Scores from -10 to 10 with no pattern to use.
fn scattered(n: usize) -> Aim {
    let score = |a: usize, b: usize| ((a * 7919 + b * b * 104_729 + a * b) % 21) as i64 - 10;
    Aim::scores(n, (0..n).flat_map(|a| (0..a).map(move |b| (a, b, score(a, b))))).unwrap()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn a_search_of_a_small_set_is_proved_best(spec in specs_of_the_best(8), seed: u64) {
        let mut search = spec.builder().search().seed(seed);
        search = match spec.extreme {
            Some(Ordering::Less) => search.fewest_blocks(),
            Some(_) => search.most_blocks(),
            None => search,
        };
        search = spec.goal.iter().fold(search, |search, goal| search.aim(&goal.aim(spec.n)));
        let expected = spec.partitions();
        match search.run() {
            Ok(found) => {
                prop_assert!(found.is_best && found.is_block_count_best && found.is_gap_least);
                prop_assert!(expected.contains(&found.partitions[0].labels().to_vec()));
            }
            Err(error) => prop_assert!(matches!(error, Error::Impossible(_)) && expected.is_empty(), "{error}"),
        }
    }

    #[test]
    fn a_score_is_what_its_definition_says(spec in specs_of_the_best(6)) {
        let Some(goal) = &spec.goal else { return Ok(()) };
        let aim = goal.aim(spec.n);
        for labels in spec.candidates().into_iter().step_by(7) {
            if matches!(goal, Goal::Values(values) if !values.allow(&spec.blocks_of(&labels))) {
                prop_assert!(matches!(aim.score(&spec.partition(&labels)), Err(Error::Invalid(_))));
                continue;
            }
            let (first, second) = goal.merit(&spec.blocks_of(&labels));
            match aim.score(&spec.partition(&labels)).unwrap() {
                Score::Total(total) => prop_assert_eq!(total, first),
                Score::Wishes { elements, wishes } => prop_assert_eq!((elements as i64, wishes as f64), (first, second)),
                Score::Choices { unchosen, ranks } => prop_assert_eq!((unchosen as i64, ranks as f64), (-first, -second)),
                Score::Squares(sum) => prop_assert!((sum - second.abs()).abs() < 1e-9),
                other => panic!("{other:?}"),
            }
        }
    }
}

#[test]
fn ties_are_equally_likely() {
    let with = |goal, spec| Spec { goal: Some(goal), ..spec };
    let rooms = Spec { groups: vec![Some((0, 3)); 3], ..Spec::delta(6, 0) };
    let specs = [
        with(Goal::Scores(vec![(0, 1, 2), (2, 3, -1), (1, 4, 1)]), Spec::delta(7, 0)),
        with(
            Goal::Wishes(vec![vec![1, 2], vec![], vec![3], vec![], vec![], vec![]]),
            rooms.clone(),
        ),
        with(
            Goal::Choices(vec![
                vec![(0, 1)],
                vec![(0, 1)],
                vec![(0, 1)],
                vec![(0, 1)],
                vec![],
                vec![],
            ]),
            rooms,
        ),
        with(Goal::Similar(vec![vec![1.0, 1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 3.0]]), Spec::delta(8, 1)),
        with(Goal::Level(vec![vec![1.0, 1.0, 2.0, 2.0, 2.0, 2.0, 3.0, 3.0]]), Spec::delta(8, 1)),
    ];
    for spec in specs {
        let (partitions, mut seen) = (spec.partitions(), BTreeMap::<_, f64>::new());
        let mut sampler = spec.family().sampler(1).unwrap();
        for draw in 0..100 * partitions.len() as u64 {
            *seen.entry(sampler.draw(draw).unwrap().labels().to_vec()).or_default() += 1.0;
        }
        assert!(partitions.len() > 5 && seen.keys().eq(&partitions), "{spec:?}");
        assert_fits(&Vec::from_iter(seen.values().map(|&seen| (seen, 100.0))), &spec);
    }
}

#[test]
fn a_seed_gives_one_result_for_any_number_of_threads() {
    let aim = scattered(70);
    let found = |threads| {
        let family = Family::builder(70).sizes(|size| size == 10).apart([0, 1, 2]).quick();
        family.threads(threads).search().aim(&aim).seed(5).run().unwrap()
    };
    let alone = found(1);
    assert!(!alone.is_best);
    assert_eq!(alone.partitions, found(3).partitions);
}

#[test]
fn a_search_finds_blocks_that_were_planted_and_reports_each_gain() {
    // Scores from 0 to 9, and 10 more within each of six blocks of 15.
    let score = |a: usize, b: usize| {
        ((a * a * 31 + b * 17 + a * b) % 10) as i64 + if a % 6 == b % 6 { 10 } else { 0 }
    };
    let aim =
        Aim::scores(90, (0..90).flat_map(|a| (0..a).map(move |b| (a, b, score(a, b))))).unwrap();
    let reported = Arc::new(Mutex::new(Vec::new()));
    let (log, scorer) = (Arc::clone(&reported), aim.clone());
    let search = Family::builder(90).shape([15; 6]).quick().search().aim(&aim);
    let found = search
        .on_better(move |found| {
            log.lock().unwrap().push(scorer.score(&found.partitions[0]).unwrap())
        })
        .run();
    let best = found.unwrap().partitions.remove(0);
    assert_eq!(best.labels(), Vec::from_iter((0..90).map(|element| element % 6)));
    let reported = reported.lock().unwrap();
    assert!(reported.len() > 1 && reported.last() == Some(&aim.score(&best).unwrap()));
}

#[test]
fn many_choices_are_proved_best_as_a_transportation_problem() {
    let choices = (0..300).map(|row| [(row % 7, 1), (row * row % 20, 2), (row * 13 % 30, 3)]);
    let family = Family::builder(300).groups(30).min_size(8).max_size(12).quick();
    assert!(family.search().aim(&Aim::choices(choices).unwrap()).run().unwrap().is_best);
}

#[test]
fn what_cannot_be_proved_is_refused() {
    let family = Family::builder(200).quick().build().unwrap();
    assert!(matches!(family.best(&scattered(200)), Err(Error::Limit(_))));
}

#[test]
fn an_aim_that_does_not_fit_is_refused() {
    let is_invalid =
        |error: Option<Error>| assert!(matches!(error, Some(Error::Invalid(_))), "{error:?}");
    is_invalid(Aim::scores(2, [(0, 2, 1)]).err());
    is_invalid(Aim::wishes([[1], [2]]).err());
    is_invalid(Aim::similar([vec![1.0], vec![1.0, 2.0]]).err());
    is_invalid(Aim::similar([[1.0, f64::NAN]]).err());
    is_invalid(Aim::level([[f64::MAX, f64::MIN]]).err());
    is_invalid(Aim::level([[0.0; 2]; 0]).err());
    assert!(matches!(Aim::scores(2, [(0, 1, i64::MAX), (1, 0, i64::MIN)]), Err(Error::Limit(_))));
    assert!(matches!(Aim::scores(1_000_001, []), Err(Error::Limit(_))));

    let (three, aim) = (|| Family::builder(3), scattered(3));
    let best = |family: dpart::Builder, aim: &Aim| family.build().unwrap().best(aim).err();
    is_invalid(best(Family::builder(4), &aim));
    is_invalid(best(three().multiset([2, 1]), &aim));
    is_invalid(best(three().weights([1, 2, 3]).balance(), &aim));
    is_invalid(best(three(), &Aim::choices([[(0, 1)]; 3]).unwrap()));
    is_invalid(best(three().groups(2), &Aim::choices([[(2, 1)]; 3]).unwrap()));
    is_invalid(three().build().unwrap().best(&aim).unwrap().best(&aim).err());
    is_invalid(three().search().aim(&aim).rounds(2).run().err());
    is_invalid(three().groups(2).fewest_blocks().err());
}

#[test]
fn a_bound_lies_beyond_the_best_score() {
    let n = 36;
    let column = |step: usize| Vec::from_iter((0..n).map(|at| (at * at * step % 101) as f64));
    let wishes = (0..n).map(|at| [(at * at + 1) % n, (7 * at + 3) % n]);
    let aims = [
        (scattered(n), 1.0),
        (Aim::wishes(wishes).unwrap(), 1.0),
        (Aim::similar([column(3), column(17), column(29)]).unwrap(), -1.0),
        (Aim::level([column(3), column(17), column(29)]).unwrap(), 1.0),
    ];
    let mut unproved = 0;
    for (aim, sign) in aims {
        let merit = |score: Option<Score>| match score.unwrap() {
            Score::Total(total) => total as f64,
            Score::Wishes { elements, wishes } => (1000 * elements + wishes) as f64,
            Score::Squares(sum) => sign * sum,
            other => panic!("{other:?}"),
        };
        let search = |effort| {
            let teams = Family::builder(n).shape([4; 9]).quick().effort(effort);
            teams.search().aim(&aim).run().unwrap()
        };
        let patient = search(3.0);
        for found in [search(0.01), search(0.03), search(0.1)] {
            assert_eq!(found.score, aim.score(&found.partitions[0]).ok());
            assert!(merit(found.bound) >= merit(patient.score) - 1e-9, "{found:?} {patient:?}");
            assert!(merit(found.bound) >= merit(found.score));
            assert!(!found.is_best || found.bound == found.score);
            unproved += usize::from(!found.is_best);
        }
    }
    assert!(unproved >= 3);
}
