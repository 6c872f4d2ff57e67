//! The library against the `set-partitions` crate, which generates every partition.

use std::hint::black_box;
use std::ops::ControlFlow;

use dpart::{Family, Format, Style};
use set_partitions::VecSetPartition;

use crate::{race, table};

pub const N: usize = 13;

/// Reads every label, and depends on the order of the partitions.
fn checksum(sum: u64, labels: &[u32]) -> u64 {
    sum.rotate_left(1).wrapping_add(labels.iter().sum::<u32>().into())
}

/// Next to no work, so that the generator's own cost shows.
fn last_label(sum: u64, labels: &[u32]) -> u64 {
    sum + u64::from(labels[labels.len() - 1])
}

fn visit(family: &Family, checksum: impl Fn(u64, &[u32]) -> u64) -> u64 {
    let mut sum = 0;
    let _: ControlFlow<()> = family.visit(|labels| {
        sum = checksum(sum, labels);
        ControlFlow::Continue(())
    });
    sum
}

/// At δ = 0 there is nothing to test, and the crate runs at its own speed. Of its types,
/// the one on a `Vec` measures fastest.
fn generate_and_test(n: usize, delta: usize, checksum: impl Fn(u64, &[u32]) -> u64) -> u64 {
    let (mut partition, mut sum) = (VecSetPartition::<u32, ()>::with_size(black_box(n)), 0);
    loop {
        let passes = delta == 0 || {
            let mut sizes = [0u8; 16];
            partition.get().iter().for_each(|&label| sizes[label as usize % 16] += 1);
            sizes[..partition.num_subsets() as usize].iter().all(|&size| usize::from(size) > delta)
        };
        if passes {
            sum = checksum(sum, partition.get());
        }
        if !partition.increment() {
            return sum;
        }
    }
}

/// For each δ, the seconds that dpart's visitor and generate-and-test take.
pub fn against_generate_and_test() -> Vec<[f64; 2]> {
    table(&[
        "δ",
        "Partitions",
        "Generate and test, ms",
        "Visitor",
        "Tuned rgs text",
        "Plain rgs text",
    ]);
    let row = |delta: usize| {
        let (family, style) =
            (Family::builder(N).delta(delta).build().unwrap(), Style::new(Format::Rgs));
        let expected = generate_and_test(N, delta, checksum);
        let times = race(
            3,
            [
                &|| assert_eq!(generate_and_test(N, delta, checksum), expected),
                &|| assert_eq!(visit(&family, checksum), expected),
                &|| family.write(&style, std::io::sink()).unwrap(),
                &|| {
                    let mut line = Vec::new();
                    for partition in &family {
                        line.clear();
                        style.write(&partition, black_box(&mut line)).unwrap();
                    }
                },
            ],
        );
        let shown = times
            .map(|seconds| format!("{:.*}", if seconds < 1e-3 { 3 } else { 1 }, seconds * 1e3));
        println!("| {delta} | {} | {} |", family.count().unwrap(), shown.join(" | "));
        [times[1], times[0]]
    };
    (0..N).map(row).collect()
}

pub fn visitor() {
    table(&[
        "Visiting",
        "n=14: dpart, ns a partition",
        "n=14: `set-partitions`",
        "n=16, δ=2: dpart",
    ]);
    visitor_row("a checksum over all labels", checksum);
    visitor_row("the last label only", last_label);
}

fn visitor_row(name: &str, sum: impl Fn(u64, &[u32]) -> u64 + Copy) {
    let all = Family::builder(14).build().unwrap();
    let delta = Family::builder(16).delta(2).build().unwrap();
    let expected = generate_and_test(14, 0, sum);
    let iterated = delta.iter().fold(0, |total, partition| sum(total, partition.labels()));
    let times = race(
        7,
        [
            &|| assert_eq!(visit(&all, sum), expected),
            &|| assert_eq!(generate_and_test(14, 0, sum), expected),
            &|| assert_eq!(visit(&delta, sum), iterated),
        ],
    );
    let cells = times.iter().zip([&all, &all, &delta]).map(|(seconds, family)| {
        format!("{:.1}", seconds * 1e9 / u64::try_from(family.count().unwrap()).unwrap() as f64)
    });
    println!("| {name} | {} |", cells.collect::<Vec<_>>().join(" | "));
}
