//! `-f csv`: a table of the elements, with a column for each partition.

use crate::{CLASS, items, run, text};

/// The table that `file` gives back when all share one block.
#[track_caller]
fn given_back(flags: &str, file: &str) -> String {
    run(&format!("--items - -k 1 -f csv -q {flags}"), file).text()
}

#[test]
fn the_class_comes_back_with_the_groups_of_the_same_draw() {
    let draw = format!("{CLASS} -k 7 --equal --sample 1 --seed 1");
    let labels = text(&draw);
    let groups = std::iter::once("Group").chain(labels.split_whitespace());
    let rows = include_str!("../data/class.csv").lines().zip(groups);
    let table: String = rows.map(|(row, group)| format!("{row},{group}\n")).collect();
    assert_eq!(text(&format!("{draw} -f csv")), format!("\u{feff}{table}"));
}

#[test]
fn every_mode_that_prints_partitions_gives_columns() {
    assert_eq!(
        text("-n 3 -k 2 -f csv"),
        "Element,Group 1,Group 2,Group 3\n1,1,1,1\n2,1,2,2\n3,2,1,2\n"
    );
    assert_eq!(text("a b -f csv --shard 1/2 --zero-based"), "Name,Group\na,0\nb,1\n");
    assert_eq!(text("-n 2 -f csv --skip 1 --zero-based"), "Element,Group\n0,0\n1,1\n");
    assert_eq!(run("a b -f csv --unrank", "1\n0\n").text(), "Name,Group 1,Group 2\na,1,1\nb,2,1\n");
    assert_eq!(text("-n 0 -f csv"), "Element,Group\n");
    assert_eq!(text("-n 9 -f csv --count"), "21147\n");
    assert_eq!(run("-n 3 -k 4 -f csv", "").says(0, "nothing to list").stdout, b"");
    assert_eq!(run("a b -f csv --unrank", "1\n2\n").says(1, "line 2").stdout, b"");
}

#[test]
fn too_many_partitions_are_refused_before_anything_is_written() {
    let modes: [&dyn Fn(usize) -> crate::Run; 3] = [
        &|count| run(&format!("-n 30 -f csv --limit {count}"), ""),
        &|count| run(&format!("-n 30 -f csv --sample {count}"), ""),
        &|count| run("-n 30 -f csv --unrank", "7\n".repeat(count)),
    ];
    for mode in modes {
        assert!(mode(1000).text().contains(",Group 1000\n"));
        assert_eq!(mode(1001).says(2, "limit of 1000 partitions").stdout, b"");
    }
    run("-n 30 -f csv", "").says(2, "--sample or --limit");
    run("-n 1000000 -f csv --sample 51", "").says(2, "limit of 50 partitions");
}

#[test]
fn the_table_keeps_its_separator_and_its_cells() {
    let cases = [
        (
            "Name",
            "Title\n\nId;Name;Mark\n1;Ann;1,5\n;;\n2;\"B;ob\"\n",
            "Id;Name;Mark;Group\n1;Ann;\"1,5\";1\n2;\"B;ob\";;1\n",
        ),
        (
            "Name",
            "Name\tNote\t\t\r\nAnn\t\"a\r\n\"\"b\"\"\"\t\t\r\n",
            "Name\tNote\tGroup\nAnn\t\"a\n\"\"b\"\"\"\t1\n",
        ),
        ("Name", "Name\nLee, Ann\n", "Name,Group\n\"Lee, Ann\",1\n"),
        ("Name", "Name,\nAnn,007\n", "Name,,Group\nAnn,007,1\n"),
        ("Name", "sep=:\nName:x\nAnn:y\n", "sep=:\nName:x:Group\nAnn:y:1\n"),
        ("2", "1,Ann\n2,Bob\n", "Column 1,Name,Group\n1,Ann,1\n2,Bob,1\n"),
        ("Name --exclude Cy", "Name,Id\nCy,1\nBob,2\n", "Name,Id,Group\nCy,1,\nBob,2,1\n"),
        ("Name", "Name,Town\nBob,Łódź\n", "\u{feff}Name,Town,Group\nBob,Łódź,1\n"),
    ];
    for (column, table, expected) in cases {
        assert_eq!(given_back(&format!("--column {column}"), table), expected);
    }
}

