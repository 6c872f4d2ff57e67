//! `--factors` and `--size-factors`.

use crate::{Run, command, finish, run};

const MOMENTS: &str = "{1} 1\n{2} 2\n{3} 3\n{1,2} 4\n{1,3} 5\n{2,3} 7\n{1,2,3} 20\n";

fn quietly(flags: &str, file: &str) -> String {
    run(&format!("{flags} -q"), file).text()
}

fn lines(numbers: impl IntoIterator<Item = impl ToString>) -> String {
    numbers.into_iter().map(|number| number.to_string() + "\n").collect()
}

#[test]
fn a_list_and_a_column_give_the_same_totals() {
    let table = "Block,Factor\n\"1,2,3\",20\n1,1\n2,2\n3,3\n\"1,2\",8/2\n\"1,3\",5.0\n\"2,3\",7\n";
    for file in [
        MOMENTS,
        "1\n2\n4\n3\n5\n7\n20\n",
        "moment\r\n1\r\n1\r\n2\r\n400%\r\n3\r\n10/2\r\n0.7e1\r\n20",
        table,
    ] {
        assert_eq!(quietly("-n 3 --factors - --by blocks", file), "1\t20\n2\t29\n3\t6\n", "{file}");
    }
    assert_eq!(quietly("--factors - -c", MOMENTS), "55\n");
    assert_eq!(quietly("--factors - -c --apart 1,2 -k 2", MOMENTS), "17\n");
    assert_eq!(
        quietly("--factors - -c --exclude c", "{a} 1/3\n{b} -0,5\n{c} 9\n{a,b} 1\n"),
        "5/6\n"
    );
}

#[test]
fn a_total_is_a_decimal_where_that_ends() {
    for (file, total) in
        [("1/4\n-1\n", "-0.9375"), ("-2/3\n0\n", "4/9"), ("1\n-1\n", "0"), ("1e30\n1e-30\n", "")]
    {
        let huge = format!("1{}.{}1", "0".repeat(60), "0".repeat(29));
        assert_eq!(
            quietly("-n 2 --size-factors - -c", file).trim(),
            if total.is_empty() { &huge } else { total }
        );
    }
    assert_eq!(quietly("-n 2 --size-factors - --by blocks", "0\n5\n"), "1\t5\n");
}

#[test]
fn the_cumulants_of_the_bell_numbers_are_1_under_each_kernel() {
    let bell = [1, 1, 2, 5, 15, 52, 203, 877, 4140, 21147, 115975, 678570, 4213597, 27644437];
    let file = lines((1..1u32 << 13).map(|bits| bell[bits.count_ones() as usize]));
    for kernel in ["portable", "avx2", "avx512"] {
        let mut command = command("--factors - --by blocks -q");
        command.env("DPART_KERNEL", kernel);
        let (mut cumulant, mut sign) = (0i128, 1);
        for (blocks, row) in (1..).zip(finish(command, &file).text().lines()) {
            cumulant += sign * row.split_once('\t').unwrap().1.parse::<i128>().unwrap();
            sign *= -blocks;
        }
        assert_eq!(cumulant, 1);
    }
}

#[test]
fn sizes_are_read_however_the_column_was_saved() {
    let files = [
        "1\n1\n2\n6\n",
        "\u{feff}factor\r\n1\r\n1\r\n# cycles\r\n2\r\n6\r\n24\r\n\r\n",
        "1, 1, 2, 6\n",
        "# a b-file\n1 1\n2 1\n3 2\n4 6\n",
        ",0\n0,1\n1,1\n2,2\n3,6\n",
        "size,factor\n1,1\n2,3/3\n3,2\n4,6\n",
    ];
    for file in files {
        assert_eq!(
            quietly("-n 4 --size-factors - --by blocks", file),
            "1\t6\n2\t11\n3\t6\n4\t1\n",
            "{file}"
        );
    }
    assert_eq!(quietly("-n 0-3 --size-factors - -c", files[0]), "0\t1\n1\t1\n2\t2\n3\t6\n");
    assert_eq!(
        quietly("-n 2-3 -k 2- --size-factors - --by blocks", files[0]),
        "2\t2\t1\n3\t2\t3\n3\t3\t1\n"
    );
    assert_eq!(quietly("-n 2-4 -k 2 --size-factors - -c", files[0]), "2\t1\n3\t3\n4\t11\n");
}

#[test]
fn an_ewens_draw_has_as_many_blocks_as_a_permutation_has_cycles() {
    let factorials = (1..=200u32).scan(dpart::BigUint::from(1u32), |factorial, size| {
        Some(std::mem::replace(factorial, &*factorial * size))
    });
    let drawn =
        quietly("-n 200 --size-factors - --sample 4000 --seed 1 -f blocks", &lines(factorials));
    let mean = drawn.matches('{').count() as f64 / 4000.0;
    // The harmonic number, within five standard errors.
    assert!((mean - 5.878).abs() < 0.165, "{mean}");
}

#[test]
fn bad_input_names_its_line() {
    let refused = |flag: &str, file: &str| -> Run { run(&format!("-n 2 {flag} - -c"), file) };
    for flag in ["--factors", "--size-factors"] {
        refused(flag, "1\n2\n3x\n").says(1, "line 3: '3x' is no number");
        refused(flag, "1\n2/0\n3\n").says(1, "line 2: '2/0' divides by zero");
        refused(flag, "1\n-inf\n3\n")
            .says(1, "line 2: '-inf' is no number; to rule a block out, write 0");
    }
    refused("--factors", "1\n2\n3\n4\n5\n6\n").says(1, "ends on line 6");
    refused("--factors", "{1} 2\n{2} 1/0\n").says(1, "line 2: '1/0' divides by zero");
    refused("--factors", "{1} 2\n{1} 3\n").says(1, "line 2: this block is on line 1 too");
    refused("--factors", "{1}\n{2}\n").says(1, "line 1: the factor is missing");
    refused("--size-factors", "1\n\n3\n").says(1, "line 2: the factor is missing");
    refused("--size-factors", "0 1\n1 1\n2 2\n").says(1, "numbered from 0");
    refused("--size-factors", MOMENTS).says(1, "one factor to a line");
    refused("--values", "1\n1/2\n3\n").says(1, "line 2: '1/2' is no decimal");
}

#[test]
fn other_modes_and_what_is_too_large_are_refused() {
    for (flags, words) in [
        ("--factors -", "needs --count or --by blocks"),
        ("--factors - --by shape", "cannot be used with --by shape"),
        ("--factors - --sample 1", "cannot be used with --sample"),
        ("--size-factors - -c --limit 2", "cannot be used with --limit"),
        ("--size-factors - --find", "cannot be used with --find"),
        ("--size-factors - -c --apart 1,2", "only with sizes"),
        ("--factors - -c --level 1,2", "make none the best"),
        ("--factors - -c --groups 2", "no names"),
    ] {
        run(&format!("-n 2 {flags}"), "1\n2\n3\n").says(2, words);
    }
    run("-n 27 --factors - -c", "{1} 1\n").says(2, "limit of 26 elements");
    let long =
        lines((1..=26).map(|size| format!("{:?} 1.{}", Vec::from_iter(1..=size), "3".repeat(99))));
    run("--factors - -c -q", long).says(2, "primes, would take about");
}
