//! Every pair of flags works, or is refused with a reason. None is ignored in silence.

use crate::{Run, command, finish, text};

const TABLE: &str = "Name,Side,Club,Score,Past,Pal,Pick\na,x,p,1,1,,\nb,y,p,5,2,,\nc,x,,2,3,,\nd,y,,7,4,f,A\ne,x,,3,5,,\nf,y,q,4,3,,\ng,x,q,9,6,,\nh,y,,6,7,,\n";
const SET: &str = "--items table.csv --column Name";

/// Each changes the output, alone and with any other.
const EFFECTIVE: [&str; 42] = [
    "-d 1",
    "--min-size 2",
    "--max-size 4",
    "--sizes 1,2,4",
    "-k 3",
    "--shape 4,2,2",
    "--equal -k 3",
    "--groups A,B:0-,C",
    "--groups A,B:0-,C --in a:C",
    "--groups A,B:0-,C --not-in b:A",
    "--avoid-column Past",
    "--sum Past:0-15",
    "--mean Past:2..6",
    "--exclude h",
    "--together b,g",
    "--apart a,e",
    "--avoid log.txt",
    "--quota a,b,c:0-2",
    "--spread Side -k 3",
    "--within Club",
    "--connected 2x4",
    "--noncrossing",
    "--scores scores.txt",
    "--wishes Pal",
    "--groups A,B:0-,C --choices Pick",
    "--weights Score --sum 4-20",
    "--weights Score --balance -k 3",
    "-f blocks",
    "-f json",
    "-f bytes",
    "-f count",
    "--zero-based",
    "--count",
    "--by blocks",
    "--shard 1/2",
    "--skip 3",
    "--limit 2",
    "--sample 40 --seed 1",
    "--find --seed 1",
    "--rounds 2 --seed 1",
    "--rank",
    "--unrank",
];
/// These never change the output here. No name is repeated, and the table is ASCII.
const NEUTRAL: [&str; 9] = [
    "--force",
    "-j 2",
    "--effort 2",
    "-q",
    "-v",
    "--progress always",
    "--progress never",
    "--multiset",
    "--encoding utf-8",
];
/// These are only tried for a crash, or a refusal without a reason.
const OTHERS: [&str; 25] = [
    "--factors values.txt --count",
    "--size-factors values.txt --count",
    "--groups-file groups.csv",
    "-f csv",
    "-f svg",
    "-n 8",
    "--seed 1",
    "--equal",
    "--balance",
    "--sheet 1",
    "--generate man",
    "--repeats",
    "--repeats --rounds 2 --seed 1",
    "--level Score",
    "--similar Score",
    "-k fewest",
    "-k most",
    "--values values.txt",
    "--values values.txt --top 3",
    "--values values.txt --weighted",
    "--candidates",
    "--by pairs",
    "--check split.txt",
    "--summary summary.json",
    "-f table",
];

/// Whether `flag` may rightly change nothing once `other` is given.
fn is_implied(flag: &str, other: &str) -> bool {
    let is_one_of = |flags: &[&str], word: &str| flags.iter().any(|start| word.starts_with(start));
    let counts = |flag: &str| flag.ends_with("--count") || is_one_of(&["-f count", "--by"], flag);
    let restricts = EFFECTIVE[..27].contains(&flag);
    match flag {
        _ if counts(other) => is_one_of(&["-f", "--zero-based"], flag) || counts(flag),
        // That is how a block is written anyway, and the names stand in for the numbers.
        "-f blocks" | "--zero-based" if other == "--candidates" => true,
        "--find --seed 1" if other.contains("--rounds") => true,
        // One partition is best, and it may happen to keep the restriction.
        _ if is_one_of(
            &["--level", "--similar", "--values", "--candidates", "-k fewest", "-k most"],
            other,
        ) =>
        {
            restricts || is_one_of(&["--shard", "--limit", "--find"], flag)
        }
        // The names stand in for the numbers.
        "--zero-based" => is_one_of(&["-f blocks", "-f json"], other),
        // These show a few lines, which may happen to keep the restriction.
        _ if restricts
            && is_one_of(
                &["--limit", "--find", "--rounds", "--repeats", "--unrank", "--rank"],
                other,
            ) =>
        {
            true
        }
        "--max-size 4" if other == "--sizes 1,2,4" => true,
        "--weights Score --sum 4-20" | "--sum Past:0-15" | "--mean Past:2..6" => {
            other.contains("--balance")
        }
        "-d 1" | "--min-size 2" | "--max-size 4" | "--sizes 1,2,4" => {
            is_one_of(&["--shape", "--equal", "--spread", "--weights Score --balance"], other)
        }
        "-k 3" => other.starts_with("--shape") || other.ends_with("-k 3"),
        "--groups A,B:0-,C" => other.starts_with(flag),
        _ => false,
    }
}

