//! Files of pairs, as lists and as matrices.

use crate::{Run, run, text};

fn avoiding(file: &str) -> Run {
    run("Ann Bob Cy Di --avoid - -f rgs", file)
}

#[test]
fn every_way_to_write_two_pairs_means_the_same() {
    let expected = text("-n 4 --apart 1,2 --apart 2,3");
    for file in [
        "1 2\n2 3\n",
        "Ann,Bob\nCy,bob\n",
        "Ann;Bob;0,5\r\nBob;Cy;2\r\nCy;Di;0\r\nDi;Di;7",
        "sep=|\nAnn|Bob\nBob|Cy",
        "# a comment, with \"commas\n1\t2 # and another\n\n3\t2\n2\t1\n",
        "Source,Target,Weight\n1,2,1.5\n2,3,-1\n",
        "Name,Partner\nAnn,Bob\nBob,Cy\n",
        "Ann Bob {'weight': 1}\nBob Cy {'weight': np.float64(2.5)}\nCy Di {'weight': 0}\n",
        "\"from\" \"to\"\n\"Ann\"  \"Bob\"\n\"Bob\" \"Cy\"\n",
        "```csv\nAnn,Bob\nBob,Cy\n```\n",
        "Ann,Bob,,\nBob,Cy,,\n",
        "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n",
        "0.0e+00,1.0e+00,0,0\n0,0,1,0\n0,0,0,0\n0,0,0,9\n",
        ",Ann,Bob,Cy\nAnn,-,1,\nBob,,-,1\nCy,,,-\n",
        "Who,Cy,Ann,Bob\nAnn,0,0,1\nBob,1,1,0\nCy,0,0,1\n",
        "     Ann Bob Cy\nAnn    0   1  0\nBob    1   0  1\nCy     0   1  0\n",
        "Ann,Bob,Cy\n0,1,0\n1,0,1\n0,1,0\n",
        "Ann,0,1,0\nBob,1,0,1\nCy,0,1,0\n",
        "0 7 0.0 0e0\n7 0 2 0\n0.0 2 0 0\n0e0 0 0 0\n",
        "0\n1 0\n0 1 0\n0 0 0 0\n",
        "1\n0 1\n0 0 0\n",
        "1 0 0\n1 0\n0\n",
        "0 1 0 0\n0 1 0\n0 0\n0\n",
        ",1,0,0\n,,1,0\n,,,0\n,,,\n",
        "4\n0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n",
        "Ann\nBob 1\nCy 0 1\n",
        "3\nAnn\nBob 1\nCy 0 1\n",
        "Ann Bob 0,5\nBob Cy 1,25\n",
        "1.0;2.0\n2.0;3.0\n",
        "% from the collection\n1 2\n2 3\n",
    ] {
        let found = avoiding(file).after_reading();
        assert_eq!((found.stderr.as_str(), &found.stdout[..]), ("", expected.as_bytes()), "{file}");
    }
}

#[test]
fn the_petersen_graph_has_its_colourings() {
    let edges = (0..5).flat_map(|i| [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)]);
    let file = String::from_iter(edges.map(|(a, b)| format!("{a} {b}\n")));
    let rows = run("-n 10 --zero-based --avoid - --by blocks", &file).after_reading().text();
    let counts = Vec::from_iter(rows.lines().map(|row| row.split_once('\t').unwrap().1));
    assert_eq!(counts, ["20", "520", "2244", "2865", "1435", "315", "30", "1"]);
    run("-n 10 --avoid -", &file).says(1, "add --zero-based");
}

#[test]
fn a_matrix_may_still_have_those_who_are_left_out() {
    let file = "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n";
    assert_eq!(
        run("a b c d --exclude a --avoid - -f rgs", file).after_reading().text(),
        text("-n 3 --apart 1,2")
    );
}

#[test]
fn what_was_a_history_stays_one() {
    assert_eq!(run("-n 3 --avoid -", "1 2 1\n").text(), text("-n 3 --apart 1,3"));
    avoiding("1 2 1\n1 1 2\n").says(1, "it has 3 labels, and the set has 4");
    assert_eq!(avoiding("1 2\n").after_reading().text(), text("-n 4 --apart 1,2"));
}

