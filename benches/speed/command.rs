//! Runs the `dpart` binary.

use std::process::{Command, Stdio};

pub fn dpart(args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_dpart"));
    command.args(args.split_whitespace());
    command
}

pub fn discard(command: &mut Command) {
    assert!(command.stdout(Stdio::null()).status().unwrap().success(), "{command:?}");
}

pub fn output(command: &mut Command) -> Vec<u8> {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}");
    output.stdout
}

pub fn text(args: &str) -> String {
    String::from_utf8(output(&mut dpart(args))).unwrap()
}

/// How many lines these arguments list.
pub fn lines(args: &str) -> f64 {
    text(&format!("{args} --count")).trim().parse().unwrap()
}

/// Thirty pupils in teams of five, and the rules for them.
pub const TEAMS: &str = "-n 30 --min-size 5 --max-size 5";
pub const TEAM_RULES: &str = "--together 1,30 --together 2,29 --together 3,28 --apart 1,2 \
    --apart 4,27 --apart 5,26 --apart 6,25 --apart 7,24 --apart 8,23 --apart 9,22 --apart 10,21";

/// A made-up number below `values`, with no pattern that matters here.
pub fn scrambled(number: usize, values: usize) -> usize {
    let mixed = (number as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as usize % values
}
