//! The library against the `set-partitions` crate, which generates every partition.

use std::hint::black_box;
use std::ops::ControlFlow;

use dpart::{Family, Format, Style};
use set_partitions::ArrayVecSetPartition;

use crate::{race, table};

pub const N: usize = 13;

/// Reads every label, and depends on the order of the partitions.
fn checksum(sum: u64, labels: &[u32]) -> u64 {
    sum.rotate_left(1).wrapping_add(labels.iter().sum::<u32>().into())
}

fn visit(family: &Family) -> u64 {
    let mut sum = 0;
    let _: ControlFlow<()> = family.visit(|labels| {
        sum = checksum(sum, labels);
        ControlFlow::Continue(())
    });
    sum
}

/// At δ = 0 there is nothing to test, and the crate runs at its own speed.
fn generate_and_test(n: usize, delta: usize) -> u64 {
    let (mut partition, mut sum) =
        (ArrayVecSetPartition::<u32, (), 16>::try_with_size(black_box(n)).unwrap(), 0);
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
        let expected = generate_and_test(N, delta);
        let times = race(
            3,
            [
                &|| assert_eq!(generate_and_test(N, delta), expected),
                &|| assert_eq!(visit(&family), expected),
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
    table(&["Family", "Visitor, ns a partition", "`set-partitions`"]);
    let (all, delta) =
        (Family::builder(14).build().unwrap(), Family::builder(16).delta(2).build().unwrap());
    let expected = generate_and_test(14, 0);
    let iterated = delta.iter().fold(0, |sum, partition| checksum(sum, partition.labels()));
    let [ours, theirs, restricted] = race(
        5,
        [
            &|| assert_eq!(visit(&all), expected),
            &|| assert_eq!(generate_and_test(14, 0), expected),
            &|| assert_eq!(visit(&delta), iterated),
        ],
    );
    let each = |seconds: f64, family: &Family| {
        seconds * 1e9 / u64::try_from(family.count().unwrap()).unwrap() as f64
    };
    println!("| n=14, δ=0 | {:.1} | {:.1} |", each(ours, &all), each(theirs, &all));
    println!("| n=16, δ=2 | {:.1} | |", each(restricted, &delta));
}
