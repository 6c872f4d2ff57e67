//! The summary of `-h`, and the sections that `--help` and the manual page share.

/// The flags that most people type. `-h` has a row for each, and must fit 24 lines.
const COMMON: [&str; 13] = [
    "elements", "items", "delta", "max-size", "sizes", "blocks", "equal", "format", "count", "by",
    "sample", "find", "seed",
];
/// So many of the examples are shown by `-h`, and by a run without arguments.
const FIRST_EXAMPLES: usize = 3;

/// A title, and terms with their explanations.
pub type Section = (&'static str, &'static [(&'static str, &'static str)]);

const WHO: Section = (
    "Who",
    &[
        ("Ann,Bob", "Names, in any letter case if only one fits; a name may be a JSON string"),
        ("3,7-12", "Numbers and spans; if any name is a number, these are read as names"),
        ("Club=art", "The rows of the table that have this value in this column"),
        (
            "Club=*",
            "The flag once for each value of the column, in --together, --apart and --quota",
        ),
    ],
);

pub const EXAMPLES: Section = (
    "Examples",
    &[
        ("dpart -n 6 -d 2 -f blocks", "List the partitions of 1..6 into blocks of 3 or more"),
        ("dpart -n 1000 -d 2 --count", "Count such partitions of 1..1000, exactly"),
        ("dpart Ann Bob Cy Di -k 2 --equal --sample 1 -f blocks", "Draw two teams of equal size"),
        ("dpart -n 0-20 --count", "Print the Bell numbers"),
        ("dpart -n 12 -d 2 --by blocks", "Print a row of 3-associated Stirling numbers"),
        ("dpart -n 12 -k 3 --shard 0/8", "List the first eighth of the partitions into 3 blocks"),
        ("echo '{1,3} {2,4}' | dpart -n 4 --rank", "Find the place of a partition in the listing"),
        ("dpart --connected 6x6 --sizes 6 --count", "Count the tilings of a square by hexominoes"),
        (
            "dpart -n 15 --sizes 3 --rounds 7 -f blocks",
            "Find seven rounds of threes in which nobody meets twice",
        ),
        (
            "dpart --level 70,72,75,78,80,85,90 -k 2 --equal -q",
            "List the two teams whose means are closest",
        ),
    ],
);

const LIMITS: Section = (
    "Limits",
    &[
        (
            "Listing",
            "1,000,000 elements, of which rules may name 2,000; 2,000 with quotas, weights or a graph",
        ),
        (
            "--sizes, --groups, --multiset",
            "25,000 elements if the sizes have gaps; 2,000 groups; 2,000 elements in a multiset",
        ),
        ("Counting", "An estimated 1e11 steps and 1 GiB: always 25,000 elements, or 2,000 with -k"),
        ("Sampling", "1,000,000 elements under sizes and -k"),
        (
            "Ranks and jumps",
            "500 elements, or 200 with a shape; beyond, --skip steps for a few seconds",
        ),
        (
            "Rules, quotas, weights, graphs and aims",
            "To count, rank or sample: 2,000 elements, 4e10 steps (about a minute) and 1 GiB",
        ),
        (
            "--values, --top",
            "26 elements in a column, 10,000,000 blocks in a list, and 2 GiB; 1,000,000 partitions",
        ),
        ("--find", "1,000,000 elements; 2e10 steps (about half a minute), and more past 200,000"),
        ("--rounds", "2,000 elements, as for a graph or a matrix of scores; 1,000 rounds"),
        (
            "--effort X",
            "Multiplies each of those budgets of steps and memory, but no limit of size",
        ),
        (
            "-f csv, table, svg",
            "1,000 partitions; 50,000,000 elements times partitions, or 1,000,000 for svg",
        ),
        (
            "Input",
            "256 MiB and 1,000,000 lines for --items, 128 MiB for a file of pairs and 1 MiB for a line of it, 16 MiB for a line to rank",
        ),
    ],
);

const EXIT_STATUS: Section = (
    "Exit status",
    &[
        ("0", "The output is complete, even if it is empty"),
        ("1", "A write or a read failed, or input is bad or in doubt"),
        ("2", "The arguments are bad, a limit is passed, or a search fails"),
        ("3", "--check has found a restriction that is broken"),
        ("141", "The reader closed the pipe"),
        (
            "SIGINT, SIGTERM, SIGHUP",
            "The output ends on a whole line, and a message says how to go on; a search prints its best so far",
        ),
    ],
);

const ENVIRONMENT: Section = (
    "Environment",
    &[
        ("DPART_KERNEL", "Set to portable or avx2 to use those kernels; the bytes are the same"),
        (
            "DPART_OUTPUT",
            "Set to write to copy into a pipe, rather than hand it pages with vmsplice",
        ),
    ],
);

pub const AFTER_THE_FLAGS: [Section; 4] = [WHO, LIMITS, EXIT_STATUS, ENVIRONMENT];

fn plain((title, entries): Section) -> String {
    let entries = entries.iter().map(|(term, text)| format!("  {term}\n          {text}\n"));
    format!("{title}:\n{}", entries.collect::<String>())
}

pub fn summary(command: &clap::Command) -> String {
    let mut rows = String::new();
    for arg in command.get_arguments() {
        let Some(long) = arg.get_long().filter(|long| COMMON.contains(long)) else {
            continue;
        };
        let short = arg.get_short().map_or(String::new(), |short| format!("-{short},"));
        let value = if arg.get_action().takes_values() { arg.get_value_names() } else { None };
        let flag = format!("{long} {}", value.map_or("", |names| &names[0]));
        rows += &format!("  {short:3} --{flag:14} {}\n", arg.get_help().unwrap_or_default());
    }
    let examples = EXAMPLES.1[..FIRST_EXAMPLES].iter().map(|(line, _)| *line);
    let examples = Vec::from_iter(examples).join("\n          ");
    format!(
        "{rows}\nExamples: {examples}\n\n\
         --help has the rest: ranks and shards, tables, rules, aims and rounds."
    )
}

/// What `--help` has before the flags.
pub fn opening() -> String {
    format!("\n\n{}", plain(EXAMPLES).trim_end())
}

/// What `--help` has after the flags.
pub fn ending() -> String {
    [WHO, EXIT_STATUS, ENVIRONMENT].map(plain).join("\n")
}

pub fn getting_started() -> String {
    let examples =
        plain(("dpart needs a set to partition. For example", &EXAMPLES.1[..FIRST_EXAMPLES]));
    examples + "\nSee dpart -h for a summary, or dpart --help for everything.\n"
}
