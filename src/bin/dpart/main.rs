//! The `dpart` command: arguments become a [`Request`](request::Request), which a mode serves
//! through one [`Output`].

// Each folder uses only those in the paragraphs above its own.
mod system;

mod failure;

mod input;

mod output;

mod request;

mod cli;
mod modes;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::Result;

use cli::{Command, Job};
use output::Output;

fn main() -> ExitCode {
    if std::env::args_os().len() <= 1 {
        // A failure to explain leaves nothing more to say.
        let _ = io::stderr().write_all(cli::getting_started().as_bytes());
        return ExitCode::from(failure::BAD_ARGUMENTS);
    }
    dpart::panics::hush_caught();
    run().map_or_else(|error| failure::report(&error), |()| ExitCode::SUCCESS)
}

fn run() -> Result<()> {
    let Some(command) = Command::parse()? else {
        return Ok(());
    };
    let output = Output::open(command.progress())?;
    let outcome = command.into_job(&output.progress).and_then(|job| match job {
        Job::Print(document) => output.write(&document, 0),
        Job::Serve(request) => modes::serve(&request, &output),
    });
    output.close(outcome.is_ok());
    outcome
}
