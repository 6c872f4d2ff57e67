//! The command line: flags and their values, the help and the manual. The raw arguments go no
//! further than this folder.

mod aims;
mod args;
mod conflicts;
mod files;
mod graph;
mod groups;
mod help;
mod manual;
mod past;
mod pins;
mod ranges;
mod request;
mod restrictions;
mod set;
mod sizes;
mod slips;
mod spelling;
mod strays;
mod surprises;
mod totals;
mod values;

use std::sync::Arc;

use anyhow::{Context, Result};

pub use help::getting_started;

use crate::output::WRITE_FAILED;
use crate::output::progress::Progress;
use crate::request::Request;

/// A command line that is well formed, and not yet checked.
pub struct Command(args::Args);

pub enum Job {
    /// The manual page, or a shell's completions.
    Print(Vec<u8>),
    Serve(Box<Request>),
}

impl Command {
    /// `None` if it asked for help or the version, which has then been printed.
    pub fn parse() -> Result<Option<Self>> {
        match args::parse() {
            Ok(args) => Ok(Some(Self(args))),
            Err(error) if error.use_stderr() => Err(spelling::explain(&error)),
            Err(help) => help.print().context(WRITE_FAILED).map(|()| None),
        }
    }

    pub fn progress(&self) -> Arc<Progress> {
        Progress::new(self.0.progress, self.0.quiet)
    }

    pub fn into_job(self, progress: &Progress) -> Result<Job> {
        Ok(match self.0.generate {
            Some(document) => Job::Print(manual::generate(document)?),
            None => Job::Serve(Box::new(request::request(self.0, progress)?)),
        })
    }
}
