//! Errors from the argument parser, with a guess at the flag that was meant.

use std::sync::LazyLock;

use clap::error::{ContextKind, ErrorKind};

use crate::cli::syntax::args;
use crate::failure::{Refusal, quoted};
use crate::input::text::nearest;

/// What other tools, or plain English, call our flags.
const SYNONYMS: [(&str, &[&str]); 25] = [
    ("--sample", &["random", "rand", "shuffle", "draw", "samples"]),
    ("--help", &["?", "usage"]),
    ("-d", &["δ"]),
    ("-k", &["teams", "parts"]),
    ("--items", &["file", "input", "names"]),
    ("--exclude", &["without", "omit", "absent"]),
    ("--apart", &["separate"]),
    ("--equal", &["even", "fair"]),
    ("--limit", &["head", "first"]),
    ("-f csv", &["csv"]),
    ("-f json", &["json"]),
    ("--avoid", &["history", "previous"]),
    ("--rounds", &["weeks", "days"]),
    ("--multiset", &["duplicates", "multi"]),
    ("--sizes", &["size", "team-size", "group-size"]),
    ("--in", &["pin", "fix"]),
    ("--mean", &["average", "avg"]),
    ("--wishes", &["friends", "prefer"]),
    ("--choices", &["preferences", "ranks"]),
    ("--similar", &["cluster", "kmeans"]),
    ("--connected", &["graph", "grid", "contiguous", "adjacent"]),
    ("--noncrossing", &["non-crossing", "planar"]),
    ("-f svg", &["svg", "picture"]),
    ("--effort", &["budget", "timeout", "time-limit"]),
    ("-j", &["jobs"]),
];

/// Each flag's short and long name.
static FLAGS: LazyLock<Vec<(Option<char>, String)>> = LazyLock::new(|| {
    let names = |arg: &clap::Arg| Some((arg.get_short(), arg.get_long()?.to_owned()));
    args::command().get_arguments().filter_map(names).collect()
});

/// The flag that a word without dashes names, in any letter case, or is a synonym of.
pub fn flag_for(word: &str) -> Option<String> {
    let word = word.to_lowercase().replace('_', "-");
    for (short, long) in FLAGS.iter() {
        if *long == word {
            return Some(format!("--{long}"));
        }
        if let Some(short) = short.filter(|short| short.to_lowercase().eq(word.chars())) {
            return Some(format!("-{short}"));
        }
    }
    SYNONYMS
        .iter()
        .find(|(_, words)| words.contains(&word.as_str()))
        .map(|(flag, _)| flag.to_string())
}

/// One line, without clap's summary of the usage.
pub fn explain(error: &clap::Error) -> anyhow::Error {
    let message = match (one_dash_short(), error.get(ContextKind::InvalidArg)) {
        (Some((word, flag)), _) => format!("{} is not a flag; did you mean {flag}?", quoted(&word)),
        (_, Some(word)) if error.kind() == ErrorKind::UnknownArgument => unknown(&word.to_string()),
        _ => on_one_line(&error.to_string()),
    };
    Refusal(message).into()
}

/// A word such as `-count`, which the parser takes for `-c -o -u -n -t`, and its flag.
fn one_dash_short() -> Option<(String, String)> {
    let words = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    words.take_while(|word| word != "--").find_map(|word| {
        let name = word.strip_prefix('-')?.split('=').next().filter(|name| name.len() > 2)?;
        flag_for(name).map(|flag| (word, flag))
    })
}

fn unknown(word: &str) -> String {
    let name = word.trim_start_matches('-');
    let longs = FLAGS.iter().map(|(_, long)| long.as_str());
    let near = || nearest(name, longs).map(|long| format!("--{long}"));
    let advice = match flag_for(name).or_else(near) {
        Some(flag) => format!("did you mean {flag}?"),
        None if ["o", "out", "output"].contains(&name) => "to write a file, add > FILE".into(),
        None => "see dpart -h, or put -- before names that start with a hyphen".into(),
    };
    format!("{} is not a flag; {advice}", quoted(word))
}

fn on_one_line(text: &str) -> String {
    let mut sentences = Vec::new();
    for paragraph in text.trim_start_matches("error: ").split("\n\n") {
        if !paragraph.starts_with("Usage:") && !paragraph.starts_with("For more") {
            sentences.push(paragraph.lines().map(str::trim).collect::<Vec<_>>().join(" "));
        }
    }
    sentences.join("; ")
}
