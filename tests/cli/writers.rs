//! Files that R, numpy, pandas, networkx, scipy and XlsxWriter have saved give what a clean one
//! gives.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::{Run, finish, run, run_with};

const NAMES: [&str; 8] = ["Ann", "Bob", "Cy", "Di", "Ed", "Flo", "Gus", "Hal"];

/// It has more pairs than elements, and every element is in one.
struct Graph {
    n: usize,
    pairs: Vec<(usize, usize, f64)>,
}

impl Graph {
    fn random(n: usize, random: &mut ChaCha8Rng) -> Self {
        let mut below = |end: usize| random.next_u32() as usize % end;
        let mut ends = BTreeSet::from_iter((2..=n).map(|b| (1 + below(b - 1), b)));
        while ends.len() < n + 1 {
            let b = 2 + below(n - 1);
            ends.insert((1 + below(b - 1), b));
        }
        // Whole scores look most like elements, so half the graphs have no others.
        let scores: &[f64] =
            if below(2) == 0 { &[1.0, 2.0, 3.0, 4.0] } else { &[-7.0, -0.5, 0.25, 1.0, 5.0, 12.5] };
        let mut pairs =
            Vec::from_iter(ends.iter().map(|&(a, b)| (a, b, scores[below(scores.len())])));
        (1..pairs.len()).for_each(|place| pairs.swap(place, below(place + 1)));
        Self { n, pairs }
    }

    fn clean(&self, has_scores: bool) -> String {
        let line = |&(a, b, score): &(usize, usize, f64)| {
            format!("{a},{b},{}\n", if has_scores { score } else { 1.0 })
        };
        "from,to,score\n".to_owned() + &String::from_iter(self.pairs.iter().map(line))
    }

    /// The partitions without any of its pairs show which those are. The best of three blocks and
    /// their total show the scores.
    fn outcome(&self, name: &str, file: &[u8]) -> String {
        let set = match name {
            _ if name.contains("named") => NAMES[..self.n].join(" "),
            _ if name.contains("from0") => format!("-n {} --zero-based", self.n),
            _ => format!("-n {}", self.n),
        };
        let outcome = |flags: &str| {
            let Run { status, stdout, stderr } = run(&format!("{set} {flags} -f rgs"), file);
            let shift =
                |byte: &u8| byte + u8::from(name.contains("from0") && byte.is_ascii_digit());
            let lines = String::from_utf8(stdout.iter().map(shift).collect()).unwrap();
            let total =
                stderr.lines().find(|line| status != Some(0) || line.contains("total score"));
            format!("{}\n{lines}", total.unwrap_or_default())
        };
        outcome("--avoid - -k 1-4") + &outcome("--scores - -k 3")
    }
}

/// Runs one of the scripts beside this file.
fn write(program: &str, script: &str, folders: &[PathBuf]) {
    let mut command = Command::new(program);
    command.arg(Path::new("tests/cli/writers").join(script)).args(folders);
    let run = finish(command, "");
    assert_eq!(run.status, Some(0), "{}", run.stderr);
}