/// A flag that both bring along is given once.
fn joined(flag: &str, other: &str) -> String {
    let shared = [
        "-k 3",
        "--groups A,B:0-,C",
        "--seed 1",
        "--weights Score",
        "--values values.txt",
        "--count",
    ]
    .into_iter()
    .filter(|part| other.contains(part));
    shared.fold(flag.to_owned(), |flag, part| flag.replace(part, "")) + " " + other
}

#[test]
fn the_lists_have_every_flag() {
    let used =
        [&EFFECTIVE[..], &NEUTRAL, &OTHERS, &[SET, "--help", "--version"]].concat().join(" ") + " ";
    let help = text("--help");
    let flags = help.lines().filter(|line| line.starts_with("  -") || line.starts_with("      --"));
    for line in flags {
        let mut names = line.split([' ', ',']).filter(|word| word.starts_with('-'));
        assert!(names.any(|name| used.contains(&format!("{name} "))), "{line}");
    }
}

#[test]
fn every_pair_of_flags_works_or_is_refused_with_a_reason() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("table.csv"), TABLE).unwrap();
    std::fs::write(folder.path().join("log.txt"), "{c,d} {a,g}").unwrap();
    std::fs::write(folder.path().join("scores.txt"), "d,f,2").unwrap();
    std::fs::write(folder.path().join("values.txt"), "1\n".repeat(256)).unwrap();
    std::fs::write(
        folder.path().join("split.txt"),
        "Name,Group\na,A\nb,B\nc,C\nd,A\ne,B\nf,C\ng,A\nh,B",
    )
    .unwrap();
    std::fs::write(folder.path().join("groups.csv"), "Group,Size\nA,\nB,0-\nC,").unwrap();
    let outcome = |flags: &str| -> Run {
        let mut command = command(&format!("{SET} {flags}"));
        command.current_dir(&folder);
        let input = if flags.contains("--rank") { "1 2 2 1 3 3 2 2\n" } else { "7\n" };
        finish(command, input.repeat(3))
    };
    let all = [&EFFECTIVE[..], &NEUTRAL, &OTHERS].concat();
    let mut faults = Vec::new();
    for other in &all {
        let without = outcome(other);
        for flag in all.iter().filter(|&flag| flag != other) {
            let with = outcome(&joined(flag, other));
            let message = with.stderr.lines().last().unwrap_or_default();
            let is_sound = match with.status {
                Some(0 | 3) if joined(flag, other).contains("--check") => true,
                Some(0) if without.status != Some(0) => true,
                Some(0) if NEUTRAL.contains(flag) => with.stdout == without.stdout,
                Some(0) => {
                    with.stdout != without.stdout
                        || OTHERS.contains(flag)
                        || is_implied(flag, other)
                }
                // The flag has changed what the input must look like.
                Some(1) => message.starts_with("dpart: line 1: "),
                Some(2) => {
                    with.stdout.is_empty() && REASONS.iter().any(|why| message.contains(why))
                }
                _ => false,
            };
            if !is_sound {
                faults.push(format!("{flag} | {other}: {:?} {message}", with.status));
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

const REASONS: [&str; 9] = [
    "or sizes, as in",
    "cannot be used",
    "does nothing without",
    "a fixed number of blocks",
    "limit of 1000 partitions",
    "this is impossible",
    "no table of --avoid has that header",
    "the shape sums to 8",
    "disagrees with the number of names",
];
