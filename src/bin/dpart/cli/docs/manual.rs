//! The generated documents: the manual page and the completions.

use std::io;

use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use super::help;
use crate::cli::syntax::args::{self, Generated};

pub fn generate(document: Generated) -> io::Result<Vec<u8>> {
    let shell = match document {
        Generated::Man => return man_page(),
        Generated::Bash => Shell::Bash,
        Generated::Zsh => Shell::Zsh,
        Generated::Fish => Shell::Fish,
        Generated::Powershell => Shell::PowerShell,
    };
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut args::command(), "dpart", &mut script);
    // With two colons, zsh takes every word after the first name for a name, even a flag.
    Ok(String::from_utf8_lossy(&script).replace("'*::names", "'*:names").into_bytes())
}

fn man_page() -> io::Result<Vec<u8>> {
    // The page must not depend on the processor that made it.
    let command = args::command().version(env!("CARGO_PKG_VERSION"));
    let man = Man::new(command.mut_args(|arg| arg.hide_short_help(false)));
    let mut page = Vec::new();
    man.render_title(&mut page)?;
    man.render_name_section(&mut page)?;
    let mut synopsis = Roff::new();
    synopsis.control("SH", ["SYNOPSIS"]).text([bold("dpart"), roman(args::SYNOPSIS)]);
    synopsis.to_writer(&mut page)?;
    man.render_description_section(&mut page)?;
    sections(&[help::EXAMPLES]).to_writer(&mut page)?;
    man.render_options_section(&mut page)?;
    let mut rest = sections(&help::AFTER_THE_FLAGS);
    rest.control("SH", ["CREDIT"]).text([roman(
        "The search is Samer Nofal's, from \"A Smart Backtracking Algorithm for Computing Set \
         Partitions with Parts of Certain Sizes\" (2020).",
    )]);
    rest.to_writer(&mut page)?;
    Ok(page)
}

fn sections(sections: &[help::Section]) -> Roff {
    let mut roff = Roff::new();
    for (title, entries) in sections {
        roff.control("SH", [title.to_uppercase().as_str()]);
        for &(term, text) in *entries {
            roff.control("TP", []).text([bold(term)]).text([roman(text)]);
        }
    }
    roff
}
