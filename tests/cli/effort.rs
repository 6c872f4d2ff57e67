//! `--effort`, and refusals at a budget.

use crate::{CLASS, run, text};

const ADVICE: &str = "--effort X multiplies the budget by X";

#[test]
fn a_refusal_names_its_budget_and_the_flag_that_raises_it() {
    let sums = format!("{CLASS} --sizes 4 --weights Score --sum 267-287");
    let level = format!("{CLASS} --sizes 7 --level Score");
    for (args, budget) in [
        ("-n 25000 -d 2 --count", "past the limit of 1e9 steps"),
        ("-n 2000 -d 1 --skip 18000000000000000000", "more than 1e7 steps"),
        (&format!("{sums} --count"), "4e8 steps and 10 MiB"),
        (&format!("{level} --count"), "4e8 steps and 10 MiB"),
        ("--connected 9x9 -k 9 --count", "4e8 steps and 10 MiB"),
        ("-n 32 --sizes 4 --rounds 10 --seed 1", "its budget of 2e8 steps"),
    ] {
        let refused = run(&format!("{args} --effort 0.01"), "");
        assert!(refused.says(2, budget).says(2, ADVICE).stdout.is_empty(), "{args}");
    }
}

#[test]
fn more_effort_serves_what_less_refuses_and_changes_no_count() {
    let args = "--connected 7x7 -k 7 --count";
    run(&format!("{args} --effort 0.01"), "").says(2, ADVICE);
    for effort in ["1", "2.5", "1000"] {
        assert_eq!(text(&format!("{args} --effort {effort}")), "7146137621219723\n");
    }
}

#[test]
fn a_limit_of_size_is_not_raised() {
    let refused = run("-n 501 --unrank --effort 1000", "");
    assert!(!refused.says(2, "a limit of 500 elements").stderr.contains("--effort"));
}

#[test]
fn an_effort_out_of_range_is_refused() {
    for effort in ["0", "0.009", "1001", "-1", "NaN", "inf", "much"] {
        let refused = run(&format!("-n 3 --effort {effort}"), "");
        assert_eq!(refused.status, Some(2));
        assert!(refused.stderr.contains("a factor from 0.01 to 1000"), "{}", refused.stderr);
    }
    for effort in [0.0, 1001.0, f64::NAN] {
        let refused = dpart::Family::builder(3).effort(effort).build();
        assert!(matches!(refused, Err(dpart::Error::Invalid(_))));
    }
}
