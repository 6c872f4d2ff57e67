//! `--in`, `--not-in`, lists of sizes, and rules from a column.

use crate::{run, run_among, text};

const SHIFTS: &str = "Ann Bob Cy Di Ed Flo --groups Early:2,Mid:2,Late:2";
const TEAMS: &str = "Name,Score,Group\na,9,X\nb,7,x\nc,4,Y\nd,3,Y\ne,6,Z\nf,5,Z\ng,8,\nh,2,\ni,5,\nj,1,\nk,7,\nl,3,\n";
const OLD_TEAMS: &str = "--items - --column Name --groups X,Y,Z --equal";

#[test]
fn a_pin_allows_or_bars_some_groups() {
    for (pins, count) in [
        ("--in Ann:Early --in Flo:Late", "12\n"),
        ("--not-in Ann:Early", "60\n"),
        ("--in ann:MID,late", "60\n"),
        ("--in Ann,Bob:Early,Mid --not-in Bob:Mid", "18\n"),
        ("--in 1-3:Early", "0\n"),
    ] {
        assert_eq!(text(&format!("{SHIFTS} {pins} --count -q")), count, "{pins}");
    }
    assert_eq!(text("-n 2 --groups 2 --in 1:2"), "2 1\n");
    assert_eq!(text(r#"a:b c --groups "9:00","9:30" --in a:b:9:30"#), "2 1\n");
}

#[test]
fn latecomers_join_the_teams_that_a_column_names() {
    assert_eq!(run(&format!("{OLD_TEAMS} --in Group --count"), TEAMS).text(), "90\n");
    let balanced = format!("{OLD_TEAMS} --in Group --weights Score --balance");
    assert_eq!(run(&balanced, TEAMS).text(), "1 1 2 2 3 3 2 3 2 1 3 1\n");
    let either = "Name,Can\na,\"X, Y\"\nb,Y;Z\nc,\n";
    assert_eq!(run(&format!("{OLD_TEAMS} --in Can"), either).text(), "1 2 3\n1 3 2\n2 3 1\n");
    assert_eq!(run(&format!("{OLD_TEAMS} --not-in Can"), either).text(), "3 1 2\n");
}

#[test]
fn a_hundred_latecomers_are_placed_among_nine_hundred() {
    let row = |row: usize| {
        let group = if row % 10 == 3 { String::new() } else { (1 + row / 4).to_string() };
        format!("p{row},{},{group}\n", row % 2)
    };
    let table = format!("Name,Side,Team\n{}", String::from_iter((0..1000).map(row)));
    let args = "--items - --column Name --groups 250 --equal --in Team --spread Side --find -f rgs";
    let labels = run(args, table).text();
    for (row, label) in labels.split_whitespace().enumerate().filter(|(row, _)| row % 10 != 3) {
        assert_eq!(label, (1 + row / 4).to_string());
    }
}

#[test]
fn a_pin_that_cannot_hold_or_be_read_says_why() {
    for (pins, reason) in [
        ("--in Ann:Erly", "'Erly' is not one of the groups; did you mean 'Early'?"),
        ("--in Anne:Early", "did you mean 'Ann'?"),
        ("--in Ann", "expected WHO:GROUPS"),
        ("--in Ann:Early --not-in Ann:Early --find", "no group is left that 'Ann' may be in"),
        ("--in Ann:Early --in Bob:Mid --together Ann,Bob --find", "no group is left"),
        ("--in Ann,Bob,Cy:Mid --sample 1", "3 elements, 'Ann' among them, must be in group 'Mid'"),
        ("--in Ann,Bob:Mid --apart Ann,Bob --find", "and apart, as both are in group 'Mid'"),
        ("--in Ann,Bob:Mid --rounds 2", "in the same group in every round"),
    ] {
        run(&format!("{SHIFTS} {pins}"), "").says(2, reason);
    }
    run("-n 4 --in 1:1", "").says(2, "--in does nothing without --groups");
    run(&format!("{OLD_TEAMS} --in Group"), "Name,Group\na,X\nb,W\nc,")
        .says(1, "line 3: 'W' is not one");
    run(&format!("{SHIFTS} --in Ann:Late --rank"), "1 1 2 2 3 3")
        .says(1, "'Ann' may not be in group 'Early'");
}

#[test]
fn quotas_and_groups_take_lists() {
    for list in ["0,2-", "0/2..", "even,3"] {
        assert_eq!(text(&format!("-n 12 --sizes 4 --quota 1-4:{list} --count")), "1295\n");
    }
    assert_eq!(text("-n 7 --groups A:0/3-4,B:0/3..4,C:0/3/4 --count"), "210\n");
    assert_eq!(text("-n 6 --sizes 2/4 -k 2..2 --count"), "15\n");
    assert_eq!(text("-n 4 --groups A:even,B:1..4 --count"), "7\n");
}

#[test]
fn a_column_may_name_whom_each_row_is_with_or_apart_from() {
    let table = "Name,With,Not\n\"Lee, Ann\",bob,\nBob,,\"Cy;Di\"\nCy,No,\"Lee, Ann, Di,\nEd\"\nDi,Di,\nEd,,-\n";
    let by_columns =
        run("--items - --column Name --together With --apart Not -f rgs", table).text();
    assert_eq!(by_columns, text("-n 5 --together 1,2 --apart 2,3,4 --apart 3,5"));
    let less = run("--items - --column Name --apart Not --exclude Di -c", table).text();
    assert_eq!(less, text("-n 4 --apart 2,3 --apart 1,3 --apart 3,4 -c"));

    let named = |table| run("--items - --column Name --together With", table);
    named("Name,With\nAnna,\nBob,Ana").doubts("line 3: 'Ana' is not one of the names; did");
    named("Name,With\nAnn,1\nBob,1").doubts("'1' is not one of the names");
    named("Name,With\nWith,Bob\nBob,").says(2, "two or more");
}

#[test]
fn a_flag_that_likely_stands_for_another_is_not_served() {
    let full = "Name,Group\na,X\nb,Y\nc,Z\n";
    for flag in ["--within Group", "--together Group=X"] {
        let with = |more| {
            run_among(
                ("t", full),
                &format!("--items t --column Name --groups X,Y,Z {flag} -c {more}"),
            )
        };
        with("").doubts("use --in Group");
        assert_eq!(with("--force").text(), "6\n");
    }
    for (args, advice) in [
        ("-n 7 --groups A:0-4,B:0-4,C:0-4 --min-size 3", "write A:0/3-4"),
        ("-n 4 --groups A:0-4,B:1- --max-size 2", "write A:0-2"),
        ("-n 7 --groups A:0,3-4,B:3-4", "'3-4' would be the name of a group; to join"),
        ("Ann Bob --groups Early=Ann,Late", "use --in Ann:Early"),
        ("a b c --groups 1-3", "one run for each number"),
    ] {
        run(args, "").says(2, advice);
    }
    assert_eq!(text("-n 2 --groups 9-10,10-11 -c"), "2\n");
    assert_eq!(text("-n 2 --groups \"1-3\" -f blocks"), "1-3={1,2}\n");
}
