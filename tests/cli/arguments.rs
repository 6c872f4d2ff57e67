//! Bad arguments, limits, and the help.

use crate::{run, text};

#[test]
fn bad_arguments_get_status_2_and_one_line_that_helps() {
    let cases = [
        ("-n -1", "'-1'"),
        ("-n 3 -d -2", "0 or more"),
        ("-n 1e3", "whole number"),
        ("-n 3 --limit 1.5", "whole number"),
        ("-n 99999999999999999999999", "too large"),
        ("-n 3 --sample 1 --seed 18446744073709551616", "limit is 18446744073709551615"),
        ("-n 3 -k 3-2", "did you mean 2-3"),
        ("-n 3 -k -2", "such as 2-4"),
        ("-n 9 --sizes 3,,5", "2-4,7"),
        ("-n 9 --sizes 2,5-3", "did you mean 3-5"),
        ("-n 9 --sizes 3 5", "did you mean --sizes 3,5"),
        ("--shape 3,0", "1 or more"),
        ("--shape 3,,1", "such as 4,3,3"),
        ("-n 5 --shape 3,3", "sums to 6"),
        ("-n 3 --shard 3/3", "the last is 2/3"),
        ("-n 3 --shard 0/0", "I/N"),
        ("-n 3 -j 0", "from 1"),
        ("-n 3 -f xml", "rgs, blocks, json, csv, table, svg, bytes, count"),
        ("-n 3 --frmat json", "--format"),
        ("-n 3 -d 1 --min-size 2", "give one"),
        ("-d 2", "give -n N"),
        ("12", "-n 12"),
        ("12 2", "-n 12 -d 2"),
        ("-n 12 2", "-n 12 -d 2"),
        ("-n 3 a b", "disagrees"),
        ("a b a", "names 1 and 3"),
        ("a ␣", "name 2 is blank"),
        ("-n 3 --apart 1", "two or more"),
        ("-n 3 --apart 1,1", "element 1 twice"),
        ("-n 3 --together 0,1", "from 1 to 3"),
        ("-n 3 --together 1,\"2", "JSON string"),
        ("-n 8 --size 4", "did you mean --sizes?"),
        ("--items class.csv --balance Score", "--weights Score --balance"),
        ("--items class.csv --spread Gender Level", "repeat the flag: --spread Level"),
        ("--items tests/data/class.csv --column First,Last --spread Gender,Level", "once for each"),
        ("--items - --column 0", "from 1"),
        ("--items - --encoding klingon", "such as utf-8"),
        ("--items - --rank", "both read standard input"),
        ("-n 3 --generate man", "cannot be used"),
    ];
    for (args, advice) in cases {
        assert_eq!(run(args, "").says(2, advice).stdout, b"", "{args}");
    }
}

#[test]
fn each_limit_is_reached_and_one_more_is_refused() {
    let ruled = |n: usize| (1..=n).map(|element| element.to_string()).collect::<Vec<_>>().join(",");
    let limits: [(usize, &dyn Fn(usize) -> String); 14] = [
        (1_000_000, &|n| format!("-n {n} --limit 1")),
        (2_000, &|n| format!("-n 3000 --together {} --limit 1", ruled(n))),
        (2_000, &|n| format!("-n {n} -k 2 --apart 1,2 --count")),
        (100_000, &|n| format!("--shape {},1 --count", n - 1)),
        (500, &|n| format!("-n {n} --unrank")),
        (200, &|n| format!("--shape {},1 --rank", n - 1)),
        (255, &|n| format!("-n 300 -k 1-{n} -f bytes --limit 1")),
        (2_000, &|n| format!("-n {n} -k 900 --rounds 2")),
        (1_000, &|n| format!("-n 3 --rounds {n}")),
        (25_000, &|n| format!("-n {n} --sizes 2,5 --limit 1")),
        (2_000, &|n| format!("-n 3000 --groups {n} --limit 1")),
        (255, &|n| format!("-n 300 --groups {n} -f bytes --limit 1")),
        (2_000, &|n| format!("{}--multiset --limit 1", "a ".repeat(n))),
        (256, &|n| format!("-n 3 -j {n}")),
    ];
    for (limit, args) in limits {
        assert_eq!(run(&args(limit), "").status, Some(0));
        run(&args(limit + 1), "").says(2, &format!("limit of {limit}"));
    }
    run("-n 1000000000000", "").says(2, "limit of 1000000 elements");
    for args in ["--count", "--by blocks", "--shard 1/2"] {
        run(&format!("-n 1000000 -d 1 {args}"), "").says(2, "limit of 1e11");
    }
    run("-n 30000 --groups A,B:2-,C:5-20000,D --sample 1", "").says(2, "limit of 1e11");
}

#[test]
fn the_summary_fits_one_screen_and_has_rows_for_what_most_people_type() {
    let short = text("-h");
    assert!(
        short.lines().count() < 24 && short.lines().all(|line| line.chars().count() <= 80),
        "{short}"
    );
    assert!(short.contains("-d 2 means 3 or more"));
    assert_eq!(short.lines().filter(|line| line.contains(" dpart ")).count(), 1 + 3, "{short}");
    for flag in ["elements", "items", "delta", "sizes", "format", "count", "sample", "find"] {
        let mut rows = short.lines().filter_map(|line| line.get(6..));
        assert!(rows.any(|row| row.starts_with(&format!("--{flag} "))), "{flag}");
    }
    let bare = run("", "");
    assert!(bare.status == Some(2) && bare.stderr.contains("dpart -n 6 -d 2"));
}

#[test]
fn the_help_and_the_manual_open_with_examples_and_leave_tables_for_later() {
    for document in [text("--help"), text("--generate man")] {
        let document = document.to_lowercase();
        let titles = [
            "examples",
            "sizes and number",
            "formats",
            "counts and",
            "samples and",
            "tables",
            "aims:",
        ];
        let places = titles.map(|title| document.find(title).expect(title));
        assert!(places.is_sorted(), "{places:?}");
        assert!(document.contains("bell") && document.contains("stirling"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn the_most_threads_fit_under_a_memory_cap_that_suits_the_cores() {
    let cores = std::thread::available_parallelism().unwrap().get();
    let line = format!("ulimit -v {}; \"$0\" -n 15 -d 2 -j 256 | wc -l", cores * 600_000);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &line, crate::DPART]);
    assert_eq!(crate::finish(shell, "").text(), "13580815\n");
}
