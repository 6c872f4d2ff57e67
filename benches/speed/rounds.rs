//! `--find` and `--rounds`, over ten seeds each.

use std::collections::HashSet;
use std::fmt::Write;
use std::time::Instant;

use crate::command::{dpart, scrambled};
use crate::table;

fn nobody_meets_twice(rgs: &str) -> bool {
    let mut pairs = HashSet::new();
    rgs.lines().all(|line| {
        let labels: Vec<&str> = line.split(' ').collect();
        let all = (0..labels.len()).flat_map(|a| (0..a).map(move |b| (a, b)));
        all.filter(|&(a, b)| labels[a] == labels[b]).all(|pair| pairs.insert(pair))
    })
}

/// Prints the median and the slowest but one. A failure counts as for ever.
fn row(shown: &str, args: &str, note: &str) {
    let time = |seed: u32| {
        let started = Instant::now();
        let output = dpart(&format!("{args} --seed {seed}")).output().unwrap();
        let seconds = started.elapsed().as_secs_f64();
        assert!(nobody_meets_twice(str::from_utf8(&output.stdout).unwrap()));
        let is_found =
            output.status.success() && str::from_utf8(&output.stderr).unwrap().contains(note);
        if is_found { seconds } else { f64::INFINITY }
    };
    let mut times: Vec<f64> = (0..10).map(time).collect();
    times.sort_by(f64::total_cmp);
    println!("| {shown} | {:.3} | {:.3} |", times[5], times[8]);
}

pub fn all() {
    table(&["Seconds", "Median", "Nine seeds of ten"]);
    for (n, size, rounds) in [
        (12, 3, 4),
        (15, 3, 7),
        (30, 3, 13),
        (24, 4, 6),
        (28, 4, 9),
        (36, 4, 11),
        (50, 2, 49),
        (100, 4, 20),
    ] {
        let args = format!("-n {n} --sizes {size} --rounds {rounds}");
        row(&format!("`{args}`"), &args, "");
    }

    let folder = tempfile::tempdir().unwrap();
    let people = folder.path().join("people.csv");
    let mut rows = String::from("Name,A,B\n");
    for person in 0..1000 {
        writeln!(rows, "p{person},a{},b{}", scrambled(person, 2), scrambled(person + 7000, 3))
            .unwrap();
    }
    std::fs::write(&people, rows).unwrap();
    let rules: String =
        (1..=200).map(|rule| format!(" --apart {rule},{}", 201 + scrambled(rule, 800))).collect();
    let args = format!(
        "--items {} --column Name --sizes 5 --spread A --spread B{rules} --find",
        people.display()
    );
    row("1,000 in fives, two columns spread, 200 rules", &args, "");

    let scores: Vec<String> =
        (0..200).map(|person| (40 + scrambled(person, 60)).to_string()).collect();
    let args = format!("--weights {} --sizes 5 --balance --find", scores.join(","));
    row("200 scores in fives, to the least gap", &args, "which is proved least");
}

/// The most rounds that one seed finds, beside the bound from counting.
pub fn most() {
    let finds = |n: usize, size: usize, rounds: usize| {
        let output =
            dpart(&format!("-n {n} --sizes {size} --rounds {rounds} --seed 1")).output().unwrap();
        assert!(nobody_meets_twice(str::from_utf8(&output.stdout).unwrap()));
        output.status.success()
    };
    table(&["People", "In threes", "In fours", "In fives"]);
    for n in 9..=40usize {
        // With fewer blocks than each has members, there is no second round.
        let cells = [3, 4, 5].map(|size| {
            (n.is_multiple_of(size) && n >= size * size).then(|| {
                let bound = (n - 1) / (size - 1);
                format!(
                    "{} ({bound})",
                    (1..=bound).take_while(|&rounds| finds(n, size, rounds)).count()
                )
            })
        });
        if cells.iter().any(Option::is_some) {
            println!("| {n} | {} |", cells.map(Option::unwrap_or_default).join(" | "));
        }
    }
}
