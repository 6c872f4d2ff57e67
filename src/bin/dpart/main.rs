//! The `dpart` command: arguments become a [`Request`], which a mode serves through one
//! [`Output`](output::Output).

mod cli;
mod failure;
mod input;
mod modes;
mod output;
mod system;

use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::{Context, Result};

use cli::args::{self, Args};
use cli::request::Request;
use cli::{advice, conflicts, help, manual, set, spelling};
use output::Output;
use output::progress::Progress;

fn main() -> ExitCode {
    if std::env::args_os().len() <= 1 {
        // A failure to explain leaves nothing more to say.
        let _ = io::stderr().write_all(help::getting_started().as_bytes());
        return ExitCode::from(failure::BAD_ARGUMENTS);
    }
    let outcome = match args::parse() {
        Ok(args) => run(&args),
        Err(error) if error.use_stderr() => Err(spelling::explain(&error)),
        Err(help) => help.print().context(output::WRITE_FAILED),
    };
    outcome.map_or_else(|error| failure::report(&error), |()| ExitCode::SUCCESS)
}

fn run(args: &Args) -> Result<()> {
    let output = Output::open(Progress::new(args.progress, args.quiet))?;
    let outcome = match args.generate {
        Some(document) => output.write(&manual::generate(document)?, 0),
        None => serve(args, &output),
    };
    output.close(outcome.is_ok());
    outcome
}

fn serve(args: &Args, output: &Output) -> Result<()> {
    conflicts::check(args)?;
    let elements = set::elements(args, &output.progress)?;
    let explain = |error, restrictions| advice::explain(error, args, &elements, restrictions);
    let request =
        Request::new(args, &elements, &output.progress).map_err(|error| explain(error, None))?;
    modes::serve(&request, output).map_err(|error| explain(error, Some(&request.restrictions)))
}
