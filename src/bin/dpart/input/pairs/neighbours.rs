//! The formats that list the neighbours of each element: METIS, and the GAL of GeoDa, spdep and PySAL.

use anyhow::{Context, Result, bail};

use super::reading::{PairEntry, PairMembers, PairRequest, Reading, places, sizes_in};
use crate::failure::quoted;
use crate::input::files::grid::Rows;
use crate::input::people::mentioned::Mentions;
use crate::input::text::number;

/// The numbers of vertices and edges, and then a line for each vertex.
pub fn metis(rows: Rows) -> Result<Reading> {
    let (top, body) = (rows.get(0), rows.skip(1));
    let (size, edges, format, weights) = match sizes_in(top).as_deref() {
        Some(&[size, edges]) => (size, edges, 0, 1),
        Some(&[size, edges, format]) => (size, edges, format, 1),
        Some(&[size, edges, format, weights]) => (size, edges, format, weights.max(1)),
        _ => {
            bail!("line {}: expected the numbers of vertices and edges of a METIS graph", top.line)
        }
    };
    // The digits of the format say whether vertices have sizes and weights, and edges weights.
    let [has_sizes, has_weights, has_edge_weights] = [100, 10, 1].map(|unit| format / unit % 10);
    if ![0, 1, 10, 11, 100, 101, 110, 111].contains(&format) || body.len() > size {
        bail!("line {} does not describe the METIS graph below it", top.line);
    }
    let (own_numbers, mut entries, mut vertex) =
        ((weights * has_weights).saturating_add(has_sizes), Vec::new(), 0);
    for row in body.iter() {
        // An empty line is a vertex without neighbours, unless there are enough lines without it.
        vertex += 1 + if body.len() < size { row.gap as usize } else { 0 };
        for column in (own_numbers..row.width()).step_by(1 + has_edge_weights) {
            let ends = places([&vertex.to_string(), row.cell(column)], size, row.line)?;
            let entry = PairEntry::new(ends, row, (has_edge_weights == 1).then_some(column + 1))?;
            if ends[0] == ends[1] || usize::from(entry.cell().is_some()) != has_edge_weights {
                bail!("line {}: {} is no list of neighbours", row.line, row.shown());
            }
            entries.push(entry);
        }
    }
    let mut all = Vec::from_iter(entries.iter().map(|entry| entry.ends));
    all.sort_unstable();
    if let Some(PairEntry { line, .. }) =
        entries.iter().find(|entry| all.binary_search(&[entry.ends[1], entry.ends[0]]).is_err())
    {
        bail!("line {line} has a neighbour whose own line does not name it back");
    } else if entries.len() / 2 != edges {
        bail!("by line {} it has {edges} edges, but {} follow", top.line, entries.len() / 2);
    }
    let reading = Reading::new("a METIS graph", PairMembers::Places(size), entries);
    Ok(Reading { remedy: "end its name in .graph".into(), ..reading })
}

/// The number of areas, and for each a line with its code and the number of its neighbours, and then
/// a line with their codes.
pub fn gal(rows: Rows, wanted: PairRequest) -> Result<Reading> {
    let top = rows.get(0);
    // The newer header is a 0, the number of areas, and the names of a map and of a column.
    let size = number::<usize>(top.cell(usize::from(top.width() > 1 && top.cell(0) == "0")));
    let size = size.filter(|_| top.width() == 1 || top.cell(0) == "0");
    let size = size.with_context(|| {
        format!("line {}: expected the number of areas of a GAL file", top.line)
    })?;
    let (mut body, mut areas, mut codes) = (rows.skip(1).iter(), Vec::new(), Mentions::default());
    while let Some(head) = body.next() {
        let count = number::<usize>(head.cell(1)).filter(|_| head.width() == 2);
        let neighbours = if count == Some(0) { None } else { body.next() };
        if count != Some(neighbours.map_or(0, |row| row.width()))
            || codes.place(head.cell(0), head.line)? != areas.len()
        {
            bail!(
                "line {}: expected a new area, and how many neighbours the next line has",
                head.line
            );
        }
        areas.push(neighbours);
    }
    if areas.len() != size || size < 2 {
        bail!("by line {} it has {size} areas, but {} follow", top.line, areas.len());
    }
    let mut entries = Vec::new();
    for (area, row) in areas.into_iter().enumerate().filter_map(|(area, row)| Some((area, row?))) {
        for code in row.cells() {
            let other = codes.place(code, row.line)?;
            if other >= size {
                bail!("line {}: {} is no area of this GAL file", row.line, quoted(code));
            }
            entries.push(PairEntry::new([area, other], row, None)?);
        }
    }
    // Codes from 0 or from 1 go by place, in whatever order the file has them.
    let numbers = Vec::from_iter(codes.all.iter().filter_map(|code| number::<u32>(&code.name)));
    let first = numbers.iter().copied().min().filter(|&first| first <= 1 && numbers.len() == size);
    let are_names = wanted.set.is_some_and(|set| {
        !set.takes_numbers() && codes.all.iter().all(|code| set.knows(&code.name))
    });
    let members = match first {
        Some(first) if !are_names && numbers.iter().all(|&own| ((own - first) as usize) < size) => {
            entries
                .iter_mut()
                .for_each(|entry| entry.ends = entry.ends.map(|end| numbers[end as usize] - first));
            PairMembers::Places(size)
        }
        _ => PairMembers::Names(codes.all),
    };
    Ok(Reading {
        remedy: "end its name in .gal".into(),
        ..Reading::new("a GAL file of neighbours", members, entries)
    })
}
