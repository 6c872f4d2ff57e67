//! The tuned path, with each kernel that this processor has, against the plain writer
//! on the bare search.

use proptest::prelude::*;

use super::kernel::Kernel;
use super::{Format, Lines, Style};
use crate::enumerate::Prefix;
use crate::enumerate::recursion::{Visit, search};
use crate::oracle::{self, FORMATS, Spec};
use crate::support::vectors::Vectors;
use crate::{BigUint, Family, Partition};

/// The first `limit` lines from `first` on, one by one.
fn plain(family: &Family, style: &Style, first: &[u32], limit: usize) -> Vec<Vec<u8>> {
    let (mut prefix, mut lines) =
        (Prefix::new(family.elements(), family.pruner(), 0, &family.settings.progress), Vec::new());
    first.iter().for_each(|&label| prefix.place(label as usize));
    let _ = search(&mut prefix, 0, |prefix| {
        if prefix.unplaced() == 0 {
            let mut line = Vec::new();
            style.write_plainly(&family.with_labels(prefix.labels().to_vec()), &mut line).unwrap();
            lines.push(line);
        }
        if lines.len() < limit { Visit::Descend } else { Visit::Stop }
    });
    lines
}

/// Reads and skips uneven amounts, so that both start and end inside tables.
fn assert_same(family: &Family, style: &Style, rank: &BigUint, limit: usize) {
    let first = (*rank != BigUint::ZERO).then(|| family.ranker().unwrap().unrank(rank).unwrap());
    let expected = plain(family, style, first.as_ref().map_or(&[], Partition::labels), limit);
    assert!(expected.iter().all(|line| line.len() <= style.longest_line(family)));
    for vectors in Vectors::available() {
        let mut listing =
            family.listing(style).unwrap().with_kernel(style.clone(), Kernel::of(vectors));
        listing.seek(rank).unwrap();
        let (mut rest, mut read) = (&expected[..], Lines::default());
        for (turn, amount) in [1, 997, 7, 2, 4099, 331, 64, 1500, 9].into_iter().cycle().enumerate()
        {
            let skips = turn % 7 == 6;
            let amount =
                amount.min(rest.len()).min(if skips { usize::MAX } else { listing.batch() });
            let Some(lines) = rest.split_off(..amount).filter(|lines| !lines.is_empty()) else {
                break;
            };
            if skips {
                assert_eq!(listing.skip(amount as u64), amount as u64);
            } else {
                assert_eq!(listing.read(amount, &mut read), amount);
                assert!(
                    read.bytes() == lines.concat(),
                    "{family:?} {style:?} {vectors:?} turn {turn}"
                );
            }
        }
        assert_eq!(listing.read(1, &mut read) == 0, expected.len() < limit);
    }
}

fn styles(family: &Family) -> impl Iterator<Item = Style> {
    let name = |element: usize| format!("{}é {element}", "x".repeat(element * 7 % 23));
    let named = Style::new(Format::Blocks).names((0..family.elements()).map(name)).unwrap();
    let named = match family.group_count() {
        Some(groups) => named.group_names((0..groups).map(name)).unwrap(),
        None => named,
    };
    let numbered = FORMATS.map(|(format, _)| Style::new(format).zero_based(format == Format::Json));
    numbered.into_iter().chain([named, Style::words()]).filter(|style| style.check(family).is_ok())
}

fn assert_all_styles_same(spec: &Spec, rank: &BigUint, limit: usize) {
    let family = spec.family();
    styles(&family).for_each(|style| assert_same(&family, &style, rank, limit));
}

#[test]
fn lines_on_both_sides_of_each_vector_width() {
    for n in (9..=36).chain([63, 64, 65]) {
        assert_all_styles_same(&Spec::delta(n, n % 5), &BigUint::ZERO, 12_000);
    }
}

#[test]
fn long_lines_with_long_tails() {
    for (n, delta) in [(40, 19), (100, 9), (100, 45), (300, 120), (1100, 500), (2500, 1200)] {
        assert_all_styles_same(&Spec::delta(n, delta), &BigUint::ZERO, 1_200_000 / n);
    }
}

#[test]
fn labels_past_9_and_99() {
    for (n, delta, sizes) in [(14, 0, 9), (24, 1, 9), (60, 0, 9), (130, 0, 2), (230, 1, 3)] {
        let spec = Spec { sizes: (delta + 1, sizes), ..Spec::delta(n, delta) };
        let (total, limit) = (spec.family().count().unwrap(), 400_000 / n);
        assert_all_styles_same(&spec, &(&total - limit / 2), limit);
        assert_all_styles_same(&spec, &(total / 3u32), limit);
    }
    let nearly_all_alone = Spec { blocks: (299, 299), ..Spec::delta(300, 0) };
    assert_all_styles_same(&nearly_all_alone, &BigUint::ZERO, 3000);
}

