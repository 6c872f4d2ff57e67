//! The edges that `--connected` comes to.

use anyhow::Result;
use dpart::{Builder, Lattice, Restriction};

use super::restrictions::{Scope, called};
use crate::cli::syntax::graph::GraphSource;
use crate::failure::{listed, refuse};
use crate::input::pairs::Meaning;
use crate::input::people::elements::Elements;
use crate::output::svg::Board;
use crate::request::MOST_RESTRICTED;

/// Names that `--exclude` leaves out make holes, if the grid has cells for them.
pub fn grid([rows, columns]: [usize; 2], elements: &Elements) -> Result<Board> {
    let (cells, count) = (rows * columns, elements.count);
    let Some(cells) = elements.by_place(cells) else {
        refuse!("--connected {rows}x{columns} has {cells} cells, and the set has {count} elements");
    };
    Ok(Board { columns, cells })
}

impl Scope<'_> {
    pub fn add_graph(&self, family: Builder) -> Result<Builder> {
        let (Some(graph), n) = (&self.args.connected, self.elements.count) else {
            return Ok(family);
        };
        if n > MOST_RESTRICTED {
            refuse!("--connected has a limit of {MOST_RESTRICTED} elements, and this set has {n}");
        }
        let (value, edges): (String, Vec<[usize; 2]>) = match *graph {
            GraphSource::Named(line @ Lattice::Line) => ("line".into(), line.edges(n)?),
            GraphSource::Named(ring @ Lattice::Ring) => ("ring".into(), ring.edges(n)?),
            GraphSource::Named(whole @ Lattice::Grid([rows, columns])) => {
                let cells = grid([rows, columns], self.elements)?.cells;
                let edges = whole.edges(cells.len())?.into_iter();
                let edges = edges.filter_map(|[a, b]| Some([cells[a]?, cells[b]?]));
                (format!("{rows}x{columns}"), edges.collect())
            }
            GraphSource::File(ref path) => {
                let read = self.files.take_pairs(path, Meaning::Links, self.elements)?;
                let edges = read.pairs.iter().map(|pair| pair.ends.map(|end| end as usize));
                (path.to_string_lossy().into_owned(), edges.collect())
            }
        };
        self.note_lone_elements(&edges);
        Ok(family.tag(Restriction::Connected, called("--connected", &value)).connected(edges))
    }

    fn note_lone_elements(&self, edges: &[[usize; 2]]) {
        let mut is_alone = vec![self.elements.count > 1; self.elements.count];
        edges.iter().flatten().for_each(|&end| is_alone[end] = false);
        let alone = Vec::from_iter((0..is_alone.len()).filter(|&element| is_alone[element]));
        let who = listed(alone.iter().map(|&element| self.elements.mention(element)));
        if !alone.is_empty() {
            let have = if alone.len() == 1 { "has" } else { "have" };
            self.files
                .report
                .note(&format!("{who} {have} no neighbours, and so can only be alone"));
        }
    }
}
