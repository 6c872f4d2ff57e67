//! Arguments that are taken for names, but look like a flag, a range, a file or a list.
//!
//! They are refused, unless `-n` confirms that they are names.

use std::path::Path;

use super::spelling;
use crate::cli::syntax::args::Args;
use crate::cli::syntax::strays::Stray;
use crate::failure::{quoted, typed};
use crate::input::text::is_number;

/// Words that other programs take as commands, when they come first.
const COMMANDS: [&str; 6] = ["help", "version", "count", "sample", "rank", "unrank"];
const FILE_ENDINGS: [&str; 6] = [".csv", ".tsv", ".txt", ".xlsx", ".xls", ".ods"];

#[derive(Default)]
pub struct Slips {
    pub refusal: Option<String>,
    /// What was likely meant, should the names cause an error.
    meant: Option<String>,
}

impl Slips {
    pub fn find(args: &Args) -> Self {
        if args.names.is_empty() {
            return Self::default();
        }
        let (slip, count) = (slip(args), args.names.len());
        let unconfirmed = slip.as_ref().filter(|_| args.elements().is_none());
        let confirmation = if args.exclude.is_empty() {
            format!("-n {count}")
        } else {
            "-n with their number".into()
        };
        let refusal =
            unconfirmed.map(|slip| format!("{slip} (if these are all names, add {confirmation})"));
        Self { refusal: numbers_or_file(args).or(refusal), meant: misplaced(args).or(slip) }
    }

    /// What to add to an error that the names have caused.
    pub fn advice(&self, otherwise: &str) -> String {
        self.meant.as_ref().map_or_else(|| otherwise.into(), |advice| format!("; {advice}"))
    }
}

/// As in `dpart 12 2` or `dpart class.csv`.
fn numbers_or_file(args: &Args) -> Option<String> {
    if args.elements() == Some(args.names.len()) {
        return None;
    }
    // The values of a multiset are often numbers, such as prime factors.
    let are_numbers = args.names.iter().all(|name| is_number(name)) && !args.multiset;
    let guess = match (args.elements(), &args.names[..]) {
        (None, [name]) if !are_numbers && Path::new(name).is_file() => {
            let name = quoted(name);
            return Some(format!(
                "{name} would be the only name; to read names from that file, use --items"
            ));
        }
        _ if !are_numbers => return None,
        (None, [n]) => format!("-n {n}"),
        (None, [n, d]) => format!("-n {n} -d {d}"),
        (Some(n), [d]) => format!("-n {n} -d {d}"),
        _ => return None,
    };
    let taken = match &args.names[..] {
        [one, other] => format!("{one} and {other} would be names"),
        names => format!("{} would be a name", names[0]),
    };
    Some(match misplaced(args) {
        Some(advice) => format!("{taken}; {advice}"),
        None if args.elements().is_some() && args.size_bounds().0.is_some() => {
            format!("{taken}; leave it out, or put its flag before it")
        }
        None => format!("{taken}; did you mean {guess}?"),
    })
}

/// The first name that looks like something else.
fn slip(args: &Args) -> Option<String> {
    let names = &args.names;
    let lost_value = args.strays.iter().find(|stray| is_more_of_the_value(stray, names));
    let (name, advice) = match lost_value {
        Some(stray) => {
            let flag = stray.flag.replace('_', "-");
            (
                &stray.words[0],
                rejoined(stray)
                    .unwrap_or_else(|| format!("it is one word too many after --{flag}")),
            )
        }
        None if args.multiset && names.len() == 1 && names[0].chars().all(char::is_alphabetic) => {
            (&names[0], as_letters(&names[0])?)
        }
        None => [as_flag, as_range, as_file, as_list].iter().find_map(|test| {
            (0..names.len()).find_map(|place| Some((&names[place], test(names, place)?)))
        })?,
    };
    Some(format!("{} would be a name; {advice}", quoted(name)))
}

/// Where words belong that cannot be names, given the rest of the command.
fn misplaced(args: &Args) -> Option<String> {
    let has_set = args.elements().is_some() || args.shape.is_some() || args.items.is_some();
    if has_set && (args.rank || args.unrank) {
        let flag = if args.rank { "--rank" } else { "--unrank" };
        let line = typed(&args.names.join(" "));
        return Some(format!("{flag} reads standard input, as in: echo {line} | dpart {flag} …"));
    }
    args.strays.iter().filter(|stray| has_set || stray.flag != "blocks").find_map(rejoined)
}

/// As in `--apart Ann,Bob Cy,Di`, where Cy and Di are names already, or in `--shape 3 4 5 6`.
fn is_more_of_the_value(stray: &Stray, names: &[String]) -> bool {
    let word = &stray.words[0];
    let is_element = |part: &str| is_number(part) || names.iter().any(|name| name == part.trim());
    match stray.flag.as_str() {
        "together" | "apart" | "exclude" => word.contains(',') && word.split(',').all(is_element),
        "shape" | "sizes" | "weights" if is_number(&stray.value) && is_number(word) => true,
        // Among names that are words, a number belongs to the flag before it.
        _ => {
            stray.words.iter().all(|word| is_number(word))
                && names.iter().filter(|name| is_number(name)).count() == stray.words.len()
                && names.len() > stray.words.len()
        }
    }
}