#[test]
fn shapes_and_rules_share_the_tables() {
    let shape = Spec { shape: Some(vec![5, 4, 4, 3, 2]), ..Spec::delta(18, 0) };
    let rules = Spec {
        together: vec![vec![5, 12], vec![10, 11]],
        apart: vec![vec![4, 9, 13]],
        ..Spec::delta(14, 1)
    };
    for spec in [shape, rules, oracle::classroom()] {
        assert_all_styles_same(&spec, &(spec.family().count().unwrap() / 2u32), 30_000);
    }
}

#[test]
fn named_groups_share_the_tables() {
    for (n, groups, sizes) in
        [(18, 3, None), (14, 12, Some((0, 2))), (5, 120, Some((0, 5))), (70, 2, None)]
    {
        let spec = Spec { groups: vec![sizes; groups], ..Spec::delta(n, 0) };
        assert_all_styles_same(&spec, &(spec.family().count().unwrap() / 2u32), 20_000);
    }
}

#[test]
fn multisets_share_the_tables() {
    for copies in [&[2; 7][..], &[40], &[6, 1, 7]] {
        let spec = Spec::multiset(copies);
        assert_all_styles_same(&spec, &(spec.family().count().unwrap() / 2u32), 15_000);
    }
}

#[test]
fn blocks_with_a_shape_share_the_tables() {
    let specs = [
        Spec::noncrossing(14),
        Spec { sizes: (2, 3), ..Spec::noncrossing(24) },
        Spec::grid(1, 20),
        Spec { blocks: (4, 4), ..Spec::grid(4, 4) },
        Spec { sizes: (2, 4), ..Spec::grid(7, 3) },
    ];
    for spec in specs {
        assert_all_styles_same(&spec, &(spec.family().count().unwrap() / 2u32), 15_000);
    }
}

#[test]
fn a_cache_that_overflows_loses_nothing() {
    let family = Spec { sizes: (1, 4), ..Spec::delta(60, 0) }.family();
    let names = (0..60).map(|element| format!("{element:060}"));
    let style = Style::new(Format::Json).names(names).unwrap();
    assert_same(&family, &style, &(family.count().unwrap() / 2u32), 60_000);
}

#[test]
fn names_too_long_for_any_table() {
    let family = Spec::delta(6, 0).family();
    let style =
        Style::new(Format::Blocks).names((0..6).map(|e| e.to_string().repeat(70_000))).unwrap();
    assert_same(&family, &style, &BigUint::ZERO, 300);
}

proptest! {
    #![proptest_config(oracle::seeded(300))]

    #[test]
    fn a_short_line_is_written_as_a_plain_one(blocks in 1..120u32, labels in prop::collection::vec(0..1000u32, 0..104)) {
        let random = Partition::renumbered(labels.iter().map(|label| label % blocks).collect(), blocks as usize);
        let alone = Partition::from_labels(Vec::from_iter(0..labels.len() as u32)).unwrap();
        let named = Partition::in_groups(blocks as usize, Vec::from_iter(labels.iter().map(|label| label % blocks))).unwrap();
        for (partition, (format, _)) in [&random, &alone, &named].into_iter().flat_map(|p| FORMATS.map(|format| (p, format))) {
            let style = Style::new(format).zero_based(blocks % 2 == 0);
            let (mut fast, mut plain) = (Vec::new(), Vec::new());
            style.write(partition, &mut fast).unwrap();
            style.write_plainly(partition, &mut plain).unwrap();
            prop_assert_eq!(fast, plain);
        }
    }

    #[test]
    fn a_buffer_of_any_size_gets_whole_lines(spec in oracle::all_specs(7), size in 0..400usize) {
        let (family, style) = (spec.family(), Style::new(Format::Blocks));
        let expected = plain(&family, &style, &[], usize::MAX);
        let mut buffer = vec![0; size];
        let (lines, bytes) = family.listing(&style).unwrap().read_into(9, &mut buffer);
        prop_assert_eq!(&buffer[..bytes], expected[..lines].concat());
        let sure = (size.saturating_sub(64) / style.longest_line(&family)).saturating_sub(1);
        prop_assert_eq!(lines, sure.min(9).min(expected.len()));
    }

    #[test]
    fn any_restrictions(spec in oracle::all_specs(11)) {
        assert_all_styles_same(&spec, &BigUint::ZERO, 8_000);
    }
}
