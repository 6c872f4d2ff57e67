//! Exact sums of products, against a sum over every partition.

use std::collections::BTreeMap;

use dpart::{BigInt, Builder, Error, Factor, Factors, Family, Fraction};
use proptest::prelude::*;

use crate::oracle::{self, Spec, assert_fits};

fn whole(number: i64) -> Fraction {
    Fraction::from_integer(number.into())
}

/// Each with its text: 0, integers, decimals, fractions, and some that fit no word.
fn factors(count: usize) -> impl Strategy<Value = Vec<(Fraction, String)>> {
    let ratio = |above: BigInt, below: BigInt| {
        (Fraction::new(above.clone(), below.clone()), format!("{above}/{below}"))
    };
    let one = prop_oneof![
        (-2..4i64).prop_map(|small| (whole(small), small.to_string())),
        (-99..99i64, -3..25i32).prop_map(|(digits, places)| (
            whole(digits) / whole(10).pow(places),
            format!("{digits}e{}", -places)
        )),
        (-9..9i64, 1..12i64).prop_map(move |(above, below)| ratio(above.into(), below.into())),
        // The first of the narrow primes, and of the wide ones, cannot serve beside itself.
        prop::sample::select(vec![134_217_689i64, -72_057_589_742_960_641])
            .prop_map(move |prime| ratio(1.into(), prime.into())),
        any::<i128>().prop_map(move |large| ratio(large.into(), 7.into())),
    ];
    prop::collection::vec(one, count)
}

fn parsed(all: &[(Fraction, String)]) -> impl Iterator<Item = Factor> {
    all.iter().map(|(_, text)| Factor::parse(text, '.').unwrap())
}

fn assert_totals(spec: &Spec, factors: &Factors, of_block: impl Fn(&[usize]) -> Fraction) {
    let mut rows = BTreeMap::<usize, Fraction>::new();
    for labels in spec.partitions() {
        let blocks = spec.blocks_of(&labels);
        *rows.entry(blocks.len()).or_default() +=
            blocks.iter().map(|block| of_block(block)).product::<Fraction>();
    }
    rows.retain(|_, total| *total != whole(0));
    // The texts show that each is in lowest terms too.
    let texts = |rows: Vec<(usize, Fraction)>| {
        Vec::from_iter(rows.iter().map(|(k, total)| format!("{k} {total}")))
    };
    let family = spec.family();
    assert_eq!(
        family.total(factors).unwrap().to_string(),
        rows.values().sum::<Fraction>().to_string()
    );
    assert_eq!(texts(family.total_by_blocks(factors).unwrap()), texts(rows.into_iter().collect()));
}

fn specs_with_block_factors() -> impl Strategy<Value = Spec> {
    let all = prop_oneof![
        oracle::specs_of_sizes_and_rules(7),
        oracle::specs_with_contents(7),
        oracle::specs_on_graphs(7),
        oracle::specs_of_listed_blocks(7),
    ];
    all.prop_filter("factors do not go with it", |spec| {
        let is_plain = spec.groups.is_empty() && spec.goal.is_none() && !spec.is_noncrossing;
        is_plain && !spec.contents.balance
    })
}

proptest! {
    #![proptest_config(oracle::seeded(300))]

    #[test]
    fn a_factor_for_each_block(spec in specs_with_block_factors(), all in factors(128), is_list: bool) {
        let all = &all[..1 << spec.n];
        let factors = match is_list {
            true => Factors::list(spec.n, (0..).map(oracle::values::members).zip(parsed(all)).skip(1)),
            false => Factors::by_bits(parsed(all)),
        };
        let bits = |block: &[usize]| block.iter().map(|member| 1 << member).sum::<usize>();
        assert_totals(&spec, &factors.unwrap(), |block| all[bits(block)].0.clone());
    }

    #[test]
    fn a_factor_for_each_size(spec in oracle::specs_of_unnamed_blocks(7), all in (0..9usize).prop_flat_map(factors)) {
        let spec = Spec { together: Vec::new(), apart: Vec::new(), ..spec };
        let of_block = |block: &[usize]| all.get(block.len() - 1).map_or(whole(0), |one| one.0.clone());
        assert_totals(&spec, &Factors::by_size(parsed(&all)), of_block);
    }
}

