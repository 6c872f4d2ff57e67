//! The `dpart` command, run as users run it.

mod aims;
mod arguments;
#[cfg(target_os = "linux")]
mod budgets;
mod checks;
mod child;
mod connected;
mod contents;
mod count_tables;
mod csv;
mod documents;
mod doubts;
mod effort;
mod factors;
mod groups;
mod groups_file;
mod histories;
#[cfg(target_os = "linux")]
mod interrupts;
mod large;
mod listing;
mod multisets;
mod names;
#[path = "../oracle/mod.rs"]
mod oracle;
#[cfg(target_os = "linux")]
mod pages;
mod pair_files;
mod pair_formats;
mod pairs;
mod pictures;
mod pins;
#[cfg(target_os = "linux")]
mod pipes;
mod ranks;
mod repeats;
mod reports;
mod rounds;
mod slips;
mod squares;
#[cfg(unix)]
mod summaries;
mod tables;
mod teams;
#[cfg(target_os = "linux")]
mod terminal;
#[cfg(target_os = "linux")]
mod tmux;
mod totals;
mod values;
mod who;
mod workbooks;
mod writers;

use std::process::Command;

const DPART: &str = env!("CARGO_BIN_EXE_dpart");

/// A made-up class of 28.
const CLASS: &str = "--items tests/data/class.csv --column First,Last";

/// Arguments are split at spaces; `␣` stands for a space within one.
fn command(args: &str) -> Command {
    let mut command = Command::new(DPART);
    command.args(args.split_whitespace().map(|arg| arg.replace('␣', " ")));
    command
}

#[derive(Debug, PartialEq)]
struct Run {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
}

fn run(args: &str, input: impl AsRef<[u8]>) -> Run {
    finish(command(args), input)
}

/// Runs in a folder that holds one file, given by its name and its text.
fn run_among((name, text): (&str, &str), args: &str) -> Run {
    run_with(&[(name, text.as_bytes())], args)
}

fn run_with(files: &[(&str, &[u8])], args: &str) -> Run {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        std::fs::write(folder.path().join(name), bytes).unwrap();
    }
    let mut command = command(args);
    command.current_dir(&folder);
    finish(command, "")
}

/// Shows the names that a file gives.
fn items(flags: &str, file: impl AsRef<[u8]>) -> Run {
    run(&format!("--items - -k 1 -f json {flags}"), file)
}

fn finish(command: Command, input: impl AsRef<[u8]>) -> Run {
    let mut command = assert_cmd::Command::from_std(command);
    let output = command.write_stdin(input.as_ref()).output().unwrap();
    Run {
        status: output.status.code(),
        stdout: output.stdout,
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Run {
    /// The output of a run that succeeded and had nothing to say.
    #[track_caller]
    fn text(self) -> String {
        self.is_silent();
        String::from_utf8(self.stdout).unwrap()
    }

    /// The names in a line from [`items`], with bars between them.
    #[track_caller]
    fn names(&self) -> String {
        let blocks: Vec<Vec<String>> = serde_json::from_slice(&self.stdout).expect(&self.stderr);
        blocks.concat().join("|")
    }

    #[track_caller]
    fn is_silent(&self) -> &Self {
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        self
    }

    /// Checks that it succeeded, and that each of these texts is in one of its notes.
    #[track_caller]
    fn notes(&self, texts: &[&str]) -> &Self {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        for text in texts {
            assert!(self.stderr.contains(text), "wanted {text:?} in {:?}", self.stderr);
        }
        self
    }

    /// The run without its first note, which must say how a file of pairs was read.
    #[track_caller]
    fn after_reading(self) -> Self {
        let (note, rest) = self.stderr.split_once('\n').unwrap_or_default();
        assert!(note.contains(", of ") && note.contains(" pair"), "{:?}", self.stderr);
        Self { stderr: rest.into(), ..self }
    }

    /// Checks that it ended in doubts with no output, and that one of them holds `words`.
    #[track_caller]
    fn doubts(&self, words: &str) -> &Self {
        let is_doubt = self.stderr.contains(words) && self.stderr.contains("--force");
        assert!(is_doubt, "wanted a doubt with {words:?} in {:?}", self.stderr);
        assert_eq!((self.status, &self.stdout[..]), (Some(1), &b""[..]), "{}", self.stderr);
        self
    }

    /// As [`Run::says`], for the line after any notes on what was read.
    #[track_caller]
    fn says_last(self, status: i32, words: &str) {
        let stderr = self.stderr.lines().last().unwrap_or_default().to_owned();
        Self { stderr, ..self }.says(status, words);
    }

    /// Checks the status, and that standard error is one line that holds `words`.
    #[track_caller]
    fn says(&self, status: i32, words: &str) -> &Self {
        let is_one_line = self.stderr.starts_with("dpart: ") && self.stderr.lines().count() == 1;
        assert!(
            is_one_line && self.stderr.contains(words),
            "wanted {words:?} in {:?}",
            self.stderr
        );
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        self
    }
}

#[track_caller]
fn text(args: &str) -> String {
    run(args, "").text()
}

/// A family's flags.
fn flags(spec: &oracle::Spec) -> String {
    let list = |numbers: &[usize], base: usize| {
        numbers.iter().map(|number| (number + base).to_string()).collect::<Vec<_>>().join(",")
    };
    let ((lo, hi), (fewest, most)) = (spec.sizes, spec.blocks);
    let mut flags = format!("-n {}", spec.n);
    // The size flags are refused where every group has its own sizes.
    let takes_sizes = spec.groups.is_empty() || spec.groups.contains(&None);
    if takes_sizes {
        flags += &format!(" --min-size {lo} --max-size {hi}");
    }
    let group = |(name, own): (usize, &Option<(usize, usize)>)| match own {
        Some((lo, hi)) if spec.group_gaps.is_empty() => format!("{name}:{lo}-{hi}"),
        Some(own) => {
            let sizes = (0..=spec.n).filter(|&size| spec.allows_own(*own, size)).chain([99]);
            format!("{name}:{}", list(&Vec::from_iter(sizes), 0).replace(',', "/"))
        }
        None => name.to_string(),
    };
    flags += &match Vec::from_iter((1..).zip(&spec.groups).map(group)).join(",").as_str() {
        "" => format!(" -k {fewest}-{most}"),
        groups => format!(" --groups {groups}"),
    };
    if takes_sizes && !spec.gaps.is_empty() {
        let sizes: Vec<usize> =
            (1..=spec.n).filter(|size| !spec.gaps.contains(size)).chain([99]).collect();
        flags += &format!(" --sizes {}", list(&sizes, 0));
    }
    flags.extend(
        spec.shape
            .iter()
            .filter(|_| spec.n > 0)
            .map(|shape| format!(" --shape {}", list(shape, 0))),
    );
    flags.extend(spec.together.iter().map(|rule| format!(" --together {}", list(rule, 1))));
    flags.extend(spec.apart.iter().map(|rule| format!(" --apart {}", list(rule, 1))));
    flags
}
