//! What each method is worth: every request is run as it is, and then once without each method that
//! had some part in its result.
//!
//! `DPART_REQUESTS` may name a file of further requests, each a line with a name, a tab and the
//! arguments.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::process::Stdio;
use std::time::{Duration, Instant};

use crate::command::dpart;
use crate::{requests, table};

/// A run without a method counts as lost after so many times the usual time, and so much more.
const PATIENCE: u32 = 4;
const GRACE: Duration = Duration::from_secs(2);
/// Added to both times of a ratio, so that the noise in starting a process does not count.
const NOISE_SECONDS: f64 = 0.02;
/// Runs that are quicker than this are made three times, and the least time counts.
const QUICK_SECONDS: f64 = 0.5;

struct Run {
    seconds: f64,
    /// The count and the notes, which give any score and whether it is proved. `None` if it was
    /// refused or too slow.
    result: Option<(String, Vec<String>)>,
    is_refused: bool,
    /// The methods that answered, refuted, or handed on something that they had found.
    useful_methods: Vec<String>,
}

fn run_once(args: &str, without: &str, patience: Duration) -> Run {
    let folder = tempfile::tempdir().unwrap();
    let [out, err] = ["out", "err"].map(|name| folder.path().join(name));
    let is_count = args.contains("--count");
    let stdout = if is_count { File::create(&out).unwrap().into() } else { Stdio::null() };
    let mut command = dpart(&format!("{args} --verbose"));
    command.env("DPART_WITHOUT", without).stdout(stdout).stderr(File::create(&err).unwrap());
    let (started, mut child) = (Instant::now(), command.spawn().unwrap());
    while child.try_wait().unwrap().is_none() && started.elapsed() < patience {
        std::thread::sleep(Duration::from_millis(1));
    }
    let seconds = started.elapsed().as_secs_f64();
    child.kill().unwrap();
    let status = child.wait().unwrap();
    let (mut notes, mut useful_methods) = (Vec::new(), Vec::new());
    for line in fs::read_to_string(err).unwrap().lines() {
        match line.splitn(4, ": ").collect::<Vec<_>>()[..] {
            [_, _, method, result] if method.ends_with(" steps") => {
                let signs = ["answered", "proved that", "found a", "as far as", "without settling"];
                if signs.iter().any(|sign| result.contains(sign)) {
                    useful_methods.push(method.split(',').next().unwrap().to_owned());
                }
            }
            _ => notes.push(line.to_owned()),
        }
    }
    useful_methods.sort();
    useful_methods.dedup();
    let result = status.success().then(|| (fs::read_to_string(out).unwrap_or_default(), notes));
    Run { seconds, result, is_refused: status.code() == Some(2), useful_methods }
}

fn run(args: &str, without: &str, patience: Duration) -> Run {
    let mut first = run_once(args, without, patience);
    if first.seconds < QUICK_SECONDS {
        let again = (0..2).map(|_| run_once(args, without, patience).seconds);
        first.seconds = again.fold(first.seconds, f64::min);
    }
    first
}

#[derive(Default)]
struct Worth {
    requests: usize,
    lost: Vec<String>,
    /// The greatest ratio of times among the requests that were not lost, and its request.
    slowest: Option<(f64, String)>,
}

pub fn all() {
    let folder = tempfile::tempdir().unwrap();
    let mut requests = requests::all(folder.path());
    if let Some(path) = std::env::var_os("DPART_REQUESTS") {
        let text = fs::read_to_string(path).unwrap();
        let lines = text.lines().map(|line| line.split_once('\t').expect("a name and a tab"));
        requests.extend(lines.map(|(name, args)| (name.to_owned(), args.to_owned())));
    }
    let mut worths = BTreeMap::<String, Worth>::new();
    for (name, args) in requests {
        let usual = run(&args, "", Duration::from_secs(300));
        let (count, notes) = usual.result.unwrap_or_else(|| panic!("{name} is not served"));
        eprintln!("{name}: {:.2} s", usual.seconds);
        for method in usual.useful_methods {
            let without =
                run(&args, &method, Duration::from_secs_f64(usual.seconds) * PATIENCE + GRACE);
            let ratio = (without.seconds + NOISE_SECONDS) / (usual.seconds + NOISE_SECONDS);
            let loss = match &without.result {
                None if without.is_refused => Some("refused"),
                None => Some("too slow"),
                Some((other, other_notes)) => {
                    assert_eq!(*other, count, "{name} without {method}");
                    (*other_notes != notes).then_some("another score, or no proof")
                }
            };
            eprintln!("    without {method}: {ratio:.2}× {}", loss.unwrap_or_default());
            let worth = worths.entry(method).or_default();
            worth.requests += 1;
            if let Some(loss) = loss {
                worth.lost.push(format!("{name} ({loss})"));
            } else if worth.slowest.as_ref().is_none_or(|(slowest, _)| ratio > *slowest) {
                worth.slowest = Some((ratio, name.clone()));
            }
        }
    }
    table(&["Method", "Requests", "Lost without it", "For example", "Slowest of the others"]);
    for (method, Worth { requests, lost, slowest }) in worths {
        let example = lost.first().map_or("", String::as_str);
        let slowest = slowest.map_or(String::new(), |(ratio, name)| format!("{ratio:.1}×, {name}"));
        println!("| {method} | {requests} | {} | {example} | {slowest} |", lost.len());
    }
}
