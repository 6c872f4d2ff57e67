//! Several sums, means, and numbers with signs or with very many digits.

use crate::{run, text};

const JOBS: &str = "Job,Mem,Cpu\na,512,16\nb,2048,8\nc,4096,8\nd,8192,28\ne,6144,16\n";

#[test]
fn each_column_has_its_own_sum() {
    let count = |flags: &str| run(&format!("--items - --column Job {flags} --count"), JOBS);
    assert_eq!(count("--sum Mem:0-8192 --sum Cpu:0-28").text(), "6\n");
    assert_eq!(count("--sum Mem:..8192 --weights Cpu --sum 0..28").text(), "6\n");
    count("--weights Cpu --sum 1- --sum 2-").says(2, "cannot be used twice");
    count("--weights Cpu --sum Mem:1-").says(2, "--weights does nothing without");
    count("--sum Disk:1-").says(2, "no column is headed 'Disk'");
    count("--sum Job:1-").says(1, "line 2 is no number");
}

#[test]
fn a_mean_is_exact_whatever_the_size_of_its_block() {
    assert_eq!(text("--weights 70,72,75,78,80,85,90 -k 2 --equal --mean 78-79 -c"), "5\n");
    assert_eq!(text("--weights 0.1,0.2,0.15 --mean 0.15"), "1 1 1\n1 1 2\n");
    assert_eq!(text("--weights 1,2,1,2 --mean 1.25..1.75 -c"), "3\n");
    for range in ["-3..-1.5", "-3--1.5", "..-1.5"] {
        assert_eq!(text(&format!("--weights -3,-1,-2 --mean {range}")), "1 1 1\n1 1 2\n1 2 2\n");
    }
    assert_eq!(text("--weights 1,3 --groups A:0-,B:0- --mean 2"), "1 1\n2 2\n");
    let both = run("--items - --column Job --mean Mem:3000- --mean Cpu:12..20 -k 2", JOBS);
    assert_eq!(
        both.text(),
        text("--weights 512,2048,4096,8192,6144 --mean 3000- -k 2")
            .lines()
            .filter(|line| {
                ["1", "2"].iter().all(|label| {
                    let cpus = Vec::from_iter(
                        line.split(' ')
                            .zip([16, 8, 8, 28, 16])
                            .filter(|(own, _)| own == label)
                            .map(|(_, cpus)| cpus),
                    );
                    (12 * cpus.len()..=20 * cpus.len()).contains(&cpus.iter().sum())
                })
            })
            .map(|line| format!("{line}\n"))
            .collect::<String>()
    );
    run("--weights 1,2 --mean 5- --find", "").says(2, "the mean of the whole set is outside");
    run("--weights 1,2 --mean 3..1", "").says(2, "did you mean 1..3?");
    run("--weights -1,2 --mean 0- --balance", "").says(2, "is negative");
    run("-n 2 --mean 1", "").says(2, "--mean RANGE does nothing without --weights");
}

#[test]
fn only_digits_past_the_fifteenth_are_rounded() {
    assert_eq!(text("--weights 0.07710201234567891,66.66666666666667 --sum 0-66.7"), "1 2\n");
    let thirds = format!("--weights 0.{0},0.{0},1e-400 --sum 0.3-0.4", "3".repeat(60));
    assert_eq!(text(&thirds), "1 2 1\n1 2 2\n");
    for numbers in [
        "1e17,1e17,0.01,0.02,0.04",
        "1e17,1e17,1e17,0.01,0.02",
        "1e6,0.123456789012345,0.123456789012346",
    ] {
        run(&format!("--weights {numbers} -k 2 --balance"), "").says(2, "round the numbers");
        run(&format!("--weights {numbers} --mean 0-1"), "").says(2, "round the numbers");
        let lines = |line: fn(usize, &str) -> String| {
            String::from_iter((2..).zip(numbers.split(',')).map(|(at, one)| line(at, one)))
        };
        run(
            "--scores -",
            "from,to,score\n".to_owned() + &lines(|at, one| format!("1,{at},{one}\n")),
        )
        .says(2, "round the numbers");
        run("--values -", lines(|at, one| format!("{{{}}} {one}\n", at - 1)))
            .says(2, "round the numbers");
    }
    run("--similar 0,10000000000000001,20000000000000001 -k 2 -c", "").says(2, "use a larger unit");
    run("--similar 0,1,2,1e13 -k 2 -c", "").doubts("spans more than");
    run("--weights 3e18,3e18 --balance", "").says(2, "use a larger unit");
}

#[test]
fn a_long_list_of_floats_is_not_refused_for_those_near_zero() {
    let floats =
        String::from_iter((1..=400).map(|at| format!("p{at},{}\n", f64::from(at).sin().powi(2))));
    assert_eq!(run("--items - --column 1 --sum 2:0-400 -k 1 -c", floats).text(), "1\n");
}
