//! `--values`, and the modes that came with it: `--candidates`, `--top`, `--weighted` and `--by pairs`.

use crate::{Run, run, run_with, text};

const THREE: &str = "{a} 1\n{b} 1\n{c} 1\n{a,b} 4\n{a,c} 3\n{b,c} 3\n{a,b,c} 4\n";
const COVERS: &str = "{1,2}\n{3,4}\n{1,3}\n{2,4}\n{1}\n{2,3,4}\n{2}\n";

fn with(file: &str, flags: &str) -> Run {
    run(&format!("--values - {flags}"), file)
}

/// The output of a run that succeeded, whatever its notes.
#[track_caller]
fn output(file: &str, flags: &str) -> String {
    let run = with(file, flags);
    String::from_utf8(run.notes(&[]).stdout.clone()).unwrap()
}

/// The last cell of each row.
fn numbers(output: &str) -> Vec<f64> {
    output.lines().map(|line| line.rsplit('\t').next().unwrap().parse().unwrap()).collect()
}

#[track_caller]
fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = |(found, expected): (&f64, &f64)| (found / expected - 1.0).abs() < 1e-10;
    let all_are_near = found.iter().zip(expected).all(is_near);
    assert!(found.len() == expected.len() && all_are_near, "{found:?} for {expected:?}");
}

#[test]
fn a_list_gives_the_best_and_the_top() {
    let best = with(THREE, "-f blocks");
    assert_eq!(best.notes(&["a list of 7 blocks", "is 5, which is proved"]).stdout, b"{a,b} {c}\n");
    let top = with(THREE, "--top 3 -f blocks");
    assert_eq!(top.notes(&["are 5, 4, 4"]).stdout, b"{a,b} {c}\n{a,b,c}\n{a,c} {b}\n");
    assert_eq!(output(THREE, "--top 99").lines().count(), 5);
    assert_eq!(output(THREE, "--find -f blocks"), "{a,b} {c}\n");
    assert_eq!(output(THREE, "--apart a,b -f blocks"), "{a,c} {b}\n{a} {b,c}\n");
    assert_eq!(output(THREE, "--apart a,b --skip 1 -f blocks"), "{a} {b,c}\n");
    assert_eq!(output(THREE, "--groups x:1,y:2 -f blocks"), "x={c} y={a,b}\n");
}

#[test]
fn a_column_is_read_by_bits_with_or_without_the_empty_set() {
    // The example of Michalak and others, Artificial Intelligence 230 (2016).
    let column = "0 30 40 50 25 60 55 90 45 80 70 120 80 100 115 140";
    for file in [
        column.replace(' ', "\n"),
        column[2..].replace(' ', "\r\n"),
        column.replace(' ', ","),
        format!("value\n{}\n\n", column.replace(' ', ".0\n")),
        column.replace(' ', "e0\n"),
        (0..)
            .zip(column.split(' '))
            .fold(",0\n".into(), |all, (row, one)| format!("{all}{row},{one}\n")),
    ] {
        let best = with(&file, "-f blocks");
        assert_eq!(best.notes(&["4 elements", "is 150"]).stdout, b"{1} {2} {3,4}\n", "{file}");
    }
    assert_eq!(output(",value\n3,9\n1,1\n2,1\n0,0\n", "-f blocks"), "{1,2}\n");
    assert_eq!(output("bits,value\n3,9\n1,1\n2,1\n", "-f blocks"), "{1,2}\n");
    assert_eq!(output("Wert\n0,5\n1,5\n2,5\n", "-f blocks"), "{1,2}\n");
    assert_eq!(output("1\n1\n-inf\n", "-f blocks"), "{1} {2}\n");
    assert_eq!(output("1\n1\n5\n", "Ann Bob -f blocks"), "{Ann,Bob}\n");
}

#[test]
fn a_list_may_be_written_as_programs_and_spreadsheets_write_it() {
    for file in [
        "{1,2} 2.5\n{1} 1\n{2} 1\n",
        "[1, 2]\t2.5\n[1]\t1\n[2]\t1\n",
        "(1, 2): 2.5\n(1,): 1\n(2,): 1\n",
        "frozenset({1, 2}) 2.5\nfrozenset({1}) 1\nfrozenset({2}) 1\n",
        "# costs\n{2,1},25e-1\n\n{1},1\n{2},1",
        "1 2 2.5\n1 1\n2 1\n",
        "Members,Value\n\"1, 2\",2.5\n1,1\n2,1\n",
        "Value;Members\n2,5;1 2\n1;1\n1;2\n",
    ] {
        assert_eq!(
            with(file, "-f blocks").notes(&["3 blocks", "is 2.5"]).stdout,
            b"{1,2}\n",
            "{file}"
        );
    }
    let names = "Crew,Cost\n\"Ann Lee, Bob\",-3\nAnn Lee,-2\nBob,-2\n";
    assert_eq!(output(names, "-f json"), "[[\"Ann Lee\",\"Bob\"]]\n");
}