#[test]
fn a_file_that_cannot_be_trusted_is_refused() {
    for (file, reason) in [
        ("Ann,Bob\nCy\n", "line 2: expected two names"),
        ("Ann,Bob,Cy\n", "line 1: 'Cy' is no number"),
        ("Ann,Bob,1\nCy,Di,many\n", "line 2: 'many' is no number"),
        ("Ann,1\nBob,1\n", "a name and a number"),
        ("Ann;Bob;1,234\n", "may be thousands or a decimal"),
        ("Ann,Bob\n\"Cy,Di\n", "never closed"),
        ("Xi,Yo,1\nYo,Zed,2\n", "probably the wrong file"),
        ("0 1 0 0\n1 0 1 0\n0 1 0 0\n", "no square matrix"),
        (",Anne,Cy,Bob\nAnn,0,0,1\nBob,1,1,0\nCy,0,0,1\n", "the same names along its edges"),
        ("0 1 0 0\n1 0 1\n0 1 0 0\n0 0 0 0\n", "line 2 has 3 entries"),
        ("0 1 0 0\n1 0 ? 0\n0 1 0 0\n0 0 0 0\n", "line 2: '?' is no number"),
        (&"0 0 0 0 1\n".repeat(5), "of 5 elements, and the set has 4"),
    ] {
        assert_eq!(avoiding(file).says(1, reason).stdout, b"");
    }
    run("-n 3 --avoid -", "1 2 5\n2 3 4\n1 3 -7\n").says(
        1,
        "reads both as a list without a header and as a matrix without labels; \
         for the first, add a first line 'from to score', and for the second, put the same names",
    );
}

#[test]
fn what_is_passed_over_is_named() {
    let expected = avoiding("1 2\n2 3").stdout;
    for (file, note) in [
        ("Who has met\n\nAnn,Bob\nBob,Cy\n", "line 1 is read as a title: 'Who has met'"),
        ("Who has met so far\nAnn Bob\nBob Cy\n", "line 1 is read as a title"),
        ("Met, so far\nfrom,to\nAnn,Bob\nBob,Cy\n", "line 1 is read as a title"),
        ("Host,Guest\nAnn,Bob\nBob,Cy\n", "a list with a header"),
        ("From,To,Why,When\nAnn,Bob,x,y\nBob,Cy\n", "a list with a header"),
        (
            "Weight,Source,Type,Target\n2,Ann,x,Bob\n0,Ann,x,Cy\n1,Cy,y,Bob\n",
            "those under 'Weight'",
        ),
        ("Ann Bob {'km': 0}\nBob Cy {}\n", "2 pairs"),
        ("Ann,Bob\nBob,Cy\nCy,Zed\n", "passed over 'Zed'"),
        ("0 1 NA 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n", "2 pairs"),
    ] {
        assert_eq!(avoiding(file).notes(&[note]).stdout, expected, "{file}");
    }
}

/// The best partition of the set that a file gives.
fn best(flags: &str, file: &str) -> Run {
    run(&format!("--scores - -f blocks {flags}"), file)
}

fn cuts_in_two(flags: &str, file: &str) -> Run {
    run(&format!("--connected - -k 2 -c {flags}"), file)
}

#[test]
fn a_note_says_how_the_file_was_read_unless_the_run_is_quiet() {
    let likes = "from,to,score\nAnn,Bob,5\nBob,Cy,-4\nCy,Cy,2\nAnn,Cy,0\n";
    let note = "dpart: standard input: a list with a header, of 3 names and 2 pairs; \
        passed over 2 lines with a 0, or without two of the set\n";
    assert!(best("", likes).stderr.starts_with(note));
    assert_eq!(best("-q", likes).text(), "{Ann,Bob} {Cy}\n");
    best("", "1 2\n")
        .notes(&["a list without a header, of 2 elements and 1 pair, each with the score 1"]);
}

