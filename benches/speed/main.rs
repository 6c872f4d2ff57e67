//! dpart's benchmark. It checks each answer that it times, takes the things it compares in
//! turn so that they meet the same noise, and prints the tables of `docs/performance.md`.
//!
//! `cargo bench` runs the usual sections, and `cargo bench -- NAME...` the named ones.

mod ablation;
mod best;
mod chart;
mod command;
mod contents;
mod delta;
mod listing;
mod queries;
mod requests;
mod rounds;
mod tables;
mod values;

use std::process::ExitCode;
use std::time::Instant;

/// A name, whether it runs by default, and what it does.
const SECTIONS: [(&str, bool, fn()); 16] = [
    ("listing", true, listing::against_plain),
    ("restrictions", true, listing::restrictions),
    ("families", true, listing::other_families),
    ("output", true, listing::pipes_and_threads),
    ("delta", true, || drop(delta::against_generate_and_test())),
    ("visitor", true, delta::visitor),
    ("queries", true, queries::all),
    ("contents", true, contents::all),
    ("best", true, best::all),
    ("values", true, values::all),
    ("rounds", true, rounds::all),
    ("schedules", false, rounds::most),
    ("large", false, tables::large),
    ("ablation", false, ablation::all),
    ("sweep", false, listing::sweep),
    ("chart", false, || chart::write(&delta::against_generate_and_test())),
];

fn main() -> ExitCode {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match args.iter().map(String::as_str).collect::<Vec<_>>()[..] {
        ref args if args.contains(&"--bench") => {
            let wanted: Vec<_> = args.iter().filter(|arg| !arg.starts_with('-')).collect();
            let names = SECTIONS.map(|(name, ..)| name);
            if let Some(unknown) = wanted.iter().find(|name| !names.contains(name)) {
                eprintln!("no section {unknown}; there are: {}", names.join(", "));
                return ExitCode::FAILURE;
            }
            for (name, is_usual, run) in SECTIONS {
                if wanted.contains(&&name) || wanted.is_empty() && is_usual {
                    println!("\n## {name}\n");
                    run();
                }
            }
        }
        // `cargo test --all-targets` runs this too, without optimisation.
        _ => println!("run the benchmark with: cargo bench"),
    }
    ExitCode::SUCCESS
}

/// Runs the jobs in turn, `rounds` times over, and gives each one's least time in seconds.
fn race<const N: usize>(rounds: usize, jobs: [&dyn Fn(); N]) -> [f64; N] {
    race_all(rounds, &jobs).try_into().expect("there is a time for each")
}

fn race_all(rounds: usize, jobs: &[&dyn Fn()]) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; jobs.len()];
    for _ in 0..rounds {
        for (best, job) in best.iter_mut().zip(jobs) {
            let started = Instant::now();
            job();
            *best = best.min(started.elapsed().as_secs_f64());
        }
    }
    best
}

fn table(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}