#[test]
fn groups_are_numbered_on_from_those_of_the_table() {
    let once = given_back("--column Name", "Name\nAnn\n");
    let twice = given_back("--column Name", &once);
    assert_eq!(twice, "Name,Group,Group 2\nAnn,1,1\n");
    let more = given_back("--column Name --sample 2", "GROUP 7,Name,Groups,Group 2\nx,Ann,y,z\n");
    assert!(more.starts_with("GROUP 7,Name,Groups,Group 2,Group 8,Group 9\n"));
}

#[test]
fn formulas_stay_text_and_read_back() {
    let table = "Name,=Head\n=1+1,-5\n@x,+1.5\n'=y,-\n\"-a,b\", =2\n't Hooft,a;=3\n";
    let written = given_back("--column Name", table);
    let expected = "Name,'=Head,Group\n'=1+1,-5,1\n'@x,+1.5,1\n''=y,-,1\n\"'-a,b\",' =2,1\n't Hooft,\"a;'=3\",1\n";
    assert_eq!(written, expected);
    for file in [table, &written] {
        assert_eq!(items("--column Name", file).names(), "=1+1|@x|'=y|-a,b|'t Hooft");
    }
    let again = given_back("--column Name --together =Head==2,=1+1", &written);
    assert_eq!(again.replace(",Group 2", "").replace(",1,1\n", ",1\n"), written);
}

#[test]
fn a_stored_table_opens_whole_as_names_and_as_a_history() {
    let path = "tests/data/teams.csv";
    let next = text(&format!("--items {path} --column Name --sizes 2 --avoid {path} -f csv"));
    let expected = "\u{feff}Name;Note;Group 1;Group 2;Group 3\nAnn;\"a;b\";Red;1;1\n'=Bob;;Red;2;2\n\
                    Zoë;'+x;'-Blue;1;2\nDi;;'-Blue;2;1\n";
    assert_eq!(next, expected);
}

#[test]
fn last_weeks_output_is_this_weeks_roster() {
    let table = "Name,Id,Mark\nPoints Possible,,99\nAnn,1,70\nBob,2,80\nCy,3,60\nDi,4,70\n\nAverage,,70\nAs of 3 May\n";
    let first = given_back("--column Name --exclude Di", table);
    let rows =
        "Points Possible,,99,\nAnn,1,70,1\nBob,2,80,1\nCy,3,60,1\nDi,4,70,\n,,,\nAverage,,70,\n";
    assert_eq!(first, format!("Name,Id,Mark,Group\n{rows}"));
    assert_eq!(items("--column Name", &first).notes(&[]).names(), "Ann|Bob|Cy|Di");
    assert_eq!(run("Ann Bob Cy Di --avoid - -k 3 -c", &first).text(), "3\n");
    assert_eq!(run("--items - --column Name --exclude Group= --check Group -q", &first).text(), "");
    assert_eq!(text("a b a --multiset --exclude b -k 1 -f csv"), "Name,Group\na,1\na,1\nb,\n");
}

#[test]
fn a_formula_inside_a_cell_stays_text_under_any_separator() {
    let cells = ["x;=1+1;y", "x,@a", "x\t+a", "x|=a", "x\n-a", "x;\"=a\"", "x; '=a", "1;-5"];
    let table =
        String::from_iter(cells.map(|cell| format!("\"{}\",1\n", cell.replace('"', "\"\""))));
    let written = given_back("--column Name", &format!("Name,Id\n{table}"));
    for separator in *b",;\t|" {
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .flexible(true)
            .from_reader(written.as_bytes());
        for row in reader.records().map(Result::unwrap) {
            let is_formula =
                |cell: &str| cell.trim().starts_with(['=', '+', '@']) || cell.starts_with("-a");
            assert!(!row.iter().any(is_formula), "{row:?}");
        }
    }
    assert_eq!(items("--column Name", &written).is_silent().names(), cells.join("|"));
}
