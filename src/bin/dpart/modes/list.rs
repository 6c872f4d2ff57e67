//! The listing, or a part of it.

use anyhow::Result;
use dpart::BigUint;

use super::explain_empty_output;
use super::table::Gathered;
use crate::cli::request::Request;
use crate::cli::window::at_most;
use crate::output::{Output, threads};

/// For a larger set, the total is not worth its time and memory just to draw a bar.
const PROGRESS_TOTAL_ELEMENTS: usize = 2_000;

pub fn list(request: &Request, output: &Output) -> Result<()> {
    let Request { family, window, .. } = request;
    let total = window.needs_total().then(|| family.count()).transpose()?;
    let (start, lines) = window.select(total.as_ref());
    let limit = at_most(lines.as_ref());
    if request.is_csv() {
        return as_table(request, &start, limit, output);
    }
    output.resumes_with(window.clone(), String::new());
    if limit > 0 {
        let is_small = family.elements() <= PROGRESS_TOTAL_ELEMENTS;
        let (restrictions, window) =
            (is_small.then(|| request.restrictions.clone()), window.clone());
        output.progress.expect(move || {
            let total = total.or_else(|| restrictions?.build().ok()?.count().ok());
            window.select(total.as_ref()).1
        });
        let mut listing = family.listing(&request.style)?;
        listing.seek(&start)?;
        threads::write(listing, limit, request.args.threads, output)?;
    }
    if output.lines() == 0 {
        explain_empty_output(request, output);
    }
    Ok(())
}

fn as_table(request: &Request, start: &BigUint, limit: u64, output: &Output) -> Result<()> {
    let mut table = Gathered::new(request);
    let mut partitions = request.family.iter();
    if limit > 0 {
        partitions.seek(start)?;
    }
    for (_, partition) in (0..limit).zip(partitions) {
        table.push(partition)?;
    }
    table.write(output)
}
