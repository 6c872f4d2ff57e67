//! The `dpart` command, run as users run it.

mod arguments;
mod documents;
mod listing;
mod names;
#[path = "../oracle/mod.rs"]
mod oracle;
#[cfg(target_os = "linux")]
mod pipes;
mod ranks;
#[cfg(target_os = "linux")]
mod terminal;

use std::process::Command;

const DPART: &str = env!("CARGO_BIN_EXE_dpart");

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
    let mut command = assert_cmd::Command::from_std(command(args));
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
        assert_eq!((self.status, self.stderr.as_str()), (Some(0), ""));
        String::from_utf8(self.stdout).unwrap()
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
    let mut flags = format!("-n {} --min-size {lo} --max-size {hi} -k {fewest}-{most}", spec.n);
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