#[test]
fn values_are_added_up_exactly() {
    assert_eq!(output("{a} 0.1\n{b} 0.2\n{a,b} 0.3\n", "--count"), "2\n");
    let close = "{a} 9007199254740992\n{b} 1\n{a,b} 9007199254740992\n";
    assert_eq!(output(close, "-f blocks"), "{a} {b}\n");
}

#[test]
fn a_list_without_values_is_a_restriction() {
    assert_eq!(output(COVERS, "--count"), "4\n");
    assert_eq!(output(COVERS, "-k 2 -f blocks"), "{1,2} {3,4}\n{1,3} {2,4}\n{1} {2,3,4}\n");
    assert_eq!(output(COVERS, "--by blocks"), "2\t3\n3\t1\n");
    assert_eq!(output(COVERS, "--rounds 2").lines().count(), 2);
    with(COVERS, "--rounds 3").says_last(2, "some pair meets twice");
    let files = [("covers", COVERS.as_bytes()), ("scores", b"1,3,5\n")];
    let best = run_with(&files, "-n 4 --values covers --scores scores -f blocks");
    assert_eq!(best.notes(&["is 5"]).stdout, b"{1,3} {2,4}\n");
    with(COVERS, "--top 2").says_last(2, "--level or values in --values");
    with(THREE, "--rounds 2").says_last(2, "rounds take a list of blocks without values");
}

#[test]
fn any_program_can_judge_the_candidates() {
    assert_eq!(text("-n 24 --sizes 3-5 --candidates").lines().count(), 55_154);
    let set = "Ann␣Lee O\"Neil {c} 4 Eve -d 1 --apart 4,Eve -q";
    let candidates = text(&format!("{set} --candidates"));
    let judged = String::from_iter(candidates.lines().map(|block| format!("{block} 0\n")));
    assert_eq!(output(&judged, &format!("{set} -f blocks")), text(&format!("{set} -f blocks")));
    assert_eq!(text("-n 2 --candidates -f json --zero-based"), "[0]\n[0,1]\n[1]\n");
}

#[test]
fn the_top_goes_with_every_aim_that_is_a_sum() {
    let table = "Name,Age,Friends\nAnn,1,Bob\nBob,2,\nCy,4,Di\nDi,8,\n";
    for (aim, last) in
        [("--similar Age", "1 2 2 1"), ("--level Age", "1 1 2 2"), ("--wishes Friends", "1 2 2 1")]
    {
        let top = run(&format!("--items - --column Name --sizes 2 --top 3 {aim}"), table);
        assert!(
            top.notes(&["best first"]).stdout.ends_with(format!("{last}\n").as_bytes()),
            "{aim}"
        );
    }
    run("-n 3 --top 2", "").says(2, "--top does nothing without --scores, --wishes");
    with(THREE, "--top 1000001").says_last(2, "limit of 1000000");
}

#[test]
fn weights_give_a_logarithm_and_probabilities() {
    let zeros = "0\n".repeat(32);
    assert_near(&numbers(&output(&zeros, "--weighted --count")), &[52f64.ln()]);
    assert_near(&numbers(&output(&zeros, "--weighted --by pairs")), &[15.0 / 52.0; 10]);
    let by_blocks = [1.0, 15.0, 25.0, 10.0, 1.0].map(|count| count / 52.0);
    assert_near(&numbers(&output(&zeros, "--weighted --by blocks")), &by_blocks);
    assert_eq!(output(&zeros, "--weighted"), text("-n 5"));
    let scores = run("-n 2 --scores - --weighted --count", "1,2,1.5\n");
    assert_near(&numbers(str::from_utf8(&scores.stdout).unwrap()), &[1.5f64.exp().ln_1p()]);
    run("-n 3 --weighted", "").says(2, "--weighted does nothing without");
}

#[test]
fn extreme_weights_neither_vanish_nor_overflow() {
    for value in [-10_000.0, 10_000.0] {
        let file = format!("{{a}} {value}\n{{b}} {value}\n{{a,b}} {}\n", 2.0 * value);
        assert_near(&numbers(&output(&file, "--weighted --count")), &[2.0 * value + 2f64.ln()]);
        assert_eq!(output(&file, "--weighted --by pairs"), "a\tb\t0.5\n");
        let draws = output(&file, "--weighted --sample 200 --seed 1");
        assert!((60..140).contains(&draws.lines().filter(|line| *line == "1 1").count()));
    }
    let rare = output("{a} 0\n{b} 0\n{a,b} -10000\n", "--weighted --by pairs");
    assert!(rare.starts_with("a\tb\t1.135483865") && rare.ends_with("e-4343\n"), "{rare}");
}