#[test]
fn row_numbers_are_no_elements() {
    for file in [
        "\"from\" \"to\"\n\"1\" 1 2\n\"2\" 1 3\n\"3\" 1 4\n\"4\" 2 3\n",
        "\"from\" \"to\"\n\"9\" 1 2\n\"2\" 1 3\n\"7\" 1 4\n\"4\" 2 3\n",
        "from to\n1 1 2\n2 1 3\n3 1 4\n4 2 3\n",
        "\"1\" 1 2\n\"2\" 1 3\n\"3\" 1 4\n\"4\" 2 3\n",
        ",a,b\n0,1,2\n1,1,3\n2,1,4\n3,2,3\n",
        "Unnamed: 0,a,b\n0,1,2\n1,1,3\n2,1,4\n3,2,3\n",
        "No.,Host,Guest\n1,A,B\n2,A,C\n3,A,D\n4,B,C\n",
        "0,A,B\n1,A,C\n2,A,D\n3,B,C\n",
    ] {
        assert_eq!(cuts_in_two("", file).notes(&["row numbers, of 4"]).stdout, b"4\n", "{file}");
    }
    // A path counts up too.
    let path = best("-k 2", "from to score\n1 2 5\n2 3 1\n3 4 2\n");
    assert_eq!(path.notes(&["a list with a header, of 4"]).stdout, b"{1,2} {3,4}\n");
    best("", "from to\n1 2 5\n2 3 1\n3 4 2\n4 5 3\n")
        .says(1, "reads both as a list with a header and");
}

#[test]
fn labels_that_only_count_go_by_place() {
    for file in [
        "\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,5,-7\n\"2\",5,0,4\n\"3\",-7,4,0\n",
        "\"V1\",\"V2\",\"V3\"\n0,5,-7\n5,0,4\n-7,4,0\n",
        "\"V1\" \"V2\" \"V3\"\n\"1\" 0 5 -7\n\"2\" 5 0 4\n\"3\" -7 4 0\n",
        ",0,1,2\n0,0,5,-7\n1,5,0,4\n2,-7,4,0\n",
        "0,1,2\n0,5,-7\n5,0,4\n-7,4,0\n",
        "0,0,5,-7\n1,5,0,4\n2,-7,4,0\n",
        "   1  2\n2  5   \n3 -7  4\n",
    ] {
        assert_eq!(best("", file).notes(&["a matrix"]).stdout, b"{1,2} {3}\n", "{file}");
        assert_eq!(best("a b c", file).stdout, b"{a,b} {c}\n", "{file}");
    }
    let wide = "V1,V2,V3,V4\n0,5,-7,0\n5,0,4,0\n-7,4,0,1\n0,0,1,0\n";
    assert_eq!(best("", wide).stdout, b"{1,2} {3,4}\n");
    assert_eq!(best("", "V1,V2,V3\n1,2,5\n2,3,4\n1,3,-7\n").stdout, b"{1,2} {3}\n");
    let mangled = ",Ann.Lee,X7A,Cy\nAnn Lee,0,5,-7\n7A,5,0,4\nCy,-7,4,0\n";
    assert_eq!(best("", mangled).stdout, b"{\"Ann Lee\",7A} {Cy}\n");
}

#[test]
fn a_mark_in_the_corner_may_be_part_of_the_diagonal() {
    for file in [
        "-,5,-7\n5,-,4\n-7,4,-\n",
        ",5,-7\n5,,4\n-7,4,\n",
        "-,1,2,3\n1,-,5,-7\n2,5,-,4\n3,-7,4,-\n",
    ] {
        assert_eq!(best("", file).stdout, b"{1,2} {3}\n", "{file}");
    }
    assert_eq!(best("", "a,b,c\n-,5,-7\n5,-,4\n-7,4,-\n").stdout, b"{a,b} {c}\n");
    for file in ["-,5,7\n5,-,4\n7,4,-\n", ",5,7\n5,,4\n7,4,\n"] {
        best("", file).says(1, "put a word in its corner").says(1, "put 0 in its corner");
    }
    assert_eq!(best("", ",101,102\n101,0,4\n102,4,0\n").stdout, b"{101,102}\n");
}

