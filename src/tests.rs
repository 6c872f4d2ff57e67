//! Every mode against brute force, with methods switched off and with budgets so small that each
//! method gives up at every stage. Only three outcomes are allowed: the right answer, a valid
//! result that is called unproved, or a refusal that names the budget.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt::Debug;

use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use crate::oracle::aims::{Goal, ties};
use crate::oracle::{self, Spec};
use crate::problem::Kind;
use crate::support::limits::Budget;
use crate::support::random::Random;
use crate::support::run::{Method, Switches};
use crate::{BigUint, Builder, Error, Family, Log};

/// The same families on every run: of every kind, and half of them narrowed to their best.
fn specs(count: usize) -> impl Iterator<Item = Spec> {
    let strategy = prop_oneof![
        3 => oracle::all_specs(7).boxed(),
        1 => oracle::specs_on_graphs(8).boxed(),
        4 => oracle::specs_of_the_best(7).boxed(),
    ];
    let mut runner = TestRunner::new(oracle::seeded(0));
    (0..count).map(move |_| strategy.new_tree(&mut runner).unwrap().current())
}

/// `None` for a refusal.
fn served<T>(result: Result<T, Error>) -> Option<T> {
    match result {
        Ok(answer) => Some(answer),
        Err(error) if error.is_over_budget() || error.to_string().contains("switched off") => None,
        Err(error) => panic!("{error}"),
    }
}

fn narrowed(spec: &Spec, builder: Builder) -> Option<Family> {
    let builder = match spec.extreme {
        Some(Ordering::Less) => served(builder.fewest_blocks())?,
        Some(_) => served(builder.most_blocks())?,
        None => builder,
    };
    let family = builder.build().unwrap();
    match &spec.goal {
        Some(goal) => {
            let mut best = served(family.best(&goal.aim(spec.n)))?;
            // The memory that was enough for the proof would always be enough to count its ties.
            best.settings.budget.bytes =
                best.settings.budget.bytes.min(best.settings.budget.deciding_bytes);
            Some(best)
        }
        None => Some(family),
    }
}

fn check_exact_modes(spec: &Spec, family: &Family, expected: &[Vec<u32>]) {
    let total = BigUint::from(expected.len());
    if let Some(count) = served(family.count()) {
        assert_eq!(count, total);
    }
    if spec.groups.is_empty()
        && let Some(rows) = served(family.count_by_blocks())
    {
        assert_eq!(rows.iter().map(|(_, count)| count).sum::<BigUint>(), total);
    }
    if !matches!(family.kind, Kind::Multiset(_))
        && let Some(rows) = served(family.count_by_pairs())
    {
        for ([a, b], count) in rows {
            assert_eq!(count, expected.iter().filter(|one| one[a] == one[b]).count().into());
        }
    }
    let ones = crate::Factors::by_bits(vec![1i64; 1 << spec.n]).unwrap();
    // Some kinds of family take no factors.
    let sum = family.total(&ones);
    if !matches!(sum, Err(Error::Invalid(_)))
        && let Some(sum) = served(sum)
    {
        assert_eq!(sum.to_string(), total.to_string());
    }
    let ranks = || (0..expected.len()).step_by(1 + expected.len() / 4);
    if let Some(mut ranker) = served(family.ranker()) {
        for rank in ranks() {
            if let Some(partition) = served(ranker.unrank(&rank.into())) {
                assert_eq!(partition.labels(), expected[rank]);
            }
            if let Some(found) = served(ranker.rank(&spec.partition(&expected[rank]))) {
                assert_eq!(found, rank.into());
            }
        }
    }
    for rank in ranks() {
        let mut partitions = family.iter();
        if served(partitions.seek(&rank.into())).is_some() {
            assert!(
                partitions
                    .map(|partition| partition.labels.to_vec())
                    .eq(expected[rank..].iter().cloned())
            );
        }
    }
    assert_eq!(family.why_empty().is_some(), expected.is_empty());
    match family.sampler(1) {
        Err(Error::EmptyFamily(_)) => assert!(expected.is_empty()),
        sampler => {
            if let Some(mut sampler) = served(sampler) {
                assert!((0..5).all(|draw| expected.contains(&sampler.draw(draw).unwrap().labels.to_vec())));
            }
        }
    }
}

/// The modes in which an aim leaves out no partition.
fn check_top_and_weight(spec: &Spec, builder: Builder) {
    let (Some(goal), None) = (&spec.goal, spec.extreme) else { return };
    let (family, aim) = (builder.build().unwrap(), goal.aim(spec.n));
    let merit = |labels: &[u32]| goal.merit(&spec.blocks_of(labels));
    let mut merits = Vec::from_iter(spec.contenders().iter().map(|labels| merit(labels)));
    merits.sort_by(|one, other| other.partial_cmp(one).unwrap());
    if let Some(top) = served(family.top(&aim, 4)) {
        assert_eq!(top.len(), merits.len().min(4));
        assert!(top.iter().zip(&merits).all(|(one, &best)| ties(merit(one.labels()), best)));
    }
    if let (Goal::Scores(_) | Goal::Values(_), Ok(weighted)) = (goal, family.weighted(&aim, 2))
        && let Some(logarithm) = served(weighted.log_weight())
    {
        let total: f64 = merits.iter().map(|merit| (merit.0 as f64 / 100.0).exp()).sum();
        assert!((logarithm.exp() - total).abs() <= 1e-9 * total);
    }
}

