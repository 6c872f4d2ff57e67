//! Things that are no names get a note that says what to type. Ordinary ones get none.

use crate::{CLASS, items, run, text};

#[test]
fn rows_that_are_no_people_point_to_exclude() {
    let gradebooks = [
        ("Student,ID\n  Points Possible,\n\"Lee, Ann\",1\n", "'Points Possible'"),
        ("Student,Quiz\nAnn,1\nBob,2\nClass Average,1.5\n", "'Class Average'"),
        ("Student,Quiz\nOut of,10\nAnn,1\nBob,2\n", "'Out of'"),
        ("Student,SIS User ID\nAnn,1\n\"Student, Test\",2\n", "'Student, Test'"),
        ("Student,E-mail\nMaximální počet,\nAnn,a@x\nBob,b@x\n", "'Maximální počet'"),
        ("Student,Quiz\nAnn,1\nBob,2\n\nExported on Monday,\n", "'Exported on Monday'"),
    ];
    for (table, name) in gradebooks {
        let noted = items("--column Student", table);
        assert!(
            noted.says(0, &format!("--exclude {name}")).names().contains(name.trim_matches('\''))
        );
        let flag = name.trim_matches('\'').replace(' ', "␣");
        items(&format!("--column Student --exclude {flag}"), table).is_silent();
    }
    items("", "Name\nAnn\nBob\nTotal\n").says(0, "--exclude Name --exclude Total");
    items("--column 1", "Spring\nAnn,1,2\nBob,3,4\n").says(0, "--exclude Spring");
    items("--column 1", "Spring\n\nAnn,x\nBob,y\n").says(0, "--exclude Spring");
    items("", "```text\nAnn\nBob\n```\n").says(0, "--exclude '```text' --exclude '```'");
    items("", "Class 7B:\nAnn\nBob\n").says(0, "--exclude 'Class 7B:'");
}

#[test]
fn a_header_that_is_read_as_a_name_points_to_its_column() {
    let tables = [
        ("2", "Id,Name\n1,Ann\n2,Bob\n", "--column Name"),
        ("2", "Nr;Schüler\n1;Ann\n2;Bob\n", "--column Schüler"),
        ("1", "Full Name,Club\nAnn,art\nBob,art\n", "--column 'Full Name'"),
        ("1,2", "First,Last\nAnn,Lee\n", "--column First,Last"),
    ];
    for (column, table, advice) in tables {
        items(&format!("--column {column}"), table).says(0, advice);
    }
    assert_eq!(items("--column 2", tables[0].1).names(), "Name|Ann|Bob");
}

#[test]
fn a_list_that_is_something_else_gets_a_note() {
    for table in [
        "Id\tName\n1\tAnn\n",
        "Id,Name\n1,Ann\n",
        "Ann;5\nBob;6\n",
        "Ann, 5\nBob, 6\n",
        "a | b\nc | d\n",
        "\"Ann\"\n\"Bob\"\n",
        "Ann,\nBob,\nCy\n",
    ] {
        assert_eq!(items("", table).says(0, "--column").status, Some(0));
    }
    for list in [
        "Ann, Bob, Cy\n",
        "Ann Bob Cy",
        "Ann; Bob\n",
        "[\"Ann\",\"Bob\"]",
        "1. Ann\n2. Bob\n",
        "1) Ann\n2) Bob\n",
        "- Ann\n- Bob\n",
        "• Ann\n• Bob\n",
    ] {
        items("", list).says(0, "one name a line");
    }
    assert_eq!(items("", "1. Ann\n2. Bob\n").names(), "1. Ann|2. Bob");
}

#[test]
fn ordinary_files_are_silent() {
    let lists = [
        "Lee, Ann\nKim, Bo\n",
        "Max\nAnn\nMin\nMark\n",
        "Ann\nKing, Martin, Jr.\n50 Cent\n",
        "1\n2\n3\n",
        "1,5\n2,5\n",
        "1.5\n2.5\n",
        "mean\nmedian\nmode\n",
        "Ann Lee\n",
        "ann@example.org\nbob@example.org\n",
    ];
    for list in lists {
        items("", list).is_silent();
    }
    items("--column Name", "Name,Score\nAnn,\nBob,5\nCy,\n").is_silent();
    items("--column Name", "Id,Name\n1,Ann\n,Bob\n3,Cy\n").is_silent();
    items("--column 1", "Ann,5\nBob,absent\nCy,7\n").is_silent();
    text(&format!("{CLASS} -k 7 --equal --sample 1 -f csv"));
}

