//! `--groups`.

use crate::{CLASS, run, run_among, text};

const RIDES: &str = "-n 4 --groups Bus:0-3,Car:1-2,Bike:0-1";

#[test]
fn labels_are_the_numbers_of_the_groups_in_lexicographic_order() {
    assert_eq!(text("-n 3 --groups A,B"), "1 1 2\n1 2 1\n1 2 2\n2 1 1\n2 1 2\n2 2 1\n");
    assert_eq!(text("-n 2 --groups 2 -f blocks"), "1={1} 2={2}\n1={2} 2={1}\n");
    assert_eq!(text("-n 2 --groups 2 -f json --zero-based --limit 1"), "{\"0\":[0],\"1\":[1]}\n");
    assert_eq!(text("-n 7 --groups Bus:0-4,Car:2-3,Bike:1 -c"), "245\n");
    assert_eq!(text("-n 9 --groups 3 --sizes 3 --apart 1,2,3 -c"), "540\n");
}

#[test]
fn an_empty_group_is_written_in_every_format() {
    let first = |format: &str| text(&format!("{RIDES} --limit 1 -f {format}"));
    assert_eq!(first("blocks"), "Bus={1,2,3} Car={4} Bike={}\n");
    assert_eq!(first("json"), "{\"Bus\":[1,2,3],\"Car\":[4],\"Bike\":[]}\n");
    assert_eq!(first("csv"), "Element,Group\n1,Bus\n2,Bus\n3,Bus\n4,Car\n");
    assert_eq!(first("bytes"), "\x01\x01\x01\x02");
    assert_eq!(text("-n 0 --groups A:0-1,B:0 -f blocks"), "A={} B={}\n");
}

#[test]
fn quotas_sums_and_the_gap_count_an_empty_group() {
    let groups = "--groups A:0-,B:0-";
    assert_eq!(text(&format!("-n 3 {groups} --quota 1-2:1- -c")), "4\n");
    assert_eq!(text(&format!("--weights 1,2,9 {groups} --sum 1- -c")), "6\n");
    assert_eq!(text(&format!("--weights 1,2,9 {groups} --balance -q")), "1 1 2\n2 2 1\n");
    let found = run("--weights 3,4 --groups A,B,C:0 --balance --find", "");
    assert!(found.stderr.ends_with("is 4, which is proved least\n"), "{}", found.stderr);
}

#[test]
fn a_name_is_quoted_where_it_could_be_misread() {
    let first =
        |groups: &str, format: &str| text(&format!("-n 2 --groups {groups} --limit 1 -f {format}"));
    assert_eq!(first("Room␣1,a=b", "blocks"), "\"Room 1\"={1} \"a=b\"={2}\n");
    assert_eq!(first("\"Lee,␣A\":1,␣B␣", "blocks"), "\"Lee, A\"={1} B={2}\n");
    assert_eq!(first("Room:A,Room:B:1", "blocks"), "Room:A={1} Room:B={2}\n");
    assert_eq!(first("\"9:00\",\"x:1\":0-", "json"), "{\"9:00\":[1,2],\"x:1\":[]}\n");
    assert_eq!(first("=1+1,Zoë", "csv"), "\u{feff}Element,Group\n1,'=1+1\n2,Zoë\n");
}

#[test]
fn bad_groups_are_refused_with_the_cause() {
    let cases = [
        ("A,B,A", "'A' names two groups"),
        ("A,\"A\":2", "'A' names two groups"),
        ("A,,B", "group 2 has no name"),
        (":3", "group 1 has no name"),
        ("0", "from 1"),
        ("9:00,10:00", "double quotes"),
        ("Bus:0~8", "such as 3, 0-8, 2- or 0/3-4"),
        ("Bus:", "such as 3, 0-8, 2- or 0/3-4"),
        ("Bus:8-2", "did you mean 2-8"),
        ("\"A\"x", "after a quoted name"),
        ("\"A", "JSON string"),
        ("A B", "--groups A,B"),
        ("2 -k 2", "cannot be used"),
        ("2 --shape 2,1", "cannot be used"),
        ("2 --by shape", "cannot be used"),
    ];
    for (groups, cause) in cases {
        run(&format!("-n 3 --groups {groups}"), "").says(2, cause);
    }
    run("-n 3 --groups 4", "").says(0, "the groups need at least 4 elements");
    run("-n 3 --groups A:1,B:0-1", "").says(0, "the groups hold at most 2 elements");
    run("-n 4 --groups A,B:1 --equal", "").says(0, "which group 'B' does not allow");
}

