//! The formats of programs for graphs.

use crate::{Run, run};

/// A ring of four with a fifth element on its own. The pair 1 2 has the score 5, where it has any.
fn ring(file: &str) -> Run {
    run("--scores - --shape 2,2,1 -f blocks", file)
}

#[test]
fn each_format_is_read_and_named() {
    let (scored, bare) = ("{1,2} {3,4} {5}\n", "{1,2} {3,4} {5}\n{1,4} {2,3} {5}\n");
    let banner = "%%MatrixMarket matrix";
    for (file, name, expected) in [
        (
            format!(
                "{banner} coordinate real symmetric\n% a\n5 5 4\n2 1 5e0\n3 2 1\n4 3 1\n4 1 1\n"
            ),
            "Matrix Market",
            scored,
        ),
        (
            format!("{banner} coordinate pattern general\n5 5 4\n2 1\n3 2\n\n4 3\n1 4\n"),
            "Matrix Market",
            bare,
        ),
        (
            format!(
                "{banner} array integer symmetric\n5 5\n{}",
                "0,5,0,1,0,0,1,0,0,0,1,0,0,0,0".replace(',', "\n")
            ),
            "Matrix Market",
            scored,
        ),
        ("c a \"ring, alone\np edge 5 4\ne 1 2\ne 2 3\nc\ne 3 4\ne 4 1\n".into(), "DIMACS", bare),
        ("p sp 5 4\na 1 2 5\na 2 3 1\na 3 4 1\na 4 1 1\n".into(), "DIMACS", scored),
        (
            "p edge 5 4\nx seed 1\nd 2 L2\nv 1 0 0\ne 1 2\ne 2 3\ne 3 4\ne 4 1\n".into(),
            "DIMACS",
            bare,
        ),
        ("5 4 11 0\n7 2 5 4 1\n7 1 5 3 1\n7 2 1 4 1\n7 1 1 3 1\n7\n".into(), "METIS", scored),
        ("p tw 5 4\n1 2\n2 3\n3 4\n4 1\n".into(), "DIMACS", bare),
        ("% a ring\n5 4\n2 4\n1 3\n% on\n2 4\n1 3\n\n".into(), "METIS", bare),
        (
            "5 4 011 2\n7 7 2 5 4 1\n7 7 1 5 3 1\n7 7 2 1 4 1\n7 7 1 1 3 1\n7 7\n".into(),
            "METIS",
            scored,
        ),
        ("5\n1 2\n2 4\n2 2\n1 3\n3 2\n2 4\n5 0\n\n4 2\n1 3\n".into(), "GAL", bare),
        ("0 5 map id\n0 2\n1 3\n1 2\n0 2\n2 2\n1 3\n3 2\n0 2\n4 0\n\n".into(), "GAL", bare),
        ("5\n5 0 1 0\n1 0 0\n1 0\n0\n".into(), "under its size", scored),
        ("5\n5 0 1 0 1 0\n0 1 0 0\n".into(), "CP-Lib", scored),
    ] {
        for file in [file.clone(), format!("A ring of four\r\n{}", file.replace('\n', "\r\n"))] {
            let found = ring(&file);
            assert_eq!(
                found.notes(&[name, "of 5 elements and 4 pairs"]).stdout,
                expected.as_bytes(),
                "{file}"
            );
        }
    }
}

#[test]
fn a_format_gives_the_set_and_goes_by_place() {
    let file = "p edge 3 1\ne 1 2\n";
    assert_eq!(run("--connected - -k 2 -f blocks -q", file).text(), "{1,2} {3}\n");
    assert_eq!(run("--connected - -k 2 -f blocks -q --zero-based", file).text(), "{0,1} {2}\n");
    assert_eq!(run("a b c --avoid - -k 2 -f blocks -q", file).text(), "{a,c} {b}\n{a} {b,c}\n");
    run("-n 4 --connected -", file).says(1, "a DIMACS graph, of 3 elements, and the set has 4");
    let counties = "0 3 iowa FIPS\n19001 1\n19005\n19003 0\n\n19005 1\n19001\n";
    assert_eq!(run("--connected - -k 2 -f blocks -q", counties).text(), "{19001,19005} {19003}\n");
}

#[test]
fn a_ring_in_the_format_of_metis_needs_its_ending() {
    let ring = "6 6\n2 6\n1 3\n2 4\n3 5\n4 6\n5 1\n";
    run("--connected - -k 2 -c", ring).says(1, "end its name in .graph");
    let found = crate::run_among(("ring.graph", ring), "--connected ring.graph -k 2 -c");
    assert_eq!(found.notes(&["a METIS graph, of 6"]).stdout, b"15\n");
    crate::run_among(("cut.graph", &ring[..ring.len() - 4]), "--connected cut.graph")
        .says(1, "does not name it back");
}

#[test]
fn a_file_that_breaks_its_own_format_is_refused() {
    let banner = "%%MatrixMarket matrix coordinate";
    for (file, reason) in [
        (
            format!("{banner} real general\n5 5 2\n1 2 1\n"),
            "by line 2 it has 2 entries, but 1 follow",
        ),
        (format!("{banner} real general\n5 5 1\n1 6 1\n"), "line 3: '6' is no number from 1 to 5"),
        (format!("{banner} real general\n5 3 0\n"), "is 5 by 3"),
        (format!("{banner} complex general\n5 5 0\n"), "is complex and general"),
        (format!("{banner} real general\n"), "has no sizes"),
        ("p edge 5 1\ne 0 1\n".into(), "line 2: '0' is no number from 1 to 5"),
        ("p edge 5 1\ne 1\n".into(), "line 2: 'e 1' is no edge"),
        ("p edge 5 4\ne 1 2\ne 2 3\ne 3 4\n".into(), "by line 1 it has 4 edges, but 3 follow"),
        ("p cnf 5 1\n1 -2 0\n".into(), "a DIMACS formula"),
    ] {
        ring(&file).says(1, reason);
    }
    ring("p edge 5 2\nn 1 7\ne 1 2\n").doubts("2 edges, but 1 follow");
    run("--scores -", "p edge 18446744073709551615 0\n").says(2, "limit");
}

#[test]
fn other_formats_are_named() {
    for (file, name) in [
        ("<?xml version='1.0'?>\n<graphml>\n</graphml>\n", "GraphML"),
        ("graph [\n  node [\n", "GML"),
        ("graph G {\n1 -- 2\n}\n", "DOT"),
        ("*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        ("#write.py\n# GMT Thu Dec 24\n# \n1 2 3\n2 3\n3\n", "an adjacency list"),
    ] {
        ring(file).says(1, name).says(1, "save it as a list of pairs");
    }
}