/// How to give the flag the words that followed its value.
fn rejoined(Stray { flag, value, words }: &Stray) -> Option<String> {
    let joined = |between: &str| typed(&format!("{value}{between}{}", words.join(between)));
    let are_numbers = words.iter().all(|word| is_number(word));
    match flag.as_str() {
        "together" | "apart" | "exclude" if value.contains(',') && words[0].contains(',') => {
            Some(format!("for a second list, repeat the flag: --{flag} {}", typed(&words[0])))
        }
        "together" | "apart" | "exclude" | "column" | "groups" | "wishes" | "choices"
        | "similar" | "level" => Some(format!(
            "--{flag} takes one word, with commas in a list and quotes around spaces: --{flag} {} \
             or --{flag} {}",
            joined(","),
            joined(" ")
        )),
        "shape" | "sizes" | "weights" if are_numbers => {
            Some(format!("did you mean --{flag} {}?", joined(",")))
        }
        "balance" if words.len() == 1 => Some(format!(
            "--balance takes no value; did you mean --weights {} --balance?",
            typed(&words[0])
        )),
        "spread" | "within" | "avoid_column" => {
            let flag = flag.replace('_', "-");
            Some(format!("for a second column, repeat the flag: --{flag} {}", typed(&words[0])))
        }
        "blocks" if are_numbers && words.len() == 1 && is_number(value) => {
            Some(format!("did you mean -k {}?", joined("-")))
        }
        _ => None,
    }
}

fn as_letters(word: &str) -> Option<String> {
    let letters: Vec<String> = word.chars().take(4).map(String::from).collect();
    let more = if word.chars().count() > 4 { " …" } else { "" };
    (letters.len() > 1).then(|| {
        format!("for its letters, put spaces between them: dpart {}{more}", letters.join(" "))
    })
}

fn as_flag(names: &[String], place: usize) -> Option<String> {
    let name = &names[place];
    let next = names.get(place + 1).filter(|next| is_number(next));
    let meant = |flag: String| format!("did you mean {flag}?");
    // Word processors turn hyphens into dashes, and Windows programs take slashes.
    if let Some(word) = name.strip_prefix(['–', '—', '−', '‐', '/']) {
        return spelling::flag_for(word.trim_start_matches(['-', '–'])).map(meant);
    }
    if name.contains('=') {
        let as_typed = |name: &String| {
            let (key, value) = name.split_once('=').filter(|(_, value)| !value.is_empty())?;
            Some(format!("{} {}", spelling::flag_for(key)?, typed(value)))
        };
        as_typed(name)?;
        return Some(meant(names.iter().filter_map(as_typed).collect::<Vec<_>>().join(" ")));
    }
    let is_command = place == 0 && COMMANDS.contains(&name.as_str());
    let is_lowercase = !name.contains(char::is_uppercase);
    if !is_command && !(is_lowercase && (next.is_some() || names.len() == 1)) {
        return None;
    }
    let value = next.map(|value| format!(" {value}")).unwrap_or_default();
    spelling::flag_for(name).map(|flag| meant(flag + &value))
}

fn as_range(names: &[String], place: usize) -> Option<String> {
    let name = names[place].trim_matches(['{', '}', '[', ']']);
    // Several words such as 9-10 and 10-11 are likelier the names of things.
    let marks: &[&str] = if names.len() == 1 {
        &["...", "..", "…", "-", "–", ":"]
    } else {
        &["...", "..", "…"]
    };
    let (first, last) = marks.iter().find_map(|mark| name.split_once(mark))?;
    let is_end = |end: &str| is_number(end) || end.chars().count() <= 1;
    match (first, last) {
        ("", "") if names.len() == 1 => None,
        ("1", _) if is_number(last) => Some(format!("for the set 1 to {last}, use -n {last}")),
        _ if is_end(first) && is_end(last) => {
            Some("write out each name, or use -n N for 1 to N".into())
        }
        _ => None,
    }
}

fn as_file(names: &[String], place: usize) -> Option<String> {
    let has_ending =
        |name: &String| FILE_ENDINGS.iter().any(|ending| name.to_lowercase().ends_with(ending));
    let name = &names[place];
    let is_file = match names {
        [_] => has_ending(name) || name == "-" || name.starts_with("/dev/"),
        // Many files are what is being partitioned.
        _ => has_ending(name) && names.iter().filter(|name| name.contains('.')).nth(1).is_none(),
    };
    is_file.then(|| format!("to read names from it, use --items {}", typed(name)))
}

fn as_list(names: &[String], place: usize) -> Option<String> {
    let name = &names[place];
    let is_separator = |c: char| matches!(c, ',' | ';' | '\n');
    // A comma and a space is how people write `Lee, Ann`.
    let is_list = match names {
        [_] => name.contains(is_separator) || name.contains(' '),
        _ => name.replace(", ", " ").contains([',', ';']),
    };
    let has_separators = name.contains(is_separator);
    let words = names
        .iter()
        .flat_map(|name| name.split(|c| is_separator(c) || c == ' ' && !has_separators));
    let words = words.map(str::trim).filter(|word| !word.is_empty());
    is_list.then(|| {
        let more = if words.clone().count() > 4 { " …" } else { "" };
        format!(
            "put spaces between names: dpart {}{more}",
            words.take(4).map(typed).collect::<Vec<_>>().join(" ")
        )
    })
}
