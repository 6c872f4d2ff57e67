//! The graphs of the DIMACS challenges: `p edge 5 4`, and then lines such as `e 1 2`.

use anyhow::{Result, bail};

use super::reading::{PairEntry, PairMembers, Reading, places};
use crate::input::files::grid::Rows;
use crate::input::text::{filled_lines, is_number, number};

pub fn is_comment(line: &str) -> bool {
    line.split_whitespace().next() == Some("c") || line.starts_with(['#', '%'])
}

/// The kind of problem, and the numbers of vertices and edges.
pub fn problem<'a>(words: impl Iterator<Item = &'a str>) -> Option<(&'a str, usize, usize)> {
    match Vec::from_iter(words.take(5))[..] {
        ["p", kind, size, edges] if !is_number(kind) => Some((kind, number(size)?, number(edges)?)),
        _ => None,
    }
}

/// A short title may come first.
pub fn is_announced(text: &str) -> bool {
    let mut first = filled_lines(text).filter(|(_, line)| !is_comment(line)).take(4);
    first.any(|(_, line)| problem(line.split_whitespace()).is_some())
}

/// The first row has the problem.
pub fn read(rows: Rows, (kind, size, edges): (&str, usize, usize)) -> Result<Reading> {
    if ["cnf", "wcnf", "sat"].contains(&kind) {
        bail!("this is a DIMACS formula, and no graph");
    }
    let mut entries = Vec::new();
    // The other lines have the weights and places of vertices, and how the graph was made.
    for row in rows.skip(1).iter().filter(|row| !["n", "v", "d", "x"].contains(&row.cell(0))) {
        // The PACE challenges leave the letter out.
        let first = usize::from(["e", "a"].contains(&row.cell(0)));
        if !(2..=3).contains(&(row.width() - first)) {
            bail!("line {}: {} is no edge such as 'e 1 2'", row.line, row.shown());
        }
        let ends = places([row.cell(first), row.cell(first + 1)], size, row.line)?;
        entries.push(PairEntry::new(ends, row, Some(first + 2))?);
    }
    let (count, line) = (entries.len(), rows.get(0).line);
    let forward = entries.iter().filter(|entry| entry.ends[0] < entry.ends[1]).count();
    let mut reading = Reading::new("a DIMACS graph", PairMembers::Places(size), entries);
    let mismatch = format!("by line {line} it has {edges} edges, but {count} follow");
    // Some well-known files count each edge in both directions, or list it so.
    if count > 0 && edges == 2 * count {
        reading.doubts.push(format!("{mismatch}; if it was not cut off, put {count} on that line"));
    } else if count != edges && (forward != edges || count != 2 * forward) {
        bail!("{mismatch}");
    }
    Ok(reading)
}