#[test]
fn pairs_are_counted_for_any_family() {
    assert_eq!(numbers(&text("-n 6 -d 1 --by pairs")), [15.0; 15]);
    assert_eq!(text("a b c --apart a,b --by pairs"), "a\tb\t0\na\tc\t1\nb\tc\t1\n");
    assert_eq!(text("-n 2 --groups x:0-2,y:0-2 --by pairs --zero-based"), "0\t1\t2\n");
}

#[test]
fn a_bad_file_is_an_error_that_names_the_cause() {
    for (file, flags, reason) in [
        ("1\n2\n3\n4\n5\n6\n", "", "2 elements need 4 or 3 and 3 elements need 8 or 7"),
        ("1\n2\n3\n", "-n 3", "its 3 numbers would fit 2 elements"),
        ("0\n1\n\n3\n4\n5\n6\n7\n", "", "line 3: the value is missing"),
        ("1\nnan\n3\n", "", "line 2: 'nan' is no number"),
        ("1\ninf\n3\n", "", "line 2: no total could be compared"),
        ("{a} 1\n{b} NaN\n", "", "line 2: 'NaN' is no number"),
        ("{a,b} 1\n{c} 1\n{b,a} 2\n", "", "line 3: this block is on line 1 too"),
        ("{a} 1\n{b,z} 1\n", "a b", "line 2: 'z' is not one of the names"),
        ("{a} 1\n{} 1\n", "", "line 2: the block is empty"),
        ("{a,a} 1\n", "", "line 1: a block names 'a' twice"),
        ("{a} 1\n{b}\n", "", "line 2: this block has no value"),
        ("{a} {b} 1\n", "", "line 1: it has several blocks"),
        ("{0,1} 1\n", "", "--zero-based"),
        ("a,b 9\n{a} 1\n{b} 1\n", "--force", "line 1: 'a,b 9' is neither a title nor a block"),
        ("a,b\n{a}\n{b}\n", "", "line 1: 'a,b' is neither a title nor a block"),
        ("1O\n1\n4\n1\n", "", "line 1: '1O' is no number"),
        ("Ann+Bob,high\nCy,3\nDi,4\nCy+Di,9\n", "", "line 1: 'high' is no number"),
        ("Ann,high\nCy,3\nDi,4\n", "", "line 1: 'high' is no number; if that line is a header"),
        ("a,x\nb,1\nc,1\n", "", "line 1: 'x' is no number"),
        ("3,9\n1,1\n2,1\n0,0\n", "", "its commas could be decimal commas"),
        (",value\n3,9\n1,1\n5,1\n", "", "should number the rows"),
        (
            "Team,Value\nAnn Lee,1\nBob Fox,1\n",
            "",
            "'Ann Lee' on line 2 may be one name or several",
        ),
        ("", "", "there are no blocks"),
        ("Members,Value\n", "", "there are no blocks"),
    ] {
        with(file, flags).says(1, reason);
    }
    with("1\n", "-n 27").says(2, "limit of 26 elements");
    let left_out = with("{a} 1\n{b} 2\n", "a b c");
    assert!(left_out.notes(&["'c' is in none of the blocks"]).stdout.is_empty());
}

#[test]
fn candidates_are_counted_without_going_through_them() {
    assert_eq!(run("-n 40 --candidates -c", "").text(), "1099511627775\n");
    assert_eq!(run("-n 60 --sizes 30 --together 1-29 --candidates -c", "").text(), "62\n");
    assert_eq!(run("-n 100 --candidates -c", "").text(), format!("{}\n", (1u128 << 100) - 1));
}

#[test]
fn candidates_pass_over_blocks_that_the_remaining_elements_cannot_fill() {
    // A block has 1 to 29 and one of the 31 others, or all of those others but one.
    assert_eq!(text("-n 60 --sizes 30 --together 1-29 --candidates").lines().count(), 62);
    // A block that lacks the heavy element needs 59 of the 60 light ones.
    let weights = format!("59{}", ",1".repeat(60));
    let blocks = text(&format!("--weights {weights} --sum 59-60 --candidates"));
    assert_eq!(blocks.lines().count(), 1 + 60 + 60 + 1);
}