fn check_search(spec: &Spec, builder: Builder, expected: &[Vec<u32>], seed: u64) {
    let mut search = builder.search().seed(seed);
    search = match spec.extreme {
        Some(Ordering::Less) => search.fewest_blocks(),
        Some(_) => search.most_blocks(),
        None => search,
    };
    if let Some(goal) = &spec.goal {
        search = search.aim(&goal.aim(spec.n));
    }
    let found = match search.run() {
        Err(Error::Impossible(_)) => return assert!(expected.is_empty()),
        found => served(found),
    };
    if let Some(found) = found {
        let labels = &found.partitions[0].labels.to_vec();
        let is_proved = found.is_best && found.is_gap_least && found.is_block_count_best;
        assert!(spec.allows(labels) && (!is_proved || expected.contains(labels)), "{found:?}");
    }
}

struct ShownOnFailure<T: Debug>(T);

impl<T: Debug> Drop for ShownOnFailure<T> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in the case {:?}", self.0);
        }
    }
}

fn check(spec: &Spec, budget: Budget, switches: Switches, seed: u64) -> Vec<String> {
    let _case = ShownOnFailure((spec, budget, switches, seed));
    let (log, expected) = (Log::default(), spec.partitions());
    let builder = spec.builder().handicapped(budget, switches).log(&log);
    if let Some(family) = narrowed(spec, builder.clone()) {
        check_exact_modes(spec, &family, &expected);
    }
    check_top_and_weight(spec, builder.clone());
    if spec.may_be_large() {
        // Without tables, the one method to find a partition never gives up before its budget does.
        let budget = Budget { steps: budget.steps.min(300_000), ..budget };
        let untabled = builder.clone().handicapped(budget, switches);
        check_search(spec, untabled.with_tables_up_to(seed as usize % spec.n), &expected, seed);
    }
    check_search(spec, builder, &expected, seed);
    log.lines()
}

/// Three heaps of 30, which are far apart, in three blocks of 20 to 40.
fn check_heaps(budget: Budget, switches: Switches, seed: u64) -> Vec<String> {
    let _case = ShownOnFailure((budget, switches, seed));
    let (log, n) = (Log::default(), 90);
    let aim =
        crate::Aim::similar([Vec::from_iter((0..n).map(|one| f64::from(one % 3 * 1000 + one)))]);
    let builder = Family::builder(n as usize).min_size(20).max_size(40).blocks(3..=3);
    let search = builder.handicapped(budget, switches).log(&log).search().aim(&aim.unwrap());
    if let Some(found) = served(search.seed(seed).run()) {
        let is_by_heaps =
            found.partitions[0].labels().iter().copied().eq((0..n).map(|one| one % 3));
        let has_clustered =
            log.lines().iter().any(|line| line.contains("k-means") && line.contains("better"));
        assert!(is_by_heaps || !found.is_best && !has_clustered);
    }
    log.lines()
}

/// Rounds of n in blocks of one size, of which there are `most` at most.
fn check_rounds(budget: Budget, switches: Switches, seed: u64) -> Vec<String> {
    let _case = ShownOnFailure((budget, switches, seed));
    let (log, mut random) = (Log::default(), Random::new(seed, 1));
    let (n, size, most) = [(6, 2, 5), (7, 2, 7), (9, 3, 4), (8, 4, 1)][random.index(4)];
    let (rounds, repeats) = (1 + random.index(most + 2), random.index(2) == 0);
    let blocks = usize::div_ceil(n, size);
    let builder = Family::builder(n).blocks(blocks..=blocks).equal().handicapped(budget, switches);
    let search = builder.log(&log).search().rounds(rounds).seed(seed);
    let found = match if repeats { search.repeats() } else { search }.run() {
        Err(Error::Impossible(_)) => {
            assert!(!repeats && rounds > most);
            None
        }
        found => served(found),
    };
    if let Some(found) = found {
        let meet = |a: usize, b: usize| {
            found.partitions.iter().filter(|round| round.labels[a] == round.labels[b]).count()
        };
        let most_meetings = (0..n).flat_map(|a| (0..a).map(move |b| meet(a, b))).max().unwrap();
        assert_eq!(found.partitions.len(), rounds);
        assert!(most_meetings == 1 || repeats && (rounds > most || !found.is_best), "{found:?}");
    }
    log.lines()
}