#[test]
fn whole_floats_are_numbers_of_elements() {
    let saved =
        [(3, 1), (1, 4), (4, 2)].map(|(a, b)| format!("{a}.000000000000000000e+00 {b}.0\n"));
    for set in ["-n 4", ""] {
        assert_eq!(
            run(&format!("{set} --sizes 2 --scores -"), saved.concat()).stdout,
            b"1 2 1 2\n"
        );
    }
    best("", "1.0,1.1,5\n1.1,2.0,-1\n").says(1, "'1.1' is no element");
    assert_eq!(best("1.0 1.1 2.0", "1.0,1.1,5\n1.1,2.0,-1\n").stdout, b"{1.0,1.1} {2.0}\n");
    assert_eq!(cuts_in_two("", "u v\nv x\nw x\n").stdout, b"3\n");
    assert_eq!(best("", "7E1,7E2,5\n").stdout, b"{7E1,7E2}\n");
}

#[test]
fn entries_for_one_pair_are_never_added_in_silence() {
    for (file, total, note) in [
        ("0 0.30000000000000004\n0.3 0\n", "0.3", "each pair counts once"),
        ("a,b,0.123456\nb,a,0.123457\n", "0.123456", "each pair counts once"),
        ("a,b,0.5\nb,a,0.5\na,c,1e-17\nc,a,-1e-17\n", "0.5", "each pair counts once"),
        ("a,b,2000000\nb,a,2000001\n", "4000001", "added up from several entries"),
        ("a,b,0.5\nb,a,0.6\n", "1.1", "the scores of 1 pair are added up"),
        ("a,b,2\nb,a,2\nb,c,1\n", "5", "the scores of 1 pair are added up"),
    ] {
        best("-k 1", file).notes(&[&format!("total score is {total}"), note]);
    }
}

#[test]
fn an_attribute_is_the_score_unless_several_could_be() {
    for file in [
        "1 2 {'score': 5}\n",
        "1 2 {'km': '5', 'why': 'a, b: 7'}\n",
        "1 2 {'at': (1, 2), 'age': 7, 'score': 5}\n",
        "1,2,{\"age\": 7, \"weight\": 5}\n",
    ] {
        best("", file).notes(&["total score is 5,", "is read"]);
    }
    best("", "1 2 {'km': 5, 'age': 7}\n").says(1, "could be any of the attributes 'km', 'age'");
    best("", "1 2 {'weight': None}\n").says(1, "line 1: 'None' is no number");
}

#[test]
fn a_hash_inside_a_cell_is_text() {
    for team in ["Team #", "Team # ", "#", "Room #B"] {
        let file = format!("Ann,{team}2,5\nBob,{team}3,-9\nAnn,Bob,1 # a comment\n");
        best("", &file).notes(&["4 names and 3 pairs", "total score is 6,"]);
    }
    assert_eq!(best("", "#go,#rust,2\n#rust,#c,-1\n").stdout, b"{#go,#rust} {#c}\n");
    best("", "Ann,Bob,1\n#N/A,Bob,2\n").says(1, "line 2: '#N/A' is a spreadsheet's error");
    avoiding("Ann,Bob\nCy,#REF!\n").says(1, "line 2: '#REF!' is a spreadsheet's error");
}

#[test]
fn a_score_that_is_missing_or_out_of_place_is_an_error() {
    for (file, reason) in [
        ("Ann,Bob,0.2\nBob,Cy,\nAnn,Cy,-0.5\n", "line 2: the score is missing"),
        ("from,to,score\nAnn,Bob,\n", "line 2: the score is missing"),
        ("a b {}\nb c {'weight': 2}\n", "line 1: the score is missing"),
        ("Ann,Bob,NA\nAnn,Cy,1\n", "line 1: 'NA' is no number"),
        ("Ann,Bob,1O\nCy,Di,4\nEd,Flo,3\n", "line 1: '1O' is no number"),
        ("Ann,Bob,five\nCy,Di,4\nDi,Ed,3\n", "line 1: 'five' is no number"),
        ("Ann,5\nBob,3\nCy,4\n", "a name and a number"),
        ("1 2\n2 3O\n", "line 2: '2' and '3O' are a name and a number"),
        ("from,to,km,age\na,b,1,2\n", "could be under any of 'km', 'age'"),
        (",A,B,C\nA,,good,bad\nB,good,,ok\nC,bad,ok,\n", "line 2: 'good' is no number"),
        ("- good bad ok\ngood - ok ok\nbad ok - ok\nok ok ok -\n", "'ok' is no number"),
    ] {
        best("--force", file).says(1, reason);
    }
}

