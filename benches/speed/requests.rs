//! Made-up requests of every kind, with those at the edges that `docs/limits.md` names.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use crate::best::{people, scores};
use crate::command::{TEAM_RULES, TEAMS, scrambled};
use crate::contents::{CLASS, after_two_rounds};
use crate::tables::{PROJECTS, YEAR, rows, students, year_group};
use crate::values::{column, dominoes};

/// A name and the arguments. `@` stands for the folder of the files.
#[rustfmt::skip]
const PLAIN: [(&str, &str); 41] = [
    ("late rules", "-n 18 -d 2 --apart 9,18 --together 10,17 --apart 11,16 --limit 40000000"),
    ("a quota", "-n 24 --sizes 3 --quota 1-12:1-2 --limit 100000000"),
    ("5x5 listed", "--connected 5x5 -k 5 --limit 3000000"),
    ("3x12 listed", "--connected 3x12 -k 4 --limit 3000000"),
    ("3x30 jumped into", "--connected 3x30 -k 6 --skip 1000000000000 --limit 1"),
    ("5x9 jumped into", "--connected 5x9 -k 4 --skip 100000000 --limit 1"),
    ("7x7 counted", "--connected 7x7 -k 7 --count"),
    ("sparse pairs", "--connected @/sparse.txt --sizes 2 --limit 1"),
    ("1,000 rules listed", "-n 1000 --sizes 5 --avoid @/rules.txt --limit 1000"),
    ("5,000 counted", "-n 5000 -d 2 --count"),
    ("3,000 in 1,000 blocks", "-n 3000 -k 1000 --count"),
    ("1,000 within bounds", "-n 1000 -d 3 --max-size 100 -k 50-200 --count"),
    ("20,000 in three groups", "-n 20000 --groups A:5000,B:7000,C:8000 --count"),
    ("noncrossing", "-n 5000 -d 2 --noncrossing --count"),
    ("a multiset", "a a b b c c d d e e f f g g h h --multiset --count"),
    ("120 with two spreads", "--items @/120.csv --column Name --sizes 4 --spread A --spread B --count"),
    ("280 with a spread and rules", "--items @/280.csv --column Name --sizes 4 --spread A --avoid @/apart.txt --sample 1"),
    ("48 with sums", "--items @/48.csv --column Name --sizes 4 --sum Score:274-315 --sample 1"),
    ("280 balanced", "--items @/280.csv --column Name --sizes 4 --spread A --spread B --weights Score --balance --find"),
    ("a count of none", "-n 48 --sizes 4 --avoid @/clique.txt --count"),
    ("7 rounds of 15", "-n 15 --sizes 3 --rounds 7"),
    ("9 rounds of 28", "-n 28 --sizes 4 --rounds 9"),
    ("20 rounds of 100", "-n 100 --sizes 4 --rounds 20"),
    ("1,000 rounds of pairs", "-n 2000 --sizes 2 --rounds 1000"),
    ("7 rounds of 12 with repeats", "-n 12 --sizes 3 --rounds 7 --repeats"),
    ("18 rounds of 28 with repeats", "-n 28 --sizes 4 --rounds 18 --repeats"),
    ("18 scores", "--scores @/18.txt --limit 1"),
    ("20 values", "--values @/column.txt --limit 1"),
    ("20 values weighed", "--values @/column.txt --weighted --count"),
    ("14x14 covered", "--values @/dominoes.txt --count"),
    ("48 scores in fours", "--scores @/48.txt --sizes 4 --limit 1"),
    ("60 scores searched", "--scores @/60.txt --find"),
    ("60 similar searched", "--items @/aims60.csv --column Name --similar X,Y --sizes 3-5 --find"),
    ("2,000 choices", "--items @/aims2000.csv --column Name --choices First,Second --groups 333 --sizes 4-8 --find"),
    ("900 in 8 clusters", "--items @/rows900.csv --column Name -k 8 --equal --similar X1..X4 --find --effort 0.03"),
    ("20,000 in 8 clusters", "--items @/rows20000.csv --column Name -k 8 --equal --similar X1..X4 --find --effort 0.05"),
    ("20,000 in threes to fives", "--items @/rows20000.csv --column Name --sizes 3-5 --similar X1..X4 --find --effort 0.05"),
    ("20,000 choices", "--items @/rows20000.csv --column Name --groups 100 --equal --choices First,Second --find"),
    ("120 in listed threes", "--values @/threes.txt --find --effort 0.05"),
    ("fewest colours", "-n 48 --avoid @/clique.txt -k fewest --limit 1"),
    ("fewest bins", "--items @/48.csv --column Name --sum Score:0-160 -k fewest --limit 1"),
];

