//! Arbitrary bytes give each reader an error or a sound result, never a panic.

mod layouts;
mod ordinary;

use std::io::BufReader;

use anyhow::Result;
use dpart::decimals::Decimal;
use dpart::{Format, Partition, Style};
use encoding_rs::Encoding;
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::blocks::{Purpose, ValuesFile};
use super::doubts::{Doubts, Report};
use super::files::delimited;
use super::files::file::{Content, InputFile};
use super::files::limits::Limits;
use super::files::stream::LineStream;
use super::files::workbook::SheetFlag;
use super::history::{Columns, History, HistoryReader};
use super::pairs::{Meaning, PairFile, PairRequest};
use super::partitions::{Line, Parser, plain_labels};
use super::people::elements::Elements;
use super::people::roster::Roster;
use super::people::suspects;
use super::people::who::Who;
use super::table::{NameColumns, formula};
use super::text;

/// Runs a reader as `--force` does.
fn forced<T>(read: impl FnOnce(&Report) -> T) -> T {
    read(&Report::new(&Doubts::default(), &|_| ()))
}

fn named(names: &[&str]) -> Elements {
    Elements::named(Roster::of_names(names), 1)
}

fn read(bytes: &[u8], column: Option<&str>, encoding: Option<&str>) -> Option<Elements> {
    let columns = column.map(|column| NameColumns(vec![column.into()]));
    let encoding = encoding.and_then(|label| Encoding::for_label(label.as_bytes()));
    let source = InputFile {
        path: "-".as_ref(),
        encoding,
        sheet: &SheetFlag::default(),
        limits: Limits::OF_NAMES,
    };
    forced(|report| {
        let content = source.content(bytes.to_vec(), &|_| true, report).ok()?;
        let mut elements =
            Elements::named(Roster::of_file(content, "", columns.as_ref(), report).ok()?, 1);
        elements.exclude(Vec::new());
        suspects::check(&elements, report).ok().map(|()| elements)
    })
}

fn history(text: &str, elements: &Elements) -> Result<History> {
    let content = Content::Text(text::with_line_feeds(text.replace('\0', "")));
    forced(|report| {
        HistoryReader { elements, group_names: &[], columns: Columns::default(), report }
            .read(content, "")
    })
}

fn partition(
    line: &str,
    elements: &Elements,
    groups: &[String],
    format: Option<Format>,
) -> Result<Partition> {
    match Parser::new(elements, format).parse(line)? {
        Line::Blocks(blocks) => blocks.partition(elements, groups),
        Line::Labels(_) => anyhow::bail!("it has labels"),
    }
}

