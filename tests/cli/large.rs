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
        ("-k fewest --sum X:0-500 --count", "this set has 3000; --find takes a larger set"),
    ] {
        run_with(&files, &format!("--items table.csv --column Id {flags}")).says_last(2, words);
    }
    run_with(&files, "-n 2001 --scores triangle.txt --find")
        .says_last(2, "a score for every pair has a limit of 2000");
}

#[test]
fn a_search_proves_the_same_on_both_sides_of_the_limit_for_tables() {
    let triangle = "--apart 1,2 --apart 2,3 --apart 1,3";
    for n in [2000, 2002] {
        let find = |flags: &str| run_with(&[], &format!("-n {n} {flags} --find"));
        find("--sizes 2 --together 1,2,3")
            .says_last(2, "--together 1,2,3 cannot hold with --sizes 2");
        find(&format!("-k 2 {triangle} --apart 4,5"))
            .says_last(2, "these 3 cannot all hold with -k 2");
        find(&format!("-k 2 {triangle} --quota 4-9:3"))
            .says_last(2, "these 3 cannot all hold with -k 2");
        find(&format!("-k fewest {triangle}")).says_last(0, "blocks is 3, which is proved least");
    }
}

#[test]
fn a_large_set_is_balanced() {
    let table = table();
    run_with(
        &[("table.csv", table.as_bytes())],
        "--items table.csv --column Id -k 4 --weights X --balance --find",
    )
    .says_last(0, "is 0, which is proved least");
}

#[test]
fn groups_that_may_close_keep_room_for_their_pins() {
    let rows = (0..2100).map(|row| match row % 3 {
        0 => format!("p{row},{}\n", 1 + row * 7 % 94),
        _ => format!("p{row},\n"),
    });
    let table = format!("Id,Pin\n{}", String::from_iter(rows));
    let groups = Vec::from_iter((1..=125).map(|group| format!("{group}:0/20-25"))).join(",");
    let flags = format!(
        "--items table.csv --column Id --groups {groups} --in Pin --find --effort 0.01 --verbose"
    );
    run_with(&[("table.csv", table.as_bytes())], &flags).says_last(0, "answered");
}

#[test]
fn a_set_too_large_for_counts_is_drawn_from() {
    for (flags, sizes, blocks) in [
        ("-n 100000 -d 2", 3..100, 10_400..11_200),
        ("-n 100000 -d 999", 1000..2000, 99..101),
        ("-n 100000 -k 2", 48_000..52_000, 2..3),
        ("-n 100000 -k 99990-", 1..4, 99_990..99_992),
        ("-n 30001 --sizes 3,5", 3..6, 6000..6500),
        ("-n 2000 -k 900-990", 1..20, 900..930),
    ] {
        let line = crate::text(&format!("{flags} --sample 1 --seed 1 -f json"));
        let drawn: Vec<Vec<usize>> = serde_json::from_str(&line).unwrap();
        assert!(blocks.contains(&drawn.len()), "{flags}: {}", drawn.len());
        assert!(drawn.iter().all(|block| sizes.contains(&block.len())), "{flags}");
    }
}
