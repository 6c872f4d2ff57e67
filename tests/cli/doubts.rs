//! How doubts end a run, and what the cells of a column mean.

use crate::{Run, items, run, run_with};

fn table(flags: &str, rows: &str) -> Run {
    run(&format!("--items - --column Name {flags}"), rows)
}

#[test]
fn all_the_doubts_of_a_run_come_at_once_up_to_twenty() {
    let files: [(&str, &[u8]); 2] = [
        ("t", b"Name,Sex,Pal\nAnn,F,Bobb\nBob,Female,\n,M,\nCy,M,\n"),
        ("g", b"Ann,Bob\nBob,Cy\nCy,Zed\n"),
    ];
    let flags =
        "--items t --column Name -k 2 --spread Sex --wishes Pal --connected g -q --summary s";
    let doubted = run_with(&files, flags);
    for words in ["t: line 4 has no name", "'F' on line 2", "line 2: 'Bobb'", "g: line 3: 'Zed'"] {
        doubted.doubts(words);
    }
    assert_eq!(doubted.stderr.lines().count(), 5);

    let wishes = String::from_iter((0..50).map(|row| format!("p{row},q{row}\n")));
    let many = table("--sizes 2 --wishes Pal --find", &format!("Name,Pal\n{wishes}"));
    assert_eq!(many.doubts("there are 30 more doubts").stderr.lines().count(), 21);
}

#[test]
fn an_error_comes_with_the_doubts_before_it_and_force_does_not_help() {
    let rows = "Name,Mark\nAnn,1\nann,x\n";
    let both = table("--sum Mark:1", rows);
    assert!(
        both.stderr.contains("both line 2 and line 3")
            && both.stderr.contains("line 3 is no number")
    );
    table("--sum Mark:1 --force", rows).says(1, "line 3 is no number");
}

#[test]
fn a_row_without_a_name_is_a_member_only_by_force() {
    let rows = "Name,Score\nAnn,70\n,80\nCy,60\n";
    items("--column Name", rows).doubts("line 3 has no name; give it one, or add --exclude Name=");
    assert_eq!(items("--column Name --exclude Name=", rows).is_silent().names(), "Ann|Cy");
    assert_eq!(
        table("--force -k 1 -f csv", rows).text(),
        "Name,Score,Group\nAnn,70,1\n,80,1\nCy,60,1\n"
    );
}

#[test]
fn a_number_is_one_value_however_it_is_written() {
    let count = |flags: &str, rows: &str| table(&format!("-k 2 --equal -c {flags}"), rows).text();
    for rows in [
        "Name,Year\nAnn,7\nBea,7.0\nCy,8\nDan,8.00\n",
        "Name;Year\nAnn;7\nBea;7,0\nCy;1,5\nDan;1,50\n",
    ] {
        assert_eq!(count("--spread Year", rows), "2\n");
        assert_eq!(count("--together Year=7", rows), "1\n");
    }
    assert_eq!(count("--spread Blood", "Name,Blood\nAnn,A\nBea,AB\nCy,A\nDan,AB\n"), "2\n");
    assert_eq!(
        count("--spread Sex --force", "Name,Sex\nAnn,F\nBea,Female\nCy,M\nDan,Male\n"),
        "3\n"
    );
    assert_eq!(table("--groups 2 --in Team", "Name,Team\nAnn,2.0\nBob,1.0\n").text(), "2 1\n");
    table("-k 2 --spread Club", "Name,Club\nAnn,art\nBea,\"\"\"\"\n")
        .doubts("may stand for the cell above");
    table("-k 2 --spread Year", "Name,Year\nAnn,7\nBea,#N/A\n").says(1, "line 3: '#N/A'");
}

#[test]
fn percentages_and_dates_are_numbers() {
    let with = |flags: &str, cells: [&str; 6]| {
        let rows = String::from_iter(
            "ABCDEF".chars().zip(cells).map(|(name, cell)| format!("{name};{cell}\n")),
        );
        table(&format!("-k 2 --equal -f blocks -q {flags}"), &format!("Name;Mark\n{rows}"))
    };
    let level = "{A,C,F} {B,D,E}\n{A,D,F} {B,C,E}\n";
    let percentages = ["90%", "88 %", "60,0%", "60%", "32%", "30%"];
    let dates =
        ["2015-03-02", "2015-02-28", "2015-01-31", "2015-01-31", "2015-01-03", "2015-01-01"];
    for (cells, range) in [(percentages, "59.9%-60.1%"), (dates, "2015-01-31..2015-01-31")] {
        assert_eq!(with("--level Mark", cells).text(), level);
        assert_eq!(with(&format!("--mean Mark:{range}"), cells).text(), level);
    }
    for cell in ["$#", "# kg", "0#/01/2015", "#:30", "# Jan 2015"] {
        let cells = [1, 1, 2, 3, 4, 5].map(|digit| cell.replace('#', &digit.to_string()));
        with("--level Mark", cells.each_ref().map(String::as_str))
            .doubts("would be unrelated categories");
    }
    with("--level Mark", ["7A", "7B", "7A", "8A", "7C", "7B"]).is_silent();
    with("--similar Mark --force", ["abs", "abs", "abs", "abs", "60", "abs"])
        .says(1, "numbers and words are mixed");
    with("--level Mark", ["2015", "2015-01-01", "1", "2", "3", "4"]).says(1, "write them alike");
}