/// The same text as other people and systems would save it.
fn resaved(name: &str, text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let mut forms: Vec<(&str, Vec<u8>)> = vec![
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("a byte-order mark", format!("\u{feff}{text}").into()),
        ("UTF-16", utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("a title of one word", format!("Café\n{text}").into()),
        ("empty rows", format!("\n{}", text.replace('\n', "\n\n")).into()),
        ("a title", format!("Who gets on with whom\n\n{text}").into()),
        (
            "a title of two lines",
            format!("Class 7A, in the spring term\nas of 3 May 2024\n{text}").into(),
        ),
    ];
    let has_quoted_commas = name.contains("score") || name.contains("header");
    if name.ends_with(".csv") && !text.contains(';') && !has_quoted_commas {
        forms.push(("semicolons", text.replace(',', ";").into()));
        forms.push(("tabs", text.replace(',', "\t").into()));
        forms.push(("bars", text.replace(',', "|").into()));
        forms.push(("padded rows", format!("Pairs,,\n,,\n{text},,\n").into()));
    }
    forms
}

#[test]
#[ignore = "needs R, and python3 with numpy, pandas, networkx, scipy, openpyxl and XlsxWriter"]
fn every_writers_file_gives_what_a_clean_one_gives() {
    let (root, mut random) = (tempfile::tempdir().unwrap(), ChaCha8Rng::seed_from_u64(27));
    let graphs = [4, 4, 5, 5, 6, 6, 7, 8].map(|n| Graph::random(n, &mut random));
    let folders = Vec::from_iter((0..graphs.len()).map(|at| root.path().join(at.to_string())));
    for (graph, folder) in graphs.iter().zip(&folders) {
        fs::create_dir(folder).unwrap();
        fs::write(folder.join("names.txt"), NAMES[..graph.n].join("\n") + "\n").unwrap();
        fs::write(folder.join("pairs.csv"), graph.clean(true)).unwrap();
    }
    write("python3", "write.py", &folders);
    write("Rscript", "write.R", &folders);

    let mut faults = Vec::new();
    for (place, (graph, folder)) in graphs.iter().zip(&folders).enumerate() {
        let clean = [false, true].map(|scores| graph.outcome("", graph.clean(scores).as_bytes()));
        assert!(clean[1].contains("total score"));
        fs::remove_file(folder.join("names.txt")).unwrap();
        let paths =
            Vec::from_iter(fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()));
        assert!(paths.len() > 150);
        for path in paths {
            let (name, bytes) =
                (path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
            let mut forms = vec![("no change", bytes.clone())];
            if !name.ends_with(".xlsx") && [0, 4].contains(&place) {
                forms.extend(resaved(name, str::from_utf8(&bytes).unwrap()));
            }
            for (form, file) in forms {
                let outcome = graph.outcome(name, &file);
                if outcome != clean[usize::from(!name.contains("bare"))] {
                    let start = String::from_utf8_lossy(&file[..file.len().min(80)]).into_owned();
                    let message = outcome.lines().find(|line| line.starts_with("dpart"));
                    faults
                        .push(format!("{name} of {} with {form}: {start:?} {message:?}", graph.n));
                }
            }
        }
    }
    faults.sort();
    assert!(faults.is_empty(), "{} differ:\n{}", faults.len(), faults.join("\n"));
}

/// What a Python program writes to standard output.
pub fn from_python(program: &str, input: impl AsRef<[u8]>) -> Vec<u8> {
    let mut command = Command::new("python3");
    command.args(["-c", program]);
    let run = finish(command, input);
    assert_eq!(run.status, Some(0), "{}", run.stderr);
    run.stdout
}

#[test]
#[ignore = "needs python3 with numpy"]
fn correlations_count_once_though_their_mirrors_differ() {
    for kind in ["float64", "float32"] {
        let matrix = from_python(
            &format!(
                "import sys, numpy as np
data = np.random.default_rng(1).normal(size=(9, 30))
np.savetxt(sys.stdout, np.corrcoef(data, dtype=np.{kind}))"
            ),
            "",
        );
        let cells = Vec::from_iter(str::from_utf8(&matrix).unwrap().split_whitespace());
        let pairs = || (0..9).flat_map(|b| (0..b).map(move |a| (a, b)));
        assert!(pairs().any(|(a, b)| cells[9 * a + b] != cells[9 * b + a]));
        let expected: f64 = pairs().map(|(a, b)| cells[9 * a + b].parse::<f64>().unwrap()).sum();

        let all = run("--scores - -k 1", &matrix);
        all.notes(&[
            "a matrix without labels, of 9 elements and 36 pairs",
            "each pair counts once",
        ]);
        let total = all.stderr.split("total score is ").nth(1).unwrap().split(',').next().unwrap();
        assert!((total.parse::<f64>().unwrap() - expected).abs() < 1e-6, "{total} {expected}");
    }
}

#[test]
#[ignore = "needs python3 with pandas, openpyxl and XlsxWriter"]
fn formulas_that_nothing_has_calculated_are_an_error_if_they_are_needed() {
    for engine in ["xlsxwriter", "openpyxl"] {
        let book = from_python(
            &format!(
                "import io, sys, pandas as pd
book = io.BytesIO()
table = pd.DataFrame({{'Name': ['Ann', 'Bob', 'Cy'], 'Score': ['=1+1', 0, '=2+2']}})
table.to_excel(book, index=False, engine='{engine}')
sys.stdout.buffer.write(book.getvalue())"
            ),
            "",
        );
        let with = |flags| {
            run_with(&[("b.xlsx", &book)], &format!("--items b.xlsx --column Name {flags}"))
        };
        for flags in
            ["--sum Score:0-9 -c", "-f csv", "--apart Score=0", "--force --similar Score -k 2"]
        {
            let run = with(flags);
            assert!(run.status != Some(0) && run.stderr.contains("the formula in B2"), "{run:?}");
        }
        assert_eq!(with("-c").text(), "5\n");
        assert_eq!(with("--exclude Ann,Cy --sum Score:0 -c").text(), "1\n");
    }
}

#[test]
#[ignore = "needs python3 with XlsxWriter"]
fn a_filtered_sheet_under_two_rows_of_headings_is_read_whole() {
    let book = from_python(
        "import io, sys, xlsxwriter
file = io.BytesIO()
with xlsxwriter.Workbook(file) as book:
    book.add_worksheet('Empty').set_row(1, options={'hidden': True})
    sheet = book.add_worksheet('A & B')
    sheet.merge_range('A3:A4', 'Name')
    sheet.merge_range('B3:C3', 'Marks')
    sheet.write_row('B4', ['Art', 'Maths'])
    for row, cells in enumerate([['Ann', 1, 5], ['Bob', 2, 6], ['Cy', 3, 7]], 4):
        sheet.write_row(row, 0, cells)
    sheet.autofilter('A4:C7')
    sheet.set_row(5, options={'hidden': True})
sys.stdout.buffer.write(file.getvalue())",
        "",
    );
    run("--items - --column Name", &book).doubts("row 6 is hidden or filtered out");
    let run = run("--items - --column Name --sum Maths:18 -f csv --force", book);
    let table = "Name,Marks [Art],Marks [Maths],Group\nAnn,1,5,1\nBob,2,6,1\nCy,3,7,1\n";
    assert_eq!(run.text(), table);
}
