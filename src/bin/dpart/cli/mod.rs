//! The command line: flags and their values, the help and the manual. The raw arguments go no
//! further than this folder.

mod docs;
mod hints;
mod request;
mod resolve;
mod syntax;

use std::sync::Arc;

use anyhow::{Context, Result};

pub use docs::help::getting_started;

use crate::output::WRITE_FAILED;
use crate::output::progress::Progress;
use crate::request::Request;

/// A command line that is well formed, and not yet checked.
pub struct Command(syntax::args::Args);

pub enum Job {
    /// The manual page, or a shell's completions.
    Print(Vec<u8>),
    Serve(Box<Request>),
}

impl Command {
    /// `None` if it asked for help or the version, which has then been printed.
    pub fn parse() -> Result<Option<Self>> {
        match syntax::args::parse() {
            Ok(args) => Ok(Some(Self(args))),
            Err(error) if error.use_stderr() => Err(hints::spelling::explain(&error)),
            Err(help) => help.print().context(WRITE_FAILED).map(|()| None),
        }
    }

    pub fn progress(&self) -> Arc<Progress> {
        Progress::new(self.0.progress, self.0.quiet, self.0.verbose)
    }

    pub fn into_job(self, progress: &Progress) -> Result<Job> {
        Ok(match self.0.generate {
            Some(document) => Job::Print(docs::manual::generate(document)?),
            None => Job::Serve(Box::new(request::request(self.0, progress)?)),
        })
    }
}
