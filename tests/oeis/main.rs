//! Counts against the terms that the OEIS publishes.

use dpart::BigUint;

#[path = "../library/shorthand.rs"]
mod shorthand;

use shorthand::{apart_in_pairs, by_blocks, count, neighbours_apart, set};

/// Checks the published terms of a sequence from index `first` on.
fn assert_terms(sequence: &str, first: usize, counts: impl Iterator<Item = BigUint>) {
    let line = include_str!("terms.txt").lines().find(|line| line.starts_with(sequence));
    let terms: Vec<BigUint> =
        line.unwrap().split(' ').skip(1 + first).map(|t| t.parse().unwrap()).collect();
    assert!(terms.len() > 10);
    assert_eq!(counts.take(terms.len()).collect::<Vec<_>>(), terms, "{sequence}");
}

#[test]
fn published_totals() {
    for (delta, sequence) in ["A000110", "A000296", "A006505", "A057837"].into_iter().enumerate() {
        assert_terms(sequence, 0, (0..).map(|n| count(set(n).delta(delta))));
    }
    let antidiagonal = |sum: usize| (0..=sum).map(move |n| count(set(n).delta(sum - n)));
    assert_terms("A293024", 0, (0..).flat_map(antidiagonal));
    assert_terms("A260878", 1, (1..).map(|n| count(set(2 * n).min_size(n))));
    assert_terms("A000085", 0, (0..).map(|n| count(set(n).max_size(2))));
    assert_terms("A001680", 0, (0..).map(|n| count(set(n).max_size(3))));
    assert_terms("A227937", 0, (0..).map(|n| count(set(n).min_size(2).max_size(3))));
    assert_terms("A001147", 0, (0..).map(|n| count(set(2 * n).min_size(2).max_size(2))));
    assert_terms("A025035", 0, (0..).map(|n| count(set(3 * n).shape(vec![3; n]))));
}

#[test]
fn published_triangles() {
    for (delta, sequence) in ["A008277", "A008299", "A059022"].into_iter().enumerate() {
        assert_terms(sequence, 0, (1..).flat_map(|n| by_blocks(set(n).delta(delta))));
        let row =
            |n: usize| (1..=n / (delta + 1)).map(move |k| count(set(n).delta(delta).blocks(k..=k)));
        assert_terms(sequence, 0, (1..).flat_map(row));
    }
    let by_shape = |n| set(n).build().unwrap().count_by_shape().map(|row| row.unwrap().1);
    assert_terms("A080575", 0, (1..).flat_map(by_shape));
}

#[test]
fn published_counts_under_rules() {
    assert_terms("A005493", 0, (2..).map(|n| count(set(n).apart([0, 1]))));
    assert_terms("A143494", 0, (2..).flat_map(|n| by_blocks(set(n).apart([0, 1]))));
    assert_terms("A020556", 0, (0..).map(|pairs| count(apart_in_pairs(2 * pairs))));
    assert_terms("A000110", 0, (1..).map(|n| count(neighbours_apart(n))));
    assert_terms("A000296", 2, (2..).map(|n| count(neighbours_apart(n).apart([0, n - 1]))));
}
