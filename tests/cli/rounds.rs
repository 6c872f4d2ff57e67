//! `--avoid`, `--find` and `--rounds`.

use std::collections::HashSet;
use std::fs;

use crate::{CLASS, command, finish, run, run_among, text};

/// Checks that nobody meets twice in these lines of blocks, and returns how many lines there are.
#[track_caller]
fn rounds_in(lines: &str) -> usize {
    let mut pairs = HashSet::new();
    for block in lines.split(['{', '}']).filter(|block| block.contains(',')) {
        let members: Vec<&str> = block.split(',').collect();
        for (a, b) in members.iter().flat_map(|a| members.iter().map(move |b| (a, b))) {
            assert!(a >= b || pairs.insert((*a, *b)), "{a} and {b} meet twice");
        }
    }
    lines.lines().count()
}

fn avoiding(history: &str, args: &str) -> crate::Run {
    run_among(("log", history), &format!("{args} --avoid log"))
}

#[test]
fn a_history_in_any_format_is_more_apart_rules() {
    for (set, count) in [
        ("-n 6 --sizes 2", "8\n"),
        ("-n 9 --sizes 3", "36\n"),
        ("a b,␣c =d e f g --sizes 2 -q", "8\n"),
    ] {
        for format in ["rgs", "blocks", "json", "csv"] {
            let history = text(&format!("{set} --skip 4 --limit 1 -f {format}"));
            assert_eq!(avoiding(&history, &format!("{set} --count")).text(), count, "{history}");
        }
    }
    for mode in ["", "--sample 5 --seed 1", "--shard 1/2"] {
        let avoided = avoiding("\u{feff}{1,2,3}\r\n\r\n[[2,6],[4]]\r\n", &format!("-n 6 {mode}"));
        assert_eq!(avoided.text(), text(&format!("-n 6 --apart 1-3 --apart 2,6 {mode}")));
    }
    assert_eq!(avoiding("", "-n 3 --count").text(), "5\n");
    assert_eq!(avoiding("{0,1}", "-n 2 --zero-based").text(), "0 1\n");
    assert_eq!(run("-n 2 --avoid -", "{1,2}").text(), "1 2\n");
}

#[test]
fn together_overrides_the_history() {
    assert_eq!(avoiding("{1,2,3}", "-n 3 --together 1,2").text(), "1 1 2\n");
    assert_eq!(avoiding("{1,2}", "-n 3 --together 1,3 --together 3,2").text(), "1 1 1\n");
    let rounds = text(
        "-n 8 --sizes 4 --together 1,2 --together 3,4 --together 5,6 --together 7,8 --rounds 3",
    );
    assert_eq!(rounds.lines().collect::<HashSet<_>>().len(), 3);
}

#[test]
fn strangers_are_passed_over_but_a_history_of_strangers_is_refused() {
    let noted = avoiding("{ann,Zed,Bob} {Cy,Yan}", "Ann Bob Cy --exclude Cy");
    assert_eq!(noted.says(0, "passed over 'Yan', 'Zed'").stdout, b"1 2\n");
    avoiding("{Zed,Yan}\n", "Ann Bob").says(1, "probably the wrong file");
    avoiding("Name,Group\nZed,1\n", "Ann Bob").says(1, "probably the wrong file");
}

#[test]
fn comments_in_a_history_are_no_rounds() {
    let plain = avoiding("{1,2} {3,4}\n", "-n 4 --sizes 2").text();
    let commented = avoiding("# week 1\n{1,2} {3,4}\n# week 2\n", "-n 4 --sizes 2");
    assert_eq!(commented.text(), plain);
    assert_eq!(plain.lines().count(), 2);
}

#[test]
fn a_history_that_cannot_be_read_is_an_error_with_its_line() {
    let faults = [
        ("{1,2}\n\n{3,4\n", "line 3: expected '}'"),
        ("{1,2}\nweek two\n", "line 2: 'week' is not a label"),
        ("1 2 1\n", "line 1: it has 3 labels"),
        ("1 1 2 2\n1 0 1 2\n", "line 2: labels start at 1"),
        ("week one\n{1,2}\n", "line 1: 'week' is not a label"),
        ("1 2\n3\n", "a history has partitions, pairs, or a table"),
        ("Element,Group\n1,1\n,1\n2,2\n3,2\n", "line 3 has a group but no name"),
        ("Element,Team\n1,1\n", "no Group column"),
        ("Element,Group\n1,\"1\n2,1\n", "line 2 is never closed"),
    ];
    for (history, reason) in faults {
        assert_eq!(avoiding(history, "-n 4 --find").says(1, reason).stdout, b"");
    }
    run("-n 4 --avoid no-such-file", "").says(1, "cannot read no-such-file");
}

