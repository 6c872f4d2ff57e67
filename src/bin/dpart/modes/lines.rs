//! Writes the lines of a listing or a sample, or says why there are none.

use anyhow::Result;
use dpart::{BigUint, Family};

use crate::output::Output;
use crate::output::threads::{LineSource, Writer};
use crate::request::{Document, Mode, Request};

/// Writes as many as `limit` lines.
pub fn write_lines(
    source: impl LineSource,
    limit: u64,
    request: &Request,
    family: &Family,
    output: &Output,
) -> Result<()> {
    let longest_line = request.style.longest_line(family);
    Writer { output, longest_line, end: limit, threads: request.threads }.write(source)
}

/// It is not looked for if nobody would see it.
pub fn clash(is_known_empty: bool, request: &Request, output: &Output) -> Option<String> {
    if output.progress.is_quiet() && request.summary.is_none() {
        return None;
    }
    output.progress.start("looking for the restrictions that clash");
    request.clash(is_known_empty)
}

pub fn explain_empty_output(request: &Request, family: &Family, output: &Output) {
    let Request { window, mode, .. } = request;
    let reason = if window.limit == Some(BigUint::ZERO) {
        "--limit is 0".into()
    } else if let Some(reason) = mode.draws().is_none().then(|| family.why_empty()).flatten() {
        let advice =
            request.advice.on_emptiness().map_or(String::new(), |advice| format!("; {advice}"));
        clash(true, request, output).unwrap_or_else(|| request.in_words(&reason)) + &advice
    } else if matches!(mode, Mode::Unrank) {
        "there are no ranks on standard input".into()
    } else if mode.draws() == Some(0) {
        "--sample is 0".into()
    } else if window.skip != BigUint::ZERO {
        "--skip goes past the last line".into()
    } else {
        "there are more shards than lines, and this one is empty".into()
    };
    // An empty file is no picture and no table, so whoever opens it should know why.
    let outcome = match request.document {
        Some(Document::Picture(_)) => "; nothing was written, so there is no picture",
        Some(Document::Table | Document::Teams) => "; nothing was written, so there is no table",
        None => "",
    };
    output.progress.note(&format!("nothing to list: {reason}{outcome}"));
}
