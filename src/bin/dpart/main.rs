//! The `dpart` command: arguments become a [`Request`], which a mode serves through one
//! [`Output`](output::Output).

mod cli;
mod failure;
mod input;
mod modes;
mod output;

use std::io::{self, Write};
use std::process::ExitCode;
use std::sync::Arc;

use anyhow::{Context, Result};
use clap::FromArgMatches;

use cli::args::{self, Args};
use cli::request::{self, Request};
use cli::{help, manual};
use input::elements::Elements;
use output::Output;
use output::progress::Progress;

fn main() -> ExitCode {
    if std::env::args_os().len() <= 1 {
        // A failure to explain leaves nothing more to say.
        let _ = io::stderr().write_all(help::getting_started().as_bytes());
        return ExitCode::from(failure::BAD_ARGUMENTS);
    }
    let outcome = match args::command().try_get_matches().and_then(|m| Args::from_arg_matches(&m)) {
        Ok(args) => run(&args),
        Err(error) if error.use_stderr() => Err(failure::from_clap(&error)),
        Err(help) => help.print().context(output::WRITE_FAILED),
    };
    outcome.map_or_else(|error| failure::report(&error), |()| ExitCode::SUCCESS)
}

fn run(args: &Args) -> Result<()> {
    let progress = Arc::new(Progress::new(args.progress, args.quiet));
    let output = Output::open(Arc::clone(&progress))?;
    let outcome = match args.generate {
        Some(document) => output.write(&manual::generate(document)?, 0),
        None => request::check_flags(args).and_then(|()| {
            let elements = Elements::new(args, &progress)?;
            Request::new(args, &elements, &progress)
                .and_then(|request| modes::serve(&request, &output))
                .map_err(|error| elements.explain(error))
        }),
    };
    output.close(outcome.is_ok());
    outcome
}

#[cfg(test)]
mod tests;
