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
}

#[test]
fn a_history_that_may_say_less_than_is_meant_is_a_doubt() {
    four("Group,Name\n1,Ann\n,Bob\n2,Cy\n,Di\n", "").doubts("it is empty on line 3");
    four("Name,Group\nAnn,ill\nBob,ill\nCy,1\nDi,1\n", "")
        .doubts("'ill' on line 2 is the only group");
    four("Name,Group\nAnn,Red\nBob,Red.\nCy,Blue\nDi,Blue\n", "").doubts("may mean the same");
    four("{\"Ann Lee\",Bob} {Cy,Di}\n", "")
        .doubts("line 1: 'Ann Lee' is not in the set; if that is 'Ann'");
}

#[test]
fn those_who_were_absent_or_have_left_have_met_nobody() {
    let expected = four("{Cy,Di}\n", "").text();
    for mark in ["", "-", "n/a", "Absent", "?"] {
        assert_eq!(
            four(&format!("Name,Group\nAnn,{mark}\nBob,{mark}\nCy,1\nDi,1.0\n"), "").text(),
            expected
        );
    }
    for history in
        ["{Ann,Zed} {Cy,Di} {Bob}", "Name,Group\nAnn,1\nZed,1\nCy,2\nDi,2", "Ann,Zed\nCy,Di"]
    {
        assert_eq!(four(history, "").notes(&["passed over 'Zed'"]).stdout, expected.as_bytes());
    }
}

#[test]
fn a_history_takes_every_notation_that_a_check_does() {
    let count = |history: &str| run("Ann Bob Cy Di --avoid - -c", history).text();
    for line in [
        "[['Ann','Cy'],['Bob','Di']]",
        "{Ann Cy} {Bob Di}",
        "Ann,Cy|Bob,Di",
        "{'A': ['Ann', 'Cy'], 'B': ['Bob', 'Di']}",
        "2 1 2 1",
    ] {
        assert_eq!(
            run("Ann Bob Cy Di --check - --apart Ann,Bob --together Ann,Cy", line).text(),
            ""
        );
        assert_eq!(count(&format!("{{Ann,Bob}} {{Cy,Di}}\n{line}\n")), "4\n", "{line}");
    }
}

#[test]
fn a_graph_from_numpy_is_never_taken_for_rounds() {
    for n in 3..=4usize {
        let all = Vec::from_iter((0..n).flat_map(|b| (0..b).map(move |a| (a, b))));
        let mut refused = 0;
        for bits in 1..1 << all.len() {
            let edges =
                Vec::from_iter((0..all.len()).filter(|at| bits >> at & 1 == 1).map(|at| all[at]));
            let cell =
                |a: usize, b: usize| if edges.contains(&(a.min(b), a.max(b))) { "1" } else { "0" };
            let matrix = String::from_iter(
                (0..n).map(|a| Vec::from_iter((0..n).map(|b| cell(a, b))).join(" ") + "\n"),
            );
            let found = run(&format!("-n {n} --zero-based --avoid - -q"), &matrix);
            // If the first element has no neighbour, every row is a restricted growth string too.
            if edges.iter().all(|&(a, _)| a > 0) {
                found.says(1, "reads both as past rounds");
                refused += 1;
            } else {
                let rules =
                    String::from_iter(edges.iter().map(|(a, b)| format!(" --apart {a},{b}")));
                assert_eq!(found.text(), text(&format!("-n {n} --zero-based {rules}")), "{matrix}");
            }
        }
        assert_eq!(refused, [1, 7][n - 3]);
    }
}

#[test]
fn too_many_strangers_are_refused() {
    let line = |line: usize| {
        format!("{{{}}}\n", Vec::from_iter((0..1_001).map(|at| format!("p{line}x{at}"))).join(","))
    };
    four(&String::from_iter((0..1_000).map(line)), "").says(2, "limit of 1000000 names");
}

#[test]
fn other_columns_are_rounds_when_they_are_named() {
    let weeks = "Name,Week 1,Group\nAnn,1,1\nBob,1,2\nCy,2,1\nDi,2,2\n";
    four(weeks, "").doubts("--avoid-column 'Week 1'");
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
    run("a b c d --exclude d --avoid - -c", "1 1 2").doubts("keep a history with -f blocks");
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
        let set = format!(
            "--items t --column {column} -q {}",
            if column == "1" { "--force" } else { "" }
        );
        let written = run_with(&[("t", table.as_bytes())], &format!("{set} -k 1 -f csv")).text();
        let files = [("t", table.as_bytes()), ("h", written.as_bytes())];
        assert_eq!(run_with(&files, &format!("{set} --avoid h")).text(), "1 2\n", "{table}");
    }
    let written = text("Name Bob -k 1 -f csv");
    assert_eq!(run("Name Bob --avoid - -f rgs", &written).text(), "1 2\n");
    assert_eq!(run("--items - --column Name -k 1 -f blocks", &written).text(), "{Name,Bob}\n");
}