#[test]
fn the_weekly_loop_goes_on_while_people_come_and_go() {
    let folder = tempfile::tempdir().unwrap();
    let mut log = String::new();
    for week in 0..20 {
        let people: String =
            (week / 2..week / 2 + 50).map(|person| format!("p{person}\n")).collect();
        fs::write(folder.path().join("log.txt"), &log).unwrap();
        let mut weekly = command("--items - --sizes 2 --avoid log.txt --find -f blocks -q");
        weekly.current_dir(&folder);
        log += &finish(weekly, people).text();
    }
    assert_eq!(rounds_in(&log), 20);
}

#[test]
fn last_weeks_table_is_both_the_names_and_the_history() {
    let mut table = text(&format!("{CLASS} --sizes 4 --rounds 2 --seed 1 -f csv"));
    for _ in 0..2 {
        let args =
            "--items t.csv --column First,Last --sizes 4 --avoid t.csv --find --seed 1 -f csv";
        table = run_among(("t.csv", &table), args).text();
    }
    assert!(table.lines().next().unwrap().ends_with("Score,Group 1,Group 2,Group 3,Group 4"));
    let groups: Vec<Vec<&str>> =
        table.lines().skip(1).map(|row| row.split(',').skip(6).collect()).collect();
    for (a, b) in (0..28).flat_map(|a| (0..a).map(move |b| (a, b))) {
        assert!((0..4).filter(|&round| groups[a][round] == groups[b][round]).count() <= 1);
    }
    let headerless = run("--items - --column 1,2 -k 1 -f csv", "a,b\nc,d\n").text();
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("log"), headerless).unwrap();
    let mut next = command("--items - --column 1,2 --avoid log");
    next.current_dir(&folder);
    assert_eq!(finish(next, "a,b\nc,d\n").text(), "1 2\n");
}

#[test]
fn schedules_are_found_and_a_seed_repeats_them() {
    for (set, rounds) in [
        ("-n 12 --sizes 3", 4),
        ("-n 15 --sizes 3", 7),
        ("-n 50 --sizes 2", 49),
        ("-n 100 --sizes 4", 20),
        ("-n 29 -k 7 --equal", 4),
        ("--shape 4,3,2,2,1", 3),
    ] {
        let args = format!("{set} --rounds {rounds} -f blocks --seed 1");
        let found = text(&args);
        assert_eq!(rounds_in(&found), rounds);
        assert_eq!(run(&format!("{set} --rank"), &found).status, Some(0));
        assert!(text(&format!("{args} -j 2")) == found && text(&format!("{args}2")) != found);
    }
    let mixed = format!("{CLASS} --sizes 4 --spread Gender");
    let found = text(&format!("{mixed} --weights Score --sum 250-300 --rounds 4 -f blocks"));
    assert_eq!((rounds_in(&found), run(&format!("{mixed} --rank"), &found).status), (4, Some(0)));
    assert_eq!(text("-n 0 --rounds 2 -f json"), "[]\n[]\n");
}

#[test]
fn a_balanced_search_gives_its_gap_and_whether_that_is_least() {
    run(&format!("{CLASS} --sizes 4 --weights Score --balance --find"), "")
        .says(0, "is 0, which is proved least");
    let outlier = run("--weights 0.1,0.2,0.35,9 -k 2 --balance --find", "");
    assert_eq!(outlier.says(0, "is 8.35, which is proved least").stdout, b"1 1 1 2\n");
}

#[test]
fn what_cannot_be_is_refused_with_the_reason() {
    let cases = [
        ("-n 12 --sizes 3 --rounds 6", "has 11 to meet, which allows 5 rounds"),
        ("-n 12 --sizes 4 --rounds 2", "only 3 blocks"),
        ("--shape 4,4,4,1,1,1 --rounds 6", "18 of the 105 pairs"),
        ("-n 8 --sizes 2 --quota 1-4:1 --rounds 5", "allows 4 rounds"),
        ("-n 29 --sizes 4 --find", "-k 7 --equal"),
        ("-n 9 -k 2 --apart 1,2 --apart 2,3 --apart 1,3 --find", "cannot all hold"),
    ];
    for (args, reason) in cases {
        assert_eq!(run(args, "").says(2, "impossible").says(2, reason).stdout, b"");
    }
    for other in
        ["--count", "--sample 1", "--by shape", "--limit 1", "--shard 0/2", "--rank", "--unrank"]
    {
        run(&format!("-n 4 --find {other}"), "").says(2, "cannot be used");
        run(&format!("-n 4 --rounds 2 {other}"), "").says(2, "cannot be used");
    }
    run("-n 4 --rounds 0", "").says(2, "from 1");
    run("--items - --avoid -", "").says(2, "both read standard input");
}

#[test]
fn a_block_larger_than_the_number_of_blocks_allows_no_second_round() {
    for sizes in ["--shape 4,2,2", "-n 8 --groups A:4,B,C"] {
        run(&format!("{sizes} --rounds 2"), "").says(2, "some 4 who share a block must all part");
    }
}
