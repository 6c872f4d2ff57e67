//! Aims on made-up inputs: the time to a proof, and how near `--find` comes to it.

use std::fmt::Write;
use std::time::Instant;

use crate::command::{dpart, scrambled};
use crate::table;

/// The score in the note, whether it is proved, and the seconds.
fn run(args: &str) -> (String, bool, f64) {
    let started = Instant::now();
    let output = dpart(args).output().unwrap();
    let note = String::from_utf8(output.stderr).unwrap();
    assert!(output.status.success(), "{args}: {note}");
    let is_number = |word: &&str| word.parse::<f64>().is_ok();
    let score = Vec::from_iter(note.split([' ', ',']).filter(is_number)).join(" ");
    (score, note.contains("which is proved"), started.elapsed().as_secs_f64())
}

pub fn scores(n: usize) -> String {
    let mut text = String::new();
    for (a, b) in (1..=n).flat_map(|a| (1..a).map(move |b| (a, b))) {
        writeln!(text, "{a} {b} {}", scrambled(a * n + b, 201) as i64 - 100).unwrap();
    }
    text
}

pub fn people(n: usize) -> String {
    let mut text = String::from("Name,X,Y,Friends,First,Second\n");
    for row in 0..n {
        let value = |column: usize, values| scrambled(6 * row + column, values);
        let (x, y, friends) = (value(0, 1000), value(1, 1000), [value(2, n), value(3, n)]);
        let [first, second] = [4, 5].map(|column| 1 + value(column, (n / 6).pow(2)).isqrt());
        writeln!(text, "p{row},{x},{y},p{};p{},{first},{second}", friends[0], friends[1]).unwrap();
    }
    text
}

pub fn all() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("input");
    table(&["Elements", "Flags", "Exact, seconds", "`--find`", "Proved by `--find`"]);
    for (n, flags, is_exact) in [
        (18, "--scores FILE", true),
        (48, "--scores FILE --sizes 4", true),
        (300, "--scores FILE", false),
        (18, "--level X,Y -d 1 -k 2-", true),
        (28, "--level X --sizes 4", true),
        (60, "--similar X,Y --sizes 3-5", true),
        (2000, "--similar X,Y -d 2", false),
        (32, "--wishes Friends --sizes 4", true),
        (30, "--choices First,Second --groups 5 --sizes 4-8", true),
        (2000, "--choices First,Second --groups 333 --sizes 4-8", false),
    ] {
        let has_pairs = flags.contains("FILE");
        std::fs::write(&file, if has_pairs { scores(n) } else { people(n) }).unwrap();
        let set = if has_pairs { "" } else { "--items FILE --column Name" };
        let args = format!("{set} {flags} -f json").replace("FILE", file.to_str().unwrap());
        let (found, is_proved, seconds) = run(&format!("{args} --find --seed 1"));
        let exact = is_exact.then(|| run(&format!("{args} --limit 1")));
        assert!(exact.as_ref().is_none_or(|(best, ..)| !is_proved || *best == found));
        let missed =
            if exact.as_ref().is_some_and(|(best, ..)| *best != found) { ", missed" } else { "" };
        let exact = exact.map_or(String::new(), |(.., seconds)| format!("{seconds:.2}"));
        println!(
            "| {n} | `{flags}` | {exact} | {seconds:.2}{missed} | {} |",
            if is_proved { "yes" } else { "no" }
        );
    }
}
