//! Made-up tables for `--find`: placements under tight restrictions, and sets of any size.

use std::fmt::Write;
use std::time::Instant;

use crate::command::{dpart, scrambled};
use crate::table;

pub const YEAR: &str = "--column Name -k 4 --equal --spread Gender --spread Old --spread Support \
    --mean Score:62-67 --wishes Friends";
pub const PROJECTS: &str =
    "--column Name --groups 40 --sizes 4-6 --mean GPA:300-340 --choices C1..C5";

/// 110 pupils, whose friends are mostly of their own gender and old class.
pub fn year_group() -> String {
    let mut text = String::from("Name,Gender,Old,Support,Score,Friends\n");
    for row in 0..110 {
        let value = |column: usize, values| scrambled(8 * row + column, values);
        let stride = |column| if value(column, 4) > 0 { 8 } else { 1 };
        let friend =
            |column| format!("p{}", (row + stride(column) * (1 + value(column + 3, 12))) % 110);
        let friends = Vec::from_iter((0..=row % 3).map(friend)).join(";");
        let (support, score) = (value(6, 6) == 0, 40 + value(7, 50));
        writeln!(text, "p{row},g{},o{},{support},{score},{friends}", row % 2, row / 2 % 4).unwrap();
    }
    text
}

/// 200 students, each with five choices among 40 projects, of which the last are the most popular.
pub fn students() -> String {
    let mut text = String::from("Name,GPA,C1,C2,C3,C4,C5\n");
    for row in 0..200 {
        let value = |column: usize, values| scrambled(7 * row + column, values);
        let choice = |rank| (((100 + value(rank, 2400)).isqrt()) - 9).to_string();
        let choices = Vec::from_iter((2..7).map(choice)).join(",");
        writeln!(text, "s{row},{},{choices}", 230 + value(0, 90) + value(1, 90)).unwrap();
    }
    text
}

/// Points about twelve centres, with a category, two friends who are near in the table, and two choices.
pub fn rows(n: usize) -> String {
    let mut text = String::from("Name,X1,X2,X3,X4,Town,Friends,First,Second\n");
    for row in 0..n {
        let value = |column: usize, values| scrambled(16 * row + column, values);
        let centre = value(0, 144).isqrt();
        let coordinate =
            |at: usize| scrambled(4 * centre + at, 1500) + value(1 + at, 500) + value(5 + at, 500);
        let point = Vec::from_iter((0..4).map(|at| coordinate(at).to_string())).join(",");
        let [one, other] = [9, 10].map(|column| (row + 1 + value(column, 30)) % n);
        let [first, second] = [11, 12].map(|column| 1 + value(column, 10_000).isqrt());
        writeln!(
            text,
            "p{row},{point},t{},p{one};p{other},{first},{second}",
            value(13, 64).isqrt()
        )
        .unwrap();
    }
    text
}

/// Each request on ever more rows.
pub fn large() {
    let folder = tempfile::tempdir().unwrap();
    let sizes = [10_000, 100_000, 1_000_000];
    let file = |n: usize| folder.path().join(format!("{n}.csv"));
    sizes.iter().for_each(|&n| std::fs::write(file(n), rows(n)).unwrap());
    table(&["Seconds", "10,000 rows", "100,000", "1,000,000"]);
    for flags in [
        "--sizes 5 --spread Town --mean X1:700-1800",
        "--groups 100 --equal --choices First,Second",
        "-k 2 --equal --spread Town --level X1..X2,sd(X1..X2)",
        "-k 8 --equal --similar X1..X4",
        "--sizes 3-5 --similar X1..X4",
    ] {
        let seconds = sizes.map(|n| {
            let args =
                format!("--items {} --column Name {flags} --find --seed 1", file(n).display());
            let (started, output) = (Instant::now(), dpart(&args).output().unwrap());
            assert!(output.status.success(), "{args}");
            assert_eq!(output.stdout.split(|&byte| byte == b' ').count(), n);
            format!("{:.1}", started.elapsed().as_secs_f64())
        });
        println!("| `{flags}` | {} |", seconds.join(" | "));
    }
}
