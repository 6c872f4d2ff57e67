//! Arbitrary bytes give each reader an error or a sound result, never a panic.

use std::io::BufReader;

use clap::Parser;
use dpart::{Partition, Style};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use input::partitions::partition as partition_of;
use input::stream::LineStream;
use input::{items, text};

fn args(words: &[&str]) -> Args {
    Args::parse_from(["dpart"].iter().chain(words))
}

fn elements(words: &[&str]) -> Result<Elements> {
    Elements::new(&args(words), &Progress::new(args::When::Never, true))
}

/// Random bytes mixed with the tokens that the readers look for.
fn bytes() -> impl Strategy<Value = Vec<u8>> {
    let tokens =
        "{|}|[|]|,|;|\t|\"|\\|\\u|\n|\r| |0|1|2|a|Name|é|\0|\u{feff}|sep=|99999999999999999999";
    let token =
        prop::sample::select(tokens.split('|').map(|token| token.into()).collect::<Vec<Vec<u8>>>());
    let piece = prop_oneof![20 => token, 2 => prop::collection::vec(any::<u8>(), 1..4), 1 => Just(vec![0xff, 0xfe])];
    prop::collection::vec(piece, 0..24).prop_map(|pieces| pieces.concat())
}

fn stream(bytes: &[u8], read_size: usize) -> String {
    let mut input = LineStream::new(BufReader::with_capacity(read_size, bytes));
    std::iter::from_fn(|| input.whole_lines(1).unwrap()).collect()
}

proptest! {
    #![proptest_config(Config { cases: 3000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Config::default() })]

    #[test]
    fn lists_and_tables(bytes in bytes()) {
        for flags in [&[][..], &["--column=name"], &["--column=2"], &["--encoding=shift_jis"]] {
            if let Ok(names) = items::names(&bytes, "", &args(flags), &|_| ()) {
                prop_assert!(names.iter().all(|name| !name.is_empty() && text::trim(name) == name));
                prop_assert!(!names.is_empty() && items::first_repeat(names.iter()).is_none());
            }
        }
    }

    #[test]
    fn partitions_and_rules(bytes in bytes()) {
        let text = String::from_utf8_lossy(&bytes);
        for elements in [elements(&["-n2"]).unwrap(), elements(&["a", "é"]).unwrap()] {
            if let Ok(partition) = partition_of(&text, None, &elements) {
                prop_assert!(Partition::from_labels(partition.labels()).is_ok());
            }
            if let Ok(rule) = elements.rule(&text) {
                prop_assert!(rule.len() >= 2 && rule.iter().all(|&element| element < 2));
            }
        }
    }

    #[test]
    fn a_stream_reads_the_same_however_it_arrives(bytes in bytes(), read_size in 1..5usize) {
        let whole = text::with_line_feeds(&encoding_rs::UTF_8.decode(&bytes).0);
        prop_assert_eq!(stream(&bytes, read_size), whole);
    }

    #[test]
    fn any_names_read_back_and_stay_text(names in prop::collection::hash_set("(?s).{1,3}|[\\[\\]{},\"' \\\\a1\n]{1,3}", 3)) {
        let names: Vec<&str> = names.iter().map(String::as_str).collect();
        let Ok(elements) = elements(&[&["--"], &names[..]].concat()) else {
            prop_assert!(names.iter().any(|name| name.trim().is_empty()));
            return Ok(());
        };
        let partition = Partition::from_labels([0, 1, 0]).unwrap();
        for format in [dpart::Format::Blocks, dpart::Format::Json] {
            let mut line = Vec::new();
            Style::new(format).names(&names).unwrap().write(&partition, &mut line).unwrap();
            let line = str::from_utf8(&line).unwrap().strip_suffix('\n').unwrap();
            prop_assert!(!line.contains(char::is_control));
            prop_assert_eq!(&partition_of(line, None, &elements).unwrap(), &partition);
            if format == dpart::Format::Json {
                let parsed: Vec<Vec<String>> = serde_json::from_str(line).unwrap();
                prop_assert_eq!(parsed, [vec![names[0], names[2]], vec![names[1]]]);
            }
        }
    }
}
