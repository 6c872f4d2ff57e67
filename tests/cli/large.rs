//! Tables of more than 2,000 rows, which `--find` and `--check` take.

use std::fmt::Write;

use crate::run_with;

const ROWS: usize = 3000;

fn table() -> String {
    let mut text = String::from("Id,X,Y,Town,Friend,Rival,First,Second\n");
    for row in 0..ROWS {
        let (x, y, town) = (row * row % 101, row * 37 % 1009, row * row % 7);
        let [friend, rival] = [3, 1].map(|ahead| (row + ahead) % ROWS);
        writeln!(text, "p{row},{x},{y},t{town},p{friend},p{rival},{},{}", 1 + x % 6, 1 + y % 10)
            .unwrap();
    }
    text
}

#[test]
fn what_find_gives_passes_check_with_the_same_score() {
    let table = table();
    let scores =
        String::from_iter((0..ROWS - 2).map(|row| format!("p{row},p{},{}\n", row + 2, row % 9)));
    for flags in [
        "--sizes 3-5 --similar X..Town --apart Rival",
        "-k 4 --equal --level X,sd(Y) --spread Town --mean Y:480-530",
        "--sizes 6 --wishes Friend --spread Town --together p1,p7",
        "--groups 10 --sizes 200-400 --choices First..Second --not-in Town=t1:1 --quota Town=t0:20-",
        "--max-size 8 --within Town --scores scores.csv",
        "--sizes 4 --sum X:190-215",
    ] {
        let args = format!("--items table.csv --column Id {flags}");
        let mut files = vec![("table.csv", table.as_bytes()), ("scores.csv", scores.as_bytes())];
        let found = run_with(&files, &format!("{args} --find --seed 1 --effort 0.01"));
        found.notes(&[]);
        files.push(("found.txt", &found.stdout));
        let checked = run_with(&files, &format!("{args} --check found.txt"));
        checked.notes(&[]);
        let is_said = |note: &str| found.stderr.contains(note);
        assert!(checked.stderr.lines().all(is_said), "{} and {}", found.stderr, checked.stderr);
    }
}

/// A block that lacks a member must find the one that has too many, among thousands.
#[test]
fn a_tight_sum_for_many_small_blocks_takes_few_steps() {
    let rows = String::from_iter((0..40_000).map(|row| format!("p{row},{}\n", row * row % 101)));
    let table = format!("Id,X\n{rows}");
    let args =
        "--items table.csv --column Id --sizes 4 --sum X:198-202 --find --effort 0.05 --seed 1";
    run_with(&[("table.csv", table.as_bytes())], args).notes(&[]);
}

#[test]
fn what_stays_limited_says_so() {
    let (table, side) = (table(), 2001);
    let triangle = String::from_iter((1..side).map(|row| "1 ".repeat(row) + "\n"));
    let files = [("table.csv", table.as_bytes()), ("triangle.txt", triangle.as_bytes())];
    for (flags, words) in [
        ("--similar X -d 2", "without --find, an aim has a limit of 2000 elements"),
        ("-k 2 --spread Town", "this set has 3000; --find takes a larger set"),
        ("--apart Rival --sample 1", "these name 3000; --find takes a larger set"),
        ("--sizes 4 --rounds 2", "a search for rounds has a limit of 2000"),
        ("-k 4 --weights X --balance --find", "a search for a balance has a limit of 2000"),
        ("-k fewest --sum X:0-500 --find", "the fewest or the most blocks has a limit of 2000"),
    ] {
        run_with(&files, &format!("--items table.csv --column Id {flags}")).says_last(2, words);
    }
    run_with(&files, "-n 2001 --scores triangle.txt --find")
        .says_last(2, "a score for every pair has a limit of 2000");
}