fn pupils(n: usize) -> String {
    let mut text = String::from("Name,A,B,Score\n");
    for row in 1..=n {
        let [a, b, score] =
            [(0, 2), (1, 3), (2, 60)].map(|(column, values)| scrambled(3 * row + column, values));
        writeln!(text, "{row},a{a},b{b},{}", 40 + score).unwrap();
    }
    text
}

/// So many pairs of different elements among 1 to n.
fn pairs(n: usize, count: usize) -> String {
    let pair = |number: usize| {
        let first = scrambled(2 * number, n);
        format!("{} {}\n", first + 1, (first + 1 + scrambled(2 * number + 1, n - 1)) % n + 1)
    };
    (0..count).map(pair).collect()
}

/// Thirteen rivals, among rules that tell all 48 elements apart.
fn clique() -> String {
    let path = (1..48).map(|a| (a, a + 1));
    let rivals = (36..=48).flat_map(|a| (a + 1..=48).map(move |b| (a, b)));
    path.chain(rivals).map(|(a, b)| format!("{a} {b}\n")).collect()
}

/// Blocks of three with their values, and each element alone with none to speak of.
fn threes(n: usize) -> String {
    let mut blocks = BTreeSet::from_iter((1..=n).map(|alone| vec![alone]));
    for number in 0..15 * n {
        blocks.insert(Vec::from_iter(BTreeSet::from_iter(
            (0..3).map(|at| 1 + scrambled(3 * number + at, n)),
        )));
    }
    let line = |(number, block): (usize, &Vec<usize>)| {
        let members = Vec::from_iter(block.iter().map(usize::to_string)).join(",");
        format!("{{{members}}} {}\n", (block.len() - 1) * scrambled(number, 100))
    };
    blocks.iter().enumerate().map(line).collect()
}

/// Writes their files into `folder`.
pub fn all(folder: &Path) -> Vec<(String, String)> {
    // One pairing is planted, so that there is one.
    let planted: String = (1..=200).map(|a| format!("{a} {}\n", 201 + a * 7 % 200)).collect();
    let mut files = vec![
        ("sparse.txt".to_owned(), planted + &pairs(400, 400)),
        ("rules.txt".into(), pairs(1000, 1000)),
        ("apart.txt".into(), pairs(280, 60)),
        ("clique.txt".into(), clique()),
        ("column.txt".into(), column(20)),
        ("dominoes.txt".into(), dominoes(14)),
        ("threes.txt".into(), threes(120)),
        ("year.csv".into(), year_group()),
        ("students.csv".into(), students()),
    ];
    files.extend([900, 20_000].map(|n| (format!("rows{n}.csv"), rows(n))));
    files.extend([48, 120, 280].map(|n| (format!("{n}.csv"), pupils(n))));
    files.extend([18, 48, 60].map(|n| (format!("{n}.txt"), scores(n))));
    files.extend([60, 2000].map(|n| (format!("aims{n}.csv"), people(n))));
    for (name, text) in files {
        fs::write(folder.join(name), text).unwrap();
    }
    let made = [
        ("the classroom listed", format!("{TEAMS} {TEAM_RULES} --limit 50000000")),
        ("the classroom counted", format!("{TEAMS} {TEAM_RULES} --count")),
        ("24 after two rounds", format!("{} --count", after_two_rounds(24))),
        ("300 after two rounds", format!("{} --sample 1", after_two_rounds(300))),
        ("a year group", format!("--items @/year.csv {YEAR} --find --effort 0.1")),
        ("projects with a mean", format!("--items @/students.csv {PROJECTS} --find")),
        ("the class balanced", format!("{CLASS} --sizes 4 --weights Score --balance --count")),
    ];
    let plain = PLAIN.map(|(name, args)| (name, args.to_owned()));
    let with_seed = |(name, args): (&str, String)| {
        let args = args.replace('@', folder.to_str().unwrap());
        let is_random = ["--sample", "--find", "--rounds"].iter().any(|flag| args.contains(flag));
        (name.to_owned(), if is_random { args + " --seed 1" } else { args })
    };
    plain.into_iter().chain(made).map(with_seed).collect()
}
