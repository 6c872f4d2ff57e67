//! Text in columns that line up, also where letters are wide.

use unicode_width::UnicodeWidthStr;

use crate::failure::harmless;

pub struct AlignedColumn {
    pub heading: String,
    pub cells: Vec<String>,
    /// Then it is set flush right.
    pub has_numbers: bool,
}

/// Each column must have as many cells as the others.
pub fn lined_up(columns: &[AlignedColumn], indent: &str) -> String {
    let rows = 1 + columns.first().map_or(0, |column| column.cells.len());
    let mut lines = vec![indent.to_owned(); rows];
    for AlignedColumn { heading, cells, has_numbers } in columns {
        let cells = Vec::from_iter([heading].into_iter().chain(cells).map(|cell| harmless(cell)));
        let widest = cells.iter().map(|cell| cell.width()).max().unwrap_or(0);
        for (line, cell) in lines.iter_mut().zip(&cells) {
            let gap = " ".repeat(widest - cell.width());
            *line +=
                &if *has_numbers { format!("{gap}{cell}  ") } else { format!("{cell}{gap}  ") };
        }
    }
    lines.iter().flat_map(|line| [line.trim_end_matches(' '), "\n"]).collect()
}
