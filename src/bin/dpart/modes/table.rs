//! `--count` and `--by blocks` over a range of `-n`, of `-d`, or of both.

use std::io::Write;

use anyhow::Result;
use dpart::{Error, Fraction};

use super::total::exactly;
use crate::output::Output;
use crate::request::{CountRanges, Request};

/// For one set and one δ: each count, with its number of blocks under `--by blocks`.
type Counts = Vec<(Option<usize>, Fraction)>;

pub fn table(ranges: CountRanges, request: &Request, output: &Output) -> Result<()> {
    output.progress.start("counting");
    let restrictions = super::prepare::problem(request, output).restrictions;
    let first = ranges.first_set.unwrap_or(request.elements.count);
    let factors = request.problem.factors.as_ref();
    let of_delta = |delta: &Option<usize>| -> Result<Vec<Counts>, Error> {
        let least = ranges.least_size.max(delta.map_or(0, |delta| delta.saturating_add(1)));
        let restrictions = restrictions.clone().min_size(least);
        if !ranges.is_by_blocks {
            return Ok(restrictions
                .table(first, factors)?
                .into_iter()
                .map(|total| vec![(None, total)])
                .collect());
        }
        let keyed =
            |row: Vec<_>| row.into_iter().map(|(blocks, count)| (Some(blocks), count)).collect();
        Ok(restrictions.table_by_blocks(first, factors)?.into_iter().map(keyed).collect())
    };
    let deltas: Vec<_> =
        ranges.deltas.map_or(vec![None], |[least, most]| (least..=most).map(Some).collect());
    let tables = deltas.iter().map(of_delta).collect::<Result<Vec<_>, _>>()?;
    output.line_by_line(|lines| {
        for (row, set) in (first..=request.elements.count).enumerate() {
            for (delta, table) in deltas.iter().zip(&tables) {
                for (blocks, count) in &table[row] {
                    let keys =
                        [ranges.first_set.map(|_| set), *delta, *blocks].into_iter().flatten();
                    let keys = String::from_iter(keys.map(|key| format!("{key}\t")));
                    lines.push(|line| Ok(writeln!(line, "{keys}{}", exactly(count))?))?;
                }
            }
        }
        Ok(())
    })
}
