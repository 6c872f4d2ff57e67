//! Quotas, weights and dense rules: a count, the first line and a sample of each.

use std::time::Instant;

use crate::command::{discard, dpart, output, text};
use crate::{race, table};

pub const CLASS: &str = "--items tests/data/class.csv --column First,Last";

/// Golfers in fours, who have met by rows and then by columns.
pub fn after_two_rounds(n: usize) -> String {
    let k = n / 4;
    let rules = (0..k).map(|i| {
        format!(
            " --apart {}-{} --apart {},{},{},{}",
            4 * i + 1,
            4 * i + 4,
            i + 1,
            i + 1 + k,
            i + 1 + 2 * k,
            i + 1 + 3 * k
        )
    });
    format!("-n {n} --sizes 4{}", rules.collect::<String>())
}

pub fn all() {
    let class =
        |flags: &str| (format!("the class, `{flags}`"), format!("{CLASS} --sizes 4 {flags}"));
    let plain = |args: &str| (format!("`{args}`"), args.to_owned());
    let golf = |n| (format!("{n} in fours after two rounds"), after_two_rounds(n));
    let cases = [
        (plain("-n 24 --sizes 3 --quota 1-12:1-2"), "1556006760000"),
        (class("--spread Gender"), "460188999270000"),
        (class("--spread Gender --spread Level"), "1499337216000"),
        (class("--within Club"), "7074375"),
        (class("--weights Score --balance"), "82804"),
        (class("--weights Score --balance --spread Gender --spread Level"), "7"),
        (class("--weights Score --sum 267-287"), "2528824056067"),
        (golf(24), "32610560"),
        (golf(28), "153969876496"),
    ];
    table(&["Seconds", "Count", "First line", "Ten samples"]);
    for ((shown, args), count) in cases {
        let [count, first, samples] = race(
            1,
            [
                &|| assert_eq!(text(&format!("{args} --count")).trim(), count),
                &|| assert_eq!(text(&format!("{args} --limit 1")).lines().count(), 1),
                &|| assert_eq!(text(&format!("{args} --sample 10 --seed 1")).lines().count(), 10),
            ],
        );
        println!("| {shown} | {count:.3} | {first:.3} | {samples:.3} |");
    }
    let balanced = class("--weights Score --balance").1;
    let [listing] = race(3, [&|| discard(&mut dpart(&balanced))]);
    println!("\nAll of the balanced class: {listing:.1} s.\n");
    round_after_round();
}

/// Takes the first partition, keeps its blocks apart, and so on.
fn round_after_round() {
    table(&["Arguments", "Rounds", "Slowest, seconds"]);
    for (args, rounds) in [
        ("-n 50 --sizes 2", 25),
        ("-n 51 --sizes 3", 15),
        ("-n 72 --sizes 4", 15),
        ("-n 60 --sizes 3 --quota 1-20:1", 16),
    ] {
        let (mut rules, mut slowest) = (String::new(), 0.0f64);
        for _ in 0..rounds {
            let started = Instant::now();
            let line = String::from_utf8(output(&mut dpart(&format!(
                "{args}{rules} --limit 1 -f blocks"
            ))))
            .unwrap();
            slowest = slowest.max(started.elapsed().as_secs_f64());
            assert!(!line.is_empty());
            rules += &line.replace('{', " --apart ").replace('}', "");
        }
        println!("| `{args}` | {rounds} | {slowest:.3} |");
    }
}
