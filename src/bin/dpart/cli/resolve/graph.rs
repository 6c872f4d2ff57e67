//! The edges that `--connected` comes to.

use anyhow::Result;
use dpart::{Builder, Restriction};

use super::restrictions::{Scope, called};
use crate::cli::syntax::graph::Graph;
use crate::failure::{listed, refuse};
use crate::input::pairs::Meaning;
use crate::input::people::elements::Elements;
use crate::output::svg::Grid;
use crate::request::MOST_RESTRICTED;

/// Names that `--exclude` leaves out make holes, if the grid has cells for them.
pub fn grid([rows, columns]: [usize; 2], elements: &Elements) -> Result<Grid> {
    let (cells, count) = (rows * columns, elements.count);
    let Some(cells) = elements.by_place(cells) else {
        refuse!("--connected {rows}x{columns} has {cells} cells, and the set has {count} elements");
    };
    Ok(Grid { columns, cells })
}

impl Scope<'_> {
    pub fn add_graph(&self, family: Builder) -> Result<Builder> {
        let (Some(graph), n) = (&self.args.connected, self.elements.count) else {
            return Ok(family);
        };
        if n > MOST_RESTRICTED {
            refuse!("--connected has a limit of {MOST_RESTRICTED} elements, and this set has {n}");
        }
        let edges: Vec<[usize; 2]> = match graph {
            Graph::Line => (1..n).map(|element| [element - 1, element]).collect(),
            Graph::Ring => (0..n).map(|element| [element, (element + 1) % n]).collect(),
            Graph::Grid(sides) => edges_of(&grid(*sides, self.elements)?),
            Graph::File(path) => {
                let read = self.files.take_pairs(path, Meaning::Links, self.elements)?;
                read.pairs.iter().map(|pair| pair.ends.map(|end| end as usize)).collect()
            }
        };
        self.note_lone_elements(&edges);
        let value = match graph {
            Graph::Line => "line".into(),
            Graph::Ring => "ring".into(),
            Graph::Grid([rows, columns]) => format!("{rows}x{columns}"),
            Graph::File(path) => path.to_string_lossy().into_owned(),
        };
        Ok(family.call(Restriction::Connected, called("--connected", &value)).connected(edges))
    }

    fn note_lone_elements(&self, edges: &[[usize; 2]]) {
        let mut is_alone = vec![self.elements.count > 1; self.elements.count];
        edges.iter().flatten().for_each(|&end| is_alone[end] = false);
        let alone = Vec::from_iter((0..is_alone.len()).filter(|&element| is_alone[element]));
        let who = listed(alone.iter().map(|&element| self.elements.mention(element)));
        match alone.len() {
            0 => {}
            1 => self
                .files
                .report
                .note(&format!("{who} has no neighbours, and so can only be alone")),
            _ => self
                .files
                .report
                .note(&format!("{who} have no neighbours, and so can only be alone")),
        }
    }
}

fn edges_of(Grid { columns, cells }: &Grid) -> Vec<[usize; 2]> {
    let across = (0..cells.len()).filter(|cell| cell % columns > 0).map(|cell| [cell - 1, cell]);
    let down = (*columns..cells.len()).map(|cell| [cell - columns, cell]);
    across.chain(down).filter_map(|[a, b]| Some([cells[a]?, cells[b]?])).collect()
}