/// From next to nothing up to `most`, with each number of digits as likely.
fn scarce(random: &mut Random, most: u64) -> u64 {
    let digits = random.below(most.ilog2().into());
    random.below(2 << digits)
}

/// The methods whose line in the log has one of these words.
fn methods_with(lines: &[String], words: &[&str]) -> BTreeSet<&'static str> {
    let has_word = |name: &&str| {
        let is_own = |line: &&String| line.contains(&format!(": {name},"));
        lines.iter().filter(is_own).any(|line| words.iter().any(|word| line.contains(word)))
    };
    Method::ALL.into_iter().map(|(_, name)| name).filter(has_word).collect()
}

const SUCCESSES: [&str; 4] = ["answered", "proved that", "found a better", "gave 1"];

#[test]
fn a_spent_budget_is_never_an_answer() {
    let mut lines = Vec::new();
    for (seed, spec) in (0..).zip(specs(4000)) {
        let mut random = Random::new(seed, 0);
        let steps = scarce(&mut random, 1 << 24);
        let budget = Budget {
            steps,
            bytes: scarce(&mut random, 1 << 22) as usize,
            seating_steps: scarce(&mut random, 1 << 16),
            deciding_bytes: scarce(&mut random, 1 << 16) as usize,
            // The formulas and the stepping to a rank have budgets that follow this.
            effort: scarce(&mut random, 1 << 24) as f64 * 1e-9,
            ..Budget::FULL
        };
        // On so small a set the first method would mostly win, and leave the others no turn.
        let off = Method::ALL.into_iter().filter(|_| random.index(4) == 0);
        let switches = off.map(|(method, _)| method).fold(Switches::default(), Switches::without);
        lines.extend(check(&spec, budget, switches, seed));
        lines.extend(check_rounds(budget, switches, seed));
        if seed % 16 == 0 {
            lines.extend(check_heaps(budget, switches, seed));
        }
    }
    // So few clusters seldom fill the memory of seating.
    let rules = oracle::dense_rules(8);
    for effort in [1e-7, 1e-6, 1e-5] {
        let seating = Switches::default().without(Method::Filling);
        lines.extend(check(&rules, Budget { effort, ..Budget::QUICK }, seating, 0));
    }
    // These are refused beforehand, or else cannot fail. Min-cost flow needs fewer steps here than
    // a first partition does, so `solve/exact/tests.rs` cuts it short. A tree of splits is paid for ahead.
    let never_stop = [
        "backtracking",
        "recurrence",
        "power sum",
        "power series",
        "multinomial",
        "recursive method",
        "Boltzmann sampler",
        "ranked zeta transform",
        "Lagrange inversion",
        "matching",
        "min-cost flow",
        "tree of splits",
    ];
    let mut stopped = methods_with(&lines, &["not done", "gave up", "as far as it could"]);
    stopped.extend(never_stop);
    assert_eq!(stopped, Method::ALL.map(|(_, name)| name).into());
    assert_eq!(
        methods_with(&lines, &["memory full"]),
        [
            "filling",
            "seating",
            "sweep",
            "ordered sweep",
            "multiset recurrence",
            "exact cover",
            "subset convolution",
            "decision diagram",
            "neighbourhood search"
        ]
        .into()
    );
}

/// The methods without which one would have nothing to work on.
fn helpers(method: Method) -> &'static [Method] {
    use Method::*;
    match method {
        FirstFit | Matching | FarkasPrices => &[ExactSearch],
        ExactSearch | RelaxedRejection => &[Filling],
        OrderedSweep => &[Sweep],
        OrbitSearch | Annealing | MinCostFlow | ColumnGeneration | NeighbourhoodSearch => {
            &[TabuSearch]
        }
        LagrangianRelaxation | KMeans | TreeOfSplits | ConstraintWeighting => &[TabuSearch],
        DecisionDiagram => &[Filling],
        ExactCover => &[TabuSearch, ColumnGeneration],
        Bisection | GallopingSearch => &[ExactSearch, Filling],
        _ => &[],
    }
}

#[test]
fn each_method_meets_the_oracle_alone() {
    let all_off = Method::ALL
        .into_iter()
        .map(|(method, _)| method)
        .fold(Switches::default(), Switches::without);
    let budget = Budget { steps: 4_000_000, ..Budget::QUICK };
    let specs = Vec::from_iter(specs(300));
    for (method, name) in Method::ALL {
        let switches = helpers(method).iter().copied().fold(all_off.with(method), Switches::with);
        let mut lines = check_heaps(budget, switches, 0);
        for (seed, spec) in (0..).zip(&specs) {
            lines.extend(check(spec, budget, switches, seed));
            lines.extend(check_rounds(budget, switches, seed));
        }
        assert!(methods_with(&lines, &SUCCESSES).contains(name), "{name} has answered nothing");
    }
}
