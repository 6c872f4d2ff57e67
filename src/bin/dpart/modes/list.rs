//! The listing, or a part of it.

use anyhow::Result;
use dpart::{BigUint, Family, Listing};

use super::document::Gathered;
use super::lines::{explain_empty_output, write_lines};
use super::report;
use crate::output::forecast::Forecast;
use crate::output::threads::LineSource;
use crate::output::{Filled, Output};
use crate::request::{Request, at_most};

/// For a larger set, the total is not worth its time and memory just for a forecast.
const FORECAST_ELEMENTS: usize = 2_000;

pub fn list(request: &Request, family: &Family, output: &Output) -> Result<()> {
    let window = &request.window;
    output.progress.start("counting");
    let total = window.needs_total().then(|| family.count()).transpose()?;
    let (start, lines) = window.select(total.as_ref());
    let limit = at_most(lines.as_ref());
    output.progress.start("looking for the first partition");
    if request.document.is_some() {
        return as_document(request, family, &start, limit, output);
    }
    let resumed = window.clone();
    output.resumes_with(move |lines| resumed.after(lines));
    if limit > 0 {
        output.expect(forecast(request, family, total, start.clone(), limit));
        let mut listing = family.listing(&request.style)?;
        listing.seek(&start)?;
        write_lines(ListingReader { listing, position: 0 }, limit, request, family, output)?;
    }
    if output.lines() == 0 {
        explain_empty_output(request, family, output);
    }
    report::of_lines(request, output, || {
        let mut partitions = family.iter();
        Ok(partitions.seek(&start).map(|()| partitions.next())?)
    })
}

fn forecast(
    request: &Request,
    family: &Family,
    total: Option<BigUint>,
    start: BigUint,
    limit: u64,
) -> Forecast {
    let (window, restrictions) =
        (request.window.clone(), request.problem.restrictions.clone().quick());
    // What has been narrowed is not worked out again.
    let narrowed =
        (!request.goals.is_empty() || request.problem.extreme.is_some()).then(|| family.clone());
    let family = move || narrowed.clone().or_else(|| restrictions.clone().build().ok());
    let to_count = (request.elements.count <= FORECAST_ELEMENTS).then(|| family.clone());
    let count = move || {
        let total = total.or_else(|| to_count?()?.count().ok())?;
        window.select(Some(&total)).1
    };
    let exceeds = move |lines: u64| {
        family().is_some_and(|family| {
            let mut partitions = family.iter();
            partitions.seek(&(&start + lines)).is_ok() && partitions.next().is_some()
        })
    };
    Forecast::new(limit, count, exceeds)
}

/// A listing, and the number of its next line.
#[derive(Clone)]
struct ListingReader {
    listing: Listing,
    position: u64,
}

impl LineSource for ListingReader {
    const JUMPS: bool = false;

    fn read(&mut self, start: u64, count: usize, space: &mut [u8]) -> Result<Filled> {
        if start > self.position {
            self.position += self.listing.skip(start - self.position);
        }
        let (lines, bytes) = self.listing.read_into(count, space);
        self.position += lines as u64;
        Ok(Filled { lines, bytes })
    }
}

fn as_document(
    request: &Request,
    family: &Family,
    start: &BigUint,
    limit: u64,
    output: &Output,
) -> Result<()> {
    let mut document = Gathered::new(request);
    let mut partitions = family.iter();
    if limit > 0 {
        partitions.seek(start)?;
    }
    for (_, partition) in (0..limit).zip(partitions) {
        output.progress.start("listing");
        document.push(partition)?;
    }
    document.write(family, output)
}
