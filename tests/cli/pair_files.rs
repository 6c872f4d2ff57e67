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
        "Ann Bob {}\nBob Cy {'weight': 2, 'colour': 'red'}\nCy Di {'weight': 0}\n",
        "\"from\" \"to\"\n\"Ann\"  \"Bob\"\n\"Bob\" \"Cy\"\n",
        "Id,Weight,Source,Type,Target\n7,2,Ann,x,Bob\n8,0,Ann,x,Cy\n9,,Cy,y,Bob\n",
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
    ] {
        let found = avoiding(file);
        assert_eq!((found.stderr.as_str(), &found.stdout[..]), ("", expected.as_bytes()), "{file}");
    }
}

#[test]
fn the_petersen_graph_has_its_colourings() {
    let edges = (0..5).flat_map(|i| [(i, (i + 1) % 5), (i, i + 5), (i + 5, (i + 2) % 5 + 5)]);
    let file = String::from_iter(edges.map(|(a, b)| format!("{a} {b}\n")));
    let rows = run("-n 10 --zero-based --avoid - --by blocks", &file).text();
    let counts = Vec::from_iter(rows.lines().map(|row| row.split_once('\t').unwrap().1));
    assert_eq!(counts, ["20", "520", "2244", "2865", "1435", "315", "30", "1"]);
    run("-n 10 --avoid -", &file).says(1, "add --zero-based");
}

#[test]
fn a_matrix_may_still_have_those_who_are_left_out() {
    let file = "0 1 0 0\n1 0 1 0\n0 1 0 0\n0 0 0 0\n";
    assert_eq!(run("a b c d --exclude a --avoid - -f rgs", file).text(), text("-n 3 --apart 1,2"));
}

#[test]
fn what_was_a_history_stays_one() {
    assert_eq!(run("-n 3 --avoid -", "1 2 1\n").text(), text("-n 3 --apart 1,3"));
    avoiding("1 2 1\n1 1 2\n").says(1, "it has 3 labels, and the set has 4");
    avoiding("1 2\n").says(0, "read as pairs");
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
        ("0 1 0 0\n1 0 1\n0 1 0 0\n0 0 0 0\n", "line 2 has 3 entries"),
        ("0 1 0 0\n1 0 ? 0\n0 1 0 0\n0 0 0 0\n", "line 2: '?' is no number"),
        (&"0 0 0 0 1\n".repeat(5), "a matrix of 5 by 5, and the set has 4"),
    ] {
        assert_eq!(avoiding(file).says(1, reason).stdout, b"");
    }
    run("-n 3 --avoid -", "1 2 5\n2 3 4\n1 3 -7\n")
        .says(1, "both as a list of pairs and as a matrix");
    let titled = avoiding("Who has met\n\nAnn,Bob\nBob,Cy\n");
    assert_eq!(
        titled.says(0, "above line 3 is read as a title").stdout,
        avoiding("1 2\n2 3").stdout
    );
    avoiding("From,To,Why\nAnn,Bob,2\n").is_silent();
    avoiding("From,To,Why,When\nAnn,Bob,x,y\n").says(0, "'Why' is not read");
    avoiding("Ann,Bob\nCy,Zed\n").says(0, "passed over 'Zed'");
}
