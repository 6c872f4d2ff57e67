//! Categories, deviations and spans of columns in `--similar` and `--level`.

use crate::oracle::Spec;
use crate::oracle::aims::Goal;
use crate::{Run, run};

const TABLE: &str = "\
Name,Age,Size,Town,No.,a..b,sd(Size)
1,20,3,Ayr,1,5,1
2,30,1,ayr,2,5,0
3,40,4,Rye,3,6,0
4,50,1,,4,6,0
5,29,5,Rye,5,7,0
6,41,9,Wells,6,7,2
";

fn on_table(flags: &str) -> Run {
    run(&format!("--items - --column Name -k 2 --sizes 1- {flags}"), TABLE)
}

#[test]
fn numbers_deviations_and_categories_give_what_brute_force_does() {
    for (flag, is_level) in [("--similar", false), ("--level", true)] {
        let numbers = vec![20.0, 30.0, 40.0, 50.0, 29.0, 41.0];
        let categories = vec![Some(0), Some(0), Some(1), None, Some(1), Some(2)];
        let spec = Spec { blocks: (2, 2), ..Spec::delta(6, 0) };
        let spec = spec.with_goal(Goal::Mixed { is_level, numbers, categories });
        let lines = spec
            .partitions()
            .into_iter()
            .flat_map(|labels| spec.line(&labels, dpart::Format::Rgs, 1));
        let best = on_table(&format!("{flag} Age,sd(Age),Town -f rgs"));
        best.notes(&[
            "'Town' is read as categories, of which it has 3",
            "'4' has an empty cell, and so no category",
        ]);
        assert_eq!(best.stdout, Vec::from_iter(lines));
    }
    on_table("--level Age,sd(Age),Town")
        .notes(&["each block's sd Age is 9.67241", "of at most 18"]);
}

#[test]
fn a_span_is_its_columns_unless_a_header_says_otherwise() {
    for (short, long) in [
        ("Age..Town", "Age,Size,Town"),
        ("2..3", "Age,Size"),
        ("Size..Size,Age", "Size,Age"),
        ("Size..No.", "Size,Town,No."),
        ("No...a..b", "No.,6"),
        ("a..b", "6"),
        ("sd(Size)", "7"),
        ("SD(␣Age..Size␣)", "sd(Age),sd(3)"),
    ] {
        let [short, long] =
            [short, long].map(|columns| on_table(&format!("--similar {columns} --top 5")));
        assert!(short.status == Some(0) && short.stdout == long.stdout, "{short:?} {long:?}");
    }
}

#[test]
fn reports_show_deviations_and_tallies() {
    let table = on_table("--level sd(Age),Town --together 1,2,3 --together 4,5,6 -f table").stdout;
    let table = String::from_utf8(table).unwrap();
    let rows =
        Vec::from_iter(table.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" ")));
    assert!(rows[0].starts_with("block size sd Age Town score"), "{table}");
    // The ages are 20, 30 and 40.
    assert!(rows[1].starts_with("1 3 8.16497 Ayr 2, Rye 1"), "{table}");
}

#[test]
fn slips_are_not_read_as_categories() {
    for (columns, words) in [
        ("Town..Age", "'Town' comes after 'Age'"),
        ("Age..Twon", "no column is headed 'Twon'"),
        ("Age..", "needs a column on each side"),
        ("Age,Age..Size", "names 'Age' twice"),
        ("sd()", "no column is headed ''"),
    ] {
        on_table(&format!("--similar {columns}")).says_last(2, words);
    }
    on_table("--similar sd(Town)").says_last(1, "under 'Town', the cell on line 2 is no number");
    for (cells, status, words) in [
        (["1", "2", "abs", "4"], 1, "the cell on line 4 is no number: 'abs'"),
        (
            ["1 kg", "2 kg", "3 kg", "4 kg"],
            1,
            "'1 kg' is no number, and no two rows have one category",
        ),
    ] {
        let rows = (1..).zip(cells).map(|(name, cell)| format!("{name},{cell}\n"));
        let table = "Name,X\n".to_owned() + &String::from_iter(rows);
        run("--items - --column Name --sizes 2 --level X", table).says_last(status, words);
    }
}
