//! The value of `--connected`: a file, `6x6`, `line` or `ring`.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::input::text;
use crate::request::MOST_RESTRICTED;

#[derive(Clone)]
pub enum Graph {
    File(PathBuf),
    /// Rows, and columns.
    Grid([usize; 2]),
    Line,
    Ring,
}

pub fn parser() -> impl TypedValueParser<Value = Graph> {
    PathBufValueParser::new().try_map(parse)
}

fn parse(path: PathBuf) -> Result<Graph> {
    let word = path.to_string_lossy().to_lowercase();
    let sides = word.split_once(['x', '×']).map(|(rows, columns)| [rows, columns]);
    match (word.as_str(), sides) {
        ("line", _) => Ok(Graph::Line),
        ("ring", _) => Ok(Graph::Ring),
        (_, Some(sides)) if sides.iter().all(|side| text::is_number(side)) => {
            let [rows, columns] = sides.map(|side| side.parse().unwrap_or(usize::MAX));
            match rows.saturating_mul(columns) {
                0 => bail!("a grid has at least one row and one column"),
                1..=MOST_RESTRICTED => Ok(Graph::Grid([rows, columns])),
                _ => bail!("a graph has a limit of {MOST_RESTRICTED} elements"),
            }
        }
        _ => Ok(Graph::File(path)),
    }
}
