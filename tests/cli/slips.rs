//! Things that are no names end the run with what to type. Ordinary ones are read in silence.

use crate::{CLASS, items, run, text};

#[test]
fn a_row_with_a_label_and_another_sign_is_no_member() {
    for table in [
        "Student,ID,Score\n    Points Possible,,100\nAnn,1,70\nBob,2,80\n",
        "Student,ID,Score\n,,Manual Posting\n    Points Possible,,100\nAnn,1,70\nBob,2,80\n\"Student, Test\",,\n",
        "Student,Quiz\nAnn,1\nBob,2\nClass Average,1.5\n",
        "Student,Quiz\nAnn,1\nBob,2\nTotal,3\nAverage,1.5\nMax,2\nMin,1\n",
        "Student;Quiz\nAnn;1,25\nBob;2\nMean;1,6\n",
        "Student,Quiz\nOut of,10\nAnn,1\nBob,2\n",
        "Id,Student,Quiz\n1,Ann,1\n2,Bob,2\nSumme,,3\n",
        "Student,Quiz\nAnn,1\nBob,2\n\nExported on 3 May,\n",
    ] {
        for flags in ["", "--force"] {
            let found = items(&format!("--column Student {flags}"), table);
            assert_eq!(found.notes(&["is no member"]).names(), "Ann|Bob", "{table}");
        }
    }
    assert_eq!(
        items("--column 1", "Spring\n\nAnn,x\nBob,y\n").notes(&["line 1 is no member"]).names(),
        "Ann|Bob"
    );
    assert_eq!(items("", "Class 7B:\n\nAnn\nBob\n").names(), "Ann|Bob");
    // What was needed before still works, and a list may have a number for each member.
    let canvas = "Name,ID\nPoints Possible,\nAnn,1\nBob,2\nCy,3\n";
    assert_eq!(
        items("--column Name --exclude Points␣Possible,Bob --weights 1,5,1 --sum 2", canvas)
            .names(),
        "Ann|Cy"
    );
}

#[test]
fn a_row_with_a_label_or_two_signs_is_a_doubt_that_exclude_settles() {
    for (column, table, name) in [
        ("Name", "Name,Score\nAnn,70\nBob,80\nCy,60\nDi,90\n\nŚrednia,75\n", "Średnia"),
        ("Name", "Name,Score\nAnn,70\nBob,80\nCy,61\nDi,90\nMoyenne,75.25\n", "Moyenne"),
        ("Name", "Name,Score\nAnn,70\nBob,80\nCy,60\nDi,90\nRazem,300\n", "Razem"),
        ("Name", "Name,Id,Score\nAnn,1,70\nBob,2,80\nCy,3,60\nDi,4,90\nSchnitt,,75\n", "Schnitt"),
        ("Name", "Name,Score\nAnn,70\nBob,80\nSubtotal,150\nCy,60\nDi,90\n", "Subtotal"),
        ("Name", "Name,Club\nAnn,a\nBob,b\n\nSeniors,\nCy,a\nDi,b\n", "Seniors"),
        ("Name", "Name,A,B\nAnn,70,1\nBob,80,5\nCy,60,3\nDi,90,7\nMedia,75,4\n", "Media"),
        ("Name", "Name,Id,Score\nPunkte,,100\nAnn,1,70\nBob,2,80\nCy,3,60\nDi,4,90\n", "Punkte"),
        ("1", "Ann\nBob\nCy\nDi\nTotal\n", "Total"),
    ] {
        items(&format!("--column {column}"), table).doubts(&format!("--exclude {name}"));
        assert_eq!(
            items(&format!("--column {column} --exclude {name}"), table).is_silent().names(),
            "Ann|Bob|Cy|Di"
        );
        assert!(
            items(&format!("--column {column} --force"), table).is_silent().names().contains(name)
        );
    }
    items("", "Name\nAnn\nBob\n").doubts("--exclude Name");
    items("", "Class 7B\n\nAnn\nBob\n").doubts("--exclude 'Class 7B'");
    assert_eq!(items("", "```text\nAnn\nBob\n```\n").notes(&[]).names(), "Ann|Bob");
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
        items(&format!("--column {column}"), table).doubts(advice);
    }
    assert_eq!(items("--column 2 --force", tables[0].1).names(), "Name|Ann|Bob");
}

#[test]
fn a_list_that_is_something_else_is_a_doubt() {
    for table in [
        "Id\tName\n1\tAnn\n",
        "Id,Name\n1,Ann\n",
        "Ann;5\nBob;6\n",
        "Ann, 5\nBob, 6\n",
        "a | b\nc | d\n",
        "\"Ann\"\n\"Bob\"\n",
        "Ann,\nBob,\nCy\n",
    ] {
        items("", table).doubts("one name a line");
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
        items("", list).doubts("one name a line");
    }
    assert_eq!(items("--force", "1. Ann\n2. Bob\n").names(), "1. Ann|2. Bob");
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
    items("--column Name", "Name,Score\nAnn,70\nBob,80\nCy,60\nMax,90\nEd,75\n").is_silent();
    items("--column Name", "Name,Club,\nAnn,art,new in May\n\nBob,art,\nCy,,\n").is_silent();
    items("--column 1", "Ann,5\nBob,absent\nCy,7\n").is_silent();
    text(&format!("{CLASS} -k 7 --equal --sample 1 -f csv"));
}

#[test]
fn words_that_look_like_something_else_are_names_only_if_n_confirms_them() {
    let commands = [
        ("help -f blocks", "--help?"),
        ("Ann Bob Cy Di -k 2 3", "-k 2-3?"),
        ("Ann Bob Cy -d 1 2", "one word too many after --delta"),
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
        let refused = run(&format!("{args} --force"), "");
        let (_, confirmation) = refused.says(2, advice).stderr.rsplit_once("add ").unwrap();
        text(&format!("{args} {}", confirmation.trim_end().trim_end_matches(')')));
    }
    assert_eq!(text("help"), text("--help"));
    assert_eq!(text("-n 1 help -f blocks"), "{help}\n");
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
