//! The graphs that have a name.

use crate::support::error::{Error, Result, several};
use crate::support::limits::{self, TABLED_ELEMENTS};

/// A graph for [`Builder::connected`](crate::Builder::connected) that needs no list of edges.
///
/// ```
/// let edges = dpart::Lattice::named("2x2").unwrap()?.edges(4)?;
/// assert_eq!(edges, [[0, 1], [2, 3], [0, 2], [1, 3]]);
/// # Ok::<(), dpart::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lattice {
    /// Each element is next to the one before it.
    Line,
    /// The last is next to the first as well.
    Ring,
    /// So many rows and columns, which the elements fill row by row.
    Grid([usize; 2]),
}

impl Lattice {
    /// For `line`, `ring` or a grid such as `5x8`, in either case. `None` for any other word.
    ///
    /// # Errors
    /// [`Error::Invalid`] for a grid without a cell, and [`Error::Limit`] past 2,000 cells.
    pub fn named(word: &str) -> Option<Result<Self>> {
        let side = |side: &str| {
            let is_number = !side.is_empty() && side.bytes().all(|byte| byte.is_ascii_digit());
            is_number.then(|| side.parse().unwrap_or(usize::MAX))
        };
        Some(match word.to_lowercase().as_str() {
            "line" => Ok(Self::Line),
            "ring" => Ok(Self::Ring),
            word => {
                let (rows, columns) = word.split_once(['x', '×'])?;
                let [rows, columns] = [side(rows)?, side(columns)?];
                match rows.saturating_mul(columns) {
                    0 => Err(Error::invalid("a grid has at least one row and one column")),
                    1..=TABLED_ELEMENTS => Ok(Self::Grid([rows, columns])),
                    _ => Err(Error::limit(format!(
                        "a graph has a limit of {TABLED_ELEMENTS} elements"
                    ))),
                }
            }
        })
    }

    /// Its edges on a set of n.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless a grid has n cells, and [`Error::Limit`] past 2,000 elements.
    pub fn edges(self, n: usize) -> Result<Vec<[usize; 2]>> {
        limits::check_elements("keeping blocks connected", n, TABLED_ELEMENTS)?;
        let columns = match self {
            Self::Grid([rows, columns]) if rows.checked_mul(columns) != Some(n) => {
                let (cells, elements) = (rows.saturating_mul(columns), several(n, "element"));
                return Err(Error::invalid(format!(
                    "{rows}x{columns} has {cells} cells, and the set has {elements}"
                )));
            }
            Self::Grid([_, columns]) => columns,
            Self::Line | Self::Ring => n,
        };
        let across = (0..n).filter(|cell| cell % columns > 0).map(|cell| [cell - 1, cell]);
        let down = (columns..n).map(|cell| [cell - columns, cell]);
        let around = (self == Self::Ring && n > 2).then(|| [n - 1, 0]);
        Ok(across.chain(down).chain(around).collect())
    }
}
