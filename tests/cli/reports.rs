//! `-f table` and `--summary`.

use std::fs;

use serde_json::{Value, json};

use crate::{CLASS, Run, command, finish, run};

const TABLE: &str = "Name,Team,Score,Side,Pal\n山田太郎,赤,9,a,Di\n\"Lee, Bo\",赤,8.5,b,\n\
    Di,Blue,3,b,\n\"E\u{1b}[1m\",Blue,2,b,Di\n";

/// The run, and the summary if one was written. No other file may be left.
fn summarised(flags: &str) -> (Run, Option<Value>) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("t.csv"), TABLE).unwrap();
    let mut command = command(&format!("--items t.csv --column Name {flags}"));
    command.current_dir(&folder);
    let run = finish(command, "");
    let summary = fs::read(folder.path().join("s.json")).ok();
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1 + usize::from(summary.is_some()));
    assert_eq!(fs::read_to_string(folder.path().join("t.csv")).unwrap(), TABLE);
    (run, summary.map(|text| serde_json::from_slice(&text).unwrap()))
}

#[test]
fn a_table_lines_up_wide_letters_and_keeps_names_as_text() {
    let flags = "--check Team --mean Score:0-9 --spread Side --quota Side=a:0-1 -f table";
    assert_eq!(
        summarised(flags).0.text(),
        "block  size  mean Score  Side=a  Side      members\n\
         赤        2        8.75       1  a 1, b 1  山田太郎, \"Lee, Bo\"\n\
         Blue      2         2.5       0  b 2       Di, E\\u{1b}[1m\n"
    );
    let all = "block  size  members\n    1     2  1, 2\n\nblock  size  members\n    1     1  1\n    2     1  2\n";
    assert_eq!(run("-n 2 -f table", "").text(), all);
}

#[test]
fn a_summary_of_a_check_has_the_blocks_and_what_is_broken() {
    let flags = "--check Team --sum Score:6- --spread Side --wishes Pal -q --summary s.json";
    let (run, summary) = summarised(flags);
    let summary = summary.unwrap();
    assert_eq!(run.status, Some(3));
    assert_eq!(
        summary["blocks"][0],
        json!({
            "name": "赤", "size": 2, "members": ["山田太郎", "Lee, Bo"],
            "tallies": {"Side": {"a": 1, "b": 1}}, "sums": {"Score": 17.5}, "means": {}, "score": [0, 0],
        })
    );
    assert_eq!(summary["broken"][0]["restriction"], "--sum Score:6-");
    assert_eq!(summary["broken"][0]["members"], json!(["Di", "E\u{1b}[1m"]));
    assert_eq!((&summary["score"], &summary["unserved"]), (&json!([1, 1]), &json!(["山田太郎"])));
    assert!(summary["notes"][0].as_str().unwrap().starts_with("1 of the 2 who have a wish"));
    assert!(summary.get("proved").is_none());
}

#[test]
fn a_summary_has_the_keys_that_apply_and_changes_no_output() {
    for (flags, keys) in [
        ("--count", "notes"),
        ("-k 2", "blocks notes"),
        ("-k 2 --sample 2 --seed 1 -f csv", "blocks notes seed"),
        ("-k 2 --equal --level Score", "aims blocks bound notes proved score"),
        (
            "-k 2 --weights Score --balance --find --seed 1",
            "aims blocks bound notes proved score seed",
        ),
        ("-k 2 --equal --level Score --top 3", "aims blocks notes proved score scores"),
        ("--sizes 2 --rounds 2 --seed 1", "blocks notes rounds seed"),
        ("-k 1 --apart Pal", "clash notes"),
        ("-k 1 --apart Pal --find --seed 1", "clash notes seed"),
    ] {
        let (run, summary) = summarised(&format!("{flags} --summary s.json"));
        let found = Vec::from_iter(summary.unwrap().as_object().unwrap().keys().cloned());
        assert_eq!(found.join(" "), keys, "{flags}");
        assert_eq!(run, summarised(flags).0);
    }
}

#[test]
fn a_fresh_seed_in_a_summary_gives_the_same_draws_again() {
    let (first, summary) = summarised("--sample 20 --summary s.json");
    assert_eq!(summarised(&format!("--sample 20 --seed {}", summary.unwrap()["seed"])).0, first);
}

#[test]
fn a_summary_overwrites_no_input_and_a_failure_leaves_none() {
    for (flags, status, reason) in [
        ("--summary ./t.csv", 2, "would overwrite the file of --items"),
        ("--summary -", 2, "needs a file"),
        ("--summary .", 2, "that is a folder"),
        ("--summary none/s.json", 1, "cannot write none/s.json"),
        ("--summary s.json --apart Di,Zed", 2, "'Zed' is not one of the names"),
        ("--summary s.json --equal", 2, "fixed number of blocks"),
    ] {
        let (run, summary) = summarised(flags);
        assert!(run.says(status, reason).stdout.is_empty() && summary.is_none());
    }
}

#[test]
fn an_unproved_score_comes_with_its_bound() {
    let scores = (1..60)
        .flat_map(|a| (0..a).map(move |b| format!("{} {} {}\n", a + 1, b + 1, a * a * b % 19 - 9)));
    run("--scores - --find --seed 1 --effort 0.01", String::from_iter(scores))
        .notes(&["but not proved best; at best it could be "]);
    run(&format!("{CLASS} --sizes 4 --similar Score --find --seed 1 --effort 0.01"), "")
        .notes(&["a member's Score is "]);
}