#[test]
fn words_that_look_like_something_else_are_still_names_but_get_a_note() {
    let commands = [
        ("help", "--help?"),
        ("version", "--version?"),
        ("/?", "--help?"),
        ("count Ann Bob", "--count?"),
        ("n=6 delta=2", "-n 6 --delta 2?"),
        ("N=6", "-n 6?"),
        ("n 6", "-n 6?"),
        ("–n 6", "-n?"),
        ("Ann Bob —count", "--count?"),
        ("1..6", "-n 6"),
        ("1-6", "-n 6"),
        ("a-f", "write out each name"),
        ("1 2 ... 6", "write out each name"),
        ("missing.csv", "--items missing.csv"),
        ("class.xlsx Name", "--items class.xlsx"),
        ("-", "--items -"),
        ("Ann,Bob,Cy", "dpart Ann Bob Cy"),
        ("Ann, Bob, Cy", "dpart Ann Bob Cy"),
        ("Ann␣Bob␣Cy", "dpart Ann Bob Cy"),
        ("Ann Bob Cy Di --apart Ann,Bob Cy,Di", "--apart Cy,Di"),
        ("Ann Bob Cy Di --together 1,2 3,4", "--together 3,4"),
        ("--shape 3 4 5 6", "--shape 3,4,5,6"),
    ];
    for (args, advice) in commands {
        let noted = run(args, "");
        assert_eq!(noted.says(0, advice).stdout, text(&format!("{args} -q")).as_bytes());
    }
    assert_eq!(run("help -f blocks", "").stdout, b"{help}\n");
}

#[test]
fn ordinary_commands_are_silent() {
    let commands = [
        "Ann",
        "a b c d k n",
        "10 20 30",
        "--shape 2,2 10 20 30 40",
        "--apart a,b a b c",
        "--apart 1,2 Lee,␣Ann Kim,␣Bo",
        "Ann␣Lee Bob␣Fox Mary-Jo",
        "9-10 10-11 11-12",
        "a.txt b.txt",
        "x=1 x=2",
        "colour shape size",
        "/bin /usr",
    ];
    for args in commands {
        run(args, "").is_silent();
    }
}

#[test]
fn a_refusal_leads_to_the_command_that_was_meant() {
    let commands = [
        ("-n 4 --unrank 3", "standard input, as in: echo 3 | dpart"),
        ("-n 4 --rank 1 2 1 2", "standard input"),
        ("-n 4 --rank {1,3} {2,4}", "standard input"),
        ("--shape 3 3", "--shape 3,3?"),
        ("--shape 4 3 3", "--shape 4,3,3?"),
        ("-n 6 -k 2 4", "-k 2-4?"),
        ("-n 6 -d 1 2", "leave it out"),
        ("-n 6 --apart 1 2", "--apart 1,2"),
        ("-n 6 --apart 1,2 3,4", "--apart 3,4"),
        ("Ann Bob Cy --apart Ann Bob", "--apart Ann,Bob"),
        ("--items - --column First Last", "--column First,Last"),
        ("--items - --exclude Points Possible", "--exclude 'Points Possible'"),
        ("-n 6 count", "--count?"),
        ("-n 4 --random", "--sample?"),
        ("--n 6", "mean -n?"),
        ("-N 6", "mean -n?"),
        ("-n 6 -count", "--count?"),
        ("-n 6 -delta 2", "--delta?"),
        ("-n 6 --max_size 2", "--max-size?"),
        ("-n 6 --teams 2", "-k?"),
        ("-n 6 -o out.txt", "> FILE"),
        ("-n 6 --colour", "see dpart -h"),
        ("-n 6 --equal", "fixed number of blocks, not 1 to 6; give one with -k"),
    ];
    for (args, advice) in commands {
        run(args, "").says(2, advice);
    }
}

#[test]
fn sizes_that_do_not_fit_suggest_equal_blocks() {
    let fours = "-n 29 --min-size 4 --max-size 4";
    run(fours, "").says(0, "-k 7 --equal gives blocks of 4 or 5");
    run(&format!("{fours} --sample 1"), "").says(2, "-k 7 --equal");
    run("-n 31 -d 3 --max-size 4", "").says(0, "-k 8 --equal gives blocks of 3 or 4");
    run("-n 29 -k 7 --max-size 4", "").says(0, "-k 7 --equal");
    run("-n 29 --shape 4,4,4,4,4,4,4", "").says(2, "-k 7 --equal");
    for args in ["-n 3 -k 4", "-n 4 -k 2 --apart 1-3"] {
        assert!(!run(args, "").says(0, "nothing to list").stderr.contains("--equal"));
    }
}
