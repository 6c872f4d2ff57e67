//! The library against the `set-partitions` crate, which generates every partition.

use std::hint::black_box;
use std::ops::ControlFlow;

use dpart::{Family, Format, Style, Visit};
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
    println!();
    scoring();
    println!();
    prefixes();
}

/// The cost of a caller's own test, with a test that costs next to nothing.
fn prefixes() {
    table(&["Prefixes of", "ns a prefix"]);
    let builders = [
        ("n=13", Family::builder(13)),
        ("n=15, δ=2", Family::builder(15).delta(2)),
        ("n=17, k=3", Family::builder(17).blocks(3..=3)),
    ];
    for (name, builder) in builders {
        let family = builder.build().unwrap();
        let (n, total) = (family.elements(), u64::try_from(family.count().unwrap()).unwrap());
        let visited = || {
            let (mut prefixes, mut whole) = (0u64, 0);
            let _ = family.prefixes().visit(|labels| {
                (prefixes, whole) = (prefixes + 1, whole + u64::from(black_box(labels).len() == n));
                Visit::Descend
            });
            assert_eq!(whole, total);
            prefixes
        };
        let [seconds] = race(5, [&|| _ = visited()]);
        println!("| {name} | {:.1} |", seconds * 1e9 / visited() as f64);
    }
}

/// What people write for themselves: it prunes as dpart does, and keeps a mask for each block.
struct PlainLoop<'a> {
    values: &'a [u32],
    n: usize,
    least: u32,
    blocks: [u64; 64],
    sizes: [u32; 64],
    total: u64,
}

impl PlainLoop<'_> {
    /// `lacking` is how many elements the open blocks still need.
    fn place(&mut self, element: usize, open: usize, lacking: u32) {
        if element == self.n {
            self.total += score(self.values, &self.blocks[..open]);
            return;
        }
        for block in 0..=open {
            let lacking = match self.sizes[block] {
                0 => lacking + self.least - 1,
                size => lacking - u32::from(size < self.least),
            };
            if (lacking as usize) < self.n - element {
                self.blocks[block] ^= 1 << element;
                self.sizes[block] += 1;
                self.place(element + 1, open.max(block + 1), lacking);
                self.blocks[block] ^= 1 << element;
                self.sizes[block] -= 1;
            }
        }
    }
}

fn score(values: &[u32], blocks: &[u64]) -> u64 {
    blocks.iter().map(|&block| u64::from(values[block as usize])).sum()
}

/// Adds up a table's value for each block of `-n 16 -d 2`.
fn scoring() {
    let family = Family::builder(16).delta(2).build().unwrap();
    let values = Vec::from_iter((0..1u32 << 16).map(|block| block.wrapping_mul(0x9e37_79b9) >> 20));
    let by_loop = || {
        let (n, least) = black_box((16, 3));
        let mut plain =
            PlainLoop { values: &values, n, least, blocks: [0; 64], sizes: [0; 64], total: 0 };
        plain.place(0, 0, 0);
        plain.total
    };
    let by_masks = || {
        let mut total = 0;
        let visitor = |blocks: &[u64]| {
            total += score(&values, blocks);
            ControlFlow::<()>::Continue(())
        };
        assert!(family.visit_masks(visitor).unwrap().is_continue());
        total
    };
    let by_iterator = || family.iter().fold(0, |sum, one| last_label(sum, one.labels()));
    let (expected, labels) = (by_loop(), visit(&family, last_label));
    let count = u64::try_from(family.count().unwrap()).unwrap() as f64;
    const FEW: usize = 5_000_000;
    let with_blocks = || family.iter().take(FEW).for_each(|one| _ = black_box(one.blocks()));
    let times = race(
        5,
        [
            &|| assert_eq!(by_loop(), expected),
            &|| assert_eq!(by_masks(), expected),
            &|| assert_eq!(by_iterator(), labels),
            &with_blocks,
        ],
    );
    let [plain, masks, iterator, _] = times.map(|seconds| seconds * 1e9 / count);
    table(&["n=16, δ=2", "ns a partition"]);
    println!("| Scored by a plain recursive loop | {plain:.1} |");
    println!("| Scored by `visit_masks` | {masks:.1}, which is {:.1}× as fast |", plain / masks);
    println!("| `iter`, with `labels` | {iterator:.1} |");
    println!("| `iter`, with `blocks` | {:.0} |", times[3] * 1e9 / FEW as f64);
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
