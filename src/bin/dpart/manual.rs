//! The sections that `--help` and the manual page share, and the generated documents.

use std::io;

use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use crate::args::{self, Document};

/// A title, and terms with their explanations.
type Section = (&'static str, &'static [(&'static str, &'static str)]);

const FORMATS: Section = (
    "Formats",
    &[
        ("rgs", "The block of each element, as in 1 2 1 2"),
        ("blocks", "As in {1,3} {2,4}; a name that could be misread is a JSON string"),
        ("json", "One array a line, as in [[1,3],[2,4]]"),
        ("bytes", "The labels of rgs, a byte each, with no separators"),
        ("count", "The number of lines: the same as --count"),
    ],
);

const EXAMPLES: Section = (
    "Examples",
    &[
        ("dpart -n 6 -d 2 -f blocks", "List the partitions of 1..6 into blocks of 3 or more"),
        ("dpart -n 1000 -d 2 --count", "Count such partitions of 1..1000, exactly"),
        ("dpart Ann Bob Cy Di -k 2 --apart Ann,Bob --sample 1 -f blocks", "Draw two fair teams"),
        ("dpart -n 12 -d 2 --by shape", "Count the partitions of each shape"),
        ("dpart -n 12 -k 3 --shard 0/8", "List the first eighth of the partitions into 3 blocks"),
        ("echo '{1,3} {2,4}' | dpart -n 4 --rank", "Find the place of a partition in the listing"),
    ],
);

const LIMITS: Section = (
    "Limits",
    &[
        ("Listing", "1,000,000 elements, of which rules may name 2,000"),
        ("Counting", "An estimated 1e11 steps and 1 GiB: always 25,000 elements, or 2,000 with -k"),
        ("Sampling", "The same budget: always 2,000 elements, or 1,500 with -k"),
        (
            "Ranks and jumps",
            "500 elements, or 200 with a shape; beyond, --skip steps for a few seconds",
        ),
        ("Rules", "To count, rank or sample: 2,000 elements, 2e9 steps and 128 MiB"),
        ("Input", "16 MiB and 1,000,000 lines for --items; 16 MiB a line for --rank and --unrank"),
    ],
);

const EXIT_STATUS: Section = (
    "Exit status",
    &[
        ("0", "The output is complete, even if it is empty"),
        ("1", "A write or a read failed, or a line of input is bad"),
        ("2", "The arguments are bad, or a limit is passed"),
        ("141", "The reader closed the pipe"),
        ("SIGINT, SIGTERM", "The output ends on a whole line; a message says how to go on"),
    ],
);

const ENVIRONMENT: Section = (
    "Environment",
    &[("DPART_KERNEL", "Set to portable to list without AVX-512; the bytes are the same")],
);

fn plain((title, entries): Section) -> String {
    let entries = entries.iter().map(|(term, text)| format!("  {term}\n          {text}\n"));
    format!("{title}:\n{}", entries.collect::<String>())
}

pub fn long_help() -> String {
    [FORMATS, EXAMPLES, EXIT_STATUS].map(plain).join("\n")
}

pub fn getting_started() -> String {
    let examples = plain(("dpart needs a set to partition. For example", &EXAMPLES.1[..3]));
    examples + "\nSee dpart -h for a summary, or dpart --help for everything.\n"
}

pub fn generate(document: Document) -> io::Result<Vec<u8>> {
    let shell = match document {
        Document::Man => return man_page(),
        Document::Bash => Shell::Bash,
        Document::Zsh => Shell::Zsh,
        Document::Fish => Shell::Fish,
        Document::Powershell => Shell::PowerShell,
    };
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::command(), "dpart", &mut script);
    // With two colons, zsh takes every word after the first name for a name, even a flag.
    Ok(String::from_utf8_lossy(&script).replace("'*::names", "'*:names").into_bytes())
}

fn man_page() -> io::Result<Vec<u8>> {
    let man = Man::new(args::command().mut_args(|arg| arg.hide_short_help(false)));
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    let mut synopsis = Roff::new();
    synopsis.control("SH", ["SYNOPSIS"]).text([bold("dpart"), roman(args::SYNOPSIS)]);
    synopsis.to_writer(&mut page)?;
    man.render_description_section(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut rest = Roff::new();
    for (title, entries) in [FORMATS, EXAMPLES, LIMITS, EXIT_STATUS, ENVIRONMENT] {
        rest.control("SH", [title.to_uppercase().as_str()]);
        for &(term, text) in entries {
            rest.control("TP", []).text([bold(term)]).text([roman(text)]);
        }
    }
    rest.control("SH", ["CREDIT"]).text([roman(
        "The search is Samer Nofal's, from \"A Smart Backtracking Algorithm for Computing Set \
         Partitions with Parts of Certain Sizes\".",
    )]);
    rest.to_writer(&mut page)?;
    Ok(page)
}
