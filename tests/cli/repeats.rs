//! `--repeats`, sharing the odd size, and schedules that take a symmetry to find.

use std::collections::BTreeMap;

use crate::{Run, run, run_with, text};

fn rounds(run: &Run) -> Vec<Vec<&str>> {
    str::from_utf8(&run.stdout).unwrap().lines().map(|line| line.split(' ').collect()).collect()
}

/// How many pairs meet how often.
fn meetings(run: &Run) -> Vec<(usize, usize)> {
    let (rounds, mut pairs) = (rounds(run), BTreeMap::new());
    for (a, b) in (0..rounds[0].len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
        *pairs.entry(rounds.iter().filter(|labels| labels[a] == labels[b]).count()).or_default() +=
            1;
    }
    pairs.into_iter().collect()
}

/// The fewest and the most turns that anyone has in a block of this size.
fn turns(run: &Run, size: usize) -> (usize, usize) {
    let rounds = rounds(run);
    let of = |element: usize| {
        let has_turn = |labels: &&Vec<&str>| {
            labels.iter().filter(|&label| *label == labels[element]).count() == size
        };
        rounds.iter().filter(has_turn).count()
    };
    let all = Vec::from_iter((0..rounds[0].len()).map(of));
    (*all.iter().min().unwrap(), *all.iter().max().unwrap())
}

#[test]
fn repeats_are_as_few_as_counting_allows() {
    let weeks = run("-n 12 --sizes 3 --rounds 7 --repeats --seed 1", "");
    weeks.says(0, "48 pairs meet once, and 18 twice: a cost of 18, which is proved least");
    assert_eq!(meetings(&weeks), [(1, 48), (2, 18)]);
    for (args, cost) in [
        ("-n 8 --sizes 4 --rounds 4", 24),
        ("-n 4 --sizes 2 --rounds 4", 2),
        ("-n 16 --sizes 4 --rounds 11", 168),
    ] {
        let found = run(&format!("{args} --repeats --seed 1"), "");
        found.says(0, &format!("a cost of {cost}, which is proved least"));
        assert_eq!(
            meetings(&found)
                .iter()
                .map(|(m, pairs)| m * m.saturating_sub(1) / 2 * pairs)
                .sum::<usize>(),
            cost
        );
    }
    run("-n 3 -k 1 --rounds 5 --repeats", "").says(0, "3 pairs meet 5 times: a cost of 30");
    run("-n 1 --rounds 2 --repeats", "").says(0, "0 pairs meet never: a cost of 0");
}

#[test]
fn rules_still_hold_in_every_round() {
    let family = "-n 12 --sizes 4 --apart 1,2,3 --together 4,5 --quota 7-12:1-3";
    let found = run(&format!("{family} --rounds 6 --repeats --seed 1 -q"), "");
    assert_eq!(run(&format!("{family} --rank"), &found.stdout).text().lines().count(), 6);
    run("-n 4 -k 2 --apart 1,2,3 --rounds 2 --repeats", "").says(2, "impossible");
}

#[test]
fn a_history_counts_each_meeting_once() {
    let next = |history: &str| {
        let args = "Al Bo Cy Di --sizes 2 --avoid h --find --repeats -f blocks";
        run_with(&[("h", history.as_bytes())], args)
    };
    let lines =
        "{Al,Bo} {Cy,Di}\n{Al,Bo} {Cy,Di}\n{Al,Cy} {Bo,Di}\n{Al,Di} {Bo,Cy}\n{Al,Di} {Bo,Cy}\n";
    let counts = "Al,Bo,2\nCy,Di,2\nAl,Cy,1\nBo,Di,1\nAl,Di,2\nBo,Cy,2\n";
    for found in [next(lines), next(counts).after_reading()] {
        assert_eq!(
            found.says(0, "6 pairs meet twice: a cost of 6, which is proved least").stdout,
            b"{Al,Cy} {Bo,Di}\n"
        );
    }
    // The second table was made from the first, and still has its column.
    let tables =
        "Name,Group\nAl,1\nBo,1\nCy,2\nDi,2\nName,Group,Group 2\nAl,1,1\nBo,1,2\nCy,2,1\nDi,2,2\n";
    next(tables).says(0, "6 pairs meet once: a cost of 0");
}

#[test]
fn a_refusal_for_want_of_new_partners_names_the_flag() {
    run("-n 12 --sizes 3 --rounds 7", "").says(2, "; --repeats lets pairs meet again");
    run("-n 4 --sizes 2 --avoid - --find", "1 1 2 2\n1 2 1 2\n1 2 2 1\n").says(2, "--repeats");
    assert!(!run("-n 5 --sizes 2 --rounds 2", "").stderr.contains("--repeats"));
    run("-n 4 --repeats", "").says(2, "does nothing without --rounds R or --find");
    run("--level 1,2 --rounds 2 --repeats", "").says(2, "an aim is for one partition");
    run("a a --multiset --find --repeats", "").says(2, "copies are alike");
}

#[test]
fn turns_in_the_rarer_size_are_shared() {
    for (args, size, fair) in [
        ("-n 25 --sizes 2,3 -k 12 --rounds 8", 3, (0, 1)),
        ("-n 25 --sizes 2,3 -k 12 --rounds 20", 3, (2, 3)),
        ("-n 23 -k 6 --equal --rounds 4", 3, (0, 1)),
        ("-n 7 --groups A:3,B:2,C:2 --rounds 7 --repeats -q", 3, (3, 3)),
    ] {
        for seed in 0..3 {
            assert_eq!(
                turns(run(&format!("{args} --seed {seed}"), "").is_silent(), size),
                fair,
                "{args}"
            );
        }
    }
    let after = run(
        "-n 9 -k 4 --equal --avoid - --find --repeats -f blocks -q",
        "{1,2,3} {4,5} {6,7} {8,9}\n{4,6,8} {1,5} {2,7} {3,9}\n",
    );
    assert!(after.text().contains("{5,7,9}"));
}

#[test]
fn rounds_may_differ_in_their_number_of_blocks() {
    let found = text("-n 6 --weights 36,42,40,21,3,2 --sum 42.3-80.1 --rounds 2");
    let mut lines = Vec::from_iter(found.lines());
    lines.sort_unstable();
    assert_eq!(lines, ["1 2 1 2 2 1", "1 2 3 1 3 2"]);
}

#[test]
fn a_symmetry_finds_the_most_rounds_that_there_can_be() {
    for (family, count) in [
        ("-n 28 --sizes 4", 9),
        ("-n 27 -k 7 --equal", 9),
        ("-n 26 -k 7 --equal", 8),
        ("-n 25 --groups 5 --equal", 6),
        ("-n 27 -d 2", 13),
    ] {
        let found = run(&format!("{family} --rounds {count} --seed 1"), "");
        assert_eq!(meetings(found.is_silent()).last().unwrap().0, 1);
        assert_eq!(run(&format!("{family} --rank"), &found.stdout).text().lines().count(), count);
    }
}