/// Random bytes mixed with the tokens that the readers look for.
fn bytes() -> impl Strategy<Value = Vec<u8>> {
    let tokens = "{|}|[|]|,|;|\t|\"|\\|\\u|\n|\r| |0|1|2|a|Name|é|\0|\u{feff}|sep=|=|-|(|)|'|Id|Group|#|.|{'weight':|a={|:|99999999999999999999";
    let token =
        prop::sample::select(tokens.split('|').map(|token| token.into()).collect::<Vec<Vec<u8>>>());
    let piece = prop_oneof![20 => token, 2 => prop::collection::vec(any::<u8>(), 1..4), 1 => Just(vec![0xff, 0xfe])];
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

/// A few short rows, in which the layouts of a file of pairs are hardest to tell apart.
fn rows_of_pairs() -> impl Strategy<Value = String> {
    let cells = "0|0|1|1|2|2|3|3|4|5|-1|2.0|0,5|a|b|V1|V2|from|to|score|\"1\"|\"2\"||NA|#a|%|p|e|{'w': 1}|\
        18446744073709551615";
    let cell = prop::sample::select(Vec::from_iter(cells.split('|')));
    let rows = prop::collection::vec(prop::collection::vec(cell, 0..5), 0..6);
    (rows, prop::sample::select(&[" ", ",", ";"]))
        .prop_map(|(rows, separator)| rows.iter().map(|row| row.join(separator) + "\n").collect())
}

fn stream(bytes: &[u8], read_size: usize) -> String {
    let mut input = LineStream::new(BufReader::with_capacity(read_size, bytes));
    std::iter::from_fn(|| input.whole_lines(1).unwrap()).collect()
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn lists_and_tables(bytes in bytes()) {
        let ways = [(None, None), (Some("name"), None), (Some("2"), None), (Some("1,2"), None), (Some("Name,a"), None), (None, Some("sjis")), (None, Some("utf-16"))];
        for elements in ways.into_iter().filter_map(|(column, encoding)| read(&bytes, column, encoding)) {
            prop_assert!(elements.count > 0 && elements.names().all(|name| !name.is_empty() && text::trim(name) == name));
        }
    }

    #[test]
    fn partitions_and_rules(bytes in bytes()) {
        let text = String::from_utf8_lossy(&bytes);
        let table = read(b"Name,a\n\"a,a\",1\n2,", Some("name"), None).unwrap();
        for elements in [Elements::numbered(2, 1), named(&["a", "é"]), table] {
            if let Ok(partition) = partition(&text, &elements, &[], None) {
                prop_assert!(Partition::from_labels(partition.labels()).is_ok());
            }
            if let Ok(partition) = partition(&text, &elements, &["a".into(), "1".into()], None) {
                prop_assert_eq!(partition.blocks().len(), 2);
            }
            if let Ok(past) = history(&text, &elements) {
                prop_assert!(past.rounds.iter().flat_map(|round| &round.blocks).all(|block| *block == [0, 1]));
                prop_assert!(past.pairs.pairs.iter().all(|pair| pair.ends == [0, 1] && pair.units != 0));
            }
            if let Ok(who) = Who::any(&text, &elements) {
                prop_assert!([&[0][..], &[1], &[0, 1]].contains(&&who.elements[..]));
            }
        }
    }

    #[test]
    fn files_of_pairs(text in rows_of_pairs(), base in 0..2usize) {
        let content = || Content::Text(text.clone());
        let unknown = PairRequest { meaning: Meaning::Scores, set: None, count: None, base };
        forced(|report| {
            let sound = |file: PairFile, set: &Elements| {
                let found = file.into_pairs(set, &mut |_, _, _| Ok(()), report).unwrap_or_default();
                assert!(found.pairs.iter().all(|pair| pair.ends[0] < pair.ends[1] && (pair.ends[1] as usize) < set.count));
            };
            if let Ok(file) = PairFile::read(content(), "", unknown, report)
                && let Ok(set @ Elements { count: ..100, .. }) = file.set(base, report)
            {
                sound(file, &set);
            }
            for set in [Elements::numbered(3, base), named(&["a", "b"])] {
                for ending in ["", "graph", "gal"] {
                    PairFile::read(content(), ending, PairRequest::against(&set, Meaning::Scores), report).into_iter().for_each(|file| sound(file, &set));
                }
                assert!(history(&text, &set).is_err() || history(&text, &set).unwrap().pairs.pairs.len() <= 3);
            }
        });
    }

    #[test]
    fn files_of_values(rows in rows_of_pairs(), bytes in bytes(), base in 0..2usize) {
        for text in [rows, text::with_line_feeds(String::from_utf8_lossy(&bytes).replace('\0', ""))] {
            forced(|report| {
                if let Ok(file) = ValuesFile::read(Content::Text(text), Purpose::Values, None, report)
                    && let Ok(set @ Elements { count: ..100, .. }) = file.set(base, report)
                    && let Ok(values) = file.into_values(&set, report)
                {
                    assert!(dpart::Family::builder(set.count).among(&values.blocks).build().is_ok());
                }
            });
        }
    }

    #[test]
    fn a_table_without_stray_quotes_splits_as_the_csv_crate_alone_splits_it(table in "([a é]{0,2}[,\n]|\"([a, \n]|\"\"){0,3}\"[,\n]){0,9}") {
        let mut reader = csv::ReaderBuilder::new().has_headers(false).flexible(true).from_reader(table.as_bytes());
        let mut expected: Vec<Vec<String>> = reader.records().map(|row| row.unwrap().iter().map(String::from).collect()).collect();
        expected.retain(|row| row.iter().any(|cell| !cell.trim().is_empty()));
        let grid = delimited::split(&table, Some(','), 1).grid;
        let found: Vec<Vec<String>> = grid.rows().iter().map(|row| (0..row.length).map(|at| row.raw(at).into()).collect()).collect();
        prop_assert_eq!(found, expected);
    }

    #[test]
    fn the_quick_test_for_a_number_agrees_with_the_parser(cell in "[0-9.,e%-]{0,5}") {
        prop_assert_eq!(text::is_decimal(&cell), text::any_decimal(&cell).is_some());
    }

    #[test]
    fn plain_labels_are_those_of_the_general_reader(line in "[0-3:]( [0-9]|  |1|,2){0,3}", n in 0..5usize, base in 0..2usize) {
        let elements = Elements::numbered(n, base);
        if let Some(labels) = plain_labels(&line, &elements) {
            prop_assert_eq!(labels, Parser::new(&elements, None).labels(&line).unwrap());
        }
    }

    #[test]
    fn a_decimal_is_the_number_that_a_float_is_near(text in "-?[0-9]{0,5}\\.?[0-9]{0,4}([eE][-+]?[0-9])?|[0-9.,eE+ -]{0,6}") {
        if let (Some(decimal), Ok(float)) = (Decimal::parse(&text, '.'), text.parse::<f64>()) {
            let units = decimal.in_units(14).0 as f64;
            prop_assert!(float.abs() > 1e20 || (units / 1e14 - float).abs() <= 1e-9 * float.abs() + 1e-14);
        } else {
            prop_assert!(text.parse::<f64>().is_err());
        }
    }

    #[test]
    fn a_marked_formula_is_text_under_any_separator_and_reads_back(cell in "['=+ a1,;\"\n-]{0,7}") {
        let written = formula::marked(&cell);
        prop_assert!(!written.trim().starts_with('='));
        prop_assert!(written.split([',', ';', '\n']).skip(1).all(|part| !part.trim_start_matches([' ', '"']).starts_with('=')));
        prop_assert_eq!(formula::unmarked(&written), cell.as_str());
    }

    #[test]
    fn plain_words_compare_as_folded_ones_do(a in "[aA'`1 ]{0,3}", b in "[aA'`1 ]{0,3}") {
        prop_assert_eq!(text::is_alike(&a, &b), text::folded(&a).eq(text::folded(&b)));
        prop_assert_eq!(text::key(&a), String::from_iter(text::folded(&a)));
    }

    #[test]
    fn a_stream_reads_the_same_however_it_arrives(bytes in bytes(), read_size in 1..5usize) {
        let whole = text::with_line_feeds(encoding_rs::UTF_8.decode(&bytes).0.into());
        prop_assert_eq!(stream(&bytes, read_size), whole);
    }

    #[test]
    fn any_names_of_groups_read_back(names in prop::collection::hash_set("(?s).{1,3}|[\\[\\]{},\"' \\\\=:|a1\n]{1,3}", 3)) {
        let names = Vec::from_iter(names);
        let elements = named(&Vec::from_iter(names.iter().map(String::as_str)));
        let partition = Partition::in_groups(3, [2, 0, 2]).unwrap();
        for format in [Format::Blocks, Format::Json] {
            let mut line = Vec::new();
            Style::new(format).names(&names).unwrap().group_names(&names).unwrap().write(&partition, &mut line).unwrap();
            let line = str::from_utf8(&line).unwrap().strip_suffix('\n').unwrap();
            prop_assert!(!line.contains(char::is_control));
            prop_assert_eq!(&self::partition(line, &elements, &names, Some(format)).unwrap(), &partition);
            prop_assert_eq!(&history(line, &elements).unwrap().rounds[0].blocks, &[[0, 2]]);
        }
    }

    #[test]
    fn any_names_read_back_and_stay_text(names in prop::collection::hash_set("(?s).{1,3}|[\\[\\]{},\"' \\\\a1\n]{1,3}", 3)) {
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let elements = named(&names);
        let partition = Partition::from_labels([0, 1, 0]).unwrap();
        for format in [Format::Blocks, Format::Json] {
            let mut line = Vec::new();
            Style::new(format).names(&names).unwrap().write(&partition, &mut line).unwrap();
            let line = str::from_utf8(&line).unwrap().strip_suffix('\n').unwrap();
            prop_assert!(!line.contains(char::is_control));
            prop_assert_eq!(&self::partition(line, &elements, &[], None).unwrap(), &partition);
            if format == Format::Json {
                let parsed: Vec<Vec<String>> = serde_json::from_str(line).unwrap();
                prop_assert_eq!(parsed, [vec![names[0], names[2]], vec![names[1]]]);
            }
        }
    }
}
