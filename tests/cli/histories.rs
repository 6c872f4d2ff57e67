//! Tables as histories: several weeks in one file, other columns, and what would be misread.

use crate::{Run, run, run_with, text};

const FOUR: &str = "--items four.csv --column Name --sizes 2 -f blocks";
const LAST_LEFT: &[u8] = b"{Ann,Di} {Bob,Cy}\n";

fn four(history: &str, flags: &str) -> Run {
    let files = [("four.csv", &b"Name\nAnn\nBob\nCy\nDi\n"[..]), ("h.csv", history.as_bytes())];
    run_with(&files, &format!("{FOUR} --avoid h.csv {flags}"))
}

#[test]
fn a_repeated_header_starts_a_round() {
    let first = "Name,Group\nAnn,1\nBob,1\nCy,2\nDi,2\n";
    for second in [
        "Name,Group\nAnn,1\nBob,2\nCy,1\nDi,2\n",
        "\u{feff}Name,Group\nAnn,1\nCy,1\n",
        "\nGroup 2;Name\nA;Ann\nA;Cy\n",
        "sep=;\nName;Group\nAnn;1\nCy;1\n",
    ] {
        assert_eq!(four(&format!("{first}{second}"), "").is_silent().stdout, LAST_LEFT, "{second}");
    }
    four(&format!("{first}Name,Group\nAnn,1\n\"Bob,1\n"), "").says(1, "line 8 is never closed");
}

#[test]
fn two_weeks_under_one_header_are_not_merged() {
    let merged = "Name,Group\nAnn,1\nBob,1\nCy,2\nDi,2\nAnn,1\nBob,2\nCy,1\nDi,2\n";
    assert_eq!(four(merged, "").says(1, "'Bob' is on both line 3 and line 7").stdout, b"");
    four("Name,Group\nAnn,1\nBob,1\nAnn,1\n", "").says(0, "'Ann' is on both line 2 and line 4");
}

#[test]
fn a_history_that_says_less_than_it_seems_to_gets_a_note() {
    four("Group,Name\n1,Ann\n,Bob\n2,Cy\n,Di\n", "").says(0, "is empty on line 3 and 1 more");
    four("Name,Group\nAnn,1\nBob,2\n", "").says(0, "keeps nobody apart");
}

#[test]
fn other_columns_are_rounds_when_they_are_named() {
    let weeks = "Name,Week 1,Group\nAnn,1,1\nBob,1,2\nCy,2,1\nDi,2,2\n";
    four(weeks, "")
        .says(0, "read 'Group' as the past, and not 'Week 1'")
        .says(0, "--avoid-column 'Week 1'");
    let both = "--avoid-column week␣1 --avoid-column Group";
    assert_eq!(four(weeks, both).is_silent().stdout, LAST_LEFT);
    assert_eq!(
        four(weeks, "--avoid-column Week␣1").text(),
        "{Ann,Cy} {Bob,Di}\n{Ann,Di} {Bob,Cy}\n"
    );
    assert_eq!(
        run(&format!("{} {both}", FOUR.replace("four.csv", "-")), weeks).is_silent().stdout,
        LAST_LEFT
    );
    four(weeks, "--avoid-column Group --avoid-column Week␣2")
        .says(2, "no table of --avoid has that header");
    four("Name,Week 1\nAnn,1\nBob,1\n", "").says(1, "no Group column; name each past round");
    four("Name,Team\nAnn,Red\nBob,Red\n", "").says(1, "no Group column");
}

#[test]
fn a_column_that_is_no_round_is_named_when_it_leaves_nothing() {
    let fed_back = "Name,Group,Group 2\nAnn,7A,1\nBob,7A,1\nCy,7A,2\nDi,7A,2\n";
    for (mode, status) in [("--find", 2), ("--sample 1", 2), ("", 0), ("--count", 0)] {
        four(fed_back, mode).says(status, "h.csv, column 'Group' has 4 in one group");
    }
}

#[test]
fn labels_under_exclude_may_be_of_other_people() {
    run("a b c d --exclude d --avoid - -c", "1 1 2").says(0, "keep a history with -f blocks");
    assert_eq!(run("a b c --avoid - -c", "1 1 2").text(), "3\n");
}

#[test]
fn any_table_that_dpart_writes_reads_back() {
    for (table, column) in [
        ("{id},Name\n1,Ann\n2,Bob\n", "Name"),
        ("\"1\n2\",Name\n1,Ann\n2,Bob\n", "Name"),
        ("Id,\"Your\nname\"\n1,Ann\n2,Bob\n", "Your␣name"),
        ("Who\nName\nGroup\n", "Who"),
        ("Name,7\nBob,8\n", "1"),
    ] {
        let set = format!("--items t --column {column} -q");
        let written = run_with(&[("t", table.as_bytes())], &format!("{set} -k 1 -f csv")).text();
        let files = [("t", table.as_bytes()), ("h", written.as_bytes())];
        assert_eq!(run_with(&files, &format!("{set} --avoid h")).text(), "1 2\n", "{table}");
    }
    let written = text("Name Bob -k 1 -f csv");
    assert_eq!(run("Name Bob --avoid - -f rgs", &written).text(), "1 2\n");
    assert_eq!(run("--items - --column Name -k 1 -f blocks", &written).text(), "{Name,Bob}\n");
}