/// Past ten elements the transform has tasks and threads, and past 64 the series has transforms.
#[test]
fn the_two_methods_agree_in_larger_sets() {
    let of_size =
        |size: usize| Fraction::new((7 - 3 * size as i64).into(), (size as i64 % 4 + 1).into());
    let restrictions: [fn(Builder) -> Builder; 4] = [
        |any| any,
        |any| any.delta(1).blocks(3..=5),
        |any| any.sizes(|size| size != 2),
        |any| any.blocks(4..=4).equal(),
    ];
    for (n, restrict) in [11, 12, 15].into_iter().flat_map(|n| restrictions.map(|one| (n, one))) {
        let family = restrict(Family::builder(n).threads(2)).build().unwrap();
        let by_block =
            Factors::by_bits((0..1usize << n).map(|bits| of_size(bits.count_ones() as usize)))
                .unwrap();
        let by_size = family.total_by_blocks(&Factors::by_size((1..=n).map(of_size))).unwrap();
        assert!(!by_size.is_empty());
        assert_eq!(family.total_by_blocks(&by_block).unwrap(), by_size);
    }
    let family = Family::builder(150).delta(1).build().unwrap();
    let counts = family.count_by_blocks().unwrap().into_iter();
    let scaled =
        counts.map(|(k, count)| (k, Fraction::new(count.into(), BigInt::from(-3).pow(k as u32))));
    let thirds = Factors::by_size(vec![Fraction::new((-1).into(), 3.into()); 150]);
    assert_eq!(family.total_by_blocks(&thirds).unwrap(), Vec::from_iter(scaled));
}

#[test]
fn draws_are_in_proportion_to_the_weights() {
    let weights = [0.5, 2.0, 0.0, 3.0, 1.25];
    let factors = Factors::by_size(
        weights.map(|weight: f64| Factor::parse(&weight.to_string(), '.').unwrap()),
    );
    let any = Spec::delta(6, 0);
    let blocks = [(0, 99), (2, 3), (3, 99), (0, 2)].map(|blocks| Spec { blocks, ..any.clone() });
    let others =
        [Spec { gaps: vec![4], ..any.clone() }, Spec { shape: Some(vec![4, 2]), ..any.clone() }];
    for spec in blocks.into_iter().chain(others) {
        let weight = |labels: &[u32]| -> f64 {
            oracle::shape_of(labels)
                .iter()
                .map(|size| weights.get(size - 1).unwrap_or(&0.0))
                .product()
        };
        let (mut sampler, mut seen) =
            (spec.family().sampler_by_weight(&factors, 1).unwrap(), BTreeMap::new());
        (0..40_000).for_each(|at| {
            *seen.entry(sampler.draw(at).unwrap().labels().to_vec()).or_default() += 1.0
        });
        let all =
            Vec::from_iter(spec.partitions().into_iter().filter(|labels| weight(labels) > 0.0));
        let scale = 40_000.0 / all.iter().map(|labels| weight(labels)).sum::<f64>();
        let cells = Vec::from_iter(
            all.iter().map(|labels| (seen.remove(labels).unwrap_or(0.0), scale * weight(labels))),
        );
        assert!(seen.is_empty());
        assert_fits(&cells, &spec);
    }
}

#[test]
fn what_factors_cannot_serve_is_refused() {
    let (ones, three) = (Factors::by_size([1, -1]), Factors::by_bits([1; 8]).unwrap());
    let total = |builder: Builder, factors| builder.build().unwrap().total(factors).map(drop);
    let draw =
        |factors| Family::builder(3).build().unwrap().sampler_by_weight(factors, 0).map(drop);
    let pairs = Factors::by_size([0, 1]);
    for (outcome, words) in [
        (total(Family::builder(4), &three), "for a set of 3"),
        (total(Family::builder(3).groups(2), &three), "named groups"),
        (total(Family::builder(3).apart([0, 1]), &ones), "only with sizes"),
        (draw(&ones), "size 2"),
        (draw(&three), "each size"),
        (draw(&pairs), "weight 0"),
        (Factors::list(2, [([0, 1], 1), ([1, 0], 2)]).map(drop), "the same"),
        (Factor::parse("1/0.0", '.').map(drop), "divides by zero"),
        (Factor::parse("1/2/3", '.').map(drop), "no number"),
    ] {
        assert!(
            matches!(&outcome, Err(error @ Error::Invalid(_)) if error.to_string().contains(words)),
            "{outcome:?}"
        );
    }
    let tiny = Factors::by_size([Factor::parse("1e-9999", '.').unwrap()]);
    assert!(total(Family::builder(2000), &tiny).unwrap_err().to_string().contains("bits"));
    assert!(total(Family::builder(2001), &ones).unwrap_err().to_string().contains("2000 elements"));
}