#[test]
fn a_point_that_may_group_thousands_is_an_error_under_any_separator() {
    for separator in [";", "\t", ",", "|"] {
        let rows = "Name,Pop\nA,1.200\nB,800\nC,400\n".replace(',', separator);
        table("-k 2 --weights Pop --balance --force", &rows)
            .says(1, "'1.200' on line 2 may be thousands");
    }
    assert_eq!(table("--sum GPA:5.875 -c", "Name,GPA\nA,3.125\nB,2.750\n").text(), "1\n");
}

#[test]
fn a_column_of_people_is_read_as_its_rows_mean_it() {
    table("-k 2 --apart Home", "Name,Home\n1,1\n2,1\n3,2\n4,2\n").doubts("write 'Home=*'");
    table("-k 2 --together Home", "Name,Home\n1,1\n2,1\n3,2\n4,2\n").doubts("names its own row");
    let twice = "Name,Friend,Friend\nA,B,C\nB,A,\nC,D,\nD,C,\n";
    assert_eq!(table("--sizes 2 --wishes Friend -q -f blocks", twice).text(), "{A,B} {C,D}\n");
    assert_eq!(table("--sizes 2 --apart Friend -f blocks", twice).text(), "{A,D} {B,C}\n");
    let absent = table(
        "--exclude Ed --sizes 2 --wishes Friend --find",
        "Name,Friend\nAnn,Bob\nBob,Ann\nCy,Ed\nDi,\nEd,Cy\n",
    );
    absent.notes(&["2 of the 3 who have a wish get one", "no wish is met for 'Cy'"]);
    table("--groups Art,Lab --choices Pick", "Name,Pick\nA,Artt\nB,Lab\n")
        .doubts("line 2: 'Artt' is not one of the groups; did you mean 'Art'?");
}

#[test]
fn force_takes_a_file_of_pairs_or_values_as_it_stands() {
    for (flags, file, doubt, forced) in [
        ("--connected - -k 2 -c", "Wer,Mit\nAnn,Bob\nBob,Cy\n", "may be a header", "1\n"),
        ("a b c --connected - -k 2 -c", "a,b\nb,c\nc,z\n", "line 3: 'z'", "2\n"),
        ("a b --values - -f blocks", "{a} 1\n{b} 1\n{a,z} 9\n", "line 3: 'z'", "{a} {b}\n"),
        (
            "--scores - -k 2",
            "Ann,Bob,3\nAnn,Bob,3\nBob,Cy,5\n",
            "both line 1 and line 2",
            "1 1 2\n",
        ),
        (
            "--scores - -k 2",
            "Ann,Bob,3\nAnn,Bob,0\nBob,Cy,5\n",
            "both line 1 and line 2",
            "1 2 2\n",
        ),
        (
            "--scores - -k 2",
            ",A,B,C\nA,0,3,-9\nB,3,0,5\nC,-9,,0\n",
            "line 3: 'B' and 'C'",
            "1 1 2\n",
        ),
        (
            "--scores - -k 2",
            ",A,B,C\nA,0,3,-9\nB,3,0,5\nC,-9,4,0\n",
            "line 3: 'B' and 'C'",
            "1 2 2\n",
        ),
        ("--scores - -k 1 -c", "101,102,5\n102,103,-4\n", "add -n 103", "1\n"),
        ("--values - -c", "{2,3} 1\n", "add -n 3", "0\n"),
        (
            "--scores - -k 1",
            "Ann,Bob,1\nBob.,Cy,1\n",
            "'Bob' on line 1 and 'Bob.' on line 2",
            "1 1 1 1\n",
        ),
        (
            "--scores - -k 1",
            "Ann Bob 5\nAnn,Cy,1\nBob,Cy,1\n",
            "line 1, 'Ann Bob 5', is no pair",
            "1 1 1\n",
        ),
    ] {
        run(flags, file).doubts(doubt);
        assert_eq!(run(&format!("{flags} --force -q"), file).text(), forced, "{file}");
    }
    assert_eq!(run("-n 103 --scores - -k 1 -c -q", "101,102,5\n102,103,-4\n").text(), "1\n");
}