#[test]
fn rank_reads_back_every_format() {
    let family = "Ann Bo␣Li Cy a=b --groups \"x,y\":0-3,Car,[:0-1";
    let total: usize = text(&format!("{family} -c")).trim().parse().unwrap();
    let ranks: String = (0..total).map(|rank| format!("{rank}\n")).collect();
    for format in ["rgs", "blocks", "json"] {
        let lines = text(&format!("{family} -f {format}"));
        assert_eq!(run(&format!("{family} --rank"), &lines).text(), ranks);
        assert_eq!(run(&format!("{family} --rank -f {format}"), &lines).text(), ranks);
        assert_eq!(run(&format!("{family} --unrank -f {format}"), &ranks).text(), lines);
    }
}

#[test]
fn rank_takes_groups_in_any_order_and_names_each_fault() {
    let rank = |line: &str| run(&format!("{RIDES} --rank"), line);
    assert_eq!(
        rank("car = {4}, Bus={3,1,2}\n1112\n{\"Car\": [4], \"Bus\": [1, 2, 3]}").text(),
        "0\n0\n0\n"
    );
    let faults = [
        ("Bus={1,2,3} Van={4}", "'Van' is not one of the groups"),
        ("Bus={1,2} Bus={3} Car={4}", "'Bus' appears twice"),
        ("Bus={1,2,3} Car={3,4}", "element 3 appears twice"),
        ("Bus={1,2} Car={4}", "element 3 is in no group"),
        ("Bus={1} Car={2,3,4}", "and element 4) has 3 members, and the most is 2"),
        ("{1,2,3} {4}", "each block needs its name"),
        ("1 1 2 4", "past the last of 3 groups"),
        ("Bus={1,2,3} Car={4", "expected '}'"),
    ];
    for (line, cause) in faults {
        rank(line).says(1, cause);
    }
    run("-n 1 --groups Café --rank", b"Caf\xe9={1}").says(1, "not valid UTF-8");
    run("-n 2 --rank", "A={1} B={2}").says(1, "give them with --groups");
}

#[test]
fn a_history_may_have_named_groups_in_any_format() {
    let next = |history: &str| run_among(("log", history), "-n 6 --sizes 2 --avoid log").text();
    let expected = next("{1,6} {2,4} {3,5}");
    assert_eq!(expected.lines().count(), 8);
    for format in ["rgs", "blocks", "json", "csv"] {
        let unrank = format!("-n 6 --groups A,B␣b,C,D:0 --sizes 2 --unrank -f {format}");
        let rank = run("-n 6 --groups A,B,C,D:0 --sizes 2 --rank", "3 1 2 1 2 3").text();
        assert_eq!(next(&run(&unrank, rank).text()), expected);
    }
}

#[test]
fn letters_in_a_history_that_differ_in_case_are_a_doubt_unless_they_are_the_groups() {
    let with = |flags: &str| {
        run_among(("log", "Element,Group\n1,a\n2,A\n"), &format!("-n 2 --avoid log -c {flags}"))
    };
    with("").doubts("'a' on line 2 and 'A' on line 3 may mean the same");
    assert_eq!(with("--force").text(), "2\n");
    assert_eq!(with("--groups a:0-,A:0-").text(), "4\n");
}

#[test]
fn rounds_fill_the_same_groups_each_time() {
    let flags = format!("{CLASS} --groups a:5,b:5,c,d,e,f:2-4,g:0-3 --sizes 3,4");
    let rounds = text(&format!("{flags} --rounds 3 --seed 1 -f blocks"));
    assert_eq!(run(&format!("{flags} --rank"), rounds).text().lines().count(), 3);
}

#[test]
fn a_permutation_test_of_many_subjects_is_drawn_without_tables() {
    for groups in ["2 --equal", "Treated:50000,Control"] {
        let line = text(&format!("-n 100000 --groups {groups} --sample 1"));
        assert_eq!(line.matches('1').count(), 50_000);
    }
}
