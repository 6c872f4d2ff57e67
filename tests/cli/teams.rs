//! Aims in order, empty cells, a range for each group, and rounds with absentees.

use crate::{Run, run, run_with};

fn printed(run: Run) -> String {
    run.notes(&[]);
    String::from_utf8(run.stdout).unwrap()
}

fn items(flags: &str, table: impl AsRef<[u8]>) -> Run {
    run(&format!("--items - {flags}"), table)
}

const SIDES: &str = "Name,Score,Side\na,95,Red\nb,82,Red\nc,71,Red\nd,60,Red\n\
    e,54,Blue\nf,43,Blue\ng,37,Blue\nh,18,Blue\n";

#[test]
fn the_first_aim_matters_most() {
    let sides = "--column Name --groups Red,Blue --equal --weights Score -f blocks";
    for mode in ["", "--find", "--sample 1"] {
        let run = items(&format!("{sides} --balance --choices Side {mode}"), SIDES);
        run.notes(&["block is 2, which is proved least", "6 of the 8", "for 'a', 'h'"]);
        assert_eq!(printed(run), "Red={b,c,d,h} Blue={a,e,f,g}\n");
        let run = items(&format!("{sides} --choices Side --balance {mode}"), SIDES);
        run.notes(&["8 of the 8", "block is 156, which is proved least"]);
        assert_eq!(printed(run), "Red={a,b,c,d} Blue={e,f,g,h}\n");
    }
    items(&format!("{sides} --balance --choices Side --top 2"), SIDES).says(2, "--top");
    items("--column Name --sizes 4 --level Score --similar Score --top 2", SIDES)
        .says(2, "one aim");
}

#[test]
fn the_repeats_come_before_any_aim() {
    let history: &[u8] = b"{1,4} {2,3}\n";
    let flags = "-n 4 --sizes 2 --avoid past.txt --repeats --find -f blocks";
    for aim in ["--level 1,2,3,4", "--weights 1,2,3,4 --balance"] {
        let run = run_with(&[("past.txt", history)], &format!("{flags} {aim}"));
        run.notes(&["a cost of 0, which is proved least", "which is proved"]);
        assert_eq!(printed(run), "{1,3} {2,4}\n");
    }
}

#[test]
fn an_empty_cell_has_no_part_in_a_mean_and_is_the_mean_for_level_blocks() {
    for blank in ["", "NA"] {
        let marks = format!("Name,Mark\n1,10\n2,20\n3,30\n4,{blank}\n");
        for flag in ["--mean Mark:20", "--level Mark"] {
            let run = items(&format!("--column Name --sizes 2 {flag} -f blocks"), &marks);
            assert_eq!(printed(run), "{1,3} {2,4}\n");
        }
        let table =
            printed(items("--column Name --sizes 1-2 --mean Mark:20 -k 3 -f table", &marks));
        assert!(table.contains(" -  4\n"), "{table}");
        for flags in ["--sum Mark:0-", "--similar Mark", "--weights Mark --mean 20"] {
            items(&format!("--column Name --sizes 2 {flags}"), &marks).says(1, "line 5");
        }
    }
    items("--column Name --mean Mark:20", "Name,Mark\na,\nb,\n").says(1, "no cell has a number");
}

#[test]
fn each_group_may_have_its_own_range_of_sums() {
    let towns: &[u8] = b"Town,Pop\n1,4\n2,1\n3,1\n4,4\n";
    let flags = "--items towns.csv --column Town --connected line --groups-file groups.csv";
    let run = |groups: &str, more: &str| {
        let files =
            [("towns.csv", towns), ("groups.csv", groups.as_bytes()), ("own.txt", b"1 1 2 2\n")];
        run_with(&files, &format!("{flags} {more}"))
    };
    for groups in ["Group,Min Pop,Max Pop\nA,4,4\nB,6,6\n", "pop_max;Group;Size\n4,5;A;1\n;B;3\n"] {
        assert_eq!(printed(run(groups, "-f blocks")), "A={1} B={2,3,4}\nA={4} B={1,2,3}\n");
    }
    let broken = run("Group,Max Pop\nA,4\nB,6\n", "--check own.txt");
    assert!(String::from_utf8_lossy(&broken.stdout).contains("('1' and '2') has a sum of 5"));
    run("Group,Min Pop,Max Pop\nA,5,4\nB,6,6\n", "").says(1, "line 2: the range of Pop runs back");
    run("Group,Max Cost\nA,5\nB,6\n", "").doubts("would not be read");
}

#[test]
fn choices_without_groups_show_the_groups_that_they_name() {
    let lists = "Name,First,Second\nAnn,Art,Tea room\nBob,\"Chess; Art\",\n";
    items("--column Name --choices First,Second", lists).says(2, "--groups 'Art,Chess,Tea room'");
    items("--column Name --choices X,Y", "Name,X,Y\nAnn,1,2\nBob,2,\n").says(2, "--groups X,Y,");
}

#[test]
fn rounds_with_absentees_are_checked() {
    let weeks = "Name,One,Two,Three\nAnn,1,,1\nBob,1,1,2\nCy,2,1,-\nDi,2,2,2\nEd,2,2,1\n";
    let run =
        items("--column Name -k 2 --equal --apart Bob,Cy --check One,Two,Three --rounds 3", weeks);
    let found = String::from_utf8_lossy(&run.stdout);
    assert_eq!(found.lines().count(), 2, "{found}");
    assert!(found.contains("'Bob' and 'Cy' must be apart") && found.contains("'Di' and 'Ed' meet"));
    for (groups, lines) in
        [("", "{a,b} {c,d}\n{b,d}\n"), ("--groups X,Y", "X={a,b} Y={c,d}\nY={b,d}\n")]
    {
        let flags = format!("a b c d --max-size 2 {groups} --check weeks.txt");
        let run = |more| run_with(&[("weeks.txt", lines.as_bytes())], &format!("{flags} {more}"));
        run("").says(1, "'a' is in no");
        if groups.is_empty() {
            run("--rounds 2").notes(&["checked without 'a', 'c'"]);
        } else {
            assert!(String::from_utf8_lossy(&run("--rounds 2").stdout).contains("group 'X'"));
        }
    }
}
