//! The Matrix Market format of NIST, which scipy's `mmwrite` and R's `writeMM` write.

use anyhow::{Context, Result, bail};

use super::foreign::first_lines;
use super::reading::{PairEntry, PairMembers, Reading, places, sizes_in};
use crate::input::files::grid::Rows;

pub fn is_banner(line: &str) -> bool {
    const BANNER: &str = "%%matrixmarket";
    line.get(..BANNER.len()).is_some_and(|start| start.eq_ignore_ascii_case(BANNER))
}

pub fn is_announced(text: &str) -> bool {
    first_lines(text).any(|(_, line)| is_banner(line))
}

/// The first row is the banner.
pub fn read(rows: Rows) -> Result<Reading> {
    let banner = rows.get(0);
    let words = Vec::from_iter(banner.cells().skip(1).take(5).map(str::to_lowercase));
    let ["matrix", format, field, symmetry] = Vec::from_iter(words.iter().map(String::as_str))[..]
    else {
        bail!("line {}: {} is no banner of a Matrix Market matrix", banner.line, banner.shown());
    };
    if field == "complex" || !["general", "symmetric"].contains(&symmetry) {
        bail!(
            "this Matrix Market file is {field} and {symmetry}; \
             save real numbers, as general or symmetric"
        );
    }
    let (top, body) =
        (rows.skip(1).first().context("this Matrix Market file has no sizes")?, rows.skip(2));
    let (size, columns, count) = match (format, sizes_in(top).as_deref()) {
        ("coordinate", Some(&[size, columns, count])) => (size, columns, count),
        ("array", Some(&[size, columns])) if symmetry == "general" => {
            (size, columns, size.saturating_mul(size))
        }
        ("array", Some(&[size, columns])) => {
            (size, columns, size.saturating_mul(size.saturating_add(1)) / 2)
        }
        _ => bail!("line {}: expected the sizes of a Matrix Market matrix", top.line),
    };
    if size != columns {
        bail!("this Matrix Market matrix is {size} by {columns}, and a matrix of pairs is square");
    } else if count != body.len() {
        bail!("by line {} it has {count} entries, but {} follow", top.line, body.len());
    }
    // An array has a number to a line, column by column. If symmetric, each starts at the diagonal.
    let is_dense = format == "array";
    let column =
        |own| (if symmetry == "general" { 0 } else { own }..size).map(move |row| [row, own]);
    let (mut in_order, mut entries) = ((0..size).flat_map(column), Vec::new());
    let width = if is_dense { 1 } else { 3 - usize::from(field == "pattern") };
    for row in body.iter() {
        let ends = match in_order.next().filter(|_| is_dense) {
            _ if row.width() != width => bail!("line {}: expected {width} numbers", row.line),
            Some(ends) => ends,
            None => places([row.cell(0), row.cell(1)], size, row.line)?,
        };
        entries.push(PairEntry::new(ends, row, Some(if is_dense { 0 } else { 2 }))?);
    }
    Ok(Reading {
        is_dense,
        ..Reading::new("a Matrix Market file", PairMembers::Places(size), entries)
    })
}
