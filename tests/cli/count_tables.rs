//! Ranges for `-n` and `-d` give what one run for each would.

use crate::{run, text};

#[test]
fn each_row_starts_with_whichever_is_a_range() {
    assert_eq!(text("-n 0-5 -d 1 --count"), "0\t1\n1\t0\n2\t1\n3\t1\n4\t4\n5\t11\n");
    assert_eq!(text("-n 6 -d 1..3 -c"), "1\t41\n2\t11\n3\t1\n");
    assert_eq!(text("-n 3-4 -d 0-1 -c"), "3\t0\t5\n3\t1\t1\n4\t0\t15\n4\t1\t4\n");
    assert_eq!(text("-n 3-4 -d 1 --by blocks"), "3\t1\t1\n4\t1\t1\n4\t2\t3\n");
}

#[test]
fn a_table_has_the_rows_of_single_runs() {
    let all =
        ["", "-d 2", "--sizes 2,5", "--sizes even -k 2-3", "--max-size 3 -k 4", "-d 20", "-k 1-"];
    for flags in all.into_iter().chain(["-k 3 --equal", "--noncrossing -d 1", "--groups A:0-2,B"]) {
        for mode in ["-c", "--by blocks"]
            .into_iter()
            .filter(|&mode| mode == "-c" || !flags.contains("groups"))
        {
            let rows = |n: usize| {
                let single =
                    String::from_utf8(run(&format!("-n {n} {flags} {mode}"), "").stdout).unwrap();
                String::from_iter(single.lines().map(|line| format!("{n}\t{line}\n")))
            };
            let table = text(&format!("-n 0-11 {flags} {mode}"));
            assert_eq!(table, String::from_iter((0..=11).map(rows)), "{flags} {mode}");
        }
    }
    let long = text("-n 290-300 -d 2 -c");
    for line in long.lines() {
        let (n, count) = line.split_once('\t').unwrap();
        assert_eq!(text(&format!("-n {n} -d 2 -c")).trim(), count);
    }
    assert_eq!(long.lines().count(), 11);
}

#[test]
fn a_range_is_only_for_counts_by_sizes() {
    run("-n 1-5", "").says(2, "--count or --by blocks");
    run("-n 1-5 --by shape", "").says(2, "--count or --by blocks");
    run("-n 1-5 -c --apart 1,2", "").says(2, "--apart cannot be used with a range");
    run("a b c -d 0-1 -c", "").says(2, "cannot be used with a range");
    run("-n 1-5 -c -k fewest", "").says(2, "-k fewest");
    run("-n 5-1 -c", "").says(2, "backwards");
    run("-n 0-1000000 -c", "").says(2, "limit");
    run("-n 0-9 -d 0-999999999 -c", "").says(2, "limit of 1000000 rows");
}