#[test]
fn scores_are_found_wherever_a_file_says_that_they_are() {
    for file in [
        "from,to,affinity,note\nAnn,Bob,-5,x\nBob,Cy,2,y\n",
        "No,from,to,note,affinity\n1,Ann,Bob,x,-5\n2,Bob,Cy,y,2\n",
        "\"Wer\",\"Mit\",\"Punkte\"\n\"Ann\",\"Bob\",-5\n\"Bob\",\"Cy\",2\n",
        "Ann,Bob,-50%\nBob,Cy,20%\n",
    ] {
        assert_eq!(best("", file).notes(&[]).stdout, b"{Ann} {Bob,Cy}\n", "{file}");
    }
    best("-k 1", "False,True,False\nTrue,False,TRUE\nFalse,TRUE,False\n").notes(&["is 2,"]);
    best("", "Player1,Player2\nPlayer3,Player4\n").notes(&["4 names and 2 pairs"]);
    best("", "Ann,Bob,5\n#1 Fan,Bob,9\n").notes(&["is 14,"]);
}

#[test]
fn a_first_line_that_could_be_two_things_needs_a_sign_of_which() {
    assert_eq!(
        cuts_in_two("", "county,neighbor\nA,B\nB,C\nC,D\n").notes(&["with a header"]).stdout,
        b"3\n"
    );
    cuts_in_two("", "Kreis,Nachbar\nA,B\nB,C\nC,D\n")
        .doubts("line 1, 'Kreis,Nachbar', may be a header");
    assert_eq!(cuts_in_two("A B C D", "Kreis,Nachbar\nA,B\nB,C\nC,D\n").notes(&[]).stdout, b"3\n");
    for flags in ["", "-n 5", "--force"] {
        cuts_in_two(flags, "5 4\n1 2\n2 3\n3 4\n3 5\n")
            .says(1, "both as a list without a header and as a list under its sizes");
    }
    // As a pair, 4 6 would leave a fifth element that no line has.
    let complete = cuts_in_two("", "4 6\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n");
    assert_eq!(complete.notes(&["under its sizes"]).stdout, b"7\n");
    for sizes in ["5", "5\n5", "5 5 5"] {
        let file = format!("{sizes}\n4 5\n1 2\n2 3\n3 4\n3 5\n");
        assert_eq!(
            cuts_in_two("", &file).notes(&["under its sizes, of 5"]).stdout,
            b"5\n",
            "{file}"
        );
    }
}

#[test]
fn a_triangle_may_lack_its_diagonal() {
    let file = "5\n-7 4\n1 1 2\n";
    best("", file).says(1, "for the first, add -n 3, and for the second, add -n 4");
    assert_eq!(
        best("-n 4", file).notes(&["4 elements and 6 pairs"]).stdout,
        b"{1,2,4} {3}\n{1,2} {3,4}\n{1} {2,3,4}\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn what_passes_a_limit_is_refused_under_a_cap_on_memory() {
    let names = String::from_iter((0..500_001).map(|number| format!("a{number},b{number}\n")));
    for (file, limit) in [
        ("1 ".repeat(16 << 20), "16 MiB for a line"),
        ("a,".repeat(1 << 20), "line 1 passes the limit of 1 MiB for a line"),
        ("a,".repeat(4 << 20), "cells for a line"),
        ("1 2\n".repeat(5_000_001), "5000000 lines"),
        ("\n".repeat((128 << 20) + 1), "128 MiB"),
        (names, "1000000 names"),
    ] {
        let mut capped = std::process::Command::new("sh");
        capped.args(["-c", "ulimit -d 200000; exec \"$0\" --scores -", crate::DPART]);
        crate::finish(capped, file).says(2, limit);
    }
}
