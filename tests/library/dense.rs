//! Rules too tangled for seating: they still list, and mostly count and sample.

use dpart::{Error, Partition};

use crate::oracle::contents::Contents;
use crate::oracle::{self, Spec};

/// Takes the first partition, keeps its blocks apart, and so on. Returns how many there were.
fn rounds(mut spec: Spec, most: usize) -> usize {
    for round in 0..most {
        let Some(first) = spec.family().iter().next() else {
            return round;
        };
        assert!(spec.allows(first.labels()));
        spec.apart.extend(first.blocks());
    }
    most
}

fn in_blocks_of(size: usize, n: usize) -> Spec {
    Spec { sizes: (size, size), ..Spec::delta(n, 0) }
}

/// A stall would keep this from ending.
#[test]
fn listing_goes_on_round_after_round() {
    assert_eq!(rounds(in_blocks_of(2, 50), 25), 25);
    assert_eq!(rounds(in_blocks_of(3, 51), 12), 12);
    assert_eq!(rounds(in_blocks_of(4, 72), 10), 10);
    // Each of 25 has then met each of the other 25.
    let mixed = Contents { quotas: vec![((0..25).collect(), (1, 1))], ..Contents::default() };
    assert_eq!(rounds(Spec { contents: mixed, ..in_blocks_of(2, 50) }, 30), 25);
    // Five rounds use up all pairs among the first 16, who cannot then share 12 blocks.
    assert_eq!(rounds(in_blocks_of(4, 48), 9), 5);
}

#[test]
fn golfers_after_two_rounds_are_counted_and_drawn() {
    let rows = (0..6).map(|row| (4 * row..4 * row + 4).collect());
    let columns = (0..6).map(|column| (column..24).step_by(6).collect());
    let spec = Spec { apart: rows.chain(columns).collect(), ..in_blocks_of(4, 24) };
    let family = spec.family();
    assert_eq!(family.count().unwrap(), 32610560u32.into());
    let drawn = family.sampler(1).unwrap().draw(0).unwrap();
    assert!(spec.allows(drawn.labels()));
}

#[test]
fn what_is_too_dense_to_count_is_drawn_by_rejection_or_refused() {
    let apart = (0..100).flat_map(|a| [1, 7, 31].map(|step| vec![a, (a + step) % 100]));
    let spec = Spec { apart: apart.collect(), ..in_blocks_of(2, 100) };
    let family = spec.builder().quick().build().unwrap();
    assert!(matches!(family.count(), Err(Error::Limit(_))));
    let mut sampler = family.sampler(1).unwrap();
    let draws: Vec<Partition> = (0..20).map(|number| sampler.draw(number).unwrap()).collect();
    assert!(draws.iter().all(|drawn| spec.allows(drawn.labels())) && draws[0] != draws[1]);

    let rare =
        Spec { sizes: (5, 5), ..oracle::dense_rules(100) }.builder().quick().build().unwrap();
    assert!(matches!(rare.sampler(1), Err(Error::Limit(_))));
}

#[test]
fn a_family_too_large_to_count_is_still_known_to_be_empty() {
    let mut spec = Spec { sizes: (4, 4), ..oracle::dense_rules(60) };
    spec.apart.extend((44..60).flat_map(|a| (44..a).map(move |b| vec![a, b])));
    assert_eq!(spec.family().count().unwrap(), 0u32.into());
    assert!(matches!(
        spec.builder().quick().build().unwrap().sampler(0),
        Err(Error::EmptyFamily(_))
    ));
}

#[test]
fn a_search_that_runs_out_says_how_far_it_got() {
    // Counting allows five rounds, but only four exist.
    let error = in_blocks_of(3, 12).builder().quick().build().unwrap().find(5, 1).unwrap_err();
    assert!(
        matches!(error, Error::Limit(_)) && error.to_string().contains("as far as 4 rounds of 5"),
        "{error}"
    );
}
